"""Save a Matplotlib figure as a small SVG for the manual."""

from pathlib import Path

import matplotlib as mpl

FIGURES = Path(__file__).parents[1] / "docs/figures"


def save(figure, name, folder=FIGURES):
    """Text stays text, and the same figure gives the same bytes."""
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
    folder.mkdir(parents=True, exist_ok=True)
    with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
        figure.savefig(folder / f"{name}.svg", metadata={"Date": None, "Creator": None})
