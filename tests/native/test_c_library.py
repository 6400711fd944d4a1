"""The C library, built as its page of the manual says and called as a program would call it."""

import ctypes
import json
import math
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from ctypes import POINTER, c_char_p, c_double, c_size_t, c_uint, c_void_p
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gairai

ROOT = Path(__file__).parents[2]
SHIPPED, STORED = ROOT / "models/ja-en", sorted(ROOT.glob("tests/formats/*/model"))
REVERSE, FAST = 1, 2


class File(ctypes.Structure):
    _fields_ = ("name", c_char_p), ("data", c_char_p), ("size", c_size_t)


class Answer(ctypes.Structure):
    _fields_ = ("probability", c_double), ("target", c_char_p), ("start", c_size_t), ("end", c_size_t)


class Result(ctypes.Structure):
    _fields_ = ("answers", POINTER(Answer)), ("count", c_size_t), ("note", c_char_p)


SIGNATURES = {
    "open": (c_void_p, c_char_p),
    "open_memory": (c_void_p, POINTER(File), c_size_t),
    "decode": (POINTER(Result), c_void_p, c_char_p, c_size_t, c_size_t, c_uint),
    "annotate": (POINTER(Result), c_void_p, c_char_p, c_size_t, c_double, c_uint),
    "error": (c_char_p,),
    "free": (None, POINTER(Result)),
    "close": (None, c_void_p),
}


class FailureError(Exception):
    pass


class Library:
    def __init__(self, path):
        self.c = ctypes.CDLL(str(path))
        for name, (returned, *arguments) in SIGNATURES.items():
            function = getattr(self.c, f"gairai_{name}")
            function.restype, function.argtypes = returned, arguments

    def call(self, name, *arguments):
        if not (returned := getattr(self.c, f"gairai_{name}")(*arguments)):
            raise FailureError(self.c.gairai_error().decode())
        return returned

    def answers(self, name, model, text, number, flags=0):
        """The bytes, target and probability of each answer, and the note."""
        text = text.encode() if isinstance(text, str) else text
        pointer = self.call(name, model, text, len(text), number, flags)
        result = pointer.contents
        found = [
            (text[a.start : a.end].decode(), a.target.decode(), a.probability)
            for a in result.answers[: result.count]
        ]
        note = result.note.decode()
        self.c.gairai_free(pointer)
        return found, note


@pytest.fixture(scope="module")
def build(tmp_path_factory, require):
    require(shutil.which("cmake"), "cmake")
    folder = tmp_path_factory.mktemp("c")
    options = "-DGAIRAI_PYTHON=OFF", "-DBUILD_SHARED_LIBS=ON", f"-DPython_EXECUTABLE={sys.executable}"
    subprocess.run(["cmake", "-S", ROOT / "src/native", "-B", folder, *options], check=True)
    subprocess.run(["cmake", "--build", folder, "-j2"], check=True)
    return folder


@pytest.fixture(scope="module")
def library(build):
    return Library(
        next(path for path in build.rglob("*gairai.*") if path.suffix in (".so", ".dylib", ".dll"))
    )


@pytest.fixture(scope="module")
def shipped(library):
    model = library.call("open", bytes(SHIPPED))
    yield model
    library.c.gairai_close(model)


def test_the_example_prints_the_packages_answers(build):
    printed = subprocess.check_output([build / "example", SHIPPED, "アスペンホテル", "abc"], encoding="utf-8")
    expected = [
        f"アスペンホテル\t{c.target}\t{c.probability:.3f}" for c in gairai.load().decode("アスペンホテル", 3)
    ]
    assert printed.splitlines() == [*expected, "abc\t(nothing to decode)"]


def test_the_example_says_why_it_fails(build, tmp_path):
    process = subprocess.run([build / "example", tmp_path, "ホテル"], capture_output=True, text=True)
    assert process.returncode == 1
    assert process.stderr.startswith(f"{tmp_path}/manifest.json: cannot be used, as it is missing")


@pytest.mark.parametrize("folder", [SHIPPED, *STORED], ids=lambda folder: folder.parent.name)
@pytest.mark.parametrize("flags", range(4))
def test_answers_are_the_packages(library, folder, flags):
    model, reverse = library.call("open", bytes(folder)), bool(flags & REVERSE)
    package = gairai.load(folder, fast=bool(flags & FAST))
    for term in "コーヒー・カップ", "κάμερα", "Park Camera":
        expected = [
            (term, c.target, pytest.approx(c.probability, rel=1e-4))
            for c in package.decode(term, 3, reverse=reverse)
        ]
        assert library.answers("decode", model, term, 3, flags)[0] == expected
    text = "😀駅前のホテル（hotel）でｺｰﾋｰをé\0飲むUSBメモリ、μπαρ, bar"
    spans = gairai.annotate(text, package, min_probability=None if folder == SHIPPED else 0, reverse=reverse)
    expected = [(span.source, span.target, pytest.approx(span.probability, rel=1e-4)) for span in spans]
    assert expected
    assert library.answers("annotate", model, text, -1 if folder == SHIPPED else 0, flags)[0] == expected
    library.c.gairai_close(model)


