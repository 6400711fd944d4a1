"""What every recipe does once it has gathered its data: cache it, train, and credit the sources."""

import argparse
import gzip
import json
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from credits import Credit, licences_page

import gairai

MODELS = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Ingredients:
    pairs: list[gairai.Pair]
    word_lists: list[dict[str, float]]
    native: list[str] = field(default_factory=list)

    def save(self, path: Path) -> None:
        text = json.dumps([self.pairs, self.word_lists, self.native], ensure_ascii=False)
        path.write_bytes(gzip.compress(text.encode(), compresslevel=1))

    @classmethod
    def load(cls, path: Path) -> "Ingredients":
        pairs, word_lists, native = json.loads(gzip.decompress(path.read_bytes()))
        return cls([gairai.Pair(*pair) for pair in pairs], word_lists, native)


@dataclass(frozen=True)
class Recipe:
    """How to build the model `name`. `gather` is given the one file that no package carries."""

    name: str
    file_option: str
    file_help: str
    gather: Callable[[Path], Ingredients]
    credits: Sequence[Credit]
    megabytes: float

    def run(self, arguments: Sequence[str] | None = None) -> None:
        parser = self._parser()
        options = parser.parse_args(arguments)
        if not options.file.is_file():
            parser.error(f"{options.file} is not a file")
        try:
            self.build(options.file, options.output, options.cache)
        except ModuleNotFoundError as error:
            sys.exit(f"{error}; run: pip install -r {MODELS / 'recipes' / 'requirements.txt'}")
        except gairai.GairaiError as error:
            sys.exit(str(error))

    def build(self, file: Path, output: Path, cache: Path | None = None) -> None:
        start = time.monotonic()

        def report(step: str) -> None:
            print(f"{time.monotonic() - start:4.0f} s  {step}", file=sys.stderr)

        licences = licences_page(self.name, self.credits)  # first, since it fails if a package is missing
        if cache and cache.exists():
            report(f"reading {cache}")
            ingredients = Ingredients.load(cache)
        else:
            report("gathering pairs and word lists")
            ingredients = self.gather(file)
            if cache:
                ingredients.save(cache)
        training = gairai.train(
            ingredients.pairs,
            output,
            lang=self.name,
            words=ingredients.word_lists,
            native=ingredients.native,
            max_size=self.megabytes,
            sources=[gairai.Source(f"{c.name} ({c.version})", c.licence, c.url) for c in self.credits],
            progress=report,
        )
        (output / "LICENCES.md").write_text(licences, "utf-8")
        report(f"wrote {output} from {training.pairs:,} pairs, {len(training.unaligned):,} of them unaligned")

    def _parser(self) -> argparse.ArgumentParser:
        parser = argparse.ArgumentParser(description=f"Rebuild the shipped {self.name} model.")
        parser.add_argument(self.file_option, dest="file", type=Path, required=True, help=self.file_help)
        parser.add_argument(
            "-o", "--output", type=Path, default=MODELS / self.name, help=f"default: models/{self.name}"
        )
        parser.add_argument(
            "--cache",
            type=Path,
            metavar="FILE",
            help="keep the gathered data here, and reuse it if it exists",
        )
        return parser
