#include "tokens.h"

#include "../model/unicode.h"
#include "generated/reverse.h"

namespace gairai {
namespace {

using namespace latin;
using namespace tokens;

template <size_t kSize>
Text translated(TextView text, const std::pair<char32_t, TextView> (&table)[kSize]) {
  Text result;
  for (char32_t c : text) {
    const auto found = std::find_if(table, table + kSize, [&](auto& row) { return row.first == c; });
    result += found == table + kSize ? TextView(&c, 1) : found->second;
  }
  return result;
}

// Parts myXMLFile as my, XML and File.
Text cut_at_capitals(TextView run) {
  auto is_small = [&](size_t at) { return is_ascii_lower(character_at(run, at)); };
  auto is_capital = [&](size_t at) { return is_ascii_upper(character_at(run, at)); };
  Text parted;
  for (size_t at = 0; at < run.size(); ++at) {
    const bool ends_initialism = is_capital(at - 1) && is_small(at + 1) && is_small(at + 2);
    if (is_capital(at) && (is_small(at - 1) || ends_initialism)) parted += kParting;
    parted += run[at];
  }
  return parted;
}

}  // namespace

bool is_latin(char32_t c) {
  static const Alphabet letters(kLatin);
  return letters(c);
}

Tokenizer::Tokenizer(const Model& model) : parts_(model.parts()) {
  for (char32_t c : model.channels().letters())
    if (is_alpha(c) && !parts_.manifest.script(c)) other_letters_ += c;
  other_letters_ = without(other_letters_ + upper_case(other_letters_), is_latin);
}

bool Tokenizer::is_letter(char32_t c) const { return is_latin(c) || contains(other_letters_, c); }

bool Tokenizer::has_letter(TextView text) const {
  return any_of(normal_form(Form::kNfkc, text), [&](char32_t c) { return is_letter(c); });
}

bool Tokenizer::reads_dots(TextView text) const {
  const std::vector<Token> all = tokens(text);
  return std::none_of(all.begin(), all.end(), [](const Token& token) { return contains(token.text, U'.'); });
}

size_t Tokenizer::typed_end(TextView text, size_t start) const {
  return run_end(text, start, [&](char32_t c) { return is_letter(c) || (c != kSpace && contains(kTokenized, c)); });
}

// Tokenize does not get a number that stands alone, but it gets a sign such as &.
bool Tokenizer::is_tokenized(TextView typed) const {
  return !typed.empty() && (any_of(typed, [&](char32_t c) { return is_letter(c); }) || !any_of(typed, is_ascii_digit));
}

std::vector<Token> Tokenizer::tokens(TextView given) const {
  const Text text = single_spaced(translated(normal_form(Form::kNfkc, given), kPlainSigns));
  auto letter = [&](char32_t c) { return is_letter(c); };
  std::vector<Token> found;
  bool spaced = false;
  auto add = [&](TextView run, bool has_words) {
    auto is_other = [&](char32_t c) { return c != kSpace && !(has_words && (letter(c) || c == kParting[0])); };
    for (size_t start = 0, end = 0; start < run.size(); start = std::max(end, start + 1)) {
      const bool is_word = has_words && letter(run[start]);
      end = is_word ? word_end(run, start, letter) : run_end(run, start, is_other);
      if (end > start) found.push_back({Text(slice(run, start, end)), is_word, std::exchange(spaced, false)});
      else spaced |= run[start] == kSpace;
    }
  };

  size_t done = 0;
  for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = typed_end(text, start);
    if (!is_tokenized(slice(text, start, end))) continue;
    while (character_at(text, end) == kSpace && is_tokenized(slice(text, end + 1, typed_end(text, end + 1))))
      end = typed_end(text, end + 1);
    const TextView run = slice(text, start, end);
    add(slice(text, done, start), false);
    if (any_of(run, letter)) add(cut(run), true);
    else add(run, false);
    done = end;
  }
  add(slice(text, done, text.size()), false);
  return found;
}

// Tokenize sees a thorn of the same case in the place of each letter that it does not know.
Text Tokenizer::cut(TextView run) const {
  if (!parts_.has("tokenize.fst")) return cut_at_capitals(run);
  const Transducer& tokenize = parts_.transducer("tokenize.fst");
  if (all_of(run, among(kTokenized))) return rewritten(tokenize, run);
  constexpr TextView kThorns = U"þÞ";
  Text masked, hidden;
  for (char32_t c : run) {
    masked += contains(kTokenized, c) ? c : kThorns[is_upper({&c, 1})];
    if (contains(kThorns, masked.back())) hidden += c;
  }
  Text output = rewritten(tokenize, masked);
  auto real = hidden.begin();
  for (char32_t& c : output)
    if (contains(kThorns, c) && real != hidden.end()) c = *real++;
  return output;
}

Text key_of(Tokens tokens) {
  Text key;
  for (const Token& token : tokens) key.append(token.spaced && &token != tokens.first, kSpace).append(token.text);
  const bool is_letters = key.size() == tokens.size() && key.size() > 1;  // a_b is no word
  return !contains(key, kSpace) && (is_letters || is_upper(key)) ? upper_case(key) : lower_case(key);
}

Text unaccented(TextView word) {
  if (all_of(word, is_ascii)) return Text(word);
  const Text decomposed = normal_form(Form::kNfd, translated(lower_case(word), kPlainLetters));
  const Text plain = normal_form(Form::kNfc, without(decomposed, is_accent));
  return is_upper(word) ? upper_case(plain) : plain;
}

}  // namespace gairai
