"""The catalogue of known mistakes, and the search for the one that explains a set of failures."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..analysis.statistics import correlation, variance
from ..errors import FormatError, RefquantError
from . import mistaken_versions as wrong
from .difference import Json, first_difference, is_integer_list
from .mistaken_versions import Wrong, reference_answer
from .operation import Arguments, Operation, changed
from .operations.bitmaps import decode

Explains = Callable[[Arguments, Json], bool]  # could the mistake give this result?
Outcomes = Sequence[tuple[Arguments, Json]]
LOOSELY = 1e-6  # a mistaken program may well use single precision


@dataclass(frozen=True)
class Mistake:
    name: str
    advice: str
    tests: dict[str, list[Explains]]  # by operation; each is one way of making the mistake


def _mistake(name: str, advice: str, **versions: Wrong | list[Wrong]) -> Mistake:
    listed = {key: ways if isinstance(ways, list) else [ways] for key, ways in versions.items()}
    return Mistake(name, advice, {key: list(map(_gives, ways)) for key, ways in listed.items()})


def _gives(version: Wrong) -> Explains:
    return lambda arguments, result: not first_difference(version(arguments), result, LOOSELY)


def _in_files(name: str, advice: str, read: Callable[[list[int]], Json], **more: Wrong) -> Mistake:
    """Describe a wrong way to `read` a BMP. Its writer makes files that read right that way."""
    mistake = _mistake(name, advice, decode_bmp=lambda arguments: read(arguments["data"]), **more)

    def wrote(picture: Arguments, data: Json) -> bool:
        try:
            return bool(is_integer_list(data, 0, 255) and read(list(map(int, data))) == picture)
        except FormatError:
            return False

    mistake.tests["encode_bmp"] = [wrote]
    return mistake


def _rounding(name: str, advice: str, finish: wrong.Finish, **more: Wrong) -> Mistake:
    average = wrong.decimated(lambda square: finish(Fraction(sum(square), len(square))))
    return _mistake(name, advice, decimate=average, **wrong.colors_finished(finish), **more)


def _variant(name: str, advice: str, *variants: str) -> Mistake:
    """Describe following another variant, with floats' doubt about exact halves."""
    versions = wrong.colors_finished(wrong.half_either_way)

    def under(convert: Wrong, variant: str) -> Wrong:
        return lambda arguments: convert(changed(arguments, variant=variant))

    ways: Json = {key: [under(convert, v) for v in variants] for key, convert in versions.items()}
    return _mistake(name, advice, **ways)


def _plus_one(indices: list[int]) -> list[int]:
    return [index + 1 for index in indices]


