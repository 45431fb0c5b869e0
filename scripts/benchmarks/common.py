"""Timing, photographs and Markdown, for the sections of scripts/benchmark.py."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import skimage
import sklearn
from PIL import Image

from refquant.formats.pnm import decode_pnm

Pillow: Any = Image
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


def photo_path(name: str) -> Path:
    shared = SHARED / f"{name}.bmp"
    return shared if shared.exists() else SKIMAGE / f"{name}.png"


def photographs() -> dict[str, Any]:
    folder = os.environ.get("BENCHMARK_PHOTOS")
    paths = sorted(Path(folder).iterdir()) if folder else [*map(photo_path, TUNED_ON), *OTHERS]
    return {path.stem: Pillow.open(path).convert("RGB") for path in paths if path.is_file()}


def as_ours(photo: Any) -> Any:
    magic = b"P6" if photo.mode == "RGB" else b"P5"
    return decode_pnm(magic + b" %d %d 255 " % photo.size + photo.tobytes())


def psnr(original: Any, copy: Any) -> float:
    errors = np.asarray(original, float).ravel() - np.asarray(copy, float).ravel()
    return float(10 * np.log10(255**2 / np.mean(errors**2)))


def timed(
    function: Callable[..., Any], *arguments: Any, runs: int = 3, **options: Any
) -> tuple[float, Any]:
    """Give the shortest time of some runs, and the result."""
    times = []
    for _ in range(runs):
        result = None  # so that freeing the last one is not timed
        start = time.perf_counter()
        result = function(*arguments, **options)
        times.append(time.perf_counter() - start)
    return min(times), result


# A child of this large process would inherit its peak, so a small process starts the command.
MEASURE = """import resource, subprocess, sys
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(status, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)"""


def measured(line: str, status: int = 0) -> tuple[float, float]:
    """Run a whole refquant command. Give its CPU seconds, and its peak memory in MB."""
    command = [sys.executable, "-c", MEASURE, sys.executable, "-m", "refquant", *line.split()]
    found, seconds, peak = map(float, subprocess.check_output(command).split())
    if found != status:
        sys.exit(f"refquant {line} ended with status {found:.0f}.")
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def marked(text: str, is_met: bool) -> str:
    return text if is_met else f"**{text}, missed**"


def heading(title: str, packages: list[str], columns: list[str]) -> None:
    names = [f"Python {sys.version.split()[0]}", *(f"{name} {version(name)}" for name in packages)]
    print(f"\n## {title}\n\n{', '.join(names)}; {os.cpu_count()} cores.\n")
    row(*columns)
    print("|" + "---|" * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
