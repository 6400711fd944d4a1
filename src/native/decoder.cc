#include "decoder.h"

#include <cmath>
#include <numeric>

namespace gairai {
namespace {

constexpr float kSoundsThreshold = 0.4f;  // in thresholds: how far a path through Sounds may trail

}  // namespace

std::vector<Entry> EntrySearch::entries(TextView input, const std::vector<Shortcut>& shortcuts) {
  known_.clear(), discounts_.clear();
  lattice_.search(input, shortcuts);
  collect_edges(input.size(), shortcuts);
  words_.resize(std::max(words_.size(), edges_.size()));
  for (size_t i = 0; i < edges_.size(); ++i) {
    lattice_.words(edges_[i], words_[i], derive_);
    for (const Word& word : words_[i])
      if (!decoder_.reverse) prefetcher_.add(decoder_.sounds.pronunciations, word.text);
  }
  prefetcher_.run();

  std::vector<Entry> entries;
  entries.reserve(edges_.size());
  for (size_t i = edges_.size(); i--;) {
    const WordLattice::Edge& edge = edges_[i];
    Entry entry{edge.start, edge.end, edge.cost};
    entry.joined = edge.joined, entry.mark = words_[i][0].lexicon, entry.length = edge.end - edge.start;
    for (Word& word : words_[i]) {
      if (decoder_.sounds.model) entry.cost += word.discount = discount(input, word);
      if (!entry.text.empty()) entry.text += kSpace;
      entry.text += word.text;
    }
    if (derive_) entry.words = words_[i], entry.romanized = input.substr(entry.start, entry.length);
    if (std::isfinite(entry.cost)) entries.push_back(std::move(entry));
  }
  return entries;
}

// Lists the edges of the paths that are within the margin of the best, from the last position back.
void EntrySearch::collect_edges(int size, const std::vector<Shortcut>& shortcuts) {
  edges_.clear(), after_.assign(size + 1, kNever), after_[size] = 0;
  after_limit_ = lattice_.cost_to(size) + beam_.margin;
  if (!(after_limit_ < kNever)) return;
  auto shortcut = shortcuts.rbegin();
  for (int end = size; end > 0; --end) {
    for (; shortcut != shortcuts.rend() && shortcut->end == end; ++shortcut)
      if (is_near(*shortcut)) lower(after_[shortcut->start], shortcut->cost + after_[end]);
    if (!(after_[end] < kNever)) continue;
    const size_t first = edges_.size();
    lattice_.ending_at(end, after_limit_ - after_[end] - lattice_.cost_to(end), edges_);
    for (size_t i = first; i < edges_.size(); ++i) lower(after_[edges_[i].start], edges_[i].cost + after_[end]);
  }
}

// min(Edits, Sounds) - Edits: the first pass has charged Edits twice.
float EntrySearch::discount(TextView input, const Word& word) {
  TextView source = input.substr(word.start, word.end - word.start), target = word.text;
  uint32_t edits_bits;
  std::memcpy(&edits_bits, &word.edits_cost, sizeof edits_bits);
  const size_t at = known_.claim(hash_of(target, mix(hash_of(source), edits_bits)), discounts_.size());
  if (at < discounts_.size()) return discounts_[at];

  if (decoder_.reverse) std::swap(source, target);
  float cheapest = word.edits_cost;
  StateId values;
  if (const float key = read_key(*decoder_.sounds.pronunciations, target, values); key < kNever)
    pronunciations_.from(*decoder_.sounds.pronunciations, values, key, [&](TextView phones, float cost) {
      const float threshold = kSoundsThreshold * beam_.threshold;
      lower(cheapest, cost + decoder_.sounds.model->pruned_cost(source, phones, cheapest - cost, threshold));
    });
  return discounts_.emplace_back(cheapest - word.edits_cost);
}

std::vector<size_t> sorted_order(const std::vector<Text>& texts) {
  std::vector<size_t> order(texts.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return texts[a] < texts[b]; });
  return order;
}

}  // namespace gairai
