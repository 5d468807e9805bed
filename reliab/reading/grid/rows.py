"""Rows of cells, as an editor or a spreadsheet shows them."""

from collections.abc import Sequence
from typing import NamedTuple

from reliab.reading.cells import Cell
from reliab.reading.options import ReadError

MOST_ROWS = 5_000_000


class Row(NamedTuple):
    """Cells, and the number that stands beside them."""

    number: int
    cells: Sequence[Cell]


class Grid(NamedTuple):
    """Every row of a file, the empty ones included, and what the format says about them."""

    rows: Sequence[Row]
    separator: str = ""
    """Empty for a workbook."""
    has_quoted_labels: bool = False
    """Whether rows begin with a quoted cell, as R's row names do."""
    hidden: frozenset[int] = frozenset()
    """The numbers of the rows that a spreadsheet does not show."""
    merged: frozenset[int] = frozenset()
    """The indices of the columns in which a merged number was repeated down its rows."""
    guessed_encoding: str | None = None


def filled_width(cells: Sequence[Cell]) -> int:
    """Return the position of the last cell that is not empty."""
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1] != ""), 0)


def require_few_rows(count: int) -> None:
    """Refuse more rows than fit in memory."""
    if count > MOST_ROWS:
        raise ReadError(f"the data have more rows than the limit of {MOST_ROWS:,}")
