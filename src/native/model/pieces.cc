#include "pieces.h"

#include "../marks.h"
#include "generated/constants.h"
#include "unicode.h"

namespace gairai {
namespace {

// A space divides other text from a word if it has a letter or a digit on that side, beyond these signs.
constexpr TextView kLeadingSigns = U"$£¥€#", kTrailingSigns = U"%+#°!.)";

bool starts_apart(TextView text) {
  return is_space(text[0]) || is_alnum(character_at(text, contains(kLeadingSigns, text[0])));
}

bool ends_apart(TextView text) {
  return is_space(text.back()) || is_alnum(character_at(text, text.find_last_not_of(kTrailingSigns)));
}

// Other text and words by turns. A lengthener after other text is that text's: すごーい.
std::vector<Text> split_words(TextView text, const Script& script) {
  std::vector<Text> pieces(1);
  for (size_t at = 0; at < text.size();) {
    const size_t start = run_end(text, at, [&](char32_t c) { return !script.is_letter(c); });
    const size_t end = run_end(text, start, [&](char32_t c) { return script.is_letter(c); });
    const bool follows_letter = start > at && is_alpha(text[start - 1]);
    const size_t own = follows_letter ? run_end(text.substr(0, end), start, is_modifier) : start;
    pieces.back() += slice(text, at, own);
    if (own < end) pieces.insert(pieces.end(), {Text(slice(text, own, end)), Text()});
    at = end;
  }
  return pieces;
}

// Other text with the marks of the gaps around it.
Text marked(Text text, bool is_first, bool is_last, const Script& script) {
  for (char32_t& c : text) c = script.is_separator(c) ? kSpace : contains(marks::kAll, c) ? U'\xFFFD' : c;
  if (all_of(text, is_space)) return Text(!is_first && !is_last, kSeparated);
  const Text before(!is_first, starts_apart(text) ? kApart : kAdjacent);
  const Text after(!is_last, ends_apart(text) ? kApart : kAdjacent);
  return before + char32_t(kOtherText) + single_spaced(text) + after;
}

// A word's mark, or nothing if it starts with a small letter.
Text case_of(TextView cased, const Script& script) {
  auto is_capital = [&](char32_t c) { return script.small(c) != c; };
  return Text(is_capital(cased[0]), cased.size() > 1 && all_of(cased, is_capital) ? kCapitals : kCapitalized);
}

}  // namespace

Text marked_pieces(Text cased, const Script& script) {
  if (script.is_word(cased)) return cased;
  const std::vector<Text> pieces = split_words(script.lowered(cased), script);
  Text item;
  for (size_t i = 0, at = 0; pieces.size() > 1 && i < pieces.size(); at += pieces[i++].size()) {
    if (i % 2) item += case_of(slice(cased, at, at + pieces[i].size()), script) + pieces[i];
    else item += marked(pieces[i], i == 0, i + 1 == pieces.size(), script);
  }
  return item;
}

}  // namespace gairai
