"""The verdicts that we expect of this paper, and what turns each."""

from functools import partial

from spoilers import changed, replaced, scaled, shifted

from reliab.estimators import time_censored
from reliab.reproduction import textbook
from reliab.reproduction.sengupta import formulas

SIZE = {"numbers": 0, "claims": 26, "findings": 4}

# Every verdict that is not `reproduced` or `holds`.
EXCEPTIONS = {"(23)": "fails", "(24)": "fails"}

WRONG_SUM = replaced(textbook, "alternating_sum", lambda total, *rest: 42 + 0 * total)


def with_the_right_factor(name):
    return changed(formulas, name, lambda right: partial(right, lowered=2))


def with_noise(name):
    """Add a multiple of (15) − (19), which leaves an estimator unbiased and no better."""

    def change(right):
        def noisy(sample, t):
            noise = time_censored.unbiased(sample, t) - time_censored.spacing(sample, t)
            return right(sample, t) + 10 * noise

        return noisy

    return changed(formulas, name, change)


SPOILERS = {
    "(3) and (4)": scaled(formulas, "joint_density"),
    "Section 2, the count": changed(
        formulas, "count_chance", lambda right: lambda n, d, *rest: right(n, n - d, *rest)
    ),
    "(5) and (6)": scaled(formulas, "first_density"),
    "(7) and (8)": [scaled(formulas, "sum_density"), WRONG_SUM],
    "(11)": replaced(formulas, "share", lambda n, failed: 1 - failed / (n + 1)),
    "(13)": changed(formulas, "lone_solution", lambda right: lambda s, t, scale: right(s, t, 1)),
    "(14)": replaced(formulas, "pair_share", lambda n, failed: (1 - failed / n) ** 2),
    "(15)": [shifted(formulas, "conditioned_share"), scaled(formulas, "count_given_statistic")],
    "(15), variance": with_noise("conditioned_share"),
    "Theorem 5, (16)": scaled(formulas, "first_gap"),
    "(17) and (18)": [
        changed(formulas, "gap_density", lambda right: partial(right, lowered=1)),
        scaled(formulas, "gap_tail"),
    ],
    "(20) and (21)": [
        scaled(formulas, "sum_density_given_gap"),
        scaled(formulas, "long_gap_chance"),
        WRONG_SUM,
    ],
    "Theorem 6, (19), form": [scaled(formulas, "spacing_by_printed_sums"), WRONG_SUM],
    "Theorem 6, (19)": [scaled(formulas, "spacing_by_printed_sums"), WRONG_SUM],
    "(19), variance": with_noise("spacing"),
    "(22)": [
        shifted(formulas, "conditioned_pair_share"),
        scaled(formulas, "count_given_statistic"),
    ],
    "(22), variance": with_noise("conditioned_pair_share"),
    "(23)": with_the_right_factor("first_gap_square"),
    "(24)": with_the_right_factor("spacing_square"),
}
