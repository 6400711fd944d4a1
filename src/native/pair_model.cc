#include "pair_model.h"

#include <tuple>

namespace gairai {
namespace {

constexpr size_t kLongestRule = 1024;
constexpr size_t kMostFollowers = 1 << 22;  // or rules that share a state could fill the memory

// Bounds on the omens, which see only one step ahead.
constexpr float kDearestWriting = 4;
constexpr float kSilenceCost = 1;    // of a rule that writes nothing, beyond its own
constexpr float kEndingCost = 1.5f;  // of ending the word here, so that another reads the symbol

}  // namespace

PairModel::PairModel(const Acceptor& ngram, std::vector<Rule> rules) : ngram_(ngram), rules_(std::move(rules)) {
  rules_.insert(rules_.begin(), Rule());
  index_rules();
  read_unigrams();
  read_bigrams();
}

PairModel::Chunk& PairModel::claim_chunk(TextView input) {
  const uint32_t index = chunk_index_.claim(hash_of(input), chunks_.size());
  return index < chunks_.size() ? chunks_[index] : chunks_.emplace_back();
}

void PairModel::index_rules() {
  traits_.resize(rules_.size());
  for (Label label = 1; label < labels(); ++label) {
    const auto& [input, output] = rules_[label];
    require(!input.empty() || !output.empty(), "a rule neither reads nor writes");
    require(input.size() + output.size() <= kLongestRule, "a rule is too long");
    for (size_t length = 1; length < input.size(); ++length)
      claim_chunk(TextView(input).substr(0, length)), claim_chunk(TextView(input).substr(length));
    Chunk& chunk = claim_chunk(input);
    if (chunk.first == kEpsilon) chunk.first = label;
    chunk.last = label, chunk.first_letters |= bit(output[0]);
    traits_[label] = {chunk.first, uint32_t(letters_.size()), uint32_t(output.size()), uint8_t(bin(output[0])), 0};
    if (rules_[label] == rules_[label - 1]) traits_[label].letters = traits_[label - 1].letters;
    else letters_ += output + U'\0';
    uint64_t key = mix(2, chunk.first);
    auto claim = [&]() -> uint32_t& {
      return chunk.keys.set(key % chunk.keys.size()), rule_index_.claim(key, kEpsilon);
    };
    for (char32_t letter : output) key = mix(key, letter), claim();
    if (uint32_t& first = claim(); first == kEpsilon) first = label;
    longest_input_ = std::max(longest_input_, input.size());
    longest_output_ = std::max(longest_output_, output.size());
  }
}

void PairModel::read_unigrams() {
  unigram_state_ = ngram_.start();
  for (int depth = 0; depth < Acceptor::kMaxBackoffs; ++depth)
    if (auto backoff = ngram_.state(unigram_state_).backoff) unigram_state_ = backoff->next;
  const Span<Acceptor::Arc> stored = ngram_.state(unigram_state_).arcs;
  std::vector<Acceptor::Arc> arcs(stored.begin(), stored.end());
  for (Acceptor::Arc arc : arcs) check(arc);
  std::stable_sort(arcs.begin(), arcs.end(), [](auto a, auto b) { return a.cost < b.cost; });

  for (Lookahead& lookahead : lookaheads_) lookahead.writing.fill(kNever);
  for (Acceptor::Arc arc : arcs) {
    Traits& rule = traits_[arc.label];
    const Text& input = rules_[arc.label].first;
    Chunk& chunk = claim_chunk(input);
    chunk.unigrams.push_back(arc), lower(chunk.least_unigram, arc.cost);
    rule.place = chunk.unigrams.size() < kBins ? chunk.unigrams.size() : 0;
    lower(lookaheads_[bin(input[0])].writing[rule.first_letter], arc.cost);
  }
  const CostByBin inserting = lookaheads_[kEpsilon].writing;
  for (Lookahead& lookahead : lookaheads_) {
    const float least = *std::min_element(lookahead.writing.begin(), lookahead.writing.end());
    const float silent = lookahead.writing[kEpsilon];  // after which any letter may come
    for (int i = 0; i < kBins; ++i)
      lookahead.writing[i] =
          std::min(kDearestWriting, std::min({lookahead.writing[i], silent + kSilenceCost, inserting[i]}) - least);
    lower(lookahead.writing[kEpsilon], kEndingCost);
    lookahead.writing[bin(kJoin)] = lookahead.writing[bin(kSpace)] = lookahead.writing[kEpsilon];
  }
}

void PairModel::read_bigrams() {
  for (Lookahead& lookahead : lookaheads_) lookahead.surprise.resize(rules_.size());
  bigrams_.resize(rules_.size());
  index_bigrams(kEpsilon, ngram_.start());
  const Acceptor::State unigrams = ngram_.state(unigram_state_);
  const CostByBin usual = cheapest_by_symbol(unigrams);
  for (Acceptor::Arc arc : unigrams.arcs) {
    const Acceptor::State after = ngram_.state(arc.next);
    if (!after.backoff) continue;
    const CostByBin cheapest = cheapest_by_symbol(after);
    index_bigrams(arc.label, arc.next);
    auto surprise = [&](int i) { return std::min(float(after.backoff->cost), cheapest[i] - usual[i]); };
    for (int i = 0; i < kBins; ++i)
      if (usual[i] < kNever)
        lookaheads_[i].surprise[arc.label] =
            std::min(127.f, std::max(-127.f, kSurpriseUnits * std::min(surprise(i), surprise(0) + kEndingCost)));
  }
}

void PairModel::index_bigrams(Label rule, StateId id) {
  const Acceptor::State state = ngram_.state(id);
  if (!state.backoff || state.backoff->next != unigram_state_ || bigrams_[rule].state != kNoState) return;
  if (followers_.size() > kMostFollowers) return;
  bigrams_[rule] = {id, state.backoff->cost};
  const auto first = followers_.insert(followers_.end(), state.arcs.begin(), state.arcs.end()), last = followers_.end();
  std::for_each(first, last, [&](Acceptor::Arc arc) { check(arc); });
  auto chunk = [&](Acceptor::Arc arc) { return traits_[arc.label].chunk; };
  auto order = [&](Acceptor::Arc arc) { return std::tuple(chunk(arc), float(arc.cost), Label(arc.label)); };
  std::sort(first, last, [&](auto a, auto b) { return order(a) < order(b); });
  uint64_t letters = 0;
  for (auto arc = first; arc != last; ++arc) {
    letters |= bit(traits_[arc->label].first_letter);
    if (arc + 1 != last && chunk(arc[1]) == chunk(*arc)) continue;
    bigrams_[rule].chunks |= bit(chunk(*arc));
    run_index_.claim(run_key(rule, chunk(*arc)), runs_.size() - 1);
    runs_.push_back({size_t(arc + 1 - followers_.begin()), std::exchange(letters, 0)});
  }
}

void PairModel::check(Acceptor::Arc arc) const {
  require(arc.label > 0 && arc.label < labels(), "an arc names no rule");
  require(arc.cost == arc.cost, "a cost is not a number");
}

CostByBin PairModel::cheapest_by_symbol(const Acceptor::State& state) const {
  CostByBin cheapest;
  cheapest.fill(kNever), cheapest[kEpsilon] = state.final_cost;
  for (Acceptor::Arc arc : state.arcs) {
    check(arc);
    lower(cheapest[bin(rules_[arc.label].first[0])], arc.cost);
  }
  return cheapest;
}

float PairModel::pruned_cost(TextView input, TextView output, float limit, float threshold,
                             std::vector<Step>* steps) const {
  // Viterbi over cells (input position, output position), each with a list of n-gram states.
  struct Token {
    StateId state;
    float cost;
    Label rule;
    int previous, sibling;
  };
  const size_t row = output.size() + 1, last = (input.size() + 1) * row - 1;
  std::vector<int> cells(last + 2, -1);
  std::vector<float> limits(input.size() + 2, limit);  // by input position
  std::vector<const Chunk*> reading;                   // by length
  reading.reserve(longest_input_ + 1);
  size_t furthest = 0;
  std::vector<Token> tokens;
  tokens.reserve(8 * row), tokens.push_back({ngram_.start(), 0, kEpsilon, -1, -1}), cells[0] = 0;

  auto relax = [&](size_t position, size_t cell, Token token) {
    if (!(token.cost < limits[position])) return;
    if (position < input.size()) lower(limits[position], token.cost + threshold);
    furthest = std::max(furthest, position);
    int at = cells[cell];
    while (at >= 0 && tokens[at].state != token.state) at = tokens[at].sibling;
    token.sibling = at < 0 ? cells[cell] : tokens[at].sibling;
    if (at < 0) cells[cell] = tokens.size(), tokens.push_back(token);
    else if (token.cost < tokens[at].cost) tokens[at] = token;
  };

  for (size_t position = 0; position <= input.size(); ++position) {
    if (position > furthest) return kNever;
    reading.assign(1, chunk({}));
    for (size_t read = 1; position + read <= input.size(); ++read)
      if (const Chunk* longer = chunk(input.substr(position, read))) reading.push_back(longer);
      else break;
    for (size_t done = 0, cell = position * row; done < row; ++done, ++cell)
      for (int at = cells[cell]; at >= 0; at = tokens[at].sibling) {
        const Token from = tokens[at];
        if (!(from.cost < limits[position])) continue;
        if (cell == last || (done < output.size() && output[done] == kSpace))
          relax(position, cell + 1, {ngram_.start(), from.cost + ngram_.finish(from.state), kEpsilon, at, -1});
        for (size_t read = 0; read < reading.size(); ++read) {
          if (!reading[read]) continue;
          const Chunk& chunk = *reading[read];
          uint64_t key = mix(2, chunk.first);
          for (size_t written = 0; done + written < row; ++written) {
            if (written) key = mix(key, output[done + written - 1]);
            const uint32_t* first = chunk.keys[key % chunk.keys.size()] ? rule_index_.find(key) : nullptr;
            if (!first && written) break;
            if (!first || *first == kEpsilon) continue;
            // Rules that differ only in their context have neighbouring labels.
            Label label = *first;
            do {
              StateId state = from.state;
              const float cost = from.cost + ngram_.step(state, label);
              relax(position + read, cell + read * row + written, {state, cost, label, at, -1});
            } while (++label < labels() && traits_[label].letters == traits_[*first].letters);
          }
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
