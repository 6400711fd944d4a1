// Operations on one FST and whole strings: build a trie, look up a key, transduce a text.
#pragma once

#include <utility>
#include <vector>

#include "fst.h"

namespace gairai {

using Scored = std::pair<Text, float>;
using Guide = std::pair<const Acceptor*, float>;  // a letter n-gram and its scale

// Stands between a key and a value in an acceptor that serves as a table.
constexpr char32_t kTab = U'\t';

// The `compact_acceptor` file of the trie of `entries`, with equal subtrees shared. To each entry's cost it
// adds the `guides`' costs of its words and `letter_cost` a letter. Those are paid letter by letter; the
// entry's own cost is pushed toward the root. Both let a beam compare prefixes fairly.
std::string build_trie(std::vector<Scored> entries, const std::vector<Guide>& guides, float letter_cost);

// The values that `table` lists under `key`, cheapest first.
std::vector<Scored> look_up(const Acceptor& table, TextView key);

// The `n` cheapest distinct outputs for `text`, or the inputs that give it when `inverse` is set.
std::vector<Scored> transduce(const Transducer& fst, TextView text, size_t n, bool inverse);

}  // namespace gairai
