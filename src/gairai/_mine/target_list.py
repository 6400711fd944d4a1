"""Search a list of targets as an FST, so that no source is ever scored against all of them."""

from collections.abc import Iterable, Sequence

from gairai import _kernel
from gairai._decode.cascade import Cascade
from gairai._decode.engine import Beam
from gairai._mine.comparable import target_key, unaccented
from gairai._model.labels import Scored

_LONGEST_ACRONYM = 5
_WORD_COST = 6.0  # so that a compound search prefers one entry to two


class TargetList:
    """A closed list of keys, each as likely as the next.

    `guides` are letter n-grams with their scales: a negative one turns a joint model into a channel.
    """

    def __init__(
        self,
        keys: Iterable[str],
        cascade: Cascade,
        edits: _kernel.PairModel,
        guides: Sequence[tuple[_kernel.Acceptor, float]] = (),
        sounds: tuple[_kernel.PairModel, _kernel.Acceptor] | None = None,
        *,
        compounds: bool = False,
    ) -> None:
        trie = _kernel.Acceptor(_kernel.build_trie([(key, _WORD_COST * compounds) for key in keys], guides))
        self._cascade, self._decoder = cascade, _kernel.Decoder(edits, ((trie, False),), sounds, compounds)

    def closest(self, words: Sequence[str], n: int, beam: Beam) -> list[list[Scored]]:
        """The `n` entries that best account for each word in the script."""
        return self._cascade.generate(words, n, beam, self._decoder.decode)


def searchable(target: str) -> Sequence[str]:
    """The keys under which a search can find a target. Edits writes the names of letters as capitals."""
    key = target_key(target)
    spelled = [key.upper()] if target.isupper() and len(key) <= _LONGEST_ACRONYM else []
    return [key, *spelled] if key.isascii() else [key, unaccented(key), *spelled]
