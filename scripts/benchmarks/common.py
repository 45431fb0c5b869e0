"""Timing, photographs and Markdown, for the sections of scripts/benchmark.py."""

import os
import sys
import time
from importlib.metadata import version
from pathlib import Path

import numpy as np
import skimage
import sklearn
from PIL import Image as Pillow

from refquant.formats.pnm import decode_pnm

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("REFQUANT_TEST_DATA", ROOT.parent / "shared" / "data")) / "photos"
SKIMAGE = Path(skimage.__file__).parent / "data"
SKLEARN = Path(sklearn.__file__).parent / "datasets" / "images"
# The palette design was tuned on the first five only.
TUNED_ON = ["astronaut", "chelsea", "coffee", "hubble", "tissue"]
OTHERS = [
    SKLEARN / "china.jpg",
    SKLEARN / "flower.jpg",
    SKIMAGE / "motorcycle_left.png",
    SKIMAGE / "rocket.jpg",
]


def photo_path(name):
    shared = SHARED / f"{name}.bmp"
    return shared if shared.exists() else SKIMAGE / f"{name}.png"


def photographs():
    folder = os.environ.get("BENCHMARK_PHOTOS")
    paths = sorted(Path(folder).iterdir()) if folder else [*map(photo_path, TUNED_ON), *OTHERS]
    return {path.stem: Pillow.open(path).convert("RGB") for path in paths if path.is_file()}


def as_ours(photo):
    magic = b"P6" if photo.mode == "RGB" else b"P5"
    return decode_pnm(magic + b" %d %d 255 " % photo.size + photo.tobytes())


def psnr(original, copy):
    errors = np.asarray(original, float).ravel() - np.asarray(copy, float).ravel()
    return 10 * np.log10(255**2 / np.mean(errors**2))


def timed(function, *arguments, runs=3, **options):
    """Give the shortest time of some runs, and the result."""
    times = []
    for _ in range(runs):
        result = None  # so that freeing the last one is not timed
        start = time.perf_counter()
        result = function(*arguments, **options)
        times.append(time.perf_counter() - start)
    return min(times), result


def marked(text, is_met):
    return text if is_met else f"**{text}, missed**"


def heading(title, packages, columns):
    names = [f"Python {sys.version.split()[0]}", *(f"{name} {version(name)}" for name in packages)]
    print(f"\n## {title}\n\n{', '.join(names)}; {os.cpu_count()} cores.\n")
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
