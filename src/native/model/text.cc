#include "text.h"

#include "unicode.h"

namespace gairai {
namespace {

bool is_scalar(char32_t c) { return c <= 0x10FFFF && !is_between(c, 0xD800, 0xDFFF); }

}  // namespace

std::vector<TextView> split(TextView text) {
  std::vector<TextView> words;
  for (size_t start = 0, end = 0; (start = run_end(text, end, is_space)) < text.size();) {
    end = run_end(text, start, [](char32_t c) { return !is_space(c); });
    words.push_back(slice(text, start, end));
  }
  return words;
}

Text single_spaced(TextView text) {
  Text spaced;
  for (TextView word : split(text)) spaced.append(!spaced.empty(), kSpace).append(word);
  return spaced;
}

size_t decode_utf8(std::string_view bytes, Text& text) {
  size_t at = 0;
  while (at < bytes.size()) {
    const uint8_t first = bytes[at];
    const size_t size = first < 0x80 ? 1 : first < 0xC0 ? 0 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    if (!size || first > 0xF4 || size > bytes.size() - at) break;
    char32_t c = size == 1 ? first : first & (0x7F >> size);
    for (size_t i = 1; i < size; ++i) {
      if ((bytes[at + i] & 0xC0) != 0x80) return at;
      c = c << 6 | (bytes[at + i] & 0x3F);
    }
    if (!is_scalar(c) || utf8_size(c) != size) break;
    text += c;
    at += size;
  }
  return at;
}

std::string utf8(TextView text) {
  std::string bytes;
  for (char32_t c : text) {
    if (!is_scalar(c)) c = 0xFFFD;
    size_t rest = utf8_size(c) - 1;
    bytes += char(rest ? 0xFF80 >> rest | c >> 6 * rest : c);
    while (rest--) bytes += char(0x80 | (c >> 6 * rest & 0x3F));
  }
  return bytes;
}

}  // namespace gairai
