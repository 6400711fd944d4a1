"""Write what a run leaves for its user: the best model, the lexicon and the report."""

from collections.abc import Sequence
from dataclasses import replace

from gairai._harvest.loop import Loop
from gairai._harvest.report import RULES_LISTED, harvest_page
from gairai._harvest.rounds import Harvest, HarvestRound
from gairai._harvest.rule_uses import RuleUses, changed_rules
from gairai._harvest.run import Run, RunManifest
from gairai._lexicon.formats import write_lexicon
from gairai._model.folder import ModelFolder
from gairai._text.output import open_text

_LIKELIER_THAN_NOT = 0.5


def publish(
    run: Run, manifest: RunManifest, loop: Loop, stage: Sequence[HarvestRound], result: Harvest
) -> None:
    best = result.best.number
    if manifest.best_round != best or not run.model.exists():
        loop.write_model(best)
    # An opening round mines nothing itself; the next is its model's work.
    listed = stage[1].number if result.best.opening else best
    lexicon = loop.lexicon(listed, min(manifest.settings.min_confidence, _LIKELIER_THAN_NOT))
    write_lexicon(lexicon, run.lexicon)
    before, after = (RuleUses.of_model(ModelFolder(each)) for each in (run.start, run.model))
    with open_text(run.report) as write:
        write(harvest_page(result, len(lexicon), changed_rules(before, after, RULES_LISTED)))
    run.save(replace(manifest, best_round=best, lexicon_round=listed))
