// Cuts a normalized item into the pieces that the search reads: words in the script, and other text.
#pragma once

#include "script.h"

namespace gairai {

// The pieces with a gap's mark between each two, and `kOtherText` before other text; empty if none is a word.
Text marked_pieces(Text normalized, const Script& script);

}  // namespace gairai
