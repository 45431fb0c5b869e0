"""The self-check questions of both studies of [Gilmutdinov], with worked answers."""

FIRST_STUDY = [
    (
        "A 24-bit BMP is 301 pixels wide. How much padding ends each row?",
        "The pixels take 3 × 301 = 903 bytes. The next multiple of 4 is 904, so the row ends with "
        "1 byte of padding.",
    ),
    (
        "What is biSizeImage for a 24-bit picture of 305 × 77 pixels?",
        "A row takes 3 × 305 = 915 bytes, and 916 with its padding. The 77 rows take "
        "916 × 77 = 70,532 bytes. For uncompressed pixels the format also allows 0 there.",
    ),
    (
        "Which components are decimated, and why is that acceptable?",
        "Cb and Cr. The eye sees less fine detail in colour than in brightness, and in most "
        "photographs the colour changes slowly from pixel to pixel. Y holds the detail, and is "
        "kept whole.",
    ),
    (
        "Why are results saturated?",
        "A formula can give a value below 0 or above 255, which a byte cannot hold. Saturation "
        "takes the nearest value that fits. Without it 256 would wrap round to 0, and a bright "
        "pixel would turn black.",
    ),
    (
        "How does a 24-bit BMP hold a grey picture?",
        "Each pixel gets the same value in R, G and B. For a colour picture that value is its Y.",
    ),
]

SECOND_STUDY = [
    (
        "For vectors of length 1, how is LBG like Lloyd-Max, and how does it differ?",
        "The step is the same. On a line the nearest codeword changes halfway between two "
        "codewords, which is Lloyd-Max's threshold, and both move each level to its cell's mean. "
        "In the book they differ in the start and in what they keep. Lloyd-Max starts from "
        "uniform cells, and keeps ordered thresholds. LBG starts from chosen vectors, keeps the "
        "codebook alone, and searches it for each sample.",
    ),
    (
        "What is the best two-level quantizer for a Gaussian with mean m and deviation σ?",
        "The density is symmetric, so the threshold is m and the cells reach to −∞ and +∞. Each "
        "level is the mean of its half. The mean of |X − m| is σ √(2/π), so the levels are "
        "m ± σ √(2/π), about m ± 0.798 σ. The error is σ² (1 − 2/π), about 0.363 σ².",
    ),
    (
        "Points fill a 2 × 2 square evenly. Where do two codewords go, and where do four?",
        "Put the origin at the centre. Two codewords halve the square along an axis, and lie at "
        "(±1/2, 0) or at (0, ±1/2). The error per coordinate is (1/12 + 1/3) / 2 = 5/24. A cut "
        "along a diagonal gives 2/9, which is more. Four codewords lie at the centres of the "
        "quarters, (±1/2, ±1/2), with the error 1/12.",
    ),
    (
        "Uniform samples go through a uniform quantizer. What does doubling its levels do?",
        "The step Δ is halved, so the error Δ² / 12 falls to a quarter. The signal stays the same, "
        "so the SNR rises by 10 log₁₀ 4 = 6.02 dB.",
    ),
]
