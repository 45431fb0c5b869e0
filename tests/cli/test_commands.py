import csv
import io
import json
import math
from pathlib import Path

import pytest
from support import REFQUANT, run, tool

import refquant as rq
from refquant.analysis.transforms import flip_horizontal, rotate
from refquant.builtin import speech
from refquant.cli import COMMANDS
from refquant.image import with_maxval

IMAGE = rq.scene(33, 22)


@pytest.fixture(autouse=True)
def files(cli):
    rq.write_image("in.bmp", IMAGE)
    rq.write_sound("in.wav", speech())


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(cli, command):
    assert f"refquant {command}" in cli.ok(f"{command} --help").split("example:")[1]


def test_version_and_usage(cli):
    assert cli.ok("--version") == f"refquant {rq.__version__}\n"
    assert cli.ok("") == cli.ok("--help")
    assert "invalid choice" in cli.error("sharpen")


def test_demo(cli):
    results = cli.json("demo")["results"]
    assert len(results) == 7
    for result in results:
        path = Path("refquant-demo", result["file"])
        original = "original-grey.bmp" if "grey" in result["file"] else "original.bmp"
        assert (
            rq.psnr(rq.read_image(path.with_name(original)), rq.read_image(path))
            == result["psnr_db"]
        )
        assert path.stat().st_size == result["bytes"]


@pytest.mark.parametrize(("name", "job"), [("astronaut", "--colors 256"), ("camera", "--levels 7")])
def test_the_main_job_reports_what_imagemagick_measures(cli, data, name, job):
    original = data / "photos" / f"{name}.bmp"
    found = cli.json(f"quantize -o out.bmp {job}", original)
    measure = [
        tool("magick", "convert"),
        original,
        "out.bmp",
        "-metric",
        "MSE",
        "-compare",
        "-precision",
        12,
    ]
    theirs = float(run(*measure, "-format", "%[distortion]", "info:").stdout)
    assert found["psnr_db"] == pytest.approx(-10 * math.log10(theirs), abs=1e-4)


@pytest.mark.parametrize("output", ["out.bmp", "out.png", "out.PPM"])
@pytest.mark.parametrize(
    ("job", "method"),
    [
        ("--levels 7", "optimal"),
        ("--bits 2 --method uniform --dither", "uniform"),
        ("--levels 5 --method lloyd-max", "lloyd-max"),
        ("--colors 9 --effort fast", "lbg"),
        ("--colors 300 --method median-cut --dither", "median-cut"),
        ("--palette web", "web"),
        ("--block 3x2 --levels 8", "lbg"),
    ],
)
def test_the_figures_are_those_of_the_written_file_and_a_saved_table_repeats_it(
    cli, output, job, method
):
    found = cli.json(f"quantize in.bmp -o {output} {job} --save table.json")
    written = rq.read_image(output)
    errors = rq.compare(IMAGE if "palette" in found else rq.luma(IMAGE), written)
    assert (found["method"], found["mse"], found["psnr_db"]) == (method, errors.mse, errors.psnr_db)
    pixels = list(rq.to_rgb(written).pixels())
    if "block" not in job:
        entries = found.get("palette") or [[level] * 3 for level in found["levels"]]
        assert found["entropy_bits"] == pytest.approx(
            rq.entropy([entries.index(list(p)) for p in pixels])
        )
    assert "PSNR" in cli.ok(
        "quantize in.bmp -o again.bmp --with table.json" + " --dither" * ("dither" in job)
    )
    assert list(rq.to_rgb(rq.read_image("again.bmp")).pixels()) == pixels


def test_lloyd_max_shows_its_gap_and_grey_takes_few_bits(cli):
    local = cli.json("quantize in.bmp -o a.bmp --levels 64 --method lloyd-max")
    best = cli.json("quantize in.bmp -o b.bmp --levels 64")
    assert local["gap_to_optimal_db"] == pytest.approx(best["psnr_db"] - local["psnr_db"]) != 0
    assert "dB below" in cli.ok("quantize in.bmp -o a.bmp --levels 7 --method lloyd-max")
    assert cli.json("info a.bmp")["bits_per_pixel"] == 4


def test_a_lossless_result_has_null_psnr(cli):
    assert cli.json("quantize in.bmp -o a.bmp --bits 8 --method uniform")["psnr_db"] is None


