// The first pass: input ∘ Edits ∘ lexicons, composed lazily under a beam, one input position at a time.
#pragma once

#include <vector>

#include "entry.h"

namespace gairai {

template <class T>
T* room_for(std::vector<T>& items, size_t used, size_t more) {
  if (items.size() < used + more) items.resize(2 * (used + more));
  return items.data() + used;
}

struct Lexicon {
  const Acceptor* entries;
  bool open;  // spells any word, so its hypotheses have a narrower pool of their own
};

struct Beam {
  size_t width, open_width;         // the most hypotheses that are kept at a position
  float threshold, open_threshold;  // how far one may trail the best; less as the width fills
  float margin;                     // how far a whole answer may trail the best answer
};

// A way across a stretch of the input that the first pass does not generate, but starts words after.
struct Shortcut {
  int start, end;
  float cost;

  bool operator==(const Shortcut& other) const {
    return start == other.start && end == other.end && cost == other.cost;
  }
};

// The entries that may spell each span of the input.
//
// At each position, rules extend the hypotheses of earlier positions into candidates, and the best candidates are
// kept as its hypotheses. The FSTs are far larger than the processor's caches, so each stage runs over the whole
// position and prefetches what the next stage will read.
class WordLattice {
 public:
  struct Edge {
    int start, end;
    float cost;
    int last;  // the hypothesis that it ends with
    bool joined;
  };

  // With `compounds` unset, one entry must spell the whole input.
  WordLattice(const PairModel& edits, float edits_scale, const std::vector<Lexicon>& lexicons, bool compounds,
              const Beam& beam);

  // A position depends only on the symbols up to the next one and on the shortcuts that end by it, so the positions
  // that the last input shares are kept. `shortcuts` are sorted by their ends.
  void search(TextView input, const std::vector<Shortcut>& shortcuts);

  // Adds to `edges` those that trail the best way to `position` by no more than `margin`.
  void ending_at(int position, float margin, std::vector<Edge>& edges) const;
  // The least cost of whole entries and shortcuts that read the first `end` symbols.
  float cost_to(int end) const { return columns_[end].cost; }
  void words(const Edge& edge, std::vector<Word>& words, bool with_steps) const;

 private:
  // The entering of a lexicon at a position.
  struct Origin {
    const Acceptor* entries;
    int position, lexicon;
    bool open;
    float bonus;  // what the second pass may take off the words before
  };
  static uint64_t blank(int origin) { return uint64_t(origin) << 32; }  // clear of the letters that are mixed in
  struct Candidate {
    uint64_t output;  // a hash, which starts as `blank(origin)`
    float cost, edits_cost;
    float rank;  // the cost, with estimates of the bonus and of the next step
    StateId edits_state, lexicon_state;
    int origin, previous;
    Label rule;  // epsilon at the start of a word

    // Until it does, it has not paid for starting a word, and is no yardstick.
    bool has_written() const { return output != blank(origin); }
  };
  // What a lexicon's state allows next.
  struct Prospects {
    uint64_t letters;  // a `bit` for each
    float entry_cost;  // the least that the first letter of a word costs, if that is still to pay
    float end_cost;    // about the least that ending the entry costs
  };
  struct Hypothesis : Candidate, Prospects {};
  class Extension;
  // A rule that a hypothesis may take.
  struct Move {
    const Acceptor::Arc* arc;
    float backoff;  // the cost of reaching the arc
  };
  // A candidate that has letters of its rule still to write.
  struct Unfinished {
    Candidate candidate;
    const char32_t *letter, *last;
  };
  // A candidate that is under its pool's limit once the position has had all its offers.
  struct Survivor {
    Candidate* candidate;
    Prospects prospects;
    float lag;  // behind the best, in thresholds
    bool open;
  };
  // Where a position's share of each list begins, and the least cost of whole words up to it.
  struct Column {
    int hypothesis, origin;
    int ended = 0;  // the hypotheses from here on start a word
    float cost = kNever, bonus = 0;
  };
  // The rivals at a position from the open lexicons, or from the closed ones.
  struct Pool {
    size_t width;
    float threshold, best = kNever, limit = kNever;
    int offers = 0;

    // The share of the threshold that is left to a crowd of so many.
    float room(float crowd) const { return crowd > 0 ? int(width) / (int(width) + crowd) : 1; }
  };

  void fill(int position);
  void insert(int first);
  void extend(int first, int last, const PairModel::Chunk& chunk);
  void finish_rules();
  void offer(const Candidate& candidate, const Origin& origin);
  Prospects look_ahead(Candidate& candidate) const;
  void keep();
  Span<const Survivor*> by_lag(Span<Survivor> survivors);
  template <class Take>
  void end(const Hypothesis& word, bool is_last, float limit, Take take) const;
  void end_words();
  void continue_phrases();
  void start_words();

  Column mark() const { return {int(kept_.size()), int(origins_.size())}; }
  bool is_last() const { return position_ == int(input_.size()); }
  float limit(const Candidate& candidate) const { return pools_[origins_[candidate.origin].open].limit; }

  const PairModel& edits_;
  const PairModel::Chunk* const insertions_;  // the rules that read nothing, if any
  const float edits_scale_;
  const std::vector<Lexicon>& lexicons_;
  const bool compounds_;
  const Beam beam_;
  std::vector<Prospects> starts_;  // by lexicon

  Text input_;
  std::vector<Shortcut> shortcuts_;
  std::vector<Column> columns_{{0, 0}};
  std::vector<Origin> origins_;
  std::vector<Hypothesis> kept_;

  // The position being filled.
  int position_;
  const PairModel::Lookahead* next_;
  Pool pools_[2];
  std::vector<Candidate> candidates_;
  size_t judged_;
  Slots by_output_;
  std::vector<Move> moves_;
  std::vector<Unfinished> unfinished_;
  std::vector<Survivor> survivors_;
  std::vector<const Survivor*> order_;
};

}  // namespace gairai
