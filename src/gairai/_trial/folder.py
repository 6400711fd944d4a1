"""A model's files, with those that another grammar would change made anew in memory."""

import warnings
from os import PathLike
from pathlib import Path

from gairai._decode.cascade import Cascade
from gairai._errors import InputError
from gairai._grammar.folder import Grammar, Stage, load_grammar
from gairai._grammar.rules import Status
from gairai._grammar.stages import compile_stages
from gairai._model.data import stored_pairs
from gairai._model.folder import ModelFolder, listing
from gairai._model.labels import character_symbols, read_symbols
from gairai._model.manifest import DEFAULT_METHOD
from gairai._model.parts import Part
from gairai._model.portable import CopiedFolder
from gairai._train.assembly import unromanizing_files
from gairai._train.budget import Files
from gairai._train.language import Language
from gairai._train.scales import Scales
from gairai._train.word_model import acronyms_file
from gairai._trial.edits import Row, edit_files, ordinary_costs


def with_grammar(model: ModelFolder, lang: str | PathLike[str]) -> ModelFolder:
    """`model` under the stages and the edit rules of `lang`. Its other parts are as training left them."""
    if (method := model.manifest.method) != DEFAULT_METHOD:
        raise InputError(f"the method {method} cannot try a grammar; name a default model, or train again")
    old = Language.of_model(model)
    new = _compiled(load_grammar(lang if isinstance(lang, str) else Path(lang)), old)
    if not new.script.words.search("".join(old.stage_characters())):
        raise InputError(
            f"{lang}: its script is not that of the model {model.path.name}; name a model of its language"
        )
    for caveat in _caveats(old, new):
        warnings.warn(f"{lang}: {caveat}", stacklevel=4)
    files = {name: bytes(model[name]) for name in model if name not in old.stages} | dict(new.stages)
    files |= _script_files(model, old, new) | _rule_files(model, old, new)
    known = (chr(label) for label in read_symbols(files[Part.CHARACTERS]) if label)
    written = (rule.source + rule.target for rule in new.grammar.edits)
    files[Part.CHARACTERS] = character_symbols("".join([*known, *written, *new.stage_characters()]))
    encodings = list(new.grammar.legacy_encodings)
    manifest = model.manifest._replace(alphabets=new.alphabets, legacy_encodings=encodings)
    return CopiedFolder(model.path, listing(manifest, files), files)


def _compiled(grammar: Grammar, old: Language) -> Language:
    """The grammar, of which only the stages that differ from the old one's are compiled."""
    recipes = {stage.name: _recipe(old.grammar, stage) for stage in old.grammar.stages}
    edited = [stage for stage in grammar.stages if _recipe(grammar, stage) != recipes.get(stage.name)]
    built = {stage.name: stage.to_bytes() for stage in compile_stages(grammar, edited)} if edited else {}
    names = (stage.name for stage in grammar.stages)
    return Language.of(grammar, {f"{n}.fst": built.get(n) or old.stages[f"{n}.fst"] for n in names})


def _recipe(grammar: Grammar, stage: Stage) -> object:
    """All that a compiled stage depends on."""
    script = grammar.romanize.alphabet or _content(grammar.romanize.steps[0])
    return script, grammar.classes, grammar.capitals, stage.alphabet, list(map(_content, stage.steps))


def _content(step: Path | str | None) -> bytes | str | None:
    return step.read_bytes() if isinstance(step, Path) else step


def _script_files(model: ModelFolder, old: Language, new: Language) -> Files:
    if new.stages[Part.ROMANIZE] == old.stages[Part.ROMANIZE]:
        return {}
    pairs = [] if "invertible" in new.grammar.romanize.properties else stored_pairs(model)
    keys = (new.script.key_of(source) for source, *_ in pairs)
    return unromanizing_files(new, list(filter(new.script.words.fullmatch, keys)))


def _rule_files(model: ModelFolder, old: Language, new: Language) -> Files:
    if new.grammar.edits == old.grammar.edits and new.spelled_rules() == old.spelled_rules():
        return {}
    acronyms = acronyms_file(new, Scales(model.manifest.scales))
    return edit_files(Cascade.of(model), old, new) | {Part.ACRONYMS: acronyms}


def _caveats(old: Language, new: Language) -> list[str]:
    """Where training with the new grammar would do otherwise."""
    before, after = (
        {
            "readings": each.readings,
            "pronunciations": _content(each.pronunciations),
            "usage": _content(each.usage),
        }
        for each in (old.grammar, new.grammar)
    )
    caveats = [f"the change to its {name} needs training" for name in before if before[name] != after[name]]
    overruled = {Row.of(rule) for rule in new.grammar.edits if rule.status is not Status.ORDINARY}
    if {row for row, _ in ordinary_costs(old).items() ^ ordinary_costs(new).items()} - overruled:
        caveats.append("training would re-estimate the ordinary rules that changed; a pin or a ban holds")
    return caveats
