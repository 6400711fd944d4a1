// Lists of alternative spellings, each with its cost.
#pragma once

#include <cmath>
#include <map>

#include "../strings.h"
#include "text.h"

namespace gairai {

struct Spelling {
  Text text;
  double cost;
};
using Spellings = std::vector<Spelling>;

// Cheapest first. Equal costs keep their order.
inline Spellings sorted(Spellings spellings) {
  std::stable_sort(spellings.begin(), spellings.end(), [](auto& a, auto& b) { return a.cost < b.cost; });
  return spellings;
}

inline Spellings shifted(Spellings spellings, double extra) {
  for (Spelling& each : spellings) each.cost += extra;
  return spellings;
}

inline void append(Spellings& spellings, const Spellings& more) {
  spellings.insert(spellings.end(), more.begin(), more.end());
}

// Null if `text` is not among them.
inline const Spelling* find(const Spellings& spellings, TextView text) {
  for (const Spelling& each : spellings)
    if (each.text == text) return &each;
  return nullptr;
}

// Adds a spelling, or lowers its cost if it is there.
inline void keep_cheaper(Spellings& spellings, const Spelling& added) {
  const auto same =
      std::find_if(spellings.begin(), spellings.end(), [&](auto& each) { return each.text == added.text; });
  if (same == spellings.end()) spellings.push_back(added);
  else same->cost = std::min(same->cost, added.cost);
}

// The cost of the summed probability. The first should be about the cheapest.
inline double total_cost(const Spellings& spellings) {
  if (spellings.empty()) return kNever;
  double mass = 0;
  for (const Spelling& each : spellings) mass += std::exp(spellings[0].cost - each.cost);
  return spellings[0].cost - std::log(mass);
}

inline Spellings normalized(const Spellings& spellings) { return shifted(spellings, -total_cost(spellings)); }

// Spellings with the same key become the first of them, with their probabilities summed.
template <class Key>
Spellings merged(const Spellings& spellings, Key key) {
  std::map<Text, size_t> indices;
  std::vector<Spellings> groups;
  for (const Spelling& each : spellings) {
    const size_t index = indices.emplace(key(each.text), groups.size()).first->second;
    if (index == groups.size()) groups.emplace_back();
    groups[index].push_back(each);
  }
  Spellings sums;
  for (const Spellings& group : groups) sums.push_back({group[0].text, total_cost(sorted(group))});
  return sorted(std::move(sums));
}

inline Spellings merged(const Spellings& spellings) {
  return merged(spellings, [](const Text& text) { return text; });
}

}  // namespace gairai
