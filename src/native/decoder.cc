#include "decoder.h"

#include <cmath>
#include <numeric>

#include "strings.h"

namespace gairai {
namespace {

constexpr float kSoundsThreshold = 0.4f;  // in thresholds: how far a path through Sounds may trail

}  // namespace

std::vector<const Word*> Answer::words() const {
  std::vector<const Word*> words;
  for (const Answer* answer = this; answer->entry; answer = answer->before)
    for (size_t i = answer->entry->size(); i--;) words.push_back(&(*answer->entry)[i]);
  std::reverse(words.begin(), words.end());
  return words;
}

Text Answer::text() const {
  Text text;
  bool joined = true;
  for (const Word* word : words()) {
    if (!std::exchange(joined, word->joined)) text += kSpace;
    text += word->text;
  }
  return text;
}

class Decoder::SecondPass {
 public:
  SecondPass(const Decoder& decoder, size_t n, const Beam& beam) : decoder_(decoder), n_(n), beam_(beam) {}

  const std::vector<Answer>& answers(const WordLattice& lattice, TextView input) {
    const int size = input.size();
    best_.resize(std::max<size_t>(best_.size(), size + 1));
    for (int end = 0; end <= size; ++end) best_[end].clear();
    if (!size || !(lattice.cost_to(size) < kNever)) return best_[size];

    collect_edges(lattice, size);
    best_[0].push_back({0, 1, nullptr, nullptr});
    entries_.resize(std::max(entries_.size(), edges_.size()));
    for (size_t i = edges_.size(); i--;) {
      const WordLattice::Edge& edge = edges_[i];
      std::vector<Word>& entry = entries_[i];
      lattice.words(edge, entry);
      float cost = edge.cost;
      if (decoder_.sounds_.model)
        for (const Word& word : entry) cost += discount(input, word);
      for (const Answer& before : best_[edge.start])
        if (std::isfinite(before.cost + cost))
          extensions_.push_back({before.cost + cost, extensions_.size(), &before, &entry});
      if (!i || edges_[i - 1].end != edge.end) choose(best_[edge.end]);
    }
    return best_[size];
  }

 private:
  // Lists the edges of the paths that are within the margin of the best, from the last position back.
  void collect_edges(const WordLattice& lattice, int size) {
    edges_.clear(), after_.assign(size + 1, kNever), after_[size] = 0;
    for (int end = size; end > 0; --end) {
      if (!(after_[end] < kNever)) continue;
      const size_t first = edges_.size();
      lattice.ending_at(end, beam_.margin - (lattice.cost_to(end) + after_[end] - lattice.cost_to(size)), edges_);
      for (size_t i = first; i < edges_.size(); ++i) lower(after_[edges_[i].start], edges_[i].cost + after_[end]);
    }
  }

  // Moves the cheapest extensions with distinct texts into `chosen`.
  void choose(std::vector<Answer>& chosen) {
    // Until it is set below, the hash is a serial number that settles ties.
    std::sort(extensions_.begin(), extensions_.end(),
              [](auto& a, auto& b) { return std::tie(a.cost, a.hash) < std::tie(b.cost, b.hash); });
    seen_.clear();
    for (Answer& answer : extensions_) {
      if (chosen.size() == n_ || answer.cost > extensions_[0].cost + beam_.margin) break;
      answer.hash = answer.before->hash;
      for (const Word& word : *answer.entry) {
        answer.hash = hash_of(word.text, answer.hash);
        if (!word.joined) answer.hash = mix(answer.hash, kSpace);
      }
      if (seen_.claim(answer.hash, chosen.size()) == chosen.size()) chosen.push_back(answer);
    }
    extensions_.clear();
  }

  // min(Edits, Sounds) - Edits: the first pass has charged Edits twice.
  float discount(TextView input, const Word& word) {
    TextView source = input.substr(word.start, word.end - word.start), target = word.text;
    uint32_t edits_bits;
    std::memcpy(&edits_bits, &word.edits_cost, sizeof edits_bits);
    const size_t at = known_.claim(hash_of(target, mix(hash_of(source), edits_bits)), discounts_.size());
    if (at < discounts_.size()) return discounts_[at];

    if (decoder_.reverse_) std::swap(source, target);
    float cheapest = word.edits_cost;
    for (const auto& [phones, cost] : look_up(*decoder_.sounds_.pronunciations, target))
      lower(cheapest, cost + decoder_.sounds_.model->pruned_cost(source, phones, cheapest - cost,
                                                                 kSoundsThreshold * beam_.threshold));
    return discounts_.emplace_back(cheapest - word.edits_cost);
  }

  const Decoder& decoder_;
  const size_t n_;
  const Beam beam_;

  std::vector<float> after_;               // by position: the least cost from there to the end
  std::vector<std::vector<Answer>> best_;  // by position
  std::vector<Answer> extensions_;
  std::vector<WordLattice::Edge> edges_;
  std::vector<std::vector<Word>> entries_;  // by edge
  Slots seen_, known_;
  std::vector<float> discounts_;  // the parts of compounds recur
};

void Decoder::decode(const std::vector<Text>& inputs, size_t n, const Beam& beam, const Receiver& receive) const {
  std::vector<size_t> order(inputs.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return inputs[a] < inputs[b]; });
  WordLattice lattice(edits_, sounds_.model ? 2 : 1, lexicons_, compounds_, beam);
  SecondPass second_pass(*this, n, beam);
  for (size_t i : order) lattice.search(inputs[i]), receive(i, second_pass.answers(lattice, inputs[i]));
}

}  // namespace gairai
