"""The files of a site: those in `src/web/site` with their blanks filled, the model, and its credits."""

import gzip
import html
import json
import re
import tomllib
from collections.abc import Callable
from posixpath import dirname, join, normpath

from gairai._export.bundle import LICENCES, NOTE, Destination
from gairai._export.note import Blanks, note, sources
from gairai._export.web.fitting import fitted
from gairai._model.data import stored_pairs
from gairai._model.folder import ModelFolder
from gairai._model.labels import SPACE
from gairai._shipped import LICENSE, SITE
from gairai._train.budget import Files
from gairai._version import VERSION

MODEL = "model.bin"

_GRAMMAR = "grammar/grammar.toml"
_LANGUAGES = re.compile(r"([a-z]{2,3})-([a-z]{2,3})")
_EXAMPLES = 6
_SPARE_BYTES = 4096  # for the export's record, and for what gzip adds to a model that is compressed already


def site_files(
    model: ModelFolder, place: Destination, size: int, report: Callable[[str], None]
) -> tuple[Files, str]:
    """Files that take at most `size` bytes once gzipped, and what the model gave up for that."""
    grammar = tomllib.loads(bytes(model[_GRAMMAR]).decode("utf-8-sig")) if _GRAMMAR in model else {}
    description = SPACE.join(str(grammar.get("description") or model.manifest.grammar).split()).rstrip(".")
    examples = _examples(model)

    files = {path.name: path.read_bytes() for path in sorted(SITE.iterdir())}
    files["index.html"] = _page(files["index.html"], model, description, examples)
    files["gairai.user.js"] = _userscript(files["gairai.user.js"], model, description)
    files["gairai.js"] = _classic_script(files["gairai.mjs"])
    files[LICENCES] = _licences(model, files.pop("libraries.txt"))
    name, example = _package_name(model), next((source for source, _ in examples), "")
    files[NOTE] = note(model, "web", None, place, reverse=False, package=name, example=example)
    files["package.json"] = _package(name, description, [*files, MODEL])

    beside = sum(len(gzip.compress(content)) for content in files.values()) + _SPARE_BYTES + size // 2000
    result = fitted(model, size, beside, report)
    return files | {MODEL: result.download}, result.loss


def _examples(model: ModelFolder) -> list[tuple[str, str]]:
    """The weightiest training pairs, with phrases first."""
    pairs = sorted(stored_pairs(model), key=lambda pair: (SPACE not in pair[1], -pair[2]))
    return [(source, target) for source, target, _ in pairs[:_EXAMPLES]]


def _page(template: bytes, model: ModelFolder, description: str, examples: list[tuple[str, str]]) -> bytes:
    languages = _LANGUAGES.fullmatch(model.manifest.grammar)
    texts = {
        "description": description,
        "source_language": languages[1] if languages else "",
        "target_language": languages[2] if languages else "",
        "sources": "\n".join(source for source, _ in examples),
        "targets": "\n".join(target for _, target in examples),
    }
    return _filled(template, **{key: html.escape(text) for key, text in texts.items()})


def _userscript(template: bytes, model: ModelFolder, description: str) -> bytes:
    # Python escapes more signs than a JavaScript pattern lets be escaped, so each is given by its code.
    script = re.sub(r"\\(.)", lambda sign: f"\\u{{{ord(sign[1]):x}}}", model.manifest.alphabets.script)
    return _filled(template, title=description, version=VERSION, term=json.dumps(f"[{script}]")[1:-1])


def _filled(template: bytes, **texts: str) -> bytes:
    return Blanks(template.decode()).substitute(texts).encode(errors="replace")


def _classic_script(module: bytes) -> bytes:
    """For a userscript, and for a page that is opened from disk. Neither can import a module."""
    script = module.replace(b"\nexport ", b"\n").replace(b"import.meta.url", b"location.href")
    return b'const gairai = (() => {\n"use strict";\n' + script + b"\nreturn { load };\n})();\n"


def _package_name(model: ModelFolder) -> str:
    return "-".join(["gairai", *re.findall("[a-z0-9]+", model.manifest.grammar.lower()[:100])])


def _package(name: str, description: str, files: list[str]) -> bytes:
    fields = {
        "name": name,
        "version": VERSION,
        "description": description,
        "license": f"SEE LICENSE IN {LICENCES}",
        "type": "module",
        "exports": {
            ".": {"types": "./gairai.d.mts", "default": "./gairai.mjs"},
            **{f"./{file}": f"./{file}" for file in ("gairai.wasm", MODEL)},
        },
        "types": "./gairai.d.mts",
        "sideEffects": False,
        "engines": {"node": ">=18"},
        "files": sorted(files),
    }
    return (json.dumps(fields, indent=2) + "\n").encode()


def _licences(model: ModelFolder, libraries: bytes) -> bytes:
    """A site is published, so it carries every notice: the model's, its grammar's and the code's."""
    if (model.path / LICENCES).is_file():
        sections = [(model.path / LICENCES).read_bytes()]
    else:
        heading = f"# Sources and licences of the {model.manifest.grammar} model\n"
        sections = [paragraph.encode() for paragraph in (heading, *sources(model))]
    for name in _grammar_credits(model):
        sections += [f"## {name}\n".encode(), _verbatim(bytes(model[name]))]
    sections += [b"## The code of gairai\n", _verbatim(LICENSE.read_bytes())]
    sections += [b"## The libraries in gairai.wasm\n", _verbatim(libraries)]
    return b"\n".join(sections)


def _grammar_credits(model: ModelFolder) -> list[str]:
    """The files that the grammar, or one that it is based on, lists as its credits."""
    names = []
    for grammar in [name for name in model if name.endswith("/grammar.toml")]:
        listed = tomllib.loads(bytes(model[grammar]).decode("utf-8-sig")).get("credits", [])
        names += [join(dirname(grammar), name) for name in ([listed] if isinstance(listed, str) else listed)]
    return [name for name in map(normpath, names) if name in model]


def _verbatim(text: bytes) -> bytes:
    return b"````text\n" + text.strip(b"\r\n") + b"\n````\n"
