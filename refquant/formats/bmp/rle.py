"""Run-length coding in BMP. The data is a string of commands:

n v          n pixels of v. In RLE4 the two halves of v take turns; in RLE24 v is 3 bytes
0 0          end of row
0 1          end of image
0 2 dx dy    skip dx pixels and dy rows
0 n ...      n >= 3 pixels as they are, padded to an even number of bytes
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...errors import bad_field, cut_short
from ..packing import pack_bits, unpack_bits
from .headers import Headers
from .pixels import bad_index

END_OF_ROW, END_OF_IMAGE, SKIP = 0, 1, 2
LONGEST_RUN = 255


def decode_rle(data: bytes, headers: Headers) -> list[bytes]:
    """Expand the rows, in stored order, to a byte per index or three per colour.

    Pixels that the commands skip are 0: palette entry 0, or black.
    """
    size = 3 if headers.info.bit_count == 24 else 1
    row_bytes = headers.width * size
    rows: dict[int, bytearray] = {}
    for x, y, pixels in _runs(data, headers):
        if y not in rows:
            rows[y] = bytearray(row_bytes)
        rows[y][x * size : x * size + len(pixels)] = pixels
    blank = bytes(row_bytes)
    return [bytes(rows[y]) if y in rows else blank for y in range(headers.height)]


def _runs(data: bytes, headers: Headers) -> Iterator[tuple[int, int, bytes]]:
    """Follow the commands, and give each run of pixels with its column and stored row."""
    bits, width, height = headers.info.bit_count, headers.width, headers.height
    size = 3 if bits == 24 else 1
    padded_width = headers.stride * 8 // bits  # some writers code the padding too
    at = headers.pixel_offset
    x = y = 0

    def take(start: int, count: int) -> bytes:
        if start + count > len(data):
            raise cut_short("RLE data", len(data), f"row {y + 1:,} of {height:,} is not complete")
        return bytes(data[start : start + count])

    while y < height and (y < height - 1 or x < width):
        count, command = take(at, 2)
        start = at
        if count:
            value = take(at + 1, size)
            stored = value * count
            at += 1 + size
        elif command == END_OF_IMAGE:
            return
        elif command == END_OF_ROW:
            x, y, at = 0, y + 1, at + 2
            continue
        elif command == SKIP:
            dx, dy = take(at + 2, 2)
            x, y, at = x + dx, y + dy, at + 4
            if x > padded_width or y > height:
                raise bad_field("the RLE skip", start, (dx, dy), "that leaves the image")
            continue
        else:
            count = command
            stored = take(at + 2, (count * bits + 7) // 8)
            at += 2 + len(stored) + len(stored) % 2
        if x + count > padded_width:
            rule = f"the row has only {max(0, width - x)} pixels left"
            raise bad_field("the RLE run length", start, count, rule)
        pixels = unpack_bits(stored, min(bits, 8))[: max(0, min(count, width - x)) * size]
        if pixels:
            if bits <= 8 and max(pixels) >= len(headers.palette):
                raise bad_index(start, max(pixels), headers)
            yield x, y, pixels
        x += count


def encode_rle(rows: Sequence[Sequence[int]], bits: int) -> bytes:
    """Code rows of palette indices as RLE4 or RLE8.

    >>> list(encode_rle([[7, 7, 7, 7, 1, 2, 3]], 8))
    [4, 7, 0, 3, 1, 2, 3, 0, 0, 1]
    """
    coded = [_encode_row(row, bits) for row in rows]
    return bytes([0, END_OF_ROW]).join(coded) + bytes([0, END_OF_IMAGE])


def _encode_row(row: Sequence[int], bits: int) -> bytes:
    commands = []
    waiting = x = 0  # pixels from `waiting` to x belong to no run
    while x < len(row):
        length = 1
        while x + length < len(row) and row[x + length] == row[x] and length < LONGEST_RUN:
            length += 1
        if length >= 24 // bits:  # shorter runs cost more than they save
            commands += _literals(row[waiting:x], bits) + [_run(length, row[x], bits)]
            waiting = x + length
        x += length
    return b"".join(commands + _literals(row[waiting:], bits))


def _run(length: int, index: int, bits: int) -> bytes:
    return bytes([length]) + pack_bits([index] * (8 // bits), bits)


def _literals(indices: Sequence[int], bits: int) -> list[bytes]:
    commands = []
    while len(indices) >= 2 + 8 // bits:
        # Odd literal runs are legal in RLE4, but Pillow misreads them.
        count = min(len(indices), LONGEST_RUN) // (8 // bits) * (8 // bits)
        packed = pack_bits(indices[:count], bits)
        commands.append(bytes([0, count]) + packed + bytes(len(packed) % 2))
        indices = indices[count:]
    return commands + [_run(1, index, bits) for index in indices]
