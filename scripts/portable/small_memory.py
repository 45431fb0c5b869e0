"""Quantize in.bmp to grey levels in two passes, row by row, and print the memory that it takes.

For MicroPython. The figures are of live memory, after a collection.
"""

import gc

gc.collect()
BEFORE_IMPORTS = gc.mem_alloc()

from refquant.analysis.color import luma  # noqa: E402
from refquant.formats.bmp import BmpReader, BmpWriter  # noqa: E402
from refquant.scalar.optimal import optimal  # noqa: E402
from refquant.scalar.samples import Samples  # noqa: E402


def live():
    gc.collect()
    return gc.mem_alloc()


def main():
    baseline = peak = live()
    with open("in.bmp", "rb") as source, open("out.bmp", "wb") as target:
        reader, counts = BmpReader(source), [0] * 256
        for row in reader.rows():
            for value in luma(row).values:
                counts[value] += 1
            peak = max(peak, live())
        quantizer = optimal(Samples.from_histogram(counts), 8, integer_levels=True).quantizer
        greys = [[level] * 3 for level in quantizer.levels]
        with BmpWriter(
            target, reader.headers.width, reader.headers.height, palette=greys
        ) as writer:
            for row in reader.rows():
                writer.write_row(quantizer.encode(luma(row).values))
                peak = max(peak, live())
    print("modules", baseline - BEFORE_IMPORTS)
    print("peak", peak - baseline)


main()
