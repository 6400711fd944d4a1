"""Write the headers that give the kernel the package's constants and Python's Unicode tables.

    python -B -S src/native/generate.py FOLDER

It needs only the standard library. With -S, an installed gairai cannot stand in for this source tree.
"""

import inspect
import math
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from itertools import accumulate, groupby
from pathlib import Path
from types import ModuleType

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from gairai import _limits
from gairai._decode import annotation as annotating
from gairai._decode import backward, context, engine, readings, tokens, word_bounds
from gairai._grammar import latin
from gairai._model import kinds, labels, manifest, marks, word_ngrams

# The other planes are unassigned or for private use.
CHARACTERS = [chr(code) for code in (*range(0x40000), *range(0xE0000, 0xE1000))]
HANGUL_SYLLABLES = range(0xAC00, 0xD7A4)  # they decompose by arithmetic

# In the order of `Property` in model/unicode.h.
PROPERTIES: tuple[Callable[[str], bool], ...] = (
    *(str.isalpha, str.isalnum, str.isspace, str.isdigit, str.isdecimal, str.isupper, str.islower),
    lambda c: unicodedata.category(c) == "Lt",
    lambda c: unicodedata.category(c) == "Lm",
    lambda c: unicodedata.category(c) in ("Mn", "Mc", "Lm", "Sk", "Cf"),
    lambda c: f"aΣ{c}".lower()[1] != f"aΣ{c}a".lower()[1],
)


def constants() -> Iterable[str]:
    upper, lower = labels.case_pairs()
    yield f"constexpr int kFormat = {manifest.FORMAT};"
    yield f'constexpr char kRemedy[] = "{manifest.REMEDY}";'
    yield f"constexpr size_t kLongestItem = {_limits.ITEM_CHARACTERS}, kMostAnswers = {_limits.ANSWERS};"
    yield f"constexpr size_t kRivals = {engine.RIVALS}, kMostWords = {word_ngrams.MOST_WORDS};"
    yield f"constexpr Label kFirstWord = {marks.FIRST_WORD};"
    yield f"constexpr double kUsualShare = {labels.USUAL_SHARE};"
    yield f'constexpr char kTooLong[] = "over {_limits.ITEM_CHARACTERS} characters";'
    yield f"constexpr TextView kCasePairs[] = {{{text(upper)}, {text(lower)}}};"
    yield "namespace marks {"
    for mark, name in marks.NAMES.items():
        yield f"constexpr char32_t {identifier(name)} = {ord(mark):#x};"
    groups = {"all": marks.NAMES, "kinds": marks.KINDS.values(), "capitalizing": marks.CAPITALIZING}
    for name, group in groups.items():
        yield f"constexpr TextView {identifier(name)} = {text(group)};"
    yield "}"


def beams() -> Iterable[str]:
    for name, beam in vars(engine).items():
        if isinstance(beam, engine.Beam):
            yield f"constexpr Beam {identifier(name)}{braced(beam)};"


def reverse() -> Iterable[str]:
    for module in backward, latin, readings, tokens:
        yield from namespace(module)


def annotation() -> Iterable[str]:
    for module in annotating, context, word_bounds:
        yield from namespace(module)


def namespace(module: ModuleType) -> Iterable[str]:
    """A module's numbers, texts and tables, so that each stands in one place."""
    yield f"namespace {module.__name__.rpartition('.')[2]} {{"
    assigned = " ".join(re.findall(r"^[A-Z_, ]+(?= = )", inspect.getsource(module), re.MULTILINE))
    for name in re.findall(r"\w+", assigned):
        match value := getattr(module, name):
            case int():
                yield f"constexpr size_t {identifier(name)} = {value};"
            case float():
                yield f"constexpr double {identifier(name)} = {value};"
            case str() | frozenset():
                characters = value if isinstance(value, str) else sorted(value)
                yield f"constexpr TextView {identifier(name)} = {text(characters)};"
            case dict() if all(isinstance(key, str) for key in value):
                yield array(
                    "std::pair<const char*, double>",
                    name,
                    (braced([f'"{key}"', value[key]]) for key in value),
                )
            case dict() if all(isinstance(key, int) for key in value):  # for `str.translate`
                rows = (braced([key, text(chr(key).translate(value))]) for key in value)
                yield array("std::pair<char32_t, TextView>", name, rows)
            case dict():  # of two costs for each member of an enumeration
                rows = (
                    braced("kNever" if cost == math.inf else str(cost) for cost in row)
                    for row in value.values()
                )
                yield array("std::pair<double, double>", name, rows)
    yield "}"


