// Small operations on text, and its encoding as UTF-8.
#pragma once

#include <vector>

#include "../pair_model.h"

namespace gairai {

struct Bounds {
  size_t start, end;
};

// The end of the run of characters, from `at` on, of which `holds` is true.
template <class Predicate>
size_t run_end(TextView text, size_t at, Predicate holds) {
  while (at < text.size() && holds(text[at])) ++at;
  return at;
}

template <class Predicate>
bool all_of(TextView text, Predicate holds) {
  return run_end(text, 0, holds) == text.size();
}

template <class Predicate>
bool any_of(TextView text, Predicate holds) {
  return std::any_of(text.begin(), text.end(), holds);
}

template <class Predicate>
Text without(Text text, Predicate holds) {
  text.erase(std::remove_if(text.begin(), text.end(), holds), text.end());
  return text;
}

// The predicate of being one of `characters`.
inline auto among(TextView characters) {
  return [characters](char32_t c) { return characters.find(c) != TextView::npos; };
}

inline bool contains(TextView text, char32_t c) { return among(text)(c); }
inline bool is_between(char32_t c, char32_t first, char32_t last) { return first <= c && c <= last; }
inline bool is_ascii(char32_t c) { return c < 0x80; }
inline bool is_ascii_lower(char32_t c) { return is_between(c, U'a', U'z'); }
inline bool is_ascii_upper(char32_t c) { return is_between(c, U'A', U'Z'); }
inline bool is_ascii_digit(char32_t c) { return is_between(c, U'0', U'9'); }
inline TextView slice(TextView text, size_t start, size_t end) { return text.substr(start, end - start); }
inline TextView slice(TextView text, Bounds bounds) { return slice(text, bounds.start, bounds.end); }
// 0 outside the text.
inline char32_t character_at(TextView text, size_t index) { return index < text.size() ? text[index] : 0; }

// The end of the letters from `at` on, with each apostrophe that stands between two of them.
template <class Predicate>
size_t word_end(TextView text, size_t at, Predicate is_letter) {
  size_t end = run_end(text, at, is_letter);
  while (end > at && character_at(text, end) == U'\'' && is_letter(character_at(text, end + 1)))
    end = run_end(text, end + 1, is_letter);
  return end;
}

// What white space divides.
std::vector<TextView> split(TextView text);
// Those with one space between each two.
Text single_spaced(TextView text);

inline size_t utf8_size(char32_t c) { return c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4; }
// Appends to `text` the characters of `bytes` as far as they are well formed, and returns how many bytes that is.
size_t decode_utf8(std::string_view bytes, Text& text);
// What is no Unicode scalar value becomes U+FFFD.
std::string utf8(TextView text);

}  // namespace gairai
