#include "annotate.h"

#include "../model/beams.h"
#include "../model/forward.h"
#include "../model/unicode.h"
#include "../reverse/backward.h"
#include "context.h"
#include "generated/annotation.h"
#include "generated/constants.h"
#include "stretches.h"
#include "word_bounds.h"

namespace gairai {
namespace {

using namespace annotation;
using Words = std::vector<Bounds>;

// The text with joints for the ends of lines that are long enough to have been wrapped.
Text unwrapped(TextView text) {
  Text joined(text);
  for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = run_end(text, start, std::not_fn(among(U"\r\n")));
    const size_t line_feed = end + (character_at(text, end) == U'\r');
    if (end - start >= kWrappedLine && character_at(text, line_feed) == U'\n') joined[end] = joined[line_feed] = kJoint;
  }
  return joined;
}

class Annotator {
 public:
  Annotator(const Model& model, TextView text, double least, bool fast)
      : model_(model),
        given_(text),
        text_(unwrapped(text)),
        least_(least),
        fast_(fast),
        finder_(model.script(), model.parts().manifest.script) {}

  std::vector<Annotation> annotations() {
    const std::vector<Words> found = phrases();
    if (found.empty()) return {};
    const Counts words = latin_words(given_);
    for (const auto& each : words) written_.insert(bare(each.first));
    if (!words.empty()) favouring_.reset(new Model(favouring(model_, words)));
    for (const Words& phrase : found) annotate(phrase);
    return std::move(annotations_);
  }

 private:
  // Words with one separator between each two.
  std::vector<Words> phrases() {
    std::vector<Words> found;
    WordBounds bounds(model_, finder_);
    for (const Run& run : finder_.runs(text_)) {
      for (Bounds word : bounds.words(text_, run)) {
        const bool is_next = !found.empty() && word.start == found.back().back().end + 1;
        if (!is_next || !finder_.is_separator(text_, word.start - 1)) found.emplace_back();
        found.back().push_back(word);
      }
    }
    return found;
  }

  // A phrase is one term unless that is doubtful; then each of its words is tried.
  void annotate(const Words& words) {
    const Bounds whole{words.front().start, words.back().end};
    const Candidates& candidates = answers(term(whole));
    if (const auto name = family_name(candidates, words.size()); name && name->probability >= least_)
      settled_[term(words.back())] = *name;
    if (add(whole, {}) || words.size() == 1) return;
    for (Bounds word : words) add(word, candidates);
  }

  // Annotates a term if its answer is likely enough, beside the answers to the `phrase` that it is part of.
  bool add(Bounds bounds, const Candidates& phrase) {
    const Text key = term(bounds);
    const auto settled = settled_.find(key);
    std::optional<Candidate> answer;
    if (settled != settled_.end()) answer = settled->second;
    else if (const auto alone = likeliest(answers(key))) answer = within(*alone, phrase);
    if (!answer || !(answer->probability >= least_)) return false;
    annotations_.push_back({bounds, *answer});
    return true;
  }

  Text term(Bounds bounds) const { return model_.script().normalize(finder_.as_term(slice(text_, bounds))); }

  const Candidates& answers(const Text& term) {
    const auto [place, is_new] = answers_.try_emplace(term);
    if (is_new && term.size() >= kShortestTerm) {
      const Candidates plain = decoded(model_, term);
      place->second = favouring_ ? in_context(decoded(*favouring_, term), plain, written_) : plain;
    }
    return place->second;
  }

  // Rivals matter only if they might lift the first answer over the threshold.
  Candidates decoded(const Model& model, const Text& term) const {
    auto best = [&](size_t n) {
      return decode_forward(model, {term}, n, item_beam(model.parts(), n, fast_), fast_)[0].candidates;
    };
    const Candidates first = best(1);
    return first.empty() || first[0].probability >= least_ ? first : best(kRivals);
  }

  const Model& model_;
  const TextView given_;
  const Text text_;
  const double least_;
  const bool fast_;
  TermFinder finder_;
  std::unique_ptr<const Model> favouring_;  // the text's Latin words, if it has any
  std::set<Text> written_;
  std::map<Text, Candidates> answers_;
  std::map<Text, Candidate> settled_;  // the terms to which the text so far has given an answer
  std::vector<Annotation> annotations_;
};

// Appends a stretch in parts that can be decoded, cut at spaces where it has them.
void append_parts(TextView text, Bounds stretch, std::vector<Bounds>& parts) {
  while (stretch.end - stretch.start > kLongestItem) {
    const std::vector<TextView> words = split(text.substr(stretch.start, kLongestItem));
    const TextView last = words[words.size() - 1 - (words.size() > 1)];
    const size_t cut = last.data() + last.size() - text.data();
    parts.push_back({stretch.start, cut});
    stretch.start = run_end(text, cut, is_space);
  }
  parts.push_back(stretch);
}

}  // namespace

std::vector<Annotation> annotate_forward(const Model& model, TextView text, double least, bool fast) {
  return Annotator(model, text, least, fast).annotations();
}

std::vector<Annotation> annotate_backward(const Model& model, TextView text, double least, bool fast) {
  const Tokenizer tokenizer(model);
  std::vector<Bounds> parts;
  for (Bounds stretch : latin_stretches(text, &tokenizer)) append_parts(text, stretch, parts);
  std::vector<Text> terms;
  for (Bounds part : parts) terms.push_back(normal_form(Form::kNfkc, slice(text, part)));
  const std::vector<Decoding> decodings = decode_backward(model, terms, 1, beam_for(1, fast));

  std::vector<Annotation> annotations;
  for (size_t i = 0; i < parts.size(); ++i) {
    const Candidates& best = decodings[i].candidates;
    if (best.empty() || !model.script().occurs_in(best[0].target)) annotations.push_back({parts[i], {}});
    else if (best[0].probability >= least)
      annotations.push_back({parts[i], {model.script().unpaused(best[0].target), best[0].probability}});
  }
  return annotations;
}

}  // namespace gairai
