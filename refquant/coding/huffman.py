"""Huffman codes for integers, and their bits packed into bytes. `textbook.huffman` has the idea."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..errors import FormatError, InputError
from ..inputs import as_bytes, as_integer, as_integers, as_mapping, as_positive
from ..textbook import huffman as textbook

__all__ = ["HuffmanCode", "code_lengths"]


def code_lengths(counts: Mapping[int, int]) -> dict[int, int]:
    """Give the code length of each symbol that occurs.

    Among equal counts, symbols are joined in rising order and before any group, and groups in the
    order of their making. That keeps the longest code as short as it can be. A lone symbol gets
    one bit.

    >>> code_lengths({10: 5, 11: 1, 12: 1, 13: 2})
    {10: 1, 11: 3, 12: 3, 13: 2}
    """
    checked = {
        as_integer(s, "a symbol"): as_integer(n, "a count", 0)
        for s, n in as_mapping(counts, "the counts").items()
    }
    return textbook.code_lengths(checked)


@dataclass
class HuffmanCode:
    """A canonical prefix code for integers, which its `lengths` alone determine.

    Codes are given out by length, and within a length by symbol, counting upwards.

    >>> code = HuffmanCode.for_symbols([7, 7, 7, 8, 9])
    >>> code.codes()
    {7: '0', 8: '10', 9: '11'}
    >>> code.decode(code.encode([9, 7, 8]), 3)
    [9, 7, 8]
    """

    lengths: dict[int, int]

    def __init__(self, lengths: Mapping[int, int]) -> None:
        self.lengths = {
            as_integer(symbol, "a symbol"): as_integer(length, "a code length", 1, 4096)
            for symbol, length in as_mapping(lengths, "the lengths").items()
        }
        longest = max([0] + list(self.lengths.values()))
        if sum(1 << (longest - length) for length in self.lengths.values()) > 1 << longest:
            raise InputError("these lengths are too short for a prefix code (Kraft's inequality).")

    @staticmethod
    def for_counts(counts: Mapping[int, int]) -> HuffmanCode:
        """Build the best code for symbols that occur so often."""
        return HuffmanCode(code_lengths(counts))

    @staticmethod
    def for_symbols(symbols: Iterable[int]) -> HuffmanCode:
        """Build the best code for this message."""
        return HuffmanCode.for_counts(Counter(as_integers(symbols, "symbols")))

    def codes(self) -> dict[int, str]:
        """Spell each symbol's code."""
        return textbook.canonical_codes(self.lengths)

    def encode(self, symbols: Iterable[int]) -> bytes:
        """Pack the codes into bytes, high bit first. Zeros fill the last byte."""
        message, codes = as_integers(symbols, "symbols"), self.codes()
        self._check_known(message)
        bits = textbook.encode(message, codes)
        bits += "0" * (-len(bits) % 8)
        return bytes([int(bits[at : at + 8], 2) for at in range(0, len(bits), 8)])

    def decode(self, data: bytes, count: int) -> list[int]:
        """Read `count` symbols. Without the count, the last byte's filling might pass for more."""
        data, count = as_bytes(data), as_integer(count, "the count", 0)
        # A leading 1 tells codes of different lengths apart as numbers.
        symbol_of = {int("1" + code, 2): symbol for symbol, code in self.codes().items()}
        too_long = 1 << max([0] + list(self.lengths.values()))
        symbols: list[int] = []
        number = 1
        for offset, byte in enumerate(data):
            for shift in range(7, -1, -1):
                if len(symbols) == count:
                    return symbols
                number = number << 1 | byte >> shift & 1
                if number in symbol_of:
                    symbols.append(symbol_of[number])
                    number = 1
                elif number >= too_long:
                    raise FormatError(f"the bits at byte {offset:,} are no symbol's code.", offset)
        if len(symbols) < count:
            message = f"the coded data ends after {len(symbols):,} of {count:,} symbols."
            raise FormatError(message, len(data))
        return symbols

    def mean_length(self, counts: Mapping[int, int]) -> float:
        """Give the bits per symbol for symbols that occur so often; 0 if none does."""
        present = {
            as_integer(symbol, "a symbol"): as_integer(count, "a count")
            for symbol, count in as_mapping(counts, "the counts").items()
            if count
        }
        self._check_known(present)
        return textbook.mean_length(present, self.lengths) if present else 0.0

    def compression_rate(self, counts: Mapping[int, int], *, original_bits: float = 8) -> float:
        """Give the share of the size that is saved, not counting the table [Burtin]."""
        return 1 - self.mean_length(counts) / as_positive(original_bits, "original_bits")

    def _check_known(self, symbols: Iterable[int]) -> None:
        unknown = set(symbols) - set(self.lengths)
        if unknown:
            raise InputError(f"the symbol {min(unknown)} has no code.")
