// The whole search of an item: Romanize, the entries of each of its pieces, and the best phrases of them.
#pragma once

#include "decoder.h"
#include "phrases.h"

namespace gairai {

// A table from a source to its targets. A target may end in its own mark and then a comment.
struct Dictionary {
  const Acceptor* table;
  char32_t mark;
};

struct Cascade {
  const Transducer& romanize;
  size_t readings;  // how many romanizations of a piece are searched
  const Decoder& decoder;
  Text lexicon_marks;  // by the index of the decoder's lexicon
  std::vector<Dictionary> dictionaries;
  PhraseStages phrases;
};

// Takes the index of an input and how many answers `search` holds for it. They last until it returns.
using Receiver = std::function<void(size_t index, size_t count, const PhraseSearch& search)>;

// The `n` best answers of each item. An item is pieces with a gap's mark between each two; a piece is either text in
// the source script, or `kOtherText` and then text that passes through.
void search_items(const Cascade& cascade, const std::vector<Text>& items, size_t n, const Beam& beam, bool derive,
                  const Receiver& receive);

// The `n` best answers of each romanized text, from the decoder alone.
void search_words(const Decoder& decoder, const std::vector<Text>& inputs, size_t n, const Beam& beam, bool derive,
                  const Receiver& receive);

}  // namespace gairai
