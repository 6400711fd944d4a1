#include "align.h"

#include <cmath>

namespace gairai {
namespace {

// Every path reads the whole source, so a factor for each symbol read cancels. It keeps long pairs in range.
constexpr double kLogFactor = 4;
constexpr double kNegligible = 1e-12;   // a cell's share of the best cell at the same source position
constexpr double kWorthListing = 1e-3;  // a new rule's expected count in one place

uint64_t rule_key(uint64_t source_hash, TextView target) { return hash_of(target, mix(source_hash, 0)); }

}  // namespace

Aligner::Aligner(const std::vector<Rule>& rules, std::vector<double> weights, std::vector<std::vector<double>> unlisted)
    : weights_(std::move(weights)),
      unlisted_(std::move(unlisted)),
      longest_source_(unlisted_.size()),
      longest_target_(0) {
  if (weights_.size() != rules.size()) throw std::invalid_argument("each rule needs one weight");
  for (const auto& row : unlisted_) longest_target_ = std::max(longest_target_, row.size());
  for (size_t i = 0; i < rules.size(); ++i) {
    const auto& [source, target] = rules[i];
    index_.claim(rule_key(hash_of(source), target), i);
    weights_[i] *= std::exp(kLogFactor * source.size());
    longest_source_ = std::max(longest_source_, source.size()),
    longest_target_ = std::max(longest_target_, target.size());
  }
  unlisted_.resize(longest_source_ + 1);
  for (size_t read = 0; read <= longest_source_; ++read) {
    unlisted_[read].resize(longest_target_ + 1);
    for (double& weight : unlisted_[read]) weight *= std::exp(kLogFactor * read);
  }
}

void Aligner::build(const Rule& pair, Lattice& lattice) const {
  const TextView source = pair.first, target = pair.second;
  const int row = target.size() + 1;
  auto& [edges, forward] = lattice;
  edges.clear(), forward.assign((source.size() + 1) * row, 0), forward[0] = 1;
  for (size_t i = 0; i < source.size(); ++i) {
    const double floor = kNegligible * *std::max_element(&forward[i * row], &forward[i * row] + row);
    for (size_t j = 0; j <= target.size(); ++j) {
      const int from = i * row + j;
      if (forward[from] <= floor) continue;
      const TextView word = target.substr(j, std::min(target.find(kSpace, j) - j, longest_target_));
      if (j < target.size() && target[j] == kSpace) {
        edges.push_back({from, from + 1, kWordEnd, 1}), forward[from + 1] += forward[from];
      }
      // A symbol that is dropped between two words belongs to the first.
      const size_t fewest = j && target[j - 1] == kSpace;
      for (size_t read = 1; read <= std::min(longest_source_, source.size() - i); ++read) {
        const uint64_t source_hash = hash_of(source.substr(i, read));
        for (size_t written = fewest; written <= word.size(); ++written) {
          const uint32_t* rule = index_.find(rule_key(source_hash, word.substr(0, written)));
          const double weight = rule ? weights_[*rule] : unlisted_[read][written];
          if (weight <= 0) continue;
          const int to = from + read * row + written;
          edges.push_back({from, to, rule ? int(*rule) : kUnlisted, weight}), forward[to] += forward[from] * weight;
        }
      }
    }
  }
}

Expectation Aligner::expect(const std::vector<Rule>& pairs, const std::vector<double>& weights,
                            const std::vector<double>& chance) const {
  if (weights.size() != pairs.size() || chance.size() != pairs.size())
    throw std::invalid_argument("each pair needs one weight and one chance likelihood");
  Expectation result{{}, std::vector<double>(weights_.size()), {}};
  Slots new_index;
  Lattice lattice;
  std::vector<double> backward;
  for (size_t k = 0; k < pairs.size(); ++k) {
    const TextView source = pairs[k].first, target = pairs[k].second;
    build(pairs[k], lattice);
    const double total = lattice.forward.back();
    const bool aligned = std::isnormal(total);
    result.log_likelihoods.push_back(aligned ? std::log(total) - kLogFactor * source.size() : -kNever);
    if (!aligned) continue;

    backward.assign(lattice.forward.size(), 0);
    backward.back() = weights[k] / (1 + std::exp(chance[k] - result.log_likelihoods[k])) / total;
    for (auto edge = lattice.edges.rbegin(); edge != lattice.edges.rend(); ++edge) {
      const double onward = edge->weight * backward[edge->to], count = lattice.forward[edge->from] * onward;
      backward[edge->from] += onward;
      if (edge->rule >= 0) result.counts[edge->rule] += count;
      if (edge->rule != kUnlisted || !(count >= kWorthListing)) continue;
      const size_t row = target.size() + 1, i = edge->from / row, j = edge->from % row;
      const TextView read = source.substr(i, edge->to / row - i), written = target.substr(j, edge->to % row - j);
      const size_t rule = new_index.claim(rule_key(hash_of(read), written), result.counts.size());
      if (rule == result.counts.size()) result.counts.push_back(0), result.new_rules.emplace_back(read, written);
      result.counts[rule] += count;
    }
  }
  return result;
}

std::vector<int> Aligner::best_path(const Rule& pair) const {
  thread_local Lattice lattice;
  build(pair, lattice);
  std::vector<double> best(lattice.forward.size());
  std::vector<const Edge*> arrival(best.size());
  best[0] = 1;
  for (const Edge& edge : lattice.edges)
    if (edge.rule != kUnlisted && best[edge.from] * edge.weight > best[edge.to])
      best[edge.to] = best[edge.from] * edge.weight, arrival[edge.to] = &edge;
  std::vector<int> path;
  for (const Edge* edge = arrival.back(); edge; edge = arrival[edge->from]) path.push_back(edge->rule);
  return {path.rbegin(), path.rend()};
}

}  // namespace gairai
