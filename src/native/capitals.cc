#include "capitals.h"

#include "strings.h"

namespace gairai {

Capitals::Capitals(TextView upper, TextView lower, std::vector<const Acceptor*> usual, const Acceptor* minor,
                   Text capitalizing)
    : usual_(std::move(usual)), minor_(minor), capitalizing_(std::move(capitalizing)) {
  for (size_t i = 0; i < std::min(upper.size(), lower.size()); ++i) {
    to_lower_.claim(upper[i], lower[i]);
    to_upper_.claim(lower[i], upper[i]);
  }
}

void Capitals::fold(Text& text) const {
  for (char32_t& label : text) label = mapped(to_lower_, label);
}

Text Capitals::folded(TextView text) const {
  Text result(text);
  fold(result);
  return result;
}

Mark Capitals::case_of(TextView word) const {
  auto is_capital = [&](size_t i) { return i < word.size() && to_lower_.find(word[i]); };
  return !is_capital(0) ? kLowerCase : is_capital(1) ? kCapitals : kCapitalized;
}

void Capitals::to_usual_form(Text& words) const {
  if (usual_.empty()) return;
  Text text;
  for_each_word(words, [&](TextView word) {
    if (!text.empty()) text += kSpace;
    for (const Acceptor* table : usual_)
      if (append_value(*table, word, text) < kNever) return;
    text += word;
  });
  words = std::move(text);
}

void Capitals::capitalize(Text& text, size_t start) const {
  for (size_t at = start; at < text.size() && text[at] != kSpace; ++at)
    if (const char32_t lower = mapped(to_lower_, text[at]); lower != text[at] && lower != kSpace) return;
  if (start < text.size() && text[start] != kSpace) text[start] = mapped(to_upper_, text[start]);
}

void Capitals::write(const Entry& entry, char32_t kind, char32_t before, Mark carried, Text& text) const {
  const size_t start = text.size();
  write_as_kind(entry, kind, before, text);
  if (entry.mark == kFixed) return;
  if (carried == kCapitalized) capitalize(text, start);
  for (size_t at = start; carried == kCapitals && at < text.size(); ++at)
    if (text[at] != kSpace) text[at] = mapped(to_upper_, text[at]);
}

void Capitals::write_as_kind(const Entry& entry, char32_t kind, char32_t before, Text& text) const {
  const bool capitalizes = capitalizing_.find(kind) != Text::npos;
  const bool continues_word = before == kPrefixed || (before == kSolid && !capitalizes);
  if (entry.mark == kOtherText || entry.mark == kFixed || !(capitalizes || continues_word)) {
    text += entry.text;
    return;
  }
  for_each_word(entry.text, [&](TextView word) {
    const bool is_first = word.data() == entry.text.data();
    if (!is_first) text += kSpace;
    const size_t start = text.size();
    const Text lower = folded(word);
    const bool is_minor = minor_ && !(is_first && before == kEnd) && minor_->cost(kind + lower) < kNever;
    text += word;
    if (is_first && (continues_word || is_minor)) {
      for (size_t i = 0; i < lower.size(); ++i)
        if (lower[i] != kSpace) text[start + i] = lower[i];
    } else if (capitalizes && !is_minor) {
      capitalize(text, start);
    }
  });
}

}  // namespace gairai
