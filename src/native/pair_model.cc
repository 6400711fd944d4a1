#include "pair_model.h"

#include <atomic>
#include <memory>

namespace gairai {

PairModel::PairModel(const Acceptor& ngram, std::vector<Rule> rules) : ngram_(ngram), rules_(std::move(rules)) {
  static std::atomic<uint64_t> models{0};
  serial_ = ++models;
  rules_.insert(rules_.begin(), Rule());
  chunk_of_.resize(rules_.size());
  for (Label label = 1; label < labels(); ++label) {
    const auto& [input, output] = rules_[label];
    uint32_t index = chunk_of_[label] = chunk_index_.claim(hash_of(input), chunks_.size());
    if (index == chunks_.size()) chunks_.push_back({label, label, 0, {}});
    chunks_[index].last = label;
    chunks_[index].first_letters |= output.empty() ? kAnyLetter : bit(output[0]);
    rule_index_.claim(hash_of(output, mix(2, index)), label);
    longest_input_ = std::max(longest_input_, input.size());
    longest_output_ = std::max(longest_output_, output.size());
  }
  unigram_state_ = ngram_.start();
  for (int depth = 0; depth < Acceptor::kMaxBackoffs; ++depth)
    if (auto backoff = ngram_.state(unigram_state_).backoff) unigram_state_ = backoff->next;
  for (const Acceptor::Arc& arc : ngram_.state(unigram_state_).arcs) {
    require(arc.label > 0 && arc.label < labels(), "an arc names no rule");
    chunks_[chunk_of_[arc.label]].unigrams.push_back(move(arc, 0));
  }
  for (Chunk& chunk : chunks_) std::stable_sort(chunk.unigrams.begin(), chunk.unigrams.end());
}

PairModel::Move PairModel::move(const Acceptor::Arc& arc, float backoff) const {
  const Text& output = rules_[arc.label].second;
  require(backoff + arc.cost == backoff + arc.cost, "a cost is not a number");
  return {backoff + arc.cost, arc.label, arc.next, output.empty() ? U'\0' : output[0]};
}

float PairModel::add_moves(StateId id, const Chunk& chunk, std::vector<Move>& moves) const {
  const size_t first = moves.size();
  float backoff = 0;
  for (int depth = 0; id != unigram_state_ && backoff < kNever; ++depth) {
    const Acceptor::State state = ngram_.state(id);
    for (auto arc = seek(state.arcs, chunk.first); arc != state.arcs.last && arc->label <= chunk.last; ++arc) {
      if (arc->label < chunk.first || &chunks_[chunk_of_[arc->label]] != &chunk) continue;
      auto same_rule = [&](const Move& move) { return move.rule == arc->label; };
      if (std::none_of(moves.begin() + first, moves.end(), same_rule)) moves.push_back(move(*arc, backoff));
    }
    if (!state.backoff || depth == Acceptor::kMaxBackoffs) backoff = kNever;
    else backoff += state.backoff->cost, id = state.backoff->next;
  }
  std::sort(moves.begin() + first, moves.end());
  return backoff;
}

float PairModel::cost(TextView input, TextView output, std::vector<Step>* steps) const {
  // Viterbi over cells (input position, output position), each with a list of n-gram states.
  struct Token {
    StateId state;
    float cost;
    Label rule;
    int previous, sibling;
  };
  thread_local auto scratch = std::make_unique<std::pair<std::vector<Token>, std::vector<int>>>();
  std::vector<Token>& tokens = scratch->first;
  std::vector<int>& cells = scratch->second;
  const size_t row = output.size() + 1, last = (input.size() + 1) * row - 1;
  tokens.assign(1, {ngram_.start(), 0, kEpsilon, -1, -1});
  cells.assign(last + 2, -1);
  cells[0] = 0;

  auto relax = [&](size_t cell, Token token) {
    if (!(token.cost < kNever)) return;
    int at = cells[cell];
    while (at >= 0 && tokens[at].state != token.state) at = tokens[at].sibling;
    token.sibling = at < 0 ? cells[cell] : tokens[at].sibling;
    if (at < 0) cells[cell] = tokens.size(), tokens.push_back(token);
    else if (token.cost < tokens[at].cost) tokens[at] = token;
  };
  auto apply = [&](Label label, size_t from, size_t to) {
    for (int at = cells[from]; at >= 0; at = tokens[at].sibling) {
      StateId state = tokens[at].state;
      float step = label == kEpsilon ? ngram_.finish(std::exchange(state, ngram_.start())) : ngram_.step(state, label);
      relax(to, {state, tokens[at].cost + step, label, at, -1});
    }
  };

  for (size_t cell = 0; cell <= last; ++cell) {
    if (cells[cell] < 0) continue;
    TextView unread = input.substr(cell / row), unwritten = output.substr(cell % row);
    if (cell == last || (!unwritten.empty() && unwritten[0] == kSpace)) apply(kEpsilon, cell, cell + 1);
    for (size_t read = 0; read <= std::min(longest_input_, unread.size()); ++read) {
      const uint32_t* chunk = chunk_index_.find(hash_of(unread.substr(0, read)));
      for (size_t written = !read; chunk && written <= std::min(longest_output_, unwritten.size()); ++written) {
        const uint32_t* first = rule_index_.find(hash_of(unwritten.substr(0, written), mix(2, *chunk)));
        // Rules that differ only in their context have neighbouring labels.
        for (Label label = first ? *first : labels(); label < labels() && rules_[label] == rules_[*first]; ++label)
          apply(label, cell, cell + read * row + written);
      }
    }
  }
  int end = cells[last + 1];
  if (end < 0) return kNever;
  for (int at = end; steps && at > 0; at = tokens[at].previous)
    steps->insert(steps->begin(), {tokens[at].rule, tokens[at].cost - tokens[tokens[at].previous].cost});
  return tokens[end].cost;
}

}  // namespace gairai
