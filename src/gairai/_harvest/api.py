"""`gairai.harvest`. This module imports without the packages that training needs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from gairai._decode.engine import require_kernel
from gairai._decode.model import Model
from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._harvest.rounds import Harvest, best_round, reason_to_stop
from gairai._harvest.run import Run, RunManifest, Settings
from gairai._harvest.strategies import LEARN_FROM
from gairai._mine.api import PAPERS, MinerName
from gairai._mine.inputs import Input, Reader
from gairai._mine.shards import paced
from gairai._parallel import open_executor
from gairai._progress import prefixed
from gairai._text.inputs import File, Pairs, Words
from gairai._text.options import DETECT, ReadOptions


def harvest(
    miner: MinerName,
    *inputs: Input,
    output: File,
    seed_pairs: Pairs = (),
    lang: File | None = None,
    words: Sequence[Words] = (),
    native: Words = (),
    base: File | None = None,
    rounds: int | None = None,
    min_confidence: float | None = None,
    learn_from: str | None = None,
    min_count: float | None = None,
    compounds: bool | None = None,
    read: ReadOptions = DETECT,
    jobs: int = 0,
    scheduler: str | None = None,
    progress: Callable[[str], None] | None = None,
) -> Harvest:
    """Mine `inputs`, learn from the confident pairs and repeat, in the folder `output`.

    Given a folder that holds a run, it goes on from there, and takes in new inputs and review decisions.
    Whatever is then left out stays as it was.

    Args:
        inputs: As `mine` takes them. The run keeps what it needs of each.
        seed_pairs, lang, words, native, base: What the starting model learns from, as in `train`.
        rounds: Run this many, instead of stopping when they no longer help.
        min_confidence: Learn from the pairs at or above this; at first 0.8.
        learn_from: "confident" pairs, "frequent" ones (the upper half by both confidence and count),
            or only "reviewed" ones.
        min_count, compounds: For "queries", as in `mine`.
        read: What to assume of the inputs, where detection is not enough.
        jobs: The number of threads; 0 means one for each core.
        scheduler: The address of a Dask cluster to count and mine on.
        progress: Called with a description of each step.
    """
    given = {
        "min_confidence": min_confidence,
        "learn_from": learn_from,
        "min_count": min_count,
        "compounds": compounds,
    }
    changes: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    _check(miner, inputs, rounds, Settings(**changes))
    require_kernel("harvesting")
    with needs_extra("train", "harvesting"):
        from gairai._harvest.inputs import Intake
        from gairai._harvest.loop import Loop
        from gairai._harvest.origin import Origin
        from gairai._harvest.results import write_report, write_results
        from gairai._train.scheduling import seldom_collecting

    run, report = Run(Path(output)), progress or (lambda _: None)
    with open_executor(jobs, scheduler) as executor, run.claimed(), seldom_collecting():
        earlier = run.manifest() if run.has_begun() else None
        origin = Origin.read(seed_pairs, words, native, lang, base, run.start if earlier else None)
        if earlier:
            _check_same_run(run, earlier, miner, origin.digests)
        elif len(inputs) < (2 if miner == "queries" else 1):
            raise InputError(f"{run.path}: there is no run here to go on with; name the inputs of a new one")
        else:
            run.save(RunManifest(miner))

        reader = Reader(Model(run.start) if earlier else origin.reader(run.scratch), read)
        manifest = earlier or RunManifest(miner, origin=origin.digests)
        manifest = replace(
            manifest,
            settings=replace(manifest.settings, **changes),
            inputs=Intake(run, reader, executor, paced(report)).added(manifest.inputs, miner, inputs),
        )
        run.save(manifest)
        run.remove_other_inputs(manifest.inputs)
        if not earlier:
            origin.write_start(run, manifest, jobs, prefixed("the starting model: ", report))

        loop = Loop(run, manifest, executor, jobs, report)
        stage = loop.stage(rounds)
        result = Harvest(
            run=run.path,
            rounds=[figures for _, figures in run.rounds()],
            best=best_round(stage),
            held_out=len(loop.trusted.held_out),
            stopped="the rounds that were asked for had run" if rounds else reason_to_stop(stage),
            lexicon=run.lexicon,
            report=run.report,
        )
        manifest, entries = write_results(run, manifest, loop, stage)
        del loop  # it holds a large start's pairs, which the report reads again
        write_report(run, result, entries)
        run.save(manifest)
    return result


def _check(miner: str, inputs: Sequence[Input], rounds: int | None, settings: Settings) -> None:
    if miner not in PAPERS:
        raise InputError(f"no miner is called {miner!r}; choose one of {', '.join(PAPERS)}")
    if miner == "queries" and len(inputs) > 2:
        raise InputError("queries takes the sources and the targets; to add further logs, run it again")
    if miner != "queries" and (settings.min_count or settings.compounds):
        raise InputError(f"min_count and compounds are for queries, not for {miner}; leave them out")
    if settings.learn_from not in LEARN_FROM:
        raise InputError(f"cannot learn from {settings.learn_from!r}; choose one of {', '.join(LEARN_FROM)}")
    if not 0 < settings.min_confidence <= 1:
        raise InputError(f"the least confidence is {settings.min_confidence}; give one above 0, up to 1")
    if rounds is not None and rounds < 1:
        raise InputError(f"{rounds} rounds were asked for; ask for 1 or more")


def _check_same_run(run: Run, earlier: RunManifest, miner: str, given: Mapping[str, str]) -> None:
    if miner != earlier.miner:
        raise InputError(f"{run.path}: this run mines {earlier.miner}, not {miner}; name a new folder")
    for flag, digest in given.items():
        if digest != earlier.origin.get(flag):
            raise InputError(
                f"{run.path}: {flag} differs from what this run began with; "
                "leave it out to go on, or name a new folder"
            )
