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

// Sets of letters are kept as 64 bits. Letters that share a bit only pass a filter that they might have failed.
inline uint64_t bit(char32_t label) { return uint64_t(1) << label % 64; }
constexpr uint64_t kAnyLetter = ~uint64_t(0);

class PairModel {
 public:
  // A rule as an arc of the n-gram.
  struct Move {
    float cost;
    Label rule;
    StateId next;
    char32_t first_letter;  // epsilon if it writes nothing
    bool operator<(const Move& other) const { return cost < other.cost; }
  };
  // The rules that read the same text.
  struct Chunk {
    Label first, last;
    uint64_t first_letters;      // a `bit` for each letter that one of them starts with; all if one writes nothing
    std::vector<Move> unigrams;  // cheapest first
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
  uint64_t serial() const { return serial_; }  // unique among all models, for caches

  const Chunk* chunk(TextView input) const {
    const uint32_t* index = chunk_index_.find(hash_of(input));
    return index ? &chunks_[*index] : nullptr;
  }

  // Appends, cheapest first, the chunk's moves from state `id` above the unigrams, backing off only on
  // failure. Returns the cost of backing off to the unigrams.
  float add_moves(StateId id, const Chunk& chunk, std::vector<Move>& moves) const;

  // The cost of the cheapest rule sequence that rewrites `input` as `output`, and optionally its steps.
  float cost(TextView input, TextView output, std::vector<Step>* steps = nullptr) const;

 private:
  Move move(const Acceptor::Arc& arc, float backoff) const;

  uint64_t serial_;
  Acceptor ngram_;
  std::vector<Rule> rules_;
  std::vector<Chunk> chunks_;
  std::vector<uint32_t> chunk_of_;
  Slots chunk_index_, rule_index_;
  size_t longest_input_ = 0, longest_output_ = 0;
  StateId unigram_state_;
};

// Remembers `add_moves`. A few states recur in nearly every search, so most chains need no second walk.
class MoveCache {
 public:
  struct Entry {
    StateId state = kNoState;
    Label chunk;
    uint32_t first, count;
    float backoff;
  };

  void use(const PairModel& model) {
    if (std::exchange(serial_, model.serial()) != serial_) clear();
    model_ = &model;
  }

  void expect(StateId state, const PairModel::Chunk& chunk) const { prefetch(&entries_[place(state, chunk)]); }

  // Valid until the next call.
  const Entry& find(StateId state, const PairModel::Chunk& chunk) {
    Entry& entry = entries_[place(state, chunk)];
    if (entry.state == state && entry.chunk == chunk.first && state != kNoState) return entry;
    if (moves_.size() > kMoves) clear();
    const uint32_t first = moves_.size();
    const float backoff = model_->add_moves(state, chunk, moves_);
    return entry = {state, chunk.first, first, uint32_t(moves_.size() - first), backoff};
  }

  Span<PairModel::Move> moves(const Entry& entry) const {
    return {moves_.data() + entry.first, moves_.data() + entry.first + entry.count};
  }

 private:
  static constexpr size_t kEntries = 1 << 16, kMoves = 1 << 18;

  static size_t place(StateId state, const PairModel::Chunk& chunk) {
    return mix(uint64_t(state) << 20, chunk.first) % kEntries;
  }
  void clear() { std::fill(entries_.begin(), entries_.end(), Entry()), moves_.clear(); }

  const PairModel* model_;
  uint64_t serial_ = 0;
  std::vector<Entry> entries_ = std::vector<Entry>(kEntries);
  std::vector<PairModel::Move> moves_;
};

}  // namespace gairai
