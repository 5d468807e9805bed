"""The verdicts that we expect of this paper, and what turns each."""

from functools import partial

from scipy import stats
from spoilers import changed, replaced, scaled

from reliab.estimators import truncated
from reliab.reproduction import textbook
from reliab.reproduction.omer import formulas

SIZE = {"numbers": 0, "claims": 16, "findings": 6}

# Every verdict that is not `reproduced` or `holds`.
EXCEPTIONS = {
    "Section 2, Theorem 1, (2.7) and (2.8)": "fails",
    "Section 2, Theorem 2": "fails",
    "Section 3, Lemma, (3.2)": "fails",
    "(3.3)": "fails",
    "(3.4) and (3.6)": "fails",
    "Section 3, Theorem 1": "fails",
    "Section 3, Theorem 2": "fails",
}


def density_mean(n, d, v, scale, upper):
    """The mean that omer-2 and omer-5 state."""
    life = stats.truncexpon(upper / scale, scale=scale)
    return life.pdf(v) * stats.binom.cdf(d - 2, n - 1, life.cdf(v))


def distribution_mean(n, d, t, scale, upper):
    """The mean that omer-1 and omer-5 state."""
    failed = stats.truncexpon.cdf(t, upper / scale, scale=scale)
    return failed - sum(stats.beta.cdf(failed, i, n - i + 1) for i in range(d, n + 1)) / n


def with_the_last_failure(right):
    return lambda sample, t: right(sample, t) + (sample.last <= t) / sample.n


def with_the_printed_factor(right):
    return lambda sample, v: right(sample, v) / (sample.seen - 2) ** 2


WRONG_SUM = scaled(textbook, "alternating_sum")
THE_FAILURES_THEMSELVES = replaced(formulas, "pieces", lambda earlier: earlier)
TRUE_DENSITY_MEAN = replaced(formulas, "claimed_density_mean", density_mean)
TRUE_DISTRIBUTION_MEAN = replaced(formulas, "claimed_distribution_mean", distribution_mean)

SPOILERS = {
    "(1.1) and (1.2)": [scaled(formulas, "density"), scaled(formulas, "distribution")],
    "(2.1) and (3.1)": scaled(formulas, "likelihood"),
    "(2.2)": changed(
        formulas, "earlier_density", lambda right: lambda v, last, scale: right(v, last, 2 * scale)
    ),
    "(2.3), (2.5) and (3.5)": [scaled(formulas, "sum_density"), WRONG_SUM],
    "(2.4)": [scaled(formulas, "joint_density"), WRONG_SUM],
    "(2.6)": [changed(formulas, "conditional_density", with_the_printed_factor), WRONG_SUM],
    "(2.7), the largest life": scaled(formulas, "last_density"),
    "(2.9) and (3.7)": [
        changed(formulas, "chance_before", lambda right: partial(right, raised=1)),
        WRONG_SUM,
    ],
    "Section 2, Theorem 1, (2.7) and (2.8)": TRUE_DENSITY_MEAN,
    "Section 2, Theorem 2": [
        changed(truncated, "distribution_as_printed", with_the_last_failure),
        TRUE_DISTRIBUTION_MEAN,
    ],
    "Section 3, Lemma, (3.2)": THE_FAILURES_THEMSELVES,
    "(3.3)": THE_FAILURES_THEMSELVES,
    "(3.4) and (3.6)": THE_FAILURES_THEMSELVES,
    "Section 3, Theorem 1": TRUE_DENSITY_MEAN,
    "Section 3, Theorem 2": TRUE_DISTRIBUTION_MEAN,
}
