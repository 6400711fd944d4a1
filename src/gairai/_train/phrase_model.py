"""The stages that weigh a whole phrase: estimated once, and written out under any weights."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

from gairai._model import data
from gairai._model.kinds import DEFAULT_WEIGHTS, kinds_file
from gairai._model.labels import SPACE
from gairai._model.marks import KINDS
from gairai._model.parts import Part
from gairai._model.word_ngrams import DEFAULT_SCALE, PHRASES, WordNgram
from gairai._train.budget import Files
from gairai._train.material import Material
from gairai._train.tags import Tags, minor_word_files

DEFAULT_PHRASE_WEIGHTS = DEFAULT_WEIGHTS | {PHRASES: DEFAULT_SCALE}


@dataclass
class PhraseModel:
    kinds: Sequence[str]
    tags: Tags
    ngram_counts: Mapping[str, float]
    ngram: WordNgram | None
    fixed_files: Files
    """Those that do not depend on the weights: the minor words, and tags that come from a base model."""

    @classmethod
    def of(cls, material: Material, size: int | None = None) -> "PhraseModel":
        """With the kinds of which the material has examples, and at most about `size` n-grams."""
        given = material.kinds
        names = {"term", *given.names}
        if any(pair.target[:1].isupper() for pair in material.pairs) or any(
            map(_has_capitals, material.lists)
        ):
            names.add("person")
        phrases = [*given.phrases, *(("person", pair.target) for pair in material.pairs if not given.names)]
        tags = Tags.of(given.lists) if given.lists else Tags(given.tag_names, {})
        files = minor_word_files(phrases) | given.files
        model = cls([name for name in KINDS if name in names], tags, material.ngrams, None, files)
        model.prune(size)
        return model

    @property
    def size(self) -> int:
        return len(self.ngram.costs) if self.ngram else 0

    def prune(self, size: int | None) -> None:
        ngram = WordNgram.estimated(self.ngram_counts, size) if self.ngram_counts else None
        self.ngram = ngram if ngram and any(SPACE in gram for gram in ngram.costs) else None

    def kind_files(self, weights: Mapping[str, float]) -> Files:
        stored = {"kinds": self.kinds, "tags": self.tags.names, "weights": dict(weights)}
        files = {
            Part.KINDS: kinds_file(self.kinds, self.tags.names, weights),
            data.KINDS: data.packed(stored),
        }
        return self.fixed_files | files

    def tag_files(self, words: Container[str] | None = None) -> Files:
        return self.tags.files(words)

    def ngram_files(self, weights: Mapping[str, float], *, with_counts: bool = True) -> Files:
        """The n-gram, and the counts of what it kept, from which a later model estimates it again."""
        if not self.ngram:
            return {}
        vocabulary, phrases = self.ngram.files(weights[PHRASES])
        counts = {gram: _rounded(self.ngram_counts[gram]) for gram in sorted(self.ngram.costs) if with_counts}
        return {Part.VOCABULARY: vocabulary, Part.PHRASES: phrases, data.NGRAMS: data.packed(counts)}


def _has_capitals(counts: Mapping[str, float]) -> bool:
    return not "".join(counts).islower()


def _rounded(count: float) -> float:
    """To two digits, since further ones would take megabytes."""
    rounded = float(f"{count:.2g}")
    return int(rounded) if rounded.is_integer() else rounded
