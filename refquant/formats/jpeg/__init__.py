"""JPEG, for reading [T.81]. `decode` has the four steps, and `segments` the layout of the file."""

from .decode import decode_jpeg
from .segments import describe_jpeg

__all__ = ["decode_jpeg", "describe_jpeg"]
