"""Palettes: design one, or take a fixed one, and map a picture on to it.

The main job goes straight through: count the colours, design, map.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ..arith import rescale, round_half_up
from ..door import as_pictures, palette_from_outside
from ..fast.diffusion import dither_colors, nearest_levels
from ..fast.distance import nearest
from ..fast.packed import Values, are_bytes, count_tuples
from ..fast.search import NearestSearch
from ..fast.shortlists import ColorCubes
from ..image import (
    Color,
    IndexedImage,
    Picture,
    as_palette,
    as_picture,
    carried,
    cut_into_rows,
    plane_of,
    plane_of_rows,
    rgb_channels,
)
from ..inputs import check_choice
from ..iteration import Progress, part_of, watched
from ..limits import MAX_CODEWORDS
from ..seeded import SeededRandom
from .codebook import as_codebook_size, grid_codebook
from .dither import BAYER, Dither, dither_method, floyd_steinberg
from .median_cut import median_cut
from .ordered import ordered_colors
from .training import TrainingSet, Vector, from_counts
from .tuned import tuned_lbg

__all__ = ["apply_palette", "design_palette", "palette_of", "quantize_colors", "web_palette"]

METHODS = ("lbg", "median-cut")

# A picture with more pixels than this is designed for on a sample, whose size the effort sets.
LARGE_PICTURE = 1 << 20
SAMPLE_SIZES = {"fast": 1 << 17, "normal": 1 << 18, "best": 1 << 19}
FEW_COLORS = 4 * MAX_CODEWORDS
FEW_DISTANCES = 20_000  # up to so many pixels x entries, the definitions are fast enough


def quantize_colors(
    picture: Picture,
    colors: int,
    *,
    method: str = "lbg",
    effort: str = "normal",
    dither: Dither = False,
    progress: Progress | None = None,
) -> IndexedImage:
    """Reduce a picture to a palette of so many `colors`. One that has no more is unchanged.

    `method` is "lbg" or "median-cut". `effort`, for LBG, is "fast", "normal" or "best".
    A picture's `alpha` is quantized along with its colours.
    >>> from refquant import Image
    >>> image = Image.from_pixels(3, 1, [(0, 0, 0), (250, 0, 0), (254, 2, 0)])
    >>> quantize_colors(image, 2)
    IndexedImage(indices=Plane(3, 1, [0, 1, 1], maxval=255), palette=[(0, 0, 0), (252, 1, 0)])
    """
    picture = as_picture(picture, needs_color=True)
    designing, mapping = part_of(progress, 0, 0.5), part_of(progress, 0.5, 1)
    if picture.alpha is not None:
        from .translucent import apply_with_alpha, design_with_alpha  # which build on this module

        entries = design_with_alpha([picture], colors, method, effort, designing)
        return apply_with_alpha(picture, entries, dither, mapping)
    palette = design_palette(picture, colors, method=method, effort=effort, progress=designing)
    return apply_palette(picture, palette, dither=dither, progress=mapping)


def design_palette(
    pictures: Picture | Iterable[Picture],
    colors: int,
    *,
    method: str = "lbg",
    effort: str = "normal",
    progress: Progress | None = None,
) -> list[Color]:
    """Design one palette for several pictures. Given a generator, it holds one at a time."""
    colors = checked_options(colors, method, effort)
    training = from_counts(
        count_colors(rgb_channels(picture), picture.width, SAMPLE_SIZES[effort])
        for picture in as_pictures(pictures, needs_color=True)
    )
    return palette_from(codewords_for(training, colors, method, effort, progress))


def apply_palette(
    picture: Picture,
    palette: Iterable[Iterable[int]],
    *,
    dither: Dither = False,
    progress: Progress | None = None,
) -> IndexedImage:
    """Send each pixel to its exactly nearest entry, or `dither`: "floyd-steinberg" (True), "bayer".

    The `palette` may also be a colormap of floats from 0 to 1, a `Codebook`, or a design.
    """
    picture, colors = as_picture(picture, needs_color=True), palette_from_outside(palette)
    maxval = max(255, as_codebook_size(len(colors)) - 1)
    channels = rgb_channels(picture)
    if not dither_method(dither):
        indices = nearest_entries(channels, colors, progress)
        return carried(IndexedImage(plane_of(picture.width, indices, maxval), colors), picture)
    rows = zip(*[cut_into_rows(channel, picture.width) for channel in channels])
    is_small = len(channels[0]) * len(colors) <= FEW_DISTANCES
    if dither == BAYER:
        index_rows = _ordered(channels, picture.width, colors)
    else:
        index_rows = (floyd_steinberg if is_small else dither_colors)(rows, colors)
    return carried(
        IndexedImage(plane_of_rows(watched(index_rows, picture.height, progress), maxval), colors),
        picture,
    )


def _ordered(channels: Sequence[Values], width: int, colors: list[Color]) -> Iterator[list[int]]:
    if len(channels[0]) > LARGE_PICTURE:
        # A mix is costly, so round to 6 bits. The palette's own values stay as they are.
        coarse = [rescale(rescale(value, 255, 63), 63, 255) for value in range(256)]
        kept = [set(parts) for parts in zip(*colors)]
        tables = [bytes(v if v in own else coarse[v] for v in range(256)) for own in kept]
        channels = [bytes(channel).translate(table) for channel, table in zip(channels, tables)]
    rows = zip(*[cut_into_rows(channel, width) for channel in channels])
    return ordered_colors(rows, colors, ColorCubes(colors).nearest, 1 << 17)


def web_palette() -> list[Color]:
    """List the 216 colours whose components are multiples of 51 [Araujo, section 2.5]."""
    return palette_from(grid_codebook(range(0, 256, 51), 3).codewords)


def palette_of(picture: Picture) -> list[Color]:
    """Give a palette image's own palette, or else the picture's distinct colours, sorted."""
    picture = as_picture(picture)
    if isinstance(picture, IndexedImage):
        return list(picture.palette)
    return [(r, g, b) for r, g, b in sorted(count_tuples(rgb_channels(picture)))]


def checked_options(colors: int, method: str, effort: str) -> int:
    check_choice(method, "the palette method", METHODS)
    check_choice(effort, "the effort", SAMPLE_SIZES)
    return as_codebook_size(colors)


def codewords_for(
    training: TrainingSet, size: int, method: str, effort: str, progress: Progress | None
) -> list[Vector]:
    if method == "median-cut":
        return median_cut(training, size).codewords
    return tuned_lbg(training, size, effort=effort, progress=progress).codewords


def count_colors(channels: Sequence[Values], width: int, sample_size: int) -> Mapping[Any, int]:
    """Count the colours. In a large picture that has many, every n-th pixel stands for n.

    Each row starts at a seeded place, so that no regular pattern can slip between the samples.
    """
    size = len(channels[0])
    if size <= LARGE_PICTURE:
        return count_tuples(channels)
    step, random = size // sample_size, SeededRandom()
    places = [
        place
        for start in range(0, size, width)
        for place in range(start + random.integer(0, step - 1), start + width, step)
    ]
    sampled = Counter(zip(*[[channel[place] for place in places] for channel in channels]))
    if len(sampled) <= FEW_COLORS:  # a graphic, whose rarest colours may matter
        return count_tuples(channels)
    return {color: step * count for color, count in sampled.items()}


def nearest_entries(
    channels: Sequence[Values], entries: Sequence[Sequence[int]], progress: Progress | None = None
) -> Values:
    """Give the index of each pixel's nearest entry, for any number of channels of any depth."""
    if len(channels[0]) * len(entries) <= FEW_DISTANCES:
        return [nearest(pixel, entries) for pixel in zip(*channels)]
    if len(channels) == 1:
        table = nearest_levels([entry[0] for entry in entries], max(channels[0]))
        return array("H", (table[value] for value in channels[0]))
    if len(channels) == 3 and are_bytes(channels):
        return ColorCubes(entries).indices(channels, part_of(progress, 0, 1))
    training = from_counts([count_tuples(channels)])
    index_of = dict(zip(training.vectors, NearestSearch(training).indices(entries)))
    return array("H", (index_of[pixel] for pixel in zip(*channels)))


def palette_from(codewords: Iterable[Sequence[float]]) -> list[Color]:
    """Round codewords of three coordinates to colours."""
    return as_palette([map(round_half_up, codeword) for codeword in codewords])
