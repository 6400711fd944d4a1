"""Filter a list of phrase pairs (Richardson et al. 2014). Each row stands or falls alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gairai._mine.comparable import comparable
from gairai._mine.running_text import RunningText
from gairai._mine.scorer import Scorer
from gairai._mine.tally import Sighting, Tally
from gairai._text.layouts import has_non_latin_letter


class PhrasePair(NamedTuple):
    source: str
    target: str
    place: str = ""


@dataclass(frozen=True)
class CandidateMiner:
    scorer: Scorer
    text: RunningText

    def __call__(self, shard: Sequence[PhrasePair]) -> Tally:
        script, tally = self.scorer.script, Tally()
        # Most of a phrase table is not in the script at all, and says nothing about the prior.
        in_script = filter(self._is_in_script, shard)
        rows = [(row, pair) for row in in_script if (pair := comparable(row.source, row.target, script))]
        for (row, _), evidence in zip(rows, self.scorer.weigh([pair for _, pair in rows]), strict=True):
            tally.add_site(evidence)
            tally.add(row.source, row.target, Sighting(row.target, evidence, 1.0, 1, row.place))
        return tally

    def _is_in_script(self, row: PhrasePair) -> bool:
        """False for サーバー を, whose particle Normalize would take for katakana."""
        return not has_non_latin_letter(self.text.script.words.sub("", self.text.clean(row.source)))
