#include "pair_model.h"

#include <numeric>
#include <tuple>

namespace gairai {
namespace {

constexpr size_t kLongestRule = 1024;
constexpr size_t kMostFollowers = 1 << 22;  // or rules that share a state could fill the memory

// Bounds on the look-aheads, which see only one step ahead.
constexpr float kDearestWriting = 4;
constexpr float kSilenceCost = 1;    // of a rule that writes nothing, beyond its own
constexpr float kEndingCost = 1.5f;  // of ending the word here, so that another reads the symbol
// A rare rule's bigrams have seen few symbols, so they overstate the surprise. The credit is for each nat of rarity.
constexpr float kRarityCredit = 0.083f, kUsualRarity = 6, kRarest = 12;

}  // namespace

PairModel::PairModel(const Acceptor& ngram, std::vector<Rule> rules) : ngram_(ngram), rules_(std::move(rules)) {
  rules_.insert(rules_.begin(), Rule());
  index_rules();
  flag_chunks();
  read_unigrams();
  read_bigrams();
}

PairModel::Chunk& PairModel::claim_chunk(TextView input) {
  const uint32_t index = chunk_index_.claim(hash_of(input), chunks_.size());
  return index < chunks_.size() ? chunks_[index] : chunks_.emplace_back(Chunk{index});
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
    traits_[label] = {chunk.index, uint32_t(letters_.size()), output[0], uint16_t(output.size()),
                      uint8_t(bin(output[0])), 0};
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

void PairModel::flag_chunks() {
  constexpr size_t kOwn = 32, kShared = kBins - kOwn;
  require(chunks_.size() <= 1 << kChunkBits, "its rules read too many different texts");
  std::vector<size_t> rules(chunks_.size()), largest(chunks_.size());
  for (Label label = 1; label < labels(); ++label) ++rules[traits_[label].chunk];
  std::iota(largest.begin(), largest.end(), 0);
  sort_stably(largest, [&](size_t a, size_t b) { return rules[a] > rules[b]; });
  for (size_t i = 0; i < largest.size(); ++i) chunks_[largest[i]].flag = bit(i < kOwn ? i : kOwn + i % kShared);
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
  unigrams_.assign(labels(), {kEpsilon, kNever, unigram_state_});
  for (Acceptor::Arc arc : arcs) {
    unigrams_[arc.label] = arc;
    Traits& rule = traits_[arc.label];
    const Text& input = rules_[arc.label].first;
    Chunk& chunk = chunks_[rule.chunk];
    rule.place = chunk.unigrams.size() + 1 < kBins ? chunk.unigrams.size() + 1 : 0;
    chunk.unigrams.push_back(option(arc)), lower(chunk.least_unigram, arc.cost);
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
    const float credit = kRarityCredit * (std::min(kRarest, float(arc.cost)) - kUsualRarity);
    for (int i = 0; i < kBins; ++i)
      if (usual[i] < kNever) {
        const float units = kSurpriseUnits * (std::min(surprise(i), surprise(0) + kEndingCost) - credit);
        lookaheads_[i].surprise[arc.label] = std::min(127.f, std::max(-127.f, units));
      }
  }
}

void PairModel::index_bigrams(Label rule, StateId id) {
  const Acceptor::State state = ngram_.state(id);
  if (!state.backoff || state.backoff->next != unigram_state_ || bigrams_[rule].state != kNoState) return;
  if (followers_.size() > kMostFollowers) return;
  Bigrams& bigrams = bigrams_[rule] = {id, state.backoff->cost, 0, uint32_t(runs_.size())};
  std::vector<std::pair<uint64_t, Acceptor::Arc>> arcs;
  arcs.reserve(state.arcs.size());
  for (Acceptor::Arc arc : state.arcs) check(arc), arcs.emplace_back(chunks_[traits_[arc.label].chunk].flag, arc);
  auto order = [](auto each) { return std::tuple(each.first, float(each.second.cost), Label(each.second.label)); };
  std::sort(arcs.begin(), arcs.end(), [&](auto& a, auto& b) { return order(a) < order(b); });
  for (auto each = arcs.begin(); each != arcs.end();) {
    const uint64_t flag = each->first;
    Followers& run = runs_.emplace_back(Followers{0, uint32_t(followers_.size()), 0});
    for (; each != arcs.end() && each->first == flag; ++each)
      run.first_letters |= bit(followers_.emplace_back(option(each->second)).first_letter);
    run.last = followers_.size(), bigrams.chunks |= flag;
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

// As the n-gram's own, but with no search among the many unigrams.
float PairModel::step(StateId& id, Label rule) const {
  float cost = 0;
  for (int depth = 0; id != unigram_state_; ++depth) {
    const Acceptor::State here = ngram_.state(id);
    const Acceptor::Arc* arc = seek(here.arcs, rule);
    if (arc != here.arcs.last && arc->label == rule) return id = arc->next, cost + arc->cost;
    if (!here.backoff || depth == Acceptor::kMaxBackoffs) return kNever;
    cost += here.backoff->cost, id = here.backoff->next;
  }
  return id = unigrams_[rule].next, cost + unigrams_[rule].cost;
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
    ngram_.prefetch_arcs(token.state);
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
              const float cost = from.cost + step(state, label);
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
