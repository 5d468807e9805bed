import pytest
from bs4 import BeautifulSoup
from ledger_picture import picture

from reliab.reproduction import Claim, Ledger, Number
from reliab.reproduction.ledger import Printed, Value


def drawn(computed, claims=()):
    """Each number is printed as 5, so its tolerance is a half."""
    numbers = [
        Number(Printed("lee", "Table", str(i), "", "5"), Value(value))
        for i, value in enumerate(computed)
    ]
    ledger = Ledger("lee", tuple(numbers), tuple(claims), ())
    return BeautifulSoup(picture([ledger], lambda paper, row: "#row", "end"), "html.parser")


def across(element, name="x"):
    return float(element[name].rstrip("%"))


def test_a_mark_stands_at_its_gap_in_tolerances():
    figure = drawn([5.5, 5.25, 5, 4.5, 0])
    ticks = {tick.text: across(tick) for tick in figure.select(".tick")}
    places = [across(mark) for mark in figure.select("a svg")]
    halfway = (ticks["−1"] + ticks["0"]) / 2
    wanted = [ticks["−1"], halfway, ticks["0"], ticks["1"], ticks["10"]]
    assert places == pytest.approx(wanted, abs=0.02)
    band = figure.select_one(".band")
    ends = across(band), across(band) + across(band, "width")
    assert ends == pytest.approx((ticks["−1"], ticks["1"]), abs=0.02)


def test_equal_numbers_do_not_hide_one_another():
    assert len({mark["y"] for mark in drawn([5] * 40).select("a svg")}) == 40


def test_a_claim_shows_its_verdict_and_basis_and_its_text_stays_text():
    claims = [Claim("<b>", r"$a < \theta$", False, ""), Claim("(2)", "", True, "", proof="label")]
    panel = drawn([5], claims).select(".panel")[1]
    kinds = [path["class"] for path in panel.select("path")]
    assert kinds == [["fails", "computed"], ["holds", "proved"]]
    assert panel.title.text == "<b>: fails. a < θ"
