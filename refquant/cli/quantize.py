"""refquant quantize"""

from __future__ import annotations

import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ..analysis.color import luma
from ..analysis.histogram import entropy_of_counts, histogram
from ..analysis.metrics import Comparison, compare, comparison_from
from ..analysis.transparency import KEEP, without_alpha
from ..arith import decibels, round_half_up
from ..coding.dpcm import PREDICTORS
from ..errors import InputError, warn
from ..fast.packed import count_tuples
from ..fast.sums import added
from ..fast.tuning import EFFORTS
from ..files import BARE_G711, extension_of, naming
from ..formats import palettes
from ..formats.detect import decode_image
from ..formats.wav import decode_wav, encode_wav
from ..formats.wav.samples import wrapped_g711
from ..grey import pixel_levels
from ..image import IndexedImage, Picture, Plane, packed, with_maxval
from ..outputs import Outputs
from ..scalar.methods import METHODS as SCALAR_METHODS
from ..scalar.quantizer import Quantizer
from ..sound import Sound, frame_count, sample_counts
from ..stored import encode_table
from ..vector.blocks import BlockCodebook, to_blocks
from ..vector.codebook import Codebook
from ..vector.dither import DITHER_METHODS
from ..vector.palette import METHODS as PALETTE_METHODS
from ..vector.translucent import visible_sums
from . import options
from .console import decibel_text, facts, publish
from .progress import progress_bar
from .quantize_plans import GREY_PALETTES, Plan, plan_for_pictures, plan_for_sounds
from .reading import read_media, warnings_named
from .scalar_flags import add_lloyd_max, add_step, check_size
from .writing import check_target, encode_for, make_folder, prepare, protect

EXAMPLE = """  refquant quantize photo.bmp -o out.bmp --colors 256
  refquant quantize photo.png -o out.png --levels 7
  refquant quantize speech.wav -o out.wav --bits 4 --method mu-law"""


SIZE_FLAGS = [
    "--colors",
    "--levels",
    "--bits",
    "--entropy",
    "--step",
    "--palette",
    "--channel-bits",
]
DISPLAYS = {"channel-bits", *GREY_PALETTES}
HOLD_ALPHA = {".png", ".h", ".raw"}
READ_ONLY_EXTENSIONS = (".jpg", ".jpeg", ".jpe", ".jfif", ".tif", ".tiff")


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", nargs="+", metavar="IN", help="images or sounds; several share one design")
    add(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="the file, or for several inputs a folder",
    )
    add("--save", metavar="FILE", help="also store the table: as JSON, .gpl, .pal, .hex or .act")
    options.add_shrink(add)
    options.add_json(parser)

    size = parser.add_argument_group("what to reduce to (one of these, or --step)")
    add = size.add_mutually_exclusive_group().add_argument
    add("--colors", type=int, metavar="N", help="design a palette")
    add("--levels", type=int, metavar="N", help="grey levels, sound levels, or blocks")
    add("--bits", type=int, metavar="R", help="the same as --levels 2^R")
    add("--entropy", type=float, metavar="H", help="the least error at H bits, entropy-coded")
    add("--palette", metavar="P", help="web, bw, grey4, grey16, a palette file, or an image")
    add("--channel-bits", type=_channel_bits, metavar="R,G,B", help="such as 5,6,5, for a display")
    add("--with", dest="table", metavar="FILE", help="use a saved quantizer or codebook")

    add = parser.add_argument_group("how to design").add_argument
    methods = [*SCALAR_METHODS, *PALETTE_METHODS]
    add("--method", choices=methods, metavar="M", help=f"{', '.join(methods)} (default: auto)")
    add("--effort", choices=EFFORTS, help="for lbg (default: normal)")
    add("--block", metavar="WxH", help="quantize grey blocks of this shape as vectors")
    note = f"quantize the error of a prediction: {', '.join(PREDICTORS)}"
    add("--dpcm", choices=PREDICTORS, metavar="PREDICTOR", help=note)

    add = parser.add_argument_group("dithering").add_argument
    add("--dither", action="store_true", help="spread the error by Floyd-Steinberg")
    add("--dither-method", choices=DITHER_METHODS, help="bayer is ordered; implies --dither")

    options.add_cells(parser)
    add_step(parser)
    add_lloyd_max(parser)
    options.add_writing(parser)
    options.add_text(parser)
    options.add_limits(parser)


def _channel_bits(text: str) -> list[int]:
    if not re.fullmatch(r"[1-8]([,:-]?)[1-8]\1[1-8]", text.replace(" ", "")):
        raise ArgumentTypeError(f"it takes three numbers from 1 to 8, such as 5,6,5, not {text!r}")
    return [int(digit) for digit in text if digit.isdigit()]


