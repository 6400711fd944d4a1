"""What a new model takes from its base."""

from dataclasses import dataclass

from gairai._decode.native import NativeEngine
from gairai._model.folder import ModelFolder
from gairai._model.manifest import DEFAULT_METHOD
from gairai._train.dictionary import Inherited
from gairai._train.language import Language
from gairai._train.material import Material
from gairai._train.pipeline import Weights
from gairai._train.scales import Scales

# A base's weights are kept while what is added is less than this share of its pairs.
_SMALL_ADDITION = 0.1


@dataclass(frozen=True)
class Inheritance:
    """All the material, with the base's weights and dictionary entries where those still hold."""

    material: Material
    weights: Weights | None = None
    entries: Inherited | None = None


def inherit(base: ModelFolder, added: Material, language: Language) -> Inheritance:
    script, manifest, earlier = language.script, base.manifest, Material.of_model(base)
    material = added.over(earlier, script)
    is_small = (
        not added.lists and not added.native and len(added.pairs) < _SMALL_ADDITION * len(earlier.pairs)
    )
    if manifest.method != DEFAULT_METHOD or not is_small:
        return Inheritance(material)
    weights = Weights(Scales(manifest.scales), manifest.confidence)
    if not _has_grammar(base, language):
        return Inheritance(material, weights)
    # Reusing the entries saves decoding every source again, which is most of the work.
    changed, engine = {script.key(script.normalize(pair.source)) for pair in added.pairs}, NativeEngine(base)
    return Inheritance(
        material, weights, lambda key: None if key in changed else engine.look_up("dictionary.fst", key)
    )


def _has_grammar(model: ModelFolder, language: Language) -> bool:
    files = {f"grammar/{name}": path for name, path in language.grammar.files.items()}
    return all(name in model and bytes(model[name]) == path.read_bytes() for name, path in files.items())
