"""PNG's row filters [PNG, section 9]: DPCM on bytes, modulo 256.

Each byte is stored as its difference from a prediction. The prediction comes from the bytes of
the same channel to the left, above, and above-left; those outside the image count as 0.
"""

from __future__ import annotations

from itertools import accumulate

from ...fast.packed import as_lanes, in_every_lane

NONE, SUB, UP, AVERAGE, PAETH = range(5)


def unfilter(kind: int, row: bytes, previous: bytes, pixel_bytes: int) -> bytes:
    """Restore a row from its differences and the restored row above it."""
    if kind == NONE:
        return row
    if kind == UP:
        return _low_bytes(as_lanes([row], 2) + as_lanes([previous], 2), len(row))
    undo = {SUB: _undo_sub, AVERAGE: _undo_average, PAETH: _undo_paeth}[kind]
    restored = bytearray(len(row))
    for lane in range(pixel_bytes):
        restored[lane::pixel_bytes] = undo(row[lane::pixel_bytes], previous[lane::pixel_bytes])
    return bytes(restored)


def filter_sub(row: bytes, pixel_bytes: int) -> bytes:
    """Predict from the left, which suits photographs and costs little."""
    lefts, to_borrow = (bytes(pixel_bytes) + row)[: len(row)], in_every_lane(256, len(row), 2)
    return _low_bytes(as_lanes([row], 2) + to_borrow - as_lanes([lefts], 2), len(row))


def _low_bytes(lanes: int, count: int) -> bytes:
    return lanes.to_bytes(2 * count, "little")[::2]


def _undo_sub(differences: bytes, aboves: bytes) -> list[int]:
    return [total & 255 for total in accumulate(differences)]


def _undo_average(differences: bytes, aboves: bytes) -> list[int]:
    restored = []
    left = 0
    for difference, above in zip(differences, aboves):
        left = (difference + (left + above) // 2) & 255
        restored.append(left)
    return restored


def _undo_paeth(differences: bytes, aboves: bytes) -> list[int]:
    """Predict by the neighbour that is closest to left + above - corner."""
    restored = []
    left = corner = 0
    for difference, above in zip(differences, aboves):
        off_left = abs(above - corner)
        off_above = abs(left - corner)
        off_corner = abs(left + above - corner - corner)
        if off_left <= off_above and off_left <= off_corner:
            left = (difference + left) & 255
        elif off_above <= off_corner:
            left = (difference + above) & 255
        else:
            left = (difference + corner) & 255
        restored.append(left)
        corner = above
    return restored
