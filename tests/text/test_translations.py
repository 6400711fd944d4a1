"""Which texts of a translation file are translations, and in the model's languages."""

import re
import shutil
import subprocess
from collections import Counter
from itertools import product

import pytest

from gairai import GairaiError
from gairai._text.parallel import read_parallel

CABLE = ("ケーブル", "Cable")


@pytest.fixture
def read(write):
    """The pairs of a file with this text, and what it says that it left out."""

    def read(text, grammar="ja-en"):
        warnings = []
        pairs = [each[:2] for each in read_parallel(write(text), grammar=grammar, warn=warnings.append)]
        return pairs, "".join(warnings).partition("left out: ")[2] or "".join(warnings)

    return read


def tu(*variants):
    tuvs = (f'<tuv xml:lang="{tag}"><seg>{text}</seg></tuv>' for tag, text in variants)
    return f"<tu>{''.join(tuvs)}</tu>"


def tmx(*units):
    return f"<tmx><body>{''.join(units)}</body></tmx>"


def file(units, source="en-US", target="ja-JP"):
    return f'<file source-language="{source}" target-language="{target}"><body>{units}</body></file>'


def xliff(*files):
    return f'<xliff xmlns:sdl="urn:sdl" xmlns:mq="urn:mq" xmlns:m="urn:m">{"".join(files)}</xliff>'


def unit(source="Cable", target="ケーブル", on_unit="", on_target="", after=""):
    sides = f"<source>{source}</source><target {on_target}>{target}</target>"
    return f"<trans-unit {on_unit}>{sides}{after}</trans-unit>"


def seg(mid, text):
    return f'<mrk mtype="seg" mid="{mid}">{text}</mrk>'


def test_the_languages_are_chosen_in_each_unit(read):
    memory = tmx(tu(("de", "Kabel"), ("ja", "ケーブル")) * 120, tu(("en", "Cable"), ("ja", "ケーブル")) * 500)
    assert read(memory) == ([CABLE] * 500, "120 in another language (de)")
    assert read(memory, "ja-de") == ([("ケーブル", "Kabel")] * 120, "500 in another language (en)")
    with pytest.raises(GairaiError, match="620 records left out"):
        read(memory, "ja-fr")


@pytest.mark.parametrize(
    "variants",
    [
        [("ja-Latn", "keeburu"), ("ja", "ケーブル"), ("en", "Cable")],
        [("en-GB", " "), ("en-US", "Cable"), ("ja", ""), ("ja_JP", "ケーブル")],
        [("deu", "Kabel"), ("jpn", "ケーブル"), ("eng", "Cable")],
        [("zh", "电缆"), ("ru", "Кабель"), ("JP", "ケーブル"), ("EN", "Cable")],
        [("ja", "Cable"), ("en", "ケーブル")],
        [("en", "Cable"), ("en", "ケーブル")],
        [("English", "Cable"), ("Japanese", "ケーブル")],
    ],
)
def test_the_filled_variant_in_the_script_is_taken(read, variants):
    assert read(tmx(tu(*variants))) == ([CABLE], "")


def test_another_language_in_the_same_script_is_left_out(read):
    memory = tmx(tu(("ja", "東京"), ("fre", "Tokyo")), tu(("cmn-Hans", "巴黎"), ("fra", "Paris")))
    assert read(memory, "zh-fr") == ([("巴黎", "Paris")], "1 in another language (ja)")


def test_each_file_of_an_xliff_has_its_own_languages_and_direction(read):
    files = file(unit("Kabel"), "de"), file(unit("Câble"), "fr"), file(unit("カフェ", "Café"), "ja", "fr")
    pairs = [("ケーブル", "Câble"), ("カフェ", "Café")]
    assert read(xliff(*files), "ja-fr") == (pairs, "1 in another language (de)")


def test_segments_are_joined_by_their_marks(read):
    original = f"<g>{seg(1, 'Red button')}</g>{seg(2, 'Cable')}{seg(3, 'Plug')}"
    target = seg(2, "ケーブル") + seg(1, "赤いボタン") + seg(3, "")
    expected = [("赤いボタン", "Red button"), CABLE], "1 untranslated"
    assert read(xliff(file(unit(original, target)))) == expected
    trados = unit("Red buttonCablePlug", target, after=f"<seg-source>{original}</seg-source>")
    assert read(xliff(file(trados))) == expected


def test_segments_on_one_side_only_are_not_run_together(read):
    pairs, _ = read(xliff(file(unit(seg(1, "Red button") + seg(2, "Cable"), "ボタンとケーブル"))))
    assert pairs == [("ボタンとケーブル", "Red button Cable")]


@pytest.mark.parametrize("mark", ['mtype="x-sdl-deleted"', 'mtype="x-mq-tc" mq:tctype="del"'])
def test_tracked_changes_are_accepted(read, mark):
    target = f'<mrk {mark}><g>コード</g></mrk><mrk mtype="x-sdl-added">ケー</mrk>ブル'
    assert read(xliff(file(unit(target=target)))) == ([CABLE], "")


