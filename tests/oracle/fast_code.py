"""Implementations in the manner of optimized code, each of which can be given a fault.

`single` rounds as float32 does. `keep` says how many of n items a loop really visits, and `wide`
what an accumulator makes of a sum.
"""

import bisect
import math
import struct
from array import array
from collections import Counter


def single(x):
    return array("f", [x])[0]


def same(x):
    return x


def body(width):
    """Only whole vectors. Short input takes a plain loop, which is right."""
    return lambda n: n - n % width if n > width else n


def up_to(size):
    return lambda n: min(n, size)


def unsigned(bits):
    return lambda x: x % 2**bits


def signed(bits):
    return lambda x: (x + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def total(terms, rounded=same):
    if rounded is same:
        return sum(terms)
    running = array("f", [0])
    for term in terms:
        running[0] += rounded(term)
    return running[0]


def clip(value):
    return min(max(value, 0), 255)


def to_ycbcr(pixels, keep=same, read=same, order=(0, 1, 2), bits=None, fit=clip, kr=299, kb=114):
    result = []
    for pixel in pixels[: keep(len(pixels))]:
        r, g, b = map(read, pixel)
        if bits:
            weights = [
                (0.299, 0.587, 0.114),
                (-0.16873, -0.33124, 0.49997),
                (0.49995, -0.41865, -0.0813),
            ]
            sums = [sum(round(w * 2**bits) * v for w, v in zip(row, (r, g, b))) for row in weights]
            y, cb, cr = [(s + 2 ** (bits - 1)) >> bits for s in sums]
        else:
            fine = kr * r + (1000 - kr - kb) * g + kb * b
            y = (fine + 500) // 1000
            cb = (5643 * (1000 * b - fine) + 5_000_000) // 10_000_000
            cr = (7132 * (1000 * r - fine) + 5_000_000) // 10_000_000
        three = fit(y), fit(cb + 128), fit(cr + 128)
        result.append([three[place] for place in order])
    return result + [[0, 0, 0]] * (len(pixels) - len(result))


def to_ycbcr_in_float32(pixels):
    result = []
    for r, g, b in pixels:
        y = total([single(0.299) * r, single(0.587) * g, single(0.114) * b], single)
        cb, cr = [single(single(k) * single(v - y)) + 128 for k, v in ((0.5643, b), (0.7132, r))]
        result.append([clip(math.floor(single(single(v) + 0.5))) for v in (y, cb, cr)])
    return result


def from_ycbcr(pixels, fit=clip, wide=same, gains=(1402, 344, 714, 1772), unit=1000):
    result = []
    for y, cb, cr in pixels:
        cb, cr = cb - 128, cr - 128
        parts = gains[0] * cr, -gains[1] * cb - gains[2] * cr, gains[3] * cb
        result.append([fit(y + (wide(part) + unit // 2) // unit) for part in parts])
    return result


def decimate(width, height, values, factor, method, wide=same, columns=same, rows=same, read=same):
    across, down, result = -(-width // factor), -(-height // factor), []
    for top in range(0, height, factor):
        for left in range(0, width, factor):
            starts = range(top * width, min(top + factor, height) * width, width)
            square = [
                read(v) for at in starts for v in values[at + left : at + min(left + factor, width)]
            ]
            mean = (2 * wide(sum(square)) + len(square)) // (2 * len(square))
            is_visited = left < columns(width) and top < rows(height)
            result.append((square[0] if method == "drop" else mean) % 256 if is_visited else 0)
    return {"width": across, "height": down, "values": result}


def metrics(original, copy, keep=same, sad=same, ssd=same, rounded=same, read=same, peak=255):
    count = len(original)
    errors = [abs(read(a) - read(b)) for a, b in zip(original[: keep(count)], copy)]
    absolute, squared = sad(total(errors, rounded)), ssd(total((e * e for e in errors), rounded))
    energy = total((read(a) ** 2 for a in original), rounded)
    snr, psnr = [
        rounded(10 * rounded(math.log10(rounded(top / squared)))) if top and squared > 0 else None
        for top in (energy, peak**2 * count)
    ]
    means = {"mae": rounded(absolute / count), "mse": rounded(squared / count)}
    return {"sad": absolute, "ssd": squared, **means, "snr_db": snr, "psnr_db": psnr}


def entropy(values, keep=same, wide=same, rounded=same, index=same):
    counts = Counter(map(index, values[: keep(len(values))])).values()
    shares = [rounded(wide(count) / len(values)) for count in counts]
    return -total((p * rounded(math.log2(p)) for p in shares if p > 0), rounded)


def variance(values, rounded=same, keep=same):
    mean = rounded(total(values, rounded) / len(values))
    squares = (rounded(x - mean) ** 2 for x in values[: keep(len(values))])
    return rounded(total(squares, rounded) / len(values))


def variance_in_one_pass(values, wide=same, rounded=same):
    n = len(values)
    if rounded is same:
        return (n * wide(sum(x * x for x in values)) - sum(values) ** 2) / n**2
    return rounded(total((x * x for x in values), rounded) / n) - rounded(
        rounded(sum(values) / n) ** 2
    )


def correlation(first, second, rounded=same, keep=same):
    if len(set(first)) == 1 or len(set(second)) == 1:
        return None
    means = [rounded(total(values, rounded) / len(values)) for values in (first, second)]
    a, b = [[rounded(x - m) for x in values] for values, m in zip((first, second), means)]
    sums = [
        total(map(lambda x, y: x * y, p, q), rounded)
        for p, q in ((a[: keep(len(a))], b), (a, a), (b, b))
    ]
    return rounded(sums[0] / rounded(math.sqrt(sums[1] * sums[2])))


def scalar_encode(samples, thresholds, index=same, keep=same):
    kept = thresholds[: keep(len(thresholds))]
    return [index(bisect.bisect_right(kept, sample)) for sample in samples]


def lloyd_max_step(samples, thresholds, rounded=same, wide=same, keep=same):
    cells = [[] for _ in range(len(thresholds) + 1)]
    for x in samples[: keep(len(samples))]:
        cells[bisect.bisect_right(thresholds, x)].append(x)
    levels = [rounded(wide(total(cell, rounded)) / max(1, len(cell))) for cell in cells]
    middles = [rounded(a + b) / 2 for a, b in zip(levels, levels[1:])]
    misses = (rounded(x - levels[bisect.bisect_right(middles, x)]) ** 2 for x in samples)
    return {
        "levels": levels,
        "thresholds": middles,
        "distortion": total(misses, rounded) / len(samples),
    }


def lloyd_max(samples, thresholds, steps=100_000, rounded=same):
    for _ in range(steps):
        found = lloyd_max_step(samples, thresholds, rounded)
        if found["thresholds"] == thresholds:
            break
        thresholds = found["thresholds"]
    return found


def compand(samples, law, parameter, direction, rounded=same, keep=same):
    def curve(x):
        if law == "mu-law":
            gain = rounded(math.log(1 + parameter))
            if direction == "compress":
                return rounded(math.log(rounded(1 + parameter * x))) / gain
            return (rounded(math.exp(rounded(x * gain))) - 1) / parameter
        gain, u = rounded(1 + math.log(parameter)), rounded(parameter * x)
        if direction == "compress":
            return (u if u < 1 else 1 + rounded(math.log(u))) / gain
        return (x * gain if x * gain < 1 else rounded(math.exp(rounded(x * gain) - 1))) / parameter

    done = [rounded(math.copysign(curve(abs(x)), x)) for x in samples[: keep(len(samples))]]
    return done + samples[len(done) :]


def nearest_codeword(
    vectors, codewords, axes=same, searched=same, wide=same, index=same, lanes=1, read=same
):
    """With `lanes`, a tie goes to the lowest lane, and not to the lowest index."""
    order = sorted(range(searched(len(codewords))), key=lambda place: place % lanes)
    length, found = axes(len(codewords[0])), []
    rows = [list(map(read, codewords[place][:length])) for place in order]
    for vector in vectors:
        point = list(map(read, vector))
        far = [wide(sum([(a - b) * (a - b) for a, b in zip(point, row)])) for row in rows]
        found.append(index(order[far.index(min(far))]))
    return found


def nearest_by_expansion(vectors, codewords, rounded=single):
    norms = [total((x * x for x in c), rounded) for c in codewords]

    def far(vector, codeword, norm):
        return rounded(norm - 2 * total(map(lambda a, b: a * b, vector, codeword), rounded))

    rows = [[far(v, c, norm) for c, norm in zip(codewords, norms)] for v in vectors]
    return [row.index(min(row)) for row in rows]


def nearest_within_a_window(vectors, codewords, reach=24):
    """Prune by brightness, and too much."""
    by_sum = sorted(range(len(codewords)), key=lambda place: sum(codewords[place]))
    sums, found = [sum(codewords[place]) for place in by_sum], []
    for vector in vectors:
        at = bisect.bisect(sums, sum(vector))
        near = sorted(by_sum[max(0, at - reach) : at + reach])
        found.append(near[nearest_codeword([vector], [codewords[place] for place in near])[0]])
    return found


def lbg_step(vectors, codewords, keep=same, wide=same, count=same, rounded=same, lanes=1):
    vectors, cells = vectors[: keep(len(vectors))], [[] for _ in codewords]
    for vector, index in zip(vectors, nearest_codeword(vectors, codewords, lanes=lanes)):
        cells[index].append(vector)
    return [
        [rounded(wide(total(side, rounded)) / (count(len(side)) or 1)) for side in zip(*cell)]
        or old
        for cell, old in zip(cells, codewords)
    ]


def lbg_step_counting_ties_twice(vectors, codewords):
    first = nearest_codeword(vectors, codewords)
    last = [len(codewords) - 1 - index for index in nearest_codeword(vectors, codewords[::-1])]
    cells = [
        [v for v, *own in zip(vectors, first, last) if i in own] for i in range(len(codewords))
    ]
    return [[sum(side) / len(side) for side in zip(*cell)] for cell in cells]


def dpcm_residuals(
    width, height, values, predictor, tile=None, read=same, third=lambda s: (s + 1) // 3
):
    rules = {
        "left": lambda a, b, c: a,
        "above": lambda a, b, c: b,
        "above-left": lambda a, b, c: c,
        "mean": lambda a, b, c: third(a + b + c),
        "gradient": lambda a, b, c: a + b - c,
        "median": lambda a, b, c: sorted([a, b, a + b - c])[1],
    }
    v, result = list(map(read, values)), []
    for at in (y * width + x for y in range(1, height) for x in range(1, width)):
        left = 0 if tile and at % width % tile == 0 else v[at - 1]  # a tile forgets its neighbour
        result.append(v[at] - rules[predictor](left, v[at - width], v[at - width - 1]))
    return result


def encode_bmp(width, height, pixels, field=same, order=(2, 1, 0)):
    rows = [pixels[y * width : (y + 1) * width] for y in range(height)][::-1]
    stored = b"".join(bytes(p[c] for p in row for c in order) + bytes(width % 4) for row in rows)
    sizes = struct.pack("<IIIIiiHH", field(54 + len(stored)), 0, 54, 40, width, height, 1, 24)
    return b"BM" + sizes + bytes(24) + stored


def huffman_lengths(counts, wide=same, longest=1000):
    groups, lengths = sorted((n, [s]) for s, n in enumerate(counts) if n), [0] * len(counts)
    while len(groups) > 1:
        (m, a), (n, b) = groups.pop(0), groups.pop(0)
        bisect.insort(groups, (wide(m + n), a + b))
        for symbol in a + b:
            lengths[symbol] += 1
    return [min(length, longest) for length in lengths]


def never_reset():
    counts = Counter()

    def entropy_of_all_so_far(values):
        counts.update(values if len(values) > 48 else ())
        seen = counts if len(values) > 48 else Counter(values)
        return entropy(list(seen.elements())[:9999])

    return entropy_of_all_so_far


def cached_by_size():
    last = []

    def search(vectors, codewords):
        if len(codewords) < 5 or (len(last), len(last[0])) != (len(codewords), len(codewords[0])):
            last[:] = codewords
        return nearest_codeword(vectors, last)

    last.append([])
    return search


def stale_tail():
    buffer = [0] * 8

    def padded(original, copy):
        errors = [abs(a - b) for a, b in zip(original, copy)]
        if len(errors) > 64:
            buffer[: len(errors) % 8] = errors[len(errors) - len(errors) % 8 :]
            errors = errors[: len(errors) - len(errors) % 8] + buffer
        return {**metrics(original, copy), "sad": sum(errors)}

    return padded
