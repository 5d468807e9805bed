"""Which column holds what."""

from collections.abc import Callable, Sequence
from itertools import permutations

import numpy as np

from reliab.reading import words
from reliab.reading.cells import OPEN_END, text_of
from reliab.reading.decisions import groups, traits
from reliab.reading.decisions.layout import Layout
from reliab.reading.doubts import Choice, Notes, Question, joined
from reliab.reading.options import Options, ReadError, several
from reliab.reading.table.columns import Column, Table

_MOST_PAIRED = 12
_TITLES = {
    "time": "times",
    "start": "interval starts",
    "entry": "ages at entry",
    "limit": "limits",
    "since": "first dates",
}


def choose(table: Table, options: Options, notes: Notes) -> tuple[Layout, list[Column]]:
    """Return the layout, and the spare columns: those of which no option or decision speaks."""
    given = _given(table, options)
    aside = [table.find(name, "--where") for name in options.where or {}]
    aside += [table.find(name, "--ignore") for name in several(options.ignore)]
    search = _Search(table, [*filter(None, given.values()), *aside], notes)

    start, time = given.get("start"), given.get("time")
    if "count" not in given:
        search.refuse_inspected()
        search.refuse_survivors_apart()
    count = given["count"] if "count" in given else search.count(has_times=time is not None)
    if time is None:
        start, time = search.times(options)
    status = given["status"] if "status" in given else search.status(time, start, options)
    if status is None:
        search.refuse_survivors_apart()
    if start and status and "start" not in given:
        _require_inspections(start, time, status)
    entry = given.get("entry") or search.entry(start or time)
    layout = Layout(time, start, status, count, entry, given.get("limit"), given.get("since"))

    titles = _TITLES | ({"time": "interval ends"} if start else {})
    used = layout.used()
    said = "; ".join(f"{titles.get(part, part)} from column {c}" for part, c in used.items())
    spare = search.free(lambda column: bool(column.sampled or column.labels))
    unused = f"; not used: {joined(spare)}" if spare else ""
    notes.settle(f"{said[0].upper()}{said[1:]}{unused}.")
    return layout, spare


def _given(table: Table, options: Options) -> dict[str, Column | None]:
    given: dict[str, Column | None] = {}
    for part in ("time", "start", "end", "status", "count", "entry", "limit", "since"):
        if (name := getattr(options, part)) is not None:
            is_absent = part in ("status", "count") and text_of(str(name)) == "none"
            given[part] = None if is_absent else table.find(name, f"--{part}")
    if "end" in given:
        if given.get("time", given["end"]) not in (given["start"], given["end"]):
            raise ReadError("give --time, or --start and --end, not both")
        given["time"] = given.pop("end")
    named = [*filter(None, given.values())]
    if len(set(named)) < len(named):
        raise ReadError("the same column is given for two purposes")
    return given


def as_intervals(start: Column, end: Column) -> Choice:
    """Return the choice of reading two columns as inspections."""
    return Choice({"start": start.key, "end": end.key}, "if each failure lies between the two")


def as_entry(entry: Column, time: Column) -> Choice:
    """Return the choice of reading two columns as the ages at entry and at exit."""
    return Choice({"time": time.key, "entry": entry.key}, "if they are ages at entry and exit")


def _require_inspections(start: Column, end: Column, status: Column) -> None:
    """Beside a status, a start and an end may as well be the ages at entry and exit."""
    is_open = any(text_of(cell) in OPEN_END for cell in end.distinct)
    if is_open or start.words & words.INSPECTION or traits.interval_labels(status):
        return
    choices = [as_entry(start, end), as_intervals(start, end)]
    raise Question(
        f"{start} and {end} could be inspections, or the ages at entry and exit",
        # A unit that enters and leaves at once tells nothing.
        *(choices[::-1] if np.mean(start.values == end.values) > 0.1 else choices),
    )


