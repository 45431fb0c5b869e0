"""The three kinds of picture: a grey `Plane`, an RGB `Image`, an `IndexedImage` with a palette."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Union

from .arith import rescale
from .errors import InputError
from .inputs import as_integer, as_integers, as_list

__all__ = ["Color", "Image", "IndexedImage", "Picture", "Plane", "to_rgb", "with_maxval"]

Color = tuple[int, int, int]


@dataclass
class Plane:
    """A rectangle of integers from 0 to `maxval`, as one flat list, top row first.

    >>> Plane(3, 2, range(6)).rows()
    [[0, 1, 2], [3, 4, 5]]
    """

    width: int
    height: int
    values: list[int]
    maxval: int

    def __init__(self, width: int, height: int, values: Iterable[int], maxval: int = 255) -> None:
        self.width = as_integer(width, "the width", 1)
        self.height = as_integer(height, "the height", 1)
        self.maxval = as_integer(maxval, "maxval", 1, 65535)
        self.values = _pixel_values(values, self.maxval)
        if len(self.values) != self.width * self.height:
            raise InputError(
                f"a plane of {width} x {height} needs {self.width * self.height:,} values, "
                f"not {len(self.values):,}."
            )

    def __repr__(self) -> str:
        shown = repr(self.values) if len(self.values) <= 64 else "[...]"
        return f"Plane({self.width}, {self.height}, {shown}, maxval={self.maxval})"

    @staticmethod
    def from_rows(rows: Iterable[Iterable[int]], *, maxval: int = 255) -> Plane:
        """Build a plane from a list of rows or a two-dimensional array."""
        width, height, values = _join_rows(rows)
        return Plane(width, height, values, maxval)

    def rows(self) -> list[list[int]]:
        """Cut the values into rows."""
        return [self.values[y * self.width : (y + 1) * self.width] for y in range(self.height)]

    def with_values(self, values: Iterable[int]) -> Plane:
        """Make a plane of the same size and depth."""
        return Plane(self.width, self.height, values, self.maxval)

    def mapped(self, table: Sequence[int], *, maxval: int | None = None) -> Plane:
        """Replace each value v by table[v]."""
        values = (table[value] for value in self.values)
        fits_bytes = min(table) >= 0 and max(table) <= 255  # an eighth of a list's memory
        return Plane(
            self.width, self.height, bytes(values) if fits_bytes else values, maxval or self.maxval
        )


@dataclass
class Image:
    """A colour picture: three planes of one size and depth."""

    red: Plane
    green: Plane
    blue: Plane

    def __post_init__(self) -> None:
        if len({(plane.width, plane.height, plane.maxval) for plane in self.planes}) > 1:
            raise InputError("the three planes of an image must share one size and one maxval.")

    @staticmethod
    def from_pixels(
        width: int, height: int, pixels: Iterable[Iterable[int]], *, maxval: int = 255
    ) -> Image:
        """Build an image from (red, green, blue) triples, top row first."""
        triples = [as_list(pixel, "a pixel") for pixel in as_list(pixels, "the pixels")]
        if set(map(len, triples)) != {3}:
            raise InputError("each pixel must be three values: red, green and blue.")
        planes = [Plane(width, height, [t[i] for t in triples], maxval) for i in range(3)]
        return Image(*planes)

    @staticmethod
    def from_rows(rows: Iterable[Iterable[Iterable[int]]], *, maxval: int = 255) -> Image:
        """Build an image from rows of triples, or an array of shape (height, width, 3)."""
        width, height, pixels = _join_rows(rows)
        return Image.from_pixels(width, height, pixels, maxval=maxval)

    @property
    def planes(self) -> list[Plane]:
        return [self.red, self.green, self.blue]

    @property
    def width(self) -> int:
        return self.red.width

    @property
    def height(self) -> int:
        return self.red.height

    @property
    def maxval(self) -> int:
        return self.red.maxval

    def pixels(self) -> Iterator[Color]:
        """Go through the (red, green, blue) triples, top row first."""
        return zip(self.red.values, self.green.values, self.blue.values)


@dataclass
class IndexedImage:
    """A palette of 8-bit colours, and a plane that holds each pixel's place in it.

    >>> list(to_rgb(IndexedImage(Plane(2, 1, [1, 0]), [(0, 0, 0), (255, 128, 0)])).pixels())
    [(255, 128, 0), (0, 0, 0)]
    """

    indices: Plane
    palette: list[Color]

    def __init__(self, indices: Plane, palette: Iterable[Iterable[int]]) -> None:
        self.indices = indices
        self.palette = as_palette(palette)
        if indices.maxval >= len(self.palette):
            as_integer(max(indices.values), "a palette index", 0, len(self.palette) - 1)

    @property
    def width(self) -> int:
        return self.indices.width

    @property
    def height(self) -> int:
        return self.indices.height

    @property
    def maxval(self) -> int:
        return 255


Picture = Union[Plane, Image, IndexedImage]


def as_palette(colors: Iterable[Iterable[int]]) -> list[Color]:
    palette = []
    for color in as_list(colors, "a palette"):
        parts = as_integers(color, "a colour")
        if len(parts) != 3 or min(parts) < 0 or max(parts) > 255:
            raise InputError(f"a palette colour must be three values from 0 to 255, not {parts}.")
        palette.append((parts[0], parts[1], parts[2]))
    if not palette:
        raise InputError("a palette needs at least one colour.")
    return palette


def as_picture(data: Any) -> Picture:
    """Accept a picture, or rows of grey values or of triples. A `uint16` array is 16 bits deep."""
    if isinstance(data, (Plane, Image, IndexedImage)):
        return data
    if isinstance(data, (str, bytes)):
        raise InputError("a picture is needed here. Open a file with read_image first.")
    maxval = 65535 if str(getattr(data, "dtype", "")) == "uint16" else 255
    width, height, items = _join_rows(data)
    if isinstance(items[0], (list, tuple)):
        return Image.from_pixels(width, height, items, maxval=maxval)
    return Plane(width, height, items, maxval)


def as_pictures(data: Any) -> Iterator[Picture]:
    """Accept one picture, or several to be taken one at a time."""
    is_one = isinstance(data, (Plane, Image, IndexedImage, str)) or hasattr(data, "dtype")
    return map(as_picture, [data] if is_one else data)


def as_plane(data: Any) -> Plane:
    """Accept a grey picture of any kind."""
    planes = planes_of(data)
    if len(planes) > 1:
        raise InputError("one plane is needed here. Take luma(picture), or a plane of the image.")
    return planes[0]


def plane_count(picture: Picture) -> int:
    if isinstance(picture, IndexedImage):
        return 1 if all(red == green == blue for red, green, blue in picture.palette) else 3
    return 1 if isinstance(picture, Plane) else 3


def plane_at(picture: Picture, place: int) -> Plane:
    """Give red (0), green (1) or blue (2). A grey picture has the same in each place."""
    if isinstance(picture, IndexedImage):
        return picture.indices.mapped([color[place] for color in picture.palette], maxval=255)
    return picture if isinstance(picture, Plane) else picture.planes[place]


def planes_of(picture: Picture) -> list[Plane]:
    """List the one plane of a grey picture, or red, green and blue."""
    picture = as_picture(picture)
    return [plane_at(picture, place) for place in range(plane_count(picture))]


def from_planes(planes: Sequence[Plane]) -> Plane | Image:
    return planes[0] if len(planes) == 1 else Image(*planes)


def to_rgb(picture: Picture) -> Image:
    """See any picture as red, green and blue. A grey plane becomes three equal ones."""
    planes = planes_of(picture)
    return Image(*(planes * 3 if len(planes) == 1 else planes))


def each_plane(picture: Picture, change: Callable[[Plane], Plane]) -> Plane | Image:
    return from_planes([change(plane) for plane in planes_of(picture)])


def with_maxval(picture: Picture, maxval: int) -> Picture:
    """Change the depth: v * new / old, rounded half up.

    >>> with_maxval(Plane(3, 1, [0, 1, 3], maxval=3), 255).values
    [0, 85, 255]
    """
    picture = as_picture(picture)
    maxval = as_integer(maxval, "maxval", 1, 65535)
    if picture.maxval == maxval:
        return picture
    table = [rescale(value, picture.maxval, maxval) for value in range(picture.maxval + 1)]
    return each_plane(picture, lambda plane: plane.mapped(table, maxval=maxval))


def _join_rows(rows: Iterable[Any]) -> tuple[int, int, list[Any]]:
    listed = [as_list(row, "a row of a picture") for row in as_list(rows, "a picture")]
    if not listed or not listed[0] or len(set(map(len, listed))) > 1:
        raise InputError("a picture needs at least one pixel, and rows of one length.")
    return len(listed[0]), len(listed), [item for row in listed for item in row]


def _pixel_values(data: Iterable[int], maxval: int) -> list[int]:
    if maxval == 255 and isinstance(data, (bytes, bytearray, list)):
        try:
            return list(bytes(data))  # checks type and range at once, and fastest
        except (TypeError, ValueError):
            pass
    values = as_integers(data, "pixel values")
    for value in (min(values), max(values)) if values else ():
        as_integer(value, "a pixel value", 0, maxval)
    return values
