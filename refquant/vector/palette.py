"""Palettes: design one, or take a fixed one, and map a picture onto it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..arith import round_half_up
from ..image import Color, IndexedImage, Picture, Plane, as_palette, to_rgb, with_maxval
from ..inputs import check_choice
from ..iteration import Progress, part_of
from .codebook import VectorDesign, as_codebook_size, grid_codebook
from .dither import floyd_steinberg
from .median_cut import median_cut
from .nearest import NearestSearch
from .training import TrainingSet, Vector
from .tuned import EFFORTS, tuned_lbg

__all__ = ["apply_palette", "design_palette", "palette_of", "quantize_colors", "web_palette"]

METHODS = ("lbg", "median-cut")


def quantize_colors(
    picture: Picture,
    colors: int,
    *,
    method: str = "lbg",
    effort: str = "normal",
    dither: bool = False,
    progress: Progress | None = None,
) -> IndexedImage:
    """Reduce a picture to a palette of so many `colors`. One that has no more is unchanged.

    `method` is "lbg" or "median-cut". `effort`, for LBG, is "fast", "normal" or "best".

    >>> from refquant import Image
    >>> image = Image.from_pixels(3, 1, [(0, 0, 0), (250, 0, 0), (254, 2, 0)])
    >>> quantize_colors(image, 2)
    IndexedImage(indices=Plane(3, 1, [0, 1, 1], maxval=255), palette=[(0, 0, 0), (252, 1, 0)])
    """
    training = TrainingSet.of_colors([picture])
    design = _design(training, colors, method, effort, part_of(progress, 0, 0.3 if dither else 1))
    palette = palette_from(design.codewords)
    if dither:
        return apply_palette(picture, palette, dither=True, progress=part_of(progress, 0.3, 1))
    vectors = training.vectors
    del training  # the rest of it is as large again, and no longer needed
    return _through_table(picture, dict(zip(vectors, design.distinct_indices)), palette)


def design_palette(
    pictures: Picture | Iterable[Picture],
    colors: int,
    *,
    method: str = "lbg",
    effort: str = "normal",
    progress: Progress | None = None,
) -> list[Color]:
    """Design one palette for several pictures. Given a generator, it holds one at a time."""
    training = TrainingSet.of_colors(pictures)
    return palette_from(_design(training, colors, method, effort, progress).codewords)


def apply_palette(
    picture: Picture,
    palette: Iterable[Iterable[int]],
    *,
    dither: bool = False,
    progress: Progress | None = None,
) -> IndexedImage:
    """Send each pixel to its exactly nearest entry, or `dither` by Floyd-Steinberg."""
    colors = as_palette(palette)
    as_codebook_size(len(colors))
    if dither:
        planes = to_rgb(with_maxval(picture, 255)).planes
        return _indexed(planes[0], floyd_steinberg(planes, colors, progress), colors)
    training = TrainingSet.of_colors([picture])
    indices = NearestSearch(training).indices(colors)
    return _through_table(picture, dict(zip(training.vectors, indices)), colors)


def web_palette() -> list[Color]:
    """List the 216 colours whose components are multiples of 51 [Araujo, section 2.5]."""
    return palette_from(grid_codebook(range(0, 256, 51), 3).codewords)


def palette_of(picture: Picture) -> list[Color]:
    """Give a palette image's own palette, or else the picture's distinct colours, sorted."""
    if isinstance(picture, IndexedImage):
        return list(picture.palette)
    return sorted(set(to_rgb(with_maxval(picture, 255)).pixels()))


def _design(
    training: TrainingSet, colors: int, method: str, effort: str, progress: Progress | None
) -> VectorDesign:
    check_choice(method, "the palette method", METHODS)
    check_choice(effort, "the effort", EFFORTS)
    if method == "median-cut":
        return median_cut(training, colors)
    return tuned_lbg(training, colors, effort=effort, progress=progress)


def palette_from(codewords: Iterable[Sequence[float]]) -> list[Color]:
    """Round codewords of three coordinates to colours."""
    return as_palette([map(round_half_up, codeword) for codeword in codewords])


def _through_table(
    picture: Picture, index_of: Mapping[Vector, int], palette: list[Color]
) -> IndexedImage:
    image = to_rgb(with_maxval(picture, 255))
    return _indexed(image.red, map(index_of.__getitem__, image.pixels()), palette)


def _indexed(shape: Plane, indices: Iterable[int], palette: list[Color]) -> IndexedImage:
    maxval = max(255, len(palette) - 1)
    values = bytes(indices) if maxval == 255 else indices
    return IndexedImage(Plane(shape.width, shape.height, values, maxval), palette)
