#include "stretches.h"

#include "../model/unicode.h"

namespace gairai {
namespace {

constexpr TextView kInnerSigns = U"-‐‑_./&+@'’－＿．／＆＋＠＇", kFinalSigns = U"+＋#＃", kBlanks = U" \u00a0\u3000";

bool is_letter(char32_t c) { return is_latin(c) || is_between(c, U'Ａ', U'Ｚ') || is_between(c, U'ａ', U'ｚ'); }
bool is_letter_or_digit(char32_t c) { return is_letter(c) || is_ascii_digit(c) || is_between(c, U'０', U'９'); }

bool is_inner_sign(TextView text, size_t at) {
  auto is_decimal = [](char32_t c) { return has(c, Property::kDecimal); };
  if (!is_letter_or_digit(character_at(text, at + 1))) return false;
  if (text[at] == U',') return is_decimal(text[at - 1]) && run_end(text, at + 1, is_decimal) > at + 3;
  return contains(kInnerSigns, text[at]);
}

size_t token_end(TextView text, size_t start) {
  size_t end = start;
  while (end < text.size() && (is_letter_or_digit(text[end]) || is_accent(text[end]) || is_inner_sign(text, end)))
    ++end;
  const size_t signs_end = run_end(text, end, among(kFinalSigns));
  return signs_end - (signs_end > end && is_letter_or_digit(character_at(text, signs_end)));
}

// As in .NET; after a sentence a full stop is followed by a space.
bool has_leading_dot(TextView text, size_t start) {
  if (character_at(text, start - 1) != U'.' || contains(U".．…,)]", character_at(text, start - 2))) return false;
  return is_ascii_lower(text[start]) || (is_ascii_upper(text[start]) && is_ascii_upper(character_at(text, start + 1)));
}

// One space, or an ampersand between two.
bool is_inner_gap(TextView gap) {
  const bool has_its_shape = gap.size() == 1 || (gap.size() == 3 && contains(U"&＆", gap[1]));
  return has_its_shape && contains(kBlanks, gap.front()) && contains(kBlanks, gap.back());
}

}  // namespace

std::vector<Bounds> latin_stretches(TextView text, const Tokenizer* tokenizer) {
  auto reads_dots = [&](size_t start, size_t end) {
    return tokenizer && tokenizer->reads_dots(slice(text, start, end));
  };
  std::vector<Bounds> stretches;
  for (size_t next = 0; (next = run_end(text, next, std::not_fn(is_letter_or_digit))) < text.size();) {
    size_t start = next, end = token_end(text, start);
    next = end;
    if (!any_of(slice(text, start, end), is_letter)) continue;
    if (has_leading_dot(text, start) && reads_dots(start - 1, end)) --start;
    if (contains(U".．", character_at(text, end)) && reads_dots(start, end + 1)) ++end;
    Bounds* last = stretches.empty() ? nullptr : &stretches.back();
    if (last && last->end < start && is_inner_gap(slice(text, last->end, start))) last->end = end;
    else stretches.push_back({start, end});
  }
  return stretches;
}

}  // namespace gairai
