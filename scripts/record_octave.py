"""Run Octave's communications package as a black box, and record its outputs as golden figures.

python3 scripts/record_octave.py        rewrites golden/published/octave.json
"""

from __future__ import annotations

import json
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
Call = tuple[str, list[Any]]

SIGNAL = [0, 1, 2, 3.5, 4, 7, 9, 9.5, 15, 20]
WAVE = [0.1, 0.9, 1.6, 1.9, 1.7, 0.8, -0.4, -1.3, -1.8, -1.5]
CODEBOOK, PARTITION = [-1, -0.3, 0.3, 1], [-0.65, 0, 0.65]
CALLS: dict[str, Call] = {
    "quantiz-ties": ("quantiz", [[-2, -1, 0, 0.5, 1, 3], [-1, 0, 1], [-1.5, -0.5, 0.5, 1.5]]),
    "lloyds-centroid": ("lloyds", [SIGNAL, 3]),
    "lloyds-midpoint": ("lloyds", [SIGNAL, 3, 1e-7, "midpoint"]),
    "lloyds-from-codes": ("lloyds", [SIGNAL, [1, 2, 18]]),
    "lloyds-empty-cell": ("lloyds", [[0, 1, 2, 30, 31, 33], 4]),
    "lloyds-tolerance": ("lloyds", [SIGNAL, [0, 1, 2], 3]),
    "mu-compressor": ("compand", [[-3, -0.5, 0, 0.01, 2], 255, 2, "mu/compressor"]),
    "mu-expander": ("compand", [[-2, -0.5, 0, 0.01, 1.9], 255, 2, "mu/expander"]),
    "a-compressor": ("compand", [[-3, -0.5, 0, 0.01, 2], 87.6, 2, "A/compressor"]),
    "a-expander": ("compand", [[-2, -0.5, 0, 0.01, 1.9], 87.6, 2, "A/expander"]),
    "dpcmenco-order-1": ("dpcmenco", [WAVE, CODEBOOK, PARTITION, [0, 0.95]]),
    "dpcmenco-order-3": ("dpcmenco", [WAVE, CODEBOOK, PARTITION, [0, 1.2, -0.4, 0.03]]),
    "dpcmdeco-order-3": ("dpcmdeco", [[3, 1, 0, 2, 2, 3], CODEBOOK, [0, 1.2, -0.4, 0.03]]),
    "dpcmopt-order-1": ("dpcmopt", [SIGNAL, 1]),
    "dpcmopt-order-3": ("dpcmopt", [SIGNAL, 3]),
}
# What each function gives: a list ("v") or a single number ("s") for each of its results.
RESULTS = {"quantiz": "vvs", "lloyds": "vvss", "compand": "v", "dpcmenco": "vvs"}


def run_octave(script: str) -> list[str]:
    command = ["octave", "--no-gui", "--quiet", "--norc"]
    program = "pkg load communications\n" + script
    done = subprocess.run(command, input=program, capture_output=True, text=True, check=True)
    return done.stdout.splitlines()


def call_octave(calls: list[Call]) -> list[Any]:
    """Give each call's results, shaped as refquant.compat shapes them."""
    script = ""
    for name, arguments in calls:
        outputs = [f"r{place}" for place in range(len(RESULTS.get(name, "v")))]
        script += f"[{', '.join(outputs)}] = {name}({json.dumps(arguments)[1:-1]});\n"
        script += "".join(f'printf("%.17g ", {output}); printf("\\n");\n' for output in outputs)
    lines = iter(run_octave(script))
    results = []
    for name, _ in calls:
        shape = RESULTS.get(name, "v")
        rows = [[float(word) for word in next(lines).split()] for _ in shape]
        parts = [row if kind == "v" else row[0] for row, kind in zip(rows, shape)]
        results.append(parts if len(parts) > 1 else parts[0])
    return results


def figures_of(result: Any, path: tuple[int, ...] = ()) -> list[str]:
    if isinstance(result, list):
        return [f for place, part in enumerate(result) for f in figures_of(part, (*path, place))]
    printed = f"{result:.10f}"
    take = ".".join(map(str, path))
    return [json.dumps({"take": take, "printed": printed, "tolerance": 1e-10})]


def main() -> None:
    versions = run_octave('disp(version); disp(pkg("list", "communications"){1}.version)')
    citation = f"Octave {versions[0]}, communications {versions[1]}"
    checks = []
    for (name, (function, arguments)), result in zip(CALLS.items(), call_octave([*CALLS.values()])):
        call = json.dumps({"name": function, "arguments": arguments})
        figures = ",\n    ".join(figures_of(result))
        checks.append(
            f'  {{\n   "id": "{name}",\n   "citation": "{citation}",\n   "recipe": "compat",\n'
            f'   "arguments": {call},\n   "figures": [\n    {figures}\n   ]\n  }}'
        )
    about = f"Outputs of {citation}, recorded by scripts/record_octave.py."
    head = f'{{\n "format": "refquant.published",\n "version": 1,\n "about": "{about}",\n'
    text = head + ' "checks": [\n' + ",\n".join(checks) + "\n ]\n}\n"
    (ROOT / "golden" / "published" / "octave.json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
