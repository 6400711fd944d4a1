"""What a model knows of English beyond its pairs: which words follow which, and which belong to what kind."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

import debian
import people
import sphinx
import word_lists
from entries import Entry, is_word, words_of
from places import Place

from gairai import Pair
from gairai._model.labels import fold
from gairai._model.word_ngrams import ngram_counts
from gairai._train.material import KindLists
from gairai._train.text import phrases_in, text_counts

EVERYDAY_TOKENS = 3e7  # the weight of everyday English, beside the manuals' words as they are
TERM_COUNT, PLACE_COUNT = (
    8.0,
    0.5,
)  # how many uses a dictionary's phrase stands for, and each count of a place

_RAREST_NGRAM = 1.5
_RAREST_TECHNICAL_WORD = 4
_RAREST_FREQUENCY = 25.0  # among wordfreq's counts: that of about the 60,000th word
_RAREST_SURNAME = 2.0  # among the census's counts
_RAREST_PLACE = 2.2  # the count of a town of about 3,000


class English:
    """`entries` and `pairs` are those that are not set aside, so that no answer to a tuning pair is here."""

    def __init__(
        self,
        entries: Sequence[Entry],
        pairs: Sequence[Pair],
        places: Sequence[Place],
        names: Mapping[str, float],
    ) -> None:
        self._names = names
        self._pairs, self._places, self._terms = pairs, places, debian.wordnet_terms()
        self._glosses = defaultdict[str, list[str]](list)
        for entry in entries:
            self._glosses[entry.kind] += entry.glosses[:1]
        manual_words, self._manual_ngrams = text_counts(debian.manual_phrases())
        folded: Counter[str] = Counter()
        for word, count in manual_words.items():
            folded[word.lower()] += int(count)
        self.frequent, self._scowl = word_lists.frequent_words("en"), debian.scowl_words()
        self.technical = {
            w: float(n) for w, n in folded.items() if n >= _RAREST_TECHNICAL_WORD and w in self.frequent
        }
        self.place_words = _summed((word, place.count) for place in places for word in words_of(place.name))
        self._faker = list(people.faker_names())

    def dictionary_words(self) -> dict[str, float]:
        """SCOWL's words that are in use, WordNet's and Faker's names, with their capitals."""
        words = [word for word in self._scowl if word.lower() in self.frequent]
        words += [word for term in self._terms for word in words_of(term)[-1:]]
        return dict.fromkeys([*words, *(name for *_, name in self._faker)], 1.0)

    def ngrams(self, glosses: Iterable[str]) -> dict[str, float]:
        counts = Counter(sphinx.trigram_counts(EVERYDAY_TOKENS))
        counts.update(self._manual_ngrams)
        counts.update(text_counts(phrases_in(glosses))[1])
        terms = {fold(term) for term in [*self._terms, *(pair.target for pair in self._pairs)]}
        counts.update(ngram_counts((term, TERM_COUNT) for term in sorted(terms) if " " in term))
        counts.update(ngram_counts((fold(place.name), PLACE_COUNT * place.count) for place in self._places))
        return {
            gram: n for gram, n in counts.items() if n >= _RAREST_NGRAM and all(map(is_word, gram.split()))
        }

    def kinds(self) -> KindLists:
        given, family = people.name_parts(self._glosses["person"])
        listed = defaultdict(set)
        for language, part, name in self._faker:
            (given if part == "given" else family)[name] += 1
            listed[name.lower()].add(language)
        census_given, census_family = word_lists.census_names("first"), word_lists.census_names("last")
        lists = {
            "frequent": {
                w: n / _RAREST_FREQUENCY for w, n in self.frequent.items() if n >= _RAREST_FREQUENCY
            },
            "lower-case": {
                w: 1.0 for w in self._scowl if w.islower() and self.frequent.get(w, 0) >= _RAREST_FREQUENCY
            },
            "technical": {word: count / _RAREST_TECHNICAL_WORD for word, count in self.technical.items()},
            "borrowed": _summed(
                (w, 1) for p in self._pairs if p.target.islower() for w in words_of(p.target)
            ),
            "given": _summed([*given.items(), *((name, n**0.5) for name, n in census_given.items())]),
            "family": _summed(
                [*family.items(), *((w, n**0.5) for w, n in census_family.items() if n >= _RAREST_SURNAME)]
            ),
            "name": _summed(
                [*((gloss, 0.5) for gloss in self._glosses["person"] if is_word(gloss)), *self._names.items()]
            ),
            "place": _summed(
                [
                    *(
                        (word, count / _RAREST_PLACE)
                        for word, count in self.place_words.items()
                        if count >= _RAREST_PLACE
                    ),
                    *((word, 0.5) for gloss in self._glosses["place"] for word in words_of(gloss)),
                ]
            ),
        }
        origins = people.names_by_origin([*lists["given"], *lists["family"], *lists["name"]], listed)
        lists |= {f"origin.{origin}": names for origin, names in origins.items()}
        phrases = [(kind, gloss) for kind in ("person", "place", "title") for gloss in self._glosses[kind]]
        phrases += [(kind, term) for term in self._terms if " i " not in term for kind in ("title", "brand")]
        phrases += [("place", place.name) for place in self._places]
        phrases = [each for each in phrases if each[1].count(" ") > 1]
        return KindLists(["technical", "person", "place", "title", "brand"], lists, phrases)


def _summed(counts: Iterable[tuple[str, float]]) -> Mapping[str, float]:
    sums: defaultdict[str, float] = defaultdict(float)
    for word, count in counts:
        sums[word] += count
    return {word: round(count, 1) for word, count in sums.items()}
