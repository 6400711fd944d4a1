"""Feed damaged files to the parsers that are written in Python.

    python tests/fuzz/parsers.py [--seconds 60] [--seed 0] [TARGET...]

A parser may accept a file or raise GairaiError. Any other exception, or ten seconds on one file, is a
finding: it is printed once, and its input is kept. The exit status is 1 if there was any.
"""

import argparse
import bz2
import gzip
import io
import json
import lzma
import random
import re
import shutil
import signal
import tempfile
import time
import traceback
import zipfile
import zlib
from contextlib import redirect_stderr, suppress
from pathlib import Path

from click.testing import CliRunner

import gairai
from gairai._cli.group import cli
from gairai._grammar.folder import load_grammar
from gairai._lexicon.entries import read_entries
from gairai._mine.logs import read_queries
from gairai._text.html import read_paragraphs
from gairai._text.items import read_item_batches
from gairai._text.options import DETECT
from gairai._text.output import open_table
from gairai._text.pairs import read_pairs
from gairai._text.parallel import read_parallel
from gairai._text.phrase_table import read_phrase_pairs
from gairai._text.verbatim import read_verbatim
from gairai._text.words import read_words
from gairai._train.letter_models import read_letter_model

ROOT = Path(__file__).parents[2]
PATIENCE = 10
TEXTS = {
    "a.tsv": "source\ttarget\tconfidence\tcount\nホテル\thotel\t0.9\t1,200\nカフェ\tcafé\t0,5\t3\n",
    "a.csv": 'sep=;\n英語;カタカナ;頻度\n"a ""hotel""\n";ホテル;1.234,5\n\'=x;カメラ;85%\n',
    "a.jsonl": '{"source": "ホテル", "target": "hotel", "confidence": 0.9, "example": "\\u3042"}\n',
    "a.html": '<html><meta charset="utf-8"><p><ruby>ホテル<rt>hotel</rt></ruby>&amp;<!-- x --></p>\n',
    "a.tmx": '<?xml version="1.0" encoding="UTF-8"?>\n<tmx><body><tu><tuv xml:lang="ja"><seg>ホテル<ph>x</ph>'
    '</seg></tuv><tuv xml:lang="en-US"><seg>a&#32;<![CDATA[hotel]]></seg></tuv></tu></body></tmx>\n',
    "a.xlf": "<xliff><unit><segment><source>hotel</source><target>ホテル</target></segment></unit></xliff>",
    "a.po": (ROOT / "docs/samples/messages.po").read_text(encoding="utf-8"),
    "a.txt": (ROOT / "docs/samples/phrase-table.txt").read_text(encoding="utf-8"),
}
TOKENS = [
    *"\0\t\n\r \"'\\,;#*{}[]<>&%-/=\ufeff\x85²٣ア",
    *("U+", "U+10FFFF", "U+D800", "U+0001..", "\\ud800", "\\777", "_xD800_", "%D800;", "&#0;", "<![", "|||"),
    *("..", "nan", "-inf", "1e999", "1e300", "-1"),
    *("9" * 5000, "[" * 5000, "a" * 5000, "\t" * 5000),
]
VALUES = [None, True, -1, 0, 1e5, 1e308, 10**400, float("nan"), "", "]|(", "z-a", "\ud800", "\0", "a" * 300]
VALUES += [[], {}, [[]], [1], {"a": None}, "utf-16", "goto-e", "brill"]


def mutated(data, rng):
    """A few cuts, flips, repeats and insertions."""
    for _ in range(rng.choice([1, 1, 2, 4])):
        at = rng.randrange(len(data) + 1)
        end = at + rng.choice([0, 1, 1, 4, 30])
        middle = rng.choice(
            [b"", rng.randbytes(end - at), data[at:end] * 40, *[rng.choice(TOKENS).encode()] * 3]
        )
        data = data[:at] + middle + data[end:] if rng.random() > 0.05 else data[:at]
    return data


def with_odd_value(value, rng):
    """JSON in which one member is gone, or is of the wrong kind."""
    if not value or not isinstance(value, list | dict) or rng.random() < 0.1:
        return rng.choice(VALUES)
    key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
    value[key] = with_odd_value(value[key], rng)
    if rng.random() < 0.1:
        del value[key]
    return value


def fuzz_text(case, rng, _):
    name, text = rng.choice(list(TEXTS.items()))
    encoding = rng.choice(["utf-8"] * 5 + ["utf-16", "utf-16-be", "cp932", "euc_jp", "iso2022_jp"])
    data = mutated(text.encode(encoding, "ignore"), rng)
    if rng.random() < 0.1:
        data = mutated(rng.choice([gzip, bz2, lzma]).compress(data), rng)
    path = case / rng.choice([name, "a"])
    path.write_bytes(data)
    readers = read_pairs, read_words, read_item_batches, read_paragraphs, read_parallel, read_phrase_pairs
    for read in (
        *readers,
        read_log,
        lambda path: read_entries(path, DETECT),
        lambda p: read_verbatim(p, DETECT),
    ):
        with suppress(gairai.GairaiError):
            list(read(path))


def read_log(path):
    return read_queries(path, DETECT, str.isascii, lambda _: None)


