"""An operation's cases: its fixed examples, which are the published vectors, then random ones."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ..analysis.color import VARIANTS
from ..errors import RefquantError
from ..inputs import check_choice
from ..scalar.quantizer import TIES
from ..seeded import SeededRandom
from .difference import Json
from .operation import Arguments, Operation, changed

CONVENTIONS = {"ties": list(TIES), "variant": sorted(VARIANTS)}
VECTORS_FORMAT, VECTORS_VERSION = "refquant.vectors", 1
LARGEST_SIZE = 48


@dataclass(frozen=True)
class Conventions:
    """The choices that an implementation means to follow."""

    ties: str = "up"
    variant: str = "book"

    def __post_init__(self) -> None:
        check_choice(self.ties, "ties", CONVENTIONS["ties"])
        check_choice(self.variant, "the YCbCr variant", CONVENTIONS["variant"])

    def added_to(self, operation: Operation, arguments: Arguments) -> Arguments:
        name = operation.convention
        return changed(arguments, **{name: getattr(self, name)}) if name else arguments


@dataclass(frozen=True)
class Case:
    id: str
    catches: str
    arguments: Arguments
    expected: Json
    must_reject: bool


def make_case(operation: Operation, name: str, catches: str, arguments: Arguments) -> Case:
    convention = "/" + arguments[operation.convention] if operation.convention else ""
    full_name = f"{operation.name}/{name}{convention}"
    try:
        return Case(full_name, catches, arguments, operation.answer(arguments), False)
    except RefquantError:
        return Case(full_name, catches, arguments, None, True)


def fixed_cases(operation: Operation, conventions: Conventions) -> list[Case]:
    return [
        make_case(operation, e.name, e.catches, conventions.added_to(operation, e.arguments))
        for e in operation.examples
    ]


def random_cases(
    operation: Operation, conventions: Conventions, count: int, seed: int
) -> Iterator[Case]:
    """Draw cases that grow from the smallest. Case n depends on the seed and on n alone."""
    for number in range(count):
        random = SeededRandom(SeededRandom(seed).bits() + number)
        while True:
            drawn = operation.random(random, 1 + number % LARGEST_SIZE)
            arguments = conventions.added_to(operation, drawn)
            if operation.is_fair(arguments):
                break
        yield make_case(operation, f"random-{number}", "", arguments)


def vectors_of(operation: Operation) -> Json:
    """Describe an operation and its fixed cases, under every convention, as plain JSON."""
    name = operation.convention
    choices = [Conventions(**{name: value}) for value in CONVENTIONS[name]] if name else []
    cases = []
    for conventions in choices or [Conventions()]:
        for case in fixed_cases(operation, conventions):
            record = {"id": case.id, "catches": case.catches, "arguments": case.arguments}
            outcome = {"reject": True} if case.must_reject else {"expected": case.expected}
            cases.append(changed(record, **outcome))
    return {
        "format": VECTORS_FORMAT,
        "version": VECTORS_VERSION,
        "operation": operation.name,
        "rule": operation.rule,
        "arguments": operation.arguments,
        "result": operation.result,
        "comparison": comparison_of(operation),
        "tolerance": operation.tolerance,
        "cases": cases,
    }


def comparison_of(operation: Operation) -> str:
    if operation.judge:
        return "by the rule: expected is one of several right answers"
    return (
        "|actual - expected| <= tolerance x max(1, |expected|)" if operation.tolerance else "exact"
    )
