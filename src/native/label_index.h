// Finds the arcs of a label in one step, for a small acceptor whose states each have many.
#pragma once

#include "fst.h"

namespace gairai {

class LabelIndex {
 public:
  LabelIndex() = default;  // which searches, as `seek` does
  explicit LabelIndex(const Acceptor& fst) : places_(size_t(fst.size()) * kColumns) {
    for (StateId id = 0; id < fst.size(); ++id) {
      const Span<Acceptor::Arc> arcs = fst.records(id);
      for (size_t at = std::min<size_t>(arcs.size(), UINT8_MAX); at--;) places_[cell(id, arcs.first[at].label)] = at;
    }
  }

  // `records` are those of the state.
  const Acceptor::Arc* first(StateId id, Span<Acceptor::Arc> records, Label label) const {
    if (places_.empty() || records.empty()) return seek(records, label);
    const Acceptor::Arc* arc = records.first + places_[cell(id, label)];
    return arc->label == label ? arc : seek(records, label);
  }

 private:
  static constexpr size_t kColumns = 128;
  static size_t cell(StateId id, Label label) { return id * kColumns + uint32_t(label) % kColumns; }

  std::vector<uint8_t> places_;  // of the first record whose label falls in each column
};

}  // namespace gairai
