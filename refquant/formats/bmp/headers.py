"""The records at the start of a BMP file [Gilmutdinov, study 1, section 1.2].

All numbers are little-endian.

    offset  size
         0     2  bfType "BM"      \\
         2     4  bfSize            |  BITMAPFILEHEADER
         6   2+2  bfReserved1, 2    |
        10     4  bfOffBits        /  ------------------------------------------+
        14     4  biSize           \\                                            |
        18     4  biWidth           |                                           |
        22     4  biHeight          |  BITMAPINFOHEADER                         |
        26     2  biPlanes          |                                           |
        28     2  biBitCount        |  Longer versions go on with bit masks     |
        30     4  biCompression     |  and a colour space. OS/2's of 16 bytes   |
        34     4  biSizeImage       |  ends after biBitCount; so does that of   |
        38   4+4  biX/YPelsPerMeter |  12 bytes, whose width and height take    |
        46     4  biClrUsed         |  2 bytes each.                            |
        50     4  biClrImportant   /                                            |
        54  12-16 bit masks of red, green, blue (and alpha), with BI_BITFIELDS  |
              4n  palette of n RGBQUADs: blue, green, red, 0                    |
                  rows of pixels, bottom row first, each padded to 4 bytes  <---+
"""

from __future__ import annotations

import struct
from dataclasses import dataclass

from ...errors import FormatError, bad_field, cut_short
from ...image import Color
from ...inputs import as_bytes, as_integer
from ...limits import MAX_PIXELS, check_pixels

FILE_HEADER = "<2sIHHI"
INFO_HEADER = "<IiiHHIIiiII"
CORE_HEADER = "<IHHHH"
HEADER_SIZES = (12, 16, 40, 52, 56, 64, 108, 124)
MAX_PALETTE = 65_536
# No header, masks and palette together are longer than this.
MAX_HEADER_BYTES = 14 + 124 + 4 * MAX_PALETTE

# The methods that refquant reads, by (biCompression, biBitCount).
METHODS = {
    (1, 8): "BI_RLE8",
    (2, 4): "BI_RLE4",
    (3, 16): "BI_BITFIELDS",
    (3, 32): "BI_BITFIELDS",
    (4, 24): "RLE24",
    (5, 0): "BI_PNG",
    (6, 16): "BI_ALPHABITFIELDS",
    (6, 32): "BI_ALPHABITFIELDS",
}
REFUSED = {(3, 1): "OS/2 Huffman 1D", (4, 0): "embedded JPEG", (0, 64): "64 bits per pixel"}
DEFAULT_MASKS = {16: [0x7C00, 0x03E0, 0x001F, 0], 32: [0xFF0000, 0x00FF00, 0x0000FF, 0]}


@dataclass(frozen=True)
class BitmapFileHeader:
    """BITMAPFILEHEADER: what the file is, and where its pixels start."""

    signature: bytes
    file_size: int
    reserved1: int
    reserved2: int
    pixel_offset: int


@dataclass(frozen=True)
class BitmapInfoHeader:
    """BITMAPINFOHEADER. Fields that a shorter header lacks are 0.

    A negative `height` says that the top row comes first.
    """

    size: int
    width: int
    height: int
    planes: int
    bit_count: int
    compression: int = 0
    image_size: int = 0
    x_pixels_per_meter: int = 0
    y_pixels_per_meter: int = 0
    colors_used: int = 0
    colors_important: int = 0


@dataclass(frozen=True)
class RgbQuad:
    """RGBQUAD: one palette entry, in the order of its bytes."""

    blue: int
    green: int
    red: int
    reserved: int = 0


@dataclass(frozen=True)
class Headers:
    """Everything before the pixels: the records as stored, and what follows from them.

    `masks` pick red, green, blue and alpha out of a pixel of 16 or 32 bits. `pixel_offset` is
    where the pixels really start, which is not always where bfOffBits says.
    """

    file: BitmapFileHeader
    info: BitmapInfoHeader
    method: str
    masks: list[int]
    palette: list[RgbQuad]
    pixel_offset: int

    @property
    def width(self) -> int:
        return self.info.width

    @property
    def height(self) -> int:
        return abs(self.info.height)

    @property
    def top_down(self) -> bool:
        return self.info.height < 0

    @property
    def stride(self) -> int:
        """The bytes from the start of one row to the start of the next."""
        return row_stride(self.width, self.info.bit_count)

    @property
    def padding(self) -> int:
        """The bytes at the end of each row that hold no pixel."""
        return self.stride - (self.width * self.info.bit_count + 7) // 8

    def colors(self) -> list[Color]:
        """List the palette as (red, green, blue)."""
        return [(entry.red, entry.green, entry.blue) for entry in self.palette]


def row_stride(width: int, bit_count: int) -> int:
    """Count the bytes of a row, which is padded to a multiple of four.

    >>> row_stride(301, 24) - 301 * 3
    1
    """
    return (width * bit_count + 31) // 32 * 4


