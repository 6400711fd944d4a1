// Read-only views of OpenFst's `compact_acceptor` and `const` files, used where they lie in memory.
// Every state is checked as it is visited, so a damaged file throws and opening an acceptor costs nothing.
#pragma once

#include <algorithm>
#include <bitset>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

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

// `std::stable_sort` takes memory and moves every item, even of a list that is in order.
template <class T, class Less>
void sort_stably(std::vector<T>& items, Less less) {
  if (!std::is_sorted(items.begin(), items.end(), less)) std::stable_sort(items.begin(), items.end(), less);
}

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
  bool empty() const { return first == last; }
};

// The first of the sorted `arcs` whose label is at least `label`. Only their number decides a branch.
template <class Arc>
const Arc* seek(Span<Arc> arcs, Label label) {
  const Arc* arc = arcs.first;
  if (arcs.empty()) return arc;
  for (size_t size = arcs.size(); size > 1; size -= size / 2) arc += size / 2 & -size_t(arc[size / 2].label < label);
  return arc + (arc->label < label);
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
    const Span<Offset> offsets = file.table<Offset>(file.states + 1);
    offsets_ = offsets.first, state_count_ = file.states, record_count_ = offsets.last[-1].value;
    records_ = file.table<Arc>(record_count_).first;
  }

  StateId start() const { return start_; }
  StateId size() const { return state_count_; }

  State state(StateId id) const {
    Span<Arc> arcs = records(id);
    if (arcs.empty()) return {arcs};
    const bool is_final = arcs.first->label < kEpsilon;  // no processor can foresee it, so it is not a branch
    const float final_costs[] = {kNever, arcs.first->cost};
    arcs.first += is_final;
    const Arc* backoff = arcs.first[-arcs.empty()].label == kEpsilon ? arcs.first++ : nullptr;
    return {arcs, final_costs[is_final], backoff};
  }

  // These start the two loads that `state(id)` will need, in order.
  void prefetch_offset(StateId id) const {
    if (uint32_t(id) < state_count_) prefetch(offsets_ + id);
  }
  void prefetch_arcs(StateId id) const {
    const Span<Arc> arcs = records(id);
    auto bytes = reinterpret_cast<const char*>(arcs.first);
    const size_t size = reinterpret_cast<const char*>(arcs.last) - bytes;
    for (size_t quarter = 0; quarter <= 4; ++quarter) prefetch(bytes + size * quarter / 4 - quarter / 4);
  }

  // Moves `id` over `label`, backing off only on failure, and returns the cost.
  float step(StateId& id, Label label) const {
    float cost = 0;
    for (int depth = 0; depth < kMaxBackoffs && label > kEpsilon; ++depth) {
      const Span<Arc> arcs = records(id);
      const Arc* arc = find(arcs, label);
      if (arc != arcs.last && arc->label == label) return id = arc->next, cost + arc->cost;
      if (!(arc = state(id).backoff)) break;
      cost += arc->cost, id = arc->next;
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
    require(uint32_t(id) < state_count_, "an arc leads to no state");
    const uint32_t first = offsets_[id].value, last = offsets_[id + 1].value;
    require(first <= last && last <= record_count_, "a state's arcs lie outside the file");
    return {records_ + first, records_ + last};
  }

 private:
  struct Offset {
    uint32_t value;
  };

  // The unigrams of a word n-gram are very many, but their labels run without a gap.
  static const Arc* find(Span<Arc> arcs, Label label) {
    constexpr size_t kMany = 1000;
    if (arcs.size() < kMany) return seek(arcs, label);
    const size_t behind = uint32_t(arcs.last[-1].label) - uint32_t(label);
    const Arc* guess = arcs.last - 1 - std::min(behind, arcs.size() - 1);
    return guess->label == label ? guess : seek(arcs, label);
  }

  const Offset* offsets_;
  const Arc* records_;
  uint32_t state_count_, record_count_;
  StateId start_;
};

#pragma pack(pop)

// A transducer whose arcs are sorted by input label.
class Transducer {
 public:
#pragma pack(push, 1)
  struct Arc {
    Label label, output;
    float cost;
    StateId next;
  };
  struct Record {
    float final_cost;
    uint32_t first, count, input_epsilons, output_epsilons;
  };
#pragma pack(pop)
  struct State {
    Span<Arc> arcs;
    float final_cost;
  };

  explicit Transducer(std::string_view bytes) {
    FstFile file(bytes, "const");
    start_ = file.start;
    states_ = file.table<Record>(file.states);
    arcs_ = file.table<Arc>(file.arcs);
    find_readable();
  }

  StateId start() const { return start_; }
  StateId size() const { return states_.size(); }

  State state(StateId id) const {
    require(uint32_t(id) < states_.size(), "an arc leads to no state");
    const Record& record = states_.first[id];
    require(uint64_t(record.first) + record.count <= arcs_.size(), "a state's arcs lie outside the file");
    return {{arcs_.first + record.first, arcs_.first + record.first + record.count}, record.final_cost};
  }

  // False only if no path from the state reads `label` next. Epsilon stands for the end of the text.
  bool may_read(StateId id, Label label) const { return readable_[id][uint8_t(label)]; }

 private:
  void find_readable() {
    std::vector<std::pair<StateId, StateId>> epsilons;
    readable_.resize(size());
    for (StateId id = 0; id < size(); ++id) {
      readable_[id][kEpsilon] = state(id).final_cost < kNever;
      for (Arc arc : state(id).arcs) {
        require(uint32_t(arc.next) < states_.size(), "an arc leads to no state");
        if (arc.label == kEpsilon) epsilons.emplace_back(id, StateId(arc.next));
        else readable_[id][uint8_t(arc.label)] = true;
      }
    }
    for (bool grown = true; std::exchange(grown, false);)
      for (auto [from, to] : epsilons)
        if ((readable_[to] & ~readable_[from]).any()) readable_[from] |= readable_[to], grown = true;
  }

  Span<Record> states_;
  Span<Arc> arcs_;
  StateId start_;
  std::vector<std::bitset<256>> readable_;  // by state, the low byte of each label
};

}  // namespace gairai
