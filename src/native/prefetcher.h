// Loads the states that look-ups in tables will need.
//
// A look-up waits for memory at almost every label. Keys that are walked side by side wait together.
#pragma once

#include "strings.h"

namespace gairai {

class Prefetcher {
 public:
  // `key` must last until `run`.
  void add(const Acceptor* table, TextView key) {
    if (table && table->start() != kNoState) walks_.push_back({table, table->start(), key});
  }

  // Follows each key, its tab and the start of its first value, as far as the table has them.
  void run() {
    constexpr size_t kValueLabels = 6;
    for (size_t depth = 0; !walks_.empty(); ++depth) {
      for (const Walk& walk : walks_) walk.table->prefetch_arcs(walk.state);
      size_t count = 0;
      for (Walk walk : walks_) {
        const Span<Acceptor::Arc> arcs = walk.table->records(walk.state);
        const size_t size = walk.key.size();
        const Label label = depth < size ? walk.key[depth] : kTab;
        const Acceptor::Arc* arc = seek(arcs, label);
        if (arc == arcs.last || (depth <= size ? arc->label != label : depth == size + kValueLabels)) continue;
        walk.table->prefetch_offset(walk.state = arc->next);
        walks_[count++] = walk;
      }
      walks_.resize(count);
    }
  }

 private:
  struct Walk {
    const Acceptor* table;
    StateId state;
    TextView key;
  };
  std::vector<Walk> walks_;
};

}  // namespace gairai
