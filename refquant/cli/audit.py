"""refquant audit"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from itertools import chain
from typing import Any

from ..analysis.color import luma
from ..errors import InputError
from ..files import naming
from ..formats.detect import IMAGE_FORMATS, decode_image, identify
from ..formats.table.columns import Column, decode_rows
from ..image import Picture
from ..oracle.audit import (
    ImageAudit,
    TableAudit,
    audit_codebook,
    audit_image,
    audit_sound,
    audit_table,
)
from ..report.model import Cell
from ..scalar.quantizer import Quantizer
from ..sound import Sound
from ..vector.blocks import BlockCodebook, to_blocks
from ..vector.codebook import Codebook
from ..vector.training import TrainingSet
from . import options
from .console import decibel_text, facts, publish
from .progress import progress_bar
from .reading import (
    add_density,
    as_samples,
    decode_anything,
    decode_media,
    decode_table,
    named_density,
    opened,
    read_media,
    text_options,
)

EXAMPLE = """  refquant audit photo.bmp quantized.png --max-not-nearest 0
  refquant audit vectors.npy codebook.npy
  refquant audit gaussian levels.txt --max-loss-db 0.01"""
Rows = list[tuple[str, Cell]]


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "original",
        metavar="ORIGINAL",
        help="an image, a WAV, a file of numbers, or a density's name",
    )
    add(
        "result",
        metavar="RESULT",
        help="the quantized image or sound, a table of levels, or a codebook",
    )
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
    found = _audit(args)
    if isinstance(found, TableAudit):
        options.refuse(args, ["--max-not-nearest"], "to a table")
        figures, rows, measured = _about_levels(found, args)
    else:
        options.refuse(args, ["--max-residual"], "to a picture, a sound or a codebook")
        figures, rows, measured = _about_entries(found, args)
    passed = [
        f"{flag} {tolerance:g}"
        for flag, (value, tolerance) in measured.items()
        if tolerance is not None and not value <= tolerance
    ]
    verdict = f"Beyond the tolerance: {', '.join(passed)}." if passed else ""
    publish(args.json, {**figures, "beyond_tolerance": passed}, facts(rows, ".4g"), verdict)
    return 1 if passed else 0


def _audit(args: Namespace) -> ImageAudit | TableAudit:
    result = _read_result(args)
    if isinstance(result, (Quantizer, Codebook)):
        density = named_density(args.original, args)
        if density:
            return audit_table(density, _as_levels(result, args))
        with opened(args.original, args) as data:
            vectors = _vectors_for(result, data, args)
            item = decode_anything(data, args) if vectors is None else Column(None, [])
        with progress_bar("auditing"), naming(args.result):
            if isinstance(result, Codebook) and vectors is not None:
                return audit_codebook(vectors, result)
            return audit_table(as_samples(item), _as_levels(result, args))
    original = read_media(args.original, args)
    with progress_bar("auditing"), naming(args.result):
        if isinstance(original, Sound) and isinstance(result, Sound):
            return audit_sound(original, result)
        if isinstance(original, Sound) or isinstance(result, Sound):
            raise InputError("one is a sound, and the other a picture.")
        return audit_image(original, result)


def _read_result(args: Namespace) -> Picture | Sound | Quantizer | Codebook:
    with opened(args.result, args) as data:
        if identify(data) not in ("text", "npy"):
            return decode_media(data, args)
        column = None if args.table_column == "all" else args.table_column
        return decode_table(data, Namespace(**{**vars(args), "column": column}))


def _vectors_for(table: Quantizer | Codebook, data: bytes, args: Namespace) -> Any:
    """Give the vectors in a file that suit a codebook. None if it holds single numbers."""
    kind = identify(data)
    if isinstance(table, Quantizer) or kind == "wav":
        return None
    if kind in IMAGE_FORMATS:
        picture = decode_image(data, max_pixels=args.max_pixels)
        if isinstance(table, BlockCodebook):
            return to_blocks(luma(picture), table.shape)
        return TrainingSet.of_colors(picture) if table.dimension == 3 else None
    if args.column not in (None, "all"):
        return None
    rows = decode_rows(data, **text_options(args))
    is_flat = len(rows) == 1 or len(rows[0]) == 1
    return None if is_flat and len(rows[0]) != table.dimension else rows


def _as_levels(table: Quantizer | Codebook, args: Namespace) -> Quantizer:
    if isinstance(table, Quantizer):
        return table
    if args.table_column == "all":
        return Quantizer.from_levels(sorted(chain.from_iterable(table.codewords)), ties=args.ties)
    raise InputError(
        f"{args.result}: it has {table.dimension} columns, but the original holds single numbers. "
        "Name the levels with --table-column, or take them together with --table-column all."
    )


def _about_entries(
    found: ImageAudit, args: Namespace
) -> tuple[dict[str, Any], Rows, dict[str, Any]]:
    distances = (
        f"{found.mean_centroid_distance:.3g} on average, {found.max_centroid_distance:.3g} at most"
    )
    share = found.not_nearest / found.pixels
    rows: Rows = [
        ("entries", f"{found.entries}: {found.unused} unused, {found.duplicates} duplicates"),
        ("not on the nearest entry", f"{found.not_nearest:,} of {found.pixels:,} ({share:.1%})"),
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


def _about_levels(
    found: TableAudit, args: Namespace
) -> tuple[dict[str, Any], Rows, dict[str, Any]]:
    rows: Rows = [
        ("levels", f"{found.levels}: {len(found.dead_levels)} dead"),
        ("centroid residual", f"{found.centroid_residual:.3g} standard deviations"),
        ("midpoint residual", f"{found.midpoint_residual:.3g} standard deviations"),
        ("MSE", found.mse),
        (f"MSE of {found.best_method}", found.best_mse),
        ("loss", decibel_text(found.loss_db)),
    ]
    residual = max(found.centroid_residual, found.midpoint_residual)
    measured = {
        "--max-loss-db": (found.loss_db, args.max_loss_db),
        "--max-residual": (residual, args.max_residual),
    }
    figures = {**asdict(found), "not_nearest": None, "unused": len(found.dead_levels)}
    return figures, rows + ([("hint", found.hint)] if found.hint else []), measured
