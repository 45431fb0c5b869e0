"""verify and answer, with real processes."""

import json
import shlex
import sys

import pytest
from support import REFQUANT, ROOT, run, tool


def program(tmp_path, body):
    """Write a program that runs `body` for each request, and give its command."""
    path = tmp_path / "a program.py"
    path.write_text(
        "import json, os, sys, time\nfor line in sys.stdin:\n    request = json.loads(line)\n    "
        f"{body}\n    sys.stdout.flush()\n"
    )
    return shlex.join([sys.executable, str(path)])


def test_the_reference_passes_against_itself(cli, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    found = cli.json("verify --ties down --variant jpeg --run", shlex.join([*REFQUANT, "answer"]))
    assert found["passed"] > 2000 and found["failed"] == found["declined"] == 0


def test_the_c_example(cli):
    run(
        tool("cc", "gcc", "clang"),
        "-Wall",
        "-Werror",
        "-o",
        "answer",
        ROOT / "docs/examples/answer.c",
        "-lm",
        check=True,
    )
    found = cli.json("verify --run ./answer")["operations"]
    assert [name for name in found if found[name]["outcome"] == "ok"] == [
        "to_ycbcr",
        "entropy",
        "scalar_encode",
    ]


@pytest.mark.parametrize(
    ("body", "report"),
    [
        ("sys.exit('out of cheese')", "status 1 before it answered. Its last words: out of cheese"),
        ("os.abort()", "crashed with signal"),
        ("time.sleep(60)", "no answer in 1 seconds"),
        ("print('hello \\x1b[2J')", "not JSON: 'hello \\x1b[2J'"),
        ("print('[1]')", 'not an object with "result"'),
        ('print(\'{"id": "other", "result": 1}\')', "answered 'other'"),
        ("print('{\"unsupported\": true}')", "Nothing was checked"),
        ('print(\'{"error": "no"}\')', "actual an error: no"),
    ],
)
def test_a_program_that_does_not_work_never_passes(cli, tmp_path, body, report):
    outcome = cli("verify entropy variance --cases 2 --timeout 1 --run", program(tmp_path, body))
    assert outcome.status == 1 and report in " ".join(outcome.out.split())


def test_the_replay_command_replays(cli, tmp_path):
    command = program(tmp_path, "print(json.dumps({'result': 0}))")
    first = json.loads(cli("verify variance --seed 5 --json --run", command).out)["operations"][
        "variance"
    ]
    again = json.loads(cli(first["replay"].removeprefix("refquant "), "--json").out)
    assert (again["failed"], again["operations"]["variance"]["arguments"]) == (
        1,
        first["arguments"],
    )


def test_no_shell_is_involved(cli, tmp_path):
    cli("verify entropy --run", shlex.quote(sys.executable) + " -c pass ; touch made > made")
    assert not (tmp_path / "made").exists()
    assert "cannot start" in cli.error("verify --run no-such-program")


def test_answer_replies_to_every_line():
    requests = [
        '{"id": 1, "operation": "entropy", "arguments": {"values": [0, 1]}}',
        '{"operation": "sharpen", "arguments": {}}',
        '{"operation": "entropy", "arguments": {"value": 3}}',
        '{"operation": "to_ycbcr", "arguments": {"pixels": 3}}',
        '{"operation": "optimal", "arguments": {"samples": [1], "count": {}}}',
        "[" * 5000,
        "nonsense",
    ]
    done = run(*REFQUANT, "answer", input="\n".join(requests).encode())
    replies = [json.loads(line) for line in done.stdout.splitlines()]
    assert replies[:2] == [{"id": 1, "result": 1}, {"unsupported": True}]
    assert [list(reply) for reply in replies[2:]] == [["error"]] * 5 and not done.stderr
