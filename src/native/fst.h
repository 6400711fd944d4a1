// Read-only views of OpenFst's `compact_acceptor` and `const` files, used where they lie in memory.
// Every state is checked as it is visited, so a damaged file throws and opening one costs nothing.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string>
#include <string_view>

#include "failure.h"

namespace gairai {

using Label = int32_t;
using StateId = int32_t;
using Text = std::u32string;  // one label a character
using TextView = std::u32string_view;

constexpr float kNever = std::numeric_limits<float>::infinity();
constexpr Label kEpsilon = 0;
constexpr StateId kNoState = -1;

inline void lower(float& least, float cost) { least = std::min(least, cost); }

inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

template <class T>
struct Span {
  const T *first, *last;
  const T* begin() const { return first; }
  const T* end() const { return last; }
  size_t size() const { return last - first; }
};

// Stops up to a few arcs short of where `seek` does.
template <class Arc>
const Arc* approach(Span<Arc> arcs, Label label) {
  const Arc* arc = arcs.first;
  for (size_t size = arcs.size(); size > 4; size -= size / 2) arc += (arc[size / 2].label < label) * (size / 2);
  return arc;
}

// The first of the sorted `arcs` whose label is at least `label`.
template <class Arc>
const Arc* seek(Span<Arc> arcs, Label label) {
  const Arc* arc = approach(arcs, label);
  while (arc != arcs.last && arc->label < label) ++arc;
  return arc;
}

// The header that all OpenFst files share, and a cursor over the tables after it.
class FstFile {
 public:
  static constexpr int32_t kMagic = 2125659606, kVersion = 2;

  FstFile(std::string_view bytes, std::string_view type) : rest_(bytes) {
    require(number<int32_t>() == kMagic, "it is not an OpenFst file");
    require(name() == type && name() == "standard", "it is another type of FST");
    require(number<int32_t>() == kVersion && number<int32_t>() == 0, "it is aligned or embeds symbols");
    number<uint64_t>();  // properties
    start = number<int64_t>(), states = number<int64_t>(), arcs = number<int64_t>();
    require(states >= 0 && states < INT32_MAX && start >= kNoState && start < states, "its header is damaged");
  }

  template <class T>
  Span<T> table(uint64_t size) {
    require(size <= rest_.size() / sizeof(T), "it is cut short");
    auto first = reinterpret_cast<const T*>(rest_.data());
    rest_.remove_prefix(size * sizeof(T));
    return {first, first + size};
  }

  int64_t start, states, arcs;

 private:
  template <class T>
  T number() {
    T value;
    std::memcpy(&value, table<char>(sizeof(T)).first, sizeof(T));
    return value;
  }
  std::string_view name() {
    Span<char> letters = table<char>(number<uint32_t>());
    return {letters.first, letters.size()};
  }
  std::string_view rest_;
};

#pragma pack(push, 1)  // the tables follow a header of odd length

// A label-sorted acceptor. An epsilon arc, where a state has one, is an n-gram's back-off.
class Acceptor {
 public:
  struct Arc {
    Label label;
    float cost;
    StateId next;
  };
  struct State {
    Span<Arc> arcs;
    float final_cost = kNever;
    const Arc* backoff = nullptr;
  };
  // Longer than any n-gram's chain of back-offs, so that a cycle in a damaged file ends.
  static constexpr int kMaxBackoffs = 32;

  explicit Acceptor(std::string_view bytes) {
    FstFile file(bytes, "compact_acceptor");
    start_ = file.start;
    offsets_ = file.table<Offset>(file.states + 1);
    arcs_ = file.table<Arc>(offsets_.last[-1].value);
  }

  StateId start() const { return start_; }

  State state(StateId id) const {
    State state{records(id)};
    Span<Arc>& arcs = state.arcs;
    if (arcs.size() && arcs.first->label < kEpsilon) state.final_cost = arcs.first++->cost;
    if (arcs.size() && arcs.first->label == kEpsilon) state.backoff = arcs.first++;
    return state;
  }

  // The search is bound by memory latency. These start the two loads that `state(id)` will need, in order.
  void prefetch_offset(StateId id) const {
    if (uint32_t(id) < offsets_.size()) prefetch(offsets_.first + id);
  }
  void prefetch_arcs(StateId id) const {
    const Span<Arc> arcs = records(id);
    auto bytes = reinterpret_cast<const char*>(arcs.first);
    const size_t size = arcs.size() * sizeof(Arc);
    prefetch(bytes), prefetch(bytes + size / 2), prefetch(bytes + size - (size > 0));
    if (size > 128)
      for (size_t at = 64; at < std::min<size_t>(size, 768); at += 64) prefetch(bytes + at);
  }

  // Moves `id` over `label`, backing off only on failure, and returns the cost.
  float step(StateId& id, Label label) const {
    float cost = 0;
    for (int depth = 0; depth < kMaxBackoffs; ++depth) {
      State here = state(id);
      const Arc* arc = seek(here.arcs, label);
      if (arc != here.arcs.last && arc->label == label) return id = arc->next, cost + arc->cost;
      if (!here.backoff) break;
      cost += here.backoff->cost, id = here.backoff->next;
    }
    return kNever;
  }

  float finish(StateId id) const {
    float cost = 0;
    for (int depth = 0; depth < kMaxBackoffs; ++depth) {
      State here = state(id);
      if (here.final_cost < kNever || !here.backoff) return cost + here.final_cost;
      cost += here.backoff->cost, id = here.backoff->next;
    }
    return kNever;
  }

  float cost(TextView text) const {
    StateId id = start_;
    float total = id == kNoState ? kNever : 0;
    for (size_t i = 0; i < text.size() && total < kNever; ++i) total += step(id, text[i]);
    return total < kNever ? total + finish(id) : kNever;
  }

  // A state's arcs, after a record of its final cost if it has one.
  Span<Arc> records(StateId id) const {
    require(uint32_t(id) < offsets_.size() - 1, "an arc leads to no state");
    const uint32_t first = offsets_.first[id].value, last = offsets_.first[id + 1].value;
    require(first <= last && last <= arcs_.size(), "a state's arcs lie outside the file");
    return {arcs_.first + first, arcs_.first + last};
  }

 private:
  struct Offset {
    uint32_t value;
  };
  Span<Offset> offsets_;
  Span<Arc> arcs_;
  StateId start_;
};

// A transducer whose arcs are sorted by input label.
class Transducer {
 public:
  struct Arc {
    Label label, output;
    float cost;
    StateId next;
  };
  struct State {
    Span<Arc> arcs;
    float final_cost;
  };

  explicit Transducer(std::string_view bytes) {
    FstFile file(bytes, "const");
    start_ = file.start;
    states_ = file.table<Record>(file.states);
    arcs_ = file.table<Arc>(file.arcs);
  }

  StateId start() const { return start_; }
  StateId size() const { return states_.size(); }

  State state(StateId id) const {
    require(uint32_t(id) < states_.size(), "an arc leads to no state");
    const Record& record = states_.first[id];
    require(uint64_t(record.first) + record.count <= arcs_.size(), "a state's arcs lie outside the file");
    return {{arcs_.first + record.first, arcs_.first + record.first + record.count}, record.final_cost};
  }

 private:
  struct Record {
    float final_cost;
    uint32_t first, count, input_epsilons, output_epsilons;
  };
  Span<Record> states_;
  Span<Arc> arcs_;
  StateId start_;
};

#pragma pack(pop)

}  // namespace gairai
