// Capitals: how the words of an answer are written.
#pragma once

#include "entry.h"
#include "marks.h"

namespace gairai {

// Calls `take` with each stretch of `text` between spaces.
template <class Take>
void for_each_word(TextView text, Take take) {
  for (size_t start = 0, end; start < text.size(); start = end + 1)
    if ((end = std::min(text.find(kSpace, start), text.size())) > start) take(text.substr(start, end - start));
}

class Capitals {
 public:
  // `lower[i]` is the folded form of `upper[i]`, which for a hyphen is a space. `usual` are tables of the forms that
  // generated words take, the first of which to list a word decides. `minor` accepts a kind's mark and then a word
  // that the kind leaves in lower case, and `capitalizing` holds the marks of the kinds that capitalize the others.
  Capitals(TextView upper, TextView lower, std::vector<const Acceptor*> usual, const Acceptor* minor,
           Text capitalizing);

  void fold(Text& text) const;
  Text folded(TextView text) const;
  Mark case_of(TextView word) const;
  const std::vector<const Acceptor*>& usual() const { return usual_; }
  void to_usual_form(Text& words) const;

  // Appends an entry as a phrase of that kind writes it, after the gap `before`, which is `kEnd` at the start.
  // It has at least the capitals of the case that is `carried` from the source.
  void write(const Entry& entry, char32_t kind, char32_t before, Mark carried, Text& text) const;

 private:
  void write_as_kind(const Entry& entry, char32_t kind, char32_t before, Text& text) const;
  // Raises the first letter of the word at `start`, unless it has a capital.
  void capitalize(Text& text, size_t start) const;
  static char32_t mapped(const Slots& map, char32_t label) {
    const uint32_t* found = map.find(label);
    return found ? *found : label;
  }

  Slots to_lower_, to_upper_;
  std::vector<const Acceptor*> usual_;
  const Acceptor* minor_;
  Text capitalizing_;
};

}  // namespace gairai
