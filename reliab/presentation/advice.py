"""The pictures of the chapters that give advice: a route of questions, and grids of curves."""

import html
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullLocator

from reliab.presentation.text import Html

# A blue that keeps its contrast on both themes.
_BLUE = "#2b8cc4"
_LINE = f"2px solid {_BLUE}"


class Branch(NamedTuple):
    """One answer to a question, and the code that it leads to."""

    answer: str
    code: str
    sketch: str = ""
    """Lives, apart by spaces, in which - is time watched, . time hidden, x a failure, > a
    survivor and ? a failure that was only counted."""


def route(questions: Mapping[str, Sequence[Branch]]) -> Html:
    """Draw questions one after another, each branching to its answers. It reflows on a phone."""
    steps = "".join(
        '<div style="break-inside: avoid">'
        f'<div style="border: {_LINE}; border-radius: 0.5em; padding: 0.25em 0.8em; '
        f'font-weight: 600; width: fit-content">{html.escape(question)}</div>'
        f'<div style="border-left: {_LINE}; margin-left: 1.2em; padding: 0.3em 0 0.6em">'
        f"{''.join(map(_branch, branches))}</div></div>"
        for question, branches in questions.items()
    )
    return Html(f'<div style="font-size: 0.92em; margin-bottom: 1.2em">{steps}</div>')


def _branch(branch: Branch) -> str:
    return (
        '<div style="display: flex; align-items: center; gap: 0.6em; padding: 0.25em 0">'
        f'<span style="flex: 0 0 1.2em; border-top: {_LINE}"></span>{_sketch(branch.sketch)}'
        '<div style="flex: 1; display: flex; flex-wrap: wrap; align-items: center; gap: 0 0.6em">'
        f'<span style="flex: 2 1 15em">{html.escape(branch.answer)}</span>'
        '<span style="flex: 1 1 21em">→ <code style="color: inherit; overflow-wrap: anywhere">'
        f"{html.escape(branch.code)}</code></span></div></div>"
    )


def _sketch(lives: str) -> str:
    shapes = {
        "-": '<path d="M0 0h7"/>',
        ".": '<path d="M2 0h2" opacity="0.6"/>',
        "x": f'<circle cx="2" r="2.2" fill="{_BLUE}"/>',
        "?": '<circle cx="2" r="2.2"/>',
        ">": '<path d="M-3 -3l3 3l-3 3"/>',
    }
    marks = "".join(
        f'<g transform="translate({1 + 7 * column} {5 + 9 * row})">{shapes[mark]}</g>'
        for row, life in enumerate(lives.split())
        for column, mark in enumerate(life)
    )
    return marks and (
        f'<svg width="64" height="37" aria-hidden="true" fill="none" stroke="{_BLUE}" '
        f'stroke-width="1.4" style="flex: none">{marks}</svg>'
    )


def tail_grid(
    titles: Sequence[str], xlabel: str, tail: float, top: float, third_row: str = ""
) -> Any:
    """Return axes with a column for each title, and a row for each limit's miss, up to `top`."""
    labels = ["Lower limit too high", "Upper limit too low", *filter(None, [third_row])]
    size = (7, 0.9 + 1.65 * len(labels))
    _, axes = plt.subplots(len(labels), len(titles), figsize=size, sharex="col", sharey="row")
    for ax, title in zip(axes[0], titles, strict=True):
        ax.set_title(title)
    for ax, label in zip(axes[:, 0], labels, strict=True):
        ax.set_ylabel(label)
    for ax in axes[:2].flat:
        ax.axhspan(0, tail, color="0.9", lw=0, zorder=0)
        ax.set_ylim(0, top)
        ax.yaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{share:.0%}"))
    axes[-1, len(titles) // 2].set_xlabel(xlabel)
    return axes


def plain_ticks(ax: Axes, scale: str, ticks: Sequence[float]) -> None:
    """Give the x axis a log or logit scale, with these ticks written as plain numbers."""
    ax.set_xscale(scale)
    ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.xaxis.set_minor_locator(NullLocator())


def legend_above(axes: Any, columns: int) -> None:
    """Put one legend, that of the first panel, above the whole figure."""
    first = np.ravel(axes)[0]
    handles, labels = first.get_legend_handles_labels()
    first.figure.legend(handles, labels, loc="outside upper center", ncols=columns, handlelength=3)
