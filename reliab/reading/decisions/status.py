"""Which rows a status column marks as censored.

1 is a failure in one library and a censored unit in another. An option, the header or the data
must settle it. `side` then says whether "censored" means above or below.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from reliab.checks import Array
from reliab.reading import words
from reliab.reading.cells import NO_VALUE, Mark, as_cell, label_of
from reliab.reading.decisions import side, traits
from reliab.reading.decisions.layout import Layout, Lives
from reliab.reading.doubts import Choice, Notes, Question, listed, quoted
from reliab.reading.options import Options, ReadError, several
from reliab.reading.table.columns import Column
from reliab.reading.words import BINARY, STATUS

_LETTERS = {"l": Mark.LEFT, "i": Mark.EXACT, "r": Mark.RIGHT, "f": Mark.EXACT, "e": Mark.EXACT}
# Beside a named mode of failure, each of these may be just another mode.
_MAYBE_MODES = frozenset(["f", "event", "dead", "died", "death", "broken"])
_MOST_LISTED = 8


def apply(
    lives: Lives, layout: Layout, spare: Sequence[Column], options: Options, notes: Notes
) -> Lives:
    """Return the lives with the marks, and the detection limits, that the status gives them."""
    column = layout.status
    if column is None:
        has_side = options.censoring and not layout.limit
        if several(options.failed) or several(options.censored) or has_side:
            raise ReadError(
                "--failed, --censored and --censoring describe a status column; give --status"
            )
        return _checked(lives, layout)

    own = lives.marks
    twins = [c for c in spare if c.has_marks and np.array_equal(c.values, lives.times)]
    if len(twins) == 1 and not own.any():
        lives = lives._replace(marks=twins[0].marks)
    meanings = _Meanings(column, lives, layout, notes).decide(options)
    marks = column.each(lambda cell: meanings[label_of(cell)], np.int8)
    is_marked = lives.marks != Mark.EXACT
    if ((marks == Mark.EITHER) & ~is_marked).any():
        chosen = side.decide(marks, lives, layout, options, notes)
        marks[(marks == Mark.EITHER) & ~is_marked] = chosen
    if options.censoring:
        other = Mark.LEFT if options.censoring == "right" else Mark.RIGHT
        column.refuse(marks == other, f"contradicts --censoring {options.censoring}")
    clashes = is_marked & (marks != lives.marks) & (marks != Mark.EITHER) & ~column.holds({""})
    column.refuse(clashes, f"contradicts what {layout.time} says of that row")
    marks = np.where(is_marked, lives.marks, marks)

    if layout.limit:
        limits = layout.limit.numbers(options.decimal) if options.decimal else layout.limit.values
        is_below = (marks == Mark.LEFT) & (own == Mark.EXACT) & ~layout.limit.holds(NO_VALUE)
        layout.limit.refuse(is_below & ~(np.isfinite(limits) & (limits > 0)), "is not a limit")
        lives = lives._replace(times=np.where(is_below, limits, lives.times))
    if not layout.start:
        problem = "needs the column where its interval starts; give --start"
        column.refuse(column.holds(traits.interval_labels(column)), problem)
    elif not (column.is_binary or layout.start.words & words.INSPECTION) and np.any(
        (marks == Mark.RIGHT) & (lives.starts > 0) & (lives.starts < lives.times)
    ):
        notes.assume(
            f"The survivors were taken to have reached the age in {layout.time}; leave it blank "
            f"if they only reached the one in {layout.start}"
        )
    return _checked(lives._replace(marks=marks), layout)


def _checked(lives: Lives, layout: Layout) -> Lives:
    layout.time.refuse(
        (lives.marks == Mark.LEFT) & (lives.times == 0),
        "is a limit of 0, which nothing is below; --limit names a column of detection limits",
    )
    return lives


class _Meanings:
    """Gives each label of a status column its mark."""

    def __init__(self, column: Column, lives: Lives, layout: Layout, notes: Notes) -> None:
        self.column, self.lives, self.notes = column, lives, notes
        self.labels = list(dict.fromkeys(map(label_of, column.distinct)))
        # F alone is "failed"; beside T it is "false".
        self.is_flag = bool(BINARY.keys() - {"f"} & set(self.labels))
        has_letters = layout.start and "i" in self.labels and set(self.labels) <= _LETTERS.keys()
        known = _LETTERS if has_letters else STATUS
        self.known = {x: known[x] for x in self.labels if x in known}
        if self.is_flag:
            self.known.pop("f", None)

    def decide(self, options: Options) -> dict[str, Mark]:
        failed, censored = several(options.failed), several(options.censored)
        if failed or censored:
            return self._by_options(failed, censored)
        if self.is_flag and set(self.labels) <= BINARY.keys():
            return self._by_flag()
        says_failed = any(m == Mark.EXACT and x != "=" for x, m in self.known.items())
        # A column that marks only the censored rows leaves the others blank.
        meanings = self.known if says_failed or self.is_flag else self.known | {"": Mark.EXACT}
        if unknown := [label for label in self.labels if label not in meanings]:
            raise self._question(unknown)
        return meanings

    def _spelled(self, labels: Iterable[str]) -> list[str]:
        return [self.column.labels.get(label, label) for label in labels]

    def _named(self, values: Sequence[Any]) -> list[str]:
        wanted = {BINARY.get(label, label) for label in map(label_of, map(as_cell, values))}
        return [label for label in self.labels if BINARY.get(label, label) in wanted]

    def _by_options(self, failed: list[Any], censored: list[Any]) -> dict[str, Mark]:
        meanings = self._as_named(failed, censored)
        if self.column.is_numeric or self.is_flag:
            gaps = (NO_VALUE & set(self.labels)) - meanings.keys()
            self.column.refuse(self.column.holds(gaps), "gives no status")
        others = [label for label in self.labels if label not in meanings]
        if failed and censored:
            rest = self.column.holds(set(others))
            self.column.refuse(rest, "is neither a --failed nor a --censored value")
            return meanings

        meanings |= dict.fromkeys(others, Mark.EITHER if failed else Mark.EXACT)
        # A blank is a value like any other, unless the failures are blank as a rule.
        is_blank_usual = censored and Mark.EXACT not in self.known.values()
        doubtful = [label for label in others if label or not is_blank_usual]
        is_free = len(others) > _MOST_LISTED or self.column.is_dates
        is_odd = any(label in self.known or label in NO_VALUE - {""} for label in doubtful) or (
            "" in doubtful and len(self.labels) > 2
        )
        if (len(doubtful) > 1 or is_odd) and not (is_free and censored == [""]):
            self.notes.assume(
                f"In {self.column}, {listed(self._spelled(doubtful))} "
                f"{'were all' if len(doubtful) > 1 else 'was'} taken as "
                f"{'censored' if failed else 'failed'}",
                *[self._choice(meanings, "if that is right")][is_free:],
            )
        return meanings

    def _as_named(self, failed: list[Any], censored: list[Any]) -> dict[str, Mark]:
        """Return the meanings that the options give, and those that known words keep."""
        if both := set(self._named(failed)) & set(self._named(censored)):
            raise ReadError(f"{listed(self._spelled(both))} is given as --failed and as --censored")
        is_word = any(STATUS.get(label_of(as_cell(value))) == Mark.EXACT for value in failed)
        doubtful = (_MAYBE_MODES if failed and not is_word else set()) | (
            set() if failed else {"s", "c", "u"}
        )
        meanings = {label: mark for label, mark in self.known.items() if label not in doubtful}
        is_plain = all(label in meanings or label in BINARY for label in self.labels)
        for flag, values in [("--failed", failed), ("--censored", censored)]:
            for value in values:
                # With no failures, or another word for them, --failed may rightly match nothing.
                text = label_of(as_cell(value))
                is_usual = flag == "--failed" and (
                    is_plain and (is_word or text in BINARY or Mark.EXACT not in meanings.values())
                )
                is_usual |= is_word and flag == "--failed" and Mark.EXACT in meanings.values()
                if not self._named([value]) and not is_usual:
                    raise ReadError(
                        f"{flag}: no row has {quoted(value)} in column {self.column}, which holds "
                        f"{listed(self._spelled(self.labels))}"
                    )
        meanings |= dict.fromkeys(self._named(failed), Mark.EXACT)
        return meanings | {x: self.known.get(x) or Mark.EITHER for x in self._named(censored)}

    def _choice(self, meanings: dict[str, Mark], meaning: str = "") -> Choice:
        """Return the shortest options that give these meanings and leave no doubt."""
        failed = self._spelled(x for x in self.labels if meanings[x] == Mark.EXACT)
        censored = self._spelled(x for x in self.labels if meanings[x] != Mark.EXACT)
        if len(failed) == len(censored) == 1:
            return Choice({"failed": failed} if failed != [""] else {"censored": censored}, meaning)
        if len(failed) > _MOST_LISTED or not failed:
            return Choice({"censored": censored}, meaning)
        if len(censored) > _MOST_LISTED or not censored:
            return Choice({"failed": failed}, meaning)
        return Choice({"failed": failed, "censored": censored}, meaning)

    def _question(self, unknown: list[str]) -> ReadError:
        """Ask what the labels mean, offering each alone against the rest."""
        column = self.column
        row = int(column.holds(set(unknown)).argmax())
        if self.is_flag:
            odd = {label for label in unknown if label not in BINARY}
            column.refuse(column.holds(odd & NO_VALUE), "gives no status")
            row = int(column.holds(odd).argmax())
        elif column.is_numeric and len(self.labels) <= _MOST_LISTED:
            column.refuse(column.holds(NO_VALUE), "gives no status")

        def censoring(labels: Iterable[str]) -> Choice:
            rest = dict.fromkeys(unknown, Mark.EXACT) | dict.fromkeys(labels, Mark.EITHER)
            return self._choice({"": Mark.EXACT} | self.known | rest)

        ranked = self._ranked(unknown) if len(unknown) <= _MOST_LISTED else [""] * ("" in unknown)
        choices = [censoring([label]) for label in ranked]
        if 2 < len(unknown) <= _MOST_LISTED:
            lone = [censoring(set(unknown) - {label}) for label in sorted(unknown)]
            is_coded = column.words & words.MAYBE_CENSORED and "0" in unknown
            choices = lone[:1] + choices + lone[1:] if is_coded else choices + lone
        if any(self.known.values()):
            is_hinted = ranked and words.CENSORING_HINT.search(ranked[0])
            choices.insert(len(choices) if is_hinted else 0, censoring([]))
        else:
            if (column.is_whole and not self.is_flag) or (column.is_whole and len(unknown) > 3):
                counts = Choice({"count": column.key}, "if it counts the units in each row")
                choices.insert(len(choices) if len(unknown) <= 4 else 0, counts)
            choices.append(Choice({"status": "none"}, "if it is no status and every unit failed"))
        return Question(
            f"{column.cite(row)} is not a known status, and the column holds "
            f"{listed(self._spelled(self.labels), _MOST_LISTED)}",
            *choices,
        )

    def _ranked(self, labels: Sequence[str]) -> list[str]:
        """Sort the label that is likeliest to mean "censored" first."""
        times, ranks = self.lives.times, {}
        for label in labels:
            rows = self.column.holds({label})
            ranks[label] = (
                not words.CENSORING_HINT.search(label),
                not side.is_stop_time(self.lives, rows),
                label not in ("0", "") or bool(self.column.words & words.REMARK),
                not side.is_like_limits(self.lives, rows),
                label == "",
                -times[rows].mean(),
            )
        return sorted(labels, key=ranks.__getitem__)

    def _by_flag(self) -> dict[str, Mark]:
        column, lives = self.column, self.lives
        is_set = column.holds({label for label in self.labels if BINARY[label]})
        is_marked = lives.marks != Mark.EXACT
        set_is_censored, reason = self._header_says_set_is_censored(), "as the header says"
        if set_is_censored is None and is_marked.any():
            set_is_censored, reason = bool(is_set[is_marked][0]), "as the marked times show"
        elif set_is_censored is None:
            set_is_censored = side.is_stop_time(lives, is_set)
            reason = "since the other rows share the longest time"
            if set_is_censored == side.is_stop_time(lives, ~is_set):
                raise self._which_flag(is_set)
        failures = [label for label in self.labels if BINARY[label] != set_is_censored]
        if failures:
            self.notes.settle(f"In {column}, {failures[0]} marks a failure, {reason}.")
        return {x: Mark.EXACT if x in failures else Mark.EITHER for x in self.labels}

    def _which_flag(self, is_set: Array) -> Question:
        spelling = {BINARY[label]: text for label, text in self.column.labels.items()}
        one, zero = spelling.get(True, "1"), spelling.get(False, "0")
        choices = [Choice({"failed": [one]}), Choice({"failed": [zero]})]
        is_named = self.column.words & {"cen", "cnsr"} or (
            self.column.words & words.MAYBE_CENSORED and one != "1"
        )
        is_limits = [side.is_like_limits(self.lives, rows) for rows in (is_set, ~is_set)]
        return Question(
            f"in column {self.column}, {one} could mean failed or censored, and the data do not "
            "show which",
            *(choices[::-1] if is_named or is_limits == [True, False] else choices),
        )

    def _header_says_set_is_censored(self) -> bool | None:
        plain, legend = words.says_censored(self.column.words), words.legend(self.column.name)
        if not legend:
            return plain
        value, meaning = legend[0]
        if meaning in BINARY:
            is_censored = None if plain is None else plain == BINARY[meaning]
        else:
            is_censored = words.says_censored(words.split(meaning))
        return None if is_censored is None else is_censored == BINARY[value]
