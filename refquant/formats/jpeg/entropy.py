"""Step 1: from Huffman codes to each block's 64 quantized coefficients [T.81, annexes F and G].

A code stands for a byte: a run of zeros (4 bits), and the size of the coefficient after them
(4 bits). So many plain bits follow, and give its value. The first coefficient, DC, is coded as its
difference from that of the block before: DPCM.

A baseline scan has all of a block. A progressive one has a band of its coefficients, or one more
bit of them, so that the picture can be shown before it is complete.
"""

from __future__ import annotations

from array import array
from dataclasses import dataclass

from ...fast.packed import words_from
from ...textbook.huffman import canonical_codes

Table = list[tuple[int, int, int]]  # for any next 16 bits: the code's length, the run, the size
NO_CODE = (0, 64, 1)  # a run that leaves any block, and so is noticed
ZEROS_ONLY = 15  # as a run with the size 0, it stands for 16 zeros. A shorter one ends the band


class DamageError(Exception):
    """The bits do not make a block."""


@dataclass(frozen=True)
class Band:
    """The coefficients from `first` to `last`, without their lowest `shift` bits."""

    first: int
    last: int
    shift: int
    is_refinement: bool


def lookup_table(counts: bytes, symbols: bytes) -> Table:
    """Turn the number of codes of each length, and their symbols in order, into a table."""
    lengths = [length for length, count in enumerate(counts, 1) for _ in range(count)]
    table: Table = []
    for place, code in canonical_codes(dict(enumerate(lengths))).items():
        table += [(len(code), symbols[place] >> 4, symbols[place] & 15)] * (1 << (16 - len(code)))
    return table + [NO_CODE] * (65536 - len(table))


class BlockReader:
    """Reads blocks from the bits between two restart markers, into an array of coefficients."""

    def __init__(self, coded: bytes, band: Band) -> None:
        data = coded.rstrip(b"\xff").replace(b"\xff\0", b"\xff")
        self._length, self._band = 8 * len(data), band
        self._words = words_from(data + bytes(8 + -len(data) % 4), "I", "big")
        self._taken = 0  # words
        self._bits = self._count = 0  # the lowest `_count` of `_bits` are still unread
        self._previous_dc = [0, 0, 0]
        self._empty_bands = 0

    def bits_left(self) -> int:
        return self._length - 32 * self._taken + self._count

    def read(self, blocks: array[int], at: int, component: int, dc: Table, ac: Table) -> None:
        """Add this scan's part to the block that starts `at` this place."""
        band = self._band
        if band.first == 0 and band.is_refinement:
            blocks[at] |= self._plain(1) << band.shift
        elif band.first == 0:
            run, size = self._symbol(dc)
            if run:
                raise DamageError
            self._previous_dc[component] += _signed(self._plain(size), size)
            blocks[at] = self._previous_dc[component] << band.shift
        if band.last and band.is_refinement:
            self._refine(blocks, at + band.first, at + band.last, ac)
        elif self._empty_bands:
            self._empty_bands -= 1
        elif band.last:
            self._fill(blocks, at + max(1, band.first), at + band.last, ac)

    def _fill(self, blocks: array[int], at: int, last: int, table: Table) -> None:
        # Nearly all the time is spent here, so `_symbol`, `_plain` and `_signed` are written out.
        bits, count, shift = self._bits, self._count, self._band.shift
        while at <= last:
            if count < 32:
                bits, count = (bits & 0xFFFFFFFF) << 32 | self._words[self._taken], count + 32
                self._taken += 1
            length, run, size = table[(bits >> (count - 16)) & 0xFFFF]
            count -= length + size
            if size:
                at += run
                if at > last:
                    raise DamageError
                ones = (1 << size) - 1
                value = (bits >> count) & ones
                blocks[at] = (value if 2 * value > ones else value - ones) << shift
                at += 1
            elif run == ZEROS_ONLY:
                at += 16
            else:
                break
        self._bits, self._count = bits, count
        if at <= last and run and self._band.first:  # the same band of so many more blocks is empty
            self._empty_bands = (1 << run) + self._plain(run) - 1

    def _refine(self, blocks: array[int], at: int, last: int, table: Table) -> None:
        """Read one more bit of each coefficient. Runs count only those that are still zero."""
        while at <= last and not self._empty_bands:
            run, size = self._symbol(table)
            if not size and run != ZEROS_ONLY:
                self._empty_bands = (1 << run) + self._plain(run)
                break
            value = _signed(self._plain(size), size) << self._band.shift
            at = self._pass_zeros(blocks, at, last, run)
            if size > 1 or (size and at > last):
                raise DamageError
            if size:
                blocks[at] = value
            at += 1
        if self._empty_bands:
            if any(blocks[at : last + 1]):
                self._pass_zeros(blocks, at, last, 64)
            self._empty_bands -= 1

    def _pass_zeros(self, blocks: array[int], start: int, last: int, zeros: int) -> int:
        """Give the place of the zero after so many. Other coefficients on the way get a bit."""
        step = 1 << self._band.shift
        for at in range(start, last + 1):
            if not blocks[at]:
                if not zeros:
                    return at
                zeros -= 1
            elif self._plain(1):
                blocks[at] += step if blocks[at] > 0 else -step
        return last + 1

    def _symbol(self, table: Table) -> tuple[int, int]:
        length, run, size = table[self._plain(16)]
        if not length:
            raise DamageError
        self._count += 16 - length
        return run, size

    def _plain(self, count: int) -> int:
        if self._count < count:
            self._bits = (self._bits & 0xFFFFFFFF) << 32 | self._words[self._taken]
            self._count, self._taken = self._count + 32, self._taken + 1
        self._count -= count
        return (self._bits >> self._count) & ((1 << count) - 1)


def _signed(bits: int, size: int) -> int:
    """A value whose first bit is 0 is negative: with the size 2, the bits mean -3, -2, 2 and 3."""
    ones = (1 << size) - 1
    return bits if 2 * bits > ones else bits - ones
