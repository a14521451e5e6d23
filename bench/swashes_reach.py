"""Tabulates the error of a reach on the pseudo-2D solutions of SWASHES, and fails above a bound.

It needs the `swashes` package. The error is the relative L1 error of depth on 100 cells, from a dry start.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np

CELLS = 100
# SWASHES integrates its bed on the grid that it is given, so that comes from a finer one.
FINE = 400 * CELLS
SCHEMES = ("exex2", "imex2")
# By domain of SWASHES: the length, the bottom width and the sides' slope.
CHANNELS = {
    1: (200, "10 - 5*exp(-10*(x/200 - 1/2)^2)", 0),
    2: (400, "10 - 5*exp(-50*(x/400 - 1/3)^2) - 5*exp(-50*(x/400 - 2/3)^2)", 2),
}


@dataclass
class Problem:
    name: str
    domain: int
    choice: int
    bound: float
    fast_inlet: bool = False
    fast_outlet: bool = False


PROBLEMS = [
    Problem("Rectangle, subcritical", 1, 1, 4e-4),
    Problem("Rectangle, supercritical", 1, 2, 4e-4, fast_inlet=True, fast_outlet=True),
    Problem("Trapezoid, subcritical", 2, 1, 4e-4),
    Problem("Rectangle, sub- to supercritical", 1, 3, 1.2e-3, fast_outlet=True),
    Problem("Rectangle, with a jump", 1, 4, 4e-3, fast_inlet=True),
    Problem("Trapezoid, transcritical with a jump", 2, 2, 4e-3),
]


def error_of(problem: Problem, program: Path, scheme: str) -> float:
    words = [
        str(Path(sys.executable).with_name("swashes")),
        "1.5",
        "1",
        str(problem.domain),
        str(problem.choice),
    ]
    text = subprocess.run([*words, str(FINE)], check=True, capture_output=True, text=True).stdout
    fine_x, depth, bed = np.loadtxt(text.splitlines(), usecols=(0, 1, 2), unpack=True)
    length, width, side_slope = CHANNELS[problem.domain]
    x = (np.arange(CELLS) + 0.5) * length / CELLS
    inlet: dict[str, Any] = {"discharge": 20} | ({"depth": depth[0]} if problem.fast_inlet else {})
    case = {
        "scheme": scheme,
        "domain": {"x": [0, length], "cells": CELLS},
        "bed": np.interp(x, fine_x, bed).tolist(),
        "width": width,
        "side_slope": side_slope,
        "friction": {"manning": 0.03},
        "initial": {"depth": 0},
        "boundaries": {"left": inlet, "right": "open" if problem.fast_outlet else {"depth": depth[-1]}},
        "time": {"end": 10 * length},
    }
    exact = np.interp(x, fine_x, depth)
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "case.json").write_text(json.dumps(case))
        subprocess.run([program, "run", "case.json", "--quiet"], cwd=folder, check=True)
        with h5py.File(Path(folder) / "case.h5") as result:
            return float(np.abs(result["depth"][-1] - exact).sum() / exact.sum())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path(__file__).parent.parent / "build/bin/slackwater")
    program = parser.parse_args().program.resolve()
    print(f"| Problem | {' | '.join(SCHEMES)} | Bound |\n|---|---|---|---|")
    failed = False
    for problem in PROBLEMS:
        errors = [error_of(problem, program, scheme) for scheme in SCHEMES]
        print(f"| {problem.name} | {' | '.join(f'{error:.1e}' for error in errors)} | {problem.bound:g} |")
        failed |= not all(error <= problem.bound for error in errors)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
