// What the rest of a text says about a term: the Latin spellings in it, and the names that came before.
// `_decode/context.py` has the numbers.
#pragma once

#include <optional>

#include "../model/user_list.h"

namespace gairai {

using Candidates = std::vector<Candidate>;

// The Latin words of a text, in the order in which each last occurs.
Counts latin_words(TextView text);

// A term's answers, given those with and without the text's words, which are `written` bare.
Candidates in_context(Candidates favoured, const Candidates& plain, const std::set<Text>& written);

// The first answer, with the probability of all that differ from it only in form.
std::optional<Candidate> likeliest(const Candidates& candidates);

// The last word of the first answer, if that looks like a name of so many `words`.
std::optional<Candidate> family_name(Candidates candidates, size_t words);

// The answer for a word alone, no likelier than the share of its phrase's answers that agree with it.
Candidate within(Candidate word, const Candidates& phrase);

// A spelling without its spaces, hyphens, accents and capitals.
Text bare(TextView spelling);

}  // namespace gairai