class _Search:
    """Finds each part among the columns that are still free."""

    def __init__(self, table: Table, taken: Sequence[Column], notes: Notes) -> None:
        self.table, self.taken, self.notes = table, set(taken), notes

    def free(self, test: Callable[[Column], object]) -> list[Column]:
        return [c for c in self.table.columns if c not in self.taken and test(c)]

    def _take(self, found: Sequence[Column], what: str, option: str) -> Column | None:
        if len(found) > 1:
            raise Question(
                f"the columns {joined(found)} could each hold the {what}",
                *(Choice({option: column.key}) for column in found),
            )
        self.taken.update(found)
        return found[0] if found else None

    def count(self, *, has_times: bool) -> Column | None:
        """Find the column of units per row."""
        named = self.free(
            lambda c: (
                words.is_count(c.name)
                or (c.words == {"failures"} and c.is_numeric and not c.is_binary)
            )
        )
        likely = self.free(lambda c: words.may_be_count(c.name) and c.is_numeric)
        if named or not likely or len(self.table.columns) == 1:
            count = self._take(named, "counts", "count")
            is_row_number = count and count.is_running_number and len(count.cells) > 4
            if count and (is_row_number or not words.is_plainly_count(count.name)):
                self.notes.assume(
                    f"Column {count} was taken for the number of units in each row",
                    Choice({"count": count.key}, "if it is"),
                    Choice({"count": "none"}, "if not"),
                )
            return count
        column = likely[0]
        has_times = has_times or bool(
            self.free(lambda c: words.is_time(c.name) or c.has_marks or words.is_end(c.name))
        )
        is_hertz = column.words <= {"frequency", "freq"} and self.free(
            lambda c: "cycles" in c.words
        )
        is_constant = len(column.labels) == 1 and not column.is_binary
        is_label = column.is_running_number and column.labels.keys() >= {"1", "2"}
        is_unlikely = is_hertz or is_constant or is_label or column.words == {"number"}
        if has_times and not is_unlikely:
            return self._take(likely, "counts", "count")
        choices = [Choice({"count": column.key}), Choice({"count": "none"})]
        if is_hertz or is_label or not traits.is_like_counts(column):
            choices.reverse()
        raise Question(f"column {column} may or may not count the units in each row", *choices)

    def times(self, options: Options) -> tuple[Column | None, Column]:
        """Find the column of times, or the start and end of intervals."""
        if options.since is not None:
            dated = self._take(self.free(lambda c: c.is_dates), "last dates", "time")
            if dated is None:
                raise ReadError("--since needs --time, the column of dates when lives ended")
            return None, dated
        named = self.free(lambda c: words.is_time(c.name))
        numeric = self.free(
            lambda c: c.is_numeric and not (c.is_binary and words.is_status(c.name))
        )
        # A column with no name beside named ones is an index.
        unlabelled = [
            c
            for c in numeric
            if not (self.table.has_header and (not c.name or words.is_identifier(c.name)))
        ]
        if ends := self._ends(named, numeric, unlabelled):
            self.taken.update(ends)
            return ends

        marked = [c for c in numeric if c.has_marks]
        likely = [c for c in named if c in marked] or [
            c for c in numeric if c in marked or c in named
        ]
        if any(map(traits.is_clock, likely)):
            likely = unlabelled
        if any(words.is_plainly_time(c.name) for c in likely):
            likely = [c for c in likely if c.words != {"age"}]
        if not likely:
            self._ask_about_dates(unlabelled)
        alone = self.free(lambda c: len(self.table.columns) == 1 and not words.is_status(c.name))
        undated = [c for c in named if not c.is_dates]
        durations = self.free(lambda c: c.is_durations)
        found = likely or undated or _by_cells(unlabelled) or durations or named or alone
        if len(found) != 1:
            raise self._which_times(found or numeric)
        self.taken.update(found)
        self._doubt_times(found[0], unlabelled)
        return None, found[0]

    def _ends(
        self, named: list[Column], numeric: list[Column], unlabelled: list[Column]
    ) -> tuple[Column, Column] | None:
        """Find the ends of intervals, by their names or by an Inf."""
        starts = self.free(lambda c: words.is_start(c.name))
        ends = self.free(lambda c: words.is_end(c.name))
        others = [c for c in named if c not in starts + ends and c.words != {"age"}]
        if len(starts) == len(ends) == 1 and not others and {*starts, *ends} & {*numeric}:
            (start,), (end,) = starts, ends
            if np.sum(end.values < start.values) > 1 and traits.is_never_above(end, start.values):
                raise Question(
                    f"by their names {start} starts an interval and {end} ends it, but by their "
                    "numbers it is the other way round",
                    as_intervals(end, start),
                    *(Choice({"time": c.key}, "if they are no interval") for c in (end, start)),
                )
            return start, end
        if inspections := [c for c in starts if c in numeric and c.words & words.INSPECTION]:
            rest = [c for c in numeric if c in named and c is not inspections[0]]
            rest = rest or [c for c in numeric if c is not inspections[0]] or inspections
            raise Question(
                f"column {inspections[0]} seems to start inspection intervals",
                as_intervals(inspections[0], rest[0]),
                Choice({"time": rest[0].key}, "to take the times as exact"),
            )
        if len(unlabelled) == 2:
            for start, end in permutations(unlabelled):
                if end.has_infinity and traits.is_never_above(start, end.values):
                    return start, end
        return None

    def _ask_about_dates(self, unlabelled: Sequence[Column]) -> None:
        """Where no column is named or marked as times, two columns of dates may give them."""
        pairs = traits.date_pairs(self.free(lambda c: c.is_dates)[:_MOST_PAIRED])
        choices = [Choice({"since": a.key, "time": b.key}) for a, b in pairs]
        rivals = [c for c in unlabelled if traits.is_like_times(c)]
        if pairs and len(rivals) == 1:
            self.notes.assume("The lives may instead be the days between two dates", choices[0])
        elif pairs:
            raise Question(
                "the lives may be the days between two dates",
                *choices[:3],
                *(Choice({"time": column.key}) for column in rivals or unlabelled),
            )

    def _which_times(self, found: Sequence[Column]) -> ReadError:
        if not found:
            every = joined(self.table.columns)
            return ReadError(f"none of the columns {every} holds times; give --time")
        ranked = sorted(found, key=traits.rank_as_times)
        choices = [Choice({"time": column.key}) for column in ranked]
        bounds = ranked + self.free(lambda c: c.has_infinity and c not in ranked)
        pairs = [p for p in permutations(bounds[:_MOST_PAIRED], 2) if traits.are_bounds(*p)]
        for pair in pairs[:1]:
            both = [as_intervals(*pair), as_entry(*pair)]
            if self.free(lambda c: c.is_binary or traits.has_status_words(c)):
                both.reverse()
            is_likely = {*pair} == {*ranked[:2]}
            choices = both + choices if is_likely else choices[:1] + both + choices[1:]
        is_block = not self.table.has_header and len(found) > 2
        aside = "; if every number is a life, put one on each line" * is_block
        return Question(f"the columns {joined(found)} could each hold the times{aside}", *choices)

    def _doubt_times(self, time: Column, numeric: Sequence[Column]) -> None:
        """Warn where only a weak name chose the times over another column."""
        is_plain = words.is_plainly_time(time.name) and not time.is_running_number
        if time.has_marks or (is_plain and not time.is_durations):
            return
        rivals = [c for c in numeric if c is not time and not words.is_entry(c.name)]
        rivals = [*filter(traits.is_like_times, rivals)]
        rivals += self.free(lambda c: c.is_durations and not traits.is_time_of_day(c))
        if rivals:
            rivals.sort(key=traits.rank_as_times)
            self.notes.assume(
                f"The times were taken from {time}, but may be in {joined(rivals)}",
                *(Choice({"time": column.key}) for column in [time, *rivals[:2]]),
            )

    def entry(self, time: Column) -> Column | None:
        """Find a column whose name and numbers both say that it holds the ages at entry."""
        found = self.free(
            lambda c: (
                words.is_entry(c.name)
                and c.is_numeric
                and not (c.is_running_number or c.is_binary or c.has_marks)
                and all(cell == "" for cell, v in zip(c.cells, c.values, strict=True) if v != v)
                and traits.is_never_above(c, time.values)
                and (c.words != {"entry"} or traits.overlaps(c.values, time.values))
            )
        )
        return self._take(found, "ages at entry", "entry")

    def status(self, time: Column, start: Column | None, options: Options) -> Column | None:
        """Find the column that says which units failed."""
        named = self.free(lambda c: words.is_status(c.name) and not traits.lists_survivors(c))
        worded = self.free(lambda c: traits.has_status_words(c) and not traits.is_sign(c))
        plausible = [c for c in named if c in worded or c.is_binary]
        # An empty column of remarks says nothing, and gives way to any other.
        signs = [c for c in self._signs(time) if c.labels]
        status = self._take(signs or plausible or worded or named, "status", "status")
        if time.has_marks or options.limit is not None or options.since is not None:
            return status
        if status is None:
            self._ask_about_status(time, start, options)
        elif not status.labels:
            raise Question(
                f"column {status} is empty", Choice({"status": "none"}, "if every unit failed")
            )
        return status

    def _ask_about_status(self, time: Column, start: Column | None, options: Options) -> None:
        """Ask if it would be rash to take every unit as failed."""
        is_wanted = bool(several(options.failed) or several(options.censored) or options.censoring)
        hints = self.free(
            lambda c: (
                not traits.is_sign(c)
                and (
                    traits.hints_at_censoring(c)
                    or (not start and traits.longest_label(c, time.values) is not None)
                    or (is_wanted and traits.is_few_valued(c))
                )
            )
        )
        if not hints:
            return
        hints.sort(key=traits.rank_as_status)
        choices = [Choice({"status": column.key}) for column in hints]
        none = Choice({"status": "none"}, "if every unit failed")
        if words.is_setting(hints[0].name) and not is_wanted:
            choices.insert(0, none)
        elif not is_wanted:
            choices.append(none)
        subject = f"column {hints[0]}" if len(hints) == 1 else f"one of {joined(hints)}"
        raise Question(f"{subject} may say which units are censored", *choices)

    def _signs(self, time: Column) -> list[Column]:
        """Return the columns of signs that can belong to the times."""
        signs = {column.index: column for column in self.free(traits.is_sign)}
        if not signs:
            return []
        others = {
            c.index
            for c in self.free(
                lambda c: c.is_numeric and c.name and not words.is_identifier(c.name)
            )
        }
        numeric = {column.index for column in self.table.columns if column.is_numeric}
        before, after = signs.get(time.index - 1), signs.get(time.index + 1)
        # A file writes each sign before its value, unless its last sign leads nothing.
        signs_follow = max(signs) + 1 not in numeric and all(i - 1 in numeric for i in signs)
        if before and not signs_follow:
            return [before]
        if after and (time.index + 2 not in others or signs_follow):
            return [after]
        if after and after.labels:
            raise Question(
                f"column {after} holds signs that could belong to either neighbour",
                Choice({"status": "none"}, "if they belong to the next column"),
                Choice({"status": after.key}, f"if they belong to {time}"),
            )
        return [c for i, c in signs.items() if c.labels and others.isdisjoint({i - 1, i + 1})]

    def refuse_inspected(self) -> None:
        """Refuse a table whose headers say that it counts the units inspected and those failed."""
        columns = self.free(lambda c: c.words & (words.AT_RISK | words.FAILED) and c.is_whole)
        for inspected, failed in permutations(columns, 2):
            is_named = inspected.words & words.AT_RISK and failed.words & words.FAILED
            is_counts = not (failed.is_binary or words.is_time(inspected.name))
            if is_named and is_counts and np.all(failed.values <= inspected.values):
                raise ReadError(
                    f"{inspected} and {failed} seem to count the units inspected and those found "
                    f"failed; {groups.INSPECTED}"
                )

    def refuse_survivors_apart(self) -> None:
        """Refuse a table that has one column for the failures and another for the survivors."""
        if apart := self.free(traits.lists_survivors):
            raise ReadError(
                f"column {apart[0]} seems to list the survivors apart from the failures; give each "
                "group a row of its own, with a time, a status and a count, or give "
                f"{Choice({'ignore': apart[0].key})} if it does not"
            )


def _by_cells(numeric: list[Column]) -> list[Column]:
    """Return the one column whose numbers vary as lives do, if there is one; otherwise all."""
    varied = [c for c in numeric if len(c.labels) > 2 and not c.is_running_number]
    if len(varied) != 1 or (traits.is_like_counts(varied[0]) and len(numeric) > 1):
        return numeric
    return varied
