// The second pass over the word lattice, and its n best distinct answers.
#pragma once

#include <functional>
#include <vector>

#include "search.h"

namespace gairai {

// A second opinion on each word, from how it is pronounced.
struct Sounds {
  const PairModel* model;          // source to phones
  const Acceptor* pronunciations;  // a table from a word to its phones
};

// A spelling of the input up to some position: a shorter answer, and the words of one more entry.
struct Answer {
  float cost;
  uint64_t hash;  // of the text
  const Answer* before;
  const std::vector<Word>* entry;

  std::vector<const Word*> words() const;
  Text text() const;
};

// A word costs Edits + lexicon + min(Edits, Sounds), or Edits + lexicon where there is no Sounds.
class Decoder {
 public:
  // Takes the index of an input and its answers, which last until it returns.
  using Receiver = std::function<void(size_t, const std::vector<Answer>&)>;

  // With `reverse`, `edits` reads the target and writes the source.
  Decoder(const PairModel& edits, std::vector<Lexicon> lexicons, Sounds sounds, bool compounds, bool reverse)
      : edits_(edits), lexicons_(std::move(lexicons)), sounds_(sounds), compounds_(compounds), reverse_(reverse) {}

  // Inputs that start alike share work, so many at once go faster. No input's answers depend on the others.
  void decode(const std::vector<Text>& inputs, size_t n, const Beam& beam, const Receiver& receive) const;

 private:
  class SecondPass;

  const PairModel& edits_;
  std::vector<Lexicon> lexicons_;
  Sounds sounds_;
  bool compounds_, reverse_;
};

}  // namespace gairai
