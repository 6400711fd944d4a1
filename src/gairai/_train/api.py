"""`gairai.train`. This module imports without the packages that training needs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from gairai._decode.engine import require_kernel
from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._model.folder import DEFAULT_MODEL, ModelFolder, check_destination
from gairai._model.info import Source
from gairai._model.manifest import DEFAULT_METHOD, METHODS
from gairai._text.broken import warn_on_stderr
from gairai._text.inputs import File, Pairs, Words, given_pairs
from gairai._text.options import DETECT, ReadOptions, with_encodings
from gairai._train.unaligned import MANY, UnalignedPair, complaint, require_alignment, unaligned

if TYPE_CHECKING:
    from gairai._train.estimates import Estimate
    from gairai._train.language import Language
    from gairai._train.material import Material


@dataclass(frozen=True)
class Training:
    """What `train` wrote, from how many distinct pairs."""

    model: Path
    pairs: int
    unaligned: list[UnalignedPair]


def train(
    pairs: Pairs,
    output: File,
    *,
    lang: File | None = None,
    words: Sequence[Words] = (),
    native: Words = (),
    text: Sequence[File] = (),
    clippings: Pairs = (),
    tune: Pairs = (),
    base: File | None = None,
    letters: File | None = None,
    method: str = "default",
    max_size: float | None = None,
    sources: Sequence[Source] = (),
    read: ReadOptions = DETECT,
    jobs: int = 0,
    progress: Callable[[str], None] | None = None,
) -> Training:
    """Train a model and write it to the folder `output`. The same input gives the same model.

    It fails if most of the pairs do not align, those of `base` included, and warns if many do not.

    Args:
        pairs: A file, several files, or (source, target) tuples with an optional weight. There may be none.
        lang: A shipped grammar's name or a grammar folder. By default that of `base`, or else ja-en.
        words: Word lists of the target language, each a file or a mapping from word to count.
        native: Words of the source script that are not transliterations, from which it learns to doubt.
        text: Files of plain text in the target language, from which it learns which words follow which.
        clippings: Shortened sources, each with the words that it was cut from, given as `pairs` are.
        tune: Pairs like those that will be decoded, to fit the weights of phrases and the probabilities on.
        base: A model to update with the pairs, or else whose pairs and lists are learned from too.
        letters: A letter n-gram, as ARPA or as an FST, to spell new words with in place of the lists' own.
        method: "default", or a paper's model for comparison: "brill", or "goto-a" to "goto-e".
        max_size: Prune the model to this many megabytes.
        sources: Credits to record in the model.
        read: What to assume of the files of pairs, where detection is not enough.
        jobs: The number of threads; 0 means one for each core.
        progress: Called with a description of each step as it starts.
    """
    output, report = Path(output), progress or (lambda _: None)
    if method not in METHODS:
        raise InputError(f"no method is called {method!r}; choose from {', '.join(METHODS)}")
    if method != DEFAULT_METHOD and (max_size is not None or letters is not None):
        raise InputError(f"the method {method} takes neither --max-size nor --letters; leave them out")
    if method != DEFAULT_METHOD and (text or clippings or tune):
        raise InputError(f"the method {method} models single words; leave out --text, --clippings and --tune")
    check_destination(output)
    require_kernel("training")
    with needs_extra("train", "training"):
        from gairai._train.language import Language
        from gairai._train.material import Material
        from gairai._train.text import read_text
        from gairai._train.update import Base

    report("reading")
    earlier = None if base is None else ModelFolder(base, in_memory=True)
    language = (
        Language.of_model(earlier) if earlier and lang is None else Language.load(lang or DEFAULT_MODEL)
    )
    read = with_encodings(read, language.grammar.legacy_encodings)
    lists = [words] if isinstance(words, str | PathLike | dict) else words
    given = replace(
        Material.read(pairs, lists, native, language.script, read, warn_on_stderr),
        clippings=given_pairs(clippings, read, language.script.occurs_in),
    ).tuned_on(given_pairs(tune, read, language.script.occurs_in))
    if text:
        files = [text] if isinstance(text, str | PathLike) else text
        given = given.with_text(*read_text(files, ReadOptions(legacy_encodings=read.legacy_encodings)))
    if given.pairs and not any(language.script.occurs_in(pair.source) for pair in given.pairs):
        raise InputError(
            f"no pair has a source in the script of {language.grammar.name}; check --lang and --columns"
        )

    result = None
    adds_only_pairs = given == Material(given.pairs) and letters is None and max_size is None
    if earlier and adds_only_pairs and method == DEFAULT_METHOD and language.is_that_of(earlier):
        start = Base(earlier, language, jobs, report)
        if start.can_take(given.pairs):
            result = start.update(given.pairs, start.rivals(given.pairs))
    if not result:
        result = _afresh(language, given, earlier, method, letters, max_size, jobs, report)
        require_alignment(result.examples)

    result.write(output, language, method, [*(earlier.manifest.sources if earlier else ()), *sources])
    distinct = {pair[:2] for pair in given.pairs}
    ours = [each for each in result.examples if each.pair[:2] in distinct]
    if problem := complaint(ours, MANY) or complaint(result.examples, MANY):
        warn_on_stderr(f"{problem}; such pairs teach the rules nothing")
    return Training(output, len(distinct), unaligned(ours))


def _afresh(
    language: "Language",
    given: "Material",
    earlier: ModelFolder | None,
    method: str,
    letters: File | None,
    megabytes: float | None,
    jobs: int,
    report: Callable[[str], None],
) -> "Estimate":
    with needs_extra("train", "training"):
        from gairai._train.inheritance import Inheritance, inherit
        from gairai._train.letter_models import read_letter_model
        from gairai._train.pipeline import estimate

    start = inherit(earlier, given, language) if earlier else Inheritance(given)
    if method != DEFAULT_METHOD:
        with needs_extra("train", f"the method {method}"):
            from gairai._papers.training import estimate as estimate_by_paper
        return estimate_by_paper(method, language, start.material, jobs, report)
    spelling = None if letters is None else read_letter_model(Path(letters))
    return estimate(
        language,
        start.material,
        weights=None if spelling else start.weights,
        added=start.added,
        spelling=spelling,
        megabytes=megabytes,
        jobs=jobs,
        report=report,
    )
