#include "strings.h"

#include "pair_model.h"

namespace gairai {
namespace {

constexpr size_t kMostSteps = 1 << 20, kMostComparisons = 1 << 26;
constexpr float kUnknownLetterCost = 12;

void sort_by_cost(std::vector<Scored>& strings) {
  sort_stably(strings, [](auto& a, auto& b) { return a.second < b.second; });
}

// The paths through a transducer that have read some text, as a tree.
class Paths {
 public:
  struct Path {
    StateId state;
    float cost;
    uint64_t output;  // a hash
    Label written;    // by its last arc
    int previous;
    uint32_t sibling = 0;  // the next path to the same state, if any
  };

  explicit Paths(size_t n) : n_(n) { all.reserve(64); }

  // Keeps, to each state, the paths with the n cheapest distinct outputs.
  void add(const Path& path) {
    if (!(path.cost < kNever)) return;
    const uint32_t fresh = all.size();
    size_t cheaper = 0;
    for (uint32_t at = first_.claim(path.state, fresh); at != fresh; at = all[at].sibling) {
      require(++comparisons_ < kMostComparisons, "it has too many paths");
      if (all[at].cost <= path.cost && (all[at].output == path.output || ++cheaper == n_)) return;
      if (!all[at].sibling) all[at].sibling = fresh;
    }
    require(fresh < kMostSteps, "it has too many paths");
    all.push_back(path);
  }

  // The paths that follow have read one more label. Returns where they begin.
  size_t advance() { return first_.clear(), all.size(); }

  Text output(int at) const {
    Text text;
    for (; at >= 0; at = all[at].previous)
      if (all[at].written) text += all[at].written;
    std::reverse(text.begin(), text.end());
    return text;
  }

  std::vector<Path> all;

 private:
  size_t n_, comparisons_ = 0;
  Slots first_;
};

class TrieBuilder {
 public:
  struct Subtree {
    StateId state = kNoState;
    float cheapest = kNever;  // of its entries' own costs
  };

  TrieBuilder(const std::vector<Guide>& guides, float letter_cost, const Acceptor* base)
      : guides_(guides), letter_cost_(letter_cost), base_(base) {
    for (auto [guide, scale] : guides) states_.push_back(guide->start());
  }

  // Adds the state that the sorted entries share at `depth`, merged with the base's subtree for the same prefix.
  Subtree add(const Scored* first, const Scored* last, size_t depth, Subtree old) {
    require(depth <= kLongestString, "an entry is too long");
    auto label = [&](const Scored* entry) { return entry->first.size() > depth ? Label(entry->first[depth]) : -1; };
    Span<Acceptor::Arc> old_arcs = old.state == kNoState ? Span<Acceptor::Arc>{} : base_->records(old.state);
    const size_t begin = pending_.size();
    float cheapest = kNever;
    while (first != last || old_arcs.size()) {
      const bool is_old = old_arcs.size() && (first == last || old_arcs.first->label <= label(first));
      const Label here = is_old ? Label(old_arcs.first->label) : label(first);
      const Scored* group = first;
      while (first != last && label(first) == here) ++first;
      const float guided = guide(here, depth);
      Subtree below;
      if (is_old) {
        const Acceptor::Arc arc = *old_arcs.first++;
        below = {arc.next, old.cheapest + arc.cost - guided};
      }
      if (group == first) below.state = copy(below.state, depth + 1);
      else below = here < 0 ? Subtree{kNoState, group->second} : add(group, first, depth + 1, below);
      if (below.cheapest == kNever) continue;
      pending_.push_back({{here, guided, below.state}, below.cheapest});
      lower(cheapest, below.cheapest);
    }
    if (depth && cheapest == kNever) return {};
    return {close_state(begin, depth ? cheapest : 0), cheapest};
  }

  std::string file(StateId start) const {
    auto bytes = [](const auto& table) {
      return std::string_view(reinterpret_cast<const char*>(table.data()), table.size() * sizeof table[0]);
    };
    return acceptor_file(start, bytes(offsets_), bytes(arcs_));
  }

 private:
  // Adds a state of the base as it is, with all below it.
  StateId copy(StateId old, size_t depth) {
    if (old == kNoState) return kNoState;
    require(depth <= kLongestString, "a trie has a cycle");
    const Span<Acceptor::Arc> arcs = base_->records(old);
    if (size_t(old) >= copies_.size()) copies_.resize(old + 1, kNoState);
    if (copies_[old] != kNoState) return copies_[old];
    const size_t begin = pending_.size();
    for (Acceptor::Arc arc : arcs) {
      arc.next = copy(arc.next, depth + 1);
      pending_.push_back({arc, 0});
    }
    return copies_[old] = close_state(begin, 0);
  }

