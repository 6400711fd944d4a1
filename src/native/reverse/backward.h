// From an original spelling to the source script, through the same model. `_decode/backward.py` has the numbers.
#pragma once

#include "../model/model.h"

namespace gairai {

// Up to `n` readings of each text. At each point it reads the longest span that the model lists, or else one word.
std::vector<Decoding> decode_backward(const Model& model, const std::vector<Text>& texts, size_t n, const Beam& beam);

}  // namespace gairai
