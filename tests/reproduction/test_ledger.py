import numpy as np
import pytest

from reliab.reproduction import Number
from reliab.reproduction.claims import Claims
from reliab.reproduction.ledger import Printed, Value
from reliab.reproduction.tex import plain_text


@pytest.mark.parametrize(
    ("computed", "alternative", "verdict"),
    [
        (Value(0.3049), None, "reproduced"),
        (Value(0.3051), None, "differs"),
        (Value(0.3399, 0.01), None, "reproduced"),
        (Value(0.3401, 0.01), None, "differs"),
        (Value(0.5, 0.01), Value(0.31), "differs"),
        (Value(0.5), Value(0.31, 0.01), "explained"),
        (Value(np.nan), None, "differs"),
    ],
)
def test_the_verdict_rule(computed, alternative, verdict):
    assert Number(Printed("", "", "", "", "0.30"), computed, alternative).verdict == verdict


def equality(gaps):
    claims = Claims()
    claims.identity("(1)", "", "some")(lambda: gaps)
    return claims


def test_an_identity_fails_on_one_gap():
    verdicts = [equality([0, gap])["(1)"]().verdict for gap in (9e-9, 2e-8, np.nan)]
    assert verdicts == ["holds", "fails", "fails"]


def test_an_identity_with_no_case_is_refused():
    with pytest.raises(ValueError, match="at least one case"):
        equality([]).judged()


def test_one_claim_is_judged_without_the_others():
    claims = equality([])
    claims.computed("(2)", "")(lambda: (np.False_, "why"))
    claims.proved("(3)", "", "by induction", proof="label")
    judged = [Claims(claims)[item]() for item in ("(2)", "(3)")]
    assert [(c.verdict, c.basis) for c in judged] == [("fails", "computed"), ("holds", "proved")]
    assert Claims(claims).proofs == {"(3)": "label"}


def test_an_item_has_one_claim():
    with pytest.raises(ValueError, match="two claims"):
        Claims(equality([0]), equality([0]))


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"\frac{a + b}{2n}", "(a + b)/(2n)"),
        (r"\frac{k}{n} R(t)^n", "(k/n) R(t)ⁿ"),
        (r"\tfrac12 \le \hat\theta", "1/2 ≤ θ̂"),
        (r"(1 - t/S)_+^{d-1}", "(1 − t/S)₊^(d−1)"),
        (r"x^dy", "x^d y"),
        (r"\binom{n}{j} \sqrt{n - 1}", "C(n, j) √(n − 1)"),
        (r"n\log(1 - p) \text{ if } \Gamma", "n log(1 − p) if Γ"),
        (r"\unheard x", r"\unheard x"),
    ],
)
def test_maths_as_plain_text_keeps_its_meaning(tex, text):
    assert plain_text(f"a-b ${tex}$.") == f"a-b {text}."
