"""Baseline TIFF in strips, for reading [TIFF]. `directory` draws the layout of the file."""

from .decode import decode_tiff
from .directory import describe_tiff

__all__ = ["decode_tiff", "describe_tiff"]