def trados(definition):
    definitions = f'<sdl:seg-defs><sdl:seg id="1 a" {definition}/></sdl:seg-defs>'
    return unit(seg("1_x0020_a", "Cable"), seg("1_x0020_a", "ケーブル"), after=definitions)


@pytest.mark.parametrize(
    ("doubtful", "reason"),
    [
        (unit(on_target='state="needs-translation"'), "marked needs-translation"),
        (unit(on_target='state="new"'), "marked new"),
        (unit(on_target='state="needs-review-translation"'), "marked needs-review-translation"),
        (unit(on_target='state-qualifier="fuzzy-match"'), "marked fuzzy-match"),
        (f'<group translate="no">{unit()}</group>', "not to be translated"),
        (unit(target=""), "untranslated"),
        ("<trans-unit><source>Cable</source></trans-unit>", "untranslated"),
        (trados('conf="Draft" origin="tm" percent="85"'), "unconfirmed"),
        (trados('origin="source"'), "unconfirmed"),
        (unit(on_unit='mq:status="PreTranslated"'), "unconfirmed"),
        (unit(on_unit='m:confirmed="0"'), "unconfirmed"),
    ],
)
def test_what_no_translator_stands_by_is_left_out_and_counted(read, doubtful, reason):
    approved = unit(on_target='state="final" state-qualifier="fuzzy-match"')
    structure = '<trans-unit translate="no"><source><x id="1"/></source></trans-unit>'
    units = doubtful + approved + structure + trados('conf="Translated" origin="tm" percent="85"')
    assert read(xliff(file(units))) == ([CABLE] * 2, f"1 {reason}")


def test_xliff_2_has_its_own_names_for_languages_and_states(read):
    sides = "<source>Cable</source><target>ケーブル</target>"
    segments = f'<segment state="initial">{sides}</segment><segment>{sides}</segment>'
    text = f'<xliff srcLang="en" trgLang="ja"><file><unit>{segments}</unit></file></xliff>'
    assert read(text) == ([CABLE], "1 marked initial")
    with pytest.raises(GairaiError, match=r"1 in another language \(en\)"):
        read(text, "ja-fr")


HEADER = '#, fuzzy\nmsgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\nLanguage: ja_JP\\n"\n'
ENTRIES = [
    'msgid "good N"\nmsgstr "グッド"\n',
    '#, no-wrap, fuzzy\n\n#| msgid "old"\nmsgid "fuzzy N"\nmsgstr "ファジー"\n',
    '#, fuzzy\n#~| msgid "older"\n#~ msgid "old N"\n#~ msgstr ""\n#~ "オールド"\n',
    '#, fuzzy\nmsgid "empty N"\nmsgstr ""\n',
    '# fuzzy\nmsgctxt "menu"\n\nmsgid "good " "N" msgstr\n\n"グッド" # a remark\n',
    'msgid "good N"\nmsgid_plural "goods"\nmsgstr [0] "グッド"\n',
    'msgid "empty N"\nmsgid_plural "many"\nmsgstr[0] ""\nmsgstr[1] "メニー"\n',
]


@pytest.mark.parametrize("gap", ["", "\n"])
def test_a_catalogue_gives_what_msgfmt_counts_whatever_stands_next_to_what(read, require, tmp_path, gap):
    require(shutil.which("msgfmt"), "gettext")
    entries = [entry for neighbours in product(ENTRIES, repeat=2) for entry in neighbours]
    text = gap.join([HEADER, *(entry.replace("N", str(n)) for n, entry in enumerate(entries))])
    command = "msgfmt", "--statistics", "-o", tmp_path / "a.mo", "-"
    printed = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True).stderr

    pairs, left_out = read(text)
    ours = Counter({reason: int(n) for n, reason in re.findall(r"(\d+) (\w+)", left_out)})
    assert [len(pairs), ours["fuzzy"], ours["untranslated"]] == list(map(int, re.findall(r"\d+", printed)))
    assert ours["obsolete"] == entries.count(ENTRIES[2])
    assert {source for source, _ in pairs} == {"グッド"}


def test_a_catalogue_in_another_language_does_not_stop_the_others(write):
    german = write(HEADER.replace("ja_JP", "de") + 'msgid "Cable"\nmsgstr "Kabel"\n', "de.po")
    japanese, warnings = write(HEADER + 'msgid "Cable"\nmsgstr "ケーブル"\n', "ja.po"), []
    segments = read_parallel([german, japanese], grammar="ja-en", warn=warnings.append)
    assert [each[:2] for each in segments] == [CABLE]
    assert "de.po: holds no usable aligned texts; 1 record left out: 1 in another language" in warnings[0]


def test_a_row_with_one_side_is_counted(read):
    assert read("ケーブル\tCable\n" * 3 + "\tPlug\n") == ([CABLE] * 3, "1 untranslated")
