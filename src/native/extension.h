// The rules of one chunk, tried on one hypothesis from the longest history to none.
// It is the innermost loop of the search, and a header so that it inlines there.
#pragma once

#include "search.h"

namespace gairai {

class WordLattice::Extension {
 public:
  Extension(WordLattice& lattice, int at, const PairModel::Chunk& chunk)
      : lattice_(lattice),
        edits_(lattice.edits_),
        chunk_(chunk),
        at_(at),
        from_(lattice.kept_[at]),
        origin_(lattice.origins_[from_.origin]),
        scale_(lattice.edits_scale_) {}

  void run() {
    if (!has_room()) return;
    const PairModel::Bigrams& bigrams = edits_.bigrams(from_.rule);
    const PairModel::Followers& followers = edits_.followers(bigrams, chunk_);
    // An n-gram that lacks a bigram lacks the longer ones that end in it.
    const bool history_helps = (bigrams.state == kNoState) | bool(followers.first_letters & from_.letters);
    if (!history_helps && bigrams.backoff + chunk_.least_unigram >= dearest_ + kUnigramCredit) return;

    prefetch(edits_.options(followers).first);
    lay_out_letters();
    StateId id = from_.edits_state;
    for (int depth = 0; (id != edits_.unigram_state()) & (id != bigrams.state); ++depth) {
      const Acceptor::State state = edits_.ngram().state(id);
      if (state.backoff) edits_.ngram().prefetch_arcs(state.backoff->next);
      if (history_helps) gather(state.arcs);
      if (!state.backoff || depth == Acceptor::kMaxBackoffs || !back_off(state.backoff->cost)) return apply();
      id = state.backoff->next;
    }
    if (id != edits_.unigram_state()) {
      if (history_helps) gather(edits_.options(followers), dearest_ + kBigramCredit);
      if (!back_off(bigrams.backoff)) return apply();
    }
    if (dearest_ == kNever) apply(), has_room();  // the first candidates set a limit for the many unigrams
    gather({chunk_.unigrams.data(), chunk_.unigrams.data() + chunk_.unigrams.size()}, dearest_ + kUnigramCredit);
    apply();
  }

 private:
  // Estimates of what a candidate has yet to pay, tuned with those in search.cc.
  static constexpr float kSurpriseScale = 1.2f;   // of a look-ahead's `surprise`
  static constexpr float kOpenLetterCost = 1.4f;  // what an open lexicon usually charges beyond its back-off
  static constexpr float kBigramCredit = 0.6f;    // how far over the limit a look-ahead may yet redeem a bigram
  static constexpr float kUnigramCredit = 0.3f;

  bool has_room() {
    const float paid = from_.cost - origin_.bonus + (origin_.open ? kOpenLetterCost : 0) + scale_ * backoff_;
    room_ = lattice_.pools_[origin_.open].limit - paid, dearest_ = (room_ - from_.entry_cost) / scale_;
    return dearest_ > 0;
  }

  bool back_off(float cost) { return backoff_ += cost, room_ -= scale_ * cost, (dearest_ -= cost) > 0; }

  // Many rules are tried from the lexicon's state, so its arcs go into tables by bin.
  void lay_out_letters() {
    const Acceptor::State state = origin_.entries->state(from_.lexicon_state);
    letters_ = state.arcs, letter_places_.fill(0), letter_costs_.fill(state.backoff ? state.backoff->cost : kNever);
    uint8_t place = 0;
    for (const Acceptor::Arc& arc : state.arcs) {
      const int letter = bin(arc.label);
      lower(letter_costs_[letter], arc.cost), letter_places_[letter] = place++;
    }
    lower(letter_costs_[kEpsilon], 0);
  }

  float write(StateId& id, char32_t letter) const {
    const Acceptor::Arc* arc = letters_.first + letter_places_[bin(letter)];
    if (arc == letters_.last || arc->label != Label(letter)) return origin_.entries->step(id, letter);
    return id = arc->next, arc->cost;
  }

