#include "search.h"

#include <cmath>
#include <numeric>

#include "extension.h"

namespace gairai {
namespace {

// Tuned on held-out loanwords and names. These decide what is pruned, and never enter an answer's cost.

// Estimates of what a candidate has yet to pay.
constexpr float kWritingScale = 2.3f;     // of a look-ahead's `writing`
constexpr float kEndingPenalty = 2.4f;    // of ending a word that another must follow
constexpr float kNextLetterScale = 0.7f;  // of the cost of a word list's next letter

// A hypothesis in its second word has paid for starting twice, and the second pass has yet to favour the first.
constexpr float kListedBonus = 1.3f;
constexpr float kOpenBonus = 1.0f;
constexpr float kShortcutBonus = 0.5f;
constexpr float kBonusCarried = 0.3f;  // the share that still counts one word later
constexpr float kEndSlack = 3;         // how far over the limit a word may end, for a bonus or a shortcut to redeem

// Shares of a pool's threshold.
constexpr float kStartSlack = 0.16f;   // how far over the limit a word may start
constexpr float kBehindOpen = 0.54f;   // how far a listed candidate may trail the best open one
constexpr float kBehindListed = 0.9f;  // and an open one the best listed
constexpr float kGrowth = 0.032f;      // gained at each of the first positions, since few entries have a long prefix
constexpr int kGrowingPositions = 8;

// A pool that has had its width of candidates divides its threshold by one plus this.
constexpr float kCrowdingWhenOffered = 0.3f;
constexpr float kCrowdingWhenKept = 0.6f;

constexpr int kInsertions = 2;  // rules in a row that read nothing
constexpr int kGrades = 32;     // of the sort that fills the pools

}  // namespace

WordLattice::WordLattice(const PairModel& edits, float edits_scale, const std::vector<Lexicon>& lexicons,
                         bool compounds, const Beam& beam)
    : edits_(edits),
      insertions_(edits.chunk({})),
      edits_scale_(edits_scale),
      lexicons_(lexicons),
      compounds_(compounds),
      beam_(beam) {
  for (const Lexicon& lexicon : lexicons) {
    const Acceptor::State start = lexicon.entries->state(lexicon.entries->start());
    Prospects& prospects = starts_.emplace_back(Prospects{bit(kEpsilon), kNever, kNever});
    for (Acceptor::Arc arc : start.arcs) prospects.letters |= bit(arc.label), lower(prospects.entry_cost, arc.cost);
    if (start.backoff) prospects = {kAnyLetter, start.backoff->cost, kNever};
  }
}

void WordLattice::search(TextView input, const std::vector<Shortcut>& shortcuts) {
  int shared = std::mismatch(input.begin(), input.end(), input_.begin(), input_.end()).first - input.begin();
  const auto [ours, theirs] = std::mismatch(shortcuts.begin(), shortcuts.end(), shortcuts_.begin(), shortcuts_.end());
  if (ours != shortcuts.end()) shared = std::min(shared, ours->end);
  if (theirs != shortcuts_.end()) shared = std::min(shared, theirs->end);
  const Column from = columns_[shared];
  input_ = input, shortcuts_ = shortcuts;
  columns_.resize(shared), kept_.resize(from.hypothesis), origins_.resize(from.origin);
  for (int position = shared; position <= int(input.size()); ++position) fill(position);
  columns_.push_back(mark());
}

void WordLattice::fill(int position) {
  position_ = position, columns_.push_back(mark()), columns_[0].cost = 0;
  next_ = &edits_.lookahead(input_[position]);
  candidates_.clear(), by_output_.clear(), judged_ = 0;
  pools_[0] = {beam_.width, beam_.threshold * (1 + kGrowth * std::min(position, kGrowingPositions))};
  pools_[1] = {beam_.open_width, beam_.open_threshold};

  for (int from = position - 1; from >= 0; --from) {
    const PairModel::Chunk* chunk = edits_.chunk(TextView(input_).substr(from, position - from));
    if (!chunk) break;
    extend(columns_[from].hypothesis, columns_[from + 1].hypothesis, *chunk);
  }
  keep(), insert(columns_[position].hypothesis);
  for (size_t at = columns_[position].hypothesis; at < kept_.size(); ++at)
    edits_.ngram().prefetch_arcs(kept_[at].edits_state);
  end_words();
  if (is_last()) return;
  continue_phrases();
  if (compounds_ || !position) start_words();
  insert(columns_[position].ended);
}

// Takes the rules that read nothing.
void WordLattice::insert(int first) {
  for (int round = 0; insertions_ && round < kInsertions; ++round) {
    const int last = kept_.size();
    extend(std::exchange(first, last), last, *insertions_);
    keep();
  }
}

void WordLattice::extend(int first, int last, const PairModel::Chunk& chunk) {
  for (int at = first; at < last; ++at)
    if (kept_[at].letters & chunk.first_letters) Extension(*this, at, chunk).run();
}

void WordLattice::finish_rules() {
  for (size_t round = 0; !unfinished_.empty(); ++round) {
    require(round <= edits_.longest_output() * Acceptor::kMaxBackoffs, "it backs off in a circle");
    for (const Unfinished& each : unfinished_)
      origins_[each.candidate.origin].entries->prefetch_arcs(each.candidate.lexicon_state);
    size_t count = 0;
    for (Unfinished& each : unfinished_) {
      Candidate& to = each.candidate;
      if (!(to.rank < limit(to))) continue;
      const Acceptor& entries = *origins_[to.origin].entries;
      const Span<Acceptor::Arc> arcs = entries.records(to.lexicon_state);
      const Acceptor::Arc* arc = seek(arcs, *each.letter);
      if (arc != arcs.last && arc->label == Label(*each.letter)) to.output = mix(to.output, *each.letter++);
      else if (!(arc = entries.state(to.lexicon_state).backoff)) continue;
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
  if (!candidate.has_written()) return;
  lower(pool.best, candidate.rank), pool.offers += at == count;
  lower(pool.limit, pool.best + pool.threshold * pool.room(kCrowdingWhenOffered * pool.offers));
  lower(pools_[!origin.open].limit, pool.best + (origin.open ? kBehindOpen : kBehindListed) * pools_[0].threshold);
}

inline WordLattice::Prospects WordLattice::look_ahead(Candidate& candidate) const {
  const Origin& origin = origins_[candidate.origin];
  if (!candidate.has_written()) return starts_[origin.lexicon];
  if (origin.open) return {kAnyLetter, 0, 0};
  const Acceptor::State state = origin.entries->state(candidate.lexicon_state);
  if (state.backoff) return {kAnyLetter, 0, 0};
  uint64_t letters = bit(kEpsilon);
  float next = state.final_cost + kEndingPenalty + kWritingScale * next_->writing[kEpsilon];
  for (const Acceptor::Arc& arc : state.arcs)
    letters |= bit(arc.label), lower(next, arc.cost + kWritingScale * next_->writing[bin(arc.label)]);
  candidate.rank += is_last() && !insertions_ ? state.final_cost : kNextLetterScale * next;
  return {letters, 0, letters & bit(kJoin) ? 0 : state.final_cost};
}

// Keeps the best of the candidates that have not been judged, roughly in order.
void WordLattice::keep() {
  finish_rules();
  Survivor *const first = room_for(survivors_, 0, candidates_.size()), *last = first;
  for (; judged_ < candidates_.size(); ++judged_) {
    Candidate& each = candidates_[judged_];
    last->candidate = &each, last->open = origins_[each.origin].open;
    last += each.rank < pools_[last->open].limit;
  }
  for (Survivor* each = first; each != last; ++each)
    origins_[each->candidate->origin].entries->prefetch_arcs(each->candidate->lexicon_state);

  float best[] = {kNever, kNever};  // by pool
  for (Survivor* each = first; each != last; ++each) {
    each->prospects = look_ahead(*each->candidate);
    if (each->candidate->has_written()) lower(best[each->open], each->candidate->rank);
  }
  lower(best[0], best[1]);
  for (Survivor* each = first; each != last; ++each)
    each->lag = each->candidate->rank < kNever
                    ? std::max(0.f, (each->candidate->rank - best[each->open]) / pools_[each->open].threshold)
                    : 1;

  size_t taken[] = {0, 0};
  for (const Survivor* each : by_lag({first, last})) {
    const Pool& pool = pools_[each->open];
    if (taken[each->open] == pool.width || each->lag > pool.room(kCrowdingWhenKept * taken[each->open])) continue;
    edits_.ngram().prefetch_offset(each->candidate->edits_state);
    ++taken[each->open], kept_.push_back({*each->candidate, each->prospects});
  }
}

// Those that lag by less than their threshold, in a counting sort.
Span<const WordLattice::Survivor*> WordLattice::by_lag(Span<Survivor> survivors) {
  auto grade = [](const Survivor& each) { return int(std::min(each.lag, 1.f) * kGrades); };
  int places[kGrades + 2] = {};
  for (const Survivor& each : survivors) ++places[grade(each) + 1];
  std::partial_sum(places, places + kGrades + 1, places);
  const Survivor** const order = room_for(order_, 0, survivors.size());
  for (const Survivor& each : survivors) order[places[grade(each)]++] = &each;
  return {order, order + places[kGrades - 1]};
}

// Calls `take(cost, joined)` for each way to end an entry with this hypothesis, for less than `limit`.
template <class Take>
void WordLattice::end(const Hypothesis& word, bool is_last, float limit, Take take) const {
  const Origin& origin = origins_[word.origin];
  if (!word.has_written() || !(compounds_ || is_last) || (origin.open && !(word.cost < limit))) return;
  auto finish = [&](float cost, bool joined) {
    if (cost < limit && (cost += edits_scale_ * edits_.ngram().finish(word.edits_state)) < limit) take(cost, joined);
  };
  finish(word.cost + origin.entries->finish(word.lexicon_state), false);
  if (origin.open || is_last || !(word.letters & bit(kJoin))) return;
  StateId state = word.lexicon_state;
  if (const float cost = origin.entries->step(state, kJoin); cost < kNever)
    finish(word.cost + cost + origin.entries->finish(state), true);
}

// Finds only the best. Few positions turn out to lie between words, so `ending_at` finds the rest on demand.
void WordLattice::end_words() {
  Column& column = columns_[position_];
  float limit = is_last() ? kNever : std::min(column.cost, pools_[0].limit + kEndSlack);
  for (size_t at = column.hypothesis; at < kept_.size(); ++at) {
    if (!(kept_[at].cost + kept_[at].end_cost < limit)) continue;
    end(kept_[at], is_last(), limit, [&](float cost, bool) {
      if (cost >= limit) return;
      const Origin& origin = origins_[kept_[at].origin];
      limit = column.cost = cost;
      column.bonus = kBonusCarried * origin.bonus + (origin.open ? kOpenBonus : kListedBonus);
    });
  }
  column.ended = kept_.size();
  for (const auto& [start, end, cost] : shortcuts_)
    if (end == position_ && cost_to(start) + cost < column.cost)
      column.cost = cost_to(start) + cost, column.bonus = kShortcutBonus;
}

void WordLattice::ending_at(int position, float margin, std::vector<Edge>& edges) const {
  const Column& column = columns_[position];
  const float limit = std::nextafter(column.cost + std::max(0.f, margin), kNever);
  for (int at = column.hypothesis; at < column.ended; ++at)
    end(kept_[at], position == int(input_.size()), limit, [&](float cost, bool joined) {
      const int start = origins_[kept_[at].origin].position;
      edges.push_back({start, position, cost - cost_to(start), at, joined});
    });
}

// Steps over the space in a listed phrase, where Edits starts afresh.
void WordLattice::continue_phrases() {
  for (int at = columns_[position_].hypothesis; at < columns_[position_].ended; ++at) {
    const Hypothesis& word = kept_[at];
    const Origin& origin = origins_[word.origin];
    if (!(word.letters & bit(kSpace)) || origin.open || !word.has_written()) continue;
    StateId state = word.lexicon_state;
    float cost = word.cost + origin.entries->step(state, kSpace);
    if (!(cost < kNever && (cost += edits_scale_ * edits_.ngram().finish(word.edits_state)) < kNever)) continue;
    Candidate rest{mix(word.output, kSpace), cost, 0, cost, edits_.ngram().start(), state, word.origin, at, kEpsilon};
    const Prospects prospects = look_ahead(rest);
    kept_.push_back({rest, prospects});
  }
}

void WordLattice::start_words() {
  const Column& column = columns_[position_];
  const float rank = column.cost - column.bonus;
  for (int lexicon = 0; lexicon < int(lexicons_.size()); ++lexicon) {
    const auto [entries, open] = lexicons_[lexicon];
    const float limit = pools_[open].limit;
    if (!(rank < limit && rank + starts_[lexicon].entry_cost < limit + kStartSlack * beam_.threshold)) continue;
    const int origin = origins_.size();
    origins_.push_back({entries, position_, lexicon, open, column.bonus});
    const Candidate start{blank(origin),    column.cost, 0,  rank,    edits_.ngram().start(),
                          entries->start(), origin,      -1, kEpsilon};
    kept_.push_back({start, starts_[lexicon]});
  }
}

void WordLattice::words(const Edge& edge, std::vector<Word>& words, bool with_steps) const {
  size_t count = 0;
  int position = edge.end;
  for (int at = edge.last; at >= 0; at = kept_[at].previous, ++count) {
    Word& word = count < words.size() ? words[count] : words.emplace_back();
    word.end = position, word.lexicon = origins_[kept_[at].origin].lexicon, word.joined = edge.joined && !count;
    word.edits_cost = kept_[at].edits_cost + edits_.ngram().finish(kept_[at].edits_state), word.text.clear();
    if (with_steps) word.steps.assign(1, {kEpsilon, word.edits_cost - kept_[at].edits_cost});
    for (; kept_[at].rule != kEpsilon; at = kept_[at].previous) {
      const auto& [input, output] = edits_.rule(kept_[at].rule);
      position -= input.size();
      if (with_steps)
        word.steps.insert(word.steps.begin(),
                          {kept_[at].rule, kept_[at].edits_cost - kept_[kept_[at].previous].edits_cost});
      for (size_t i = output.size(); i--;) word.text += output[i];
    }
    word.start = position, std::reverse(word.text.begin(), word.text.end());
  }
  words.resize(count), std::reverse(words.begin(), words.end());
}

}  // namespace gairai
