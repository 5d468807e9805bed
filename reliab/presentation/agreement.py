"""The figure that opens a reproduced table: each printed number against its computed value."""

from collections.abc import Callable, Iterable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from reliab.checks import Array
from reliab.presentation.figures import COLOURS
from reliab.reproduction import Number

_MARKS = {
    "reproduced": ("Reproduced", "o", COLOURS[0]),
    "explained": ("Explained by another reading", "s", COLOURS[2]),
    "differs": ("Differs", "X", COLOURS[1]),
}
_WIDEST_LINEAR_GAP = 4


def gap(number: Number) -> float:
    """Return printed less computed, in tolerances, under the reading that gives the verdict.

    A number that differs is measured from the nearer of its readings.
    """
    printed = number.printed
    gaps = [
        (float(printed.digits) - reading.value) / printed.tolerance(reading)
        for reading in (number.computed, number.alternative)
        if reading is not None
    ]
    return float(gaps[0] if number.verdict == "reproduced" else min(gaps, key=abs))


def agreement(
    numbers: Iterable[Number],
    *,
    by: Callable[[Number], str] = lambda number: number.printed.column,
    log: bool = False,
) -> Figure:
    """Draw a table's printed numbers against their computed values, and the gaps in tolerances.

    The left panel uses the paper's stated method, so a common factor shows there. The right one
    uses the reading of `gap`, with one line for each name that `by` gives. `log` suits positive
    values of many sizes.
    """
    numbers = list(numbers)
    if not numbers:
        raise ValueError("there are no numbers to draw")
    printed = np.array([float(number.printed.digits) for number in numbers])
    computed = np.array([number.computed.value for number in numbers])
    if log and min(printed.min(), computed.min()) <= 0:
        raise ValueError("log=True needs every printed and computed value to be positive")
    gaps = np.array([gap(number) for number in numbers])
    names, heights = _lines([by(number) for number in numbers])

    figure, (values_ax, gaps_ax) = plt.subplots(1, 2, figsize=(7, 3.2), width_ratios=(1, 1.15))
    for verdict, (label, marker, colour) in _MARKS.items():
        chosen = np.array([number.verdict == verdict for number in numbers])
        if chosen.any():
            style: dict[str, Any] = {"marker": marker, "c": colour, "ec": "white", "lw": 0.4}
            style["s"], label = 44 if verdict == "differs" else 20, f"{label} ({chosen.sum()})"
            values_ax.scatter(computed[chosen], printed[chosen], label=label, **style)
            gaps_ax.scatter(gaps[chosen], heights[chosen], **style)
    _frame_values(values_ax, log)
    _frame_gaps(gaps_ax, names, np.abs(gaps).max())
    if any(number.verdict == "explained" for number in numbers):
        gaps_ax.set_title("Under the reading behind each verdict")
        values_ax.set_title("By the stated method")
    figure.legend(loc="outside lower center", ncols=3, handletextpad=0.1)
    return figure


def _lines(labels: list[str]) -> tuple[list[str], Array]:
    """Give each label a line, and spread its marks across that line in the table's order."""
    names = list(dict.fromkeys(labels))
    heights = np.array([names.index(label) for label in labels], dtype=float)
    for name in names:
        members = np.flatnonzero(np.array(labels) == name)
        heights[members] += np.linspace(-0.3, 0.3, members.size + 2)[1:-1]
    return names, heights


def _frame_values(ax: Axes, log: bool) -> None:
    if log:
        ax.set(xscale="log", yscale="log")
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(LogLocator(subs=(1, 3)))
            axis.set_minor_locator(NullLocator())
            axis.set_major_formatter("{x:g}")
    ends = (*ax.get_xlim(), *ax.get_ylim())
    span = (min(ends), max(ends))
    ax.plot(span, span, "-", color="0.6", lw=0.8, zorder=0)
    ax.set(xlim=span, ylim=span, xlabel="Computed", ylabel="Printed")


def _frame_gaps(ax: Axes, names: list[str], widest: float) -> None:
    ax.axvspan(-1, 1, color="0.92", lw=0, zorder=0)
    ax.axvline(0, color="0.6", lw=0.8, ls="-", zorder=0)
    reach = max(1.5, 1.15 * widest)
    if widest > _WIDEST_LINEAR_GAP:
        ax.set_xscale("symlog", linthresh=1)
        ax.xaxis.set_major_formatter(lambda x, _: f"{x:g}".replace("-", "−"))
        reach = 1.6 * widest
    ax.set_yticks(range(len(names)), names)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.set(xlim=(-reach, reach), ylim=(len(names) - 0.5, -0.5))
    ax.set_xlabel("Printed − computed, in tolerances")