  // The arc's scaled cost and its surprise.
  float guess(const Acceptor::Arc& arc) const { return scale_ * arc.cost + surprise_scale_ * surprise_[arc.label]; }

  // Lists a rule if it may stay under the limit. No processor can foresee which do, so the test is not a branch.
  void consider(const Acceptor::Arc& arc, int first_letter, bool is_fresh, Move*& last) const {
    *last = {&arc, backoff_};
    last += (guess(arc) + letter_costs_[first_letter] < room_) & is_fresh;
  }

  // From a state's arcs, which are sorted by label.
  void gather(Span<Acceptor::Arc> arcs) {
    Move *const first = room_for(lattice_.moves_, count_, arcs.size()), *last = first;
    uint64_t priced = priced_;
    const Acceptor::Arc* arc = seek(arcs, chunk_.first);
    for (; arc != arcs.last && uint32_t(arc->label) <= uint32_t(chunk_.last); ++arc) {
      const PairModel::Traits& rule = edits_.traits()[arc->label];
      const bool reads_chunk = rule.chunk == chunk_.index;
      consider(*arc, rule.first_letter, reads_chunk & !(priced_ >> rule.place & 1), last);
      priced |= uint64_t(reads_chunk) << rule.place;
    }
    count_ += last - first, priced_ = priced & ~bit(0);
  }

  // From a list that is sorted by cost.
  void gather(Span<PairModel::Option> options, float limit) {
    Move *const first = room_for(lattice_.moves_, count_, options.size()), *last = first;
    uint64_t priced = priced_;
    for (auto option = options.first; option != options.last && option->arc.cost < limit; ++option) {
      const bool reads_chunk = option->chunk == chunk_.index;
      consider(option->arc, option->first_letter, reads_chunk & !(priced_ >> option->place & 1), last);
      priced |= uint64_t(reads_chunk) << option->place;
    }
    count_ += last - first, priced_ = priced & ~bit(0);
  }

  // Writes the first letter of each. Other letters wait until the states that they need are in the cache.
  void apply() {
    const Move* const first = lattice_.moves_.data();
    for (const auto& [arc, backoff] : Span<Move>{first, first + std::exchange(count_, 0)}) {
      const PairModel::Traits& rule = edits_.traits()[arc->label];
      StateId state = from_.lexicon_state;
      const float spelled = from_.cost + scale_ * backoff + (rule.written ? write(state, rule.initial) : 0);
      const float rank = spelled + guess(*arc) - origin_.bonus;
      if (!(rank < lattice_.pools_[origin_.open].limit)) continue;
      origin_.entries->prefetch_offset(state);
      const uint64_t output = rule.written ? mix(from_.output, rule.initial) : from_.output;
      const Candidate to{output,
                         spelled + scale_ * arc->cost,
                         from_.edits_cost + backoff + arc->cost,
                         rank,
                         arc->next,
                         state,
                         from_.origin,
                         at_,
                         arc->label};
      if (rule.written <= 1) lattice_.offer(to, origin_);
      else lattice_.unfinished_.push_back({to, edits_.letters(rule) + 1, edits_.letters(rule) + rule.written});
    }
  }

  WordLattice& lattice_;
  const PairModel& edits_;
  const PairModel::Chunk& chunk_;
  const int at_;
  const Hypothesis& from_;
  const Origin& origin_;
  const float scale_, surprise_scale_ = scale_ * (kSurpriseScale / PairModel::kSurpriseUnits);
  const int8_t* const surprise_ = lattice_.next_->surprise.data();

  float backoff_ = 0;
  float room_, dearest_;  // what is left for a rule with its first letter, and for the rule's arc unscaled
  uint64_t priced_ = 0;   // the places of the rules that a longer history has
  size_t count_ = 0;      // of moves

  Span<Acceptor::Arc> letters_;
  CostByBin letter_costs_;  // the least that each can cost
  std::array<uint8_t, kBins> letter_places_;
};

}  // namespace gairai
