"""What every paper must pass. Each says what to expect in a file of its own, in papers/."""

import json
import re
import runpy
from functools import cache

import pytest
import yaml
from spoilers import applied
from support import ROOT, cells

from reliab.presentation import ledgers as views
from reliab.reproduction import PAPERS, as_json, reproduce
from reliab.reproduction.tex import plain_text

ledger = cache(reproduce)
every_paper = pytest.mark.parametrize("paper", PAPERS)
# A spoiled estimator can leave the domain of a formula that is built on it.
out_of_domain = pytest.mark.filterwarnings("ignore::RuntimeWarning")


@cache
def expected(paper):
    name = paper.replace("-", "_")
    return runpy.run_path(str(ROOT / "tests" / "reproduction" / "papers" / f"{name}.py"))


def claims(paper):
    return PAPERS[paper].module().CLAIMS


def computed_items(paper):
    return [item for item in claims(paper) if item not in claims(paper).proofs]


@every_paper
def test_no_verdict_has_changed(paper):
    rows, exceptions = as_json([ledger(paper)]), expected(paper)["EXCEPTIONS"]
    for row in rows["numbers"] + rows["claims"]:
        usual = exceptions.get(row["item"], "reproduced" if "cell" in row else "holds")
        assert row["verdict"] == exceptions.get(row.get("cell"), usual), row
    size = {part: len(getattr(ledger(paper), part)) for part in ("numbers", "claims", "findings")}
    assert size == expected(paper)["SIZE"]


@out_of_domain
@pytest.mark.parametrize(("paper", "item"), [(p, i) for p in PAPERS for i in computed_items(p)])
def test_a_computed_claim_turns_under_its_spoiler(paper, item):
    spoilers = expected(paper)["SPOILERS"].get(item)
    assert spoilers, f"{item} has no spoiler, so nothing shows that its verdict can turn"
    verdict = expected(paper)["EXCEPTIONS"].get(item, "holds")
    for spoiler in spoilers if isinstance(spoilers, list) else [spoilers]:
        with applied(spoiler):
            spoiled = claims(paper)[item]()
        assert spoiled.verdict != verdict, spoiled.evidence
        assert not re.search(r"\bnan\b", spoiled.evidence), "NaN would turn any row"


@every_paper
def test_every_spoiler_has_its_row_and_every_row_can_be_judged_alone(paper):
    assert set(expected(paper)["SPOILERS"]) <= set(computed_items(paper))
    assert [claim.item for claim in ledger(paper).claims] == list(claims(paper))
    assert bool(expected(paper).get("TABLE_SPOILERS")) == bool(ledger(paper).numbers)


@out_of_domain
@pytest.mark.parametrize(
    ("paper", "item"), [(p, item) for p in PAPERS for item in expected(p).get("TABLE_SPOILERS", ())]
)
def test_a_table_is_not_reproduced_by_a_wrong_estimator(paper, item):
    def agreeing(rows):
        return sum(n.verdict != "differs" for n in rows.numbers if n.printed.item == item)

    before = agreeing(ledger(paper))
    with applied(expected(paper)["TABLE_SPOILERS"][item]):
        assert agreeing(reproduce(paper)) < 0.9 * before


@every_paper
def test_the_chapter_has_the_proof_of_each_proved_claim(paper):
    chapter = "\n".join("".join(cell["source"]) for cell in cells(ROOT / "book" / f"{paper}.ipynb"))
    labels = re.findall(r'^<details class="proof" id="([\w-]+)">$', chapter, re.MULTILINE)
    assert set(claims(paper).proofs.values()) <= set(labels)


@every_paper
def test_all_maths_is_readable_as_plain_text(paper):
    texts = [text for claim in ledger(paper).claims for text in (claim.statement, claim.evidence)]
    texts += [
        text for finding in ledger(paper).findings for text in (finding.title, finding.evidence)
    ]
    assert [text for text in map(plain_text, texts) if re.search(r"[\\$]", text)] == []
    assert not any("$" in claim.item for claim in ledger(paper).claims)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_disagreement_cites_a_complete_finding(paper):
    findings = {finding.id: finding for finding in ledger(paper).findings}
    assert list(findings) == [f"{paper}-{i}" for i in range(1, len(findings) + 1)]
    assert all(all(vars(f).values()) and f.kind in views.KINDS for f in findings.values())
    for row in (*ledger(paper).numbers, *ledger(paper).claims):
        assert set(row.findings) <= findings.keys()
        assert row.findings or row.verdict in ("reproduced", "holds")


def test_the_json_has_its_fields_and_its_verdicts_follow_from_them():
    rows = json.loads(json.dumps(as_json(map(ledger, PAPERS)), allow_nan=False))
    assert " ".join(rows["claims"][0]) == "paper item statement evidence verdict findings basis"
    assert " ".join(rows["numbers"][0]) == (
        "paper item cell printed computed tolerance verdict alternative alternative_tolerance "
        "findings"
    )
    for row in rows["numbers"]:
        is_close = abs(float(row["printed"]) - row["computed"]) <= row["tolerance"]
        assert is_close == (row["verdict"] == "reproduced")


def test_the_book_has_the_papers_in_their_order():
    parts = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))["parts"]
    pages = [
        chapter["file"].removeprefix("book/") for part in parts for chapter in part["chapters"]
    ]
    assert [page for page in pages if page in PAPERS] == list(PAPERS)


def test_the_readme_repeats_the_computed_headline():
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert views.headline([ledger(paper) for paper in PAPERS]) in readme
