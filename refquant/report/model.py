"""What a report is made of. All text is plain, and is escaped when it is rendered."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Union

from ..image import Color, Picture
from ..sound import Sound
from .plot import Plot

Cell = Union[str, float, None]


@dataclass(frozen=True)
class Text:
    """A paragraph, which may open with a `lead` in bold."""

    text: str
    lead: str = ""


@dataclass(frozen=True)
class Formula:
    """Lines of mathematics in Unicode. _{...} is a subscript and ^{...} a superscript."""

    text: str


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Table:
    """Rows of words and numbers. Floats are shown in the format `style`, and None as undefined."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    style: str = ".4f"

    def texts(self) -> list[list[str]]:
        return [[cell_text(cell, self.style) for cell in row] for row in self.rows]

    def is_numeric(self, column: int) -> bool:
        return any(not isinstance(row[column], str) for row in self.rows)


@dataclass(frozen=True)
class Figure:
    """A picture with its caption, and the name of the file that holds it in full, if one does."""

    picture: Picture
    caption: str = ""
    file: str | None = None


@dataclass(frozen=True)
class Swatches:
    colors: Sequence[Color]
    caption: str = ""


@dataclass(frozen=True)
class Audio:
    sound: Sound
    caption: str = ""
    file: str | None = None


@dataclass(frozen=True)
class Gallery:
    """Things to set side by side, in as many of `columns` as the screen has room for."""

    items: Sequence[Block]
    columns: int = 3


@dataclass(frozen=True)
class Folded:
    """Blocks that stay out of sight until the reader opens their `summary`."""

    summary: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Slider:
    """One of several frames at a time, each under its caption. On paper it is the last."""

    label: str
    frames: Sequence[tuple[str, Block]]


Block = Union[Text, Formula, Code, Table, Figure, Swatches, Audio, Plot, Gallery, Folded, Slider]


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    subsections: Sequence[Section] = ()


@dataclass(frozen=True)
class Report:
    """The `conclusions` come straight after the introduction, before the table of contents."""

    title: str
    introduction: Sequence[Block]
    sections: Sequence[Section]
    conclusions: Sequence[Block] = ()


def cell_text(cell: Cell, style: str = ".4f") -> str:
    """Spell a number for people.

    >>> [cell_text(cell, ".2f") for cell in (1234, -0.001, math.inf, None)]
    ['1234', '0.00', 'infinite', 'undefined']
    """
    if cell is None:
        return "undefined"
    if isinstance(cell, (str, int)):
        return str(cell)
    if math.isinf(cell):
        return "infinite" if cell > 0 else "-infinite"
    text = format(float(cell), style)
    return text.lstrip("-") if float(text) == 0 else text
