// A hash table from 64-bit keys to vector indices, for tables that are refilled very often.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace gairai {

// The addend keeps 0 from mixing to 0, which would let a small seed cancel a label.
inline uint64_t mix(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15ull + 0xD1B54A32D192ED03ull;
  return hash ^ hash >> 29;
}

// Open addressing with a generation stamp: clearing is free and nothing is allocated per key.
class Slots {
 public:
  void clear() {
    used_ = 0;
    if (!++generation_) *this = Slots();
  }

  // The index kept under `key`, which is `fresh` when the key is new.
  uint32_t& claim(uint64_t key, uint32_t fresh) {
    if (used_ * 3 > mask_) grow();
    Slot& slot = slots_[place(key)];
    if (slot.generation != generation_) slot = {key, generation_, fresh}, ++used_;
    return slot.index;
  }

  const uint32_t* find(uint64_t key) const {
    const Slot& slot = slots_[place(key)];
    return slot.generation == generation_ ? &slot.index : nullptr;
  }

 private:
  struct Slot {
    uint64_t key = 0;
    uint32_t generation = 0, index = 0;
  };

  size_t place(uint64_t key) const {
    size_t at = key * 0x9E3779B97F4A7C15ull >> 32 & mask_;
    while (slots_[at].generation == generation_ && slots_[at].key != key) at = (at + 1) & mask_;
    return at;
  }

  [[gnu::noinline]] void grow() {
    std::vector<Slot> old(slots_.size() * 2);
    old.swap(slots_), mask_ = slots_.size() - 1;
    for (const Slot& slot : old)
      if (slot.generation == generation_) slots_[place(slot.key)] = slot;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(32);
  uint32_t generation_ = 1;
  size_t used_ = 0, mask_ = slots_.size() - 1;
};

inline uint64_t hash_of(std::u32string_view text, uint64_t hash = 1) {
  for (char32_t label : text) hash = mix(hash, label);
  return hash;
}

}  // namespace gairai
