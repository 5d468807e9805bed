"""What a caller may say about a file, and the error that asks for more."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any


class ReadError(ValueError):
    """A file cannot be read as it stands.

    The message names options as the command line spells them: ``--time`` is ``time=`` in Python.
    """

    suggestion: Mapping[str, Any] = {}
    """The options that make the first choice of each question in the message."""


def _option(metavar: str, text: str, typed_as: Any = str | None, default: Any = None) -> Any:
    return field(default=default, metadata={"metavar": metavar, "help": text, "type": typed_as})


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `reliab.read`, from which the command's flags are made too."""

    time: str | None = _option("COLUMN", "The times, by name or position.")
    status: str | None = _option("COLUMN", "Failed or censored, or 'none'.")
    count: str | None = _option("COLUMN", "The units in each row, or 'none'.")
    start: str | None = _option("COLUMN", "Where inspection intervals start.")
    end: str | None = _option("COLUMN", "Where they end; blank if never.")
    failed: Any = _option("VALUE", "The status that marks a failure.")
    censored: Any = _option("VALUE", "Or the status that marks the rest.")
    censoring: str | None = _option("SIDE", "right or left, for censored rows.")
    sheet: str | None = _option("NAME", "The sheet of a workbook.")
    where: Mapping[str, Any] | None = _option(
        "COLUMN=VALUE", "Keep matching rows.", list[str] | None
    )
    scheme: str | None = _option(
        "NAME", "complete, time (Type I), failure (Type II), left or mixed."
    )
    decimal: str | None = _option("MARK", "The decimal mark, '.' or ','.")
    encoding: str | None = _option("NAME", "The encoding of a text file.")

    def __post_init__(self) -> None:
        if self.censoring not in (None, "left", "right"):
            raise ReadError(f"--censoring must be left or right; got {self.censoring!r}")
        if self.decimal not in (None, ".", ","):
            raise ReadError(f"--decimal must be '.' or ','; got {self.decimal!r}")
        if self.failed is not None and self.censored is not None:
            raise ReadError("give --failed or --censored, not both")
        if (self.start is None) != (self.end is None):
            raise ReadError("--start and --end go together")
        if self.start is not None and self.time is not None:
            raise ReadError("give --time, or --start and --end, not both")
        if self.where is not None and not isinstance(self.where, Mapping):
            raise ReadError(f"where must map columns to values; got {self.where!r}")


def quoted(value: object) -> str:
    """Quote a cell or a name for a message, shortened and with control characters spelled out."""
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(values: Iterable[object], most: int = 12) -> str:
    """Quote the first few values."""
    values = list(values)
    return ", ".join(map(quoted, values[:most])) + (", ..." if len(values) > most else "")
