#include "word_bounds.h"

#include "../model/beams.h"
#include "../model/forward.h"
#include "../model/pieces.h"
#include "../model/spellings.h"
#include "generated/annotation.h"
#include "generated/constants.h"

namespace gairai {
namespace {

using namespace word_bounds;

double cost_outside(const Segment& segment, bool is_last) {
  const bool is_repeated = segment.end - segment.start > 1;
  if ((segment.role == Role::kLengthener && is_repeated) || (segment.role == Role::kDash && is_last))
    return kAsOftenADash;
  return kCosts[int(segment.role)].second;
}

// Of several marks at the end of a word, only the first is the word's.
size_t end_of_word(const Segment& segment) {
  return segment.role == Role::kLengthener || segment.role == Role::kDash ? segment.start + 1 : segment.end;
}

}  // namespace

std::vector<Bounds> WordBounds::words(TextView text, const Run& run) {
  auto is_text = [](const Segment& each) { return each.role != Role::kJoint; };
  auto is_letters = [](const Segment& each) { return each.role == Role::kLetter; };
  const Segment& last_text = *std::find_if(run.rbegin(), run.rend(), is_text);
  if (std::count_if(run.begin(), run.end(), is_text) == 1) return {{last_text.start, last_text.end}};
  std::vector<double> inside, outside;
  for (const Segment& segment : run) {
    inside.push_back(cost_inside(text, segment));
    outside.push_back(cost_outside(segment, &segment == &last_text));
  }
  outside.push_back(0);
  const double lone_letter = std::count_if(run.begin(), run.end(), is_letters) > 1 ? kLoneLetter : 0;

  // `best[i]` is the cheapest reading of the segments from `i` on where no word is under way: its cost, the end of the
  // word that starts at `i` or else 0, and where the rest of it begins.
  struct Reading {
    double cost = 0;
    size_t end = 0, rest = 0;
  };
  std::vector<Reading> best(run.size() + 2);
  for (size_t first = run.size(); first--;) {
    best[first] = {outside[first] + best[first + 1].cost, 0, first + 1};
    if (run[first].role != Role::kLetter && run[first].role != Role::kLookalike) continue;
    double within = 0;
    bool has_letters = false;
    for (size_t last = first; last < std::min(first + kMostPieces, run.size()); ++last) {
      within += inside[last];
      has_letters |= is_letters(run[last]);
      // Two words never touch, so the next segment is outside unless some of this one is left.
      const size_t end = end_of_word(run[last]), rest = end < run[last].end ? last + 1 : last + 2;
      const double gap = rest == run.size() && end < run[last].end ? 0 : outside[rest - 1];
      if (!has_letters || !is_text(run[last]) || gap == kNever) continue;
      const double cost = word_cost(slice(text, run[first].start, end), lone_letter) + within + gap + best[rest].cost;
      if (cost < best[first].cost || (cost == best[first].cost && !best[first].end)) best[first] = {cost, end, rest};
    }
  }
  std::vector<Bounds> found;
  for (size_t at = 0; at < run.size(); at = best[at].rest)
    if (best[at].end) found.push_back({run[at].start, best[at].end});
  return found;
}

double WordBounds::cost_inside(TextView text, const Segment& segment) const {
  const double cost = kCosts[int(segment.role)].first;
  if (segment.role != Role::kLookalike && segment.role != Role::kDash) return cost;
  auto occurrences_before = [&](size_t end) {
    const Text normalized =
        model_.script().normalize(slice(text, segment.start - std::min(segment.start, kContext), end));
    return std::count(normalized.begin(), normalized.end(), text[segment.start]);
  };
  return cost + kUnlikelySlip * (occurrences_before(segment.end + kContext) > occurrences_before(segment.start));
}

double WordBounds::word_cost(TextView word, double lone_letter) {
  const Text term = finder_.as_term(word);
  const auto [place, is_new] = costs_.try_emplace(term);
  if (is_new) place->second = term.size() > kLongestItem ? kNever : term_cost(term);
  return std::min(place->second, kUnreadableLetter * term.size()) + lone_letter * (term.size() == 1);
}

// Over all its originals. It is that of the entries alone, since what Kinds adds does not compare between terms.
double WordBounds::term_cost(TextView term) const {
  const Text item = marked_pieces(model_.script().normalize(term), model_.script());
  const std::vector<Found> found = search(model_, {item}, kRivals, item_beam(model_.parts(), kRivals, false));
  Spellings originals;
  for (const Found::Answer& answer : found[0].answers) originals.push_back({answer.text, answer.entries_cost});
  return total_cost(sorted(std::move(originals)));
}

}  // namespace gairai
