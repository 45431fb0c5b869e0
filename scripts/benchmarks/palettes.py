"""Palette quality and time, against Pillow, libimagequant and scikit-learn."""

from __future__ import annotations

from typing import Any

import imagequant
import numpy as np
from common import Pillow, as_ours, heading, marked, photographs, psnr, row, timed
from sklearn.cluster import KMeans

import refquant

# For each effort: the peer whose PSNR it must pass, the peer it is timed against, and the bound.
TARGETS = {
    "fast": ("Pillow", "libimagequant", 5),
    "normal": ("libimagequant", "scikit-learn", 0.5),
    "best": ("scikit-learn", "scikit-learn", 2),
}


def kmeans(photo: Any, colors: int, seed: int) -> Any:
    fitted = KMeans(colors, n_init=1, random_state=seed).fit(
        np.asarray(photo, float).reshape(-1, 3)
    )
    return np.floor(fitted.cluster_centers_ + 0.5)[fitted.labels_]


def peers(photo: Any, colors: int) -> dict[str, tuple[float, float]]:
    """Give each peer's time and PSNR. scikit-learn has the better of two seeds in both."""
    pillow = timed(photo.quantize, colors, dither=Pillow.Dither.NONE)
    liq = timed(imagequant.quantize_pil_image, photo, dithering_level=0, max_colors=colors)
    seeds = [timed(kmeans, photo, colors, seed, runs=1) for seed in (0, 1)]
    return {
        "Pillow": (pillow[0], psnr(photo, pillow[1].convert("RGB"))),
        "libimagequant": (liq[0], psnr(photo, liq[1].convert("RGB"))),
        "scikit-learn": (
            min(time for time, _ in seeds),
            max(psnr(photo, copy) for _, copy in seeds),
        ),
    }


def main() -> None:
    qualities = [name for effort, (peer, _, _) in TARGETS.items() for name in (peer, f"`{effort}`")]
    ratios = [f"`{effort}` / {peer}" for effort, (_, peer, _) in TARGETS.items()]
    heading(
        "Palettes",
        ["pillow", "imagequant", "scikit-learn"],
        ["photograph", "colours", *qualities, *ratios],
    )
    for name, photo in photographs().items():
        image = as_ours(photo)
        for colors in 16, 256:
            theirs, decibels, times = peers(photo, colors), [], []
            for effort, (rival, clock, bound) in TARGETS.items():
                runs = 1 if effort == "best" else 3
                time, result = timed(
                    refquant.quantize_colors, image, colors, effort=effort, runs=runs
                )
                ours, ratio = refquant.psnr(image, result), time / theirs[clock][0]
                decibels += [
                    f"{theirs[rival][1]:.2f}",
                    marked(f"{ours:.2f}", ours > theirs[rival][1]),
                ]
                times.append(marked(f"{ratio:.2f} ({time:.1f} s)", colors < 256 or ratio <= bound))
            row(name, colors, *decibels, *times)


main()
