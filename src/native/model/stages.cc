#include "stages.h"

#include "../strings.h"
#include "generated/constants.h"
#include "generated/default_kinds.h"

namespace gairai {
namespace {

struct MarkedPart {
  const char* name;
  char32_t mark;
};

constexpr MarkedPart kLexicons[] = {{"words.fst", marks::kListed},
                                    {"letters.fst", marks::kNew},
                                    {"acronyms.fst", marks::kAcronym},
                                    {"user-words.fst", marks::kListed}};
constexpr size_t kRequiredLexicons = 3;
constexpr MarkedPart kDictionaries[] = {
    {"dictionary.fst", marks::kAttested}, {"clippings.fst", marks::kClipping}, {"user-dictionary.fst", marks::kFixed}};

Span<MarkedPart> lexicons_of(const Parts& parts) {
  return {kLexicons, kLexicons + kRequiredLexicons + parts.has(kLexicons[kRequiredLexicons].name)};
}

std::vector<const Acceptor*> usual_capitals(const Parts& parts) {
  std::vector<const Acceptor*> tables;
  for (const char* name : {"user-capitals.fst", "capitals.fst"})
    if (parts.has(name)) tables.push_back(&parts.acceptor(name));
  return tables;
}

// Terms and persons under the default weights, for a model of format 1, which stores no Kinds.
const Acceptor& default_kinds() {
  static const std::string file = acceptor_file(0, bytes_of(kKindsOffsets), bytes_of(kKindsRecords));
  static const Acceptor kinds(file);
  return kinds;
}

}  // namespace

Sounds sounds_of(const Parts& parts, const Channels& channels) {
  if (!parts.has("sounds.fst")) return {};
  return {&channels.model(Channel::kSounds), &parts.acceptor("pronunciations.fst")};
}

Decoder word_decoder(const Parts& parts, const Channels& channels) {
  std::vector<Lexicon> lexicons;
  for (auto [name, mark] : lexicons_of(parts)) lexicons.push_back({&parts.acceptor(name), mark == marks::kNew});
  return {channels.model(Channel::kEdits), lexicons, sounds_of(parts, channels), true, false};
}

Stages::Stages(const Parts& parts, const Decoder& decoder, Text kinds)
    : capitals_(kCasePairs[0], kCasePairs[1], usual_capitals(parts), parts.optional("minor-words.fst"),
                Text(marks::kCapitalizing)),
      cascade_{parts.transducer("romanize.fst"), parts.manifest.readings, decoder} {
  for (const MarkedPart& lexicon : lexicons_of(parts)) cascade_.lexicon_marks += lexicon.mark;
  for (auto [name, mark] : kDictionaries)
    if (parts.has(name)) cascade_.dictionaries.push_back({&parts.acceptor(name), mark});

  PhraseStages& phrases = cascade_.phrases;
  phrases.capitals = &capitals_;
  phrases.kinds = parts.has("kinds.fst") ? &parts.acceptor("kinds.fst") : &default_kinds();
  phrases.kinds_index = LabelIndex(*phrases.kinds);
  const bool has_only_terms = !parts.has("kinds.fst") && !parts.has("capitals.fst");
  phrases.allowed_kinds =
      without(std::move(kinds), [&](char32_t kind) { return has_only_terms && kind != marks::kTerm; });
  phrases.tags = parts.optional("tags.fst");
  phrases.constraint = parts.optional("constraint.fst");
  for (const std::string owner : {"", "user-"})
    if (const Acceptor* ngram = parts.optional(owner + "phrases.fst"))
      phrases.ngrams.push_back({&parts.acceptor(owner + "vocabulary.fst"), ngram});
}

}  // namespace gairai
