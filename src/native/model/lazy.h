// A value that is made when it is first asked for.
#pragma once

#include <atomic>
#include <memory>

namespace gairai {

// Threads that ask at once each make one, and all but the first are dropped. With a lock instead, a thread that reads
// a file through Python could wait for the GIL while the GIL's holder waits for the lock.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  ~Lazy() { delete value_.load(); }

  // `make` returns a T.
  template <class Make>
  const T& get(Make make) const {
    const T* value = value_.load(std::memory_order_acquire);
    if (value) return *value;
    std::unique_ptr<const T> made(new T(make()));
    return value_.compare_exchange_strong(value, made.get()) ? *made.release() : *value;
  }

 private:
  mutable std::atomic<const T*> value_{nullptr};
};

}  // namespace gairai
