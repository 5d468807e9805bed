"""A paper's claims, each of which can be judged without the others."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from reliab.reproduction.ledger import Claim, compare_sides

Test = TypeVar("Test", bound=Callable[[], tuple[Any, str]])
Gaps = TypeVar("Gaps", bound=Callable[[], Iterable[Any]])


class Claims(Mapping[str, Callable[[], Claim]]):
    """For each item of a paper, in the order added, the function that judges it.

    An item is plain text. Statements and evidence may have TeX between dollar signs.

    Examples
    --------
    >>> claims = Claims()
    >>> @claims.identity("(1)", "$(a + 1)^2 = a^2 + 2a + 1$.", "$a$ from 0 to 4")
    ... def _square():
    ...     return [(a + 1) ** 2 - (a**2 + 2 * a + 1) for a in range(5)]
    >>> claims["(1)"]().verdict
    'holds'
    """

    def __init__(self, *parts: "Claims") -> None:
        self._judges: dict[str, Callable[[], Claim]] = {}
        self.proofs: dict[str, str] = {}
        """The label in the chapter of each proved item's proof."""
        for part in parts:
            self.proofs |= part.proofs
            for item, judge in part.items():
                self._add(item, judge)

    def __getitem__(self, item: str) -> Callable[[], Claim]:
        return self._judges[item]

    def __iter__(self) -> Iterator[str]:
        return iter(self._judges)

    def __len__(self) -> int:
        return len(self._judges)

    def judged(self) -> list[Claim]:
        """Judge every claim."""
        return [judge() for judge in self.values()]

    def computed(
        self, item: str, statement: str, *, findings: Sequence[str] = ()
    ) -> Callable[[Test], Test]:
        """Add a claim, as a decorator of a function that returns (it holds, the evidence)."""

        def add(test: Test) -> Test:
            def judge() -> Claim:
                holds, evidence = test()
                return Claim(item, statement, bool(holds), evidence, tuple(findings))

            self._add(item, judge)
            return test

        return add

    def identity(
        self, item: str, statement: str, cases: str, *, findings: Sequence[str] = ()
    ) -> Callable[[Gaps], Gaps]:
        """Add an equality, as a decorator of a function that returns its gap in each of `cases`."""

        def add(gaps: Gaps) -> Gaps:
            self.computed(item, statement, findings=findings)(lambda: compare_sides(gaps(), cases))
            return gaps

        return add

    def proved(
        self,
        item: str,
        statement: str,
        outline: str | Callable[[], str],
        *,
        proof: str,
        holds: bool = True,
        findings: Sequence[str] = (),
    ) -> None:
        """Add a claim that the chapter proves, or with ``holds=False`` disproves.

        `proof` is the label of the proof, and `outline` gives its idea in a sentence or two.
        """

        def judge() -> Claim:
            evidence = outline if isinstance(outline, str) else outline()
            return Claim(item, statement, holds, evidence, tuple(findings), proof)

        self._add(item, judge)
        self.proofs[item] = proof

    def _add(self, item: str, judge: Callable[[], Claim]) -> None:
        if item in self._judges:
            raise ValueError(f"there are two claims for the item {item!r}")
        self._judges[item] = judge
