// The labels that annotate a path through the cascade. They are Unicode's noncharacters, so no text holds them.
// `_model/marks.py` has the same numbers, and says what each means.
#pragma once

#include "fst.h"

namespace gairai {

enum Mark : char32_t {
  // What follows an entry.
  kEnd = 0xFDD0,
  kSeparated,
  kUnseparated,
  kSolid,
  kPrefixed,
  kApart,
  kAdjacent,
  // How a word is written.
  kLowerCase,
  kCapitalized,
  kCapitals,
  // What an entry is. The marks after these reach the kernel only as data.
  kOverruling,
  kOtherText,
  kFixed,
  kLastMark = 0xFDEF,
};

inline bool is_mark(char32_t label) { return label >= kEnd && label <= kLastMark; }
inline bool is_gap(char32_t label) { return label >= kEnd && label <= kAdjacent; }
inline bool writes_space(char32_t gap) { return gap == kSeparated || gap == kUnseparated || gap == kApart; }

}  // namespace gairai
