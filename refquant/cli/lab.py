"""refquant lab"""

from __future__ import annotations

import math
import os
from argparse import ArgumentParser, Namespace

from ..errors import warn
from ..labs import Subject, quantization_lab, signal_lab, statistics_lab
from ..outputs import Outputs
from ..report import render_page
from ..report.terminal import printable, strict_json
from ..sound import Sound
from . import options
from .console import publish
from .progress import progress_bar
from .reading import decode_media, describe, opened
from .writing import make_folder, protect

USUAL_PIXELS, MINUTES_OF_PIXELS = 400_000, 1_500_000
EXAMPLE = "  refquant lab statistics photo.bmp -o report"


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("name", choices=("statistics", "quantization", "signal"), help="the study")
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help="images, or for signal WAVs (default: built-in ones)",
    )
    add(
        "-o",
        "--output",
        required=True,
        metavar="DIR",
        help="for index.html, results.json and the rest",
    )
    add("--as-printed", action="store_true", help="statistics: keep the book's misprints")
    options.add_shrink(add)
    options.add_json(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    options.refuse(
        args, [] if args.name == "statistics" else ["--as-printed"], f"to lab {args.name}"
    )
    subjects = [_subject(path, args) for path in args.files]
    _suggest_shrinking(subjects, args.shrink or 1)
    index = os.path.join(args.output, "index.html")
    with Outputs() as outputs, progress_bar(f"lab {args.name}") as progress:
        make_folder(outputs, args.output)
        outputs.check(index)
        if args.name == "statistics":
            lab = statistics_lab(subjects, as_printed=args.as_printed, progress=progress)
        else:
            lab = (signal_lab if args.name == "signal" else quantization_lab)(
                subjects, progress=progress
            )
        results, page = strict_json(lab.results) + "\n", render_page(lab.report)
        files = {**lab.files, "results.json": results.encode(), "index.html": page.encode()}
        paths = {os.path.join(args.output, name): data for name, data in files.items()}
        protect(args.files, paths)
        for path, data in paths.items():
            outputs.add(path, data)
    publish(
        args.json, lab.results, f"Wrote {index}, with results.json and {len(lab.files)} more files."
    )
    return 0


def _suggest_shrinking(subjects: list[Subject], factor: int) -> None:
    sizes = [s.data.width * s.data.height for s in subjects if not isinstance(s.data, Sound)]
    if sum(sizes) > MINUTES_OF_PIXELS:
        factor *= math.ceil(math.sqrt(max(sizes) / USUAL_PIXELS))
        warn(f"{sum(sizes):,} pixels will take minutes. With --shrink {factor} it takes seconds.")


def _subject(path: str, args: Namespace) -> Subject:
    name = options.as_text(os.path.basename(path))
    with opened(path, args) as data:
        return Subject(printable(name), decode_media(data, args), describe(data, args))
