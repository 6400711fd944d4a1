"""Where the shipped grammars, their compiled FSTs, the shipped models and the files of a site are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_CHECKOUT = _PACKAGE.parent.parent
# A wheel carries the folders inside the package; a checkout has them at its top level.
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _CHECKOUT

GRAMMARS = _ROOT / "grammars"
COMPILED_GRAMMARS = _ROOT / "fst"
MODELS = _ROOT / "models"
SITE = _ROOT / "src" / "web" / "site"
LICENSE = _ROOT / "LICENSE"
