"""The files of the cascade and of its n-grams, in each format."""

from collections.abc import Sequence

from gairai._decode.cascade import Cascade
from gairai._errors import InputError
from gairai._export.arpa import NGRAMS, arpa
from gairai._export.bundle import Destination
from gairai._export.note import filled
from gairai._export.stages import ExportedStages, archive, for_foma
from gairai._model.folder import ModelFolder


def cascade_files(model: ModelFolder, to: str, stage: str | None, place: Destination) -> dict[str, bytes]:
    exported = ExportedStages(Cascade.of(model, "openfst"))
    names = _chosen(stage, list(exported.stages))
    files = exported.symbol_files(att=to == "att")
    if to == "far":
        files["cascade.far"] = archive({name: exported.stages[name] for name in names})
    elif to == "openfst":
        files |= {f"{name}.fst": exported.stages[name].write_to_string() for name in names}
    else:
        for name in names:
            files[f"{name}.att"] = text = exported.att(name)
            if name in ("normalize", "romanize") and (unweighted := for_foma(text)):
                files[f"{name}.foma.att"] = unweighted
    if stage is None and to == "att":
        rows = "".join(f"compile {name} {' '.join(exported.tapes(name))}\n" for name in names)
        files["compile.sh"] = filled("compile.sh", place, stages=rows).encode()
    if stage is None:
        files["decode.sh"] = filled("decode.sh", place, **exported.script_settings()).encode(
            errors="surrogateescape"
        )
    return files


def arpa_files(model: ModelFolder, stage: str | None, order: int, place: Destination) -> dict[str, bytes]:
    names = _chosen(stage, [name for name, part in NGRAMS.items() if part in model])
    return {f"{name}.arpa": arpa(model, name, order) for name in (names[:1] if place.main else names)}


def _chosen(stage: str | None, names: Sequence[str]) -> Sequence[str]:
    if stage is not None and stage not in names:
        raise InputError(f"this export has no stage {stage!r}; choose from {', '.join(names)}")
    return [stage] if stage else names
