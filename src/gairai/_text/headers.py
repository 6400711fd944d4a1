"""Recognize a table's header, by the names that people give to columns or by how it differs from data."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from gairai._text.counts import is_number
from gairai._text.rows import Row

IsSource = Callable[[str], bool]

SOURCE = "source"
TARGET = "target"
COUNT = "count"
# Text of either side: only its script can tell which.
TERM = "term"
# Known to be a header's cell, and of no use here.
OTHER = "other"

TOTAL = re.compile(r"(?:grand )?total:?|sum|合計|総計|計|合计|总计|합계", re.IGNORECASE)
"""What a spreadsheet calls the row of sums under a table."""

# Within a role, earlier names win: `confidence` is the weight even beside a `count`.
_NAMES = {
    SOURCE: """
        source src input katakana kana japanese ja jp jpn japonais chinese zh hanzi korean ko hangul
        loanword reading
        ソース カタカナ カナ かな 片仮名 仮名 カタカナ語 カタカナ表記 カナ表記 日本語 和文 外来語 読み よみ
        ヨミ フリガナ ふりがな 原文 入力 変換元 中文 中国語 汉字 漢字 한국어 한글 외래어
    """,
    TARGET: """
        target tgt trg output english en eng anglais french fr français francais latin original spelling
        translation transliteration answer cible
        ターゲット 英語 英字 英単語 英語表記 英語名 英名 英訳 英文 原語 原綴 綴り つづり スペル 訳語 訳文
        出力 変換先 フランス語 仏語 英语 영어 원어
    """,
    COUNT: """
        confidence weight probability prob count counts frequency freq occurrences score n fréquence poids
        nombre
        信頼度 確信度 重み 確率 頻度 出現頻度 回数 出現回数 出現数 件数 度数 カウント スコア 次数 次數 频率
        频次 词频 頻率 빈도 횟수
    """,
    TERM: """
        word words term terms name names text query keyword entry item token phrase mot terme
        単語 用語 語 語句 見出し 見出し語 表記 名前 名称 氏名 検索語 词 词语 詞 단어
    """,
    OTHER: """
        id no index rank reason note notes comment comments example category date
        番号 順位 備考 メモ 分類
    """,
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_RANKS = {name: rank for rank, name in enumerate(_ROLES)}
_REMARK = re.compile(r"[(\[].*[)\]]$")
_LONGEST_NAME = 60
MAX_TITLE_ROWS = 10
_KATAKANA_WORD = re.compile("[ァ-ーｦ-ﾟ]+")


def role_of(cell: str) -> str | None:
    """The role that `cell` would name in a header."""
    return _ROLES.get(_known_name(cell))


def rank_of(cell: str) -> int:
    """Lower for the name that wins when several columns have the same role."""
    return _RANKS[_known_name(cell)]


def _known_name(cell: str) -> str:
    """Sees through case, width and trimmings: "Source_Text", "English (US)", "ja-JP", "# word"."""
    if len(cell) > _LONGEST_NAME:
        return ""
    name = _REMARK.sub("", unicodedata.normalize("NFKC", cell).casefold().strip())
    words: list[str] = re.findall(r"[^\W_]+", name)
    if re.fullmatch("[a-z]{2}[-_][a-z]{2}", name):
        return words[0]
    if not 1 <= len(words) <= 2 or not all(word in _ROLES for word in words):
        return ""
    return min(words, key=_RANKS.__getitem__)


def named_header(rows: Sequence[Row], is_source: IsSource) -> Row | None:
    """The row, first or under a title, whose cells are the names of columns.

    Names can be data too. ソース beside "source" is a pair, as both would name the same role.
    """
    first = first_wide_row(rows)
    for row in rows[: MAX_TITLE_ROWS + 1]:
        cells = row.filled_cells
        roles = set(map(role_of, cells)) - {None}
        if not roles or any(map(is_number, cells)):
            continue
        if len(roles) > 1 and not _is_commented_pair(cells, is_source):
            return row
        if row is first and len(set(map(is_source, cells))) == 1:
            return row
    return None


def _is_commented_pair(cells: Sequence[str], is_source: IsSource) -> bool:
    """As in ソース, "source", "note": the scripts of a pair, and a name that only the comment adds."""
    roles = {*map(role_of, cells[:2]), *({SOURCE, TARGET, COUNT} & set(map(role_of, cells[2:])))} - {None}
    return is_source(cells[0]) != is_source(cells[1]) and len(roles) < 2


def lone_header(rows: Sequence[Row], is_source: IsSource) -> Row | None:
    """The header of a single column of sources. A name in katakana may well be a source, and is kept."""
    for row in rows[: MAX_TITLE_ROWS + 1]:
        cell = row.filled_cells[0]
        if role_of(cell) in (SOURCE, TERM) and not _KATAKANA_WORD.fullmatch(cell):
            return row
        if is_source(cell):
            break
    return None


def unnamed_header(rows: Sequence[Row], is_source: IsSource) -> Row | None:
    """The first wide row, if it has no known name but is plainly unlike the rows under it."""
    first = first_wide_row(rows)
    if first is None or any(map(is_number, first.filled_cells)):
        return None
    scripts = [set(map(is_source, row.filled_cells)) for row in rows if row.line >= first.line]
    mixed_rows = scripts.count({True, False})
    is_unlike = len(scripts[0]) == 1 and mixed_rows >= max(1, 0.9 * (len(scripts) - 1))
    return first if is_unlike or _heads_numbers(first, rows) else None


def first_wide_row(rows: Sequence[Row]) -> Row | None:
    """The first row that has more cells than a title would."""
    return next((row for row in rows[: MAX_TITLE_ROWS + 1] if len(row.filled_cells) > 1), None)


def _heads_numbers(first: Row, rows: Sequence[Row]) -> bool:
    below = [row for row in rows if row.line > first.line]
    return any(
        cell.strip() and 2 * sum(is_number(row.cell(column)) for row in below) > len(below)
        for column, cell in enumerate(first.cells)
    )
