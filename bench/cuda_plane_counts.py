"""Counts what a step of the plane asks of a GPU, and fails where a count is over its limit.

The runner executes the device code on the CPU. A step is what a run of two has over a run of one.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

SIDE = 64  # counting takes a few milliseconds for each cell
DEPTH, GRAVITY = 10, 9.81
COURANT = {"exex2": 0.4, "imex2": 40}
SECTOR_BYTES = 32
# For a step, and then for each iteration of its solves.
LIMITS = {
    "exex2": {"launches": (7, 0), "waits": (1, 0), "bytes_a_cell": (480, 0)},
    "imex2": {"launches": (25, 18), "waits": (1, 1), "bytes_a_cell": (1300, 180)},
}
# The share of the sectors that warps load which their threads asked for.
LEAST_COALESCED = 0.8


def basin(scheme: str, side: int, steps: int) -> dict[str, Any]:
    step = COURANT[scheme] / math.sqrt(GRAVITY * DEPTH)
    return {
        "domain": {"x": [0, side], "y": [0, side], "cells": [side, side]},
        "bed": f"-{DEPTH} + 0.1*sin(x/16)*sin(y/16)",
        "initial": {"level": f"0.01*cos(pi*x/{side})*cos(pi*y/{side})"},
        "scheme": scheme,
        "time": {"end": steps * step, "step": step, "tolerance": 0.001},
        "output": {"fields": ["depth"]},
    }


def output_of(words: list[object], folder: str) -> Any:
    done = subprocess.run([sys.executable, *map(str, words)], cwd=folder, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def counts(runner: Path, program: Path, scheme: str, side: int) -> dict[str, float]:
    iterations = []
    with tempfile.TemporaryDirectory() as folder:
        for steps in (1, 2):
            Path(folder, "case.json").write_text(json.dumps(basin(scheme, side, steps)))
            counting = [runner / "run", "--count", f"{steps}.json"]
            summary = output_of([*counting, program, "run", "case.json", "--json"], folder)
            iterations.append(round(2 * steps * (summary["mean_iterations"] or 0)))
        estimate: list[object] = [
            runner / "estimate",
            "2.json",
            "--minus",
            "1.json",
            f"--cells={side * side}",
            "--json",
        ]
        found: dict[str, float] = output_of(estimate, folder)
        kernels = json.loads(Path(folder, "2.json").read_text())["kernels"]
    totals = [kernel["total"] for kernel in kernels if "plane" in kernel["name"]]
    sectors = sum(total["global_sectors_read"] + total["global_sectors_written"] for total in totals)
    found["coalesced"] = sum(total["global_bytes"] for total in totals) / (SECTOR_BYTES * sectors)
    found["iterations"] = iterations[1] - iterations[0]
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runner", type=Path, help="the runner's folder")
    parser.add_argument("program", type=Path, help="slackwater, built for CUDA")
    options = parser.parse_args()
    over = 0
    for scheme, limits in LIMITS.items():
        found = counts(options.runner.resolve(), options.program.resolve(), scheme, SIDE)
        entries = [f"iterations {found['iterations']}", f"coalesced {found['coalesced']:.0%}"]
        over += found["coalesced"] < LEAST_COALESCED
        for name, (of_step, of_iteration) in limits.items():
            limit = of_step + of_iteration * found["iterations"]
            over += not 0 < found[name] <= limit
            entries.append(f"{name} {found[name]:.0f} (limit {limit:.0f})")
        entries.append(f"divisions and roots a cell {found['divisions_and_roots_a_cell']:.0f}")
        print(f"{scheme}: {', '.join(entries)}", flush=True)
    return 1 if over else 0


if __name__ == "__main__":
    sys.exit(main())
