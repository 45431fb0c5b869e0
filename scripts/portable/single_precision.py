"""Print results that single precision must match, and then the errors for what it cannot do."""

import math

from plain import show

from refquant.analysis.chroma import chroma_loss
from refquant.analysis.color import luma, to_ycbcr
from refquant.analysis.metrics import compare
from refquant.analysis.statistics import autocorrelations, mean
from refquant.arith import round_half_up
from refquant.coding.dpcm import encode_dpcm
from refquant.coding.huffman import HuffmanCode
from refquant.errors import InputError
from refquant.floats import IS_DOUBLE
from refquant.formats.bmp import encode_bmp
from refquant.grey import quantize_channels, quantize_grey
from refquant.image import Image
from refquant.scalar.density import FunctionDensity
from refquant.scalar.entropy_constrained import entropy_constrained
from refquant.scalar.families import Gaussian, Laplacian, Rayleigh
from refquant.scalar.methods import METHODS, design
from refquant.scalar.optimal import optimal
from refquant.scalar.polynomial import Ramp
from refquant.scalar.sphere import SphereCoordinate
from refquant.scalar.uniform import mid_tread
from refquant.seeded import SeededRandom
from refquant.vector.lbg import lbg
from refquant.vector.palette import quantize_colors


def refusal(job):
    try:
        job()
    except InputError as error:
        return str(error)


def two_peaks(x):
    return math.exp(-((x - 3) ** 2)) + 2 * math.exp(-((x + 3) ** 2))


random = SeededRandom(1)
image = Image.from_pixels(16, 12, [[random.integer(0, 255) for _ in "rgb"] for _ in range(192)])
words = [random.integer(0, 65535) for _ in range(200)]
show([plane.values for plane in to_ycbcr(image).planes])
show([quantize_grey(image, 5, dither=dither).values for dither in (False, True, "bayer")])
show(encode_bmp(quantize_colors(image, 7, method="median-cut", dither=True)))
show(encode_bmp(quantize_channels(image, (3, 3, 2), dither=True)))
show([optimal(words, 9, integer_levels=True).levels, round_half_up(2**24 + 1)])
show(
    HuffmanCode.for_symbols(
        encode_dpcm(luma(image), quantizer=mid_tread(9, 9)).code.symbols
    ).codes()
)
show([compare(image, chroma_loss(image, 2).image).psnr_db, mean(image.red)])
show(autocorrelations(image.red, [(1, 0), (-3, 2)]))
show(lbg([(0.5, 0), (2, 0), (9, 9.25), (9, 7)], 2).codewords)
functions = [FunctionDensity(lambda x: x * x, 0, 1), FunctionDensity(two_peaks, -8, 8)]
for density in [Gaussian(), Laplacian(), Rayleigh(), Ramp(), SphereCoordinate(64)] + functions:
    for levels in 3, 16:
        found = optimal(density, levels)
        show([found.converged, found.distortion, found.levels if levels < 8 else []])
show([design(source, 4, method=m).distortion for m in METHODS for source in (Ramp(), words[:9])])
show([bool(refusal(lambda bad=bad: optimal([1.0, bad], 1))) for bad in (math.inf, math.nan)])
if not IS_DOUBLE:
    print(refusal(lambda: quantize_colors(image, 7)))
    print(refusal(lambda: entropy_constrained(Gaussian(), 1)))
    print(refusal(lambda: FunctionDensity(two_peaks, 0, math.inf)))
    print(refusal(lambda: FunctionDensity(lambda x: 1 / math.sqrt(x), 0, 1)))
