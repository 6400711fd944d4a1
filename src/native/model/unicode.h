// Unicode's properties, cases and normal forms, as Python's `str` and `unicodedata` have them.
#pragma once

#include "text.h"

namespace gairai {

// In the order of `PROPERTIES` in generate.py.
enum class Property { kAlpha, kAlnum, kSpace, kDigit, kDecimal, kUpper, kLower, kTitle, kModifier, kMark, kIgnorable };

bool has(char32_t c, Property property);

inline bool is_alpha(char32_t c) { return has(c, Property::kAlpha); }
inline bool is_alnum(char32_t c) { return has(c, Property::kAlnum); }
inline bool is_space(char32_t c) { return has(c, Property::kSpace); }
inline bool is_digit(char32_t c) { return has(c, Property::kDigit); }
inline bool is_modifier(char32_t c) { return has(c, Property::kModifier); }

bool is_upper(TextView text);
bool is_lower(TextView text);
bool is_title(TextView text);

Text lower_case(TextView text);
Text upper_case(TextView text);
Text folded_case(TextView text);

enum class Form { kNfc, kNfd, kNfkc, kNfkd };

Text normal_form(Form form, TextView text);

}  // namespace gairai
