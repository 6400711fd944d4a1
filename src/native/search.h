// The first pass: input ∘ Edits ∘ lexicons, composed lazily under a beam, a word at a time.
#pragma once

#include <vector>

#include "pair_model.h"

namespace gairai {

// Ends a lexicon entry that is written solid with the next word, such as a prefix.
constexpr char32_t kJoin = U'\x1f';

struct Lexicon {
  const Acceptor* entries;
  bool open;  // spells any word, so the beam never empties and is kept narrower
};

struct Beam {
  size_t width, open_width;         // hypotheses kept at a position, for a word that starts at one place
  float threshold, open_threshold;  // how far they may trail the best of them
  float margin;                     // how far a whole answer may trail the best answer
};

struct Word {
  int start, end;
  Text text;
  float edits_cost;
};

// The entries that may spell each span of the input. Edits starts afresh at each word, so what a span can
// be does not depend on its neighbours, and the spans that promise most are searched first to bound the rest.
class WordLattice {
 public:
  struct Edge {
    int start, end, lexicon;
    bool joined;
    float cost;
    int trace;
  };

  // With `compounds` unset, one entry must spell the whole input.
  void search(const PairModel& edits, float edits_scale, const std::vector<Lexicon>& lexicons, bool compounds,
              const Beam& beam, TextView input);

  std::vector<Word> words(const Edge& edge) const;

  std::vector<std::vector<Edge>> ending_at;

 private:
  struct Hypothesis {
    float cost, edits_cost;
    StateId edits_state, lexicon_state;
    int trace;
    uint64_t output;   // a hash
    uint64_t letters;  // a `bit` for each label that the lexicon allows next
  };
  struct Trace {
    int previous;
    Label rule;  // epsilon for the end of a word
    float edits_cost;
  };

  void search_from(int start, int lexicon);
  void extend(const Hypothesis& from, const PairModel::Chunk& chunk);
  void apply(const Hypothesis& from, const PairModel::Move& move, float edits_cost);
  void offer(Hypothesis hypothesis, Label rule);
  void prune(size_t width);
  void end_words(int start, int end, int lexicon, float paid);

  const PairModel* edits_;
  const std::vector<Lexicon>* lexicons_;
  float edits_scale_;
  bool compounds_;
  Beam beam_;
  int size_;

  std::vector<const PairModel::Chunk*> chunks_;  // by end position and length
  std::vector<float> best_end_, best_through_;   // by position: after a whole word, and inside one
  std::vector<std::vector<Hypothesis>> hypotheses_;
  std::vector<Trace> traces_;
  MoveCache cache_;

  // The position being filled.
  const Acceptor* entries_;
  std::vector<Hypothesis>* filling_;
  Slots by_output_;
  float limit_, threshold_;
};

}  // namespace gairai
