#include "manifest.h"

#include "generated/constants.h"

namespace gairai {
namespace {

constexpr double kLargestWeight = 1e6, kLargestCount = 1e19;

Manifest::Weights weights_in(const Json& json) {
  Manifest::Weights weights;
  for (const auto& [name, value] : json.members()) weights[name] = value.number(-kLargestWeight, kLargestWeight);
  return weights;
}

}  // namespace

Alphabet::Alphabet(TextView text) : written_(text) {
  size_t at = 0;
  auto next = [&] {
    at += character_at(text, at) == U'\\';
    require(at < text.size(), "its alphabets are damaged");
    return text[at++];
  };
  std::vector<std::pair<char32_t, char32_t>> ranges;
  while (at < text.size()) {
    char32_t first = next(), last = first;
    if (character_at(text, at) == U'-') {
      ++at;
      last = next();
    }
    require(first <= last, "its alphabets are damaged");
    ranges.emplace_back(first, last + 1);
  }
  std::sort(ranges.begin(), ranges.end());
  for (auto [start, end] : ranges) {
    if (bounds_.empty() || bounds_.back() < start) bounds_ += {start, end};
    else bounds_.back() = std::max(bounds_.back(), end);
  }
}

Manifest::Manifest(const Json& json)
    : typed(json["alphabets"]["typed"].text()),
      script(json["alphabets"]["script"].text()),
      separators(json["alphabets"]["separators"].text()),
      readings(size_t(json["alphabets"]["readings"].number(1, kMostAnswers))),
      scales(weights_in(json["scales"])),
      confidence(weights_in(json["confidence"])) {
  if (const Json* pairs = json["alphabets"].find("capitals")) capitals = pairs->text();
  require(capitals.size() % 2 == 0, "its alphabets are damaged");
  if (const Json* words = json["counts"].find("words")) listed_words = words->number(0, kLargestCount);
}

}  // namespace gairai
