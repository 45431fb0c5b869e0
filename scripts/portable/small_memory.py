"""Quantize in.bmp to grey levels in two passes, row by row, and print the memory that it takes.

The WebAssembly port of MicroPython only carries out gc.collect() once control is back in
JavaScript. So the work pauses after every row, and the runner calls `step` until it is done.
"""

import gc


def work():
    yield "bare"
    from refquant.analysis.color import luma
    from refquant.formats.bmp import BmpReader, BmpWriter
    from refquant.scalar.optimal import optimal
    from refquant.scalar.samples import Samples

    yield "imported"
    with open("in.bmp", "rb") as source, open("out.bmp", "wb") as target:
        reader, counts = BmpReader(source), [0] * 256
        for row in reader.rows():
            for value in luma(row).values:
                counts[value] += 1
            yield "working"
        samples = Samples.from_histogram(counts)
        yield "working"
        quantizer = optimal(samples, 8, integer_levels=True).quantizer
        greys = [[level] * 3 for level in quantizer.levels]
        size = reader.headers.width, reader.headers.height
        with BmpWriter(target, *size, palette=greys) as writer:
            for row in reader.rows():
                writer.write_row(quantizer.encode(luma(row).values))
                yield "working"


def measure():
    live = {}
    for stage in work():
        gc.collect()
        yield True
        live[stage] = max(live.get(stage, 0), gc.mem_alloc())
    print("modules", live["imported"] - live["bare"])
    print("peak", live["working"] - live["imported"])
    yield False


STEPS = measure()


def step():
    return next(STEPS)
