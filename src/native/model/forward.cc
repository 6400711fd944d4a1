#include "forward.h"

#include "beams.h"
#include "generated/constants.h"
#include "pieces.h"

namespace gairai {
namespace {

constexpr char kNotBorrowed[] = "known not to be a transliteration";

Decoding decoding_of(TextView item, Found found, const Confidence& estimate, bool fast) {
  if (found.answers.empty()) return {{}, item.empty() ? kNothingToDecode : kNoSpelling};
  Decoding decoding;
  double confidence = estimate.of(item, found, fast);
  if (const double unborrowed = estimate.unborrowed_share(item); !contains(found.answers[0].read, marks::kFixed)) {
    confidence = std::min(confidence, 1 - unborrowed);
    if (unborrowed > 0.5) decoding.note = kNotBorrowed;
  }
  double most = 1;  // no answer is likelier than one before it
  for (Found::Answer& answer : found.answers) {
    if (!contains(answer.read, marks::kFixed)) most = std::min(most, estimate.ceiling(item, answer.text));
    const double probability = std::min(confidence * std::exp(double(found.total) - answer.cost), most);
    const bool is_clipping = contains(answer.read, marks::kClipping) || contains(answer.read, marks::kStem);
    decoding.candidates.push_back({std::move(answer.text), probability, is_clipping});
  }
  return decoding;
}

}  // namespace

Found found_in(const PhraseSearch& search, size_t count, size_t n) {
  Found found;
  double mass = 0;
  for (size_t rank = 0; rank < count; ++rank) mass += std::exp(search.cost(0) - search.cost(rank));
  if (count) found.total = float(search.cost(0) - std::log(mass));
  for (size_t rank = 0; rank < std::min(n, count); ++rank) {
    Answer answer = search.answer(rank, false);
    Found::Answer summary{std::move(answer.text), answer.cost, 0, {}, answer.links.size()};
    for (const Link& link : answer.links) {
      summary.entries_cost += link.entry->cost;
      summary.read.append(link.entry->length, link.entry->mark);
    }
    found.answers.push_back(std::move(summary));
  }
  return found;
}

std::vector<Found> search(const Model& model, const std::vector<Text>& items, size_t n, const Beam& beam) {
  std::vector<Found> found(items.size());
  search_items(model.cascade(), items, std::max(n, kRivals), beam, false,
               [&](size_t i, size_t count, const PhraseSearch& search) { found[i] = found_in(search, count, n); });
  for (const Beam& wider : wider_than(beam)) {
    std::vector<Text> missing;
    std::vector<Found*> places;
    for (size_t i = 0; i < items.size(); ++i) {
      if (items[i].empty() || !found[i].answers.empty()) continue;
      missing.push_back(items[i]);
      places.push_back(&found[i]);
    }
    if (missing.empty()) break;
    search_items(model.cascade(), missing, std::max(n, kRivals), wider, false,
                 [&](size_t i, size_t count, const PhraseSearch& search) { *places[i] = found_in(search, count, n); });
  }
  return found;
}

std::vector<Decoding> decode_forward(const Model& model, const std::vector<Text>& texts, size_t n, const Beam& beam,
                                     bool fast) {
  const Script& script = model.script();
  std::vector<Text> items(texts.size());
  for (size_t i = 0; i < texts.size(); ++i)
    if (texts[i].size() <= kLongestItem) items[i] = marked_pieces(script.cased(texts[i]), script);
  std::vector<Found> found = search(model, items, n, beam);
  std::vector<Decoding> decodings(texts.size(), {{}, kTooLong});
  for (size_t i = 0; i < texts.size(); ++i)
    if (texts[i].size() <= kLongestItem)
      decodings[i] = decoding_of(items[i], std::move(found[i]), model.confidence(), fast);
  return decodings;
}

}  // namespace gairai
