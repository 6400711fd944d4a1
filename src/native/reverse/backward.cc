#include "backward.h"

#include <tuple>

#include "../model/unicode.h"
#include "generated/constants.h"
#include "generated/reverse.h"
#include "readings.h"
#include "tokens.h"

namespace gairai {
namespace {

using namespace backward;

// The readings of some tokens.
struct Reading {
  Spellings spellings;
  double right = 1;  // the chance that the first is
  bool is_certain = true;
  bool is_unread = false;  // a word that stays as it is, for want of a reading
};

// What the words of an item say of each other. Names keep a separator between their words.
struct Phrase {
  explicit Phrase(Tokens tokens) {
    size_t words = 0, long_words = 0;
    for (const Token& token : tokens) {
      has_spaces |= token.spaced;
      if (!token.is_word) continue;
      words += 1;
      long_words += token.text.size() > 1;
      is_name &= is_title(token.text);
      is_shouted &= is_upper(token.text);
    }
    is_name &= has_spaces;
    is_shouted &= long_words > 1 || (has_spaces && words > 1);
  }

  bool has_spaces = false, is_name = true, is_shouted = true;
};

// Listed readings and their rivals in one list, each at the lesser of its costs.
Spellings beside(Spellings listed, const Spellings& rivals) {
  if (listed.empty()) return rivals;
  for (const Spelling& rival : rivals) keep_cheaper(listed, rival);
  return sorted(std::move(listed));
}

// The `n` best spellings of the readings in a row.
Spellings concatenated(const std::vector<Reading>& readings, size_t n) {
  Spellings whole = {{Text(), 0}};
  for (const Reading& reading : readings) {
    Spellings joined;
    for (size_t left = 0; left < whole.size(); ++left)
      for (size_t right = 0; right < std::min(reading.spellings.size(), n / (left + 1)); ++right)
        joined.push_back(
            {whole[left].text + reading.spellings[right].text, whole[left].cost + reading.spellings[right].cost});
    whole = &reading == &readings[0] ? std::move(joined) : sorted(std::move(joined));
    whole.resize(std::min(whole.size(), n));
  }
  return whole;
}

// The first spelling gets the probability `right`. The others share what it leaves, and none gains on it.
Spellings calibrated(Spellings spellings, double right) {
  const double least = -std::log(std::max(right, kTiny)), own = spellings[0].cost;
  const double left = kAmongRivals * (1 - right) / std::max(-std::expm1(-own), 1 - kSurest);
  spellings = shifted(std::move(spellings), std::max(-std::log(std::max(left, kTiny)), least - own));
  spellings[0].cost = least;
  return shifted(spellings, std::max(-total_cost(spellings), 0.0));
}

class Backward {
 public:
  Backward(const Model& model, size_t shown, const Beam& beam)
      : script_(model.script()),
        tokenizer_(model),
        shown_(shown),
        ranked_(std::max(shown, kRivals)),
        reader_(model, ranked_, beam),
        weights_(chosen(kConfidence, model.parts().manifest.confidence)) {}

  Decoding decode(TextView text) {
    if (text.size() > kLongestItem) return {{}, kTooLong};
    const std::vector<Token> tokens = tokenizer_.tokens(text);
    if (tokens.empty() || !tokenizer_.has_letter(text)) return {{}, kNothingToDecode};
    const std::vector<Reading> readings = read(span_of(tokens), kLongestSpan, Phrase(span_of(tokens)), script_.has_capitals());
    Spellings spellings =
        merged(concatenated(readings, shown_), [&](auto& each) { return lower_case(script_.key(each)); });
    double right = 1;
    bool is_certain = true;
    for (const Reading& reading : readings) {
      if (reading.is_unread && !script_.occurs_in(spellings[0].text)) return {{}, kNoSpelling};
      right *= reading.right;
      is_certain &= reading.is_certain;
    }
    if (!is_certain) spellings = calibrated(std::move(spellings), right);
    Decoding decoding;
    for (auto& [target, cost] : spellings)
      decoding.candidates.push_back({std::move(target), std::min(std::exp(-cost), 1.0)});
    return decoding;
  }

 private:
  // The readings of spans of at most `longest` tokens, with what stands between them.
  std::vector<Reading> read(Tokens tokens, size_t longest, Phrase phrase, bool cased = false) {
    std::vector<Reading> readings;
    for (const Token* next = tokens.first; next != tokens.last;) {
      if (next != tokens.first && next->spaced) readings.push_back({{{gap(next[-1], *next, phrase), 0}}});
      Tokens span{next, next + std::min<size_t>(longest, tokens.last - next)};
      Spellings listed;
      while (span.size() > 1 && (listed = reader_.listed(key_of(span))).empty()) --span.last;
      if (span.size() > 1) {
        const Spellings rivals =
            is_decided(listed) ? Spellings() : concatenated(read(span, span.size() - 1, phrase), ranked_);
        readings.push_back(weighed(key_of(span), listed, rivals, phrase));
      } else {
        readings.push_back(next->is_word ? remembered(next->text, phrase) : Reading{{{next->text, 0}}});
      }
      if (cased && !readings.back().is_certain)
        for (Spelling& each : readings.back().spellings) case_like(span, each.text);
      next = span.last;
    }
    return readings;
  }

