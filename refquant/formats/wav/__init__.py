"""WAV sounds. `chunks` draws the layout of the file."""

from .chunks import describe_wav
from .samples import ENCODINGS as ENCODINGS, decode_wav, encode_wav

__all__ = ["decode_wav", "describe_wav", "encode_wav"]
