"""Draw an FST with Graphviz."""

import shutil
import subprocess
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import pynini

from gairai._errors import InputError, MissingDependencyError
from gairai._grammar.algebra import any_character, compact, is_empty, star
from gairai._grammar.notation import BOUNDARY, legible, quoted
from gairai._grammar.sharing import share_arcs
from gairai._grammar.stages import BuiltStage
from gairai._limits import PICTURE_EDGES
from gairai._text.atomic import replace_file

FORMATS = ("svg", "png", "pdf", "dot")
_ARCS_WORTH_A_STATE = 100
_LABELS_SHOWN = 24
_LABELS_PER_LINE = 4
_STYLE = """rankdir=LR; labelloc=t; nodesep=0.3; fontname="Noto Sans CJK JP,sans-serif"
node [shape=circle, fontname="sans-serif", fontsize=10, width=0.35, margin=0]
edge [fontname="Noto Sans CJK JP,sans-serif", fontsize=12, color=gray45, arrowsize=0.7]"""


@dataclass(frozen=True)
class _Move:
    """An arc, together with the arcs after it that only finish its output."""

    ilabel: int
    olabels: tuple[int, ...]
    cost: float
    destination: int


def draw_fst(fst: pynini.Fst, path: Path, title: str = "", remedy: str = "prune it first") -> None:
    """Write a picture of `fst`, in the format that the suffix of `path` names.

    Labels are code points unless the FST has symbol tables. `remedy` is the advice if it is too large.
    """
    kind = path.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(f"{path}: not a kind of picture; end the name with .{', .'.join(FORMATS)}")
    source = _dot(fst, title, remedy).encode()
    picture = source if kind == "dot" else _rendered(source, kind)
    with replace_file(path) as draft:
        draft.write_bytes(picture)


def stage_view(stage: BuiltStage, step: str | None = None, only: str | None = None) -> pynini.Fst:
    """A stage, or the step of that name, over the characters of `only` if that is given."""
    steps = {built.step.name: built for built in stage.steps}
    if step is not None and step not in steps:
        raise InputError(f"{stage.name} has no step {step!r}; its steps are: {', '.join(steps) or 'none'}")
    whole = stage if step is None else steps[step]
    shown = whole.alphabet if only is None else whole.alphabet & set(only)
    if not shown:
        raise InputError(
            f"{step or stage.name} reads none of {quoted(only or '')}; give characters that it reads"
        )
    return share_arcs(compact((star(any_character(shown)) @ whole.fst).rmepsilon()), _ARCS_WORTH_A_STATE)


def _dot(fst: pynini.Fst, title: str, remedy: str) -> str:
    if is_empty(fst):
        raise InputError(f"{title or 'the FST'}: there is no path to draw; check the input")
    numbers, edges = {fst.start(): 0}, defaultdict(list)
    queue = [fst.start()]
    for state in queue:
        for move in _moves(fst, state):
            if move.destination not in numbers:
                numbers[move.destination] = len(queue)
                queue.append(move.destination)
            edges[numbers[state], numbers[move.destination]].append(move)
        if len(edges) > PICTURE_EDGES:
            raise InputError(f"{title or 'the FST'}: over {PICTURE_EDGES} edges are too many; {remedy}")

    lines = [_STYLE, f"label={_string([title])}", "start [shape=point, width=0.05]; start -> 0"]
    for state, number in numbers.items():
        if _is_final(fst, state):
            label = _string([f"{number}{_cost(float(fst.final(state)))}"])
            lines.append(f"{number} [shape=doublecircle, label={label}]")
    lines += [f"{tail} -> {head} [label={_edge_label(fst, moves)}]" for (tail, head), moves in edges.items()]
    return "digraph {\n" + "\n".join(lines) + "\n}\n"


def _moves(fst: pynini.Fst, state: int) -> Iterator[_Move]:
    for arc in fst.arcs(state):
        ilabel, olabels, cost, passed = arc.ilabel, [arc.olabel], float(arc.weight), {state}
        while arc.nextstate not in passed and _only_writes(fst, arc.nextstate):
            passed.add(arc.nextstate)
            (arc,) = fst.arcs(arc.nextstate)
            olabels.append(arc.olabel)
            cost += float(arc.weight)
        yield _Move(ilabel, tuple(filter(None, olabels)), cost, arc.nextstate)


def _only_writes(fst: pynini.Fst, state: int) -> bool:
    return fst.num_arcs(state) == fst.num_input_epsilons(state) == 1 and not _is_final(fst, state)


def _is_final(fst: pynini.Fst, state: int) -> bool:
    return bool(fst.final(state) != pynini.Weight.zero(fst.weight_type()))


def _edge_label(fst: pynini.Fst, moves: list[_Move]) -> str:
    """The labels of parallel arcs in a few lines. Those that change something come first."""
    shown = sorted(moves, key=lambda move: (move.olabels == (move.ilabel,), move.cost, move.ilabel))
    labels = [_move_label(fst, move) for move in shown[:_LABELS_SHOWN]]
    lines = ["   ".join(labels[at : at + _LABELS_PER_LINE]) for at in range(0, len(labels), _LABELS_PER_LINE)]
    hidden = len(moves) - len(labels)
    return _string([*lines, f"and {hidden} more"] if hidden else lines)


def _move_label(fst: pynini.Fst, move: _Move) -> str:
    read = _symbol(move.ilabel, fst.input_symbols()) if move.ilabel else "ε"
    written = "".join(_symbol(label, fst.output_symbols()) for label in move.olabels) or "ε"
    return (read if read == written else f"{read}:{written}") + _cost(move.cost)


def _symbol(label: int, symbols: pynini.SymbolTableView | None) -> str:
    if symbols is not None:
        return str(symbols.find(label) or label)
    return "␣" if chr(label) == BOUNDARY else legible(chr(label))


def _cost(cost: float) -> str:
    return f"/{round(cost, 2):g}" if round(cost, 2) else ""


def _string(lines: Sequence[str]) -> str:
    escaped = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return '"' + "\\n".join(escaped) + '"'


def _rendered(source: bytes, kind: str) -> bytes:
    program = shutil.which("dot")
    if program is None:
        raise MissingDependencyError("drawing needs Graphviz's dot; install graphviz, or write a .dot file")
    result = subprocess.run([program, f"-T{kind}"], input=source, capture_output=True, check=False)
    if result.returncode:
        complaint = " ".join(result.stderr.decode(errors="replace").split())
        raise MissingDependencyError(f"Graphviz could not write {kind} ({complaint}); try .svg or .dot")
    return result.stdout
