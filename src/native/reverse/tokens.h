// Cuts Latin text into words, as the grammar's Tokenize says.
#pragma once

#include "../model/model.h"

namespace gairai {

// A word, or other text that stays as it is.
struct Token {
  Text text;
  bool is_word;
  bool spaced;  // a space stood before it
};
using Tokens = Span<Token>;

inline Tokens span_of(const std::vector<Token>& tokens) { return {tokens.data(), tokens.data() + tokens.size()}; }

// Words are of Latin letters and of those that Edits writes. Without Tokenize, only signs and capitals part them.
class Tokenizer {
 public:
  explicit Tokenizer(const Model& model);

  std::vector<Token> tokens(TextView text) const;
  bool has_letter(TextView text) const;
  // Whether every full stop in `text` is part of a word, as in an abbreviation.
  bool reads_dots(TextView text) const;

 private:
  bool is_letter(char32_t c) const;
  size_t typed_end(TextView text, size_t start) const;
  bool is_tokenized(TextView typed) const;
  Text cut(TextView run) const;

  const Parts& parts_;
  Text other_letters_;
};

bool is_latin(char32_t c);
inline bool is_accent(char32_t c) { return is_between(c, 0x300, 0x36F); }

// The form under which tokens are listed: in lower case, unless they are one token in capitals.
Text key_of(Tokens tokens);

Text unaccented(TextView word);

}  // namespace gairai
