#include "script.h"

#include "../strings.h"
#include "unicode.h"

namespace gairai {
namespace {

// The second is for a grammar that lists a few ideographs instead, as those of older models do.
constexpr TextView kIdeographStandIns = U"〓人";
constexpr char32_t kStandIn = 0xFFFD;
constexpr size_t kLongestPart = 2048;  // far beyond any item; `transduce` takes too many steps for damage

bool is_ideograph(char32_t c) {
  return is_between(c, 0x3005, 0x3007) || is_between(c, 0x3400, 0x9FFF) || is_between(c, 0xF900, 0xFAFF) ||
         is_between(c, 0x20000, 0x3FFFF);
}

}  // namespace

Text rewritten(const Transducer& stage, TextView text) {
  Text whole;
  do {
    const TextView part = text.substr(0, kLongestPart);
    const std::vector<Scored> outputs = transduce(stage, part, 1, false);
    whole += outputs.empty() ? part : outputs[0].first;
    text.remove_prefix(part.size());
  } while (!text.empty());
  return whole;
}

Script::Script(const Parts& parts)
    : manifest_(parts.manifest),
      normalize_(parts.transducer("normalize.fst")),
      cased_(manifest_.capitals.empty() ? normalize_ : parts.transducer("cased.fst")) {
  if (manifest_.typed(kStandIn)) any_character_ = kStandIn;
  const auto known = std::find_if(kIdeographStandIns.begin(), kIdeographStandIns.end(), manifest_.typed.has());
  any_ideograph_ = known == kIdeographStandIns.end() ? any_character_ : *known;
}

char32_t Script::other_case(char32_t c, size_t side) const {
  for (size_t at = side; at < manifest_.capitals.size(); at += 2)
    if (manifest_.capitals[at] == c) return manifest_.capitals[at ^ 1];
  return c;
}

Text Script::lowered(TextView cased) const {
  Text text(cased);
  for (char32_t& c : text) c = small(c);
  return text;
}

Text Script::rewrite(const Transducer& stage, TextView text) const {
  if (!text.empty() && all_of(text, manifest_.typed.has())) return rewritten(stage, text);
  auto is_stand_in = [&](char32_t c) { return c && (c == any_character_ || c == any_ideograph_); };
  Text seen, hidden;
  for (char32_t c : text) {
    seen += shown(c);
    if (is_stand_in(seen.back())) hidden += c;
  }
  Text output = by_runs(stage, seen);
  const bool rewrote_stand_in = size_t(std::count_if(output.begin(), output.end(), is_stand_in)) != hidden.size();
  if (rewrote_stand_in) return by_runs(stage, text);
  auto real = hidden.begin();
  for (char32_t& c : output)
    if (is_stand_in(c)) c = *real++;
  return output;
}

char32_t Script::shown(char32_t c) const {
  const char32_t stand_in = is_ideograph(c) ? any_ideograph_ : any_character_;
  return manifest_.typed(c) || !stand_in ? c : stand_in;
}

Text Script::by_runs(const Transducer& stage, TextView text) const {
  Text output;
  for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = run_end(text, start, manifest_.typed.has());
    if (end > start) output += rewritten(stage, slice(text, start, end));
    output += text.substr(end, 1);
  }
  return output;
}

Text Script::key(TextView normalized) const {
  Text key = without(Text(normalized), among(manifest_.separators));
  while (!key.empty() && is_space(key.back())) key.pop_back();
  return key.erase(0, run_end(key, 0, is_space));
}

}  // namespace gairai
