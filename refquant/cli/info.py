"""refquant info"""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import Any

from ..charts import field_table
from ..files import BARE_G711, extension_of
from ..formats.bmp import read_headers
from ..formats.detect import identify
from ..image import IndexedImage, Picture, Plane
from ..report import Table
from ..sound import Sound, frame_count, stored_channels
from . import options
from .console import facts, publish
from .reading import decode_media, describe, opened

EXAMPLE = "  refquant info photo.bmp"
SHOWN_ENTRIES = 16


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a BMP, PNG, PBM, PGM, PPM or WAV file")
    parser.add_argument("--palette", action="store_true", help="list all of a long palette")
    options.add_json(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    with opened(args.file, args) as data:
        item, kind = decode_media(data, args), identify(data)
        fields = describe(data, args)
        law = BARE_G711.get(extension_of(args.file))
        if law and os.path.getsize(args.file) < len(data):  # the header is ours, not the file's
            kind, fields = f"bare {law}", []
        figures = {"format": kind, **_shape(item)}
        if kind == "bmp":
            headers = read_headers(data, max_pixels=args.max_pixels)
            figures["bits_per_pixel"] = headers.info.bit_count
            if headers.method.endswith(("RGB", "FIELDS")):
                figures.update(row_bytes=headers.stride, row_padding=headers.padding)
    rows = [(name.replace("_", " "), value) for name, value in figures.items() if value is not None]
    parts = [facts(rows), field_table(fields)]
    if isinstance(item, IndexedImage):
        figures["palette"] = item.palette
        shown = item.palette if args.palette else item.palette[:SHOWN_ENTRIES]
        caption = (
            "" if shown == item.palette else f"The first {SHOWN_ENTRIES} entries (all: --palette)"
        )
        parts.append(
            Table(
                ["entry", "red", "green", "blue"], [[i, *c] for i, c in enumerate(shown)], caption
            )
        )
    publish(args.json, {**figures, "fields": [asdict(field) for field in fields]}, *parts)
    return 0


def _shape(item: Picture | Sound) -> dict[str, Any]:
    if isinstance(item, Sound):
        frames = frame_count(item)
        length = {"frames": frames, "seconds": frames / item.rate}
        return {
            "width": None,
            "height": None,
            "channels": len(stored_channels(item)[0]),
            "rate": item.rate,
            **length,
        }
    size = {"width": item.width, "height": item.height, "maxval": item.maxval}
    if isinstance(item, IndexedImage):
        return {**size, "kind": "palette", "palette_entries": len(item.palette)}
    return {**size, "kind": "grey" if isinstance(item, Plane) else "RGB"}
