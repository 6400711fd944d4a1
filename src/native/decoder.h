// The word lattice of a romanized text: the first pass's edges, priced again by how their words are pronounced.
#pragma once

#include <functional>
#include <vector>

#include "prefetcher.h"
#include "search.h"

namespace gairai {

// A second opinion on each word, from how it is pronounced.
struct Sounds {
  const PairModel* model;          // source to phones
  const Acceptor* pronunciations;  // a table from a word to its phones
};

// Edits composed with some lexicons. A word costs Edits + lexicon + min(Edits, Sounds), or Edits + lexicon where
// there is no Sounds.
struct Decoder {
  const PairModel& edits;
  std::vector<Lexicon> lexicons;
  Sounds sounds;
  bool compounds;  // if unset, one entry must spell the whole input
  bool reverse;    // `edits` reads the target and writes the source
};

// Finds the entries of one input after another. Inputs that start alike share work, so sorted ones go faster, but no
// input's entries depend on the others.
class EntrySearch {
 public:
  // With `derive`, each entry keeps its words and their rules.
  EntrySearch(const Decoder& decoder, const Beam& beam, bool derive)
      : decoder_(decoder),
        beam_(beam),
        derive_(derive),
        lattice_(decoder.edits, decoder.sounds.model ? 2 : 1, decoder.lexicons, decoder.compounds, beam) {}

  // The generated entries on the paths within the margin of the best, by their ends, with the index of the lexicon
  // as the mark. A path may also take `shortcuts`, which are sorted by their ends.
  std::vector<Entry> entries(TextView input, const std::vector<Shortcut>& shortcuts = {});

  // Whether a path within the margin takes one of the last input's shortcuts.
  bool is_near(const Shortcut& shortcut) const {
    return lattice_.cost_to(shortcut.start) + shortcut.cost + after_[shortcut.end] <= after_limit_;
  }

 private:
  void collect_edges(int size, const std::vector<Shortcut>& shortcuts);
  float discount(TextView input, const Word& word);

  const Decoder& decoder_;
  const Beam beam_;
  const bool derive_;
  WordLattice lattice_;

  std::vector<float> after_;  // `after_[i]` is the least cost of reading from position `i` to the end
  float after_limit_;         // the most that a whole path may cost
  std::vector<WordLattice::Edge> edges_;
  std::vector<std::vector<Word>> words_;  // by edge
  Prefetcher prefetcher_;
  ValueWalk pronunciations_;
  Slots known_;
  std::vector<float> discounts_;  // the parts of compounds recur
};

// The indices of `texts`, in the order that sorts them.
std::vector<size_t> sorted_order(const std::vector<Text>& texts);

}  // namespace gairai
