"""What a model that is trained afresh takes from its base."""

from collections.abc import Set
from dataclasses import dataclass

from gairai._model.data import stored_kinds
from gairai._model.folder import ModelFolder
from gairai._model.manifest import DEFAULT_METHOD
from gairai._train.guesses import sure
from gairai._train.language import Language
from gairai._train.material import Material
from gairai._train.phrase_model import DEFAULT_PHRASE_WEIGHTS
from gairai._train.pipeline import Weights
from gairai._train.scales import Scales

# A base's weights are kept while what is added is less than this share of its pairs.
_SMALL_ADDITION = 0.1


@dataclass(frozen=True)
class Inheritance:
    """All the material, with the base's weights where those still hold, and the sources that are added."""

    material: Material
    weights: Weights | None = None
    added: Set[str] = frozenset()


def inherit(base: ModelFolder, added: Material, language: Language) -> Inheritance:
    script, manifest, earlier = language.script, base.manifest, Material.of_model(base)
    material = added.over(earlier, script)
    keys = {script.key_of(pair.source) for pair in sure(added.pairs)}
    is_only_pairs = not (added.lists or added.native or added.held_out)
    is_small = is_only_pairs and len(added.pairs) < _SMALL_ADDITION * len(earlier.pairs)
    if manifest.method != DEFAULT_METHOD or not is_small:
        return Inheritance(material, None, keys)
    phrase_weights = DEFAULT_PHRASE_WEIGHTS | stored_kinds(base)[2]
    weights = Weights(Scales(manifest.scales), manifest.confidence, phrase_weights)
    return Inheritance(material, weights, keys)
