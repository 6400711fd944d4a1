"""What a new model takes from its base."""

from dataclasses import dataclass
from functools import partial

from gairai._decode.cascade import Cascade
from gairai._model.data import stored_kinds
from gairai._model.folder import ModelFolder
from gairai._model.manifest import DEFAULT_METHOD
from gairai._model.parts import Part
from gairai._train.dictionary import Inherited
from gairai._train.language import Language
from gairai._train.material import Material
from gairai._train.phrase_model import DEFAULT_PHRASE_WEIGHTS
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
    keys = {script.key_of(pair.source) for pair in added.pairs}
    is_only_pairs = not (added.lists or added.native or added.held_out)
    is_small = is_only_pairs and len(added.pairs) < _SMALL_ADDITION * len(earlier.pairs)
    if manifest.method != DEFAULT_METHOD or not is_small:
        return Inheritance(material, None, Inherited(None, keys))
    phrase_weights = DEFAULT_PHRASE_WEIGHTS | stored_kinds(base)[2]
    weights = Weights(Scales(manifest.scales), manifest.confidence, phrase_weights)
    # Reusing the entries saves decoding every source again, which is most of the work.
    cascade = Cascade.of(base) if _has_grammar(base, language) else None
    reused = partial(cascade.native.look_up, Part.DICTIONARY) if cascade else None
    return Inheritance(material, weights, Inherited(reused, keys, cascade))


def _has_grammar(model: ModelFolder, language: Language) -> bool:
    files = {f"grammar/{name}": path for name, path in language.grammar.files.items()}
    return all(name in model and bytes(model[name]) == path.read_bytes() for name, path in files.items())
