#include "confidence.h"

#include <numeric>

#include "generated/constants.h"
#include "unicode.h"

namespace gairai {
namespace {

constexpr const char* kFeatures[] = {"bias",  "cost",     "spread", "length",    "log_length",
                                     "words", "borrowed", "native", "generated", "new",
                                     "rare",  "loose",    "common", "clipping",  "stem"};
constexpr double kDearestCharacter = 15, kMostUnborrowed = 0.95;

// A model with no weights for attested answers trusts them. One with none for `fast` uses the rest.
std::vector<double> weights_for(const Manifest::Weights& stored, bool fast, bool attested) {
  std::string prefix = attested ? "attested." : "";
  if (fast && stored.count("fast." + prefix + "bias")) prefix = "fast." + prefix;
  std::vector<double> weights;
  if (prefix.empty() || stored.count(prefix + "bias"))
    for (const char* name : kFeatures) weights.push_back(weight(stored, prefix + name));
  return weights;
}

Text bare(TextView text) {
  return without(lower_case(text), [](char32_t c) { return !is_alnum(c); });
}

}  // namespace

Confidence::Confidence(const Parts& parts)
    : script_(parts.manifest.script),
      borrowed_(parts.acceptor("borrowed.fst")),
      unborrowed_(parts.optional("native.fst")),
      unborrowed_words_(parts.optional("native-words.fst")),
      guesses_(parts.optional("guesses.fst")) {
  for (bool fast : {false, true})
    for (bool attested : {false, true})
      weights_[fast][attested] = weights_for(parts.manifest.confidence, fast, attested);
}

double Confidence::of(TextView item, const Found& found, bool fast) const {
  const Found::Answer& best = found.answers[0];
  if (all_of(best.read, [](char32_t mark) { return mark == marks::kFixed || mark == marks::kAdded; })) return 1;
  auto share = [&](char32_t mark) {
    return double(std::count(best.read.begin(), best.read.end(), mark)) / best.read.size();
  };
  const double generated = share(marks::kListed) + share(marks::kNew) + share(marks::kAcronym);
  const std::vector<double>& weights = weights_[fast][best.entries == 1 && !generated];
  if (weights.empty()) return 1;

  const Text source = without(Text(item), [&](char32_t c) { return !script_(c); });
  const double length = double(source.size());
  auto oddity = [&](const Acceptor* ngram) {
    return ngram ? std::min<double>(ngram->cost(source), kDearestCharacter * length) : 0;
  };
  const double evidence[] = {1,
                             best.entries_cost,
                             double(best.cost) - found.total,
                             length,
                             std::log1p(length),
                             double(std::count(best.text.begin(), best.text.end(), kSpace)),
                             oddity(&borrowed_),
                             oddity(unborrowed_),
                             generated,
                             share(marks::kNew),
                             share(marks::kRare),
                             share(marks::kLoose),
                             share(marks::kCommon),
                             share(marks::kClipping),
                             share(marks::kStem)};
  static_assert(sizeof evidence / sizeof *evidence == std::size(kFeatures));
  return logistic(std::inner_product(weights.begin(), weights.end(), evidence, 0.0));
}

double Confidence::unborrowed_share(TextView word) const {
  return unborrowed_words_ ? kMostUnborrowed * std::exp(-double(unborrowed_words_->cost(word))) : 0;
}

double Confidence::ceiling(TextView item, TextView answer) const {
  const float cost = guesses_ ? guesses_->cost(bare(item) + U'\t' + bare(answer)) : kNever;
  return cost < kNever ? std::exp(-double(cost)) : 1;
}

}  // namespace gairai
