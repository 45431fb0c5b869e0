"""refquant compare"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

from ..analysis.color import luma
from ..analysis.metrics import Signal, compare, paired_planes, paired_samples
from ..errors import InputError
from ..formats.table import Column
from ..image import Image, IndexedImage, Picture, Plane
from ..oracle.hints import hint
from ..report.model import Cell
from . import options
from .console import decibel_text, facts, publish
from .reading import read_anything

EXAMPLE = "  refquant compare original.bmp copy.bmp"
PICTURES = (Plane, Image, IndexedImage)


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("original", metavar="A", help="the original: an image, a WAV or a file of numbers")
    add("copy", metavar="B", help="the copy")
    add("--luma", action="store_true", help="compare the luma of two images")
    add("--check", action="store_true", help="exit with status 1 if they differ")
    options.add_json(parser)
    options.add_text(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    original, copy = [_read(path, args) for path in (args.original, args.copy)]
    pictures = (
        (original, copy) if isinstance(original, PICTURES) and isinstance(copy, PICTURES) else None
    )
    mistake = hint(*pictures) if pictures else None
    advice = f"{mistake.name}: {mistake.advice}" if mistake else None
    try:
        found = compare(original, copy)
    except InputError as error:
        cause = f" A likely cause is {advice}" if advice else ""
        raise InputError(f"{args.original}, {args.copy}: {error}{cause}") from None
    figures: dict[str, Any] = {**asdict(found), "hint": advice}
    figures.update(_in_pictures(*pictures) if pictures else _in_samples(original, copy))
    rows: list[tuple[str, Cell]] = [
        (name.upper(), figures[name]) for name in ("sad", "ssd", "mae", "mse", "nmse")
    ]
    rows += [("SNR", decibel_text(found.snr_db)), ("PSNR", decibel_text(found.psnr_db))]
    rows += [
        (f"PSNR of {c}", decibel_text(v)) for c, v in figures.get("component_psnr_db", {}).items()
    ]
    first = figures["first_difference"]
    rows.append(
        ("first difference", ", ".join(f"{k} {v}" for k, v in first.items()) if first else "none")
    )
    rows += [("likely cause", advice)] if advice else []
    publish(args.json, figures, facts(rows))
    return 1 if args.check and first else 0


def _read(path: str, args: Namespace) -> Signal:
    item = read_anything(path, args)
    if isinstance(item, Column):
        return item.values
    return luma(item) if args.luma and isinstance(item, PICTURES) else item


def _in_pictures(original: Picture, copy: Picture) -> dict[str, Any]:
    pairs = list(paired_planes(original, copy))
    pixels = [zip(*[pair[side].values for pair in pairs]) for side in (0, 1)]
    differing = ((place, a, b) for place, (a, b) in enumerate(zip(*pixels)) if a != b)
    first = next(differing, None)
    figures: dict[str, Any] = {"first_difference": None}
    if first:
        (y, x), a, b = divmod(first[0], original.width), first[1], first[2]
        figures["first_difference"] = {"x": x, "y": y, "original": list(a), "copy": list(b)}
    if len(pairs) == 3:
        figures["component_psnr_db"] = {c: compare(*pair).psnr_db for c, pair in zip("RGB", pairs)}
    return figures


def _in_samples(original: Signal, copy: Signal) -> dict[str, Any]:
    first, second, _ = paired_samples(original, copy)
    differing = (
        {"sample": place, "original": a, "copy": b}
        for place, (a, b) in enumerate(zip(first, second))
        if a != b
    )
    return {"first_difference": next(differing, None)}