def default_kinds() -> Iterable[str]:
    states = kinds.kinds_states(["term", "person"], (), kinds.DEFAULT_WEIGHTS)
    yield array("uint32_t", "kinds_offsets", accumulate(map(len, states), initial=0))
    yield array("Acceptor::Arc", "kinds_records", (braced(arc) for arcs in states for arc in sorted(arcs)))


def unicode_tables() -> Iterable[str]:
    yield from ranges("properties", lambda c: sum(has(c) << bit for bit, has in enumerate(PROPERTIES)))
    yield from ranges("combining_classes", unicodedata.combining)
    yield from mapping("lower_case_of", {c: c.lower() for c in CHARACTERS})
    yield from mapping("upper_case_of", {c: c.upper() for c in CHARACTERS})
    yield from mapping("folded_case_of", {c: c.casefold() for c in CHARACTERS if c.casefold() != c.lower()})
    canonical, compatible = {}, {}
    for c in CHARACTERS:
        if (codes := unicodedata.decomposition(c).split()) and ord(c) not in HANGUL_SYLLABLES:
            table = compatible if codes[0].startswith("<") else canonical
            table[c] = "".join(chr(int(code, 16)) for code in codes if not code.startswith("<"))
    yield from mapping("canonical", canonical)
    yield from mapping("compatible", compatible)
    composed = sorted(pair + c for c, pair in canonical.items() if unicodedata.normalize("NFC", pair) == c)
    yield array(
        "Composition", "compositions", (braced(map(ord, each)) for each in composed if len(each) == 3)
    )


def ranges(name: str, value_of: Callable[[str], int]) -> Iterable[str]:
    runs = [(ord(next(run)), value) for value, run in groupby(CHARACTERS, value_of)]
    yield array("char32_t", f"{name}_starts", (start for start, _ in runs))
    yield array("uint16_t", f"{name}_values", (value for _, value in runs))
    parts = identifier(f"{name}_starts"), identifier(f"{name}_values"), len(runs)
    yield f"constexpr Ranges {identifier(name)}{braced(parts)};"


def mapping(name: str, table: Mapping[str, str]) -> Iterable[str]:
    # Where folding differs from lowering, it may also leave a character as it is.
    table = {key: value for key, value in table.items() if key != value or name == "folded_case_of"}
    yield array("char32_t", f"{name}_keys", map(ord, table))
    yield array("uint16_t", f"{name}_offsets", accumulate(map(len, table.values()), initial=0))
    yield array("char32_t", f"{name}_values", map(ord, "".join(table.values())))
    parts = *(identifier(f"{name}_{each}") for each in ("keys", "offsets", "values")), len(table)
    yield f"constexpr Mapping {identifier(name)}{braced(parts)};"


def identifier(name: str) -> str:
    return "k" + name.title().replace("_", "")


def text(characters: Iterable[str]) -> str:
    return 'U"' + "".join(f"\\x{ord(c):x}" for c in characters) + '"'


def braced(values: Iterable[object]) -> str:
    return "{" + ", ".join(f"{each}f" if isinstance(each, float) else str(each) for each in values) + "}"


def array(element: str, name: str, values: Iterable[object]) -> str:
    return f"constexpr {element} {identifier(name)}[] = {{\n" + ",\n".join(map(str, values)) + "};"


def main(folder: Path) -> None:
    (folder / "generated").mkdir(parents=True, exist_ok=True)
    for lines in constants, beams, reverse, annotation, default_kinds, unicode_tables:
        head = "// Written by generate.py. Include it after the types that it names.", "#pragma once"
        content = "\n".join([*head, "namespace gairai {", *lines(), "}\n"])
        path = folder / "generated" / f"{lines.__name__}.h"
        if not path.exists() or path.read_text() != content:  # so that nothing is compiled again in vain
            path.write_text(content)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
