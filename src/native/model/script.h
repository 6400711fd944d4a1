// The source script of a model: Normalize, on text that also holds characters that it does not know.
#pragma once

#include "parts.h"

namespace gairai {

class Script {
 public:
  explicit Script(const Parts& parts);

  Text normalize(TextView text) const { return rewrite(normalize_, text); }
  // The same, but with its capitals.
  Text cased(TextView text) const { return rewrite(cased_, text); }
  // The form under which a normalized source is listed in a dictionary.
  Text key(TextView normalized) const;
  // Without separators, at which a synthesizer would pause, unless the script has spaces anyway.
  Text unpaused(TextView reading) const { return has_spaces() ? Text(reading) : key(reading); }

  bool is_letter(char32_t c) const { return manifest_.script(c); }
  bool is_separator(char32_t c) const { return contains(manifest_.separators, c); }
  bool is_word(TextView text) const { return !text.empty() && all_of(text, manifest_.script.has()); }
  bool occurs_in(TextView cased) const { return any_of(lowered(cased), manifest_.script.has()); }
  Text separator() const { return manifest_.separators.substr(0, 1); }
  bool has_spaces() const { return separator() == U" "; }
  bool has_capitals() const { return !manifest_.capitals.empty(); }

  // A character that has no other case stays as it is.
  char32_t small(char32_t c) const { return other_case(c, 0); }
  char32_t capital(char32_t c) const { return other_case(c, 1); }
  Text lowered(TextView cased) const;

 private:
  char32_t other_case(char32_t c, size_t side) const;
  Text rewrite(const Transducer& stage, TextView text) const;
  Text by_runs(const Transducer& stage, TextView text) const;
  char32_t shown(char32_t c) const;

  const Manifest& manifest_;
  const Transducer &normalize_, &cased_;
  // What Normalize's contexts see in place of any other character, and of any other ideograph; 0 if it has none.
  char32_t any_character_ = 0, any_ideograph_ = 0;
};

// The cheapest output of a stage, or the text itself if it has none.
Text rewritten(const Transducer& stage, TextView text);

}  // namespace gairai
