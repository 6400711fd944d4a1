// The one way in which the kernel fails.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace gairai {

// While one of these lives, failures on its thread are blamed on that file of the model.
class Blame {
 public:
  explicit Blame(const char* file) : earlier_(std::exchange(current, file)) {}
  Blame(const Blame&) = delete;
  ~Blame() { current = earlier_; }

  static inline thread_local const char* current = nullptr;

 private:
  const char* earlier_;
};

struct DamagedFst : std::runtime_error {
  DamagedFst(const std::string& message, bool names_file) : std::runtime_error(message), names_file(names_file) {}
  bool names_file;
};

// What `gairai_error` returns.
std::string& last_failure();

// Throws `DamagedFst`. In a build without exceptions it sets `last_failure` and aborts.
[[noreturn]] void refuse(const char* fault);

inline void require(bool holds, const char* fault) {
  if (!holds) refuse(fault);
}

}  // namespace gairai
