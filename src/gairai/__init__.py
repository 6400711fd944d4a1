"""Finite-state transliteration: recover the original spelling of borrowed words.

>>> gairai.load().decode("アスペンホテル")[0].target.lower()
'aspen hotel'

The names in `__all__` are the whole public API. Each is imported when first used, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gairai._decode.annotation import Span as Span
    from gairai._decode.evaluation import Evaluation as Evaluation
    from gairai._decode.evaluation import Outcome as Outcome
    from gairai._decode.evaluation import evaluate as evaluate
    from gairai._decode.explanation import Explanation as Explanation
    from gairai._decode.explanation import explain as explain
    from gairai._decode.model import Model as Model
    from gairai._decode.model import load as load
    from gairai._decode.results import Candidate as Candidate
    from gairai._decode.results import Decoding as Decoding
    from gairai._documents.api import annotate as annotate
    from gairai._errors import GairaiError as GairaiError
    from gairai._export.api import Export as Export
    from gairai._export.api import export as export
    from gairai._grammar.api import apply_grammar as apply_grammar
    from gairai._grammar.api import build_grammar as build_grammar
    from gairai._grammar.api import check_grammar as check_grammar
    from gairai._grammar.api import draw_grammar as draw_grammar
    from gairai._grammar.api import new_grammar as new_grammar
    from gairai._harvest.api import harvest as harvest
    from gairai._harvest.review.api import export_review as export_review
    from gairai._harvest.review.api import import_review as import_review
    from gairai._harvest.review.api import review as review
    from gairai._harvest.review.decisions import Decision as Decision
    from gairai._harvest.rounds import Harvest as Harvest
    from gairai._harvest.rounds import HarvestRound as HarvestRound
    from gairai._lexicon.evaluation import LexiconEvaluation as LexiconEvaluation
    from gairai._lexicon.evaluation import evaluate_lexicon as evaluate_lexicon
    from gairai._lexicon.formats import write_lexicon as write_lexicon
    from gairai._lexicon.merging import lexicon as lexicon
    from gairai._mine.api import mine as mine
    from gairai._mine.scoring import score as score
    from gairai._mine.tally import MinedPair as MinedPair
    from gairai._model.info import ModelInfo as ModelInfo
    from gairai._model.info import Source as Source
    from gairai._model.info import info as info
    from gairai._report.evaluation import write_report as write_report
    from gairai._text.options import ReadOptions as ReadOptions
    from gairai._text.pairs import Pair as Pair
    from gairai._toolkit import edit_model as edit_model
    from gairai._toolkit import letter_model as letter_model
    from gairai._toolkit import reestimate as reestimate
    from gairai._toolkit import word_list as word_list
    from gairai._train.api import Training as Training
    from gairai._train.api import train as train
    from gairai._train.learned_rules import LearnedRule as LearnedRule
    from gairai._train.learned_rules import rules as rules
    from gairai._train.unaligned import UnalignedPair as UnalignedPair
    from gairai._trial.api import ChangedAnswer as ChangedAnswer
    from gairai._trial.api import diff_grammar as diff_grammar
    from gairai._trial.api import try_grammar as try_grammar

_EXPORTS = {
    "_decode.annotation": ("Span",),
    "_decode.evaluation": ("Evaluation", "Outcome", "evaluate"),
    "_decode.explanation": ("Explanation", "explain"),
    "_decode.model": ("Model", "load"),
    "_decode.results": ("Candidate", "Decoding"),
    "_documents.api": ("annotate",),
    "_errors": ("GairaiError",),
    "_export.api": ("Export", "export"),
    "_grammar.api": ("apply_grammar", "build_grammar", "check_grammar", "draw_grammar", "new_grammar"),
    "_harvest.api": ("harvest",),
    "_harvest.review.api": ("export_review", "import_review", "review"),
    "_harvest.review.decisions": ("Decision",),
    "_harvest.rounds": ("Harvest", "HarvestRound"),
    "_lexicon.evaluation": ("LexiconEvaluation", "evaluate_lexicon"),
    "_lexicon.formats": ("write_lexicon",),
    "_lexicon.merging": ("lexicon",),
    "_mine.api": ("mine",),
    "_mine.scoring": ("score",),
    "_mine.tally": ("MinedPair",),
    "_model.info": ("ModelInfo", "Source", "info"),
    "_report.evaluation": ("write_report",),
    "_text.options": ("ReadOptions",),
    "_text.pairs": ("Pair",),
    "_toolkit": ("edit_model", "letter_model", "reestimate", "word_list"),
    "_train.api": ("Training", "train"),
    "_train.unaligned": ("UnalignedPair",),
    "_train.learned_rules": ("LearnedRule", "rules"),
    "_trial.api": ("ChangedAnswer", "diff_grammar", "try_grammar"),
}
_MODULE_OF = {name: module for module, names in _EXPORTS.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted(_MODULE_OF)

    def __getattr__(name: str) -> object:
        if name == "_kernel":
            # `from gairai import _kernel` asks here first, so one check serves every job that needs it.
            import_module("gairai._decode.engine").require_kernel("this job")
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'gairai' has no attribute {name!r}")
        return getattr(import_module(f"gairai.{_MODULE_OF[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
