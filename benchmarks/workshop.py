"""The parts of a harvest, for the benchmarks that drive them in other ways than the product's loop does."""

from functools import partial

from gairai._harvest.judges import Panel
from gairai._harvest.mining import Mining
from gairai._harvest.run import Run
from gairai._harvest.training import Trainer
from gairai._harvest.trusted import Trusted
from gairai._harvest.verdicts import Verdicts
from gairai._mine.api import AGAINST
from gairai._model.folder import ModelFolder
from gairai._parallel import ordered_map
from gairai._text.pairs import Pair


class Workshop:
    """Trains models from the start of a finished run, under its scales, and mines its inputs with them."""

    def __init__(self, folder, jobs):
        self.run, self.jobs = Run(folder), jobs
        trainer, manifest = Trainer(ModelFolder(self.run.start), jobs), self.run.manifest()
        self.script = trainer.language.script
        self._seeds = Trusted(trainer.pairs, Verdicts([], self.script), self.script)
        self._panel = Panel(trainer, AGAINST[manifest.miner], jobs)
        self._mining = Mining(self.run, manifest, partial(ordered_map, jobs=jobs))

    def model(self, pairs):
        """One model of the seed pairs and all of these."""
        return self._panel.judge(self._seeds, [*self._seeds.pairs, *pairs])

    def judges(self, pairs):
        """Models that each leave out those of the pairs that they will judge."""
        return self._panel.judges(self._seeds, pairs)

    def mine(self, judges):
        return self._mining.pairs(judges, lambda _: None)


def weighted(mined):
    return [Pair(pair.source, pair.target, pair.confidence) for pair in mined]


def rows(path):
    """The first two columns."""
    return [tuple(line.split("\t")[:2]) for line in path.read_text("utf-8").splitlines()]
