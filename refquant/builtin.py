"""A picture and a sound that refquant makes itself, so that every command runs without a file."""

from __future__ import annotations

import math

from .arith import round_half_up, saturate
from .image import Image
from .inputs import as_integer, check_choice
from .seeded import SeededRandom
from .sound import Sound

__all__ = ["scene", "speech"]

Rgb = tuple[float, float, float]

HORIZON = 0.60
SUN = (1.08, 0.40)
# Each ridge has a height, a roughness, and a colour that pales with distance.
RIDGES = [(0.30, 2.3, (128, 116, 168)), (0.20, 3.1, (78, 84, 136)), (0.09, 5.2, (38, 72, 84))]
# Each balloon has a centre, a radius, and the colours of its stripes.
BALLOONS = [
    (0.36, 0.26, 0.165, [(225, 30, 40), (255, 205, 30), (20, 150, 80), (250, 245, 235)]),
    (0.76, 0.17, 0.075, [(30, 90, 220), (250, 245, 235)]),
    (1.31, 0.19, 0.100, [(160, 40, 190), (255, 140, 20), (20, 190, 200)]),
]
FLOWERS = [(235, 40, 50), (255, 225, 60), (245, 245, 255), (170, 90, 230)]
TONES = ("balanced", "bright", "dark")
VOWELS = [
    (730, 1090, 2440),
    (270, 2290, 3010),
    (570, 840, 2410),
    (530, 1840, 2480),
    (300, 870, 2240),
]


def scene(width: int = 384, height: int = 256, *, tone: str = "balanced") -> Image:
    """Draw balloons over a lake: smooth shading, sharp edges, texture and many colours.

    `tone` is "balanced", "bright" or "dark". The pixels are the same on every machine, because the
    drawing uses only arithmetic and square roots.
    """
    width, height = as_integer(width, "the width", 1), as_integer(height, "the height", 1)
    check_choice(tone, "the tone", TONES)
    painter = Painter(width, height)
    curve = [_toned(value / 255, tone) for value in range(256)]
    pixels = [painter.pixel(column, row) for row in range(height) for column in range(width)]
    return Image.from_pixels(width, height, [[curve[saturate(int(v))] for v in p] for p in pixels])