def test_several_images_share_one_palette_which_can_be_borrowed(cli):
    rq.write_image("dark.png", rq.scene(11, 11, tone="dark"))
    found = cli.json("quantize in.bmp dark.png -o both --colors 6")
    first, second = rq.read_image("both/in.bmp"), rq.read_image("both/dark.png")
    assert first.palette == second.palette == list(map(tuple, found["palette"]))
    assert found["mse"] == pytest.approx(
        (found["files"][0]["mse"] * 6 + found["files"][1]["mse"]) / 7
    )
    assert found["psnr_db"] == pytest.approx(10 * math.log10(255**2 / found["mse"]))
    Path("rows.txt").write_text("\n".join("{} {} {}".format(*color) for color in first.palette))
    for palette in "both/dark.png", "rows.txt":
        cli.ok(f"quantize in.bmp -o borrowed.bmp --palette {palette}")
        assert rq.read_image("borrowed.bmp") == first


def test_16_bits_are_kept(cli):
    rq.write_image("deep.png", rq.Plane(4, 1, [1000, 1003, 60000, 60001], 65535))
    assert cli.json("stats deep.png")["components"]["Y"]["mean"] == 30501
    assert cli.json("design deep.png --levels 2")["levels"] == [1001.5, 60000.5]
    for output in "out.png", "out.pgm":
        assert cli.json(f"quantize deep.png -o {output} --levels 2")["levels"] == [1002, 60001]
        assert rq.read_image(output).values == [1002, 1002, 60001, 60001]
    assert "8 bits" in cli("quantize deep.png -o out.bmp --levels 2").err


def test_sounds(cli):
    found = cli.json("quantize in.wav -o out.wav --bits 4 --method mu-law")
    assert found["sqnr_db"] == cli.json("compare in.wav out.wav")["snr_db"]
    assert set(rq.read_sound("out.wav").samples()) <= set(found["levels"])
    assert found["levels"][-1] == pytest.approx((256 ** (15 / 16) - 1) / 255, abs=2e-5)
    assert "SQNR" in cli.ok("quantize in.wav -o out.wav --bits 4")
    assert cli.json("design in.wav --bits 1 --method uniform")["levels"] == [-0.5, 0.5]
    cli.ok("convert in.wav -o phone.wav --wav-encoding a-law")
    assert cli.json("info phone.wav")["frames"] == 16000 and "a-law" in cli.ok("info phone.wav")


def test_design_prints_papamarkos_s_table(cli):
    rows = cli.ok("design ramp --levels 2 --method lloyd-max --trace").splitlines()
    assert [round(float(cell), 3) for cell in rows[2].split()[:4]] == [2, -0.259, 0.598, 0.169]


@pytest.mark.parametrize(
    ("source", "distortion"),
    [
        ("gaussian --bits 2", 0.117482),
        ("gaussian --bits 1 --location -1e1 --scale 2", 4 - 8 / math.pi),
        ("laplacian --bits 3 --method lloyd-max --start mass", 0.054476),
        ("rayleigh --levels 16", 0.007859),
        ("uniform --levels 10 --range -5 5 --method uniform", 1 / 12),
        ("sphere --dimension 3 --levels 2", 1 / 12),
        ("ramp --levels 2 --method lloyd-max --start -0.5 0.5 --stop-improvement 1e-12", 0.06192),
    ],
)
def test_design_for_densities(cli, source, distortion):
    found = cli.json(f"design {source}")
    assert found["distortion"] == pytest.approx(distortion, abs=1e-6) and found["converged"]
    assert len(found["thresholds"]) + 1 == len(found["levels"])
    assert {"method", "snr_db", "entropy_bits", "iterations"} <= set(found)


def test_the_step_limit_is_never_silent(cli):
    outcome = cli("design gaussian --bits 4 --method lloyd-max --max-steps 3")
    assert "limit of 3 steps" in outcome.err and "NOT converged" in outcome.out


def test_every_form_of_a_design_holds_the_same_numbers(cli):
    job = "design in.bmp --levels 4 --method mu-law"
    found = cli.json(f"{job} -o saved.json")
    assert rq.load("saved.json") == rq.Quantizer(found["thresholds"], found["levels"])
    rows = list(csv.DictReader(io.StringIO(cli.ok(f"{job} --format csv -o saved.csv"))))
    assert [float(row["level"]) for row in rows] == found["levels"]
    for table in "json", "csv":
        cli.ok(f"quantize in.bmp -o {table}.bmp --with saved.{table}")
    assert Path("json.bmp").read_bytes() == Path("csv.bmp").read_bytes()
    main = '#include <stdio.h>\nint main(void) { printf("%.17g", q_levels[3] + q_thresholds[2]); }'
    Path("q.c").write_text(cli.ok(f"{job} --format c --name q") + main)
    run(tool("cc", "gcc"), "q.c", "-o", "q", check=True)
    assert float(run("./q").stdout) == found["levels"][3] + found["thresholds"][2]


