"""refquant verify"""

from __future__ import annotations

import contextlib
import shlex
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

from ..errors import InputError
from ..inputs import as_positive, check_choice
from ..oracle.cases import Conventions, comparison_of
from ..oracle.operations import OPERATIONS
from ..oracle.program import Program
from ..oracle.verify import RANDOM_CASES, Verdict, choose_cases, run_cases
from ..report import Table
from ..report.terminal import printable
from . import options
from .console import facts, publish, say
from .progress import progress_bar

EXAMPLE = """  refquant verify --run './my_program --serve'
  refquant verify --run 'refquant answer' to_ycbcr entropy --variant jpeg"""
FRUITLESS_BREAKDOWNS = 2  # after so many with no answer yet, the program is taken not to work


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("operations", nargs="*", metavar="OPERATION", help="what to check (default: everything)")
    add("--run", dest="command", metavar="CMD", help="the program to start, without a shell")
    add("--list", action="store_true", help="describe the operations instead")
    options.add_ties(parser)
    options.add_variant(parser)
    add("--no-rejections", action="store_true", help="send no invalid input")
    add(
        "--cases",
        type=int,
        default=RANDOM_CASES,
        metavar="N",
        help="random cases for each operation",
    )
    add("--seed", type=int, default=0, help="of the random cases")
    add("--case", metavar="ID", help="run only this case")
    add("--timeout", type=float, default=10, metavar="SECONDS", help="for one answer (default: 10)")
    options.add_json(parser)


def run(args: Namespace) -> int:
    names = [args.case.split("/")[0]] if args.case else args.operations or list(OPERATIONS)
    for name in names:
        check_choice(name, "an operation", OPERATIONS)
    if args.list:
        return _describe(names, args.json)
    if args.command is None:
        raise InputError("name the program to check with --run 'CMD'. See: refquant verify --help")
    verdicts = _verify(names, args)
    totals = {
        "passed": sum(verdict.passed for verdict in verdicts),
        "failed": sum(len(verdict.failures) for verdict in verdicts),
        "declined": sum(verdict.declined for verdict in verdicts),
    }
    succeeded = totals["passed"] > 0 and not totals["failed"]
    summary = "{passed:,} cases passed, {failed:,} failed, {declined:,} declined.".format(**totals)
    if len(verdicts) < len(names):
        summary += " The program never answered, so the other operations were not tried."
    elif not totals["passed"] and not totals["failed"]:
        summary += " Nothing was checked, so this is no pass."
    records = {verdict.operation: _record(verdict, args) for verdict in verdicts}
    rows = [
        [name, r["passed"], r["failed"], r["declined"], r["outcome"]] for name, r in records.items()
    ]
    table = Table(["operation", "passed", "failed", "declined", ""], rows)
    publish(args.json, {"ok": succeeded, **totals, "operations": records}, table)
    if not args.json:
        for story in [record["explanation"] for record in records.values() if record["failed"]]:
            say("\n" + "\n".join(map(printable, story.split("\n"))))
        say("\n" + summary)
    return 0 if succeeded else 1


def _verify(names: list[str], args: Namespace) -> list[Verdict]:
    conventions = Conventions(args.ties, args.variant)
    timeout = min(as_positive(args.timeout, "--timeout"), 86_400)
    verdicts: list[Verdict] = []
    with (
        contextlib.closing(Program(args.command, timeout)) as program,
        progress_bar("verifying") as progress,
    ):
        for name in names:
            progress(len(verdicts) / len(names))
            operation = OPERATIONS[name]
            cases = choose_cases(
                operation, conventions, args.cases, args.seed, not args.no_rejections, args.case
            )
            verdicts.append(run_cases(operation, program.ask, cases))
            silent = all(
                v.broke_down and v.passed + v.declined + len(v.failures) == 1 for v in verdicts
            )
            if silent and len(verdicts) == FRUITLESS_BREAKDOWNS:
                break
    return verdicts


def _record(verdict: Verdict, args: Namespace) -> dict[str, Any]:
    def replay(case_id: str) -> str:
        choices = {
            "--ties": (args.ties, "up"),
            "--variant": (args.variant, "book"),
            "--seed": (args.seed, 0),
        }
        extra = [
            word for flag, (v, usual) in choices.items() if v != usual for word in (flag, str(v))
        ]
        return shlex.join(["refquant", "verify", "--run", args.command, "--case", case_id, *extra])

    outcome = "FAILED" if verdict.failures else "ok" if verdict.passed else "declined"
    record = {"outcome": outcome, "passed": verdict.passed, "failed": len(verdict.failures)}
    record.update(declined=verdict.declined, mistake=verdict.mistake and verdict.mistake.name)
    if verdict.smallest:
        case, difference = verdict.smallest.case, verdict.smallest.difference
        record.update(case=case.id, arguments=case.arguments, replay=replay(case.id))
        record.update(
            difference=difference and asdict(difference), explanation=verdict.explanation(replay)
        )
    return record


def _describe(names: list[str], as_json: bool) -> int:
    records, tables = {}, []
    for operation in [OPERATIONS[name] for name in names]:
        described = {
            "result": operation.result,
            "rule": operation.rule,
            "compared": comparison_of(operation),
        }
        records[operation.name] = {
            "arguments": operation.arguments,
            **described,
            "tolerance": operation.tolerance,
        }
        rows = [
            ("operation", operation.name),
            *((f"  {k}", v) for k, v in operation.arguments.items()),
        ]
        tables.append(facts([*rows, *described.items(), ("tolerance", operation.tolerance)]))
    publish(as_json, {"operations": records}, *tables)
    return 0
