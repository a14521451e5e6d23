"""Runs PyClaw and Slackwater on the same problems, on one thread, and times stepping alone.

Usage: pyclaw_comparison.py [--program build/bin/slackwater] [--quick]
Install the peer with its Fortran optimised:
    FFLAGS="-O3 -march=native" pip install --no-cache-dir --no-binary clawpack clawpack h5py
"""

import argparse
import contextlib
import json
import math
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
ROOT = Path(__file__).resolve().parent.parent
GRAVITY = 9.81
ESTUARY_FRAMES = np.linspace(11178, 89424, 8, dtype=np.float64)


@dataclass
class Timed:
    seconds: float
    steps: int
    levels: Array


def slackwater(program: Path, case: Path, *settings: str) -> Timed:
    command = [str(program), "run", str(case), "-o", "result.h5", "--json", "--quiet", "--threads", "1"]
    for setting in settings:
        command += ["--set", setting]
    summary = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    with h5py.File("result.h5") as result:
        return Timed(
            summary["step_seconds"], summary["steps"] + summary["rejected_steps"], result["level"][1:]
        )


def pyclaw(length: float, bed: Array, level: Array, order: int, frames: Array, tidal: bool) -> Timed:
    """The classic solver with the f-wave Riemann solver, which is well balanced."""
    from clawpack import pyclaw, riemann  # imported late: it writes a log into the current folder

    solver = pyclaw.ClawSolver1D(riemann.shallow_bathymetry_fwave_1D)
    solver.fwave, solver.order, solver.max_steps = True, order, 10**9
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.cfl_desired, solver.cfl_max = 0.9, 1.0
    solver.bc_lower[0] = solver.bc_upper[0] = pyclaw.BC.wall
    solver.aux_bc_lower[0] = solver.aux_bc_upper[0] = pyclaw.BC.wall
    if tidal:
        solver.bc_lower[0], solver.user_bc_lower, solver.step_source = pyclaw.BC.custom, tide, manning
        solver.aux_bc_lower[0] = pyclaw.BC.extrap
    domain = pyclaw.Domain(pyclaw.Dimension(0.0, length, len(bed)))
    state = pyclaw.State(domain, 2, 1)
    state.problem_data.update(grav=GRAVITY, dry_tolerance=1e-8, sea_level=0.0)
    state.aux[0], state.q[0], state.q[1] = bed, level - bed, 0
    solution = pyclaw.Solution(state, domain)
    solver.setup(solution)
    solver.dt = 0.9 * length / len(bed) / math.sqrt(GRAVITY * state.q[0].max())
    seconds, levels = 0.0, []
    for frame in frames:
        started = time.perf_counter()
        solver.evolve_to_time(solution, frame)
        seconds += time.perf_counter() - started
        levels.append(solution.state.q[0] + bed)
    return Timed(seconds, solver.status["numsteps"], np.array(levels))


def tide(_state: Any, _dimension: Any, t: float, q: Array, aux: Array, ghosts: int) -> None:
    """Mirrors the level about the tide, which holds it at the face to second order."""
    level = 0.75 * math.sin(2 * math.pi * t / 44712) * min(1, t / 44712)
    for ghost in range(ghosts):
        inner = 2 * ghosts - 1 - ghost
        q[0, ghost] = 2 * level - (q[0, inner] + aux[0, inner]) - aux[0, ghost]
        q[1, ghost] = q[1, inner]


def manning(_solver: Any, state: Any, dt: float) -> None:
    depth, discharge = state.q
    discharge /= 1 + dt * GRAVITY * 0.025**2 * np.abs(discharge) / (depth * depth * np.cbrt(depth))


def best_of(repeats: int, run: Callable[[], Timed]) -> Timed:
    return min((run() for _ in range(repeats)), key=lambda timed: timed.seconds)


def compare_throughput(program: Path, cells: int, updates: float) -> None:
    x = np.arange(cells) + 0.5
    end = max(updates / cells, 20) * 0.09
    case = Path("waves.json")
    setup = {"domain": {"x": [0, cells], "cells": cells}, "bed": "-10 + 0.1*sin(x/100)"}
    case.write_text(json.dumps(setup | {"initial": {"level": "0.01*sin(x/50)"}, "time": {"end": end}}))
    for order, scheme in enumerate(["exex-loc", "exex2"], start=1):
        rates = [0.0, 0.0]
        for _ in range(3):
            ours = slackwater(program, case, f"scheme={scheme}", 'output.fields=["level"]')
            theirs = pyclaw(
                cells, -10 + 0.1 * np.sin(x / 100), 0.01 * np.sin(x / 50), order, np.array([end]), False
            )
            rates = [
                max(rate, cells * run.steps / run.seconds / 1e6)
                for rate, run in zip(rates, [ours, theirs], strict=True)
            ]
        print(
            f"{cells:>9} {scheme:>9} {rates[0]:>11.1f} {rates[1]:>8.1f} {rates[0] / rates[1]:>7.1f}",
            flush=True,
        )


def compare_estuary(program: Path, reference_cells: int) -> None:
    case = ROOT / "cases" / "estuary.json"
    reference = slackwater(program, case, "scheme=exex2", f"domain.cells={reference_cells}").levels

    def report(name: str, run: Timed) -> tuple[float, float]:
        cells = run.levels.shape[1]
        error = float(
            np.abs(run.levels - reference.reshape(len(ESTUARY_FRAMES), cells, -1).mean(axis=2)).max()
        )
        print(
            f"{name:<24} {cells:>6} {run.steps:>7} {1e3 * run.seconds:>10.1f} {1e3 * error:>10.2f}",
            flush=True,
        )
        return error, run.seconds

    print(f"\nThe estuary, against exex2 on {reference_cells} cells")
    print(f"{'':<24} {'cells':>6} {'steps':>7} {'wall, ms':>10} {'error, mm':>10}")
    ours, theirs = [], []
    for cells in (cells for cells in (150, 300, 600, 1200) if 4 * cells <= reference_cells):
        x = (np.arange(cells) + 0.5) * 60000 / cells
        bed = -20 + 12 * x / 60000 + 3 * np.sin(2 * np.pi * x / 7000) + 1.5 * np.sin(2 * np.pi * x / 2300)
        theirs.append(report("PyClaw, second order", pyclaw(60000, bed, 0 * x, 2, ESTUARY_FRAMES, True)))
        for tolerance in (1e-3, 3e-4, 1e-4, 3e-5):
            settings = f"domain.cells={cells}", f"time.tolerance={tolerance}", "output.gauges={}"
            ours.append(
                report(
                    f"imex2, tolerance {tolerance:g}",
                    best_of(3, partial(slackwater, program, case, *settings)),
                )
            )
    for error, seconds in theirs:
        matching = [spent for gap, spent in ours if gap <= error]
        verdict = (
            f"imex2 is {seconds / min(matching):.0f} times faster"
            if matching
            else "no imex2 run here is as exact"
        )
        print(f"At PyClaw's {1e3 * error:.2f} mm, {verdict}.")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "bin" / "slackwater")
    parser.add_argument("--quick", action="store_true", help="small grids only")
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        print("Million cell updates per second")
        print(f"{'cells':>9} {'scheme':>9} {'Slackwater':>11} {'PyClaw':>8} {'ratio':>7}")
        for cells in [10_000] if arguments.quick else [10_000, 4_000_000]:
            compare_throughput(program, cells, 1e7)
        compare_estuary(program, 1200 if arguments.quick else 9600)


if __name__ == "__main__":
    main()