def read_headers(
    data: bytes, *, max_pixels: int = MAX_PIXELS, file_size: int | None = None
) -> Headers:
    """Read and check all that precedes the pixels.

    With `file_size` given, `data` may be the start of the file alone. bfSize and biSizeImage are
    not checked, because programs often get them wrong and no reader needs them.
    """
    data, file_size = (
        as_bytes(data),
        None if file_size is None else as_integer(file_size, "file_size"),
    )
    if data[:2] != b"BM":
        raise bad_field("bfType", 0, bytes(data[:2]), "a BMP file starts with 'BM'")
    file = BitmapFileHeader(*struct.unpack(FILE_HEADER, _take(data, 0, 14, "BITMAPFILEHEADER")))
    info = _read_info_header(data)
    method = _method(info)
    check_pixels(info.width, abs(info.height), max_pixels, 18)
    masks, end = _read_masks(data, info, method)
    count, pixel_offset = _find_pixels(file, info, end, file_size or len(data))
    return Headers(file, info, method, masks, _read_palette(data, info, end, count), pixel_offset)


def field_offset(info: BitmapInfoHeader, usual: int) -> int:
    """Locate a field, which stands earlier in the 12-byte header than in all others."""
    return {22: 20, 26: 22, 28: 24}.get(usual, usual) if info.size == 12 else usual


def _read_info_header(data: bytes) -> BitmapInfoHeader:
    size = int.from_bytes(_take(data, 14, 4, "biSize"), "little")
    if size not in HEADER_SIZES:
        raise bad_field("biSize", 14, size, f"the known headers have {HEADER_SIZES} bytes")
    stored = _take(data, 14, size, "the info header")
    if size == 12:
        info = BitmapInfoHeader(*struct.unpack(CORE_HEADER, stored))
    else:
        info = BitmapInfoHeader(*struct.unpack(INFO_HEADER, (stored + bytes(24))[:40]))
    if info.width <= 0:
        raise bad_field("biWidth", 18, info.width, "it must be above 0")
    if info.height == 0:
        raise bad_field("biHeight", field_offset(info, 22), 0, "an image needs a row")
    if info.planes != 1:
        raise bad_field("biPlanes", field_offset(info, 26), info.planes, "it must be 1")
    return info


def _method(info: BitmapInfoHeader) -> str:
    bits = info.bit_count
    key = (info.compression, bits)
    if key in METHODS:
        return METHODS[key]
    if key in REFUSED:
        raise FormatError(
            f"biCompression at byte 30 is {info.compression} and biBitCount is {bits}: that is "
            f"{REFUSED[key]}, which refquant does not read. Save it as a 24-bit BMP or a PNG.",
            30,
            info.compression,
        )
    if bits not in (1, 2, 4, 8, 16, 24, 32):
        rule = "it must be 1, 2, 4, 8, 16, 24 or 32"
        raise bad_field("biBitCount", field_offset(info, 28), bits, rule)
    if info.compression != 0:
        rule = f"no such method exists for {bits} bits per pixel"
        raise bad_field("biCompression", 30, info.compression, rule)
    return "BI_RGB"


def _read_masks(data: bytes, info: BitmapInfoHeader, method: str) -> tuple[list[int], int]:
    """Give the masks that apply, and the offset where header and masks end."""
    end = 14 + info.size
    if not method.endswith("BITFIELDS"):
        return list(DEFAULT_MASKS.get(info.bit_count, [])), end
    count = 4 if info.size >= 56 or method == "BI_ALPHABITFIELDS" else 3
    masks = list(struct.unpack(f"<{count}I", _take(data, 54, 4 * count, "the bit masks")))
    for place, mask in enumerate(masks[:3]):
        if mask >> info.bit_count:
            rule = f"a pixel has only {info.bit_count} bits"
            raise bad_field("the bit mask", 54 + 4 * place, hex(mask), rule)
    if not any(masks[:3]):
        raise bad_field("every colour mask", 54, 0, "a pixel needs some bits of colour")
    return (masks + [0])[:4], max(end, 54 + 4 * count)


def _find_pixels(
    file: BitmapFileHeader, info: BitmapInfoHeader, headers_end: int, file_size: int
) -> tuple[int, int]:
    """Give the number of palette entries to read, and the offset of the pixels."""
    entry_size = 3 if info.size == 12 else 4
    has_indices = 1 <= info.bit_count <= 8
    count = (info.colors_used or 1 << info.bit_count) if has_indices else 0
    if count > MAX_PALETTE:
        raise bad_field("biClrUsed", 46, count, f"a palette has at most {MAX_PALETTE:,} entries")
    offset = file.pixel_offset
    if offset == headers_end or (offset < headers_end and offset in (0, 54)):
        # Some writers put 54 whatever precedes the pixels. A true-colour file may claim a palette
        # that it lacks, so there the file's size decides.
        pixel_bytes = row_stride(info.width, info.bit_count) * abs(info.height)
        fits = file_size == headers_end + entry_size * info.colors_used + pixel_bytes
        return count, headers_end + entry_size * (count or (info.colors_used if fits else 0))
    earliest = headers_end + (entry_size if has_indices else 0)
    if offset < earliest:
        raise bad_field("bfOffBits", 10, offset, f"pixels cannot start before byte {earliest}")
    return min(count, (offset - headers_end) // entry_size), offset


def _read_palette(data: bytes, info: BitmapInfoHeader, start: int, count: int) -> list[RgbQuad]:
    size = 3 if info.size == 12 else 4
    stored = _take(data, start, size * count, f"a palette of {count:,} entries")
    return [RgbQuad(*stored[at : at + size]) for at in range(0, len(stored), size)]


def _take(data: bytes, start: int, size: int, what: str) -> bytes:
    if len(data) < start + size:
        raise cut_short("the data", len(data), f"{what} reaches to byte {start + size:,}")
    return bytes(data[start : start + size])
