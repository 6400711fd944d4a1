#include "decoder.h"

#include <memory>

#include "strings.h"

namespace gairai {

// min(Edits, Sounds) - Edits: the first pass has charged Edits twice.
float Decoder::sounds_discount(TextView input, const Word& word) const {
  TextView source = input.substr(word.start, word.end - word.start), target = word.text;
  if (reverse_) std::swap(source, target);
  float cheapest = word.edits_cost;
  for (const auto& [phones, cost] : look_up(*sounds_.pronunciations, target))
    if (cost < cheapest) cheapest = std::min(cheapest, cost + sounds_.model->cost(source, phones));
  return cheapest - word.edits_cost;
}

std::vector<Answer> Decoder::decode(TextView input, size_t n, const Beam& beam, bool with_parts) const {
  thread_local const auto scratch = std::make_unique<WordLattice>();
  WordLattice& lattice = *scratch;
  lattice.search(edits_, sounds_.model ? 2 : 1, lexicons_, compounds_, beam, input);
  const int size = input.size();

  std::vector<float> before(size + 1, kNever), after(size + 1, kNever);
  before[0] = after[size] = 0;
  for (int end = 1; end <= size; ++end)
    for (const auto& edge : lattice.ending_at[end]) before[end] = std::min(before[end], before[edge.start] + edge.cost);
  for (int end = size; end > 0; --end)
    for (const auto& edge : lattice.ending_at[end]) after[edge.start] = std::min(after[edge.start], edge.cost + after[end]);
  if (!size || !(before[size] < kNever)) return {};

  struct Extension {
    float cost;
    size_t edge, previous;
  };
  std::vector<std::vector<Answer>> best(size + 1);
  best[0].push_back({{}, 0, {}});
  for (int end = 1; end <= size; ++end) {
    const std::vector<WordLattice::Edge>& edges = lattice.ending_at[end];
    std::vector<std::vector<Word>> words(edges.size());
    std::vector<Extension> extensions;
    for (size_t i = 0; i < edges.size(); ++i) {
      const std::vector<Answer>& previous = best[edges[i].start];
      float cost = edges[i].cost;
      if (!(before[edges[i].start] + cost + after[end] <= before[size] + beam.margin)) continue;
      words[i] = lattice.words(edges[i]);
      for (const Word& word : words[i]) cost += sounds_.model ? sounds_discount(input, word) : 0;
      for (size_t j = 0; j < previous.size() && cost > -kNever; ++j) extensions.push_back({previous[j].cost + cost, i, j});
    }
    std::stable_sort(extensions.begin(), extensions.end(), [](auto& a, auto& b) { return a.cost < b.cost; });

    for (auto [cost, i, j] : extensions) {
      if (best[end].size() == n || cost > extensions[0].cost + beam.margin) break;
      Answer answer = best[edges[i].start][j];
      answer.cost = cost;
      for (const Word& word : words[i]) {
        const bool last = &word == &words[i].back(), joined = last && edges[i].joined;
        answer.text += word.text;
        if (!joined && !(last && end == size)) answer.text += kSpace;
        if (with_parts) answer.parts.push_back({word, edges[i].lexicon, joined});
      }
      auto same = [&](const Answer& other) { return other.text == answer.text; };
      if (std::none_of(best[end].begin(), best[end].end(), same)) best[end].push_back(std::move(answer));
    }
  }
  return std::move(best[size]);
}

}  // namespace gairai
