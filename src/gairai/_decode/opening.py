"""Choose the engine for a model, and import only that one."""

import warnings

from gairai._decode.engine import Engine, EngineName, has_kernel, require_kernel
from gairai._errors import InputError
from gairai._extras import needs_extra
from gairai._model.folder import ModelFolder
from gairai._model.manifest import DEFAULT_METHOD


def open_engine(name: EngineName | None, files: ModelFolder) -> Engine:
    """The named engine; by default the native one wherever its kernel was built."""
    if name not in (None, "native", "openfst"):
        raise InputError(f"no engine is called {name!r}; choose native or openfst")
    if (method := files.manifest.method) != DEFAULT_METHOD:
        if name == "openfst":
            raise InputError(f"the method {method} rescores outside OpenFst; use the native engine")
        require_kernel(f"the method {method}")
        from gairai._decode.papers.engine import PaperEngine

        return PaperEngine(files, method)
    if name is None and not has_kernel():
        warnings.warn("the native kernel is not built, so the far slower openfst engine runs", stacklevel=2)
        name = "openfst"
    if name == "openfst":
        with needs_extra("train", "the openfst engine"):
            from gairai._decode.openfst import OpenFstEngine
        return OpenFstEngine(files)
    require_kernel("the native engine")
    from gairai._decode.native import NativeEngine

    return NativeEngine(files)
