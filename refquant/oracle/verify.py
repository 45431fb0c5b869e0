"""Run an operation's cases against an implementation, and explain the first failure."""

from __future__ import annotations

import inspect
import json
import math
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from ..errors import InputError
from ..inputs import as_integer, check_choice
from .cases import Case, Conventions, fixed_cases, make_case, random_cases
from .difference import Difference, Json
from .mistakes import Mistake, explain
from .operation import Arguments, Operation
from .operations import OPERATIONS
from .protocol import Reply

Ask = Callable[[str, str, Arguments], Reply]  # (case id, operation, arguments)
RANDOM_CASES = 96
SHRINK_ATTEMPTS = 400


class BreakdownError(Exception):
    """The program crashed, hung, or printed something that is no reply."""


@dataclass(frozen=True)
class Failure:
    case: Case
    reply: Reply
    difference: Difference | None  # None for a breakdown


@dataclass
class Verdict:
    """How an implementation did on one operation."""

    operation: str
    passed: int = 0
    declined: int = 0
    failures: list[Failure] = field(default_factory=list)
    smallest: Failure | None = None
    mistake: Mistake | None = None

    @property
    def broke_down(self) -> bool:
        return any(failure.difference is None for failure in self.failures)

    def explanation(self, replay: Callable[[str], str]) -> str:
        """Tell the story of the failures. `replay` gives the command for a case's id."""
        if not self.smallest:
            return ""
        shown, total = self.smallest, len(self.failures) + self.passed
        lines = [("case", shown.case.id), ("input", _brief(shown.case.arguments, 600))]
        if shown.difference:
            lines += [
                ("differs at", shown.difference.where),
                ("expected", _brief(shown.difference.expected, 200)),
                ("actual", _brief(shown.difference.actual, 200)),
            ]
        lines += [("breakdown", f.reply["error"]) for f in self.failures if not f.difference]
        lines.append(("rule", textwrap.fill(OPERATIONS[self.operation].rule, 84)))
        if shown.difference:
            lines.append(("likely cause", textwrap.fill(self._cause(), 84)))
        lines.append(("replay", replay(shown.case.id)))
        body = [f"  {name:<13}" + text.replace("\n", "\n" + " " * 15) for name, text in lines]
        return "\n".join([f"{self.operation}: {len(self.failures)} of {total} cases failed", *body])

    def _cause(self) -> str:
        accepted = sum(failure.case.must_reject for failure in self.failures)
        lax = f"Invalid input is accepted in {accepted} cases." if accepted else ""
        if accepted == len(self.failures):
            return lax
        if self.mistake:
            return f"{self.mistake.name}: {self.mistake.advice} {lax}"
        return f"No known mistake explains all of the failures. {lax}"


@dataclass(frozen=True)
class Checked:
    """How many cases a function got right, and how many it declined."""

    passed: int
    declined: int


def check(
    operation: str,
    function: Callable[..., object],
    *,
    ties: str = "up",
    variant: str = "book",
    rejections: bool = True,
    cases: int = RANDOM_CASES,
    seed: int = 0,
    only: str | None = None,
) -> Checked:
    """Check a Python function, and raise `AssertionError` with an explanation if it is wrong.

    The function gets the operation's arguments by name; `ties` or `variant` only if it has such a
    parameter. It rejects input by raising, and declines a case by raising `NotImplementedError`.
    Without `rejections` it is never given invalid input. `only` picks one case by its id.

    >>> import statistics
    >>> check("variance", lambda values: statistics.pvariance(values)).passed
    99
    """
    __tracebackhide__ = True  # pytest then points at the caller
    check_choice(operation, "the operation", OPERATIONS)
    entry, conventions = OPERATIONS[operation], Conventions(ties, variant)
    chosen = choose_cases(entry, conventions, cases, seed, rejections, only)
    verdict = run_cases(entry, _asker(entry, function), chosen)
    options = (
        f", {entry.convention}={getattr(conventions, entry.convention)!r}"
        if entry.convention
        else ""
    )
    options += f", seed={seed}" if seed else ""
    if verdict.failures:
        raise AssertionError(
            verdict.explanation(lambda id: f"check({operation!r}, function{options}, only={id!r})")
        )
    if not verdict.passed:
        raise AssertionError(f"{operation}: nothing was checked; no valid case was answered.")
    return Checked(verdict.passed, verdict.declined)


