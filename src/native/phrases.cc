#include "phrases.h"

#include <cmath>

#include "strings.h"

namespace gairai {
namespace {

constexpr uint64_t kBase = 0x9E3779B97F4A7C15ull;
constexpr float kSolidHandicap = 2;  // about what Kinds charges for writing two words solid
constexpr float kAnswersMargin = 30;  // a whole phrase that trails the best by more has no probability to speak of
constexpr size_t kFewPaths = 8;       // are not worth merging

using Reached = std::pair<StateId, float>;

// Appends to `reached` the states that `labels` lead to, each with a cost, and its final cost too if it `ends`.
void follow(const Acceptor& fst, const LabelIndex& index, StateId state, TextView labels, bool ends,
            std::vector<Reached>& reached) {
  const size_t first = reached.size();
  reached.emplace_back(state, 0);
  for (const Label label : labels) {
    for (size_t at = reached.size(); at-- > first;) {
      const auto [from, paid] = reached[at];
      const Span<Acceptor::Arc> arcs = fst.records(from);
      const Acceptor::Arc* arc = index.first(from, arcs, label);
      auto matches = [&] { return arc != arcs.last && arc->label == label; };
      if (!matches()) {
        reached[at] = reached.back(), reached.pop_back();
        continue;
      }
      reached[at] = {StateId(arc->next), paid + arc->cost};
      while (++arc, matches()) reached.emplace_back(StateId(arc->next), paid + arc->cost);
    }
    if (reached.size() - first <= kFewPaths) continue;
    std::sort(reached.begin() + first, reached.end());
    auto is_same = [](Reached a, Reached b) { return a.first == b.first; };
    reached.erase(std::unique(reached.begin() + first, reached.end(), is_same), reached.end());
  }
  for (size_t at = first; ends && at < reached.size(); ++at) reached[at].second += fst.finish(reached[at].first);
}

}  // namespace

size_t PhraseSearch::search(const std::vector<Link>& links, int last, size_t n) {
  links_ = &links, reading_.entry = nullptr;
  start(), prefetch_words();
  size_t link = 0;
  for (int node = 1; node <= last; ++node) {
    limit_ = kNever;
    size_t end = link;
    float least = kNever;
    for (; end < links.size() && links[end].to == node; ++end)
      if (const int from = links[end].from; firsts_[from] < firsts_[from + 1])
        lower(least, kept_[firsts_[from]].cost + estimate(links[end]));
    // A constraint may bar any answer, so under one no candidate is given up before it is weighed.
    for (; link < end; ++link) extend(link, stages_.constraint ? kNever : least + margin_);
    choose(node == last ? n : width_, node == last);
  }
  first_answer_ = firsts_[last];
  return last ? kept_.size() - first_answer_ : 0;
}

void PhraseSearch::start() {
  Hypothesis empty{0, 0, 0, 0, 0, stages_.constraint ? stages_.constraint->start() : 0, {}, -1, -1};
  for (size_t i = 0; i < stages_.ngrams.size(); ++i) empty.ngram_states[i] = stages_.ngrams[i].ngram->start();
  kept_.clear();
  if (!stages_.kinds) kept_.push_back(empty);
  for (char32_t kind : stages_.allowed_kinds) {
    Hypothesis first = empty;
    first.kind = kind, first.kinds_state = stages_.kinds->start();
    first.cost = first.kinds_cost = stages_.kinds->step(first.kinds_state, kind);
    if (first.cost < kNever) kept_.push_back(first);
  }
  std::sort(kept_.begin(), kept_.end(), [](auto& a, auto& b) { return a.cost < b.cost; });
  firsts_ = {0, int(kept_.size())};
}

void PhraseSearch::prefetch_words() {
  if (!stages_.tags && stages_.ngrams.empty()) return;
  labels_.clear();
  for (const Link& link : *links_)
    if (link.gap != kSolid) (labels_ += link.entry->text) += kSpace;
  stages_.capitals->fold(labels_);
  for_each_word(labels_, [&](TextView word) {
    prefetcher_.add(stages_.tags, word);
    for (const WordNgram& ngram : stages_.ngrams) prefetcher_.add(ngram.vocabulary, word);
  });
  prefetcher_.run();
}

void PhraseSearch::read(const Entry& entry, Reading& reading) const {
  Text& folded = reading.folded = entry.text;
  if (stages_.capitals) stages_.capitals->fold(folded);
  reading.entry = &entry, reading.tokens_hash = 0, reading.multiplier = 1, reading.addend = 0;
  for (char32_t label : folded) reading.multiplier *= kBase, reading.addend = reading.addend * kBase + label;
  if (!stages_.kinds) return;

  reading.tokens.clear(), reading.word_costs.fill(0);
  for (Text& words : reading.words) words.clear();
  for_each_word(entry.mark == kOtherText ? TextView() : folded, [&](TextView word) {
    if (!reading.tokens.empty()) reading.tokens += kSpace;
    reading.tokens += stages_.capitals->case_of(TextView(entry.text).substr(word.data() - folded.data(), word.size()));
    if (stages_.tags) append_value(*stages_.tags, word, reading.tokens);
    for (size_t i = 0; i < stages_.ngrams.size(); ++i) {
      const float cost = append_value(*stages_.ngrams[i].vocabulary, word, reading.words[i]);
      if (cost < kNever) reading.word_costs[i] += cost;
      else reading.words[i] += WordNgram::kUnknown;
    }
  });
  if (entry.overrules) reading.tokens += kOverruling;
  reading.tokens += entry.mark, reading.tokens_hash = hash_of(reading.tokens);
}

float PhraseSearch::estimate(const Link& link) const {
  return link.entry->cost + link.entry->handicap + (link.gap == kSolid ? kSolidHandicap : 0);
}

// Offers each hypothesis of the node where the link starts, followed by the link, if their estimate is under `most`.
void PhraseSearch::extend(int index, float most) {
  const Link& link = (*links_)[index];
  most -= estimate(link);
  const float margin = stages_.kinds && link.gap == kEnd ? kAnswersMargin : margin_;

  for (int at = firsts_[link.from]; at < firsts_[link.from + 1] && kept_[at].cost <= most; ++at) {
    if (reading_.entry != link.entry) read(*link.entry, reading_), ngram_steps_.clear();
    const Hypothesis& from = kept_[at];
    const Span<Reached> by_kinds = follow_kinds(from.kinds_state, link.gap);
    if (!by_kinds.size()) continue;

    Hypothesis to = from;
    to.previous = at, to.link = index, to.cost += link.entry->cost;
    to.hash = from.hash * reading_.multiplier + reading_.addend;
    if (writes_space(link.gap)) to.hash = to.hash * kBase + kSpace;
    const NgramStep& step = follow_ngrams(from.ngram_states);
    to.cost += step.cost, to.ngram_states = step.to;

    by_constraint_.clear();
    if (stages_.constraint) {
      labels_.clear(), stages_.capitals->write(*link.entry, from.kind, gap_after(from), link.carried, labels_);
      if (writes_space(link.gap)) labels_ += kSpace;
      follow(*stages_.constraint, {}, from.constraint_state, labels_, link.gap == kEnd, by_constraint_);
    } else {
      by_constraint_.emplace_back(0, 0);
    }

    for (auto [kinds_state, kinds_cost] : by_kinds)
      for (auto [constraint_state, constraint_cost] : by_constraint_) {
        const float cost = to.cost + kinds_cost + constraint_cost;
        if (!std::isfinite(cost) || cost > limit_) continue;
        lower(limit_, cost + margin);
        Hypothesis& candidate = candidates_.emplace_back(to);
        candidate.cost = cost, candidate.kinds_cost += kinds_cost;
        candidate.kinds_state = kinds_state, candidate.constraint_state = constraint_state;
      }
  }
}

// Many hypotheses share a state of Kinds and many entries share their tokens, so each pair is followed once.
Span<PhraseSearch::Reached> PhraseSearch::follow_kinds(StateId state, char32_t gap) {
  const size_t at = followed_.claim(mix(mix(reading_.tokens_hash, gap), state), ranges_.size());
  if (at == ranges_.size()) {
    const size_t first = by_kinds_.size();
    if (stages_.kinds) {
      (labels_ = reading_.tokens) += gap;
      follow(*stages_.kinds, stages_.kinds_index, state, labels_, gap == kEnd, by_kinds_);
    } else {
      by_kinds_.emplace_back(0, 0);
    }
    ranges_.emplace_back(first, by_kinds_.size());
  }
  return {by_kinds_.data() + ranges_[at].first, by_kinds_.data() + ranges_[at].second};
}

float PhraseSearch::follow_ngram(size_t index, const Reading& reading, StateId& state) const {
  float cost = reading.word_costs[index];
  for (char32_t word : reading.words[index]) cost += stages_.ngrams[index].ngram->step(state, word);
  return cost;
}

// The hypotheses of a node mostly differ in their kinds alone.
const PhraseSearch::NgramStep& PhraseSearch::follow_ngrams(const NgramStates& from) {
  for (const NgramStep& step : ngram_steps_)
    if (step.from == from) return step;
  NgramStep& step = ngram_steps_.emplace_back(NgramStep{from, from, 0});
  for (size_t i = 0; i < stages_.ngrams.size(); ++i) step.cost += follow_ngram(i, reading_, step.to[i]);
  return step;
}

// Keeps the cheapest candidates that differ in their text or, before the last node, in a state.
void PhraseSearch::choose(size_t count, bool is_last) {
  order_.clear(), seen_.clear();
  for (size_t i = 0; i < candidates_.size(); ++i)
    if (candidates_[i].cost <= limit_) order_.emplace_back(candidates_[i].cost, i);
  std::sort(order_.begin(), order_.end());
  for (auto [cost, i] : order_) {
    if (kept_.size() - firsts_.back() == count) break;
    const Hypothesis& each = candidates_[i];
    const uint64_t states = is_last ? 0 : uint64_t(each.kinds_state) << 32 | uint32_t(each.constraint_state);
    if (seen_.claim(mix(mix(1, each.hash), states), kept_.size()) == kept_.size()) kept_.push_back(each);
  }
  candidates_.clear(), firsts_.push_back(kept_.size());
}

const Entry* PhraseSearch::generated_like(const Link& link) const {
  if (!link.entry->words.empty()) return link.entry;
  const Entry* cheapest = nullptr;
  const Text text = stages_.capitals->folded(link.entry->text);
  for (const auto& [entry, from, to, gap, carried] : *links_)
    if (from == link.from && to == link.to && gap == link.gap && !entry->words.empty() &&
        (!cheapest || entry->cost < cheapest->cost) && stages_.capitals->folded(entry->text) == text)
      cheapest = entry;
  return cheapest;
}

Answer PhraseSearch::answer(size_t rank, bool derive) const {
  const Hypothesis& last = kept_[first_answer_ + rank];
  Answer answer{{}, last.cost, last.kind};
  for (const Hypothesis* each = &last; each->link >= 0; each = &kept_[each->previous])
    answer.links.push_back((*links_)[each->link]);
  std::reverse(answer.links.begin(), answer.links.end());

  char32_t before = kEnd;
  for (const Link& link : answer.links) {
    if (stages_.capitals) stages_.capitals->write(*link.entry, last.kind, before, link.carried, answer.text);
    else answer.text += link.entry->text;
    if (writes_space(before = link.gap)) answer.text += kSpace;
  }
  if (!derive || !stages_.kinds) return answer;

  answer.kinds_cost = last.kinds_cost, answer.ngram_costs.resize(stages_.ngrams.size());
  NgramStates states = kept_[0].ngram_states;
  Reading reading;
  for (const Link& link : answer.links) {
    read(*link.entry, reading), answer.generated.push_back(generated_like(link));
    (answer.tokens += reading.tokens) += link.gap;
    for (size_t i = 0; i < stages_.ngrams.size(); ++i) answer.ngram_costs[i] += follow_ngram(i, reading, states[i]);
  }
  return answer;
}

}  // namespace gairai
