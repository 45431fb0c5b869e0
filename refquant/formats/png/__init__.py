"""Portable Network Graphics. `chunks` draws the layout of the file. This alone needs `zlib`."""

from .chunks import describe_png
from .decode import decode_png
from .encode import encode_png

__all__ = ["decode_png", "describe_png", "encode_png"]