def choose_cases(
    operation: Operation,
    conventions: Conventions,
    count: int,
    seed: int,
    rejections: bool,
    only: str | None,
) -> list[Case]:
    count = as_integer(count, "the number of cases", 0, 1_000_000)
    number = (only or "").partition("/random-")[2].partition("/")[0]
    if number.isdigit():
        count = as_integer(int(number) + 1, "the number of cases", 0, 1_000_000)
    cases = [
        *fixed_cases(operation, conventions),
        *random_cases(operation, conventions, count, seed),
    ]
    chosen = [c for c in cases if (rejections or not c.must_reject) and only in (None, c.id)]
    if not chosen:
        raise InputError(f"{operation.name} has no case {only!r} under these conventions.")
    return chosen


def run_cases(operation: Operation, ask: Ask, cases: Iterable[Case]) -> Verdict:
    verdict = Verdict(operation.name)
    answered: list[tuple[Arguments, Json]] = []
    rejected = 0
    for case in cases:
        reply, failure = _attempt(operation, ask, case)
        if failure:
            verdict.failures.append(failure)
            if not failure.difference:
                break
        elif reply.get("unsupported"):
            verdict.declined += 1
        elif case.must_reject:
            rejected += 1
        else:
            answered.append((case.arguments, reply["result"]))
    # Refusing everything proves nothing, so rejections count only beside some other outcome.
    verdict.passed = len(answered) + (rejected if answered or not verdict.declined else 0)
    if verdict.failures:
        wrong = [f for f in verdict.failures if f.difference and not f.case.must_reject]
        results = [(failure.case.arguments, failure.reply.get("result")) for failure in wrong]
        verdict.mistake = explain(operation, results, answered)
        verdict.smallest = _shrink(operation, ask, wrong[0]) if wrong else verdict.failures[-1]
    return verdict


def _attempt(operation: Operation, ask: Ask, case: Case) -> tuple[Reply, Failure | None]:
    try:
        reply = ask(case.id, operation.name, json.loads(json.dumps(case.arguments)))
    except BreakdownError as error:
        return {}, Failure(case, {"error": str(error)}, None)
    rejects = reply.get("error") is not None or "result" not in reply
    difference = None
    if reply.get("unsupported"):
        return reply, None
    if case.must_reject and not rejects:
        difference = Difference("result", "an error: the input is invalid", reply["result"])
    elif rejects and not case.must_reject:
        difference = Difference("result", case.expected, f"an error: {reply.get('error')}")
    elif not rejects:
        difference = operation.difference(case.arguments, case.expected, reply["result"])
    return reply, Failure(case, reply, difference) if difference else None


def _shrink(operation: Operation, ask: Ask, failure: Failure) -> Failure:
    """Go on taking the first simpler input that fails too."""
    name = failure.case.id.split("/")[1]
    proposals = operation.smaller(failure.case.arguments)
    for _ in range(SHRINK_ATTEMPTS):
        arguments = next(proposals, None)
        if arguments is None:
            break
        if operation.is_fair(arguments):
            simpler = _attempt(operation, ask, make_case(operation, name, "", arguments))[1]
            if simpler and not simpler.difference:
                break
            if simpler and ("result" in simpler.reply) == ("result" in failure.reply):
                failure, proposals = simpler, operation.smaller(arguments)
    return failure


def _asker(operation: Operation, function: Callable[..., object]) -> Ask:
    parameters = inspect.signature(function).parameters
    takes_any = any(parameter.kind == parameter.VAR_KEYWORD for parameter in parameters.values())
    names = [
        n for n in operation.arguments if n != operation.convention or n in parameters or takes_any
    ]
    try:
        inspect.signature(function).bind(**dict.fromkeys(names))
    except TypeError:
        raise InputError(
            f"for {operation.name} the function must take {', '.join(names)}."
        ) from None

    def ask(case_id: str, name: str, arguments: Arguments) -> Reply:
        try:
            return {"result": _as_json(function(**{n: arguments[n] for n in names}))}
        except NotImplementedError:
            return {"unsupported": True}
        except Exception as error:
            return {"error": f"{type(error).__name__}: {error}"}

    return ask


def _as_json(value: Json) -> Json:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, dict):
        return {key: _as_json(item) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_as_json(item) for item in value]
    if hasattr(value, "__float__") and not isinstance(value, int):
        return float(value) if math.isfinite(value) else None
    return value


def _brief(value: Json, length: int) -> str:
    text = value if isinstance(value, str) else json.dumps(value, default=repr)
    return text if len(text) <= length else text[:length] + " ..."