def run(args: Namespace) -> int:
    if args.table is None:
        check_size(args, SIZE_FLAGS)
    args.dither = args.dither_method or args.dither
    read = lru_cache(maxsize=1)(lambda path: read_media(path, args, keeps_alpha=True))
    is_sound = isinstance(read(args.inputs[0]), Sound)
    names = _output_names(args, is_sound)
    protect([*args.inputs, args.table, args.palette], [*names, args.save])
    holds_alpha = {check_target(name, is_sound, args) for name in names} <= HOLD_ALPHA

    def inputs() -> Iterator[Any]:
        for path in args.inputs:
            item = read(path)
            if isinstance(item, Sound) != is_sound:
                raise InputError(f"{path}: images and sounds cannot share one design.")
            if isinstance(item, Sound) and not frame_count(item):
                raise InputError(f"{path}: the sound has no samples.")
            yield item

    with Outputs() as outputs:
        if len(args.inputs) > 1:
            make_folder(outputs, args.output)
        prepare(outputs, [*names, args.save], args)
        with progress_bar("designing") as progress:
            if is_sound:
                plan = plan_for_sounds(inputs(), args, progress)
            else:
                has_alpha = holds_alpha and any(picture.alpha for picture in inputs())
                plan = plan_for_pictures(inputs(), has_alpha, args, progress)
        if args.save and plan.table:
            outputs.add(args.save, _saved(plan.table, is_sound, args.save))
        files = [
            _quantize(_as_planned(item, plan, path), plan, name, outputs, args)
            for item, path, name in zip(inputs(), args.inputs, names)
        ]
    _report(plan, files, is_sound, args)
    return 0


def _as_planned(item: Picture | Sound, plan: Plan, path: str) -> Picture | Sound:
    if isinstance(item, Sound) or plan.keeps_alpha:
        return item
    with warnings_named(path):
        return without_alpha(item)


def _saved(table: Quantizer | Codebook, is_sound: bool, path: str) -> bytes:
    with naming(path):
        if is_sound and extension_of(path) in palettes.EXTENSIONS:
            raise InputError("the levels of a sound are no palette. Save them as .json.")
        return encode_table(table, extension_of(path))


def _output_names(args: Namespace, is_sound: bool) -> list[str]:
    if len(args.inputs) == 1 and not os.path.isdir(args.output):
        return [args.output]
    if extension_of(args.output) in options.WRITTEN_EXTENSIONS and not os.path.isdir(args.output):
        raise InputError(f"{args.output}: with several inputs, -o must name a folder.")
    stems = [os.path.splitext(os.path.basename(path))[0] for path in args.inputs]
    keeps = [".png", ".ppm", ".pnm"] + [".pgm"] * (
        args.colors is None and not args.palette and not args.channel_bits
    )
    written_as = {**dict.fromkeys(READ_ONLY_EXTENSIONS, ".png"), **{each: each for each in keeps}}
    kept = [written_as.get(extension_of(path), ".bmp") for path in args.inputs]
    chosen = f".{args.format}" if args.format else ".wav" if is_sound else ""
    return [os.path.join(args.output, stem + (chosen or own)) for stem, own in zip(stems, kept)]


def _quantize(
    item: Picture | Sound, plan: Plan, output: str, outputs: Outputs, args: Namespace
) -> dict[str, Any]:
    """Write one result, and measure what the written bytes decode to."""
    original = luma(item) if plan.on_luma and not isinstance(item, Sound) else item
    result = plan.apply(original)
    data = encode_for(output, result, args)
    outputs.add(output, data)
    extension = check_target(output, isinstance(item, Sound), args)
    law = BARE_G711.get(extension)
    written: Picture | Sound
    if isinstance(original, Sound):
        written = decode_wav(wrapped_g711(data, law) if law else data, max_samples=args.max_samples)
    elif extension in options.DISPLAY_EXTENSIONS:  # which do not say how to read them
        written = result if isinstance(result, Sound) else with_maxval(result, 255)
    else:
        written = decode_image(data, max_pixels=args.max_pixels, background=KEEP)
        if (
            written.maxval < original.maxval
            and original.maxval > 255
            and plan.method not in DISPLAYS
        ):
            warn(f"{output} has 8 bits a sample. To keep the depth, write greys as PGM or PNG.")
    with progress_bar("measuring"):
        errors, counts = _errors(original, written), _symbols(written, plan)
    figures = {"file": output, "bytes": len(data), "mse": errors.mse, "psnr_db": errors.psnr_db}
    if plan.coded:
        last = plan.coded[-1]
        counts = last.symbols
        figures.update(prediction_gain_db=last.prediction_gain_db, huffman_bits=last.huffman_bits)
    figures.update(snr_db=errors.snr_db, entropy_bits=entropy_of_counts(counts.values()))
    return {
        **figures,
        "counts": counts,
        "table": _table_as_written(
            plan, original, written, law or args.wav_encoding, args.channel_bits
        ),
    }


def _errors(original: Picture | Sound, written: Picture | Sound) -> Comparison:
    if (
        isinstance(original, Sound)
        or isinstance(written, Sound)
        or not (original.alpha or written.alpha)
    ):
        return compare(original, written)
    return comparison_from(added(visible_sums(original, written)), max(255, original.maxval))


