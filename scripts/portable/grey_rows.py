"""The manual's first example for boards: photo.bmp to eight optimal greys, in two passes."""

from refquant.analysis.color import luma
from refquant.formats.bmp import BmpReader, BmpWriter
from refquant.scalar.optimal import optimal
from refquant.scalar.samples import Samples

with open("photo.bmp", "rb") as source, open("grey.bmp", "wb") as target:
    reader, counts = BmpReader(source), [0] * 256
    for row in reader.rows():
        for value in luma(row).values:
            counts[value] += 1
    quantizer = optimal(Samples.from_histogram(counts), 8, integer_levels=True).quantizer
    size, greys = (reader.headers.width, reader.headers.height), quantizer.levels
    with BmpWriter(target, *size, palette=[[grey] * 3 for grey in greys]) as writer:
        for row in reader.rows():
            writer.write_row(quantizer.encode(luma(row).values))
