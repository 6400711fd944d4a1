"""Read SubRip, WebVTT and Advanced SubStation Alpha.

Libraries for these formats rebuild the file and keep no offsets, so the lines are scanned here.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from gairai._decode.terms import JOINT
from gairai._documents.elements import Elements
from gairai._documents.visible import Status, Visible
from gairai._text.broken import Warn

_LINE = re.compile(r"(?P<text>[^\r\n]*)(?:\r*\n|\r|\Z)")
_SRT_TIMING = re.compile(r"[\s\ufeff]*-?\d+(?::\d+){1,2}(?:[,.:]\d+)?\s*-->")
_SRT_MARKUP = re.compile(r"<(?P<closes>/?)(?P<name>[A-Za-z]+)[^<>]*>|\{(?:\\|[A-Za-z]:)[^{}]*\}|\\[Nnh]")
_VTT_MARKUP = re.compile(r"<(?P<closes>/?)(?P<name>[A-Za-z]*)[^<>]*>?")
_ASS_MARKUP = re.compile(r"(?<!\\)\{[^{}]*\}|\\[Nnh]")
_ASS_DRAWING = re.compile(r"\\p\s*(\d+)")
_ASS_FIELDS = 10
_NO_CUES = "it has no cues, so it is left as it was; if it is plain text, pass --markup none"
# Neither format can escape the characters that start its markup.
_FULL_WIDTH = str.maketrans("<>{}\\", "＜＞｛｝＼")


def read_srt(source: str, warn: Warn) -> Visible:
    """Players read a cue up to the next one, even past a blank line."""
    elements, has_started = Elements(source), False
    for line, following in pairwise(_lines(source)):
        if _SRT_TIMING.match(line["text"]):
            has_started = True
        elif has_started and not (line["text"].strip().isdigit() and _SRT_TIMING.match(following["text"])):
            _read_cue_line(elements, *line.span("text"), _SRT_MARKUP, has_references=False)
            continue
        elements.end("cue", line.start(), line.start())
        elements.start("cue", line.start(), line.start())
    if not has_started and source.strip():
        warn(_NO_CUES)
    return elements.visible


def read_vtt(source: str, warn: Warn) -> Visible:
    """A cue's text runs from its timings to an empty line. No other block may hold an arrow."""
    elements, is_in_cue = Elements(source), False
    for line in _lines(source):
        if not line["text"] or "-->" in line["text"]:
            is_in_cue = bool(line["text"])
            elements.end("cue", line.start(), line.start())
            elements.start("cue", line.start(), line.start())
        elif is_in_cue:
            _read_cue_line(elements, *line.span("text"), _VTT_MARKUP, has_references=True)
    if "-->" not in source and source.strip():
        warn(_NO_CUES)
    return elements.visible


def read_ass(source: str, warn: Warn) -> Visible:
    """The text is the last field of a Dialogue line, and may itself hold commas."""
    visible, section, fields = Visible(source), "", _ASS_FIELDS
    for line in _lines(source):
        label, _, rest = line["text"].lstrip("\ufeff \t").partition(":")
        if label.startswith("[") and label.rstrip().endswith("]"):
            section = label.rstrip().lower()
        elif section == "[events]" and label.lower() == "format":
            fields = rest.count(",") + 1
        elif section == "[events]" and label.lower() == "dialogue":
            *before, text = rest.split(",", fields - 1)
            if len(before) == fields - 1:
                _read_dialogue(visible, line.end("text") - len(text), line.end("text"))
            else:
                number = source.count("\n", 0, line.start()) + 1
                warn(f"line {number}: it has fewer than {fields} fields, so it is left as it was")
    if not visible.text and source.strip():
        warn(_NO_CUES)
    return visible


def escape(text: str) -> str:
    return text.translate(_FULL_WIDTH)


def _lines(source: str) -> Iterator[re.Match[str]]:
    """Each line, and then an empty one."""
    return _LINE.finditer(source)


def _read_cue_line(
    elements: Elements, start: int, end: int, markup: re.Pattern[str], *, has_references: bool
) -> None:
    for tag in markup.finditer(elements.visible.source, start, end):
        elements.text(start, tag.start(), has_references=has_references)
        name, start = (tag["name"] or "").lower(), tag.end()
        if name in ("ruby", "rt", "rp"):
            (elements.end if tag["closes"] else elements.start)(name, *tag.span())
        elif name in ("br", "v") or tag[0].startswith("\\"):
            elements.visible.add_break()
        elif elements.status is not None:
            elements.visible.add_mark(JOINT)
    elements.text(start, end, has_references=has_references)
    elements.visible.add_break()


def _read_dialogue(visible: Visible, start: int, end: int) -> None:
    is_drawing = False
    for tag in _ASS_MARKUP.finditer(visible.source, start, end):
        if not is_drawing:
            visible.add_text(start, tag.start(), Status.FREE, has_references=False)
        start = tag.end()
        if scales := _ASS_DRAWING.findall(tag[0]):
            is_drawing = bool(scales[-1].strip("0"))
        if scales or tag[0].startswith("\\"):
            visible.add_break()
        else:
            visible.add_mark(JOINT)
    if not is_drawing:
        visible.add_text(start, end, Status.FREE, has_references=False)
    visible.add_break()
