// Opens a model as `gairai train` stores it: a manifest, and the files that it lists with their sizes and checksums.
#pragma once

#include <optional>

#include "../model/parts.h"

namespace gairai {

// Gives a file's bytes, which last as long as it does, or nothing if there is no such file.
using Finder = std::function<std::optional<std::string_view>(const std::string& name)>;

// Sizes are checked at once. A file's absence or its checksum is noticed when it is first used.
std::shared_ptr<const Parts> stored_parts(Finder find);

// Maps the files of a folder, whose path is UTF-8, into memory.
Finder folder_finder(const std::string& folder);

}  // namespace gairai