  // Gives each word of a reading the capitals of the original word in its place.
  void case_like(Tokens originals, Text& reading) const {
    auto is_letter = [&](char32_t c) { return script_.is_letter(c); };
    size_t end = 0;
    for (const Token& original : originals) {
      if (!original.is_word) continue;
      const size_t start = run_end(reading, end, std::not_fn(is_letter));
      end = run_end(reading, start, is_letter);
      const bool is_all_capitals = original.text.size() > 1 && is_upper(original.text);
      const size_t last = is_all_capitals ? end : std::min(end, start + is_upper(original.text.substr(0, 1)));
      for (size_t at = start; at < last; ++at) reading[at] = script_.capital(reading[at]);
    }
  }

  Text gap(const Token& before, const Token& after, Phrase phrase) const {
    // A script that has spaces keeps them all. In any other, two numbers must not become one.
    if (script_.has_spaces() || (is_digit(before.text.back()) && is_digit(after.text[0]))) return U" ";
    auto is_word = [&](const Token& token) { return token.is_word || script_.is_word(token.text); };
    return phrase.is_name && is_word(before) && is_word(after) ? script_.separator() : Text();
  }

  const Reading& remembered(const Text& word, Phrase phrase) {
    const auto [place, is_new] = words_.try_emplace({word, phrase.has_spaces, phrase.is_shouted});
    if (is_new) place->second = read_word(word, phrase);
    return place->second;
  }

  Reading read_word(TextView word, Phrase phrase) const {
    const Text lower = lower_case(word);
    const Spellings listed = reader_.listed(lower);
    if (!is_upper(word)) {
      const double odds = word.size() == 1 || !has_vowel(word) ? kNoVowelOdds : -kNever;
      return weighed(word, listed, is_decided(listed) ? Spellings() : unlisted(lower, {}, odds), phrase);
    }
    const bool is_shouted = phrase.is_shouted && !listed.empty() && word.size() > 1 && has_vowel(word);
    const bool is_common = !listed.empty() && listed[0].cost <= kCommonWordCost;
    const double odds = is_shouted || is_common ? -kShoutedOdds : reader_.odds_of_spelling(word, !listed.empty());
    const Spellings own = shifted(reader_.listed(word), is_shouted * kShoutedOdds);
    return weighed(word, own, is_decided(own) ? Spellings() : unlisted(lower, listed, odds), phrase);
  }

  // Nothing that is generated can overtake a listed reading at a cost of 0 or less.
  bool is_decided(const Spellings& listed) const { return shown_ == 1 && !listed.empty() && listed[0].cost <= 0; }

  // A word's readings as a word, and at the given log odds as the names of its letters.
  Spellings unlisted(TextView word, const Spellings& listed, double odds) const {
    Spellings said = normalized(beside(listed, reader_.generated(word)));
    const Spellings spelled = odds > -kNever || said.empty() ? reader_.spelled(word) : Spellings();
    if (said.empty() || spelled.empty()) return said.empty() ? spelled : said;
    append(said, shifted(spelled, -odds));
    return normalized(merged(said));
  }

  // Puts first the first of the variants that are likeliest together.
  Reading weighed(TextView text, const Spellings& listed, const Spellings& rivals, Phrase phrase) const {
    const Spellings spellings = beside(listed, rivals);
    if (spellings.empty()) return {{{Text(text), 0}}, 0, false, true};
    Spellings odds = listed;
    odds.push_back({Text(), 0});  // what is not listed has odds of 1 in all, whether or not it was searched
    const double total = total_cost(odds);
    const bool is_listed = !listed.empty() && listed[0].cost <= 0;
    const Spellings& contenders = is_listed ? listed : spellings;
    const Spelling best =
        contenders.size() == 1 ? contenders[0] : merged(contenders, [&](auto& each) { return reader_.heard(each); })[0];
    const double share = std::min(std::exp(total - best.cost), kSurest);
    const std::vector<double> evidence = {1,
                                          std::log(std::max(share, 1e-9) / (1 - share)),
                                          double(is_listed),
                                          double(reader_.usage_cost(best.text) < kNever),
                                          std::log(double(text.size())),
                                          double(!is_lower(text)),
                                          double(phrase.has_spaces)};
    Reading reading{{{best.text, spellings[0].cost - total}}, logistic(dot(weights_, evidence)), false};
    for (const auto& [other, cost] : spellings)
      if (other != best.text) reading.spellings.push_back({other, cost - total});
    return reading;
  }

  const Script& script_;
  const Tokenizer tokenizer_;
  const size_t shown_, ranked_;  // how many readings will be seen, and how many compete
  const WordReader reader_;
  const std::vector<double> weights_;
  std::map<std::tuple<Text, bool, bool>, Reading> words_;
};

}  // namespace

std::vector<Decoding> decode_backward(const Model& model, const std::vector<Text>& texts, size_t n, const Beam& beam) {
  Backward backward(model, n, beam);
  std::vector<Decoding> decodings;
  for (const Text& text : texts) decodings.push_back(backward.decode(text));
  return decodings;
}

}  // namespace gairai
