#include "checksum.h"

#include <array>

namespace gairai {
namespace {

constexpr uint32_t kPolynomial = 0xEDB88320;
constexpr size_t kStride = 16;

// `remainders[n][byte]` is that of a byte with `n` zeros after it.
using Remainders = std::array<std::array<uint32_t, 256>, kStride>;

Remainders make_remainders() {
  Remainders remainders;
  for (uint32_t byte = 0; byte < 256; ++byte) {
    uint32_t remainder = byte;
    for (auto& table : remainders) {
      for (int bit = 0; bit < 8; ++bit) remainder = remainder >> 1 ^ (remainder & 1) * kPolynomial;
      table[byte] = remainder;
    }
  }
  return remainders;
}

}  // namespace

uint32_t crc32(std::string_view bytes) {
  static const Remainders remainders = make_remainders();
  uint32_t crc = ~0u;
  for (; bytes.size() >= kStride; bytes.remove_prefix(kStride)) {
    uint32_t next = 0;
    for (size_t i = 0; i < kStride; ++i)
      next ^= remainders[kStride - 1 - i][uint8_t(bytes[i] ^ (i < 4 ? crc >> 8 * i : 0))];
    crc = next;
  }
  for (char byte : bytes) crc = crc >> 8 ^ remainders[0][uint8_t(byte ^ crc)];
  return ~crc;
}

}  // namespace gairai
