"""Feed truncated, corrupted and foreign files to the kernel, under AddressSanitizer and UBSan.

    python tests/fuzz/kernel.py [--seconds 60] [--first 0] [--build FOLDER]

It needs GCC on Linux, CMake and nanobind. The kernel may answer or call the model damaged. Anything else,
or twenty seconds on one case, ends the run with the number of that case, which --first repeats.
"""

import argparse
import ctypes
import faulthandler
import itertools
import math
import multiprocessing
import os
import struct
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from random import Random

from gairai._errors import ModelError
from gairai._model import marks

ROOT = Path(__file__).parents[2]
PATIENCE = 20
SANITIZERS = "address,undefined,float-cast-overflow"

RULES = [("", "y"), ("a", ""), ("a", "x"), ("a", "xy"), ("ab", "x"), ("b", "y"), ("b", "yxx"), ("bab", "xy")]
WORDS = ["x", "xy", "xyx", "yx", "yy", "yxx", "xy yx", "x\x1f"]
FRAGMENTS = [
    *"ーッ力-・ \n\0\x1f.'&+1é\u3099\ufdd1\ud800",
    *["ホテル", "バス", "ｺｰﾋｰ", "アスペン", "hotel", "Bus", "USB", "myXML"],
]
BEAMS = [(0, 0, 0.0, 0.0, 0.0), (4, 2, 4.0, 2.0, 2.0), (40, 8, 8.0, 4.0, 5.0), (60, 20, 30.0, 30.0, 9.0)]
ODD_FIELDS = [
    *(struct.pack("<i", number) for number in (*range(-2, 12), *b"\x1f abxy", 0x110000, 2**31 - 1)),
    *(
        struct.pack("<f", cost)
        for cost in (-0.0, math.nan, math.inf, -math.inf, 3e38, -3e38, -1e9, -50, -0.1)
    ),
]


def make_seeds():
    """A sound file for each role, and files of the types that the kernel must refuse."""
    import pynini
    import pywrapfst

    sys.path.append(str(ROOT / "tests"))
    from small_fsts import random_ngram

    from gairai._kernel import build_trie

    def ngram(labels):
        return random_ngram(Random(0), labels, 3).arcs().to_bytes()

    rewrites = pynini.string_map([("a", "x", "1"), ("ab", "yy", "2"), ("b", "", "0"), ("b", "xyx", "1")])
    transducer = rewrites.star.arcsort()
    return {
        "edits": ngram(range(1, len(RULES) + 1)),
        "sounds": ngram(range(1, len(RULES) + 1)),
        "letters": ngram(list(b"xy")),
        "words": build_trie([(word, len(word) / 2) for word in WORDS]),
        "table": build_trie([(f"{word}\t{phones}", -3.0) for word in WORDS[:5] for phones in WORDS[1:4]]),
        "transducer": pywrapfst.convert(transducer, "const").write_to_string(),
        "vector": transducer.write_to_string(),
        "log": pywrapfst.convert(pynini.arcmap(transducer, map_type="to_log"), "const").write_to_string(),
    }


def make_model():
    """The files of a small model that has been through all of training."""
    import gairai

    data = ROOT / "tests/data"
    with tempfile.TemporaryDirectory() as folder:
        model = gairai.train(
            data / "pairs.tsv", Path(folder, "model"), lang="ja-en", words=[data / "words.tsv"]
        ).model
        return {path.name: path.read_bytes() for path in model.iterdir() if path.is_file()}


def exact(file):
    """A `bytes` has a spare byte at its end, which would hide a read that overshoots by one."""
    return ctypes.create_string_buffer(file, len(file))


