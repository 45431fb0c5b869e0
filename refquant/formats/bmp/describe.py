"""The fields of a BMP's headers, each with its offset and meaning."""

from __future__ import annotations

import struct

from ...inputs import as_bytes
from ...limits import MAX_PIXELS
from ..fields import Field
from .headers import Headers, field_offset, read_headers

HEADER_NAMES = {
    12: "BITMAPCOREHEADER",
    16: "short OS/2 2.x header",
    40: "BITMAPINFOHEADER",
    52: "BITMAPV2INFOHEADER",
    56: "BITMAPV3INFOHEADER",
    64: "OS/2 2.x header",
    108: "BITMAPV4HEADER",
    124: "BITMAPV5HEADER",
}
# What longer headers add, as (offset, struct code, name, meaning).
MASK_FIELDS = [
    (54, "I", "bV5RedMask", "the bits of a pixel that hold red"),
    (58, "I", "bV5GreenMask", "the bits of a pixel that hold green"),
    (62, "I", "bV5BlueMask", "the bits of a pixel that hold blue"),
    (66, "I", "bV5AlphaMask", "the bits of a pixel that hold alpha"),
]
COLOR_SPACE_FIELDS = [
    (70, "I", "bV5CSType", "kind of colour space (not applied)"),
    (74, "9i", "bV5Endpoints", "CIE XYZ of the primaries (not applied)"),
    (110, "3I", "bV5Gamma", "gamma of red, green and blue (not applied)"),
    (122, "I", "bV5Intent", "rendering intent (not applied)"),
    (126, "I", "bV5ProfileData", "where the colour profile starts, from byte 14"),
    (130, "I", "bV5ProfileSize", "bytes in the colour profile"),
    (134, "I", "bV5Reserved", "reserved"),
]
OS2_FIELDS = [
    (54, "H", "usUnits", "unit of the resolution; 0 is pixels per metre"),
    (56, "H", "usReserved", "reserved"),
    (58, "H", "usRecording", "row order; 0 is bottom row first"),
    (60, "H", "usRendering", "halftoning method"),
    (62, "2I", "cSize1, cSize2", "halftoning parameters"),
    (70, "I", "ulColorEncoding", "colour model; 0 is RGB"),
    (74, "I", "ulIdentifier", "free for the writing program"),
]


def describe_bmp(data: bytes, *, max_pixels: int = MAX_PIXELS) -> list[Field]:
    """List the header fields in the order of the file."""
    data = as_bytes(data)
    headers = read_headers(data, max_pixels=max_pixels)
    return _file_fields(headers, len(data)) + _info_fields(headers) + _later_fields(data, headers)


def _file_fields(headers: Headers, file_size: int) -> list[Field]:
    file = headers.file
    size_note = _unless_equal(file.file_size, file_size)
    offset_note = _unless_equal(file.pixel_offset, headers.pixel_offset)
    return [
        Field(0, "bfType", "BM", "the signature of a BMP file"),
        Field(2, "bfSize", file.file_size, "bytes in the file" + size_note),
        Field(6, "bfReserved1", file.reserved1, "reserved"),
        Field(8, "bfReserved2", file.reserved2, "reserved"),
        Field(10, "bfOffBits", file.pixel_offset, "where the pixels start" + offset_note),
    ]


def _info_fields(headers: Headers) -> list[Field]:
    info = headers.info
    first_row = "top" if headers.top_down else "bottom"
    fields = [
        (14, "biSize", info.size, f"bytes in this header: {HEADER_NAMES[info.size]}"),
        (18, "biWidth", info.width, "pixels in a row"),
        (22, "biHeight", info.height, f"rows; the {first_row} row comes first"),
        (26, "biPlanes", info.planes, "always 1"),
        (28, "biBitCount", info.bit_count, "bits per pixel"),
        (30, "biCompression", info.compression, f"how pixels are stored: {headers.method}"),
        (34, "biSizeImage", info.image_size, "bytes of pixel data; may be 0 if uncompressed"),
        (38, "biXPelsPerMeter", info.x_pixels_per_meter, "pixels per metre, across"),
        (42, "biYPelsPerMeter", info.y_pixels_per_meter, "pixels per metre, down"),
        (46, "biClrUsed", info.colors_used, "palette entries; 0 is all that the depth allows"),
        (50, "biClrImportant", info.colors_important, "entries needed for display; 0 is all"),
    ]
    stored = fields[:5] if info.size < 40 else fields
    return [Field(field_offset(info, at), name, value, why) for at, name, value, why in stored]


def _later_fields(data: bytes, headers: Headers) -> list[Field]:
    size = headers.info.size
    masks_end = {"BI_BITFIELDS": 66, "BI_ALPHABITFIELDS": 70}.get(headers.method, 0)
    fields = []
    for offset, code, name, meaning in (
        OS2_FIELDS if size == 64 else MASK_FIELDS + COLOR_SPACE_FIELDS
    ):
        if offset >= max(14 + size, masks_end):
            break
        numbers = struct.unpack_from("<" + code, data, offset)
        if name.endswith(("Mask", "CSType")):
            unused = " (ignored: not BI_BITFIELDS)" if "Mask" in name and not masks_end else ""
            fields.append(Field(offset, name, f"0x{numbers[0]:08x}", meaning + unused))
        else:
            value = numbers[0] if len(numbers) == 1 else " ".join(map(str, numbers))
            fields.append(Field(offset, name, value, meaning))
    return fields


def _unless_equal(stated: int, actual: int) -> str:
    return "" if stated == actual else f" (really {actual:,})"
