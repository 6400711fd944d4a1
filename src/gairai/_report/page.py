"""The parts of a page that needs no other file. Every function escapes the text that it is given."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import NewType

Html = NewType("Html", str)

_STYLE = """
:root { color-scheme: light dark; --ink: #1c2430; --faint: #5d6877; --rule: #dde1e7; --paper: #fff;
  --series-0: #1f66b3; --series-1: #c9571a; --series-2: #2b8a5a; --series-3: #8a55b5; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ee; --faint: #9aa5b4; --rule: #363d48;
  --paper: #161a20; --series-0: #6cb0f5; --series-1: #f5a06c; --series-2: #6fd0a0; --series-3: #c9a0ee; } }
body { max-width: 68rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 system-ui, sans-serif;
  color: var(--ink); background: var(--paper); overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.15rem; margin-top: 2.5rem; }
p, dt, th { color: var(--faint); }
dl { display: flex; flex-wrap: wrap; gap: 1rem 2.5rem; } dd { margin: 0; font-size: 1.6rem; }
.charts { display: grid; gap: 2rem; grid-template-columns: repeat(auto-fill, minmax(19rem, 1fr));
  margin-top: 2rem; }
figure { margin: 0; } figcaption { font-weight: 600; }
svg { width: 100%; font-size: 12px; fill: var(--faint); }
svg .grid { stroke: var(--rule); } svg .ideal { stroke: var(--faint); stroke-dasharray: 4 4; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .3rem .6rem; border-bottom: 1px solid var(--rule); text-align: left; }
th { position: sticky; top: 0; background: var(--paper); font-weight: 500; overflow-wrap: normal; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.text { max-width: 46rem; margin: auto; white-space: pre-wrap; line-break: strict;
  font-size: 1.15rem; line-height: 2.3; }
ruby { ruby-align: center; white-space: nowrap; } rt { color: var(--series-0); font-size: .65em; }
"""
PAGE_END = Html("</body>\n</html>\n")


def page_start(title: str, language: str = "en") -> Html:
    return Html(
        f'<!DOCTYPE html>\n<html lang="{escape(language)}">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n"
    )


def page(title: str, *parts: Html) -> Html:
    return Html("\n".join([page_start(title) + element("h1", title), *parts, PAGE_END]))


def element(tag: str, text: str) -> Html:
    return Html(f"<{tag}>{escape(text)}</{tag}>")


def headline(figures: Mapping[str, str]) -> Html:
    """A row of large figures, each under its name."""
    items = (f"<div>{element('dt', name)}{element('dd', value)}</div>" for name, value in figures.items())
    return Html(f"<dl>{''.join(items)}</dl>")


def side_by_side(*charts: Html) -> Html:
    return Html(f'<div class="charts">{"".join(charts)}</div>')


def table(columns: Sequence[str], rows: Iterable[Sequence[str]], *, numbers: Sequence[str] = ()) -> Html:
    """The columns that `numbers` names are aligned to the right."""
    classes = [' class="number"' if column in numbers else "" for column in columns]

    def row(tag: str, cells: Sequence[str]) -> str:
        marked = (f"<{tag}{kind}>{escape(cell)}</{tag}>" for kind, cell in zip(classes, cells, strict=True))
        return f"<tr>{''.join(marked)}</tr>\n"

    body = "".join(row("td", cells) for cells in rows)
    return Html(f"<table>\n<thead>{row('th', columns)}</thead>\n<tbody>\n{body}</tbody>\n</table>")
