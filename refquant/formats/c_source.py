"""C headers: the include guard, arrays, and a picture as a display takes it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..errors import InputError
from ..image import IndexedImage, Picture
from .display import Framebuffer
from .png.encode import alpha_of_entries


def as_identifier(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        raise InputError(f"--name must be a C identifier, not {name!r}.")
    return name


def guarded(name: str, lines: Sequence[str]) -> str:
    """Wrap lines in an include guard. It keeps the name's case, since C does."""
    guard = f"REFQUANT_{as_identifier(name)}_H"
    return "\n".join([f"#ifndef {guard}", f"#define {guard}", "", *lines, "", "#endif"])


def picture_header(picture: Picture, pixels: Framebuffer, name: str) -> bytes:
    is_packed = bool(pixels.palette) and pixels.bits <= 8
    layout = (
        "first pixel in the highest bits, each row padded to a byte"
        if is_packed
        else "one item each"
    )
    lines = [
        "#include <stdint.h>",
        "",
        f"#define {name}_width {picture.width}",
        f"#define {name}_height {picture.height}",
        f"#define {name}_bits {pixels.bits}",
    ]
    if pixels.palette:
        colors = [f"{{{r}, {g}, {b}}}" for r, g, b in pixels.palette]
        lines += ["", "/* Red, green, blue. */"]
        lines += _array(f"uint8_t {name}_palette[{len(colors)}][3]", colors, 4)
    if picture.alpha is not None:
        alphas = _alphas(picture, pixels)
        lines += ["", "/* For each entry: 0 is hidden, and 255 opaque. */"]
        lines += _array(f"uint8_t {name}_alpha[{len(alphas)}]", list(map(str, alphas)), 16)
    items = [f"0x{item:0{2 * pixels.size}x}" for item in pixels.items]
    lines += ["", f"/* Top row first, {pixels.bits} bits a pixel, {layout}. */"]
    lines += _array(
        f"uint{8 * pixels.size}_t {name}_pixels[{len(items)}]", items, 16 // pixels.size
    )
    return (f"/* Written by refquant. */\n{guarded(name + '_pixels', lines)}\n").encode()


def _alphas(picture: Picture, pixels: Framebuffer) -> bytes:
    if isinstance(picture, IndexedImage) and picture.palette == pixels.palette:
        alphas = alpha_of_entries(picture, picture.alpha)
        if alphas is not None:
            return alphas.ljust(len(pixels.palette), b"\xff")
    raise InputError("a header keeps transparency in its palette only. Give --background.")


def _array(declaration: str, items: Sequence[str], per_line: int) -> list[str]:
    rows = [", ".join(items[at : at + per_line]) for at in range(0, len(items), per_line)]
    return [f"static const {declaration} = {{", *(f"    {row}," for row in rows), "};"]
