"""Recognize a known mistake from two pictures alone: a right one, and a copy that differs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain

from ..analysis.color import to_ycbcr
from ..analysis.metrics import paired_planes
from ..analysis.transforms import flip_vertical
from ..arith import rescale
from ..formats.bmp import decode_bmp, encode_bmp
from ..image import Picture, Plane, from_planes, planes_of
from .mistakes import BY_NAME, Mistake
from .wrong import with_padding_added

# With fewer differing samples than this, a pattern in small differences may well be chance.
ENOUGH_EVIDENCE = 8


@dataclass(frozen=True)
class Evidence:
    right: list[Plane]
    copy: list[Plane]
    changes: set[tuple[int, int]]  # (right value, copy's value), where they differ
    count: int


def hint(original: Picture, copy: Picture) -> Mistake | None:
    """Name the mistake that would turn `original` into `copy`, if one does."""
    if (original.width, original.height) != (copy.width, copy.height):
        lost = {original.width - copy.width, original.height - copy.height}
        return BY_NAME["chroma sizes rounded down"] if lost <= {0, 1} else None
    pairs = list(paired_planes(original, copy))
    counts = Counter(chain.from_iterable(zip(p.values, q.values) for p, q in pairs))
    changes = {(a, b) for a, b in counts if a != b}
    count = sum(counts[change] for change in changes)
    evidence = Evidence([p for p, _ in pairs], [q for _, q in pairs], changes, count)
    return next((BY_NAME[name] for name, fits in TESTS if changes and fits(evidence)), None)


def _swapped(found: Evidence) -> bool:
    return found.right[::-1] == found.copy


def _upside_down(found: Evidence) -> bool:
    return [flip_vertical(plane) for plane in found.right] == found.copy


def _unpadded(found: Evidence) -> bool:
    if found.right[0].maxval != 255 or found.right[0].width % 4 == 0:
        return False
    file = encode_bmp(from_planes(found.right))
    return planes_of(decode_bmp(bytes(with_padding_added(list(file))))) == found.copy


def _studio(found: Evidence) -> bool:
    squeezed = [abs(16 + rescale(a, 255, 219) - b) <= 1 for a, b in found.changes]
    stretched = [
        abs(16 + rescale(b, 255, 219) - min(max(a, 16), 235)) <= 1 for a, b in found.changes
    ]
    is_wide = max(abs(a - b) for a, b in found.changes) > 4
    return is_wide and found.count >= ENOUGH_EVIDENCE and (all(squeezed) or all(stretched))


def _wrapped(found: Evidence) -> bool:
    top = found.right[0].maxval
    return all(a in (0, top) and abs(a - b) > 16 for a, b in found.changes) and (
        found.count >= ENOUGH_EVIDENCE and any(abs(a - b) > top // 2 for a, b in found.changes)
    )


def _misprint(found: Evidence) -> bool:
    """The misprint adds (Cb - 128) / 100 to G, and leaves R and B alone."""
    if len(found.right) < 3 or found.right[::2] != found.copy[::2] or found.count < ENOUGH_EVIDENCE:
        return False
    blue = to_ycbcr(from_planes(found.right)).cb.values
    triples = zip(found.right[1].values, found.copy[1].values, blue)
    shifts = [(b - a) * (1 if cb >= 128 else -1) for a, b, cb in triples if abs(cb - 128) > 2]
    return any(shifts) and all(0 <= shift <= 2 for shift in shifts)


def _from_one(found: Evidence) -> bool:
    is_everywhere = found.count == sum(len(plane.values) for plane in found.right)
    return is_everywhere and all(b == a + 1 for a, b in found.changes)


def _truncated(found: Evidence) -> bool:
    return found.count >= ENOUGH_EVIDENCE and all(b == a - 1 for a, b in found.changes)


def _half_to_even(found: Evidence) -> bool:
    return _truncated(found) and all(b % 2 == 0 for _, b in found.changes)


TESTS: list[tuple[str, Callable[[Evidence], bool]]] = [
    ("B and R swapped", _swapped),
    ("rows upside down", _upside_down),
    ("padding ignored", _unpadded),
    ("indices from 1", _from_one),
    ("the 0.334 misprint", _misprint),
    ("rounding half to even", _half_to_even),
    ("truncating", _truncated),
    ("8-bit wrap-around", _wrapped),
    ("studio for full range", _studio),
]
