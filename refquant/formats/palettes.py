"""Palettes as painting programs and style sheets write them. The order is always kept.

.gpl   "GIMP Palette", some "Name:" and "Columns:" lines, then red green blue name
.pal   "JASC-PAL", "0100", the count, then red green blue
.act   256 times red, green, blue as bytes; then perhaps the count (2), and an index (2)
.hex   RRGGBB on each line. #RRGGBB, #RGB, 0xRRGGBB and rgb(r, g, b) may stand among other text
"""

from __future__ import annotations

import re
import struct
from collections.abc import Sequence
from itertools import chain

from ..arith import round_half_up
from ..errors import FormatError, InputError, bad_field, warn
from ..image import Color
from .text import decode_text

EXTENSIONS = (".gpl", ".pal", ".hex", ".act")
HEX = "[0-9A-Fa-f]"
MARKED_COLOR = re.compile(
    rf"(?<![\w&])(?:#({HEX}{{8}}|{HEX}{{6}}|{HEX}{{3}})|0[xX]({HEX}{{6}}))(?!\w)|\brgba?\(([^()]*)\)"
)
BARE_COLOR = re.compile(rf"{HEX}{{6}}|[Ff]{{2}}{HEX}{{6}}")  # Paint.NET puts an alpha first
COMMENT = re.compile(r"#(\s|$)|;|//|/\*|%")
MISSPELLED_COLOR = re.compile(rf"#{HEX}\w*|rgba?\(|hsla?\(")


def decode_palette(
    data: bytes, *, extension: str = "", expected: bool = False, encoding: str | None = None
) -> list[Color] | None:
    """Read a palette. Give None for anything else, such as a table of numbers.

    Six digits such as 555555 are a colour only in a .hex file, or where a palette is `expected`.

    >>> decode_palette(b"#f80, rgb(0, 0, 255)")
    [(255, 136, 0), (0, 0, 255)]
    """
    if is_color_table(data, extension):
        return _decode_act(data)
    text = decode_text(data, encoding)
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    first = lines[0][1].upper() if lines else ""
    lines = [(n, line) for n, line in lines if not COMMENT.match(line)]
    if first.startswith("GIMP PALETTE"):
        return _triples([(n, line) for n, line in lines[1:] if not re.match(r"#|\w+:", line)])
    if first.startswith("JASC-PAL"):
        colors = _triples(lines[3:])
        if lines[2][1] != str(len(colors)):
            raise FormatError(
                f"line {lines[2][0]} promises {lines[2][1][:20]} colours, but {len(colors)} follow."
            )
        return colors
    words = [word for _, line in lines for word in re.findall(r"""[^\s,;"'\[\]]+""", line)]
    if words and not BARE_COLOR.fullmatch(words[0]) and words[0].isalpha():
        words = words[1:]  # a heading
    if words and all(map(BARE_COLOR.fullmatch, words)):
        are_numbers = all(re.fullmatch("[0-9]+([eE][0-9])?", word) for word in words)
        if expected or extension == ".hex" or not are_numbers:
            return [_from_hex(word[-6:]) for word in words]
    marked = sum(bool(MARKED_COLOR.search(line)) for _, line in lines)
    if (
        marked
        and (expected or 2 * marked >= len(lines))
        and not any(_is_numbers(line) for _, line in lines)
    ):
        return [
            color for number, line in lines for color in _marked_colors(number, line, lines[0][0])
        ]
    if extension == ".hex":
        wrong = [word for word in words if not BARE_COLOR.fullmatch(word)]
        raise FormatError(f"a colour is six hexadecimal digits, not {(wrong or [''])[0][:20]!r}.")
    return None


def encode_palette(colors: Sequence[Color], extension: str) -> bytes:
    if extension == ".act":
        if len(colors) > 256:
            raise InputError(f".act holds 256 colours, not {len(colors):,}. Save it as .gpl.")
        table = bytes(chain.from_iterable(colors)).ljust(768, b"\0")
        return table + struct.pack(">HH", len(colors), 0xFFFF)  # no entry is transparent
    triples, hexes = [" ".join(map(str, c)) for c in colors], [bytes(c).hex() for c in colors]
    lines = {
        ".gpl": ["GIMP Palette", "Name: refquant", "#", *map("{}\t#{}".format, triples, hexes)],
        ".pal": ["JASC-PAL", "0100", str(len(colors)), *triples],
        ".hex": hexes,
    }[extension]
    return "".join(line + ("\r\n" if extension == ".pal" else "\n") for line in lines).encode()


def is_color_table(data: bytes, extension: str) -> bool:
    """An .act file has no signature, only a name and a size."""
    looks_like_one = len(data) == 772 and data[768] <= 1 and data[770:] == b"\xff\xff"
    return extension == ".act" or (
        looks_like_one and not data.startswith((b"BM", b"\x89PNG", b"P", b"RIFF", b"\x93"))
    )


def _decode_act(data: bytes) -> list[Color]:
    if len(data) not in (768, 772):
        raise FormatError(f"an .act file has 768 or 772 bytes, not {len(data):,}.", len(data))
    count = int.from_bytes(data[768:770], "big") or 256
    if count > 256:
        raise bad_field("the count", 768, count, "the table holds 256 colours")
    return list(zip(data[0:768:3], data[1:768:3], data[2:768:3]))[:count]


def _triples(lines: list[tuple[int, str]]) -> list[Color]:
    if not lines:
        raise FormatError("the palette has no colour.")
    return [_from_parts(number, line.split()[:3]) for number, line in lines]


def _from_parts(number: int, parts: list[str]) -> Color:
    values = []
    for part in parts:
        found = re.fullmatch(r"([0-9]{1,3}(?:\.[0-9]+)?)(%?)", part)
        values.append(
            round_half_up(float(found[1]) * (255 if found[2] else 100) / 100) if found else 256
        )
    if len(values) != 3 or max(values) > 255:
        raise FormatError(
            f"line {number:,}: a colour is three values to 255, not {' '.join(parts)[:40]!r}."
        )
    return values[0], values[1], values[2]


def _from_hex(digits: str) -> Color:
    red, green, blue = bytes.fromhex(
        "".join(2 * d for d in digits) if len(digits) == 3 else digits[:6]
    )
    return red, green, blue


def _is_numbers(line: str) -> bool:
    return not re.search(r"[^-+.,;\s0-9]", line) and bool(re.search("[0-9]", line))


def _marked_colors(number: int, line: str, first_number: int) -> list[Color]:
    colors = []
    for hashed, prefixed, arguments in MARKED_COLOR.findall(line):
        parts = re.findall(r"[^\s,/]+", arguments)
        if (len(hashed) == 8 and hashed[6:].lower() != "ff") or parts[3:] not in (
            [],
            ["1"],
            ["1.0"],
            ["255"],
            ["100%"],
        ):
            warn(f"line {number:,}: the alpha of a colour is dropped.")
        colors.append(
            _from_hex(hashed or prefixed) if hashed or prefixed else _from_parts(number, parts[:3])
        )
    rest = MARKED_COLOR.sub("", line)
    is_frame = not re.search(r"\w", rest) or number == first_number  # brackets, or a heading
    if MISSPELLED_COLOR.search(rest) or not (colors or is_frame):
        raise FormatError(
            f"line {number:,}: {rest[:40]!r} is no colour. Write #RRGGBB or rgb(r, g, b)."
        )
    return colors
