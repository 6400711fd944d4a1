"""What every recipe does once it has gathered its data: cache it, train, and credit the sources."""

import argparse
import pickle
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from credits import Credit, licences_page

import gairai
from gairai._model.manifest import DEFAULT_METHOD
from gairai._train.language import Language
from gairai._train.material import Material
from gairai._train.pipeline import estimate

MODELS = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Recipe:
    """How to build the model `name`. `gather` is given the files that no package carries."""

    name: str
    file_option: str
    file_help: str
    gather: Callable[..., Material]
    credits: Sequence[Credit]
    megabytes: float

    def run(self, arguments: Sequence[str] | None = None) -> None:
        parser = self._parser()
        options = parser.parse_args(arguments)
        for file in options.files:
            if not file.is_file():
                parser.error(f"{file} is not a file")
        try:
            self.build(options.files, options.output, options.cache)
        except ModuleNotFoundError as error:
            sys.exit(f"{error}; run: pip install -r {MODELS / 'recipes' / 'requirements.txt'}")
        except gairai.GairaiError as error:
            sys.exit(str(error))

    def build(self, files: Sequence[Path], output: Path, cache: Path | None = None) -> None:
        start = time.monotonic()

        def report(step: str) -> None:
            print(f"{time.monotonic() - start:4.0f} s  {step}", file=sys.stderr)

        licences = licences_page(self.name, self.credits)  # first, since it fails if a package is missing
        if cache and cache.exists():
            report(f"reading {cache}")
            material = pickle.loads(cache.read_bytes())
        else:
            report("gathering pairs and word lists")
            material = self.gather(*files)
            if cache:
                cache.write_bytes(pickle.dumps(material))
        language = Language.load(self.name)
        result = estimate(language, material, megabytes=self.megabytes, jobs=0, report=report)
        sources = [gairai.Source(f"{c.name} ({c.version})", c.licence, c.url) for c in self.credits]
        result.write(output, language, DEFAULT_METHOD, sources)
        (output / "LICENCES.md").write_text(licences, "utf-8")
        report(f"wrote {output} from {result.counts['pairs']:,} pairs")

    def _parser(self) -> argparse.ArgumentParser:
        parser = argparse.ArgumentParser(description=f"Rebuild the shipped {self.name} model.")
        parser.add_argument(
            self.file_option, dest="files", nargs="+", type=Path, required=True, help=self.file_help
        )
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
