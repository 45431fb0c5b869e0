"""Write what a command made, in the format that the name and the flags ask for."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterable

from ..errors import InputError
from ..files import (
    BMP_EXTENSIONS,
    PNM_EXTENSIONS,
    check_image_extension,
    encode_image,
    extension_of,
    naming,
)
from ..formats.wav import encode_wav
from ..image import Picture
from ..sound import Sound
from .options import refuse
from .progress import progress_bar

BMP_FLAGS = ["--depth", "--rle", "--top-down"]


def protect(inputs: Iterable[str | None], outputs: Iterable[str | None]) -> None:
    """Refuse to write over an input, under any of its names, or twice to one place."""
    sources = [path for path in inputs if path and os.path.exists(path)]
    seen = set()
    for output in filter(None, outputs):
        if os.path.exists(output) and any(os.path.samefile(output, path) for path in sources):
            raise InputError(
                f"{output}: this is also an input, which would be lost. Choose another name."
            )
        if os.path.realpath(output) in seen:
            raise InputError(
                f"{output}: two results would be written there. Give them different names."
            )
        seen.add(os.path.realpath(output))


def check_target(path: str, is_sound: bool, args: Namespace) -> None:
    """Find fault with an output's name and flags before any long work is done."""
    extension = extension_of(path)
    with naming(path):
        if is_sound and extension != ".wav":
            raise InputError("a sound is written as WAV. End the name with .wav.")
        if not is_sound:
            check_image_extension(extension)
            refuse(args, ["--wav-encoding"], "to an image")
        refuse(args, [] if extension in BMP_EXTENSIONS else BMP_FLAGS, f"to {extension} files")
        refuse(args, [] if extension in PNM_EXTENSIONS else ["--plain"], f"to {extension} files")


def encode_for(path: str, item: Picture | Sound, args: Namespace) -> bytes:
    check_target(path, isinstance(item, Sound), args)
    extension = extension_of(path)
    with progress_bar("writing"), naming(path):
        if isinstance(item, Sound):
            return encode_wav(item, encoding=args.wav_encoding or "pcm")
        return encode_image(
            item, extension, bits=args.depth, top_down=args.top_down, rle=args.rle, plain=args.plain
        )
