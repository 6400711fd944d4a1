#include "context.h"

#include "../model/unicode.h"
#include "generated/annotation.h"
#include "stretches.h"

namespace gairai {

using namespace context;

Counts latin_words(TextView text) {
  std::vector<Text> words;
  for (Bounds stretch : latin_stretches(text))
    for (Text& word : words_of(normal_form(Form::kNfkc, slice(text, stretch)))) words.push_back(std::move(word));
  Counts counts;
  std::map<Text, size_t> indices;
  for (auto word = words.rbegin(); word != words.rend(); ++word) {
    const Text letters = without(*word, among(U"'"));
    if (word->size() < kShortestSpelling || letters.empty() || !all_of(letters, is_alpha)) continue;
    const size_t index = indices.emplace(*word, counts.size()).first->second;
    if (index == counts.size()) counts.emplace_back(*word, 0);
    counts[index].second += 1;
  }
  counts.resize(std::min(counts.size(), kMostSpellings));
  return {counts.rbegin(), counts.rend()};
}

Candidates in_context(Candidates favoured, const Candidates& plain, const std::set<Text>& written) {
  if (favoured.empty()) return plain;
  Candidate& first = favoured[0];
  const std::vector<Text> words = words_of(first.target);
  if (std::all_of(words.begin(), words.end(), [&](const Text& word) { return written.count(bare(word)); })) {
    // Favouring moves probability between answers. That one is in the text also shows that it is real.
    const double odds = kWrittenOdds * first.probability;
    first.probability = odds / (odds + 1 - first.probability);
  }
  if (!plain.empty() && bare(plain[0].target) == bare(first.target)) {
    // The text's capitals may be those of a heading or a menu, so the model's own stand.
    if (plain[0].probability >= first.probability) return plain;
    first.target = plain[0].target;
  }
  return favoured;
}

std::optional<Candidate> likeliest(const Candidates& candidates) {
  if (candidates.empty()) return std::nullopt;
  const Text form = bare(candidates[0].target);
  double probability = 0;
  for (const Candidate& each : candidates) probability += each.probability * (bare(each.target) == form);
  return Candidate{candidates[0].target, std::min(probability, 1.0)};
}

std::optional<Candidate> family_name(Candidates candidates, size_t words) {
  const std::vector<TextView> parts = split(candidates.empty() ? TextView() : candidates[0].target);
  if (parts.size() < 2 || parts.size() > words || words > kLongestName) return std::nullopt;
  if (!is_upper(parts.front().substr(0, 1)) || !is_upper(parts.back().substr(0, 1))) return std::nullopt;
  for (Candidate& each : candidates) each.target.erase(0, each.target.rfind(kSpace) + 1);
  return likeliest(candidates);
}

Candidate within(Candidate word, const Candidates& phrase) {
  const Text form = bare(word.target);
  double total = 0, agreeing = 0;
  for (const Candidate& each : phrase) {
    total += each.probability;
    agreeing += each.probability * (bare(each.target).find(form) != Text::npos);
  }
  if (total) word.probability = std::min(word.probability, agreeing / total);
  return word;
}

Text bare(TextView spelling) {
  return without(normal_form(Form::kNfkd, folded_case(spelling)),
                 [](char32_t c) { return is_space(c) || contains(U"-‐", c) || is_accent(c); });
}

}  // namespace gairai
