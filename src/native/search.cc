#include "search.h"

#include <numeric>

namespace gairai {
namespace {

// These are tuned on held-out loanwords and names. They decide what is pruned, and never enter an answer's cost.
constexpr float kLetterCredit = 0.7f;   // a word list's arcs may be negative, so a rule may be this far over the limit
constexpr float kRuleCredit = 0.25f;    // and it may make the next symbol cheaper than usual
constexpr float kSurpriseScale = 1.2f;  // of an omen's `surprise`
constexpr float kWritingScale = 1.5f;   // of an omen's `writing`
constexpr float kListedBonus = 2.5f;    // what the second pass usually takes off a listed word
constexpr float kBonusCarried = 0.3f;   // the share of a bonus that still counts one word later
constexpr float kAcrossPools = 1.1f;    // in thresholds: how far a candidate may trail the other pool's best
constexpr float kEmptyPool = 1.2f;      // in thresholds: how far one may trail when its pool is empty
constexpr float kCrowding = 0.8f;       // a full pool divides that by one plus this
constexpr float kLastLooser = 1.3f;     // at the last position, where the costs of ending reorder the beam
constexpr float kLastWider = 2.0f;
constexpr int kInsertions = 2;  // rules in a row that read nothing
constexpr int kGrades = 32;     // of the sort that fills the pools

template <class T>
T* room_for(std::vector<T>& items, size_t used, size_t more) {
  if (items.size() < used + more) items.resize(2 * (used + more));
  return items.data() + used;
}

}  // namespace

void WordLattice::search(TextView input) {
  const int shared = std::mismatch(input.begin(), input.end(), input_.begin(), input_.end()).first - input.begin();
  const Column from = columns_[shared];
  input_ = input;
  columns_.resize(shared), kept_.resize(from.hypothesis), origins_.resize(from.origin), edges_.resize(from.edge);
  for (int position = shared; position <= int(input.size()); ++position) fill(position);
  columns_.push_back(mark());
}

void WordLattice::fill(int position) {
  position_ = position, columns_.push_back(mark()), columns_[0].cost = 0;
  next_ = &edits_.omen(input_[position]);
  candidates_.clear(), by_output_.clear(), judged_ = 0;
  const float looser = is_last() ? kLastLooser : 1, wider = is_last() ? kLastWider : 1;
  pools_[0] = {size_t(wider * beam_.width), looser * beam_.threshold};
  pools_[1] = {size_t(wider * beam_.open_width), looser * beam_.open_threshold};

  for (int length = 1; length <= std::min<int>(position, edits_.longest_input()); ++length)
    extend(columns_[position - length].hypothesis, columns_[position - length + 1].hypothesis, length);
  const int first = kept_.size();
  keep(), insert(first), warm(first);
  const int words = kept_.size();
  end_words(first);
  if (!is_last() && (compounds_ || !position)) start_words();
  insert(words);
}

// Takes the rules that read nothing.
void WordLattice::insert(int first) {
  for (int round = 0; round < kInsertions && edits_.chunk({}); ++round) {
    const int last = kept_.size();
    extend(std::exchange(first, last), last, 0);
    keep();
  }
}

void WordLattice::extend(int first, int last, int length) {
  if (const PairModel::Chunk* chunk = edits_.chunk(TextView(input_).substr(position_ - length, length)))
    for (int at = first; at < last; ++at)
      if (kept_[at].letters & chunk->first_letters) extend(at, *chunk);
}

inline void WordLattice::extend(int at, const PairModel::Chunk& chunk) {
  const Hypothesis& from = kept_[at];
  const Origin& origin = origins_[from.origin];
  const float& limit = pools_[origin.open].limit;
  const float scale = edits_scale_, paid = from.cost - origin.bonus, floor = paid + from.toll - (origin.open ? 0 : kLetterCredit);
  const PairModel::Traits* const traits = edits_.traits();
  const int8_t* const surprise = next_->surprise.data();
  const uint64_t letters = from.letters;
  float backoff = 0;
  uint64_t seen = 0;  // the places of the rules that a longer history has priced
  auto room = [&] { return (limit - floor) * (1 / scale) + kRuleCredit - backoff; };

  auto apply = [&](const Acceptor::Arc& arc, const PairModel::Traits& rule) {
    const float step = scale * (backoff + arc.cost), guess = step + kSurpriseScale / PairModel::kSurpriseUnits * scale * surprise[arc.label];
    if (!(floor + guess < limit)) return;
    const char32_t *letter = edits_.letters(rule), *last = letter + rule.written;
    StateId state = from.lexicon_state;
    const float spelled = letter == last ? 0 : origin.entries->step(state, *letter);
    const uint64_t output = letter == last ? from.output : mix(from.output, *letter++);
    if (!(paid + guess + spelled < limit + (letter == last ? 0 : kLetterCredit))) return;
    const Candidate to{output, from.cost + step + spelled, from.edits_cost + backoff + arc.cost, paid + guess + spelled, arc.next, state, from.origin, at, arc.label};
    origin.entries->prefetch_offset(state);
    if (letter == last) offer(to, origin);
    else unfinished_.push_back({to, letter, last});
  };

  StateId id = from.edits_state;
  for (int depth = 0; id != edits_.unigram_state(); ++depth) {
    const float most = room();
    if (!(most > 0) || depth == Acceptor::kMaxBackoffs) return;
    const Acceptor::State state = edits_.ngram().state(id);
    for (auto arc = seek(state.arcs, chunk.first); arc != state.arcs.last && uint32_t(arc->label) <= uint32_t(chunk.last); ++arc) {
      const PairModel::Traits& rule = traits[arc->label];
      if (!((arc->cost < most) & (letters >> rule.first_letter) & ~(seen >> rule.place) & (rule.chunk == uint32_t(chunk.first)))) continue;
      seen |= bit(rule.place) & ~bit(0);
      apply(*arc, rule);
    }
    if (!state.backoff) return;
    backoff += state.backoff->cost, id = state.backoff->next;
  }
  for (const Acceptor::Arc& arc : chunk.unigrams) {
    if (!(arc.cost < room())) break;
    const PairModel::Traits& rule = traits[arc.label];
    if (letters >> rule.first_letter & ~(seen >> rule.place) & 1) apply(arc, rule);
  }
}

void WordLattice::finish_rules() {
  for (size_t round = 0; !unfinished_.empty(); ++round) {
    require(round <= edits_.longest_output() * Acceptor::kMaxBackoffs, "it backs off in a circle");
    for (const Unfinished& each : unfinished_) origins_[each.candidate.origin].entries->prefetch_arcs(each.candidate.lexicon_state);
    size_t count = 0;
    for (Unfinished& each : unfinished_) {
      Candidate& to = each.candidate;
      if (!(to.rank - kLetterCredit < limit(to))) continue;
      const Acceptor& entries = *origins_[to.origin].entries;
      const Acceptor::State state = entries.state(to.lexicon_state);
      const Acceptor::Arc* arc = seek(state.arcs, *each.letter);
      if (arc != state.arcs.last && arc->label == Label(*each.letter)) to.output = mix(to.output, *each.letter++);
      else if (!(arc = state.backoff)) continue;
      to.cost += arc->cost, to.rank += arc->cost, to.lexicon_state = arc->next;
      entries.prefetch_offset(to.lexicon_state);
      if (each.letter != each.last) unfinished_[count++] = each;
      else if (to.rank < limit(to)) offer(to, origins_[to.origin]);
    }
    unfinished_.resize(count);
  }
}

// Of the candidates that spell the same letters only the best goes on, whatever their n-gram states.
inline void WordLattice::offer(const Candidate& candidate, const Origin& origin) {
  const size_t count = candidates_.size();
  uint32_t& at = by_output_.claim(candidate.output, count);
  if (at < count && candidates_[at].rank <= candidate.rank) return;
  if (at < judged_ || at == count) at = count, candidates_.push_back(candidate);
  else candidates_[at] = candidate;
  Pool& pool = pools_[origin.open];
  if (candidate.rank >= pool.best || !candidate.has_written()) return;
  pool.best = candidate.rank;
  lower(pool.limit, pool.best + pool.threshold);
  lower(pools_[!origin.open].limit, pool.best + kAcrossPools * pools_[0].threshold);
}

WordLattice::Outlook WordLattice::look_ahead(Candidate& candidate) const {
  const Origin& origin = origins_[candidate.origin];
  if (origin.open && candidate.has_written()) return {kAnyLetter, 0};
  const Acceptor::State state = origin.entries->state(candidate.lexicon_state);
  if (state.backoff) return {kAnyLetter, candidate.has_written() ? 0 : state.backoff->cost};
  uint64_t letters = bit(kEpsilon);
  float cheapest = kNever, next = state.final_cost + kWritingScale * next_->writing[kEpsilon];
  for (Acceptor::Arc arc : state.arcs)
    letters |= bit(arc.label), lower(cheapest, arc.cost), lower(next, arc.cost + kWritingScale * next_->writing[bin(arc.label)]);
  if (!candidate.has_written()) return {letters, cheapest};
  candidate.rank += is_last() && !edits_.chunk({}) ? state.final_cost : next;
  return {letters, 0};
}

// Keeps the best of the candidates that have not been judged, roughly in order.
void WordLattice::keep() {
  finish_rules();
  int* const live = room_for(live_, 0, candidates_.size());
  size_t count = 0;
  for (size_t i = std::exchange(judged_, candidates_.size()); i < judged_; ++i)
    live[count] = i, count += candidates_[i].rank < limit(candidates_[i]);
  for (size_t i = 0; i < count; ++i) origins_[candidates_[live[i]].origin].entries->prefetch_arcs(candidates_[live[i]].lexicon_state);

  Outlook* const outlooks = room_for(outlooks_, 0, count);
  float best[] = {kNever, kNever};
  for (size_t i = 0; i < count; ++i) {
    Candidate& each = candidates_[live[i]];
    outlooks[i] = look_ahead(each);
    if (each.has_written()) lower(best[origins_[each.origin].open], each.rank);
  }
  lower(best[0], best[1]);

  // A counting sort, by the share of its threshold that each has used up.
  int* const grades = room_for(grades_, 0, count);
  int* const order = room_for(order_, 0, count);
  int places[kGrades + 2] = {};
  const float per_cost[] = {kGrades / (kEmptyPool * pools_[0].threshold), kGrades / (kEmptyPool * pools_[1].threshold)};
  for (size_t i = 0; i < count; ++i) {
    const Candidate& each = candidates_[live[i]];
    const bool open = origins_[each.origin].open;
    grades[i] = each.rank < kNever ? std::min<float>(kGrades, std::max(0.f, (each.rank - best[open]) * per_cost[open])) : kGrades;
    ++places[grades[i] + 1];
  }
  std::partial_sum(places, places + kGrades + 1, places);
  const int passed = places[kGrades];
  for (size_t i = 0; i < count; ++i) order[places[grades[i]]++] = i;
  size_t taken[] = {0, 0};
  for (int i = 0; i < passed; ++i) {
    const Candidate& each = candidates_[live[order[i]]];
    const bool open = origins_[each.origin].open;
    const size_t width = pools_[open].width;
    if (taken[open] == width || (each.rank - best[open]) * per_cost[open] * (width + kCrowding * taken[open]) > kGrades * width) continue;
    edits_.ngram().prefetch_offset(each.edits_state);
    ++taken[open], kept_.push_back({each, outlooks[order[i]]});
  }
}

// Prefetches the states that the newest hypotheses are in, and those that they back off to.
void WordLattice::warm(int first) {
  walkers_.clear();
  for (size_t at = first; at < kept_.size(); ++at) {
    walkers_.push_back({&edits_.ngram(), kept_[at].edits_state});
    if (const Origin& origin = origins_[kept_[at].origin]; origin.open) walkers_.push_back({origin.entries, kept_[at].lexicon_state});
  }
  for (auto [fst, state] : walkers_) fst->prefetch_arcs(state);
  for (auto& [fst, state] : walkers_)
    if (auto backoff = fst->state(state).backoff) fst->prefetch_offset(state = backoff->next);
  for (auto [fst, state] : walkers_) fst->prefetch_arcs(state);
}

void WordLattice::end_words(int first) {
  Column& column = columns_[position_];
  for (int at = first, count = kept_.size(); at < count; ++at) {
    const Hypothesis& word = kept_[at];
    const Origin& origin = origins_[word.origin];
    if (!word.has_written()) continue;
    auto end = [&](float cost, bool joined) {
      if (!(cost < column.cost + beam_.margin)) return;
      const float finish = edits_.ngram().finish(word.edits_state);
      if (!((cost += edits_scale_ * finish) < column.cost + beam_.margin)) return;
      edges_.push_back({origin.position, cost - cost_to(origin.position), at, joined});
      if (cost < column.cost) column.cost = cost, column.bonus = kBonusCarried * origin.bonus + (origin.open ? 0 : kListedBonus);
    };
    const float spelled = word.cost;
    if ((compounds_ || is_last()) && !(origin.open && spelled > column.cost + beam_.margin))
      end(spelled + origin.entries->finish(word.lexicon_state), false);
    if (origin.open || is_last()) continue;
    if (StateId state = word.lexicon_state; compounds_ && word.letters & bit(kJoin))
      if (const float cost = origin.entries->step(state, kJoin); cost < kNever) end(spelled + cost + origin.entries->finish(state), true);
    if (StateId state = word.lexicon_state; word.letters & bit(kSpace))  // the entry may be a phrase that goes on
      if (const float cost = spelled + origin.entries->step(state, kSpace) + edits_scale_ * edits_.ngram().finish(word.edits_state); cost < kNever) {
        Candidate rest{mix(word.output, kSpace), cost, 0, cost, edits_.ngram().start(), state, word.origin, at, kEpsilon};
        kept_.push_back({rest, look_ahead(rest)});
      }
  }
}

void WordLattice::start_words() {
  const Column& column = columns_[position_];
  const float rank = column.cost - column.bonus;
  for (int lexicon = 0; lexicon < int(lexicons_.size()); ++lexicon) {
    const auto [entries, open] = lexicons_[lexicon];
    if (!(rank < pools_[open].limit)) continue;
    const int origin = origins_.size();
    origins_.push_back({entries, position_, lexicon, open, column.bonus});
    Candidate start{blank(origin), column.cost, 0, rank, edits_.ngram().start(), entries->start(), origin, -1, kEpsilon};
    const Outlook outlook = look_ahead(start);
    if (rank + outlook.toll < pools_[open].limit) kept_.push_back({start, outlook});
  }
}

void WordLattice::words(const Edge& edge, std::vector<Word>& words) const {
  size_t count = 0;
  int position = std::upper_bound(columns_.begin(), columns_.end(), edge.last, [](int at, auto& column) { return at < column.hypothesis; }) - columns_.begin() - 1;
  for (int at = edge.last; at >= 0; at = kept_[at].previous, ++count) {
    Word& word = count < words.size() ? words[count] : words.emplace_back();
    word.end = position, word.lexicon = origins_[kept_[at].origin].lexicon, word.joined = edge.joined && !count;
    word.edits_cost = kept_[at].edits_cost + edits_.ngram().finish(kept_[at].edits_state), word.text.clear();
    for (; kept_[at].rule != kEpsilon; at = kept_[at].previous) {
      const auto& [input, output] = edits_.rule(kept_[at].rule);
      position -= input.size();
      for (size_t i = output.size(); i--;) word.text += output[i];
    }
    word.start = position, std::reverse(word.text.begin(), word.text.end());
  }
  words.resize(count), std::reverse(words.begin(), words.end());
}

}  // namespace gairai