def _symbols(written: Picture | Sound, plan: Plan) -> Counter[Any]:
    if isinstance(written, Sound):
        return Counter(sample_counts(written))
    if isinstance(plan.table, BlockCodebook):
        return Counter(to_blocks(luma(written), plan.table.shape))
    if isinstance(written, IndexedImage):
        counts: Counter[Any] = Counter()
        for index, count in histogram(written.indices).items():
            counts[int(index) if plan.keeps_alpha else written.palette[int(index)]] += count
        return counts
    if isinstance(written, Plane):
        return Counter({(grey,) * 3: count for grey, count in histogram(written).items()})
    return Counter(count_tuples([packed(plane) for plane in written.planes]))


def _table_as_written(
    plan: Plan,
    original: Picture | Sound,
    written: Picture | Sound,
    encoding: str | None,
    channel_bits: list[int] | None,
) -> dict[str, Any]:
    table = plan.table
    if table is None:
        return {"channel_bits": channel_bits}
    if plan.coded and isinstance(table, Quantizer):
        return {"levels": list(map(round_half_up, table.levels))}
    if isinstance(table, BlockCodebook):
        size = {"levels": len(table.codewords), "block": table.shape, "rate_bits": table.rate}
        return {**size, "codewords": [list(map(round_half_up, c)) for c in table.codewords]}
    if not isinstance(table, Quantizer) and plan.keeps_alpha:
        return {
            "palette": [c[:3] for c in table.codewords],
            "alpha": [c[3] for c in table.codewords],
        }
    if not isinstance(table, Quantizer):
        return {"palette": table.codewords}
    if isinstance(original, Sound) or isinstance(written, Sound):
        stored = encode_wav(Sound(1, [table.levels]), encoding=encoding or "pcm")
        return {"levels": decode_wav(stored).samples()}
    greys = Plane(len(table.levels), 1, pixel_levels(table, original.maxval), original.maxval)
    return {"levels": luma(with_maxval(greys, written.maxval)).values}


def _pooled(files: list[dict[str, Any]], counts: list[Counter[Any]]) -> dict[str, Any]:
    """Give the figures of several files taken as one."""
    sizes = [sum(count.values()) for count in counts]
    mse = sum(size * each["mse"] for size, each in zip(sizes, files)) / sum(sizes)
    worst = max(files, key=lambda each: each["mse"])
    psnr_db = worst["psnr_db"] + (decibels(worst["mse"], mse) if mse else 0)
    entropy = entropy_of_counts(sum(counts, Counter()).values())
    return {"mse": mse, "psnr_db": psnr_db, "entropy_bits": entropy}


def _report(plan: Plan, files: list[dict[str, Any]], is_sound: bool, args: Namespace) -> None:
    counts = [each.pop("counts") for each in files]
    table, *_ = [each.pop("table") for each in files]
    overall = files[0] if len(files) == 1 else _pooled(files, counts)
    figures = {"method": plan.method, **table, **overall, **plan.figures}

    if is_sound and len(files) == 1:
        figures["sqnr_db"] = figures["snr_db"]
    parts = [facts([("method", plan.method), *_table_rows(table), *_search_rows(plan)])]
    for each in files:
        ratio = ("SQNR", each["snr_db"]) if is_sound else ("PSNR", each["psnr_db"])
        unit = "sample" if is_sound else "block" if "block" in table else "pixel"
        rows = [
            ("wrote", f"{each['file']} ({each['bytes']:,} bytes)"),
            ("MSE", each["mse"]),
            (ratio[0], decibel_text(ratio[1])),
            ("entropy", f"{each['entropy_bits']:.3f} bits per {unit}"),
        ]
        if plan.coded:
            rows.append(("prediction gain", decibel_text(each["prediction_gain_db"])))
            rows.append(
                ("Huffman code", f"{each['huffman_bits']:.3f} bits per pixel, without its table")
            )
        parts.append(facts(rows))
    publish(args.json, {**figures, "files": files}, *parts)


def _table_rows(table: dict[str, Any]) -> list[tuple[str, str]]:
    if "channel_bits" in table:
        return [("channel bits", "{}, {}, {}".format(*table["channel_bits"]))]
    if "palette" in table:
        return [("colours", str(len(table["palette"])))]
    if "block" in table:
        shape, rate = "{} x {}".format(*table["block"]), f"{table['rate_bits']:.3f} bits per pixel"
        return [("blocks", f"{table['levels']} of {shape}"), ("rate", rate)]
    levels = table["levels"]
    listed = ": " + " ".join(f"{level:.5g}" for level in levels) if len(levels) <= 16 else ""
    return [("levels", f"{len(levels)}{listed}")]


def _search_rows(plan: Plan) -> list[tuple[str, str]]:
    if "gap_to_optimal_db" not in plan.figures:
        return []
    gap = f"{plan.figures['gap_to_optimal_db']:.2f} dB below --method optimal"
    return [("steps", str(plan.figures["iterations"])), ("gap", gap)]
