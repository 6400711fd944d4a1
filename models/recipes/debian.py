"""Read English from Debian's packages: software manuals, WordNet, and SCOWL's word list."""

import html
import re
import subprocess
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from entries import is_word

from gairai._train.text import phrases_in

MANUALS = (
    *("apache2-doc", "debian-handbook", "libirrlicht-doc", "nodejs-doc", "ogre-1.12-doc", "opencv-doc"),
    *("postgresql-doc-15", "python-django-doc", "python3.11-doc"),
)
_WORDNET, _SCOWL = Path("/usr/share/wordnet"), Path("/usr/share/dict/american-english-insane")
_TRANSLATED = re.compile(r"/(?:manual|html)/(?!en\b)[a-z]{2}(?:-[A-Za-z]{2})?/|_source\.html|/_modules/")
_UNSEEN = re.compile(r"<(script|style)\b.*?</\1>", re.S)
_INLINE_TAG, _TAG = re.compile(r"</?(?:a|b|i|em|code|span|strong|tt)\b[^>]*>"), re.compile(r"<[^>]*>")
_INSIDE_IDENTIFIER = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})|_")


def manual_phrases() -> Counter[str]:
    """Each distinct line of a manual counts once, with its identifiers cut into words."""
    phrases: Counter[str] = Counter()
    for package in MANUALS:
        listed = subprocess.run(["dpkg", "-L", package], capture_output=True, text=True, check=True).stdout
        pages = [
            Path(name)
            for name in listed.splitlines()
            if name.endswith(".html") and not _TRANSLATED.search(name)
        ]
        lines = {line.strip() for page in pages if page.is_file() for line in _lines(page)}
        phrases.update(phrases_in(_INSIDE_IDENTIFIER.sub(" ", html.unescape(line)) for line in sorted(lines)))
    return phrases


def wordnet_terms() -> list[str]:
    """The lemmas of its nouns, with their capitals. Many are names of people and places."""
    rows = (line.split() for line in _synsets("noun"))
    return sorted({lemma.replace("_", " ") for row in rows for lemma in row[4 : 4 + 2 * int(row[3], 16) : 2]})


def wordnet_examples() -> list[str]:
    lines = (line for part in ("noun", "verb", "adj", "adv") for line in _synsets(part))
    return [example for line in lines for example in re.findall(r'"([^"]+)"', line)]


def scowl_words() -> list[str]:
    return [word for word in _SCOWL.read_text("utf-8").split() if is_word(word) and not word.endswith("'s")]


def _lines(page: Path) -> list[str]:
    text = _INLINE_TAG.sub("", _UNSEEN.sub("", page.read_text("utf-8", errors="replace")))
    return _TAG.sub("\n", text).splitlines()


def _synsets(part: str) -> Iterator[str]:
    return (
        line for line in (_WORDNET / f"data.{part}").read_text("latin-1").splitlines() if line[0].isdigit()
    )
