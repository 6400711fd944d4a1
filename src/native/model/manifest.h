// What decoding needs of a model's manifest.
#pragma once

#include <map>

#include "json.h"

namespace gairai {

constexpr char kManifest[] = "manifest.json";

// A set of characters, which serves as a predicate.
class Alphabet {
 public:
  // From the inside of a regular expression's character class: characters, escaped ones and ranges.
  explicit Alphabet(TextView character_class);

  bool operator()(char32_t c) const {
    return (std::upper_bound(bounds_.begin(), bounds_.end(), c) - bounds_.begin()) % 2;
  }
  // Passing this to an algorithm copies nothing.
  auto has() const {
    return [this](char32_t c) { return (*this)(c); };
  }
  const Text& as_written() const { return written_; }

 private:
  Text written_, bounds_;  // where each range starts, and where it has ended
};

struct Manifest {
  explicit Manifest(const Json& json);

  using Weights = std::map<std::string, double>;

  Alphabet typed, script;
  Text separators;
  Text capitals;  // each followed by its small letter
  size_t readings;  // how many romanizations of one source are worth decoding
  double listed_words = 0;
  Weights scales, confidence;
};

inline double weight(const Manifest::Weights& weights, const std::string& name, double otherwise = 0) {
  const auto found = weights.find(name);
  return found == weights.end() ? otherwise : found->second;
}

}  // namespace gairai
