#include "failure.h"

#include <cstdlib>

namespace gairai {

std::string& last_failure() {
  static thread_local std::string message;
  return message;
}

void refuse(const char* fault) {
  const char* file = Blame::current;
  const std::string message = file ? file + std::string(": cannot be used, as ") + fault : fault;
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
  throw DamagedFst(message, file);
#else
  Blame::current = nullptr;
  last_failure() = message;
  std::abort();
#endif
}

}  // namespace gairai
