"""Windows and OS/2 bitmaps. `headers` draws the layout of the file."""

from .decode import decode_bmp
from .describe import describe_bmp
from .encode import encode_bmp
from .headers import BitmapFileHeader, BitmapInfoHeader, Headers, RgbQuad, read_headers
from .rows import BmpReader, BmpWriter

__all__ = [
    "BitmapFileHeader",
    "BitmapInfoHeader",
    "BmpReader",
    "BmpWriter",
    "Headers",
    "RgbQuad",
    "decode_bmp",
    "describe_bmp",
    "encode_bmp",
    "read_headers",
]
