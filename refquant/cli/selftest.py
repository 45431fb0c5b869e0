"""refquant selftest"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from ..oracle.selftest import published_outcomes, vector_outcomes
from ..report import Table
from .console import publish
from .options import add_json

EXAMPLE = "  refquant selftest --quiet"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("-q", "--quiet", action="store_true", help="list only the failures")
    add_json(parser)


def run(args: Namespace) -> int:
    published, vectors = list(published_outcomes()), list(vector_outcomes())
    failures = [outcome for outcome in published + vectors if not outcome.passed]
    shown = failures if args.quiet else published + [v for v in vectors if not v.passed]
    tables = [
        Table(
            ["figure", "printed", "refquant", "", ""],
            [
                [each.id, each.printed, each.ours, "ok" if each.passed else "FAILED", each.note]
                for each in shown
                if each.citation == citation
            ],
            citation,
        )
        for citation in dict.fromkeys(outcome.citation for outcome in shown)
    ]
    counts = {"passed": len(published + vectors) - len(failures), "failed": len(failures)}
    summary = (
        f"{counts['passed']} passed, {counts['failed']} failed, of {len(published)} published "
        f"figures and {len(vectors)} conformance vectors."
    )
    publish(
        args.json, {**counts, "figures": [asdict(outcome) for outcome in shown]}, *tables, summary
    )
    return 1 if failures else 0
