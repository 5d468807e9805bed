"""What step 3 decides: the part that each column plays, and what each row says."""

from typing import NamedTuple

from reliab.checks import Array
from reliab.reading.table.columns import Column, Table


class Layout(NamedTuple):
    """The columns that are used. With `start`, `time` is the interval's end."""

    time: Column
    start: Column | None = None
    status: Column | None = None
    counts: Column | None = None
    entry: Column | None = None
    limit: Column | None = None
    since: Column | None = None

    def used(self) -> dict[str, Column]:
        """Return the columns by their part."""
        return {part: column for part, column in self._asdict().items() if column}

    def within(self, table: Table) -> "Layout":
        """Return the same columns of a table that has lost some rows."""
        return Layout(**{part: table.columns[c.index] for part, c in self.used().items()})


class Lives(NamedTuple):
    """What each row says. An exact failure starts at its time, and a new unit enters at 0."""

    times: Array
    marks: Array
    starts: Array
    counts: Array
    entries: Array
