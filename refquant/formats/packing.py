"""Samples in bytes: several small ones to a byte, or channels that take turns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain


def unpack_bits(data: bytes, bits: int) -> bytes:
    """Give each sample of 1, 2, 4 or 8 bits its own byte. The first is in the highest bits.

    >>> list(unpack_bits(bytes([0b11100100]), 2))
    [3, 2, 1, 0]
    """
    if bits == 8:
        return data
    mask = (1 << bits) - 1
    shifts = range(8 - bits, -1, -bits)
    return bytes([byte >> shift & mask for byte in data for shift in shifts])


def pack_bits(samples: Sequence[int], bits: int) -> bytes:
    """Undo `unpack_bits`, filling the last byte with zeros.

    >>> pack_bits([1, 2, 3], 4).hex()
    '1230'
    """
    per_byte = 8 // bits
    padded = list(samples) + [0] * (-len(samples) % per_byte)
    packed = padded[::per_byte]
    for place in range(1, per_byte):
        packed = [byte << bits | sample for byte, sample in zip(packed, padded[place::per_byte])]
    return bytes(packed)


def deinterleave(samples: Sequence[int], count: int) -> list[Sequence[int]]:
    """Separate `count` channels that take turns.

    >>> deinterleave(b"RGBrgb", 3)
    [b'Rr', b'Gg', b'Bb']
    """
    return [samples[channel::count] for channel in range(count)]


def interleave(channels: Sequence[Sequence[int]]) -> Iterator[int]:
    """Undo `deinterleave`."""
    return chain.from_iterable(zip(*channels))