  // Makes a state of the pending arcs from `begin` on, unless one just like it exists (Daciuk et al. 2000).
  // Minimizing the finished trie in OpenFst instead takes longer than all the rest of training.
  StateId close_state(size_t begin, float paid) {
    for (size_t i = begin; i < pending_.size(); ++i) {
      arcs_.push_back(pending_[i].first);
      arcs_.back().cost += pending_[i].second - paid;
    }
    pending_.resize(begin);
    auto bytes = [&](size_t first, size_t last) {
      return std::string_view(reinterpret_cast<char*>(arcs_.data() + first), (last - first) * sizeof(Acceptor::Arc));
    };
    const std::string_view newest = bytes(offsets_.back(), arcs_.size());
    const uint32_t fresh = offsets_.size() - 1, twin = known_.claim(std::hash<std::string_view>()(newest), fresh);
    if (twin != fresh && bytes(offsets_[twin], offsets_[twin + 1]) == newest)
      return arcs_.resize(offsets_.back()), twin;
    return offsets_.push_back(arcs_.size()), fresh;
  }

  // What the guides charge for `label` after the letters above `depth`. Anything but a letter ends a word.
  float guide(Label label, size_t depth) {
    const size_t count = guides_.size();
    states_.resize(std::max(states_.size(), (depth + 2) * count));
    const bool letter = label > Label(kSpace);
    float cost = letter ? letter_cost_ : 0;
    for (size_t i = 0; i < count; ++i) {
      auto [ngram, scale] = guides_[i];
      StateId state = states_[depth * count + i];
      if (letter) cost += scale * std::min(ngram->step(state, label), kUnknownLetterCost);
      else if (std::exchange(state, ngram->start()) != ngram->start())
        cost += scale * std::min(ngram->finish(states_[depth * count + i]), kUnknownLetterCost);
      states_[(depth + 1) * count + i] = state;
    }
    return cost;
  }

