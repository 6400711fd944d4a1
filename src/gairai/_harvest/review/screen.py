"""Review in the terminal: one pair on the screen, and one key to decide it."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress

from prompt_toolkit import Application
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, FilterOrBool
from prompt_toolkit.formatted_text import StyleAndTextTuples, fragment_list_width
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import (
    ConditionalContainer,
    Dimension,
    FormattedTextControl,
    HSplit,
    Layout,
    Window,
)
from prompt_toolkit.widgets import TextArea

from gairai._errors import GairaiError
from gairai._harvest.review.plain import plain
from gairai._harvest.review.review_pass import ReviewPass
from gairai._mine.tally import MinedPair

_SOURCE_STYLE = "bold ansicyan"
_TARGET_STYLE = "bold ansigreen"
_KEY_STYLE = "bold underline"
_ESSENTIAL = 100  # the weight of the parts that get their lines first in a small window
_ESCAPE_SECONDS = 0.05  # to tell the Escape key from the start of an arrow key's code


class Screen:
    def __init__(self, review_pass: ReviewPass) -> None:
        self._review_pass = review_pass
        self._is_editing = False
        self._editor = TextArea(prompt="correct to: ", multiline=False, wrap_lines=False)
        self._keys = _text_window(self._key_help, _ESSENTIAL)
        editing = Condition(lambda: self._is_editing)
        parts = [
            _text_window(self._progress),
            _text_window(self._pair, _ESSENTIAL),
            _text_window(self._context),
            ConditionalContainer(self._editor, editing),
            self._keys,
            _text_window(self._last_step),
        ]
        self._application: Application[None] = Application(
            Layout(HSplit(parts), self._keys), key_bindings=self._bindings(editing), full_screen=True
        )
        self._application.ttimeoutlen = _ESCAPE_SECONDS

    def show(self) -> None:
        """Return when the reviewer quits, or the terminal closes."""
        with suppress(EOFError):
            self._application.run()

    def _bindings(self, editing: Condition) -> KeyBindings:
        review_pass, bindings = self._review_pass, KeyBindings()
        deciding = ~editing & Condition(lambda: not review_pass.is_finished)

        def bind(keys: str, when: FilterOrBool, action: Callable[[], None]) -> None:
            def handle(event: KeyPressEvent) -> None:
                try:
                    action()
                except GairaiError as error:
                    event.app.exit(exception=error)

            for key in keys.split():
                bindings.add(key, filter=when, eager=True)(handle)

        bind("a", deciding, lambda: review_pass.judge(accepted=True))
        bind("r", deciding, lambda: review_pass.judge(accepted=False))
        bind("c", deciding, self._start_editing)
        bind("s", deciding, review_pass.skip)
        bind("u", ~editing, review_pass.undo)
        bind("q c-c c-d <sigint>", ~editing, lambda: self._application.exit())
        bind("enter", editing, self._save_correction)
        bind("escape c-c <sigint>", editing, self._stop_editing)
        return bindings

    def _start_editing(self) -> None:
        self._editor.buffer.reset(Document(plain(self._review_pass.pair.target)))
        self._is_editing = True
        self._application.layout.focus(self._editor)

    def _save_correction(self) -> None:
        if target := plain(self._editor.text):
            self._review_pass.correct(target)
        self._stop_editing()

    def _stop_editing(self) -> None:
        self._is_editing = False
        self._application.layout.focus(self._keys)

    def _progress(self) -> StyleAndTextTuples:
        review_pass = self._review_pass
        if review_pass.is_finished:
            return [("", "That was the last pair.")]
        pair, place = review_pass.pair, f"{review_pass.position + 1:,} of {len(review_pass.queue):,}"
        figures = f"pair {place}", f"confidence {pair.confidence:.2f}", f"count {pair.count:,.0f}"
        return [*self._flowed(([("", each)] for each in figures), "   "), ("", "\n")]

    def _pair(self) -> StyleAndTextTuples:
        if self._review_pass.is_finished:
            return []
        pair = self._review_pass.pair
        sides = (_SOURCE_STYLE, plain(pair.source)), (_TARGET_STYLE, plain(pair.target))
        return [*self._flowed(([side] for side in sides), "  "), ("", "\n")]

    def _context(self) -> StyleAndTextTuples:
        if self._review_pass.is_finished or self._review_pass.pair.example in (
            "",
            self._review_pass.pair.source,
        ):
            return []
        return [*highlighted(self._review_pass.pair), ("", "\n")]

    def _key_help(self) -> StyleAndTextTuples:
        if self._is_editing:
            keys = ("Enter", " saves"), ("Esc", " cancels")
            return self._flowed(([(_KEY_STYLE, key), ("", effect)] for key, effect in keys), "  ")
        actions = "undo quit" if self._review_pass.is_finished else "accept reject correct skip undo quit"
        return self._flowed(([(_KEY_STYLE, f"[{each[0]}]"), ("", each[1:])] for each in actions.split()), " ")

    def _last_step(self) -> StyleAndTextTuples:
        if not self._review_pass.steps:
            return []
        step = self._review_pass.steps[-1]
        pair = self._review_pass.queue[step.position]
        verdicts = [f"{'accepted' if each.accepted else 'rejected'} {each.target}" for each in step.decisions]
        return [("italic", "\n" + plain(f"{pair.source}: {', '.join(verdicts) or 'skipped'}"))]

    def _flowed(self, pieces: Iterable[StyleAndTextTuples], gap: str) -> StyleAndTextTuples:
        """Side by side where they fit. Left to itself, a window wraps in the middle of a word."""
        columns, used = self._application.output.get_size().columns, 0
        text: StyleAndTextTuples = []
        for piece in pieces:
            width = fragment_list_width(piece)
            if text:
                fits = used + len(gap) + width < columns
                text.append(("", gap if fits else "\n"))
                used = used + len(gap) if fits else 0
            text += piece
            used += width
        return text


def highlighted(pair: MinedPair) -> StyleAndTextTuples:
    """The pair's context, with its source and its target in their colours."""
    source, target = re.escape(plain(pair.source)), re.escape(plain(pair.target))
    pattern = rf"({source})|(?<![a-z])({target})(?![a-z])"
    pieces = re.split(pattern, plain(pair.example), flags=re.IGNORECASE)
    styles = "", _SOURCE_STYLE, _TARGET_STYLE
    return [(styles[index % 3], piece) for index, piece in enumerate(pieces) if piece]


def _text_window(text: Callable[[], StyleAndTextTuples], weight: int = 1) -> Window:
    control = FormattedTextControl(text, focusable=True, show_cursor=False)
    return Window(control, height=Dimension(weight=weight), wrap_lines=True, dont_extend_height=True)
