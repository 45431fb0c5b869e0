"""Open whatever a command is given: an image, a sound, numbers, a density's name, a saved table."""

from __future__ import annotations

import contextlib
import csv
import os
import sys
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import Any

from ..errors import FormatError, InputError, warn
from ..files import naming, read_checked
from ..formats.bmp import describe_bmp
from ..formats.detect import IMAGE_FORMATS, decode_image, identify
from ..formats.fields import Field
from ..formats.png import describe_png
from ..formats.pnm import describe_pnm
from ..formats.table import Column, decode_column, decode_rows
from ..formats.text import decode_text, parse_json
from ..formats.wav import decode_wav, describe_wav
from ..image import Picture
from ..limits import MAX_CODEWORDS
from ..scalar.named import BOUNDED, DENSITIES, FAMILIES
from ..scalar.quantizer import Quantizer
from ..scalar.samples import Samples
from ..scalar.source import Source
from ..scalar.sphere import SphereCoordinate
from ..sound import Sound
from ..stored import decode_saved
from ..vector.codebook import Codebook
from ..vector.palette import palette_of
from .options import refuse
from .progress import progress_bar

CSV_COLUMNS = ["index", "lower", "upper", "level", "probability"]


def add_density(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(f"densities ({', '.join(DENSITIES)})")
    group.add_argument(
        "--location", type=float, help="the centre, or rayleigh's start (default: 0)"
    )
    group.add_argument("--scale", type=float, help="as in SciPy (default: that of unit variance)")
    group.add_argument("--dimension", type=int, help="of the unit vectors, for sphere")


@contextlib.contextmanager
def opened(path: str, args: Namespace) -> Iterator[bytes]:
    """Give a file's bytes, or for - those of standard input. Errors and warnings get its name."""
    name = "standard input" if path == "-" else path
    limits = {"max_pixels": args.max_pixels, "max_samples": args.max_samples}
    with progress_bar("reading"), naming(name), warnings.catch_warnings(record=True) as caught:
        if path == "-":
            yield read_checked(sys.stdin.buffer, **limits)
        else:
            with open(path, "rb") as stream:
                yield read_checked(stream, **limits)
    for warning in caught:
        warn(f"{name}: {warning.message}")


def decode_media(data: bytes, args: Namespace) -> Picture | Sound:
    if identify(data) == "wav":
        return decode_wav(data, max_samples=args.max_samples)
    return decode_image(data, max_pixels=args.max_pixels)


def describe(data: bytes, args: Namespace) -> list[Field]:
    kind = identify(data)
    if kind == "bmp":
        return describe_bmp(data, max_pixels=args.max_pixels)
    return {"png": describe_png, "wav": describe_wav}.get(kind, describe_pnm)(data)


def read_media(path: str, args: Namespace) -> Picture | Sound:
    with opened(path, args) as data:
        return decode_media(data, args)


def read_picture(path: str, args: Namespace) -> Picture:
    with opened(path, args) as data:
        return decode_image(data, max_pixels=args.max_pixels)


def read_anything(path: str, args: Namespace) -> Picture | Sound | Column:
    with opened(path, args) as data:
        return decode_anything(data, args)


def decode_anything(data: bytes, args: Namespace) -> Picture | Sound | Column:
    if identify(data) not in ("text", "npy"):
        return decode_media(data, args)
    return decode_column(data, column=args.column, **text_options(args))


def named_density(name: str, args: Namespace) -> Source | None:
    """Build the density of this name, if there is one. A file of that name needs ./ before it."""
    if name not in FAMILIES:
        refuse(args, ["--location", "--scale"], f"to {name}")
    if name != "sphere":
        refuse(args, ["--dimension"], f"to {name}")
    if name in FAMILIES:
        given = {key: getattr(args, key) for key in ("location", "scale")}
        return FAMILIES[name](**{key: value for key, value in given.items() if value is not None})
    if name in BOUNDED:
        return BOUNDED[name](*args.range or ())
    if name == "sphere":
        if args.dimension is None:
            raise InputError("sphere needs --dimension, such as --dimension 768.")
        return SphereCoordinate(args.dimension)
    if name != "-" and not os.path.exists(name):
        raise InputError(
            f"{name}: there is no such file. The densities are {', '.join(DENSITIES)}."
        )
    return None


def as_samples(item: Picture | Sound | Column) -> Samples:
    return Samples(item.values if isinstance(item, Column) else item)


def read_table(path: str, args: Namespace) -> Quantizer | Codebook:
    with opened(path, args) as data:
        return decode_table(data, args)


def decode_table(data: bytes, args: Namespace) -> Quantizer | Codebook:
    """Read a saved quantizer or codebook, an image's palette, or numbers.

    One column or one row of numbers is a list of levels. Rows of several are codewords.
    """
    if identify(data) in IMAGE_FORMATS:
        return _borrowed(decode_image(data, max_pixels=args.max_pixels))
    text = decode_text(data, args.encoding).strip() if identify(data) == "text" else ""
    if text.startswith("{"):
        return _from_object(data, parse_json(text), args.ties)
    if text.split("\n")[0] == ",".join(CSV_COLUMNS):
        return _from_design_csv(text, args.ties)
    if args.column is not None:
        levels = decode_column(data, column=args.column, **text_options(args)).values
        return Quantizer.from_levels(sorted(levels), ties=args.ties)
    rows = decode_rows(data, **text_options(args))
    if len(rows) > 1 and len(rows[0]) > 1:
        return Codebook(rows)
    return Quantizer.from_levels(sorted(x for row in rows for x in row), ties=args.ties)


def _borrowed(picture: Picture) -> Codebook:
    palette = palette_of(picture)
    if len(palette) > MAX_CODEWORDS:
        raise InputError(
            f"its {len(palette):,} colours are too many for a palette. Quantize it with --colors "
            "first."
        )
    return Codebook(palette)


def _from_object(data: bytes, record: dict[str, Any], ties: str) -> Quantizer | Codebook:
    """Take our own format, or someone else's object with "levels" and perhaps "thresholds"."""
    if "format" in record or not {"levels", "palette"} & set(record):
        return decode_saved(data)
    if "palette" in record:
        return Codebook(record["palette"])
    if "thresholds" in record:
        return Quantizer(record["thresholds"], record["levels"], ties=ties)
    return Quantizer.from_levels(record["levels"], ties=ties)


def _from_design_csv(text: str, ties: str) -> Quantizer:
    try:
        rows = list(csv.DictReader(text.split("\n")))
        thresholds, levels = (
            [float(r["upper"]) for r in rows[:-1]],
            [float(r["level"]) for r in rows],
        )
    except (TypeError, ValueError, csv.Error):
        raise FormatError("a row of this design lacks its upper threshold or its level.") from None
    return Quantizer(thresholds, levels, ties=ties)


def text_options(args: Namespace) -> dict[str, Any]:
    names = ("decimal", "delimiter", "encoding", "max_samples")
    return {name: getattr(args, name) for name in names}