  const std::vector<Guide>& guides_;
  const float letter_cost_;
  const Acceptor* base_;
  std::vector<StateId> copies_;                           // of the base's states
  std::vector<StateId> states_;                           // of each guide at each depth
  std::vector<std::pair<Acceptor::Arc, float>> pending_;  // of unfinished states, with their own costs
  std::vector<uint32_t> offsets_{0};
  std::vector<Acceptor::Arc> arcs_;
  Slots known_;
};

}  // namespace

float read_key(const Acceptor& table, TextView key, StateId& state) {
  state = table.start();
  float cost = state == kNoState ? kNever : 0;
  for (size_t i = 0; i <= key.size() && cost < kNever; ++i) cost += table.step(state, i < key.size() ? key[i] : kTab);
  return cost;
}

std::string acceptor_file(StateId start, std::string_view offsets, std::string_view records) {
  auto first = reinterpret_cast<const Acceptor::Arc*>(records.data());
  auto is_arc = [](Acceptor::Arc arc) { return arc.label >= 0; };
  std::string bytes;
  auto put = [&](auto value) { bytes.append(reinterpret_cast<char*>(&value), sizeof value); };
  put(FstFile::kMagic);
  for (std::string_view name : {"compact_acceptor", "standard"}) put(int32_t(name.size())), bytes += name;
  put(FstFile::kVersion), put(int32_t(0)), put(uint64_t(0x50010001));  // an acceptor with sorted arcs
  put(int64_t(start)), put(int64_t(offsets.size() / sizeof(uint32_t) - 1));
  put(int64_t(std::count_if(first, first + records.size() / sizeof *first, is_arc)));
  return bytes.append(offsets).append(records);
}

std::string build_trie(std::vector<Scored> entries, const std::vector<Guide>& guides, float letter_cost,
                       const Acceptor* base) {
  if (!std::is_sorted(entries.begin(), entries.end())) std::sort(entries.begin(), entries.end());
  TrieBuilder builder(guides, letter_cost, base);
  const TrieBuilder::Subtree root{base ? base->start() : kNoState, 0};
  return builder.file(builder.add(entries.data(), entries.data() + entries.size(), 0, root).state);
}

std::vector<Scored> look_up(const Acceptor& table, TextView key) {
  StateId state;
  const float cost = read_key(table, key, state);
  return cost < kNever ? values_from(table, state, cost) : std::vector<Scored>();
}

float append_value(const Acceptor& table, TextView key, Text& text) {
  StateId id;
  float cost = read_key(table, key, id);
  for (size_t length = 0; cost < kNever; ++length) {
    require(length < kLongestString, "a table has a cycle");
    const Acceptor::State state = table.state(id);
    if (!state.arcs.size()) return cost + state.final_cost;
    text += state.arcs.first->label, cost += state.arcs.first->cost, id = state.arcs.first->next;
  }
  return kNever;
}

std::vector<Scored> values_from(const Acceptor& table, StateId start, float cost) {
  std::vector<Scored> values;
  ValueWalk().from(table, start, cost, [&](TextView value, float total) { values.emplace_back(value, total); });
  sort_by_cost(values);
  return values;
}

RuleTable::RuleTable(const Acceptor& entries, const std::vector<std::pair<Text, Text>>& rules) : entries_(entries) {
  for (const auto& [character, chunk] : rules) {
    require(character.size() == 1, "a rule of a table does not read one character");
    const Label label = chunks_.size();
    chunks_.push_back(chunk);
    readers_.try_emplace(character[0], label, label).first->second.second = label;
  }
}

std::vector<Scored> RuleTable::look_up(TextView key) const {
  std::vector<std::pair<StateId, Scored>> paths, longer;
  if (entries_.start() != kNoState) paths.push_back({entries_.start(), {Text(), 0}});
  size_t steps = 0;
  for (char32_t character : key) {
    const auto readers = readers_.find(character);
    if (readers == readers_.end()) return {};
    const auto [first, last] = readers->second;
    longer.clear();
    for (const auto& [id, value] : paths) {
      const Span<Acceptor::Arc> arcs = entries_.state(id).arcs;
      for (auto arc = seek(arcs, first); arc != arcs.last && first <= arc->label && arc->label <= last; ++arc) {
        require(++steps < kMostSteps, "it has too many paths");
        longer.push_back({StateId(arc->next), {value.first + chunks_[arc->label], value.second + arc->cost}});
      }
    }
    paths.swap(longer);
  }

  std::vector<Scored> values;
  for (auto& [id, value] : paths)
    if ((value.second += entries_.state(id).final_cost) < kNever) values.push_back(std::move(value));
  sort_by_cost(values);
  return values;
}

std::vector<Scored> transduce(const Transducer& fst, TextView text, size_t n, bool inverse,
                              std::vector<Prefix>* prefixes) {
  if (prefixes) prefixes->clear();
  Paths paths(n);
  if (fst.start() != kNoState) paths.add({fst.start(), 0, 1, kEpsilon, -1});
  // A rewrite rule guesses its right context, so most paths would end at the next label.
  Label next = text.empty() ? kEpsilon : text[0];
  auto goes_on = [&](StateId id) {
    return inverse || fst.may_read(id, next) || (prefixes && fst.may_read(id, kEpsilon));
  };
  auto follow = [&](int at, Label label) {
    const Paths::Path from = paths.all[at];
    const Span<Transducer::Arc> arcs = fst.state(from.state).arcs;
    for (auto arc = inverse || !label ? arcs.first : seek(arcs, label); arc != arcs.last; ++arc) {
      const Label read = inverse ? arc->output : arc->label, written = inverse ? arc->label : arc->output;
      if (read != label && !inverse) break;
      if (read == label && goes_on(arc->next))
        paths.add({arc->next, from.cost + arc->cost, written ? mix(from.output, written) : from.output, written, at});
    }
  };

  size_t first = 0;
  for (size_t position = 0;; ++position) {
    for (size_t at = first; at < paths.all.size(); ++at) follow(at, kEpsilon);
    for (size_t at = first; prefixes && at < paths.all.size(); ++at)
      if (fst.state(paths.all[at].state).final_cost < kNever) prefixes->push_back({position, paths.all[at].output});
    if (position == text.size()) break;
    next = position + 1 < text.size() ? text[position + 1] : kEpsilon;
    for (const size_t last = paths.advance(); first < last; ++first)
      if (text[position] != kEpsilon) follow(first, text[position]);
  }

  std::vector<Scored> outputs;
  for (size_t at = first; at < paths.all.size(); ++at)
    if (const float cost = paths.all[at].cost + fst.state(paths.all[at].state).final_cost; cost < kNever)
      outputs.emplace_back(paths.output(at), cost);
  std::sort(outputs.begin(), outputs.end());
  outputs.erase(std::unique(outputs.begin(), outputs.end(), [](auto& a, auto& b) { return a.first == b.first; }),
                outputs.end());
  sort_by_cost(outputs);
  outputs.resize(std::min(n, outputs.size()));
  return outputs;
}

}  // namespace gairai
