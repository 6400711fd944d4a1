// Cuts a normalized item into the pieces that the search reads: words in the script, and other text.
#pragma once

#include "script.h"

namespace gairai {

// The pieces with a gap's mark between each two, or nothing if none is a word. `kOtherText` stands before other text,
// and the mark of its case before a word that starts with a capital.
Text marked_pieces(Text cased, const Script& script);

}  // namespace gairai
