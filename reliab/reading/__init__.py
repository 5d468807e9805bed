"""From a spreadsheet or a text file to a sample.

Whatever the file does not settle is refused, with the option that settles it. Whatever it does
settle is reported, and no row is left out without a note.
"""

from __future__ import annotations

import logging
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from reliab.reading import columns, files, schemes, units
from reliab.reading.options import Options, ReadError
from reliab.samples import Sample

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["ReadError", "Reading", "read", "read_with_notes"]


@dataclass(frozen=True)
class Reading:
    """A sample, and each decision that was taken in reading it."""

    sample: Sample
    notes: tuple[str, ...]
    warnings: list[str] = field(default_factory=list)
    """What had to be assumed. `notes` has these too."""


def read(
    path: str | os.PathLike[str] | pd.DataFrame,
    *,
    time: str | None = None,
    status: str | None = None,
    count: str | None = None,
    start: str | None = None,
    end: str | None = None,
    sheet: str | None = None,
    where: Mapping[str, Any] | None = None,
    scheme: str | None = None,
    failed: Any = None,
    censored: Any = None,
    censoring: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Sample:
    """Read a sample from a CSV, TSV, text, Excel or OpenDocument file, or from a DataFrame.

    Every option is needed only where the data leave the matter open; the error then names it.
    `read_with_notes` also returns what was decided, which this function logs at level INFO.

    Parameters
    ----------
    time, status, count
        The columns of times, of failed or censored flags, and of units per row. Give a name, or
        a position from 1. ``"none"`` says that there is no status or no count column.
    start, end
        The columns of inspection intervals, in place of `time`.
    sheet
        The sheet of a workbook.
    where
        Keep only the rows that have these values in these columns.
    scheme
        ``"complete"``, ``"time"`` (Type I), ``"failure"`` (Type II), ``"left"`` or ``"mixed"``.
    failed, censored
        The value in the status column that marks a failure, or the one that marks a censored
        unit. Give one of them at most.
    censoring
        ``"right"`` or ``"left"``: the side on which the censored rows lie.
    decimal
        ``"."`` or ``","``.
    encoding
        The encoding of a text file.

    Examples
    --------
    >>> import pandas as pd
    >>> read(pd.DataFrame({"hours": ["16", "34", "200+", "200+"]})).describe()
    '4 units: 2 failed, 2 still working at the stop time 200'
    """
    reading = read_with_notes(
        path,
        time=time,
        status=status,
        count=count,
        start=start,
        end=end,
        sheet=sheet,
        where=where,
        scheme=scheme,
        failed=failed,
        censored=censored,
        censoring=censoring,
        decimal=decimal,
        encoding=encoding,
    )
    for note in reading.notes:
        logging.getLogger("reliab").info("%s", note)
    return reading.sample


def read_with_notes(path: str | os.PathLike[str] | pd.DataFrame, **options: Any) -> Reading:
    """Read a sample as `read` does, and say how it was read.

    Examples
    --------
    >>> import pandas as pd
    >>> read_with_notes(pd.DataFrame({"hours": [16, 34], "failed": [1, 0]})).notes[1]
    "In 'failed', 1 marks a failure, as the header says."
    """
    chosen = Options(**options)
    notes: list[str] = []
    table = files.load(path, chosen, notes)
    layout = columns.choose(table, chosen, notes)
    table = table.filtered(chosen.where or {}, notes)
    observed = units.observe(table, layout, chosen, notes)
    return Reading(schemes.as_design(observed, chosen.scheme, notes), tuple(notes))
