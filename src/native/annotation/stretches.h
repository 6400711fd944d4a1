// Finds the stretches of Latin text that stand in text of another script.
#pragma once

#include "../reverse/tokens.h"

namespace gairai {

// Each run of Latin tokens. A number that stands alone is in none. A full stop beside a token belongs to it if
// there is a `tokenizer` and it reads the stop, as in an abbreviation.
std::vector<Bounds> latin_stretches(TextView text, const Tokenizer* tokenizer = nullptr);

}  // namespace gairai
