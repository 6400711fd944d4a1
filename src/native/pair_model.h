// An n-gram over string-to-string rules: the joint model of one word and its transliteration.
#pragma once

#include <array>
#include <bitset>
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
  static constexpr int kChunkBits = 20;

  // An arc of the n-gram, with what a search asks of its rule.
  struct Option {
    Acceptor::Arc arc;
    uint32_t chunk : kChunkBits, first_letter : 6, place : 6;
  };
  // The rules that read the same text. There are none where the text only begins or ends a longer chunk's.
  struct Chunk {
    uint32_t index;
    Label first = kEpsilon, last = kEpsilon;  // their labels lie in this range
    uint64_t first_letters = 0;               // a `bit` for what each of them writes first
    uint64_t flag = 0;                        // one bit, which only chunks with few rules share
    std::vector<Option> unigrams;             // cheapest first
    float least_unigram = kNever;
    std::bitset<512> keys;  // a Bloom filter of theirs in `rule_index_`
  };
  // What a search asks of a rule for every arc that it passes.
  struct Traits {
    uint32_t chunk;        // its index
    uint32_t letters;      // where those that it writes are
    char32_t initial;      // the first of them
    uint16_t written;      // how many they are
    uint8_t first_letter;  // the initial's bin, or epsilon's
    uint8_t place;         // among the chunk's unigrams, counting from 1; 0 after 63
  };
  // The state whose history is one rule, if the n-gram has it. These hold many arcs, so they get an index.
  struct Bigrams {
    StateId state = kNoState;
    float backoff = kNever;
    uint64_t chunks = 0;  // the flags of those that its arcs read
    uint32_t runs = 0;    // where its `Followers` begin, in the order of those flags
  };
  // The arcs of one rule's bigrams that read the chunks of one flag.
  struct Followers {
    uint64_t first_letters;
    uint32_t first, last;  // in `followers_`, cheapest first
  };
  // What it says about a hypothesis that a certain symbol is to be read next.
  struct Lookahead {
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

  // Epsilon stands for the start of the word.
  const Bigrams& bigrams(Label rule) const { return bigrams_[rule]; }
  const Followers& followers(const Bigrams& bigrams, const Chunk& chunk) const {
    const size_t run = bigrams.runs + std::bitset<64>(bigrams.chunks & (chunk.flag - 1)).count();
    return runs_[run * bool(bigrams.chunks & chunk.flag)];
  }
  Span<Option> options(const Followers& run) const {
    return {followers_.data() + run.first, followers_.data() + run.last};
  }

  // Epsilon stands for the end of the word.
  const Lookahead& lookahead(char32_t symbol) const { return lookaheads_[bin(symbol)]; }

  // The cost of the cheapest rule sequence that rewrites `input` as `output`, and optionally its steps.
  float cost(TextView input, TextView output, std::vector<Step>* steps = nullptr) const {
    return pruned_cost(input, output, kNever, kNever, steps);
  }
  // The same, of the sequences that cost under `limit` and never trail by `threshold` one that has read as far.
  float pruned_cost(TextView input, TextView output, float limit, float threshold,
                    std::vector<Step>* steps = nullptr) const;

 private:
  Option option(Acceptor::Arc arc) const {
    const Traits& rule = traits_[arc.label];
    return {arc, rule.chunk, rule.first_letter, rule.place};
  }
  float step(StateId& id, Label rule) const;
  Chunk& claim_chunk(TextView input);
  void index_rules();
  void flag_chunks();
  void read_unigrams();
  void read_bigrams();
  void index_bigrams(Label rule, StateId id);
  void check(Acceptor::Arc arc) const;
  CostByBin cheapest_by_symbol(const Acceptor::State& state) const;

  Acceptor ngram_;
  StateId unigram_state_;
  std::vector<Rule> rules_;
  std::vector<Traits> traits_;
  Text letters_;
  std::vector<Chunk> chunks_;
  std::vector<Acceptor::Arc> unigrams_;  // by label
  std::array<Lookahead, kBins> lookaheads_;
  std::vector<Bigrams> bigrams_;  // by label
  std::vector<Option> followers_;
  std::vector<Followers> runs_{{0, 0, 0}};  // the first is empty
  Slots chunk_index_;
  Slots rule_index_;  // by chunk and output; epsilon where the output only begins a rule's
  size_t longest_input_ = 0, longest_output_ = 0;
};

}  // namespace gairai
