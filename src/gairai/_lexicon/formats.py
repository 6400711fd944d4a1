"""`gairai.write_lexicon`: a table, search synonyms, a user dictionary or a TBX glossary."""

import csv
import json
import re
import unicodedata
from collections.abc import Iterable, Iterator
from html import escape
from io import StringIO
from operator import attrgetter
from pathlib import Path
from typing import Literal, get_args

from gairai._errors import InputError
from gairai._lexicon.entries import COLUMNS
from gairai._lexicon.merging import best_of_each_source
from gairai._lexicon.open_jtalk import open_jtalk_rows
from gairai._mine.tally import MinedPair
from gairai._model.folder import DEFAULT_MODEL
from gairai._text.cells import legal_in_xml, spelled
from gairai._text.chunks import format_suffix
from gairai._text.inputs import File
from gairai._text.output import open_table, open_text

Format = Literal[
    "tsv", "csv", "jsonl", "xlsx", "solr", "elasticsearch", "mecab", "openjtalk", "sudachi", "yomitan", "tbx"
]

FORMATS: tuple[Format, ...] = get_args(Format)
_BY_SUFFIX: dict[str, Format] = {
    ".csv": "csv",
    ".jsonl": "jsonl",
    ".xlsx": "xlsx",
    ".json": "elasticsearch",
    ".tbx": "tbx",
    ".zip": "yomitan",
}

_SYNONYM_SYNTAX = re.compile(r"[\\,]|=(?=>)|^#")
_LANGUAGE_PAIR = re.compile(r"([a-z]{2,3})-([a-z]{2,3})")
# IPADIC's context ids and features for a common noun, and a cost low enough to beat its own entries.
_IPADIC_NOUN = (1285, 1285, 1000, "名詞", "一般", "*", "*", "*", "*")
# The same for UniDic, with the context id that Sudachi's manual recommends.
_SUDACHI_IDS_AND_COST, _SUDACHI_NOUN = (5146, 5146, 2000), ("名詞", "普通名詞", "一般", "*", "*", "*")
# Sudachi reads a lone * as no value, commas as a reference to another word, and \u as an escape.
_SUDACHI_SYNTAX = re.compile(r'[\\,"]|^\*$')


def write_lexicon(
    entries: Iterable[MinedPair],
    path: File | None,
    format: Format | None = None,
    *,
    lang: str = DEFAULT_MODEL,
) -> None:
    """Write to `path`, or to standard output for None. The format is by default the suffix's, or else TSV.

    `lang` names the two languages for TBX.
    """
    file = None if path is None else Path(path)
    format = format or _BY_SUFFIX.get(format_suffix(file or ""), "tsv")
    match format:
        case "tsv" | "csv" | "jsonl" | "xlsx":
            with open_table(file, format, COLUMNS) as table:
                table.write_rows(map(attrgetter(*COLUMNS), entries))
            return
        case "solr":
            text = "".join(f"{_synonyms(entry)}\n" for entry in entries)
        case "elasticsearch":
            rules = [{"synonyms": _synonyms(entry)} for entry in entries]
            text = json.dumps({"synonyms_set": rules}, ensure_ascii=False, indent=1) + "\n"
        case "mecab":
            text = _csv(map(_mecab_row, best_of_each_source(entries)))
        case "openjtalk":
            text = _csv(open_jtalk_rows(entries))
        case "sudachi":
            text = _csv(map(_sudachi_row, best_of_each_source(entries)))
        case "yomitan":
            from gairai._lexicon.yomitan import write_yomitan

            write_yomitan(entries, file)
            return
        case "tbx":
            text = "".join(_tbx(entries, lang))
        case _:
            raise InputError(f"no lexicon format is called {format!r}; choose one of {', '.join(FORMATS)}")
    with open_text(file) as write:
        write(text)


def _synonyms(entry: MinedPair) -> str:
    """One equivalence for each pair, so that two originals of one source do not become each other's."""
    return ", ".join(
        _SYNONYM_SYNTAX.sub(r"\\\g<0>", _one_line(term)) for term in (entry.source, entry.target)
    )


def _mecab_row(entry: MinedPair) -> tuple[object, ...]:
    """The original is the base form. A tokenizer has no context to choose by, so a source gets only one."""
    surface = _one_line(entry.source)
    reading = _reading(surface) or "*"
    return surface, *_IPADIC_NOUN, _one_line(entry.target), reading, reading


def _sudachi_row(entry: MinedPair) -> tuple[object, ...]:
    """The original is the normalized form. Sudachi looks a word up in text that it has already folded."""
    texts = unicodedata.normalize("NFKC", entry.source).lower(), entry.source, entry.target
    key, surface, original = (
        _SUDACHI_SYNTAX.sub(lambda found: f"\\u{ord(found[0]):04x}", _one_line(text)) for text in texts
    )
    return key, *_SUDACHI_IDS_AND_COST, surface, *_SUDACHI_NOUN, _reading(entry.source), original, *"*****"


def _reading(surface: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", surface)))


def _csv(rows: Iterable[Iterable[object]]) -> str:
    text = StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _tbx(entries: Iterable[MinedPair], lang: str) -> Iterator[str]:
    languages = _LANGUAGE_PAIR.fullmatch(lang)
    if not languages:
        raise InputError(f"--lang {lang}: not two language codes; write them as in ja-en")
    yield (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<martif type="TBX" xml:lang="{languages[2]}">\n'
        "<martifHeader><fileDesc><sourceDesc><p>gairai</p></sourceDesc></fileDesc></martifHeader>\n"
        "<text><body>\n"
    )
    for number, entry in enumerate(entries, 1):
        note = f"confidence {spelled(entry.confidence)}, count {spelled(entry.count)}"
        yield f'<termEntry id="e{number}">\n  <note>{note}</note>\n'
        if entry.example:
            yield f"  <note>{_xml_text(entry.example)}</note>\n"
        for language, term in zip(languages.groups(), (entry.source, entry.target), strict=True):
            yield f'  <langSet xml:lang="{language}"><tig><term>{_xml_text(term)}</term></tig></langSet>\n'
        yield "</termEntry>\n"
    yield "</body></text>\n</martif>\n"


def _one_line(term: str) -> str:
    return " ".join(term.splitlines()).strip()


def _xml_text(text: str) -> str:
    return escape(legal_in_xml(text), quote=False)
