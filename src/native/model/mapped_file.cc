#include "mapped_file.h"

#if defined(_WIN32)
#define NOMINMAX
#include <windows.h>
#elif !defined(__wasm__)
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace gairai {

#if defined(_WIN32)

MappedFile map_file(const std::string& path) {
  std::wstring wide(path.size() + 1, 0);
  if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path.c_str(), -1, wide.data(), int(wide.size()))) return {};
  const HANDLE file =
      CreateFileW(wide.c_str(), GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE, nullptr, OPEN_EXISTING, 0, nullptr);
  if (file == INVALID_HANDLE_VALUE) return {};
  LARGE_INTEGER size;
  const HANDLE map =
      GetFileSizeEx(file, &size) ? CreateFileMappingW(file, nullptr, PAGE_READONLY, 0, 0, nullptr) : nullptr;
  CloseHandle(file);
  if (!map) return {};
  void* data = MapViewOfFile(map, FILE_MAP_READ, 0, 0, 0);
  CloseHandle(map);
  if (!data) return {};
  return {{data, UnmapViewOfFile}, size_t(size.QuadPart)};
}

#elif !defined(__wasm__)

MappedFile map_file(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);  // opening a pipe must not wait
  if (file < 0) return {};
  struct stat status;
  const size_t size = !fstat(file, &status) && S_ISREG(status.st_mode) ? status.st_size : 0;
  void* data = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
  close(file);
  if (data == MAP_FAILED) return {};
  return {{data, [size](void* start) { munmap(start, size); }}, size};
}

#else

MappedFile map_file(const std::string&) { return {}; }

#endif

}  // namespace gairai
