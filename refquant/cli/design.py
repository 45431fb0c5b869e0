"""refquant design"""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

from ..errors import InputError, warn
from ..files import extension_of, naming
from ..formats.table import Column
from ..iteration import StopRule
from ..outputs import STANDARD_OUTPUT, Outputs, write_bytes
from ..report import Table
from ..report.model import Cell
from ..report.terminal import strict_json
from ..scalar import theory
from ..scalar.density import Density
from ..scalar.evaluation import Design
from ..scalar.lloyd_max import EMPTY_RULES, STARTS, LloydStep, lloyd_max
from ..scalar.methods import METHODS, default_start, design, resolve_method
from ..scalar.named import BOUNDED
from ..scalar.source import Source
from ..stored import as_record
from ..tables import DESIGN_COLUMNS
from . import options
from .console import decibel_text, facts, publish, say
from .progress import progress_bar
from .quantize_plans import design_options, warn_about
from .reading import add_density, as_samples, named_density, read_anything
from .writing import prepare, protect

EXAMPLE = """  refquant design gaussian --bits 3
  refquant design ramp --levels 2 --method lloyd-max --trace
  refquant design data.csv --column volts --levels 16 -o volts.json"""
FORMATS = {".json": "json", ".csv": "csv", ".c": "c", ".h": "c"}
LLOYD_FLAGS = ["--start", "--empty", "--max-steps", "--stop-error", "--stop-improvement"]


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "source",
        metavar="SOURCE",
        help="a density's name, an image, a WAV, a file of numbers, or -",
    )
    size = parser.add_mutually_exclusive_group(required=True).add_argument
    size("--levels", type=int, metavar="N", help="the number of levels")
    size("--bits", type=int, metavar="R", help="the same as --levels 2^R")
    add("--method", choices=METHODS, metavar="M", help=f"{', '.join(METHODS)} (default: auto)")
    options.add_cells(parser)
    add("--format", choices=("table", "json", "csv", "c"), help="what to print (default: table)")
    add("--name", default="quantizer", help="the prefix of the C arrays")
    add("-o", "--output", metavar="FILE", help="also write the design as .json, .csv, .c or .h")
    options.add_json(parser)
    add = parser.add_argument_group("lloyd-max").add_argument
    add("--trace", action="store_true", help="print every step")
    add(
        "--start",
        nargs="+",
        metavar="S",
        help="uniform (default), mass, splitting, N levels or N-1 thresholds",
    )
    add("--empty", choices=EMPTY_RULES, help="the rule for an empty cell (default: split)")
    add("--max-steps", type=int, metavar="K", help="stop after this many (default: 1000)")
    add("--stop-error", type=float, metavar="D", help="stop at this distortion")
    add("--stop-improvement", type=float, metavar="D", help="stop when a step gains no more")
    add_density(parser)
    options.add_text(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", args.name):
        raise InputError(f"--name must be a C identifier, not {args.name!r}.")
    if args.output == STANDARD_OUTPUT:  # which is where the design goes anyway
        args.output, args.format = None, args.format or "json"
    if args.output and extension_of(args.output) not in FORMATS:
        raise InputError(f"{args.output}: end the name with .json, .csv, .c or .h.")
    protect([args.source], [args.output])
    prepare(Outputs(), [args.output], args)
    source, description = _source(args)
    steps: list[LloydStep] = []
    found = _design(source, args, steps)
    warn_about(found, bool(args.range) and args.source not in BOUNDED)
    figures = _figures(found, source, steps)
    texts: dict[str, Callable[[], str]] = {
        "json": lambda: strict_json(figures),
        "csv": lambda: _as_csv(found),
        "c": lambda: _as_c(found, args.name),
    }
    if args.output:
        write_bytes(args.output, (texts[FORMATS[extension_of(args.output)]]() + "\n").encode())
    chosen = "json" if args.json else args.format
    if chosen in texts:
        say(texts[chosen]())
    else:
        trace = [_trace_table(steps)] if steps else []
        publish(
            False, {}, *trace, _cell_table(found), _summary(found, description, figures["theory"])
        )
    return 0


def _source(args: Namespace) -> tuple[Source, str]:
    density = named_density(args.source, args)
    if density:
        return density, f"the density {args.source}"
    item = read_anything(args.source, args)
    with naming(args.source):
        samples = as_samples(item)
    heading = f" under the heading {item.name!r}" if isinstance(item, Column) and item.name else ""
    return samples, f"{sum(samples.weights):,} samples{heading}, {len(samples.values):,} distinct"


def _design(source: Source, args: Namespace, steps: list[LloydStep]) -> Design:
    count, keywords = options.level_count(args), design_options(args)
    method = resolve_method(source, count, keywords["method"])
    if method != "lloyd-max":
        options.refuse(args, LLOYD_FLAGS, f"to the method {method}, only to --method lloyd-max")
        if args.trace:
            warn(f"the method {method} has no steps to trace. Add --method lloyd-max.")
        with progress_bar("designing") as progress:
            return design(source, count, progress=progress, **keywords)
    limit = StopRule().steps if args.max_steps is None else args.max_steps
    stop = StopRule(args.stop_error or 0, args.stop_improvement or 0, limit)
    with progress_bar("designing") as progress:
        taken = iter(range(1, limit + 1))

        def on_step(step: LloydStep) -> None:
            progress(next(taken) / limit)
            if args.trace:
                steps.append(step)

        start, empty = (
            _start(args.start or [default_start(keywords["method"], args.range)]),
            args.empty or "split",
        )
        return lloyd_max(
            source,
            count,
            start=start,
            span=args.range,
            ties=args.ties,
            empty=empty,
            stop=stop,
            on_step=on_step,
        )


def _start(words: list[str]) -> str | list[float]:
    if len(words) == 1 and words[0] in STARTS:
        return words[0]
    try:
        return [float(number) for word in words for number in word.split(",")]
    except ValueError:
        raise InputError(
            f"--start takes uniform, mass, splitting or numbers, not {' '.join(words)!r}."
        ) from None


def _figures(found: Design, source: Source, steps: list[LloydStep]) -> dict[str, Any]:
    names = (
        "distortion",
        "snr_db",
        "entropy_bits",
        "iterations",
        "converged",
        "stopped",
        "probabilities",
    )
    figures = {**as_record(found), "method": found.method, **{n: getattr(found, n) for n in names}}
    predicted = {}
    if "uniform" in found.method and len(found.levels) > 1 and found.levels[1] > found.levels[0]:
        predicted["step^2 / 12"] = theory.uniform_noise(found.levels[1] - found.levels[0])
    elif isinstance(source, Density) and found.method in ("optimal", "lloyd-max", "cube-root"):
        predicted["high resolution"] = theory.high_resolution_distortion(source, len(found.levels))
    trace = [step.as_dict() for step in steps]
    return {**figures, "theory": predicted, **({"trace": trace} if steps else {})}


def _style(found: Design) -> str:
    """Show enough digits to tell the levels apart."""
    spread = max(found.levels) - min(found.levels) or 1
    size = max(map(abs, found.levels))
    return ".6f" if spread >= 0.01 and size < 1e12 else ".9g" if size < 1000 * spread else ".17g"


def _cell_table(found: Design) -> Table:
    edges: list[Cell] = ["-inf", *map(float, found.thresholds), "inf"]
    cells = zip(found.quantizer.codes(), edges, edges[1:], found.levels, found.probabilities)
    rows: list[list[Cell]] = [
        [i, code, low, high, float(level), float(p)]
        for i, (code, low, high, level, p) in enumerate(cells)
    ]
    return Table(["index", "code", "from", "to", "level", "probability"], rows, style=_style(found))


def _trace_table(steps: list[LloydStep]) -> Table:
    count = len(steps[0].quantizer.levels)
    names = [f"level {i}" for i in range(count)] + [f"threshold {i}" for i in range(count - 1)]
    rows = [
        [n, *s.quantizer.levels, *s.quantizer.thresholds, s.error] for n, s in enumerate(steps, 1)
    ]
    return Table(["step", *names, "distortion"], rows, style="#.6g")


def _summary(found: Design, description: str, predicted: dict[str, float]) -> Table:
    ending = "converged" if found.converged else "NOT converged"
    steps = (
        [("steps", f"{found.iterations}, {ending} ({found.stopped})")] if found.iterations else []
    )
    return facts(
        [
            ("source", description),
            ("method", found.method),
            ("distortion", float(found.distortion)),
            *[("theory", f"{value:.6g} ({name})") for name, value in predicted.items()],
            ("SNR", decibel_text(found.snr_db)),
            ("entropy", f"{found.entropy_bits:.4f} bits"),
            *steps,
        ]
    )


def _as_csv(found: Design) -> str:
    edges = ["", *map(repr, found.thresholds), ""]
    cells = enumerate(zip(edges, edges[1:], found.levels, found.probabilities))
    rows = [f"{i},{low},{high},{level!r},{share!r}" for i, (low, high, level, share) in cells]
    return "\n".join([",".join(DESIGN_COLUMNS), *rows])


def _as_c(found: Design, name: str) -> str:
    side = "upper" if found.quantizer.ties == "up" else "lower"
    lines = [
        f"/* refquant, method {found.method}: distortion {found.distortion:.9g}.",
        f"   A sample on a threshold goes to the {side} cell. */",
    ]
    for part, values in ("thresholds", found.thresholds), ("levels", found.levels):
        if values:  # C has no empty arrays
            lines.append(f"static const double {name}_{part}[{len(values)}] = {{")
            lines += [*(f"    {float(value)!r}," for value in values), "};"]
    return "\n".join(lines)
