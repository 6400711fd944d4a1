// The only code that calls the operating system.
#pragma once

#include <memory>
#include <string>

namespace gairai {

// A whole file in memory. `data` is null if it is empty or cannot be read.
struct MappedFile {
  std::shared_ptr<void> data;
  size_t size = 0;
};

// The path is UTF-8 on Windows. No descriptor stays open.
MappedFile map_file(const std::string& path);

}  // namespace gairai
