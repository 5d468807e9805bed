"""``reliab reproduce``: print the ledger."""

from typing import Annotated

import typer

from reliab import reproduction
from reliab.cli.terminal import plain_errors, say, show_json, show_table
from reliab.reproduction.tex import plain_text


def reproduce(
    paper: Annotated[
        str | None,
        typer.Argument(help=f"One of {', '.join(reproduction.PAPERS)}. All by default."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the ledger as JSON.")] = False,
) -> None:
    """Recompute the papers' numbers and claims, and print a verdict for each."""
    with plain_errors():
        ledgers = [
            reproduction.reproduce(name) for name in ([paper] if paper else reproduction.PAPERS)
        ]
    if as_json:
        show_json(reproduction.as_json(ledgers))
        return
    for ledger in ledgers:
        say(reproduction.PAPERS[ledger.paper].name, "bold underline")
        records = [number.record() for number in ledger.numbers]
        rows = [
            [
                f"{r['item']}: {r['cell']}",
                r["printed"],
                f"{round(r['computed'], 6) + 0:.5f}",
                r["verdict"],
                " ".join(r["findings"]),
            ]
            for r in records
        ]
        if rows:
            show_table(["Number", "Printed", "Computed", "Verdict", "Findings"], rows, (0, 3, 4))
        for claim in ledger.claim_records():
            say()
            say(f"{claim['item']}: {claim['verdict']} ({claim['basis']})", "bold")
            cited = (f"[{name}]" for name in claim["findings"])
            say(" ".join([claim["statement"], claim["evidence"], *cited]))
        say()
        for finding in ledger.findings:
            say(f"[{finding.id}] {plain_text(finding.title)}")
        say()
    for ledger in ledgers:
        counts = ", ".join(f"{count} {verdict}" for verdict, count in ledger.counts().items())
        say(f"{ledger.paper}: {counts}", "bold")
