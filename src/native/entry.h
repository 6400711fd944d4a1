// An edge of the word lattice: one way to spell a stretch of the input.
#pragma once

#include <vector>

#include "pair_model.h"

namespace gairai {

// A word that Edits and a lexicon generated.
struct Word {
  int start, end, lexicon;
  bool joined;  // to the next word
  Text text;
  float edits_cost;
  std::vector<PairModel::Step> steps;  // the last has no rule, and ends the word
  float discount = 0;                  // min(Edits, Sounds) - Edits
};

struct Entry {
  int start, end;
  float cost;
  Text text;
  bool joined = false;
  char32_t mark = 0;       // names the lexicon or the dictionary that it is from
  bool overrules = false;  // one word, where the source has a separator
  float handicap = 0;      // about how much more Kinds charges it than a generated entry; only the beam sees this
  int length = 0;          // of the romanized text that it reads

  // Kept only when derivations are asked for.
  Text romanized, comment;
  std::vector<Word> words;
};

}  // namespace gairai
