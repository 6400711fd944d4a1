#include "search.h"

namespace gairai {
namespace {

constexpr float kAcrossStarts = 1.4f;  // in thresholds: how far a word may trail one that started elsewhere
constexpr float kLastPosition = 1.3f;  // in thresholds: ending costs are still to come and reorder the beam
constexpr float kLetterCredit = 0.7f;  // a lexicon's arcs may be negative, so a rule may be this far over
constexpr float kUsualCost = 1.0f;     // of a symbol, to order the spans
constexpr float kLeastCost = 0.35f;    // of a symbol, to drop hypotheses that cannot catch up
constexpr int kInsertions = 2;         // rules in a row that read nothing
constexpr uint64_t kNothing = 1;       // the hash of an empty output

}  // namespace

void WordLattice::search(const PairModel& edits, float edits_scale, const std::vector<Lexicon>& lexicons,
                         bool compounds, const Beam& beam, TextView input) {
  edits_ = &edits, edits_scale_ = edits_scale, lexicons_ = &lexicons, compounds_ = compounds, beam_ = beam;
  size_ = input.size();
  const size_t lengths = edits.longest_input() + 1, count = lexicons.size();
  chunks_.assign((size_ + 1) * lengths, nullptr);
  for (size_t end = 0; end <= input.size(); ++end)
    for (size_t length = 0; length < lengths && length <= end; ++length)
      chunks_[end * lengths + length] = edits.chunk(input.substr(end - length, length));
  best_end_.assign(size_ + 1, kNever), best_through_ = best_end_, best_end_[0] = 0;
  hypotheses_.resize(std::max<size_t>(hypotheses_.size(), size_ + 1));
  cache_.use(edits);
  ending_at.resize(size_ + 1), traces_.clear();
  for (auto& edges : ending_at) edges.clear();

  std::vector<bool> searched((compounds ? size_ : size_ > 0) * count);
  for (;;) {
    size_t next = 0;
    float promise = kNever;
    for (size_t i = 0; i < searched.size(); ++i) {
      float estimate = best_end_[i / count] + kUsualCost * (size_ - i / count) + lexicons[i % count].open * beam.threshold;
      if (!searched[i] && estimate < promise) next = i, promise = estimate;
    }
    if (promise == kNever) return;
    searched[next] = true;
    search_from(next / count, next % count);
    for (int end = next / count + 1; end <= size_; ++end)
      for (const Edge& edge : ending_at[end]) best_end_[end] = std::min(best_end_[end], best_end_[edge.start] + edge.cost);
  }
}

void WordLattice::search_from(int start, int lexicon) {
  const auto [entries, open] = (*lexicons_)[lexicon];
  const int longest = edits_->longest_input();
  const float paid = best_end_[start];
  entries_ = entries;
  for (int end = start, alive = start; end <= std::min(size_, alive + longest); ++end) {
    filling_ = &hypotheses_[end], filling_->clear(), by_output_.clear();
    const size_t width = (open ? beam_.open_width : beam_.width) * (end == size_ ? 3 : 1);
    threshold_ = (open ? beam_.open_threshold : beam_.threshold) * (end == size_ ? kLastPosition : 1);
    limit_ = std::min(best_through_[end] + kAcrossStarts * beam_.threshold,
                      best_end_[size_] + beam_.margin - kLeastCost * (size_ - end));
    const PairModel::Chunk* const* chunks = &chunks_[end * (longest + 1)];

    if (end == start && paid <= limit_)
      filling_->push_back({paid, 0, edits_->ngram().start(), entries->start(), -1, kNothing, kAnyLetter});
    for (int length = 1; length <= std::min(longest, end - start); ++length)
      if (chunks[length])
        for (const Hypothesis& from : hypotheses_[end - length]) extend(from, *chunks[length]);
    prune(width);
    for (int round = 0; chunks[0] && round < kInsertions; ++round) {
      for (const Hypothesis& from : std::vector<Hypothesis>(*filling_)) extend(from, *chunks[0]);
      prune(width);
    }
    if (filling_->empty() || end == start) continue;
    alive = end;
    for (int length = 1; length <= std::min(longest, size_ - end); ++length)
      if (const PairModel::Chunk* ahead = chunks[length * (longest + 1) + length])
        for (const Hypothesis& each : *filling_)
          if (each.letters & ahead->first_letters) cache_.expect(each.edits_state, *ahead);
    end_words(start, end, lexicon, paid);
  }
}

void WordLattice::extend(const Hypothesis& from, const PairModel::Chunk& chunk) {
  auto apply_cheap = [&](const auto& moves, float backoff) {
    for (const PairModel::Move& move : moves) {
      const float cost = backoff + move.cost;
      if (!(from.cost + edits_scale_ * cost <= limit_ + kLetterCredit)) return;
      if (!move.first_letter || from.letters & bit(move.first_letter)) apply(from, move, cost);
    }
  };
  if (from.cost > limit_ + kLetterCredit || !(from.letters & chunk.first_letters)) return;
  const MoveCache::Entry& entry = cache_.find(from.edits_state, chunk);
  apply_cheap(cache_.moves(entry), 0);
  // A rule that was met above is dearer here and writes the same letters, so `offer` drops it.
  if (entry.backoff < kNever) apply_cheap(chunk.unigrams, entry.backoff);
}

inline void WordLattice::apply(const Hypothesis& from, const PairModel::Move& move, float edits_cost) {
  Hypothesis to = from;
  to.cost += edits_scale_ * edits_cost, to.edits_cost += edits_cost, to.edits_state = move.next;
  for (char32_t letter : edits_->rule(move.rule).second) {
    to.cost += entries_->step(to.lexicon_state, letter);
    if (!(to.cost <= limit_ + kLetterCredit)) return;
    to.output = mix(to.output, letter), to.letters = 0;
  }
  if (to.cost <= limit_ && to.cost < kNever) offer(to, move.rule);
}

// Of the hypotheses that spell the same letters only the cheapest goes on, whatever their n-gram states.
void WordLattice::offer(Hypothesis hypothesis, Label rule) {
  const size_t at = by_output_.claim(hypothesis.output, filling_->size());
  if (at < filling_->size() && (*filling_)[at].cost <= hypothesis.cost) return;
  // Until it writes a letter, a hypothesis has not paid for starting a word, and is no yardstick.
  if (hypothesis.output != kNothing) limit_ = std::min(limit_, hypothesis.cost + threshold_);
  entries_->prefetch_offset(hypothesis.lexicon_state);
  traces_.push_back({std::exchange(hypothesis.trace, traces_.size()), rule, hypothesis.edits_cost});
  if (at == filling_->size()) filling_->push_back(hypothesis);
  else (*filling_)[at] = hypothesis;
}

void WordLattice::prune(size_t width) {
  std::vector<Hypothesis>& kept = *filling_;
  kept.erase(std::remove_if(kept.begin(), kept.end(), [&](auto& h) { return h.cost > limit_; }), kept.end());
  for (const Hypothesis& hypothesis : kept) entries_->prefetch_arcs(hypothesis.lexicon_state);
  std::sort(kept.begin(), kept.end(), [](auto& a, auto& b) { return a.cost < b.cost; });
  kept.resize(std::min(width, kept.size()));
  const bool refilled = chunks_[0];
  if (refilled) by_output_.clear();
  for (size_t i = 0; i < kept.size(); ++i) {
    if (refilled) by_output_.claim(kept[i].output, i);
    if (kept[i].letters) continue;
    const Acceptor::State state = entries_->state(kept[i].lexicon_state);
    kept[i].letters = state.backoff ? kAnyLetter : bit(kEpsilon);  // never 0, which means not yet known
    if (!state.backoff)
      for (const Acceptor::Arc& arc : state.arcs) kept[i].letters |= bit(arc.label);
  }
}

void WordLattice::end_words(int start, int end, int lexicon, float paid) {
  const bool open = (*lexicons_)[lexicon].open, last = end == size_;
  for (size_t i = 0, count = filling_->size(); i < count; ++i) {
    const Hypothesis word = (*filling_)[i];
    if (word.output == kNothing) continue;
    best_through_[end] = std::min(best_through_[end], word.cost);
    for (char32_t ending : {char32_t(kEpsilon), kJoin, kSpace}) {
      if (ending && (open || last || !(word.letters & bit(ending)))) continue;
      if (ending != kSpace && !compounds_ && !last) continue;
      Hypothesis to = word;
      if (ending) to.cost += entries_->step(to.lexicon_state, ending);
      if (ending != kSpace && to.cost < kNever) to.cost += entries_->finish(to.lexicon_state);
      if (!(to.cost < kNever)) continue;
      const float finish = edits_->ngram().finish(word.edits_state);
      to.cost += edits_scale_ * finish;
      if (!(to.cost < kNever) || to.cost > best_end_[size_] + beam_.margin) continue;
      if (ending != kSpace && to.cost > best_end_[end] + beam_.margin) continue;
      traces_.push_back({std::exchange(to.trace, traces_.size()), kEpsilon, word.edits_cost + finish});
      if (ending == kSpace) {  // the entry is a phrase and goes on
        filling_->push_back({to.cost, 0, edits_->ngram().start(), to.lexicon_state, to.trace, mix(word.output, kSpace), kAnyLetter});
      } else {
        ending_at[end].push_back({start, end, lexicon, ending == kJoin, to.cost - paid, to.trace});
        best_end_[end] = std::min(best_end_[end], to.cost);
      }
    }
  }
}

std::vector<Word> WordLattice::words(const Edge& edge) const {
  std::vector<Word> words;
  int position = edge.end;
  for (int at = edge.trace; at >= 0; at = traces_[at].previous) {
    if (traces_[at].rule == kEpsilon) words.insert(words.begin(), {position, position, {}, traces_[at].edits_cost});
    const auto& [input, output] = edits_->rule(traces_[at].rule);
    words.front().start = position -= input.size();
    words.front().text.insert(0, output);
  }
  return words;
}

}  // namespace gairai
