"""The ledger: a verdict, computed on every run, for each number and claim of the papers."""

import tomllib
from importlib import import_module, resources
from types import ModuleType
from typing import NamedTuple

from reliab.lazy import on_demand
from reliab.reproduction.ledger import Claim, Finding, Ledger, Number, as_json

__all__ = ["PAPERS", "Claim", "Finding", "Ledger", "Number", "Paper", "as_json", "reproduce"]
__getattr__ = on_demand(__name__)


class Paper(NamedTuple):
    """A paper, as ``about/<id>.toml`` describes it. All but `id` and `order` are Markdown."""

    id: str
    name: str
    order: int
    data: str
    found: str
    citation: str

    def module(self) -> ModuleType:
        """Import the code that checks the paper. It has ``CLAIMS`` and ``reproduce()``."""
        return import_module(f"{__name__}.{self.id.replace('-', '_')}")

    def reproduce(self) -> Ledger:
        """Recompute the paper."""
        return self.module().reproduce()


def _find_papers() -> dict[str, Paper]:
    papers = [
        Paper(file.name.removesuffix(".toml"), **tomllib.loads(file.read_text(encoding="utf-8")))
        for file in (resources.files(__name__) / "about").iterdir()
        if file.name.endswith(".toml")
    ]
    return {paper.id: paper for paper in sorted(papers, key=lambda paper: paper.order)}


PAPERS = _find_papers()


def reproduce(paper: str) -> Ledger:
    """Recompute one paper's numbers and claims.

    Examples
    --------
    >>> len(reproduce("lee").numbers)
    174
    """
    if paper not in PAPERS:
        raise ValueError(f"paper must be one of {', '.join(PAPERS)}; got {paper!r}")
    return PAPERS[paper].reproduce()
