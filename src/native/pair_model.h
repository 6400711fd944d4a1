// An n-gram over string-to-string rules: the joint model of one word and its transliteration.
#pragma once

#include <utility>
#include <vector>

#include "fst.h"
#include "slots.h"

namespace gairai {

using Rule = std::pair<Text, Text>;  // what it reads, what it writes

// Stands between the words of a target. No rule spans it, and the n-gram starts afresh after it.
constexpr char32_t kSpace = U' ';

class PairModel {
 public:
  // The rules that read the same text.
  struct Chunk {
    Label first, last;
    std::vector<Acceptor::Arc> unigrams;  // cheapest first
  };
  struct Step {
    Label rule;  // epsilon for the end of a word
    float cost;
  };

  // Label i of `ngram` stands for `rules[i - 1]`.
  PairModel(const Acceptor& ngram, std::vector<Rule> rules);

  const Acceptor& ngram() const { return ngram_; }
  const Rule& rule(Label label) const { return rules_[label]; }
  Label labels() const { return rules_.size(); }
  size_t longest_input() const { return longest_input_; }
  StateId unigram_state() const { return unigram_state_; }

  const Chunk* chunk(TextView input) const {
    const uint32_t* index = chunk_index_.find(hash_of(input));
    return index ? &chunks_[*index] : nullptr;
  }
  const Chunk* chunk_of(Label label) const { return &chunks_[chunk_of_[label]]; }

  // The cost of the cheapest rule sequence that rewrites `input` as `output`, and optionally its steps.
  float cost(TextView input, TextView output, std::vector<Step>* steps = nullptr) const;

 private:
  Acceptor ngram_;
  std::vector<Rule> rules_;
  std::vector<Chunk> chunks_;
  std::vector<uint32_t> chunk_of_;
  Slots chunk_index_, rule_index_;
  size_t longest_input_ = 0, longest_output_ = 0;
  StateId unigram_state_;
};

}  // namespace gairai
