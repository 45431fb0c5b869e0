"""Whatever goes wrong, there is one line about it, and nothing is lost."""

import errno
import os
import signal
import struct
import subprocess
import sys
import tracemalloc
from pathlib import Path

import pytest
from support import ENVIRONMENT, REFQUANT, run

import refquant as rq
from refquant.sound import Sound

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


@pytest.fixture(autouse=True)
def files(cli):
    rq.write_image("in.bmp", rq.scene(40, 30))
    rq.write_sound("sound.wav", Sound(8000, [[0.5, 0.1, -0.2]]))
    Path("out.bmp").write_bytes(b"precious")


def assert_untouched():
    assert Path("out.bmp").read_bytes() == b"precious"
    assert not list(Path().glob(".refquant*"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("quantize gone.bmp -o out.bmp --levels 2", "gone.bmp: No such file"),
        ("quantize . -o out.bmp --levels 2", "directory"),
        ("quantize in.bmp -o nowhere/out.bmp --levels 2", "nowhere/out.bmp: No such file"),
        ("quantize in.bmp -o out.jpg --levels 2", "out.jpg: refquant writes no images as .jpg"),
        ("quantize in.bmp -o out.bmp", "--levels"),
        ("quantize in.bmp -o out.bmp --levels 0", "from 1 to 65,536"),
        ("quantize in.bmp -o out.bmp --bits 99", "from 0 to 16"),
        ("quantize in.bmp -o out.bmp --colors 9999", "4,096"),
        ("quantize in.bmp -o out.bmp --colors 4 --method uniform", "lbg, median-cut"),
        ("quantize in.bmp -o out.bmp --levels 4 --method median-cut", "--colors"),
        ("quantize in.bmp -o out.bmp --levels 4 --effort best", "--effort does not apply"),
        ("quantize in.bmp -o out.bmp --levels 4 --block 4", "4x4"),
        ("quantize in.bmp -o out.bmp --levels 4 --range 3 nan", "finite"),
        ("quantize in.bmp -o out.bmp --colors 32 --depth 4", "32 colours"),
        ("quantize in.bmp -o out.bmp --with sound.wav", "sound.wav: "),
        ("quantize in.bmp sound.wav -o both --levels 2", "cannot share"),
        ("quantize in.bmp in.bmp -o out.bmp --levels 2", "must name a folder"),
        ("quantize sound.wav -o out.bmp --levels 2", ".wav"),
        ("quantize in.bmp -o out.bmp --levels 2 --max-pixels 9", "in.bmp: the size at byte 18"),
        ("quantize in.bmp -o ./in.bmp --levels 2", "also an input"),
        ("quantize in.bmp -o a.bmp --levels 2 --save in.bmp", "also an input"),
        ("convert in.bmp -o in.bmp", "also an input"),
        ("convert in.bmp -o out.bmp --rotate 45", "multiple of 90"),
        ("convert in.bmp -o out.pgm", "no colour"),
        ("design gausian --levels 2", "The densities are"),
        ("design gaussian --levels 2 --name 'x; y'", "C identifier"),
        ("design gaussian --levels 2 --max-steps 4", "only to --method lloyd-max"),
        ("design sphere --levels 2", "--dimension"),
        ("compare in.bmp sound.wav", "another sound"),
        ("stats sound.wav", "sound.wav: this is a WAV"),
        ("info out.bmp", "out.bmp: this starts with b'precious'"),
        ("info 'two\nlines'", "two\\nlines"),
        ("demo -o out.bmp", "out.bmp: File exists"),
        ("verify sharpen --run x", "an operation must be"),
    ],
)
def test_bad_usage_or_input(cli, line, cause):
    before = Path("in.bmp").read_bytes()
    assert cause in cli.error(line)
    assert Path("in.bmp").read_bytes() == before
    assert_untouched()


@pytest.mark.parametrize(
    ("fault", "status", "message"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), 2, "out.bmp: No space"),
        (KeyboardInterrupt(), 130, "interrupted"),
    ],
)
def test_a_fault_while_writing_leaves_the_old_file(cli, monkeypatch, fault, status, message):
    def fail(descriptor):
        raise fault

    monkeypatch.setattr(os, "fsync", fail)
    outcome = cli("quantize in.bmp -o out.bmp --levels 4")
    assert outcome.status == status and message in outcome.err
    assert_untouched()


