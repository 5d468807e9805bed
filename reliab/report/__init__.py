"""The standard analysis of one sample, as the command line and the notebook both give it."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliab.errors import NoMaximumWarning, NotEstimableError
from reliab.fitting import Fit, Interval


@dataclass(frozen=True)
class Report:
    """A fit's answers, ready to print. A value that does not exist is None."""

    fit: Fit
    parameters: dict[str, float]
    headlines: dict[str, str]
    estimates: list[dict[str, Any]]
    level: str
    """The confidence level and its sidedness, in words."""
    notes: list[str]
    warnings: list[str]

    def as_json(self, reading_notes: Sequence[str]) -> dict[str, Any]:
        """Return what ``reliab estimate --json`` prints."""
        return {
            "scheme": type(self.fit.sample).__name__,
            "n": self.fit.sample.n,
            "model": self.fit.model,
            "parameters": {name: _finite(value) for name, value in self.parameters.items()},
            "estimates": self.estimates,
            "notes": [*reading_notes, *self.notes, *self.warnings],
        }

    def table(self) -> list[list[str]]:
        """Return the estimates as text, with the headings in the first row."""
        rows = [["t", "Unbiased", "MLE", "Low", "High", "Interval"]]
        for row in self.estimates:
            numbers = (_probability(row[key]) for key in ("unbiased", "mle", "low", "high"))
            rows.append([f"{row['t']:.10g}", *numbers, row["interval"] or "none"])
        return rows


def report(
    fit: Fit,
    times: Sequence[float],
    *,
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    rng: int = 0,
) -> Report:
    """Estimate R at each time, the mean life and the failure rate, and check the model.

    Examples
    --------
    >>> import reliab
    >>> report(reliab.fit(reliab.TimeCensored([1], n=4, stop=3)), [1]).table()[1]
    ['1', '0.7500', '0.9048', '0.6231', '0.99391', 'exact']
    """
    options: dict[str, Any] = {"confidence_level": confidence_level, "alternative": alternative}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", NoMaximumWarning)
        parameters, summary = fit.parameters(), fit.summary(times, **options)
        try:
            headlines = _life_headlines(fit, fit.mean_life(**options))
        except NotEstimableError:
            headlines = _life_headlines(fit, None)
    alerts = list(dict.fromkeys(_sentence(str(warning.message)) for warning in caught))
    notes = list(dict.fromkeys(_sentence(note) for note in summary["note"] if note))

    try:
        check = fit.check(rng=rng)
    except NotEstimableError as error:
        notes.append(_sentence(str(error)))
    else:
        verdict = "no evidence against the model" if check.passed else "the model is rejected"
        headlines["Goodness of fit"] = f"p = {check.pvalue:.2g}, {verdict} ({check.method})"
        if not check.passed:
            alerts.append(
                f"The {fit.model} model does not fit these data (goodness-of-fit "
                f"p = {check.pvalue:.2g}). Every estimate and limit here rests on it."
            )
            if np.unique(fit.sample.times).size < 0.8 * fit.sample.times.size:
                notes.append(
                    "Many times are tied. Rounding alone can make a large sample fail the check."
                )

    estimates = [
        {key: _finite(row[key]) for key in ("t", "unbiased", "mle", "low", "high")}
        | {"interval": row["interval"] or None}
        for row in summary.to_dict("records")
    ]
    sides = {"two-sided": "two-sided", "greater": "lower bound", "less": "upper bound"}
    level = f"{100 * confidence_level:.10g}% {sides[alternative]}"
    return Report(fit, parameters, headlines, estimates, level, notes, alerts)


def _life_headlines(fit: Fit, mean: Interval | None) -> dict[str, str]:
    estimate = float(fit.life().mean())
    life, rate = _number(estimate), _number(_inverse(estimate))
    if mean is not None:
        low, high = float(mean.low), float(mean.high)
        life += f"  ({_number(low)} to {_number(high)}, {mean.method})"
        life += "; a negative limit is no bound at all" * (low < 0)
        rate += f"  ({_number(_inverse(high))} to {_number(_inverse(low))})"
    if fit.model != "exponential":
        rate = f"{_number(_inverse(estimate))} on average (1 / mean life); it varies with age"
    return {"Mean life (MTBF)": life, "Failure rate": rate}


def _inverse(value: float) -> float:
    return 1 / value if value > 0 else math.inf


def _number(value: float) -> str:
    return f"{value:.6g}".replace("inf", "infinity")


def _probability(value: float | None) -> str:
    if value is None:
        return "none"
    # Keep three digits of a small chance of failure, so that 0.99999 does not print as 1.
    digits = max(4, min(15, 2 - math.floor(math.log10(1 - value)))) if value < 1 else 4
    return f"{value:#.{digits}g}" if 0 < value < 1 else f"{value:g}"


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _sentence(text: str) -> str:
    """Turn an error into a note. Its advice names Python arguments, and the MLE is shown anyway."""
    reasons = (part.split("; ask for")[0].split("; interval(")[0] for part in text.split(". "))
    return " ".join(reason[0].upper() + reason[1:] + "." for reason in reasons)
