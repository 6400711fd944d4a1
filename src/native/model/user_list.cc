#include "user_list.h"

#include "generated/constants.h"
#include "unicode.h"

namespace gairai {
namespace {

// What a user lists is never rare, and a short list's words are merely common.
constexpr double kLowestFrequency = 1, kHighestFrequency = 7;
// What a favoured word gains, in nats. A short one gains less, or a long list would cut up every word.
constexpr float kFavour = 5, kFavourPerLetter = 1;
constexpr float kPhraseFavour = 5;  // what a word gains after the one that it follows in a favoured phrase
constexpr size_t kLongestAcronym = 5;

// Runs of letters and digits, with the apostrophes inside them.
std::vector<TextView> tokens_of(TextView text) {
  std::vector<TextView> tokens;
  for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = word_end(text, start, is_alnum);
    if (end > start) tokens.push_back(slice(text, start, end));
  }
  return tokens;
}

float word_cost(size_t length, double share, const Manifest::Weights& scales) {
  const double frequency = std::clamp(std::log(share / kUsualShare), kLowestFrequency, kHighestFrequency);
  const double by_frequency =
      frequency * (weight(scales, "word.frequency") + frequency * weight(scales, "word.frequency_squared"));
  return float(weight(scales, "word") + weight(scales, "word.log_length") * std::log1p(length) + by_frequency);
}

Scored table_row(const Text& key, const Text& value, float cost) { return {key + kTab + value, cost}; }

// A bigram of the `labels`, in which a word gains after each word that has it among its `followers`.
std::string bigram_file(const std::map<Text, Label>& labels, const std::map<Text, std::set<Text>>& followers) {
  std::map<Text, StateId> histories;
  for (const auto& each : followers) histories.emplace(each.first, StateId(histories.size() + 1));
  constexpr Acceptor::Arc kFinal{-1, 0, kNoState};
  std::vector<Acceptor::Arc> arcs = {kFinal, {WordNgram::kUnknown, 0, 0}};
  std::vector<uint32_t> offsets = {0};
  auto add_arc = [&](const Text& word, float cost) {
    const auto label = labels.find(word);
    const auto history = histories.find(word);
    if (label != labels.end()) arcs.push_back({label->second, cost, history == histories.end() ? 0 : history->second});
  };
  for (const auto& each : labels) add_arc(each.first, 0);
  for (const auto& each : followers) {
    offsets.push_back(uint32_t(arcs.size()));
    arcs.insert(arcs.end(), {kFinal, {kEpsilon, 0, 0}});
    for (const Text& word : each.second) add_arc(word, -kPhraseFavour);
  }
  offsets.push_back(uint32_t(arcs.size()));
  return acceptor_file(0, bytes_of(offsets), bytes_of(arcs));
}

}  // namespace

std::vector<Text> words_of(TextView target) {
  Text text = normal_form(Form::kNfc, target);
  for (char32_t& c : text) c = c < kSpace || contains(U"-‐‑–—", c) ? kSpace : c == U'’' ? U'\'' : c;
  const std::vector<TextView> words = split(text);
  return {words.begin(), words.end()};
}

UserList::UserList(const Model& model, const Counts& counts) : letters_(model.channels().letters() + kSpace) {
  double total = 0;
  for (const auto& each : counts) total += each.second;
  std::map<Text, double> shares;
  for (const auto& [entry, count] : counts) {
    for (const Text& each : keys(entry)) {
      forms[each].push_back(entry);
      shares[each] += total ? count / total : 0;
    }
  }
  const Manifest::Weights& scales = model.parts().manifest.scales;
  std::vector<Scored> entries;
  for (const auto& [each, share] : shares) entries.emplace_back(each, word_cost(each.size(), share, scales));
  const Guide guide{&model.parts().acceptor("guide.fst"), float(weight(scales, "word.guide"))};
  trie = build_trie(std::move(entries), {guide}, float(weight(scales, "word.letter")));
}

Text UserList::key(TextView text) const {
  if (all_of(text, is_ascii) && all_of(text, is_alpha)) return lower_case(text);
  Text joined;
  for (const Text& word : words_of(lower_case(text)))
    for (TextView token : tokens_of(word)) joined.append(!joined.empty(), kSpace).append(token);
  for (char32_t& c : joined)
    if (!contains(letters_, c)) c = normal_form(Form::kNfkd, {&c, 1})[0];
  return joined;
}

// An entry that holds an acronym has a second key, since Edits reads the names of letters as capitals.
std::vector<Text> UserList::keys(TextView entry) const {
  const Text plain = entry.size() > kLongestItem ? Text() : key(entry);
  if (plain.empty()) return {};
  if (is_lower(entry) || is_title(entry)) return {plain};
  Text spelled;
  bool has_acronym = false;
  for (TextView token : tokens_of(entry)) {
    const bool is_acronym = is_upper(token) && token.size() <= kLongestAcronym;
    spelled.append(!spelled.empty(), kSpace).append(is_acronym ? Text(token) : key(token));
    has_acronym |= is_acronym;
  }
  if (!has_acronym) return {plain};
  return {plain, spelled};
}

std::map<std::string, std::string> favouring_files(const Model& model, const Counts& counts) {
  Counts words;
  std::map<Text, std::set<Text>> followers;
  std::map<Text, Label> labels;
  for (const auto& [entry, count] : counts) {
    Text previous;
    for (const Text& word : words_of(entry)) {
      const Text folded = lower_case(word);
      words.emplace_back(word, count);
      if (labels.size() < kMostWords && folded.size() <= kLongestItem) labels.try_emplace(folded);
      if (!previous.empty()) followers[previous].insert(folded);
      previous = folded;
    }
  }
  std::vector<Scored> vocabulary, capitals;
  for (auto& [word, label] : labels) {
    label = kFirstWord + Label(vocabulary.size());
    vocabulary.push_back(table_row(word, Text(1, label), -std::min(kFavour, kFavourPerLetter * word.size())));
  }
  UserList list(model, words);
  for (const auto& [key, forms] : list.forms)  // a list in lower case says nothing about capitals
    if (forms[0] != key && forms[0] != lower_case(key)) capitals.push_back(table_row(key, forms[0], 0));
  return {{"user-words.fst", std::move(list.trie)},
          {"user-capitals.fst", build_trie(std::move(capitals), {}, 0)},
          {"user-vocabulary.fst", build_trie(std::move(vocabulary), {}, 0)},
          {"user-phrases.fst", bigram_file(labels, followers)}};
}

Model favouring(const Model& model, const Counts& counts) {
  const Parts& parts = model.parts();
  auto files = favouring_files(model, counts);
  std::vector<std::string> names = parts.names();
  for (const auto& each : files) names.push_back(each.first);
  auto read = [&parts, files = std::move(files)](const std::string& name) {
    const auto added = files.find(name);
    return added == files.end() ? parts.bytes(name) : std::string_view(added->second);
  };
  return Model(std::make_shared<Parts>(parts.manifest, names, std::move(read)), model.kinds(), &model);
}

}  // namespace gairai
