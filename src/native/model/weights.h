// Log-linear models, whose weights a manifest names.
#pragma once

#include <cmath>
#include <numeric>

#include "manifest.h"

namespace gairai {

template <size_t kSize>
std::vector<double> chosen(const std::pair<const char*, double> (&defaults)[kSize], const Manifest::Weights& stored) {
  std::vector<double> weights;
  for (auto [name, value] : defaults) weights.push_back(weight(stored, name, value));
  return weights;
}

// There are no more `features` than `weights`.
inline double dot(const std::vector<double>& weights, const std::vector<double>& features) {
  return std::inner_product(features.begin(), features.end(), weights.begin(), 0.0);
}

inline double logistic(double log_odds) { return 0.5 + 0.5 * std::tanh(log_odds / 2); }

}  // namespace gairai
