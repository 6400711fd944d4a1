#include "readings.h"

#include "../model/beams.h"
#include "../model/unicode.h"
#include "generated/reverse.h"
#include "tokens.h"

namespace gairai {
namespace {

using namespace readings;

bool is_vowel(char32_t c) { return contains(U"AEIOUY", c); }

double longest_run(TextView word, bool of_vowels) {
  size_t longest = 0;
  for (size_t start = 0; start < word.size(); ++start)
    longest = std::max(longest, run_end(word, start, [&](char32_t c) { return is_vowel(c) == of_vowels; }) - start);
  return double(longest);
}

double cost_in(const Spellings& spellings, TextView text, double otherwise) {
  const Spelling* found = find(spellings, text);
  return found ? found->cost : otherwise;
}

}  // namespace

bool has_vowel(TextView word) { return !all_of(word, is_ascii) || any_of(upper_case(word), is_vowel); }

WordReader::WordReader(const Model& model, size_t n, const Beam& beam)
    : model_(model),
      parts_(model.parts()),
      n_(n),
      beam_(beam),
      generated_weights_(chosen(kGenerated, parts_.manifest.confidence)),
      spelled_weights_(chosen(kSpelled, parts_.manifest.confidence)) {}

Spellings WordReader::listed(TextView key) const {
  std::vector<Scored> found = model_.listed_readings(key);
  if (found.empty() && !all_of(key, is_ascii)) found = model_.listed_readings(unaccented(key));
  Spellings distinct;  // a model that was added to may list a reading twice
  for (auto each = found.rbegin(); each != found.rend(); ++each) keep_cheaper(distinct, {each->first, each->second});
  return sorted(std::move(distinct));
}

Spellings WordReader::generated(TextView word) const {
  const Text plain = spellable(word);
  if (!can_write(plain)) return {};
  Spellings by_letters = read_back(Channel::kEdits, {plain}, beam_);
  if (by_letters.empty()) by_letters = read_back(Channel::kEdits, {plain}, kLastResort);
  std::vector<Text> phones;
  if (const Acceptor* pronunciations = parts_.optional("pronunciations.fst"))
    for (const Scored& each : look_up(*pronunciations, word)) phones.push_back(each.first);
  const Spellings by_phones = read_back(Channel::kSounds, phones, beam_), trusted = compounds(plain);
  const Spellings romanized = written(plain);

  Spellings proposals = by_letters, readings;
  for (const Spellings* more : {&by_phones, &trusted, &romanized}) append(proposals, *more);
  for (const auto& [text, cost] : proposals) {
    if (text.empty() || find(readings, text)) continue;
    const double rarity = usage_cost(text);
    const std::vector<double> features = {
        std::min(cost_in(by_letters, text, kEditsVeto), 2 * kEditsVeto),
        by_phones.empty() ? 0 : std::min(cost_in(by_phones, text, kSoundsVeto), kSoundsVeto),
        std::min<double>(parts_.acceptor("borrowed.fst").cost(text), kOddest),
        double(text.size()),
        double(rarity < kNever),
        rarity < kNever ? -rarity : 0,
        -cost_in(trusted, text, 0),
        double(find(romanized, text) != nullptr)};
    readings.push_back({text, -dot(generated_weights_, features)});
  }
  return normalized(sorted(readings));
}

Spellings WordReader::spelled(TextView word) const {
  const Text letters = upper_case(unaccented(word));
  if (!can_write(letters)) return {};
  Spellings names = read_back(Channel::kEdits, {letters}, beam_);
  for (Spelling& each : names) each.cost *= kNamesScale;
  return normalized(names);
}

double WordReader::odds_of_spelling(TextView word, bool is_listed) const {
  const TextView inner = word.size() > 2 ? slice(word, 1, word.size() - 1) : TextView();
  return dot(spelled_weights_,
             {1, double(word.size() <= kLongestShortWord), std::min(double(word.size()), 10.0),
              double(!has_vowel(word)), double(!has_vowel(inner)), std::min(longest_run(word, false), 4.0),
              std::min(longest_run(word, true), 4.0), double(is_listed)});
}

double WordReader::usage_cost(TextView text) const {
  const Acceptor* usage = parts_.optional("usage.fst");
  return usage ? usage->cost(text) : kNever;
}

Text WordReader::heard(TextView text) const {
  if (parts_.has("variants.fst"))
    for (const Scored& output : transduce(parts_.transducer("variants.fst"), text, 1, false)) return output.first;
  return model_.script().key(text);
}

// The word without apostrophes, and without the accents that the model has never met.
Text WordReader::spellable(TextView word) const {
  Text plain;
  for (const char32_t& c : word)
    if (const TextView letter(&c, 1); c != U'\'') plain += can_write(letter) ? Text(letter) : unaccented(letter);
  return plain;
}

Text WordReader::repaired(TextView text) const {
  return parts_.has("repair.fst") ? rewritten(parts_.transducer("repair.fst"), text) : model_.script().normalize(text);
}

// The source of a romanization, if it has one.
Spellings WordReader::written(TextView romanized) const {
  Spellings sources;
  for (const auto& [text, cost] : transduce(parts_.transducer("unromanize.fst"), romanized, 1, false))
    sources.push_back({repaired(text), cost});
  return sources;
}

// The sources of any of `inputs`, at their costs above the least.
Spellings WordReader::read_back(Channel channel, const std::vector<Text>& inputs, Beam beam) const {
  if (inputs.empty()) return {};
  beam.threshold = float(beam.threshold * kBeamScale);
  beam.margin = float(beam.margin * kBeamScale);
  const Lexicon romanized{&parts_.acceptor("romanized.fst"), false};
  const Decoder decoder{model_.channels().model(channel, true), {romanized}, {}, false, false};
  std::vector<Spellings> by_input(inputs.size());
  search_words(decoder, inputs, n_ + kSpareAnswers, beam, false,
               [&](size_t i, size_t count, const PhraseSearch& search) {
                 for (size_t rank = 0; rank < count; ++rank)
                   append(by_input[i], shifted(written(search.answer(rank, false).text), search.cost(rank)));
               });
  Spellings all, sources;
  for (const Spellings& each : by_input) append(all, each);
  all = merged(all);
  for (const auto& [text, cost] : all)
    if (!text.empty()) sources.push_back({text, cost - all[0].cost});
  return sources;
}

// Readings of the word as two listed ones. A cost says, negated, how far one can be trusted, up to 1.
Spellings WordReader::compounds(TextView word) const {
  Spellings found;
  for (size_t cut = kShortestPart; cut + kShortestPart <= word.size(); ++cut) {
    const Spellings heads = listed(word.substr(0, cut));
    const Spellings tails = heads.empty() ? heads : listed(word.substr(cut));
    if (tails.empty()) continue;
    const double length = double(std::min({cut, word.size() - cut, kLongPart})) / kLongPart;
    const double sure = 1 / (1 + std::exp(std::min(std::max(heads[0].cost, tails[0].cost) + 2, kOddest)));
    keep_cheaper(found, {heads[0].text + tails[0].text, -length * sure});
  }
  return found;
}

}  // namespace gairai
