"""The examples in the README and in docs/ run, and show what they print."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
import textwrap

import pytest
from support import ENVIRONMENT, ROOT, tool

import refquant as rq
from refquant.builtin import speech
from refquant.cli import COMMANDS, command_parser

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
pages = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """The files that the examples speak of."""
    monkeypatch.chdir(tmp_path)
    for name, tone in ("photo.bmp", "balanced"), ("photo.png", "balanced"), ("other.bmp", "dark"):
        rq.write_image(name, rq.scene(48, 32, tone=tone))
    shutil.copy(ROOT / "tests" / "formats" / "scene.jpg", "photo.jpg")
    sprite = rq.scene(16, 16)
    sprite.alpha = rq.Plane(16, 16, [0, 128, 255, 255] * 64)
    rq.write_image("sprite.png", sprite)
    rq.write_sound("speech.wav", speech())
    (tmp_path / "data.csv").write_text(
        "time,volts\n" + "".join(f"{n},{n * n % 37 / 10}\n" for n in range(99))
    )
    (tmp_path / "docs").symlink_to(ROOT / "docs")


@pages
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pages
def test_console_examples(page):
    """After "$ " comes a command. Any lines below it are what it prints, where ... is any text."""
    for example in [
        part for block in blocks(page, "console") for part in re.split(r"(?m)^\$ ", block)[1:]
    ]:
        command, _, expected = example.partition("\n")
        if command.startswith("cc "):
            tool("cc")
        command = re.sub(
            r"(python3 -m )?\brefquant (?=[a-z])",
            shlex.quote(sys.executable) + " -m refquant ",
            command,
        )
        done = subprocess.run(command, shell=True, capture_output=True, text=True, env=ENVIRONMENT)
        assert done.returncode == 0, command + done.stderr
        assert not expected or doctest.OutputChecker().check_output(
            expected, done.stdout, doctest.ELLIPSIS
        ), done.stdout


def test_the_readme_quotes_the_definition_as_it_is():
    [quoted] = blocks(ROOT / "README.md", "python")
    source = (ROOT / "refquant" / "textbook" / "lbg.py").read_text("utf-8")
    assert textwrap.indent(quoted, "    ") in source


@pages
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / link).exists(), link


def test_the_manual_names_every_flag():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    flags = {
        flag
        for c in COMMANDS
        for action in command_parser(c)._actions
        for flag in action.option_strings[:1]
    }
    assert [flag for flag in flags - {"-h"} if flag not in manual] == []


def test_every_citation_is_in_the_bibliography():
    bibliography = (ROOT / "docs" / "conventions.md").read_text("utf-8").split("## Bibliography")[1]
    docstrings = " ".join(
        text
        for path in (ROOT / "refquant").rglob("*.py")
        for text in re.findall(r'"""(.*?)"""', path.read_text("utf-8"), re.DOTALL)
    )
    cited = set(
        re.findall(
            r"(?:\s\[|; )([A-Z][A-Za-z.0-9]{2,})(?=, (?:eq|section|study|table)|\]|;)", docstrings
        )
    )
    assert len(cited) > 12 and [name for name in cited if f"| {name} |" not in bibliography] == []
