// Finds the terms of running text, and their originals or their readings. `_decode/annotation.py` has the numbers.
#pragma once

#include "../model/model.h"

namespace gairai {

struct Annotation {
  Bounds bounds;
  Candidate answer;
};

// The terms in the source script whose originals have at least the probability `least`.
std::vector<Annotation> annotate_forward(const Model& model, TextView text, double least, bool fast);

// The Latin stretches whose readings have that probability, and with an empty target those that have no reading.
std::vector<Annotation> annotate_backward(const Model& model, TextView text, double least, bool fast);

}  // namespace gairai