def test_design_reads_standard_input():
    done = run(
        *REFQUANT,
        "design",
        "-",
        "--levels",
        2,
        "--json",
        input="x\r\n1,5\r\n2,5\r\n9\r\n".encode("utf-16"),
    )
    assert json.loads(done.stdout)["levels"] == [2, 9]


def test_info_gives_offsets_meanings_and_padding(cli):
    found = cli.json("info in.bmp")
    assert (found["format"], found["width"], found["height"], found["row_padding"]) == (
        "bmp",
        33,
        22,
        1,
    )
    assert "18 biWidth 33 pixels in a row" in " ".join(cli.ok("info in.bmp").split())
    for kind in "png", "ppm":
        cli.ok(f"convert in.bmp -o in.{kind}")
        Path(f"in.{kind}").rename("misnamed.jpg")
        assert cli.json("info misnamed.jpg")["format"] == kind


def test_convert_applies_its_steps_in_order(cli):
    cli.ok("convert --rotate 90 in.bmp --flip-horizontal -o a.bmp")
    cli.ok("convert in.bmp -o b.bmp --flip-horizontal --rotate 90")
    assert rq.read_image("a.bmp") == flip_horizontal(rotate(IMAGE, 90)) != rq.read_image("b.bmp")
    cli.ok("convert in.bmp -o a.pgm --brightness -9 --plane G --maxval 15 --plain")
    assert rq.read_image("a.pgm") == with_maxval(
        IMAGE.green.with_values([max(0, v - 9) for v in IMAGE.green.values]), 15
    )
    cli.ok("convert in.bmp -o a.pbm --threshold 127")
    cli.ok("convert in.bmp -o b.pbm --gray --bit-plane 1")
    assert Path("a.pbm").read_bytes() == Path("b.pbm").read_bytes()
    cli.ok("convert in.bmp -o c.bmp --component Cr --subframe 01 --depth 8 --rle")
    assert rq.luma(rq.read_image("c.bmp")).values[0] == rq.to_ycbcr(IMAGE).cr.values[1]


def test_compare_finds_the_first_difference_and_hints(cli):
    rq.write_image("a.pgm", rq.Plane(2, 2, [1, 2, 3, 4]))
    rq.write_image("b.bmp", rq.Plane(2, 2, [1, 2, 6, 4]))
    found = cli.json("compare a.pgm b.bmp")
    assert [found[key] for key in ("sad", "ssd", "mae", "mse")] == [3, 9, 0.75, 2.25]
    assert found["first_difference"] == {"x": 0, "y": 1, "original": [3], "copy": [6]}
    assert (
        cli("compare a.pgm b.bmp --check").status,
        cli("compare a.pgm a.pgm --check").status,
    ) == (1, 0)
    cli.ok("convert in.bmp -o flipped.bmp --flip-vertical")
    assert "rows upside down" in cli.ok("compare in.bmp flipped.bmp")


def test_stats_by_hand(cli):
    rq.write_image("a.ppm", rq.Image.from_pixels(3, 2, [(v, 9 - v, 5) for v in (0, 0, 0, 2, 2, 8)]))
    found = cli.json("stats a.ppm --huffman")
    red = found["components"]["R"]
    assert (red["mean"], red["variance"], red["dpcm_entropy_bits"]) == (2, 8, [1, 1, 1, 1])
    assert (found["correlation"]["R,G"], found["correlation"]["R,B"]) == (-1, None)
    assert "undefined" in cli.ok("stats a.ppm --huffman")


def test_audit_fails_only_beyond_a_stated_tolerance(cli):
    cli.ok("quantize in.bmp -o dithered.bmp --colors 8 --dither")
    assert cli.json("audit in.bmp dithered.bmp")["not_nearest"] > 0
    assert cli("audit in.bmp dithered.bmp --max-not-nearest 0").status == 1
    Path("levels.txt").write_text("-1.5104 -0.4528 0.4528 1.5104")
    assert cli("audit gaussian levels.txt --max-loss-db 0.001 --max-residual 0.001").status == 0
    outcome = cli("audit sphere levels.txt --dimension 1024 --max-loss-db 0.1")
    assert outcome.status == 1 and "multiply its levels by 0.0312" in outcome.out


def test_selftest_prints_the_book_s_value_beside_ours(cli):
    assert "ramp-limit distortion 0.06192 0.0619201 ok" in " ".join(cli.ok("selftest").split())