CATALOGUE = [
    _rounding(
        "rounding half to even",
        "exact halves go to the even neighbour, as with Python's round or rint. Use floor(x + "
        "1/2).",
        wrong.half_to_even,
    ),
    _rounding(
        "inexact halves",
        "in floats a value of exactly k + 1/2 lands on either side. Compute in integers.",
        wrong.half_either_way,
    ),
    _rounding(
        "truncating",
        "the fraction is cut off, as by a cast or an integer division. Add a half first.",
        wrong.truncated,
        dpcm_residuals=wrong.residuals_truncated,
        lloyd_max_step=wrong.step_truncated,
        lbg_step=lambda a: [
            list(map(math.floor, codeword)) for codeword in reference_answer("lbg_step", a)
        ],
    ),
    _mistake(
        "ties to the wrong side",
        "a sample on a threshold, or a vector between two codewords, goes the other way. Check < "
        "against <=. If that is meant for thresholds, choose the other tie rule.",
        scalar_encode=wrong.other_ties("scalar_encode"),
        lloyd_max_step=wrong.other_ties("lloyd_max_step"),
        lloyd_max=wrong.other_ties("lloyd_max"),
        dpcm_encode=wrong.other_ties("dpcm_encode"),
        nearest_codeword=wrong.last_of_equals,
        lbg_step=lambda a: reference_answer("lbg_step", a, codewords=a["codewords"][::-1])[::-1],
    ),
    _in_files(
        "B and R swapped",
        "blue and red have changed places. BMP stores B, G, R; the protocol uses R, G, B.",
        lambda data: wrong.swapped(decode(data)),
        to_ycbcr=lambda a: reference_answer("to_ycbcr", a, pixels=wrong.mirrored(a["pixels"])),
        from_ycbcr=lambda a: wrong.mirrored(reference_answer("from_ycbcr", a)),
    ),
    _in_files(
        "rows upside down",
        "BMP stores the bottom row first, unless its height is negative.",
        lambda data: wrong.upside_down(decode(data)),
    ),
    _in_files(
        "padding ignored",
        "each row of a BMP is padded to a multiple of 4 bytes.",
        lambda data: decode(list(wrong.with_padding_added(bytes(data)))),
    ),
    _variant(
        "the 0.334 misprint",
        "G takes 0.344 (Cb - 128); the book prints 0.334. To follow it, choose book-as-printed.",
        "book-as-printed",
    ),
    _variant(
        "studio for full range",
        "Y spans 16 to 235, as in video. If that is meant, choose bt601-studio or bt709-studio.",
        "bt601-studio",
        "bt709-studio",
    ),
    _variant("JPEG's coefficients", "if that is meant, choose the variant jpeg.", "jpeg"),
    _variant("the book's coefficients", "if that is meant, choose the variant book.", "book"),
    _mistake(
        "8-bit wrap-around",
        "a sum or difference is kept in 8 bits. Widen it first, and saturate at the end.",
        **wrong.colors_finished(wrong.wrapped),
        decimate=[
            wrong.decimated(lambda s: (sum(s) + len(s) // 2) % 256 // len(s)),
            wrong.decimated(lambda s: (sum(s) % 256 + len(s) // 2) // len(s)),
        ],
        metrics=[wrong.metrics_with(wrap=1), wrong.metrics_with(wrap=2)],
        entropy=lambda a: reference_answer(
            "entropy", a, values=[value % 256 for value in a["values"]]
        ),
        dpcm_residuals=[
            lambda a: [error % 256 for error in reference_answer("dpcm_residuals", a)],
            lambda a: [
                (error + 128) % 256 - 128 for error in reference_answer("dpcm_residuals", a)
            ],
        ],
        nearest_codeword=[
            wrong.nearest_wrapped(lambda gap: (gap % 256) ** 2),
            wrong.nearest_wrapped(lambda gap: gap * gap % 256),
        ],
    ),
    _mistake(
        "a peak of 256",
        "the peak of 8-bit data is 255. With 256, PSNR comes out 0.034 dB too high.",
        metrics=wrong.metrics_with(peak=256),
    ),
    _mistake(
        "n - 1 for n",
        "a sum or a range is divided by one less than the count.",
        variance=lambda a: variance(a["values"], unbiased=True),
        correlation=lambda a: correlation(a["first"], a["second"], as_printed=True),
        metrics=wrong.metrics_with(fewer=1),
        uniform_design=wrong.levels_on_the_ends,
    ),
    _mistake(
        "natural logarithm",
        "entropy takes log2, and decibels take log10.",
        entropy=lambda a: reference_answer("entropy", a) * math.log(2),
        metrics=wrong.metrics_with(log_scale=math.log(10)),
    ),
    _mistake(
        "open-loop DPCM",
        "predictions come from the original pixels, which the decoder lacks. Predict from the "
        "reconstructed ones.",
        dpcm_encode=wrong.open_loop,
    ),
    _mistake(
        "indices from 1",
        "indices are counted from 0 here.",
        scalar_encode=lambda a: _plus_one(reference_answer("scalar_encode", a)),
        nearest_codeword=lambda a: _plus_one(reference_answer("nearest_codeword", a)),
        dpcm_encode=lambda a: {"indices": _plus_one(reference_answer("dpcm_encode", a)["indices"])},
    ),
    _mistake(
        "chroma sizes rounded down",
        "a partial square at the right or bottom edge is lost. Round the sizes up.",
        decimate=wrong.decimated_down,
    ),
]
BY_NAME = {mistake.name: mistake for mistake in CATALOGUE}


def explain(operation: Operation, failed: Outcomes, passed: Outcomes) -> Mistake | None:
    """Find the mistake that gives every wrong result, and contradicts the fewest right ones."""
    fitting = []
    for place, mistake in enumerate(CATALOGUE):
        for test in mistake.tests.get(operation.name, []):
            outcomes = (_holds(test, *outcome) for outcome in failed)
            verdicts = (holds for holds in outcomes if holds is not None)
            if next(verdicts, False) and all(verdicts):
                against = sum(_holds(test, *outcome) is False for outcome in passed)
                fitting.append((against, place))
    return CATALOGUE[min(fitting)[1]] if fitting else None


def _holds(test: Explains, arguments: Arguments, result: Json) -> bool | None:
    """None if the mistake itself has no answer here, as n - 1 has none for one value."""
    try:
        return test(arguments, result)
    except (RefquantError, ZeroDivisionError):
        return None
