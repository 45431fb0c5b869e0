"""Draw the README's picture: the built-in scene, in 16 colours, and in 4 greys.

python3 scripts/make_picture.py
"""

from __future__ import annotations

import sys

from environments import ROOT

sys.path.insert(0, str(ROOT))

import refquant as rq


def main() -> None:
    image = rq.scene(288, 192)
    panels = [
        image,
        rq.to_rgb(rq.quantize_colors(image, 16)),
        rq.to_rgb(rq.quantize_grey(image, 4)),
    ]
    gap = [255] * 6
    planes = [
        rq.Plane.from_rows([a + gap + b + gap + c for a, b, c in zip(*[p.rows() for p in three])])
        for three in zip(*[panel.planes for panel in panels])
    ]
    rq.write_image(ROOT / "docs" / "scene.png", rq.Image(*planes))


if __name__ == "__main__":
    main()
