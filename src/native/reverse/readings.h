// The readings of one word in the source script: listed, generated, or spelled letter by letter.
// `_decode/readings.py` has the numbers, and names the features.
#pragma once

#include "../model/model.h"
#include "../model/spellings.h"

namespace gairai {

class WordReader {
 public:
  // About `n` readings of a word are searched for.
  WordReader(const Model& model, size_t n, const Beam& beam);

  // A cost here is the reading's log odds, negated, against all that is not listed.
  Spellings listed(TextView key) const;
  // For a word in lower case. The probabilities sum to 1.
  Spellings generated(TextView word) const;
  // The word as the names of its letters.
  Spellings spelled(TextView word) const;
  // The log odds that a word in capitals is spelled out. `is_listed` is said of it in lower case.
  double odds_of_spelling(TextView word, bool is_listed) const;
  // Negated, how common `text` is as a word of the source language; `kNever` if it is none.
  double usage_cost(TextView text) const;
  // The form that `text` shares with its variants.
  Text heard(TextView text) const;

 private:
  bool can_write(TextView letters) const { return all_of(letters, among(model_.channels().letters())); }
  Text spellable(TextView word) const;
  Text repaired(TextView text) const;
  Spellings written(TextView romanized) const;
  Spellings read_back(Channel channel, const std::vector<Text>& inputs, Beam beam) const;
  Spellings compounds(TextView word) const;

  const Model& model_;
  const Parts& parts_;
  const size_t n_;
  const Beam beam_;
  const std::vector<double> generated_weights_, spelled_weights_;
};

bool has_vowel(TextView word);

}  // namespace gairai
