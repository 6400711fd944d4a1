// The best paths through a word lattice, composed lazily with the stages that weigh a whole phrase.
#pragma once

#include <array>

#include "capitals.h"
#include "label_index.h"
#include "prefetcher.h"

namespace gairai {

// A back-off acceptor of the labels that `vocabulary` gives to folded words.
struct WordNgram {
  static constexpr Label kUnknown = 1;
  const Acceptor *vocabulary, *ngram;
};

// Any of these may be absent. With none, a path costs the sum of its entries.
struct PhraseStages {
  static constexpr size_t kMostNgrams = 2;

  const Capitals* capitals = nullptr;
  // Reads a kind's mark and then, for each entry: the case and the tags of each word, the entry's mark, and the gap.
  const Acceptor* kinds = nullptr;
  LabelIndex kinds_index;
  const Acceptor* tags = nullptr;  // a table from a folded word
  Text allowed_kinds;
  std::vector<WordNgram> ngrams;
  const Acceptor* constraint = nullptr;  // reads the answer as it is written; it has no epsilons
};

// An entry between two nodes of the lattice, and the gap that follows it.
struct Link {
  const Entry* entry;
  int from, to;
  char32_t gap;
  Mark carried;  // the case that it takes from the source
};

struct Answer {
  Text text;
  float cost;
  char32_t kind;
  std::vector<Link> links;

  // Kept only when derivations are asked for.
  std::vector<const Entry*> generated;  // by link: its entry, or one with words that spells the same, or null
  Text tokens;                     // what Kinds read
  std::vector<float> ngram_costs;  // by n-gram
  float kinds_cost = 0;
};

class PhraseSearch {
 public:
  // At most `width` hypotheses are kept at an inner node, and none that trails the best there by more than `margin`.
  PhraseSearch(const PhraseStages& stages, size_t width, float margin)
      : stages_(stages), width_(width), margin_(margin) {}

  // Finds the `n` cheapest paths from node 0 to node `last` whose folded texts differ, and returns how many there
  // are. `links` go from lower nodes to higher, and are sorted by where they go.
  size_t search(const std::vector<Link>& links, int last, size_t n);

  float cost(size_t rank) const { return kept_[first_answer_ + rank].cost; }
  Answer answer(size_t rank, bool derive) const;

 private:
  using Reached = std::pair<StateId, float>;
  using NgramStates = std::array<StateId, PhraseStages::kMostNgrams>;

  struct Hypothesis {
    float cost, kinds_cost;
    uint64_t hash;  // of the folded text
    char32_t kind;
    StateId kinds_state, constraint_state;
    NgramStates ngram_states;
    int previous, link;
  };
  // What the stages read for one entry. A polynomial hash lets it be appended to a text's in one step.
  struct Reading {
    const Entry* entry = nullptr;
    Text folded, tokens;
    std::array<Text, PhraseStages::kMostNgrams> words;
    std::array<float, PhraseStages::kMostNgrams> word_costs;
    uint64_t tokens_hash, multiplier, addend;
  };
  // Where the words of `reading_` lead from some states.
  struct NgramStep {
    NgramStates from, to;
    float cost;
  };

  void start();
  void prefetch_words();
  const Entry* generated_like(const Link& link) const;
  void read(const Entry& entry, Reading& reading) const;
  float estimate(const Link& link) const;
  void extend(int link, float most);
  Span<Reached> follow_kinds(StateId state, char32_t gap);
  float follow_ngram(size_t index, const Reading& reading, StateId& state) const;
  const NgramStep& follow_ngrams(const NgramStates& from);
  void choose(size_t count, bool is_last);
  char32_t gap_after(const Hypothesis& hypothesis) const {
    return hypothesis.link < 0 ? kEnd : (*links_)[hypothesis.link].gap;
  }

  const PhraseStages& stages_;
  const size_t width_;
  const float margin_;

  const std::vector<Link>* links_;
  std::vector<Hypothesis> kept_, candidates_;
  std::vector<int> firsts_;  // the hypotheses of node `i` are `kept_[firsts_[i]]` up to `kept_[firsts_[i + 1]]`
  size_t first_answer_;
  float limit_;  // of a candidate at the node being filled

  Reading reading_;
  std::vector<NgramStep> ngram_steps_;
  Slots seen_, followed_;  // `followed_` indexes `ranges_` by a state of Kinds and the tokens followed from it
  std::vector<std::pair<size_t, size_t>> ranges_;
  std::vector<Reached> by_kinds_, by_constraint_;
  std::vector<std::pair<float, int>> order_;
  Text labels_;
  Prefetcher prefetcher_;
};

}  // namespace gairai