@posix
def test_a_write_that_the_system_cuts_short():
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    done = run(
        sys.executable, "-B", *REFQUANT[1:], "convert", "in.bmp", "-o", "out.bmp", preexec_fn=limit
    )
    assert (done.returncode, done.stderr) == (2, b"refquant: out.bmp: File too large.\n")
    assert_untouched()


@posix
def test_an_unwritable_folder(cli, tmp_path):
    is_root = os.geteuid() == 0
    cli.ok("convert in.bmp -o loads-every-module.bmp")
    tmp_path.chmod(0o555)
    os.seteuid(65534 if is_root else os.geteuid())
    try:
        assert "Permission denied" in cli.error("convert in.bmp -o out.bmp")
    finally:
        os.seteuid(0 if is_root else os.geteuid())
        tmp_path.chmod(0o755)
    assert_untouched()


@posix
def test_a_link_and_its_target_s_permissions_survive(cli):
    Path("link.bmp").symlink_to("out.bmp")
    Path("out.bmp").chmod(0o600)
    cli.ok("convert in.bmp -o link.bmp")
    assert Path("link.bmp").is_symlink() and Path("out.bmp").stat().st_mode & 0o777 == 0o600
    assert "also an input" in cli.error("convert out.bmp -o link.bmp")


@posix
def test_a_closed_pipe_and_a_full_standard_output():
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"capture_output": False, "stderr": subprocess.PIPE}
    done = run(*REFQUANT, "info", "in.bmp", stdout=writer, **streams)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
    if os.path.exists("/dev/full"):
        with open("/dev/full", "w") as full:
            done = run(*REFQUANT, "info", "in.bmp", stdout=full, **streams)
        assert done.returncode == 2 and done.stderr.count(b"\n") == 1 and b"No space" in done.stderr


@posix
def test_progress_shows_on_a_terminal_and_ctrl_c_ends_cleanly():
    terminal, device = os.openpty()
    command = [*REFQUANT, "lab", "quantization", "-o", "report"]

    def hear_ctrl_c():  # a background job inherits its being ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(
        command, stderr=device, env=ENVIRONMENT, preexec_fn=hear_ctrl_c
    ) as process:
        os.close(device)
        shown = os.read(terminal, 4096)
        process.send_signal(signal.SIGINT)
        while b"\n" not in shown:
            shown += os.read(terminal, 4096)
        assert process.wait(60) == 130
    os.close(terminal)
    assert b"\rlab quantization " in shown and b"interrupted" in shown and b"Traceback" not in shown


@posix
def test_any_name_works_in_an_ascii_locale():
    ascii_only = {**ENVIRONMENT, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    Path("in.bmp").rename("фото 写真.bmp")
    Path("ряд.csv").write_text("n,Größe\n1,1.5\n2,7\n3,8", "utf-8")
    done = run(
        *REFQUANT, "quantize", "фото 写真.bmp", "-o", "выход é.bmp", "--levels", 2, env=ascii_only
    )
    assert "выход é.bmp".encode() in done.stdout and Path("выход é.bmp").exists()
    assert (
        run(
            *REFQUANT, "design", "ряд.csv", "--column", "Größe", "--levels", 2, env=ascii_only
        ).returncode
        == 0
    )
    run(*REFQUANT, "lab", "statistics", "фото 写真.bmp", "-o", "отчёт", env=ascii_only, check=True)
    assert "фото 写真.bmp" in Path("отчёт/index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("head", "cause"),
    [
        (
            b"BM" + struct.pack("<IIIIiiHH", 0, 0, 54, 40, 20_000, 20_000, 1, 8) + bytes(24),
            "pixels",
        ),
        (b"P5 20000 20000 255\n", "pixels"),
        (
            b"RIFF\0\0\0\0WAVEfmt "
            + struct.pack("<IHHIIHH", 16, 1, 1, 8, 8, 1, 8)
            + b"data\0\0\0\0",
            "samples",
        ),
        (b"1\n2\n", "limit for text"),
        (b"\xff\xd8\xff\xe0", "a segment's length"),
        (b"\xff\xd8\xff\xc0\0\x0b\x08\xff\xff\xff\xff\x01\x01\x11\0", "--max-pixels"),
        (b"GIF89a", "GIF"),
    ],
)
def test_a_huge_file_is_refused_without_being_read(cli, head, cause):
    with open("huge", "wb") as stream:
        stream.write(head)
        stream.truncate(401_000_000)
    tracemalloc.start()
    message = cli.error("design huge --levels 2")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    os.remove("huge")
    assert cause in message and peak < 20_000_000
