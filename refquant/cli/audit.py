"""refquant audit"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

from ..errors import InputError
from ..files import naming
from ..formats.detect import IMAGE_FORMATS, decode_image, identify
from ..image import Picture
from ..oracle.audit import audit_image, audit_table
from ..report.model import Cell
from ..scalar.quantizer import Quantizer
from ..vector.codebook import Codebook
from . import options
from .console import decibel_text, facts, publish
from .progress import progress_bar
from .reading import (
    add_density,
    as_samples,
    decode_table,
    named_density,
    opened,
    read_anything,
    read_picture,
)

EXAMPLE = """  refquant audit photo.bmp quantized.png --max-not-nearest 0
  refquant audit gaussian levels.txt --max-loss-db 0.01"""
Rows = list[tuple[str, Cell]]


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "original",
        metavar="ORIGINAL",
        help="an image, a WAV, a file of numbers, or a density's name",
    )
    add("result", metavar="RESULT", help="the quantized image, or a table of levels")
    add("--range", type=float, nargs=2, metavar=("LO", "HI"), help="of the density uniform or ramp")
    add("--table-column", type=options.as_text, metavar="C", help="the table's column of levels")
    options.add_ties(parser)
    options.add_json(parser)
    add = parser.add_argument_group(
        "tolerances: exit with status 1 beyond one that is given"
    ).add_argument
    add("--max-loss-db", type=float, metavar="DB", help="what a better design may gain")
    add("--max-not-nearest", type=int, metavar="N", help="image: pixels not on their nearest entry")
    add(
        "--max-residual",
        type=float,
        metavar="R",
        help="table: either residual, in standard deviations",
    )
    add_density(parser)
    options.add_text(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    result = _read_result(args)
    if isinstance(result, (Quantizer, Codebook)):
        figures, rows, measured = _table(result, args)
    else:
        figures, rows, measured = _image(result, args)
    passed = [
        f"{flag} {tolerance:g}"
        for flag, (value, tolerance) in measured.items()
        if tolerance is not None and not value <= tolerance
    ]
    verdict = f"Beyond the tolerance: {', '.join(passed)}." if passed else ""
    publish(args.json, {**figures, "beyond_tolerance": passed}, facts(rows, ".4g"), verdict)
    return 1 if passed else 0


def _read_result(args: Namespace) -> Picture | Quantizer | Codebook:
    with opened(args.result, args) as data:
        if identify(data) in IMAGE_FORMATS:
            return decode_image(data, max_pixels=args.max_pixels)
        return decode_table(data, Namespace(**{**vars(args), "column": args.table_column}))


def _image(result: Picture, args: Namespace) -> tuple[dict[str, Any], Rows, dict[str, Any]]:
    options.refuse(args, ["--max-residual"], "to an image")
    original = read_picture(args.original, args)
    with progress_bar("auditing"), naming(args.result):
        found = audit_image(original, result)
    distances = (
        f"{found.mean_centroid_distance:.2f} on average, {found.max_centroid_distance:.2f} at most"
    )
    rows: Rows = [
        ("entries", f"{found.entries}: {found.unused} unused, {found.duplicates} duplicates"),
        (
            "not on the nearest entry",
            f"{found.not_nearest:,} pixels ({found.not_nearest / found.pixels:.1%})",
        ),
        ("entry to centroid", distances),
        ("MSE", found.mse),
        ("PSNR", decibel_text(found.psnr_db)),
        ("gain from remapping", decibel_text(found.remap_gain_db)),
        ("gain from a new design", decibel_text(found.design_gain_db)),
    ]
    measured = {
        "--max-loss-db": (found.design_gain_db, args.max_loss_db),
        "--max-not-nearest": (found.not_nearest, args.max_not_nearest),
    }
    return asdict(found), rows, measured


def _table(
    table: Quantizer | Codebook, args: Namespace
) -> tuple[dict[str, Any], Rows, dict[str, Any]]:
    options.refuse(args, ["--max-not-nearest"], "to a table")
    source = named_density(args.original, args) or as_samples(read_anything(args.original, args))

    if not isinstance(table, Quantizer):
        raise InputError(
            f"{args.result}: it has several columns. Name the levels with --table-column."
        )
    found = audit_table(source, table)
    rows: Rows = [
        ("levels", f"{found.levels}: {len(found.dead_levels)} dead"),
        ("centroid residual", f"{found.centroid_residual:.3g} standard deviations"),
        ("midpoint residual", f"{found.midpoint_residual:.3g} standard deviations"),
        ("MSE", found.mse),
        (f"MSE of {found.best_method}", found.best_mse),
        ("loss", decibel_text(found.loss_db)),
    ]
    measured = {
        "--max-loss-db": (found.loss_db, args.max_loss_db),
        "--max-residual": (
            max(found.centroid_residual, found.midpoint_residual),
            args.max_residual,
        ),
    }
    figures = {**asdict(found), "not_nearest": None, "unused": len(found.dead_levels)}
    return figures, rows + ([("hint", found.hint)] if found.hint else []), measured