class Painter:
    """The scene as a function of x from 0 to 1.5, and y from 0 at the top to 1."""

    def __init__(self, width: int, height: int) -> None:
        random = SeededRandom(2013)
        self._lattice = [random.uniform() for _ in range(64 * 64)]
        self._xs = [1.5 * (column + 0.5) / width for column in range(width)]
        self._height = height
        self._ridge_tops = [
            [HORIZON - tall * self._rough(x * rate, 9 * rate) for tall, rate, _ in RIDGES]
            for x in self._xs
        ]

    def pixel(self, column: int, row: int) -> Rgb:
        x, y = self._xs[column], (row + 0.5) / self._height
        if y < HORIZON:
            color = self._balloon(x, y) or self._distance(column, y)
        elif y < 0.72 + 0.09 * x + 0.06 * self._noise(x * 4, 3):
            ripple = self._noise(x * 14, y * 150) - 0.5
            mirrored = self._distance(column, HORIZON - 1.7 * (y - HORIZON) + 0.05 * ripple)
            color = _blend(mirrored, (20, 70, 120), 0.35 + 0.25 * ripple)
        else:
            color = self._meadow(x, y)
        grain = 4 * self._lattice[(column * 37 + row * row * 11 + column * row) % 4096] - 2
        return color[0] + grain, color[1] + grain, color[2] - grain / 2

    def _distance(self, column: int, y: float) -> Rgb:
        x = self._xs[column]
        for (_, _, color), top in reversed(list(zip(RIDGES, self._ridge_tops[column]))):
            if y > top:
                lit = _blend(color, (20, 24, 48), 0.35 * self._noise(x * 30 + y * 20, y * 25))
                return _blend(lit, (240, 180, 160), min(0.45, 1.6 * (y - top)))
        height = max(0.0, y / HORIZON)
        sky = _blend(
            _blend((22, 62, 160), (130, 190, 240), height), (255, 160, 110), height * height
        )
        cloud = max(0.0, self._noise(x * 3.5, y * 16) + 0.4 * self._noise(x * 11, y * 40) - 0.85)
        from_sun = (x - SUN[0]) * (x - SUN[0]) + (y - SUN[1]) * (y - SUN[1])
        glow = 1.0 if from_sun < 0.003 else 0.8 / (1 + 45 * from_sun)
        return _blend(_blend(sky, (255, 225, 225), cloud), (255, 246, 200), glow)

    def _balloon(self, x: float, y: float) -> Rgb | None:
        for centre_x, centre_y, radius, stripes in BALLOONS:
            u, v = (x - centre_x) / radius, (y - centre_y) / radius
            if not (-1 < u < 1 and -1 < v < 1.62):
                continue
            half_width = math.sqrt(1 - v * v) if v < 0.6 else 0.8 - 0.9 * (v - 0.6)
            if v < 1.28 and abs(u) < half_width:
                across = u / half_width
                light = 0.30 + 0.55 * math.sqrt(1 - across * across) + 0.25 * u - 0.15 * v
                stripe = int(9 + 3 * across + 1.5 * across * across * across) % len(stripes)
                return _blend((10, 8, 30), stripes[stripe], min(1.0, light))
            if (v > 1.42 and abs(u) < 0.13) or (1.28 <= v <= 1.42 and 0.10 < abs(u) < 0.14):
                return 92 + 150 * u, 56 + 100 * u, 28
        return None

    def _meadow(self, x: float, y: float) -> Rgb:
        column, row = int(x * 26), int(y * 34)
        seed = self._lattice[(column * 7 + row * 131) % 4096]
        u, v = x * 26 - column - 0.3 - 0.4 * seed, y * 34 - row - 0.5
        if seed > 0.55 and u * u + 0.6 * v * v < 0.3 * (y - 0.74):
            return _blend(FLOWERS[int(seed * 1000) % 4], (40, 30, 20), 0.25 + 0.5 * v - 0.3 * u)
        light = 0.55 * self._noise(x * 130, y * 34) + 0.45 * self._noise(x * 6, y * 12)
        return _blend((8, 40, 16), (150, 200, 60), light)

    def _rough(self, x: float, y: float) -> float:
        return (
            0.65 * self._noise(x, y) + 0.25 * self._noise(3 * x, y) + 0.1 * self._noise(11 * x, y)
        )

    def _noise(self, x: float, y: float) -> float:
        """Blend smoothly between random values on a square lattice."""
        column, row = math.floor(x), math.floor(y)
        u, v = x - column, y - row
        u, v = u * u * (3 - 2 * u), v * v * (3 - 2 * v)
        a, b, c, d = [self._lattice[(column + 64 * row + step) % 4096] for step in (0, 1, 64, 65)]
        return (a + (b - a) * u) * (1 - v) + (c + (d - c) * u) * v


def speech(*, rate: int = 8000) -> Sound:
    """Make two seconds of vowels, loud and soft. As in speech, most samples are near zero."""
    rate = as_integer(rate, "the sample rate", 8000)
    random, length = SeededRandom(2019), 2 * rate // len(VOWELS)
    samples = []
    for formants, loudness in zip(VOWELS, (0.9, 0.25, 0.6, 0.08, 0.4)):
        voice, phase = [], 0.0
        for n in range(length):  # a falling buzz, with a little breath
            phase += (135 - 35 * n / length) / rate
            voice.append((phase >= 1) + random.uniform(-0.01, 0.01))
            phase %= 1
        for frequency in formants:
            voice = _resonate(voice, frequency / rate, 90 / rate)
        voice = [x * math.sin(math.pi * n / length) ** 2 for n, x in enumerate(voice)]
        gain = 32768 * loudness / max(map(abs, voice))
        samples += [round_half_up(x * gain) / 32768 for x in voice]
    return Sound(rate, [samples])


def _resonate(samples: list[float], frequency: float, bandwidth: float) -> list[float]:
    radius = math.exp(-math.pi * bandwidth)
    pull = 2 * radius * math.cos(2 * math.pi * frequency)
    output = [0.0, 0.0]
    for sample in samples:
        output.append(sample + pull * output[-1] - radius * radius * output[-2])
    return output[2:]


def _blend(first: Rgb, second: Rgb, share: float) -> Rgb:
    return (
        first[0] + (second[0] - first[0]) * share,
        first[1] + (second[1] - first[1]) * share,
        first[2] + (second[2] - first[2]) * share,
    )


def _toned(value: float, tone: str) -> int:
    curves = {
        "bright": math.sqrt(math.sqrt(value) * (1 + value) / 2),
        "dark": 0.8 * value * value * value,
    }
    return round_half_up(255 * curves.get(tone, value))
