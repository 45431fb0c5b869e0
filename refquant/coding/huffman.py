"""Huffman coding: frequent symbols get short codes [Huffman].

Join the two rarest symbols into one, again and again, until one is left. Each joining adds a bit
to the codes of all the symbols inside it. No other prefix code has a smaller mean length.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ..errors import FormatError, InputError
from ..inputs import as_integer, as_integers, as_positive

__all__ = ["HuffmanCode", "code_lengths"]


def code_lengths(counts: Mapping[int, int]) -> dict[int, int]:
    """Give the code length of each symbol that occurs.

    Among equal counts, symbols are joined in rising order and before any group, and groups in the
    order of their making. That keeps the longest code as short as it can be. A lone symbol gets
    one bit.

    >>> code_lengths({10: 5, 11: 1, 12: 1, 13: 2})
    {10: 1, 11: 3, 12: 3, 13: 2}
    """
    checked = {as_integer(s, "a symbol"): as_integer(n, "a count", 0) for s, n in counts.items()}
    symbols = sorted([symbol for symbol, count in checked.items() if count])
    rarest_first = [(checked[symbol], node) for node, symbol in enumerate(symbols)]
    heapq.heapify(rarest_first)
    parents = {}
    group = len(symbols)
    while len(rarest_first) > 1:
        (count_a, a), (count_b, b) = heapq.heappop(rarest_first), heapq.heappop(rarest_first)
        parents[a] = parents[b] = group
        heapq.heappush(rarest_first, (count_a + count_b, group))
        group += 1
    depths = [0] * group
    for node in range(group - 2, -1, -1):  # the root is the last node, and parents come late
        depths[node] = depths[parents[node]] + 1
    return {symbol: max(1, depth) for symbol, depth in zip(symbols, depths)}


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
            for symbol, length in lengths.items()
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
        codes = {}
        number = previous = 0
        for length, symbol in sorted([(n, symbol) for symbol, n in self.lengths.items()]):
            number <<= length - previous
            codes[symbol] = bin(number + (1 << length))[3:]
            number, previous = number + 1, length
        return codes

    def encode(self, symbols: Iterable[int]) -> bytes:
        """Pack the codes into bytes, high bit first. Zeros fill the last byte."""
        message, codes = as_integers(symbols, "symbols"), self.codes()
        self._check_known(message)
        bits = "".join([codes[symbol] for symbol in message])
        bits += "0" * (-len(bits) % 8)
        return bytes([int(bits[at : at + 8], 2) for at in range(0, len(bits), 8)])

    def decode(self, data: bytes, count: int) -> list[int]:
        """Read `count` symbols. Without the count, the last byte's filling might pass for more."""
        count = as_integer(count, "the count", 0)
        # A leading 1 tells codes of different lengths apart as numbers.
        symbol_of = {int("1" + code, 2): symbol for symbol, code in self.codes().items()}
        too_long = 1 << max([0] + list(self.lengths.values()))
        symbols: list[int] = []
        number = 1
        for offset, byte in enumerate(bytes(data)):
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
        present = {int(symbol): int(count) for symbol, count in counts.items() if count}
        self._check_known(present)
        total = sum(present.values())
        bits = sum(count * self.lengths[symbol] for symbol, count in present.items())
        return bits / total if total else 0.0

    def compression_rate(self, counts: Mapping[int, int], *, original_bits: float = 8) -> float:
        """Give the share of the size that is saved, not counting the table [Burtin]."""
        return 1 - self.mean_length(counts) / as_positive(original_bits, "original_bits")

    def _check_known(self, symbols: Iterable[int]) -> None:
        unknown = set(symbols) - set(self.lengths)
        if unknown:
            raise InputError(f"the symbol {min(unknown)} has no code.")
