"""Write what a run leaves for its user: the best model, the lexicon and the report."""

from collections.abc import Sequence
from dataclasses import replace

from gairai._harvest.loop import Loop
from gairai._harvest.report import RULES_LISTED, harvest_page
from gairai._harvest.rounds import Harvest, HarvestRound, best_round
from gairai._harvest.rule_uses import RuleUses, changed_rules
from gairai._harvest.run import Run, RunManifest
from gairai._lexicon.formats import write_lexicon
from gairai._model.folder import ModelFolder
from gairai._text.output import open_text

_LIKELIER_THAN_NOT = 0.5


def write_results(
    run: Run, manifest: RunManifest, loop: Loop, stage: Sequence[HarvestRound]
) -> tuple[RunManifest, int]:
    """Write the best model and the lexicon. Returns a manifest that names them, and the lexicon's size."""
    best = best_round(stage)
    if manifest.best_round != best.number or not run.model.exists():
        loop.write_model(best.number)
    # An opening round mines nothing itself; the next is its model's work.
    listed = stage[1].number if best.opening else best.number
    lexicon = loop.lexicon(listed, min(manifest.settings.min_confidence, _LIKELIER_THAN_NOT))
    write_lexicon(lexicon, run.lexicon)
    return replace(manifest, best_round=best.number, lexicon_round=listed), len(lexicon)


def write_report(run: Run, result: Harvest, entries: int) -> None:
    before, after = (RuleUses.of_model(ModelFolder(each)) for each in (run.start, run.model))
    with open_text(run.report) as write:
        write(harvest_page(result, entries, changed_rules(before, after, RULES_LISTED)))
