// From items as typed to their answers and how sure those are.
#pragma once

#include "model.h"

namespace gairai {

// The first `n` of the `count` answers that a search holds.
Found found_in(const PhraseSearch& search, size_t count, size_t n);

// The `n` best answers to items in marked pieces. Where a beam finds none, wider ones are tried.
std::vector<Found> search(const Model& model, const std::vector<Text>& items, size_t n, const Beam& beam);

// Up to `n` spellings of each text, with all that is not in the script passed through. `fast` says that the beam
// is the narrow one, under which the probabilities have weights of their own.
std::vector<Decoding> decode_forward(const Model& model, const std::vector<Text>& texts, size_t n, const Beam& beam,
                                     bool fast);

}  // namespace gairai
