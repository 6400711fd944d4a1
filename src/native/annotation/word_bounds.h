// Decides where the words of a run start and end, by what each reading costs in the model.
// `_decode/word_bounds.py` has the numbers.
#pragma once

#include "../model/model.h"
#include "terms.h"

namespace gairai {

class WordBounds {
 public:
  WordBounds(const Model& model, const TermFinder& finder) : model_(model), finder_(finder) {}

  // The cheapest reading of `run` as words and other characters.
  std::vector<Bounds> words(TextView text, const Run& run);

 private:
  double cost_inside(TextView text, const Segment& segment) const;
  double word_cost(TextView word, double lone_letter);
  double term_cost(TextView term) const;

  const Model& model_;
  const TermFinder& finder_;
  std::map<Text, double> costs_;
};

}  // namespace gairai
