"""The book's figure style, and the kinds of figure that several chapters draw."""

from collections.abc import Sequence

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.contour import QuadContourSet

from reliab.checks import Array

# Okabe and Ito's colours, which stay apart under colour blindness. Each has its own dashes too.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#000000")
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (1, 2)))
_LIVES = (0.7, 1.3, 2.6, 3.7, 5.1, 7.4, 9.2)


def use_style() -> None:
    """Set Matplotlib's defaults. The opaque white ground keeps a figure legible on a dark page."""
    mpl.rcParams.update(
        {
            "figure.figsize": (7, 3.6),
            "figure.dpi": 160,
            "figure.facecolor": "white",
            "figure.constrained_layout.use": True,
            "axes.prop_cycle": cycler(color=COLOURS, linestyle=_DASHES),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.titlesize": 10.5,
            "font.size": 10,
            "legend.frameon": False,
            "legend.fontsize": 9,
            "lines.linewidth": 1.8,
        }
    )


def design_diagram(
    ax: Axes,
    title: str,
    *,
    seen: tuple[float, float] = (0, np.inf),
    marks: Sequence[tuple[float, str]] = (),
    lives: Sequence[float] = _LIVES,
) -> None:
    """Draw one line for each unit. Failures within `seen` are recorded, and the others hidden."""
    start, end = seen
    for unit, life in enumerate(lives, 1):
        is_seen = start <= life <= end
        ax.plot([0, life], [unit, unit], ":", color="0.55", lw=1.2)
        if life >= start:
            ax.plot([0, min(life, end)], [unit, unit], "-", color=COLOURS[0])
        if is_seen:
            ax.plot(life, unit, "o", color=COLOURS[0], ms=5)
        else:
            ax.plot(life, unit, "o", color="0.45", markerfacecolor="white", ms=5)
    for span in [(0, start), (min(end, 10), 10)]:
        ax.axvspan(*span, color="0.92", lw=0, zorder=0)
    for position, _ in marks:
        ax.axvline(position, color="0.2", lw=0.8, ls="--")
    ax.set_xticks([0, *(position for position, _ in marks)], ["0", *(label for _, label in marks)])
    ax.set(title=title, xlabel="Time", ylabel="Unit", xlim=(0, 10), yticks=[])
    ax.set_ylim(0.3, len(lives) + 0.7)


def ratio_map(ax: Axes, x: Array, y: Array, ratios: Array) -> QuadContourSet:
    """Map a ratio over a grid: blue below 1, hatched orange above, and a black line between."""
    levels = [1 / 4, 1 / 2, 2 / 3, 0.9, 1, 1.1, 1.5, 2, 4]
    with mpl.rc_context({"hatch.color": "0.55"}):
        filled = ax.contourf(
            x,
            y,
            ratios,
            levels=levels,
            norm=LogNorm(1 / 5, 5),
            cmap=LinearSegmentedColormap.from_list("ratio", [COLOURS[0], "white", COLOURS[1]]),
            extend="both",
            hatches=[""] * 5 + [".."] * 5,
        )
    ax.contour(x, y, ratios, levels=[1], colors="black", linewidths=1.2)
    return filled