def damaged(file, random, seeds):
    file = bytearray(file)
    for _ in range(random.choice([1, 1, 2, 4, 16])):
        # Every field after the header takes four bytes, so they line up from the end.
        at, other = (max(0, len(file) - 4 * random.randint(1, len(file) // 4 + 1)) for _ in range(2))
        match random.choices(["odd", "copy", "bit", "cut", "splice", "foreign"], [30, 15, 10, 1, 1, 1])[0]:
            case "odd":
                file[at : at + 4] = random.choice(ODD_FIELDS)
            case "copy":
                file[at : at + 4] = file[other : other + 4]
            case "bit" if file:
                file[random.randrange(len(file))] ^= 1 << random.randrange(8)
            case "cut":
                del file[random.randrange(len(file) + 1) :]
            case "splice":
                file[at:] = random.choice(list(seeds.values()))[other:]
            case "foreign":
                file[:] = random.choice([*seeds.values(), random.randbytes(200)])
    return bytes(file)


def uses(kernel, files, random):
    """Every call that reads an FST, each ready to be made."""

    def text(alphabet):
        return "".join(random.choices(alphabet, k=random.choice([0, 1, 2, 3, 5, 8, 30])))

    def acceptor(name):
        return kernel.Acceptor(exact(files[name]))

    def pair_model(name, *, reverse=False):
        return kernel.PairModel(acceptor(name), [rule[::-1] for rule in RULES] if reverse else RULES)

    def decoder(*, reverse=False):
        lexicons = (acceptor("words"), False), (acceptor("letters"), True)
        sounds = pair_model("sounds"), acceptor("table")
        return kernel.Decoder(pair_model("edits", reverse=reverse), lexicons, sounds, not reverse, reverse)

    def transducer():
        return kernel.Transducer(exact(files["transducer"]))

    sources, n, beam = [text("ab"), text("ab"), text("aabb\0c")], random.choice([1, 10]), random.choice(BEAMS)
    return [
        lambda: decoder().decode(sources, n, beam),
        lambda: decoder(reverse=True).derive([text("xy")], n, beam),
        lambda: pair_model("edits").steps(sources[0], text("xxyy ")),
        lambda: acceptor("letters").costs([text("xy")]),
        lambda: acceptor("table").look_up(random.choice(WORDS)),
        lambda: kernel.RuleTable(acceptor("edits"), [(c, "xy") for c in "aabba"]).look_up(text("ab")),
        lambda: kernel.build_trie([(word, 0.0) for word in WORDS], [(acceptor("letters"), -0.5)]),
        lambda: transducer().transduce(sources[0], n),
        lambda: transducer().transduce(text("xy"), n, inverse=True),
        lambda: transducer().alphabet(),
    ]


def model_uses(kernel, files, random):
    """Every call on a whole model."""

    def model():
        parts = {name: exact(file) for name, file in files.items()}
        if random.random() < 0.1:
            parts["constraint.fst"] = parts["words.fst"]
        return kernel.Model(
            files["manifest.json"].decode(errors="replace"), parts, "".join(marks.KINDS.values()), None
        )

    text = "".join(random.choices(FRAGMENTS, k=random.choice([0, 1, 2, 4, 12])))
    item = "".join(random.choices(["ホテル", "バス", marks.SEPARATED, marks.APART, marks.OTHER], k=3))
    n, beam, fast, reverse = random.choice([1, 10]), random.choice(BEAMS), *random.choices([False, True], k=2)
    return [
        lambda: model().decode([text], n, beam, fast, reverse, 0.0),
        lambda: model().annotate(text, 0.5, fast, reverse),
        lambda: model().search([item], n, 10, beam, True),
    ]


def fuzz(build, seeds, model, seconds, case):
    """Runs in a process that has the sanitizers' library. `case` outlives it."""
    sys.path.insert(0, str(build))
    kernel = import_module("_kernel")
    roles, end = [name for name in seeds if name not in ("vector", "log")], time.process_time() + seconds
    for number in itertools.count(case.value):
        case.value, random = number, Random(number)
        victims = random.sample(roles, random.choice([1, 1, 2]))
        files = seeds | {name: damaged(seeds[name], random, seeds) for name in victims}
        faulthandler.dump_traceback_later(PATIENCE, exit=True)
        victim = random.choice(sorted(model))
        parts = model | {victim: damaged(model[victim], random, seeds)}
        for use in *uses(kernel, files, random), *model_uses(kernel, parts, random):
            with suppress(kernel.DamagedFstError, ModelError):
                use()
        if time.process_time() > end:
            return


def build_kernel(build):
    import nanobind

    settings = {
        "CMAKE_BUILD_TYPE": "Debug",
        "CMAKE_CXX_COMPILER": "g++",
        "CMAKE_CXX_FLAGS": f"-O1 -D_GLIBCXX_ASSERTIONS -fsanitize={SANITIZERS} -fno-sanitize-recover=all",
        "Python_EXECUTABLE": sys.executable,
        "nanobind_DIR": nanobind.cmake_dir(),
    }
    definitions = [f"-D{name}={value}" for name, value in settings.items()]
    for arguments in ["-S", ROOT / "src/native", "-B", build, *definitions], ["--build", build]:
        subprocess.run(["cmake", *arguments], check=True, stdout=subprocess.DEVNULL)


def library(name):
    return subprocess.check_output(["g++", f"-print-file-name={name}"], text=True).strip()


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seconds", type=float, default=60, help="of CPU time")
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--build", type=Path, default=ROOT / "build/sanitized", help="kept, and reused")
    options = parser.parse_args()
    build_kernel(options.build)
    seeds, model, context = make_seeds(), make_model(), multiprocessing.get_context("spawn")
    os.environ.update(
        LD_PRELOAD=f"{library('libasan.so')} {library('libstdc++.so')}",
        ASAN_OPTIONS="detect_leaks=0:hard_rss_limit_mb=2000",  # Python itself frees little at exit
        UBSAN_OPTIONS="print_stacktrace=1",
        PYTHONMALLOC="malloc",
    )
    case = context.Value("q", options.first, lock=False)
    process = context.Process(target=fuzz, args=(options.build, seeds, model, options.seconds, case))
    process.start()
    process.join()
    if process.exitcode:
        sys.exit(f"case {case.value} failed; --first {case.value} --seconds 0 repeats it")
    print(f"{case.value - options.first + 1:,} cases, no findings")


if __name__ == "__main__":
    main()
