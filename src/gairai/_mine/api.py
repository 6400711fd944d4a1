"""Mine a lexicon: the four miners behind one function."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from os import PathLike
from typing import Literal, get_args

from gairai._decode.model import Model, as_model
from gairai._errors import InputError
from gairai._mine.candidates import CandidateMiner
from gairai._mine.counting import SourceCounter, TargetCounter, count_terms
from gairai._mine.inputs import Input, Reader
from gairai._mine.matching import Matcher
from gairai._mine.parallel import ParallelMiner
from gairai._mine.queries import QueryMiner, frequent_terms
from gairai._mine.running_text import RunningText
from gairai._mine.scorer import Against, Scorer
from gairai._mine.shards import Report, paced, sharded, tally_shards
from gairai._mine.snippets import SnippetMiner
from gairai._mine.tally import MinedPair, Tally
from gairai._model.folder import DEFAULT_MODEL
from gairai._parallel import Executor, open_executor
from gairai._text.options import DETECT, ReadOptions

MinerName = Literal["queries", "parallel", "snippets", "candidates"]

DEFAULT_SCORER = "default"
# Each names a class of `_papers`, and its module unless that is listed below.
PAPERS = {"queries": "brill", "parallel": "tsuji", "snippets": "kuo", "candidates": "richardson"}
_MODULES = {"brill": "brill.scorer"}

AGAINST = {
    "queries": Against.NEIGHBOURS,
    "parallel": Against.CHANCE,
    "snippets": Against.CHANCE,
    "candidates": Against.NEAR_MISSES,
}


def mine(
    miner: MinerName,
    *inputs: Input,
    model: Model | str | PathLike[str] = DEFAULT_MODEL,
    min_confidence: float = 0.5,
    prior: float | None = None,
    scorer: str = DEFAULT_SCORER,
    min_count: float = 0,
    compounds: bool = False,
    dictionary: bool = True,
    read: ReadOptions = DETECT,
    jobs: int = 0,
    scheduler: str | None = None,
    progress: Report | None = None,
) -> list[MinedPair]:
    """The distinct pairs that `miner` finds, the most confident first.

    Args:
        inputs: Files, or their contents as Python values. "queries" takes the sources and then the targets,
            each as strings or as a count for each; "parallel" and "candidates" take (source, target) tuples,
            and "snippets" takes strings.
        prior: The share of terms that have a match. By default it is estimated from the input.
        scorer: "default", or that of the miner's paper: "brill", "tsuji", "kuo" or "richardson".
        min_count: For "queries", leave out the sources that are rarer than this.
        compounds: For "queries", also join listed targets.
        dictionary: Whether the model's attested pairs and known native words count.
        jobs: Threads; 0 means one for each core. With several, another thread iterates over `inputs`.
        scheduler: The address of a Dask cluster, to use in place of threads.
        progress: Called with each step of progress.
    """
    _check(miner, inputs, prior, min_confidence, for_queries=bool(min_count) or compounds)
    loaded, report = as_model(model), progress or (lambda _: None)
    weigher, reader = open_scorer(scorer, miner, loaded, dictionary), Reader(loaded, read)
    with open_executor(jobs, scheduler) as executor:
        job = Job(weigher, reader, executor, paced(report))
        tally = (
            job.queries(inputs, min_count, compounds) if miner == "queries" else getattr(job, miner)(inputs)
        )
    if not tally.sites:
        reader.warn("there was nothing to weigh; check the model, and the order of the inputs")
    elif prior is None:
        prior = tally.estimated_prior()
        report(f"an estimated {prior:.0%} of {tally.sites.total():,} terms have a match")
    return [pair for pair in tally.pairs(prior) if pair.confidence >= min_confidence]


def open_scorer(name: str, miner: MinerName, model: Model, dictionary: bool = True) -> Scorer:
    if name == DEFAULT_SCORER:
        return Scorer(model, AGAINST[miner], dictionary=dictionary)
    if name != PAPERS[miner]:
        raise InputError(f"{miner} has no scorer called {name!r}; choose {DEFAULT_SCORER} or {PAPERS[miner]}")
    paper: type[Scorer] = getattr(import_module(f"gairai._papers.{_MODULES.get(name, name)}"), name.title())
    return paper(model, AGAINST[miner], dictionary=False)


@dataclass(frozen=True)
class Job:
    """Reads a miner's input, and maps the miner over its shards."""

    scorer: Scorer
    reader: Reader
    executor: Executor
    report: Report

    def queries(self, inputs: Sequence[Input], min_count: float = 0, compounds: bool = False) -> Tally:
        text, (source_log, target_log) = RunningText(self.scorer.model), inputs
        sources = self.reader.queries(source_log, are_sources=True)
        terms = frequent_terms(
            count_terms(SourceCounter(text), sources, self.executor, self.report), min_count
        )
        targets = self.reader.queries(target_log, are_sources=False)
        counts = count_terms(TargetCounter(text), targets, self.executor, self.report).terms
        miner = QueryMiner(self.scorer, counts, compounds=compounds)
        return tally_shards(miner, sharded(terms), self.executor, self.report, len(terms))

    def parallel(self, inputs: Sequence[Input]) -> Tally:
        shards = sharded(self.reader.segments(inputs), _characters)
        return tally_shards(ParallelMiner(Matcher(self.scorer)), shards, self.executor, self.report)

    def snippets(self, inputs: Sequence[Input]) -> Tally:
        shards = sharded(self.reader.paragraphs(inputs), len)
        return tally_shards(SnippetMiner(Matcher(self.scorer)), shards, self.executor, self.report)

    def candidates(self, inputs: Sequence[Input]) -> Tally:
        shards = sharded(self.reader.phrase_pairs(inputs), _characters)
        miner = CandidateMiner(self.scorer, RunningText(self.scorer.model))
        return tally_shards(miner, shards, self.executor, self.report)


def _characters(texts: Iterable[str]) -> int:
    return sum(map(len, texts))


def _check(
    miner: str, inputs: Sequence[Input], prior: float | None, least: float, *, for_queries: bool
) -> None:
    if miner not in PAPERS:
        raise InputError(f"no miner is called {miner!r}; choose one of {', '.join(get_args(MinerName))}")
    if not inputs or (miner == "queries" and len(inputs) != 2):
        raise InputError(
            f"{miner} needs {'the sources and the targets' if miner == 'queries' else 'an input'}"
        )
    if for_queries and miner != "queries":
        raise InputError(f"min_count and compounds are for queries, not for {miner}; leave them out")
    if prior is not None and not 0 < prior < 1:
        raise InputError(f"the prior is {prior}; give a share above 0 and below 1")
    if not 0 <= least <= 1:
        raise InputError(f"the least confidence is {least}; give a probability from 0 to 1")
