"""The manual's second example for boards: photo.bmp on to 16 colours. Name a dithering, or none."""

import sys

from refquant.formats.bmp import BmpReader, BmpWriter
from refquant.vector.rows import palette_rows

palette = [(r, g, b) for r in (0, 255) for g in (0, 85, 170, 255) for b in (0, 255)]
with open("photo.bmp", "rb") as source, open("panel.bmp", "wb") as target:
    reader = BmpReader(source)
    with BmpWriter(target, reader.headers.width, reader.headers.height, palette=palette) as writer:
        for indices in palette_rows(reader.rows(), palette, dither="".join(sys.argv[1:])):
            writer.write_row(indices)
