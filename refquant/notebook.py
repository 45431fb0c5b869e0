"""Pictures, quantizers and codebooks in a Jupyter notebook."""

from __future__ import annotations

import builtins
from dataclasses import dataclass

from .charts import staircase, voronoi_series
from .image import Picture, as_palette, as_picture
from .report import Audio, Plot, Swatches, Table
from .report.page import image_tag, render_block
from .scalar.evaluation import Design
from .scalar.quantizer import Quantizer
from .sound import Sound
from .vector.blocks import BlockCodebook, from_blocks
from .vector.codebook import Codebook, VectorDesign

__all__ = ["show"]

MOST_CELLS = 256  # finding the cells takes the square of their number


@dataclass(frozen=True, repr=False)
class View:
    html: str

    def _repr_html_(self) -> str:
        return self.html


def show(
    item: Picture | Sound | Quantizer | Design | Codebook | VectorDesign | Plot,
) -> View | None:
    """Display a picture, a sound, a quantizer's staircase, or a codebook's colours or cells.

    Outside a notebook it returns an object whose `html` holds the same.
    """
    view = View(_html(item))
    display = getattr(builtins, "display", None)  # IPython puts it there
    if display is None:
        return view
    display(view)
    return None


def _html(item: Picture | Sound | Quantizer | Design | Codebook | VectorDesign | Plot) -> str:
    if isinstance(item, (Design, VectorDesign)):
        item = item.quantizer if isinstance(item, Design) else item.codebook
    if isinstance(item, Quantizer):
        low, high = min(item.levels), max(item.levels)
        spare = (high - low) / len(item.levels) or 1
        steps = staircase("Q(x)", item, low - spare, high + spare)
        item = Plot(
            f"A quantizer with {len(item.levels)} levels", "input x", "output Q(x)", [steps]
        )
    if isinstance(item, Codebook):
        return _codebook_html(item)
    if isinstance(item, (Plot, Sound)):
        return render_block(item if isinstance(item, Plot) else Audio(item))
    return image_tag(as_picture(item), "a picture")


def _codebook_html(codebook: Codebook) -> str:
    codewords = codebook.codewords
    low, high = min(map(min, codewords)), max(map(max, codewords))
    title = f"A codebook of {len(codewords)} codewords"
    pixels = [[int(x + 0.5) for x in codeword] for codeword in codewords]
    if isinstance(codebook, BlockCodebook) and codebook.dimension > 2 and 0 <= low <= high <= 255:
        across, down = codebook.shape
        columns = min(16, len(pixels))
        pixels += [[255] * codebook.dimension] * (-len(pixels) % columns)
        sheet = from_blocks(pixels, codebook.shape, columns * across, len(pixels) // columns * down)
        return f'<div style="zoom: {max(1, 32 // across)}">{image_tag(sheet, title)}</div>'
    if codebook.dimension == 3 and low >= 0 and 1 < high <= 255:
        return render_block(Swatches(as_palette(pixels), title))
    if codebook.dimension == 2 and len(codewords) <= MOST_CELLS:
        spare = (high - low) / 4 or 1
        cells = voronoi_series(codewords, low - spare, high + spare)
        return render_block(
            Plot(title, "first coordinate", "second coordinate", cells, square=True)
        )
    names = ["index", *(f"x{axis}" for axis in range(codebook.dimension))]
    return render_block(Table(names, [[i, *c] for i, c in enumerate(codewords)], title, ".6g"))
