"""refquant compare"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from itertools import starmap
from typing import Any

from ..analysis.color import luma
from ..analysis.metrics import (
    Signal,
    comparison_from,
    paired_channels,
    paired_planes,
    paired_samples,
    sums_by_channel,
)
from ..errors import InputError
from ..fast.sums import added, first_mismatch
from ..formats.table import Column
from ..image import Image, IndexedImage, Picture, Plane, packed
from ..oracle.hints import hint
from ..report.model import Cell
from ..sound import Sound
from . import options
from .console import decibel_text, facts, publish
from .progress import progress_bar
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
    with progress_bar("looking for a cause"):
        mistake = hint(*pictures) if pictures else None
    advice = f"{mistake.name}: {mistake.advice}" if mistake else None
    try:
        with progress_bar("measuring"):
            parts, peak = sums_by_channel(original, copy)
    except InputError as error:
        cause = f" A likely cause is {advice}" if advice else ""
        raise InputError(f"{args.original}, {args.copy}: {error}{cause}") from None
    found = comparison_from(added(parts), peak)
    first = _in_pictures(*pictures) if pictures else _in_samples(original, copy)
    figures: dict[str, Any] = {**asdict(found), "hint": advice, "first_difference": first}
    if pictures and len(parts) == 3:
        figures["component_psnr_db"] = {
            name: comparison_from(part, peak).psnr_db for name, part in zip("RGB", parts)
        }
    rows: list[tuple[str, Cell]] = [
        (name.upper(), figures[name]) for name in ("sad", "ssd", "mae", "mse", "nmse")
    ]
    rows += [("SNR", decibel_text(found.snr_db)), ("PSNR", decibel_text(found.psnr_db))]
    rows += [
        (f"PSNR of {c}", decibel_text(v)) for c, v in figures.get("component_psnr_db", {}).items()
    ]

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


def _in_pictures(original: Picture, copy: Picture) -> dict[str, Any] | None:
    pairs = [(packed(a), packed(b)) for a, b in paired_planes(original, copy)]
    places = [place for place in starmap(first_mismatch, pairs) if place is not None]
    if not places:
        return None
    place = min(places)
    y, x = divmod(place, original.width)
    return {
        "x": x,
        "y": y,
        "original": [a[place] for a, _ in pairs],
        "copy": [b[place] for _, b in pairs],
    }


def _in_samples(original: Signal, copy: Signal) -> dict[str, Any] | None:
    """Find the first sample that differs, counting a sound's frame by frame."""
    if isinstance(original, Sound):
        firsts, seconds, scale = paired_channels(original, copy)
    else:
        firsts, seconds = [[samples] for samples in paired_samples(original, copy)]
        scale = 1
    frames = enumerate(map(first_mismatch, firsts, seconds))
    found = [(frame, channel) for channel, frame in frames if frame is not None]
    if not found:
        return None
    frame, channel = min(found)
    a, b = firsts[channel][frame], seconds[channel][frame]
    a, b = (a, b) if scale == 1 else (a / scale, b / scale)
    return {"sample": frame * len(firsts) + channel, "original": a, "copy": b}
