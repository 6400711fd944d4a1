// Finds what may be a borrowed term in running text, by the model's script and Unicode's categories.
#pragma once

#include <unordered_map>

#include "../model/script.h"

namespace gairai {

// Stands for a tag or for the end of a wrapped line, which may or may not cut a word.
constexpr char32_t kJoint = 0x1F;

// The part that a character can play in a term. The examples are Japanese.
enum class Role {
  kLetter,      // ホ ﾎ ㌔, but not ほ
  kLookalike,   // 力 一 へ, which may stand for a letter
  kLengthener,  // ー: a modifier letter, which starts no word and is also typed for a dash
  kDash,        // - 〜, which may stand for a lengthener
  kJoint,
  kMark,       // ゛ ヽ, a combining mark, a soft hyphen
  kSeparator,  // ・ ＝, which count only between words
  kOther,
};

// Letters that are surely of one word, or characters that may belong to a word or stand outside it.
struct Segment {
  Role role;  // of its first character, and so none of the last three
  size_t start, end;
};
using Run = std::vector<Segment>;

class TermFinder {
 public:
  TermFinder(const Script& script, const Alphabet& letters);

  // Each stretch that has letters of the script, with all around them that may be of the same word.
  std::vector<Run> runs(TextView text);
  // Whether the character at `index`, which stands between two words, makes them one phrase.
  bool is_separator(TextView text, size_t index);
  // `text` as it is decoded once it is taken for a term: look-alikes are letters, and joints go.
  Text as_term(TextView text) const;

 private:
  Role role_of(char32_t c);
  Role judged(char32_t c);

  const Script& script_;
  char32_t letter_;  // any of the script; a character is judged by what it becomes between two
  std::unordered_map<char32_t, Role> roles_{{kJoint, Role::kJoint}};
  std::unordered_map<char32_t, Text> meant_{{kJoint, Text()}};
};

}  // namespace gairai
