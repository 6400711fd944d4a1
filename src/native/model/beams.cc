#include "beams.h"

#include <cmath>

namespace gairai {
namespace {

constexpr double kUsualWords = 400'000;
constexpr float kFavouredMargin = 4;  // a user's list lifts answers from this much further behind

Beam widest(const Beam& a, const Beam& b) {
  return {std::max(a.width, b.width), std::max(a.open_width, b.open_width), std::max(a.threshold, b.threshold),
          std::max(a.open_threshold, b.open_threshold), std::max(a.margin, b.margin)};
}

}  // namespace

Beam beam_for(size_t n, bool fast, double words) {
  Beam beam = fast ? (n > 1 ? kOneBest : kFast) : (n > 1 ? kNBest : kOneBest);
  if (n > 10) {
    const float extra = std::sqrt(n / 10.f);
    beam = {kNBest.width + 2 * n, kNBest.open_width + n, kNBest.threshold + extra, kNBest.open_threshold + extra,
            kNBest.margin + extra};
  }
  if (words > kUsualWords && !fast) {
    const double factor = std::min(std::sqrt(words / kUsualWords), 3.0);
    beam.width = size_t(beam.width * factor);
    beam.open_width = size_t(beam.open_width * factor);
  }
  return beam;
}

Beam item_beam(const Parts& parts, size_t n, bool fast) {
  Beam beam = beam_for(n, fast, parts.manifest.listed_words);
  if (parts.has("constraint.fst")) {  // it may bar the best answers, or charge anything for them
    beam = kLastResort;
    beam.margin = beam.threshold;
    return beam;
  }
  const bool is_favouring = parts.has("user-phrases.fst");
  if (!fast && (parts.has("phrases.fst") || parts.has("tags.fst")))
    beam = widest(beam, n > 1 && !is_favouring ? kNInContext : kOneInContext);
  beam.margin += kFavouredMargin * is_favouring;
  return beam;
}

std::vector<Beam> wider_than(const Beam& beam) {
  std::vector<Beam> beams;
  for (const Beam& each : {kOneBest, kNBest})
    if (each.threshold > beam.threshold) beams.push_back(each);
  beams.push_back(kLastResort);
  return beams;
}

}  // namespace gairai