def fuzz_workbook(case, rng, seeds):
    with zipfile.ZipFile(seeds / "a.xlsx") as old, zipfile.ZipFile(case / "a.xlsx", "w") as new:
        chosen = rng.choice([*old.namelist(), *["xl/worksheets/sheet1.xml"] * 8])
        for name in old.namelist():
            new.writestr(name, mutated(old.read(name), rng) if name == chosen else old.read(name))
    repr(read_pairs(case / "a.xlsx")).encode()


def fuzz_grammar(case, rng, seeds):
    shutil.copytree(seeds / "grammar", case, dirs_exist_ok=True)
    path = rng.choice(sorted(case.iterdir()))
    path.write_bytes(mutated(path.read_bytes(), rng))
    load_grammar(case)
    gairai.build_grammar(case)
    gairai.check_grammar(case, samples=3)


def fuzz_letters(case, rng, seeds):
    name = "letters.fst" if rng.random() < 0.05 else "letters.arpa"
    (case / name).write_bytes(mutated((seeds / name).read_bytes(), rng))
    model = read_letter_model(case / name)
    model.prune(30)
    model.arcs().to_bytes()


def fuzz_model(case, rng, seeds):
    """All but an FST also gets a checksum that fits, as another program's file would."""
    model = shutil.copytree(seeds / "model", case / "model")
    manifest = json.loads((model / "manifest.json").read_bytes())
    name = rng.choice(["manifest.json"] * 15 + [name for name in manifest["files"] if "grammar/" not in name])
    data = (model / name).read_bytes()
    if name.endswith(".gz") and rng.random() < 0.8:
        data = gzip.compress(json.dumps(with_odd_value(json.loads(gzip.decompress(data)), rng)).encode())
    elif name == "manifest.json" and rng.random() < 0.8:
        data = json.dumps(with_odd_value(json.loads(data), rng)).encode()
    else:
        data = mutated(data, rng)
    if not name.endswith(".fst"):
        manifest["files"][name] = {"size": len(data), "crc32": zlib.crc32(data)}
    (model / "manifest.json").write_text(json.dumps(manifest))
    (model / name).write_bytes(data)

    pairs = seeds / "pairs.tsv"
    commands = [
        *(
            f"decode ホテル・カメラ {flag}"
            for flag in ("", "--explain", f"--words {pairs}", "--engine openfst")
        ),
        *("decode hotel --reverse", "annotate 駅のホテル", "info", "rules", f"evaluate {pairs}"),
        *(f"score -i {pairs}", f"mine parallel {pairs}", f"mine candidates {pairs}"),
        *(
            f"mine snippets {pairs}",
            f"mine queries {pairs} {pairs}",
            f"grammar draw --word メモ -o {case}/a.dot",
        ),
        *(f"export --to {to} -o {case}/out" for to in ("arpa", "att --stage romanize")),
    ]
    for command in rng.sample(commands, 4):
        CliRunner().invoke(cli, [*command.split(), "-m", str(model)], catch_exceptions=False)
    if rng.random() < 0.3:
        gairai.train([("メモリ", "memory")], case / "new", base=model)


def make_seeds(folder):
    pairs = [("ホテル", "hotel"), ("カメラ", "camera"), ("テスト", "test"), ("メモ", "memo")]
    (folder / "pairs.tsv").write_text("".join(f"{source}\t{target}\n" for source, target in pairs), "utf-8")
    with open_table(folder / "a.xlsx", "xlsx", ["source", "target", "count"]) as table:
        table.write_rows([[*pair, 2] for pair in pairs])
    model = gairai.train(pairs, folder / "model").model
    gairai.export(folder / "letters.arpa", to="arpa", model=model, order=3)
    shutil.copy(model / "letters.fst", folder)
    gairai.new_grammar(folder / "grammar")


def give_up(*_):
    raise SystemError("it hangs")


def fuzz(target, seconds, rng, seeds):
    """The distinct findings, after printing each."""
    findings, runs, end = set(), 0, time.process_time() + seconds
    while time.process_time() < end:
        case, runs = Path(tempfile.mkdtemp(dir=seeds.parent)), runs + 1
        signal.alarm(PATIENCE)
        try:
            with suppress(gairai.GairaiError), redirect_stderr(io.StringIO()):
                target(case, rng, seeds)
        except Exception as error:
            place = [each for each in traceback.extract_tb(error.__traceback__) if "gairai" in each.filename][
                -1:
            ]
            finding = f"{type(error).__name__} at {', '.join(f'{at.filename}:{at.lineno}' for at in place)}"
            if finding not in findings:
                findings.add(finding)
                print(f"{finding}: {str(error)[:100]!a}; the input is in {case}")
                continue
        finally:
            signal.alarm(0)
        shutil.rmtree(case)
    print(f"{target.__name__}: {runs:,} files, {len(findings)} findings")
    return findings


def main():
    targets = {name[5:]: target for name, target in globals().items() if re.fullmatch(r"fuzz_\w+", name)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(targets))
    parser.add_argument("--seconds", type=float, default=60, help="of CPU time for each target")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    signal.signal(signal.SIGALRM, give_up)
    seeds = Path(tempfile.mkdtemp(prefix="fuzz-"), "seeds")
    seeds.mkdir()
    make_seeds(seeds)
    chosen = [targets[name] for name in options.targets or targets]
    findings = [fuzz(target, options.seconds, random.Random(options.seed), seeds) for target in chosen]
    shutil.rmtree(seeds if any(findings) else seeds.parent)
    return any(findings)


if __name__ == "__main__":
    raise SystemExit(main())
