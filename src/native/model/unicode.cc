#include "unicode.h"

namespace gairai {
namespace {

// A value for each range of characters.
struct Ranges {
  const char32_t* starts;
  const uint16_t* values;
  size_t size;

  int operator()(char32_t c) const { return values[std::upper_bound(starts, starts + size, c) - starts - 1]; }
};

// A text for some characters, and an empty one for the rest.
struct Mapping {
  const char32_t* keys;
  const uint16_t* offsets;
  const char32_t* values;
  size_t size;

  TextView operator()(char32_t c) const {
    const size_t at = std::lower_bound(keys, keys + size, c) - keys;
    return at < size && keys[at] == c ? TextView(values + offsets[at], offsets[at + 1] - offsets[at]) : TextView();
  }
};

struct Composition {
  char32_t first, second, composed;
};

}  // namespace
}  // namespace gairai

#include "generated/unicode_tables.h"

namespace gairai {
namespace {

// Hangul syllables are composed by arithmetic (The Unicode Standard, section 3.12).
constexpr char32_t kSyllable = 0xAC00, kLead = 0x1100, kVowel = 0x1161, kTail = 0x11A7;
constexpr char32_t kLeads = 19, kVowels = 21, kTails = 28, kSyllables = kLeads * kVowels * kTails;

bool is_small(char32_t c) { return has(c, Property::kLower); }
bool is_capital(char32_t c) { return has(c, Property::kUpper) || has(c, Property::kTitle); }
bool is_cased(char32_t c) { return is_small(c) || is_capital(c); }

void append_mapped(const Mapping& mapping, char32_t c, Text& text) {
  const TextView mapped = mapping(c);
  text += mapped.empty() ? TextView(&c, 1) : mapped;
}

bool ends_word(TextView text, size_t at) {
  auto is_ignorable = [](char32_t c) { return has(c, Property::kIgnorable); };
  size_t start = at;
  while (start && is_ignorable(text[start - 1])) --start;
  return start && is_cased(text[start - 1]) && !is_cased(character_at(text, run_end(text, at + 1, is_ignorable)));
}

void decompose(char32_t c, bool compatibly, Text& text) {
  if (const char32_t index = c - kSyllable; index < kSyllables) {
    text += {kLead + index / kTails / kVowels, kVowel + index / kTails % kVowels};
    if (index % kTails) text += kTail + index % kTails;
    return;
  }
  TextView parts = kCanonical(c);
  if (parts.empty() && compatibly) parts = kCompatible(c);
  if (parts.empty()) text += c;
  for (char32_t part : parts) decompose(part, compatibly, text);
}

// 0 if the two do not compose.
char32_t composed(char32_t first, char32_t second) {
  if (first - kLead < kLeads && second - kVowel < kVowels)
    return kSyllable + ((first - kLead) * kVowels + second - kVowel) * kTails;
  if (first - kSyllable < kSyllables && (first - kSyllable) % kTails == 0 && second - kTail - 1 < kTails - 1)
    return first + second - kTail;
  auto found = std::partition_point(std::begin(kCompositions), std::end(kCompositions), [&](const Composition& each) {
    return std::pair(each.first, each.second) < std::pair(first, second);
  });
  return found != std::end(kCompositions) && found->first == first && found->second == second ? found->composed : 0;
}

Text compose(TextView decomposed) {
  Text text;
  size_t starter = Text::npos;
  for (char32_t c : decomposed) {
    const int rank = kCombiningClasses(c);
    const bool is_free = starter != Text::npos && (starter + 1 == text.size() || kCombiningClasses(text.back()) < rank);
    if (const char32_t both = is_free ? composed(text[starter], c) : 0) {
      text[starter] = both;
      continue;
    }
    if (!rank) starter = text.size();
    text += c;
  }
  return text;
}

}  // namespace

bool has(char32_t c, Property property) { return kProperties(c) >> int(property) & 1; }

bool is_upper(TextView text) {
  auto is_not_upper = [](char32_t c) { return is_small(c) || has(c, Property::kTitle); };
  return any_of(text, is_capital) && !any_of(text, is_not_upper);
}

bool is_lower(TextView text) { return any_of(text, is_small) && !any_of(text, is_capital); }

bool is_title(TextView text) {
  for (size_t at = 0; at < text.size(); ++at)
    if (is_cased(text[at]) && is_capital(text[at]) == (at && is_cased(text[at - 1]))) return false;
  return any_of(text, is_cased);
}

Text lower_case(TextView text) {
  Text result;
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] == U'Σ' && ends_word(text, at)) result += U'ς';
    else append_mapped(kLowerCaseOf, text[at], result);
  }
  return result;
}

Text upper_case(TextView text) {
  Text result;
  for (char32_t c : text) append_mapped(kUpperCaseOf, c, result);
  return result;
}

Text folded_case(TextView text) {
  Text result;
  for (char32_t c : text) append_mapped(kFoldedCaseOf(c).empty() ? kLowerCaseOf : kFoldedCaseOf, c, result);
  return result;
}

Text normal_form(Form form, TextView text) {
  if (all_of(text, is_ascii)) return Text(text);
  Text result;
  for (char32_t c : text) decompose(c, form == Form::kNfkc || form == Form::kNfkd, result);
  for (size_t start = 0, end = 0; start < result.size(); start = end + 1) {
    end = run_end(result, start, kCombiningClasses);
    std::stable_sort(result.begin() + start, result.begin() + end,
                     [](char32_t a, char32_t b) { return kCombiningClasses(a) < kCombiningClasses(b); });
  }
  return form == Form::kNfc || form == Form::kNfkc ? compose(result) : result;
}

}  // namespace gairai
