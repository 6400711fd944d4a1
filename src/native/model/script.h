// The source script of a model: Normalize, on text that also holds characters that it does not know.
#pragma once

#include "parts.h"

namespace gairai {

class Script {
 public:
  explicit Script(const Parts& parts);

  Text normalize(TextView text) const;
  // The form under which a normalized source is listed in a dictionary.
  Text key(TextView normalized) const;

  bool is_letter(char32_t c) const { return manifest_.script(c); }
  bool is_separator(char32_t c) const { return contains(manifest_.separators, c); }
  bool is_word(TextView text) const { return !text.empty() && all_of(text, manifest_.script.has()); }
  bool occurs_in(TextView normalized) const { return any_of(normalized, manifest_.script.has()); }
  Text separator() const { return manifest_.separators.substr(0, 1); }

 private:
  Text by_runs(TextView text) const;
  char32_t shown(char32_t c) const;

  const Manifest& manifest_;
  const Transducer& normalize_;
  // What Normalize's contexts see in place of any other character, and of any other ideograph; 0 if it has none.
  char32_t any_character_ = 0, any_ideograph_ = 0;
};

// The cheapest output of a stage, or the text itself if it has none.
Text rewritten(const Transducer& stage, TextView text);

}  // namespace gairai
