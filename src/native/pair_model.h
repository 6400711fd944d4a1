// An n-gram over string-to-string rules: the joint model of one word and its transliteration.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "fst.h"
#include "slots.h"

namespace gairai {

using Rule = std::pair<Text, Text>;  // what it reads, what it writes

// Stands between the words of a target. No rule spans it, and the n-gram starts afresh after it.
constexpr char32_t kSpace = U' ';
// Ends a lexicon entry that is written solid with the next word, such as a prefix.
constexpr char32_t kJoin = U'\x1f';

// Filters and estimates sort labels into 64 bins. Labels that share one only get the benefit of the doubt.
constexpr int kBins = 64;
inline int bin(char32_t label) { return label % kBins; }
inline uint64_t bit(char32_t label) { return uint64_t(1) << bin(label); }
constexpr uint64_t kAnyLetter = ~uint64_t(0);
using CostByBin = std::array<float, kBins>;

class PairModel {
 public:
  // The rules that read the same text.
  struct Chunk {
    Label first, last;                    // their labels lie in this range
    uint64_t first_letters;               // a `bit` for what each of them writes first
    std::vector<Acceptor::Arc> unigrams;  // cheapest first
  };
  // What a search asks of a rule for every arc that it passes.
  struct Traits {
    uint32_t chunk;             // its first label
    uint32_t letters, written;  // where they are, and how many
    uint8_t first_letter;       // its bin, or epsilon's
    uint8_t place;              // among the chunk's unigrams, counting from 1; 0 after 63
  };
  // What it says about a hypothesis that a certain symbol is to be read next.
  struct Omen {
    CostByBin writing;             // by the letter written next: how much dearer than the cheapest that is
    std::vector<int8_t> surprise;  // by the last rule: how much dearer than usual it makes the symbol
  };
  static constexpr float kSurpriseUnits = 16;  // to a nat
  struct Step {
    Label rule;  // epsilon for the end of a word
    float cost;
  };

  // Label i of `ngram` stands for `rules[i - 1]`.
  PairModel(const Acceptor& ngram, std::vector<Rule> rules);

  const Acceptor& ngram() const { return ngram_; }
  StateId unigram_state() const { return unigram_state_; }
  const Rule& rule(Label label) const { return rules_[label]; }
  const Traits* traits() const { return traits_.data(); }  // by label
  const char32_t* letters(const Traits& rule) const { return letters_.data() + rule.letters; }
  Label labels() const { return rules_.size(); }
  size_t longest_output() const { return longest_output_; }
  size_t longest_input() const { return longest_input_; }

  const Chunk* chunk(TextView input) const {
    const uint32_t* index = chunk_index_.find(hash_of(input));
    return index ? &chunks_[*index] : nullptr;
  }

  // Epsilon stands for the end of the word.
  const Omen& omen(char32_t symbol) const { return omens_[bin(symbol)]; }

  // The cost of the cheapest rule sequence that rewrites `input` as `output`, and optionally its steps.
  float cost(TextView input, TextView output, std::vector<Step>* steps = nullptr) const {
    return pruned_cost(input, output, kNever, kNever, steps);
  }
  // The same, of the sequences that cost under `limit` and never trail by `threshold` one that has read as far.
  float pruned_cost(TextView input, TextView output, float limit, float threshold, std::vector<Step>* steps = nullptr) const;

 private:
  void index_rules();
  void read_unigrams();
  void read_bigrams();
  CostByBin cheapest_by_symbol(const Acceptor::State& state) const;

  Acceptor ngram_;
  StateId unigram_state_;
  std::vector<Rule> rules_;
  std::vector<Traits> traits_;
  Text letters_;
  std::vector<Chunk> chunks_;
  std::array<Omen, kBins> omens_;
  Slots chunk_index_, rule_index_;
  size_t longest_input_ = 0, longest_output_ = 0;
};

}  // namespace gairai
