#include "checksum.h"

#include <array>

#if defined(__x86_64__) && defined(__GNUC__)
#define GAIRAI_CARRYLESS
#include <cpuid.h>
#include <wmmintrin.h>
#endif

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

uint32_t divided(std::string_view bytes, uint32_t crc) {
  static const Remainders remainders = make_remainders();
  for (; bytes.size() >= kStride; bytes.remove_prefix(kStride)) {
    uint32_t next = 0;
    for (size_t i = 0; i < kStride; ++i)
      next ^= remainders[kStride - 1 - i][uint8_t(bytes[i] ^ (i < 4 ? crc >> 8 * i : 0))];
    crc = next;
  }
  for (char byte : bytes) crc = crc >> 8 ^ remainders[0][uint8_t(byte ^ crc)];
  return crc;
}

#ifdef GAIRAI_CARRYLESS
constexpr size_t kBlock = 64;

bool multiplies_without_carry() {
  unsigned a, b, c, d;
  return __get_cpuid(1, &a, &b, &c, &d) && c & bit_PCLMUL;
}

// Folds whole blocks into one that has the same remainder (Gopal et al. 2009), as fast as memory gives them.
[[gnu::target("pclmul")]] uint32_t folded(std::string_view blocks, uint32_t crc) {
  const __m128i shift = _mm_set_epi64x(0x1C6E41596, 0x154442BD4);  // powers of x that move a lane on by a block
  auto next = reinterpret_cast<const __m128i*>(blocks.data());
  __m128i lanes[kBlock / sizeof shift];
  for (__m128i& lane : lanes) lane = _mm_loadu_si128(next++);
  lanes[0] ^= _mm_cvtsi32_si128(crc);
  for (size_t count = blocks.size() / kBlock; --count;)
    for (__m128i& lane : lanes)
      lane = _mm_clmulepi64_si128(lane, shift, 0x00) ^ _mm_clmulepi64_si128(lane, shift, 0x11) ^
             _mm_loadu_si128(next++);
  return divided({reinterpret_cast<const char*>(lanes), kBlock}, 0);
}
#endif

}  // namespace

uint32_t crc32(std::string_view bytes) {
#ifdef GAIRAI_CARRYLESS
  static const bool can_fold = multiplies_without_carry();
  if (const size_t size = bytes.size() / kBlock * kBlock; size && can_fold)
    return ~divided(bytes.substr(size), folded(bytes.substr(0, size), ~0u));
#endif
  return ~divided(bytes, ~0u);
}

}  // namespace gairai
