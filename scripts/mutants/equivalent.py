"""The mutants that no case can catch, because the operation's answer is still right."""

BY_REASON = {
    "Every row is as long as the first.": [
        "bmp.write_bmp24: return _write(stored_rows, len(rows[-1]), 24, [])",
        "bmp.write_bmp8: return _write([bytes(row) for row in rows], len(rows[-1]), 8, palette)",
        "ycbcr.decimate_by_averaging: lefts = range(0, len(rows[-1]), factor)",
    ],
    "Readers ignore the fourth byte of an RGBQUAD.": [
        "bmp._write: quads = b''.join([bytes([b, g, r, 1]) for r, g, b in palette])",
    ],
    "No picture has the height 0.": [
        "bmp.read_bmp: is_top_down = height <= 0",
        "bmp.read_bmp: is_top_down = height < 1",
    ],
    "One row reads the same from either end.": [
        "bmp.read_bmp: is_top_down = height < -1",
    ],
    "The protocol spells both infinities as null.": [
        "measures._decibels: return 10 * math.log10(signal / noise) if signal else +math.inf",
    ],
    "Entropy depends on the shares alone, and not on a common factor of the counts.": [
        "measures.histogram: counts[value] = counts.get(value, 0) - 1",
        "measures.histogram: counts[value] = counts.get(value, 0) + 2",
    ],
    "The other factor sums to zero, so a constant added to this one drops out.": [
        (
            "measures.correlation: covariance = mean([(a + centre_a) * (b - centre_b) for a, b in"
            " zip(first, second)])"
        ),
        (
            "measures.correlation: covariance = mean([(a - centre_a) * (b + centre_b) for a, b in"
            " zip(first, second)])"
        ),
    ],
    "128.0 equals 128.": [
        "dpcm._guess: return (maxval + 1) / 2",
    ],
    "Both give 128 for 8 bits.": [
        "dpcm._guess: return (maxval + 2) // 2",
    ],
    "The two pieces of the curve meet there.": [
        "companding.a_compress: size = u if u <= 1 else 1 + math.log(u)",
        "companding.a_expand: u = size if size <= 1 else math.exp(size - 1)",
    ],
    "The key only has to lie below every end.": [
        "partition.best_cuts: best_up_to = {-1: [0]}",
    ],
    "The extra entry is never read.": [
        (
            "partition.best_cuts: best_up_to = {end: _best(samples, [way + [end] for start, way i"
            "n best_up_to.items() if start < end]) for end in range(k, len(samples) + 2)}"
        ),
    ],
    "A constant added to every distance leaves their order.": [
        "lbg.squared_distance: total: float = 1",
        "lbg.squared_distance: total: float = -1",
    ],
    "Any number but 0 is true.": [
        (
            "huffman.code_lengths: singles = sorted([(counts[symbol], [symbol]) for symbol in len"
            "gths], reverse=2)"
        ),
    ],
    "Either way to break the tie gives a best code.": [
        "huffman.code_lengths: if singles and (not groups or singles[-1][0] < groups[0][0]):",
    ],
    "A lone symbol may have 0 bits or 1.": [
        (
            "huffman.code_lengths: return {symbol: max(length, 0) for symbol, length in lengths.i"
            "tems()}"
        ),
    ],
}
EQUIVALENT = [name for names in BY_REASON.values() for name in names]
