// The checksum that a manifest gives for each file.
#pragma once

#include <cstdint>
#include <string_view>

namespace gairai {

// As zlib computes it.
uint32_t crc32(std::string_view bytes);

}  // namespace gairai
