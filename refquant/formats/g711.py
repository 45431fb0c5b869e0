"""G.711: the telephone's 8-bit codes for 16-bit samples [G.711].

The standard does not use the smooth curves of `scalar.companding`. It joins eight straight
segments, each twice as coarse as the one before, much like a tiny floating-point number:

    sign (1 bit) | segment (3 bits) | step within the segment (4 bits)

G.711 defines 14-bit (mu-law) and 13-bit (A-law) input. How 16 bits get there is a convention.
By "sun", which Python's `audioop` follows, the low bits are shifted out, rounding down. By "g191",
the ITU's own software [G.191], the size of a negative sample is its ones' complement. The two agree
for A-law, and for mu-law differ by one step on 508 samples.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ..arith import bits_for
from ..inputs import as_indices, as_integer, as_integers, check_choice

__all__ = ["decode_g711", "encode_g711"]

LAWS = ("mu-law", "a-law")
CONVENTIONS = ("sun", "g191")
SIGN = 0x80
MU_BIAS = 33  # added to the magnitude, it makes every segment start at a power of two
MU_INVERTED, A_INVERTED = 0xFF, 0x55  # bits that are flipped on the line


def encode_g711(samples: Iterable[int], law: str, *, convention: str = "sun") -> bytes:
    """Code samples from -32768 to 32767 with the `law` "mu-law" or "a-law".

    >>> encode_g711([0, 1000, -32768], "mu-law").hex()
    'ffce00'
    """
    check_choice(law, "the law", LAWS)
    check_choice(convention, "the G.711 convention", CONVENTIONS)
    return encode_words(as_integers(samples, "the samples"), law, convention)


def encode_words(words: Sequence[int], law: str, convention: str = "sun") -> bytes:
    def encode(sample: int) -> int:
        as_integer(sample, "a 16-bit sample", -32768, 32767)
        return _encode_mu(sample, convention) if law == "mu-law" else _encode_a(sample)

    codes = {word: encode(word) for word in set(words)}
    return bytes(codes[word] for word in words)


def decode_g711(codes: Iterable[int], law: str) -> list[int]:
    """Give the 16-bit sample in the middle of each code's step.

    >>> decode_g711(bytes.fromhex("ffce00"), "mu-law")
    [0, 988, -32124]
    """
    check_choice(law, "the law", LAWS)
    decode: Callable[[int], int] = _decode_mu if law == "mu-law" else _decode_a
    table = [decode(code) for code in range(256)]
    return [table[code] for code in as_indices(codes, 256)]


def _encode_mu(sample: int, convention: str) -> int:
    magnitude = ~sample >> 2 if sample < 0 and convention == "g191" else abs(sample >> 2)
    biased = min(magnitude + MU_BIAS, 0x1FFF)
    segment = bits_for(biased + 1) - 6
    step = biased >> (segment + 1) & 15
    return ((SIGN if sample < 0 else 0) | segment << 4 | step) ^ MU_INVERTED


def _decode_mu(code: int) -> int:
    code ^= MU_INVERTED
    segment, step = code >> 4 & 7, code & 15
    magnitude = ((2 * step + MU_BIAS) << segment) - MU_BIAS
    return 4 * (-magnitude if code & SIGN else magnitude)


def _encode_a(sample: int) -> int:
    magnitude = (sample if sample >= 0 else -1 - sample) >> 3
    segment = max(0, bits_for(magnitude + 1) - 5)
    step = magnitude >> max(segment, 1) & 15  # the first two segments are equally fine
    return ((SIGN if sample >= 0 else 0) | segment << 4 | step) ^ A_INVERTED


def _decode_a(code: int) -> int:
    code ^= A_INVERTED
    segment, step = code >> 4 & 7, code & 15
    magnitude = (2 * step + 33) << (segment - 1) if segment else 2 * step + 1
    return 8 * (magnitude if code & SIGN else -magnitude)
