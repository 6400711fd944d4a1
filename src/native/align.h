// Many-to-many alignment under context-free rule weights: EM's forward-backward, and Viterbi.
#pragma once

#include <vector>

#include "pair_model.h"

namespace gairai {

struct Expectation {
  std::vector<double> log_likelihoods;  // by pair
  std::vector<double> counts;           // by rule, the given rules and then the new ones
  std::vector<Rule> new_rules;
};

class Aligner {
 public:
  // A rule that is not among `rules` and reads a symbols and writes b has the weight `unlisted[a][b]`.
  Aligner(const std::vector<Rule>& rules, std::vector<double> weights, std::vector<std::vector<double>> unlisted);

  // Each pair counts by its weight, times its posterior against being chance with the given log likelihood.
  Expectation expect(const std::vector<Rule>& pairs, const std::vector<double>& weights,
                     const std::vector<double>& chance) const;

  // The best path's rule indices, with kWordEnd for each space; empty when there is none.
  std::vector<int> best_path(const Rule& pair) const;

  static constexpr int kWordEnd = -1;

 private:
  static constexpr int kUnlisted = -2;
  struct Edge {
    int from, to, rule;
    double weight;
  };
  struct Lattice {
    std::vector<Edge> edges;  // in topological order
    std::vector<double> forward;
  };
  void build(const Rule& pair, Lattice& lattice) const;

  Slots index_;
  std::vector<double> weights_;
  std::vector<std::vector<double>> unlisted_;
  size_t longest_source_, longest_target_;
};

}  // namespace gairai
