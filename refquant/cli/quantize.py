"""refquant quantize"""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ..analysis.color import luma
from ..analysis.histogram import entropy_of_counts, histogram
from ..analysis.metrics import compare
from ..arith import decibels, round_half_up
from ..errors import InputError, warn
from ..fast.packed import count_tuples
from ..fast.tuning import EFFORTS
from ..files import IMAGE_EXTENSIONS, extension_of, naming, write_bytes
from ..formats.detect import decode_image
from ..formats.wav import decode_wav, encode_wav
from ..grey import pixel_levels
from ..image import IndexedImage, Picture, Plane, packed, with_maxval
from ..scalar.methods import METHODS as SCALAR_METHODS
from ..scalar.quantizer import Quantizer
from ..sound import Sound, frame_count, sample_counts
from ..stored import encode_saved
from ..vector.blocks import BlockCodebook, to_blocks
from ..vector.palette import METHODS as PALETTE_METHODS
from . import options
from .console import decibel_text, facts, publish
from .progress import progress_bar
from .quantize_plans import Plan, plan_for_pictures, plan_for_sounds
from .reading import read_media
from .writing import check_target, encode_for, protect

EXAMPLE = """  refquant quantize photo.bmp -o out.bmp --colors 256
  refquant quantize photo.png -o out.png --levels 7
  refquant quantize speech.wav -o out.wav --bits 4 --method mu-law"""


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
    size = parser.add_mutually_exclusive_group(required=True).add_argument
    size("--levels", type=int, metavar="N", help="grey levels, sound levels, or blocks")
    size("--bits", type=int, metavar="R", help="the same as --levels 2^R")
    size("--colors", type=int, metavar="N", help="design a palette")
    size("--palette", metavar="web|FILE", help="use the web palette, an image's, or a saved one")
    size("--with", dest="table", metavar="FILE", help="use a saved quantizer or codebook")
    methods = [*SCALAR_METHODS, *PALETTE_METHODS]
    add("--method", choices=methods, metavar="M", help=f"{', '.join(methods)} (default: auto)")
    add("--effort", choices=EFFORTS, help="for lbg (default: normal)")
    add("--block", metavar="WxH", help="quantize grey blocks of this shape as vectors")
    add("--dither", action="store_true", help="spread the error by Floyd-Steinberg")
    add("--save", metavar="FILE", help="also store the quantizer or codebook, as JSON")
    options.add_cells(parser)
    options.add_json(parser)
    options.add_writing(parser)
    options.add_text(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    read = lru_cache(maxsize=1)(lambda path: read_media(path, args))
    is_sound = isinstance(read(args.inputs[0]), Sound)
    outputs = _output_names(args, is_sound)
    protect([*args.inputs, args.table, args.palette], [*outputs, args.save])
    check_target(outputs[0], is_sound, args)

    def inputs() -> Iterator[Any]:
        for path in args.inputs:
            item = read(path)
            if isinstance(item, Sound) != is_sound:
                raise InputError(f"{path}: images and sounds cannot share one design.")
            if isinstance(item, Sound) and not frame_count(item):
                raise InputError(f"{path}: the sound has no samples.")
            yield item

    with progress_bar("designing") as progress:
        plan = (plan_for_sounds if is_sound else plan_for_pictures)(inputs(), args, progress)
    if len(args.inputs) > 1:
        os.makedirs(args.output, exist_ok=True)
    files = [_quantize(item, plan, output, args) for item, output in zip(inputs(), outputs)]
    if args.save:
        write_bytes(args.save, encode_saved(plan.table))
    _report(plan, files, args)
    return 0


def _output_names(args: Namespace, is_sound: bool) -> list[str]:
    if len(args.inputs) == 1 and not os.path.isdir(args.output):
        return [args.output]
    if extension_of(args.output) in (*IMAGE_EXTENSIONS, ".wav") and not os.path.isdir(args.output):
        raise InputError(f"{args.output}: with several inputs, -o must name a folder.")
    stems = [os.path.splitext(os.path.basename(path))[0] for path in args.inputs]
    keeps = [".png", ".ppm", ".pnm"] + [".pgm"] * (args.colors is None and not args.palette)
    kept = [extension_of(path) if extension_of(path) in keeps else ".bmp" for path in args.inputs]
    return [os.path.join(args.output, s + (".wav" if is_sound else e)) for s, e in zip(stems, kept)]


def _quantize(item: Picture | Sound, plan: Plan, output: str, args: Namespace) -> dict[str, Any]:
    """Write one result, and measure what the written bytes decode to."""
    original = luma(item) if plan.on_luma and not isinstance(item, Sound) else item
    data = encode_for(output, plan.apply(original), args)
    with naming(output):
        write_bytes(output, data)
    written: Picture | Sound
    if isinstance(original, Sound):
        written = decode_wav(data, max_samples=args.max_samples)
    else:
        written = decode_image(data, max_pixels=args.max_pixels)
        if written.maxval < original.maxval and original.maxval > 255:
            warn(f"{output} has 8 bits a sample. To keep the depth, write greys as PGM or PNG.")
    with progress_bar("measuring"):
        errors, counts = compare(original, written), _symbols(written, plan)
    figures = {"file": output, "bytes": len(data), "mse": errors.mse, "psnr_db": errors.psnr_db}
    figures.update(snr_db=errors.snr_db, entropy_bits=entropy_of_counts(counts.values()))
    return {**figures, "counts": counts, "table": _table_as_written(plan, original, written, args)}


def _symbols(written: Picture | Sound, plan: Plan) -> Counter[Any]:
    if isinstance(written, Sound):
        return Counter(sample_counts(written))
    if isinstance(plan.table, BlockCodebook):
        return Counter(to_blocks(luma(written), plan.table.shape))
    if isinstance(written, IndexedImage):
        counts: Counter[Any] = Counter()
        for index, count in histogram(written.indices).items():
            counts[written.palette[int(index)]] += count
        return counts
    if isinstance(written, Plane):
        return Counter({(grey,) * 3: count for grey, count in histogram(written).items()})
    return Counter(count_tuples([packed(plane) for plane in written.planes]))


def _table_as_written(
    plan: Plan, original: Picture | Sound, written: Picture | Sound, args: Namespace
) -> dict[str, Any]:
    table = plan.table
    if isinstance(table, BlockCodebook):
        size = {"levels": len(table.codewords), "block": table.shape, "rate_bits": table.rate}
        return {**size, "codewords": [list(map(round_half_up, c)) for c in table.codewords]}
    if not isinstance(table, Quantizer):
        return {"palette": table.codewords}
    if isinstance(original, Sound) or isinstance(written, Sound):
        stored = encode_wav(Sound(1, [table.levels]), encoding=args.wav_encoding or "pcm")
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


def _report(plan: Plan, files: list[dict[str, Any]], args: Namespace) -> None:
    counts = [each.pop("counts") for each in files]
    table, *_ = [each.pop("table") for each in files]
    overall = files[0] if len(files) == 1 else _pooled(files, counts)
    figures = {"method": plan.method, **table, **overall, **plan.figures}
    is_sound = extension_of(files[0]["file"]) == ".wav"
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
        parts.append(facts(rows))
    publish(args.json, {**figures, "files": files}, *parts)


def _table_rows(table: dict[str, Any]) -> list[tuple[str, str]]:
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
