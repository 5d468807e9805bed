"""The verdicts that we expect of this paper, and what turns each."""

from spoilers import changed, scaled

from reliab.reproduction.sathe_varde import as_printed

SIZE = {"numbers": 0, "claims": 20, "findings": 5}

# Every verdict that is not `reproduced` or `holds`.
EXCEPTIONS = {}


def spoiled(*names):
    return [scaled(as_printed, name, 0.999) for name in names]


def one_line(name, chosen, spoil=lambda value: 0.999 * value):
    def change(right):
        return lambda line, *args: (
            spoil(right(line, *args)) if line == chosen else right(line, *args)
        )

    return changed(as_printed, name, change)


SPOILERS = {
    "Lemma 1": spoiled("beta_density"),
    "Table 1, normal, laws of V": spoiled("residual_density", "studentised_density"),
    "Table 1, normal, variance known": spoiled("normal_known_variance"),
    "Table 1, normal": spoiled("normal"),
    "Table 1, gamma": spoiled("gamma"),
    "Table 1, exponential": spoiled("exponential"),
    "Table 1, Weibull": spoiled("weibull"),
    "Section 3, spacings": spoiled("spacings", "spacing_density"),
    "Table 2, crude estimators": [
        one_line("crude", line, spoil)
        for line in range(3)
        for spoil in (lambda v: (0.999 * v[0], v[1]), lambda v: (v[0], 0.9 * v[1]))
    ],
    "Table 2, laws of V": spoiled("ancillaries", "time_on_test"),
    "Table 2, location known": spoiled("known_location"),
    "Table 2, scale known, line 1": one_line("known_scale", 1),
    "Table 2, scale known, line 3": one_line("known_scale", 3),
    "Table 2, neither known, line 1": one_line("neither_known", 1),
    "Table 2, neither known, line 3": one_line("neither_known", 3),
    "Table 2, line 2": spoiled("before_first"),
}
