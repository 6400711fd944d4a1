// What a search finds, and what decoding gives to its callers.
#pragma once

#include "text.h"

namespace gairai {

constexpr char kNothingToDecode[] = "nothing to decode";
constexpr char kNoSpelling[] = "the model has no spelling for it";

// The answers to an item in marked pieces.
struct Found {
  struct Answer {
    Text text;
    float cost, entries_cost;
    Text read;  // the mark of what read each symbol
    size_t entries;
  };
  std::vector<Answer> answers;
  float total = kNever;  // the cost of the summed probability of those and of their rivals
};

struct Candidate {
  Text target;
  double probability;
  bool is_clipping = false;
};

// The answers for one item, best first. `note` says why there are none, or why they are doubtful.
struct Decoding {
  std::vector<Candidate> candidates;
  const char* note = "";
};

}  // namespace gairai
