"""The texts of TMX, XLIFF 1.2 and XLIFF 2, with the additions of Trados, memoQ and Phrase."""

from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from gairai._text.broken import BrokenLines
from gairai._text.chunks import StrPath
from gairai._text.encodings import UNDECODABLE
from gairai._text.options import ReadOptions
from gairai._text.parallel.languages import Variant, Variants
from gairai._text.parallel.segments import UNTRANSLATED
from gairai._text.parallel.xml import XmlUnit, xml_units

# Inline elements that hold or stand for the original document's own markup. The first kind parts words.
_PLACEHOLDERS = ("ph", "x", "ut", "it", "cp")
_PAIRED_CODES = ("bpt", "ept")
_DELETIONS = ("x-sdl-deleted", "x-sdl-feedback-deleted")

_APPROVED_STATES = ("final", "signed-off", "reviewed")
_NEW_STATES = ("new", "initial", "needs-translation")
_SUGGESTIONS = ("fuzzy-match", "mt-suggestion", "tm-suggestion")
_TRADOS_DRAFTS = ("Draft", "RejectedTranslation", "RejectedSignOff")
_MEMOQ_DRAFTS = (
    "NotStarted",
    "PreTranslated",
    "PartiallyEdited",
    "AssembledFromFragments",
    "MachineTranslated",
    "Rejected",
)
_UNCONFIRMED = "unconfirmed"


def memory_variants(path: StrPath, options: ReadOptions, broken: BrokenLines) -> Iterator[Variants]:
    for unit in xml_units(path, options, broken):
        for variants in [_tmx_variants(unit)] if unit.element.tag == "tu" else _xliff_variants(unit, broken):
            if any("\ufffd" in text for _, text in variants):
                broken(unit.line, UNDECODABLE)
            else:
                yield unit.line, variants


def _tmx_variants(unit: XmlUnit) -> list[Variant]:
    return [Variant(each.get("lang", ""), _text(each.find("seg"))) for each in unit.element.findall("tuv")]


def _xliff_variants(unit: XmlUnit, broken: BrokenLines) -> Iterator[list[Variant]]:
    """Each segment that a translator stands by."""
    element, inherited = unit.element, unit.inherited
    source, target = _child(element, "source"), _child(element, "target")
    source_tag = source.get("lang") or inherited.get("source-language") or inherited.get("srcLang", "")
    target_tag = target.get("lang") or inherited.get("target-language") or inherited.get("trgLang", "")
    trados = {each.get("id"): each.attrib for each in element.iterfind("seg-defs/seg")}
    originals, translations = _marked(_child(element, "seg-source")) or _marked(source), _marked(target)
    if not (originals and translations):
        whole = next(iter(originals or translations), "")
        originals, translations = {whole: _text(source)}, {whole: _text(target)}
    for mid in originals | translations:
        original, translation = originals.get(mid, ""), translations.get(mid, "")
        # Trados writes a unit without text for each piece of a document's structure.
        if not (original + translation).strip():
            continue
        # Trados escapes a space in the mark of a segment that was split, but not in its definition.
        definition = trados.get(mid.replace("_x0020_", " "), {})
        if not translation.strip() and inherited.get("translate") != "no":
            broken.leave_out(UNTRANSLATED)
        elif reason := _reason_to_leave_out(inherited | target.attrib, definition):
            broken.leave_out(reason)
        else:
            yield [Variant(source_tag, original), Variant(target_tag, translation)]


def _reason_to_leave_out(marks: Mapping[str, str], trados: Mapping[str, str]) -> str | None:
    state, qualifier = marks.get("state", ""), marks.get("state-qualifier", "")
    if marks.get("translate") == "no":
        return "not to be translated"
    if state in _APPROVED_STATES or marks.get("approved") == "yes":
        return None
    if qualifier in _SUGGESTIONS or qualifier.startswith("rejected-"):
        return f"marked {qualifier}"
    if state in _NEW_STATES or state.startswith("needs-"):
        return f"marked {state}"
    # A segment that Trados filled in, and nobody has opened, has an origin and no level of confirmation.
    is_filled_in = "origin" in trados and "conf" not in trados and trados.get("percent") != "100"
    is_draft = trados.get("conf") in _TRADOS_DRAFTS or marks.get("status") in _MEMOQ_DRAFTS
    return _UNCONFIRMED if is_filled_in or is_draft or marks.get("confirmed") == "0" else None


def _child(element: Element, name: str) -> Element:
    child = element.find(name)
    return Element(name) if child is None else child


def _marked(side: Element) -> dict[str, str]:
    """The text of each segment of one side, by its `mid`, or else by its position."""
    segments: dict[str, str] = {}
    for position, mark in enumerate(side.iterfind(".//mrk[@mtype='seg']"), 1):
        mid = mark.get("mid", str(position))
        segments[mid] = f"{segments[mid]} {_text(mark)}" if mid in segments else _text(mark)
    return segments


def _text(element: Element | None) -> str:
    """As a reader would see it: without inline codes, and with tracked changes accepted."""
    if element is None or element.tag in _PAIRED_CODES:
        return ""
    if element.tag in _PLACEHOLDERS:
        return " "
    if element.get("mtype") in _DELETIONS or element.get("tctype") == "del":
        return ""
    parts = [element.text or ""]
    for child in element:
        parts += _text(child), child.tail or " " * (child.get("mtype") == "seg")
    return "".join(parts)
