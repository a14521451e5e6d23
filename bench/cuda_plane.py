"""Runs small cases of the plane in the CUDA build and in the CPU's, and fails where they differ.

The runner executes the device code on the CPU. It shuffles the threads, and fails on a race or on a read of
unwritten memory.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import h5py
import numpy as np

Case = dict[str, Any]

CHECKS = ["--races", "--unwritten", "--order", "shuffle"]
# Of a variable's size. The builds add in different orders, and a large step magnifies that round-off.
TOLERANCE = 1e-9

# Round-off can change a direction of the solve in single precision, and with it a small share of the error
# that the solve leaves. So the solves go on until that is no greater.
SOLVED = {"tolerance": 1e-6}

# Each has several tiles, and sides that are no whole number of them.
COAST: Case = {
    "domain": {"x": [0, 700], "y": [0, 380], "cells": [35, 19]},
    "bed": "-6 + x/80 + 5*exp(-((x-300)^2 + (y-150)^2)/3000)",
    "initial": {"level": 0},
    "friction": {"manning": "0.02 + x/70000"},
    "boundaries": {
        "west": {"level": "0.001*t"},
        "south": [{"inflow": 3, "span": [500, 620]}, {"incoming_wave": "0.0005*t", "span": [0, 200]}],
        "north": "absorbing",
    },
    "sources": [{"rain": 1e-4, "circle": [600, 200, 90]}, {"infiltration": 2e-5}],
    "wind": {"speed": "10 + t/10", "direction": 250},
    "coriolis": {"latitude": 42},
    "time": {"end": 3},
    "output": {"gauges": {"quay": [210, 95]}, "sections": {"inlet": [[100, 0], [140, 380]]}},
}
WRAPPED: Case = {
    "domain": {"x": [0, 21], "y": [0, 11], "cells": [21, 11]},
    "bed": "0.3*sin(2*pi*x/21)*cos(2*pi*y/11)",
    "initial": {"level": "1 + 0.01*cos(2*pi*x/21)", "velocity_x": 0.02, "velocity_y": -0.01},
    "boundaries": dict.fromkeys(["west", "east", "south", "north"], "periodic"),
    "time": {"end": 6, "step": 3} | SOLVED,
}
BREACH: Case = {
    "domain": {"x": [0, 50], "y": [0, 17], "cells": [50, 17]},
    "bed": "-x/50",
    "initial": {"depth": "(x < 14)*(y < 7)*h0"},
    "ensemble": {"h0": [1, 2]},
    "friction": {"manning": 0.03},
    "boundaries": {"south": {"normal_depth": 0.01}, "west": "open"},
    "time": {"end": 0.4},
}
TRIALS: dict[str, Case] = {
    "coast, exex2": COAST | {"scheme": "exex2"},
    "coast, imex2": COAST | {"time": {"end": 40, "step": 20} | SOLVED},
    "periodic, imex2": WRAPPED,
    "breach, imex2": BREACH,
}


def result_of(command: list[str], case: Case, folder: Path) -> dict[str, np.ndarray]:
    folder.mkdir()
    (folder / "case.json").write_text(json.dumps(case))
    words = [*command, "run", "case.json", "-o", "case.nc"]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stdout + done.stderr)
    arrays = {}

    def keep(name: str, item: h5py.Dataset | h5py.Group) -> None:
        if isinstance(item, h5py.Dataset) and item.dtype.kind == "f":
            arrays[name] = np.asarray(item)

    with h5py.File(folder / "case.nc") as result:
        result.visititems(keep)
    return arrays


def gap_between(found: np.ndarray, expected: np.ndarray) -> float:
    if found.shape != expected.shape or not np.array_equal(np.isnan(found), np.isnan(expected)):
        return np.inf
    size = np.nanmax(np.abs(expected), initial=0)
    return float(np.nanmax(np.abs(found - expected), initial=0) / (size or 1))


def compare(trials: dict[str, Case], description: str) -> int:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("runner", type=Path, help="the runner's folder")
    parser.add_argument("cuda", type=Path, help="slackwater, built for CUDA")
    parser.add_argument("cpu", type=Path, help="slackwater, built for the CPU")
    options = parser.parse_args()
    emulated = [sys.executable, str(options.runner.resolve() / "run"), *CHECKS, str(options.cuda.resolve())]
    failures = 0
    for name, case in trials.items():
        with tempfile.TemporaryDirectory() as scratch:
            expected = result_of([str(options.cpu.resolve())], case, Path(scratch, "cpu"))
            found = result_of(emulated, case, Path(scratch, "cuda"))
        gap, variable = max((gap_between(found[key], values), key) for key, values in expected.items())
        failures += not gap <= TOLERANCE
        print(f"{'ok' if gap <= TOLERANCE else 'FAILED'} {name}: within {gap:.1e}, in {variable}", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(compare(TRIALS, __doc__))
