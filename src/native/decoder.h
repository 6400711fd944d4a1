// The second pass over the word lattice, and its n best distinct answers.
#pragma once

#include <vector>

#include "search.h"

namespace gairai {

// A second opinion on each word, from how it is pronounced.
struct Sounds {
  const PairModel* model;          // source to phones
  const Acceptor* pronunciations;  // a table from a word to its phones
};

struct Answer {
  struct Part {
    Word word;
    int lexicon;
    bool joined;
  };
  Text text;
  float cost;
  std::vector<Part> parts;  // only when asked for
};

// A word costs Edits + lexicon + min(Edits, Sounds), or Edits + lexicon where there is no Sounds.
class Decoder {
 public:
  // With `reverse`, `edits` reads the target and writes the source.
  Decoder(const PairModel& edits, std::vector<Lexicon> lexicons, Sounds sounds, bool compounds, bool reverse)
      : edits_(edits), lexicons_(std::move(lexicons)), sounds_(sounds), compounds_(compounds), reverse_(reverse) {}

  std::vector<Answer> decode(TextView input, size_t n, const Beam& beam, bool with_parts) const;

 private:
  float sounds_discount(TextView input, const Word& word) const;

  const PairModel& edits_;
  std::vector<Lexicon> lexicons_;
  Sounds sounds_;
  bool compounds_, reverse_;
};

}  // namespace gairai
