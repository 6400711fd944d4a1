// The chance that any of an item's answers is right. `_decode/confidence.py` describes the evidence.
#pragma once

#include "parts.h"
#include "results.h"
#include "weights.h"

namespace gairai {

class Confidence {
 public:
  explicit Confidence(const Parts& parts);

  // For an item in marked pieces. `fast` says that the beam was the narrow one, which has weights of its own.
  double of(TextView item, const Found& found, bool fast) const;
  // How often it is a word of the source language's own, as far as the model knows.
  double unborrowed_share(TextView word) const;
  // The most that an answer's probability may be: the confidence that it was learned with, if it is a guess.
  double ceiling(TextView item, TextView answer) const;

 private:
  const Alphabet& script_;
  const Acceptor &borrowed_, *unborrowed_, *unborrowed_words_, *guesses_;
  std::vector<double> weights_[2][2];  // by `fast`, and by whether the answer is one attested entry; none for certainty
};

}  // namespace gairai
