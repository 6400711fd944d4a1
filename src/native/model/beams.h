// How hard the search looks. The numbers stand in `_decode/engine.py`, and generate.py copies them.
#pragma once

#include "../search.h"
#include "generated/beams.h"
#include "parts.h"

namespace gairai {

// A beam that leaves room for `n` answers, and for the rival prefixes of a list of so many `words`.
Beam beam_for(size_t n, bool fast, double words = 0);

// The beam for `n` answers to an item.
Beam item_beam(const Parts& parts, size_t n, bool fast);

// The beams to try in turn where `beam` finds nothing.
std::vector<Beam> wider_than(const Beam& beam);

}  // namespace gairai
