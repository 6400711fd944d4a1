#include "stored.h"

#include "../model/checksum.h"
#include "../model/mapped_file.h"
#include "generated/constants.h"

namespace gairai {
namespace {

struct StoredFile {
  std::optional<std::string_view> bytes;
  uint32_t checksum;
};

Json checked_manifest(std::optional<std::string_view> bytes) {
  require(bytes.has_value(), "it is missing or unreadable");
  Json json = Json::parse(*bytes);
  require(json["kind"].text() == U"gairai model", "it is not that of a gairai model");
  require(json["format"].number(1, INT32_MAX) <= kFormat, "its format is newer than this release reads");
  require(json["method"].text() == U"default", "its method is a paper's, which only the Python package runs");
  return json;
}

}  // namespace

std::shared_ptr<const Parts> stored_parts(Finder find) {
  const Blame blame(kManifest);
  const Json json = checked_manifest(find(kManifest));
  std::vector<std::string> names;
  std::map<std::string, StoredFile> files;
  for (const auto& [name, listed] : json["files"].members()) {
    if (name.find_first_of("/\\:") != std::string::npos) continue;  // subfolders hold only what training reads
    const double size = listed["size"].number(0, 1e19);
    const StoredFile file{find(name), uint32_t(listed["crc32"].number(0, UINT32_MAX))};
    const Blame blame_file(name.c_str());
    require(!file.bytes || file.bytes->size() == size, "its size is not the manifest's");
    names.push_back(name);
    files[name] = file;
  }
  // `find` is kept because it owns the bytes.
  return std::make_shared<Parts>(Manifest(json), names, [files, find](const std::string& name) {
    const Blame blame_file(name.c_str());
    const StoredFile& file = files.find(name)->second;
    require(file.bytes.has_value(), "it is missing or unreadable");
    require(crc32(*file.bytes) == file.checksum, "its checksum is not the manifest's");
    return *file.bytes;
  });
}

Finder folder_finder(const std::string& folder) {
  auto files = std::make_shared<std::vector<MappedFile>>();
  return [folder, files](const std::string& name) -> std::optional<std::string_view> {
    const MappedFile& file = files->emplace_back(map_file(folder + "/" + name));
    if (!file.data) return std::nullopt;
    return std::string_view(static_cast<const char*>(file.data.get()), file.size);
  };
}

}  // namespace gairai
