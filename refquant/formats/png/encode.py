"""Write a PNG file."""

from __future__ import annotations

import struct

from ...image import IndexedImage, Picture, Plane, as_picture, plane_count, planes_of, with_maxval
from ..indexed import natural_palette
from ..packing import interleaved_rows, pack_bits
from .chunks import COLOR_TYPES, GREY, IHDR, PALETTE, RGB, SIGNATURE, need_zlib, pack_chunk
from .filters import NONE, SUB, filter_sub


def encode_png(picture: Picture) -> bytes:
    """Encode a picture as a grey, RGB or palette PNG, with the fewest bits that hold it.

    A `maxval` that PNG lacks, such as 1023, is stretched to the next depth that it has.
    """
    picture = as_picture(picture)
    indexed = natural_palette(picture) if isinstance(picture, IndexedImage) else None
    if indexed:
        color_type, planes = PALETTE, [indexed.indices]
        depth = _depth_for(len(indexed.palette) - 1, PALETTE)
        palette = pack_chunk(b"PLTE", bytes(part for color in indexed.palette for part in color))
    else:
        color_type = GREY if plane_count(picture) == 1 else RGB
        maxval = picture.maxval if picture.maxval in (1, 3, 15) else max(picture.maxval, 255)
        depth = _depth_for(maxval, color_type)
        planes = planes_of(with_maxval(picture, (1 << depth) - 1))
        palette = b""
    header = struct.pack(IHDR, picture.width, picture.height, depth, color_type, 0, 0, 0)
    pixels = need_zlib().compress(_filtered_rows(planes, depth, smooth=not indexed))
    return b"".join(
        [
            SIGNATURE,
            pack_chunk(b"IHDR", header),
            palette,
            pack_chunk(b"IDAT", pixels),
            pack_chunk(b"IEND", b""),
        ]
    )


def _depth_for(maxval: int, color_type: int) -> int:
    return min(depth for depth in COLOR_TYPES[color_type][2] if maxval < 1 << depth)


def _filtered_rows(planes: list[Plane], depth: int, smooth: bool) -> bytes:
    rows = []
    for samples in interleaved_rows(planes):
        row = pack_bits(samples, depth) if depth < 8 else samples
        if smooth and depth >= 8:
            rows.append(bytes([SUB]) + filter_sub(row, len(planes) * depth // 8))
        else:
            rows.append(bytes([NONE]) + row)
    return b"".join(rows)
