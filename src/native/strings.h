// Operations on one FST and whole strings: build a trie, look up a key, transduce a text.
#pragma once

#include <unordered_map>
#include <utility>
#include <vector>

#include "fst.h"

namespace gairai {

using Scored = std::pair<Text, float>;
using Guide = std::pair<const Acceptor*, float>;  // a letter n-gram and its scale

constexpr size_t kLongestString = 4096;  // no real entry nears this, so a damaged file cannot loop

// Stands between a key and a value in an acceptor that serves as a table.
constexpr char32_t kTab = U'\t';

// The `compact_acceptor` file in which state `i` has `records[offsets[i]]` up to `records[offsets[i + 1]]`: its final
// cost under the label -1, if it has one, and then its arcs by label. Both tables are given as bytes.
std::string acceptor_file(StateId start, std::string_view offsets, std::string_view records);

// The `compact_acceptor` file of the trie of `entries`, with equal subtrees shared. To each entry's cost it
// adds the `guides`' costs of its words and `letter_cost` a letter. Those are paid letter by letter; the
// entry's own cost is pushed toward the root. Both let a beam compare prefixes fairly.
// It also has the entries of `base`, a trie under the same guides, but for those that `entries` give anew or,
// at the cost `kNever`, remove.
std::string build_trie(std::vector<Scored> entries, const std::vector<Guide>& guides, float letter_cost,
                       const Acceptor* base = nullptr);

// The values that `table` lists under `key`, cheapest first.
std::vector<Scored> look_up(const Acceptor& table, TextView key);

// A table whose labels are rules, each a character of a key and a chunk of its value. Entries then share both
// their beginnings and their ends, and take a third of the space.
class RuleTable {
 public:
  // Label i stands for `rules[i - 1]`. Those that read the same character are neighbours.
  RuleTable(const Acceptor& entries, const std::vector<std::pair<Text, Text>>& rules);

  // The values of `key`, cheapest first.
  std::vector<Scored> look_up(TextView key) const;

 private:
  Acceptor entries_;
  std::vector<Text> chunks_{Text()};                               // by label
  std::unordered_map<char32_t, std::pair<Label, Label>> readers_;  // the first and last label that read a character
};

// Sets `state` to the one after the key's tab, and returns the cost of reaching it: `kNever` if the key is not there.
float read_key(const Acceptor& table, TextView key, StateId& state);

// Visits the values of a table's keys without copying them.
class ValueWalk {
 public:
  // Calls `take(value, cost)` for each value after the state that `read_key` gives, the last label first.
  template <class Take>
  void from(const Acceptor& table, StateId id, float cost, Take take) {
    open_.clear(), value_.clear();
    for (size_t steps = 0;; ++steps) {
      require(value_.size() < kLongestString && steps < kLongestString * kLongestString, "a table has a cycle");
      const Acceptor::State state = table.state(id);
      if (cost + state.final_cost < kNever) take(TextView(value_), cost + state.final_cost);
      if (state.arcs.size()) open_.push_back({state.arcs, value_.size(), cost});
      if (open_.empty()) return;
      Branch& branch = open_.back();
      const Acceptor::Arc arc = *--branch.arcs.last;
      value_.resize(branch.depth), value_ += arc.label, id = arc.next, cost = branch.cost + arc.cost;
      if (!branch.arcs.size()) open_.pop_back();
    }
  }

 private:
  struct Branch {
    Span<Acceptor::Arc> arcs;  // those not yet taken
    size_t depth;
    float cost;
  };
  std::vector<Branch> open_;
  Text value_;
};

// The values after that state, cheapest first.
std::vector<Scored> values_from(const Acceptor& table, StateId state, float cost);

// Appends to `text` the one value that `table` lists under `key`, and returns its cost: `kNever` if there is none.
float append_value(const Acceptor& table, TextView key, Text& text);

// A prefix of a text, and a `hash_of` what a transducer writes for it.
struct Prefix {
  size_t length;
  uint64_t output;
};

// The `n` cheapest distinct outputs for `text`, or the inputs that give it when `inverse` is set.
std::vector<Scored> transduce(const Transducer& fst, TextView text, size_t n, bool inverse,
                              std::vector<Prefix>* prefixes = nullptr);

}  // namespace gairai