def test_a_model_opens_from_memory(library):
    contents = [(path.name.encode(), path.read_bytes()) for path in STORED[-1].iterdir() if path.is_file()]
    files = (File * len(contents))(*(File(name, data, len(data)) for name, data in contents))
    model = library.call("open_memory", files, len(files))
    assert library.answers("decode", model, "κάμερα", 1)[0][0][1] == "camera"
    library.c.gairai_close(model)


def test_threads_may_share_a_model_from_its_first_use(library, shipped):
    model, terms = (
        library.call("open", bytes(SHIPPED)),
        ["アスペン", "ホテル", "データベース", "ジョン・スミス"],
    )
    with ThreadPoolExecutor(len(terms)) as threads:
        found = list(threads.map(lambda term: library.answers("decode", model, term, 2), terms))
    assert found == [library.answers("decode", shipped, term, 2) for term in terms]
    library.c.gairai_close(model)


@given(
    st.lists(
        st.sampled_from(
            [*(bytes([b]) for b in b"a\0\x80\x90\xa0\xbf\xc0\xc2\xe0\xed\xf0\xf4\xf5"), "ホ".encode()]
        ),
        max_size=5,
    )
)
def test_text_is_refused_just_where_it_is_not_utf8(library, shipped, parts):
    text = b"".join(parts)
    try:
        expected = [each.target for each in gairai.load().decode(text.decode())]
    except UnicodeDecodeError as error:
        with pytest.raises(FailureError, match=f"not UTF-8 at byte {error.start}$"):
            library.answers("decode", shipped, text, 1)
    else:
        found = [target for _, target, _ in library.answers("decode", shipped, text, 1)[0]]
        assert found == [target.replace("\0", "\ufffd") for target in expected]


@pytest.mark.parametrize(
    ("name", "number", "flags", "message"),
    [
        ("decode", 0, 0, "1 to 1000 answers"),
        ("decode", 1001, 0, "1 to 1000 answers"),
        ("decode", 1, 4, "flag is unknown"),
        ("annotate", 1.5, 0, "least probability"),
        ("annotate", math.nan, 0, "least probability"),
    ],
)
def test_a_bad_argument_is_named(library, shipped, name, number, flags, message):
    with pytest.raises(FailureError, match=message):
        library.answers(name, shipped, "ホテル", number, flags)


def test_null_is_refused_and_may_be_freed(library, shipped):
    for call in (
        ("open", None),
        ("open_memory", None, 1),
        ("decode", None, b"", 0, 1, 0),
        ("annotate", shipped, None, 1, 0, 0),
    ):
        with pytest.raises(FailureError, match="NULL"):
            library.call(*call)
    library.c.gairai_free(None)
    library.c.gairai_close(None)


def with_fields(**fields):
    return lambda content: json.dumps(json.loads(content) | fields).encode()


@pytest.mark.parametrize(
    ("name", "damage", "cause"),
    [
        ("edits.fst", lambda content: content[:-1], "size"),
        ("edits.fst", lambda content: content[::-1], "checksum"),
        ("words.fst", None, "missing"),
        ("manifest.json", lambda content: content[:20], "not JSON"),
        ("manifest.json", lambda _: b"[" * 100_000, "not JSON"),
        ("manifest.json", with_fields(format=99), "newer"),
        ("manifest.json", with_fields(method="brill"), "paper"),
    ],
)
def test_damage_is_blamed_on_its_file(library, tmp_path, name, damage, cause):
    path = shutil.copytree(STORED[-1], tmp_path / "模型") / name
    if damage:
        path.write_bytes(damage(path.read_bytes()))
    else:
        path.unlink()
    with pytest.raises(FailureError, match=f"{name}: cannot be used, as .*{cause}"):
        library.answers("decode", library.call("open", bytes(path.parent)), "κάμερα", 1)


def test_a_manifest_that_an_editor_saved_opens(library, tmp_path):
    path = shutil.copytree(STORED[-1], tmp_path / "model") / "manifest.json"
    path.write_text(path.read_text("utf-8"), "utf-8-sig", newline="\r\n")
    library.c.gairai_close(library.call("open", bytes(path.parent)))
