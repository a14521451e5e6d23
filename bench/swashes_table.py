"""Tabulates the error and the observed order on the analytic solutions of SWASHES.

Usage: swashes_table.py [--program build/bin/slackwater] [--scheme imex2] [--only WORD] [--check]
It needs the `swashes` package. The error is the relative L1 error of depth at the end.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Json = dict[str, Any]
GRIDS = (200, 400, 800)


@dataclass
class Solution:
    x: Array
    depth: Array
    bed: Array
    discharge: Array


@dataclass
class Problem:
    name: str
    choice: tuple[int, int, int]
    length: float
    end: float
    case: Json
    bound: float  # on the error with 400 cells
    # "in" and "out" stand for the solution's depth at the left and the right end.
    ends: tuple[Any, Any] = ("wall", "wall")
    # SWASHES integrates a MacDonald bed, and prints at each centre its value half a cell downstream.
    # So it is taken from a finer grid, and shifted back.
    refine_bed: bool = field(default=False)


def swashes(choice: tuple[int, int, int], cells: int) -> Solution:
    command = [str(Path(sys.executable).with_name("swashes")), "1", *map(str, choice), str(cells)]
    text = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    rows = np.array(
        [line.split()[:5] for line in text.splitlines() if line.strip() and line[0] != "#"], dtype=float
    )
    return Solution(rows[:, 0], rows[:, 1], rows[:, 3], rows[:, 4])


def bumps() -> Iterator[Problem]:
    for number, name, discharge, level, bound in [
        (1, "subcritical", 4.42, 2.0, 1e-4),
        (2, "transcritical", 1.53, 0.66, 5e-4),
        (3, "with a shock", 0.18, 0.33, 3e-3),
        (4, "immersed, at rest", 0, 0.5, 1e-6),
        (5, "emerged, at rest", 0, 0.1, 1e-6),
    ]:
        ends = {"discharge": discharge}, {"level": level}
        yield Problem(f"Bump, {name}", (1, 1, number), 25, 600, {"initial": {"level": level}}, bound, ends)


def macdonald() -> Iterator[Problem]:
    def channel(
        name: str, choice: tuple[int, int, int], length: float, end: float, case: Json, discharge: float
    ) -> Problem:
        fast_inlet = name.split(", ")[1].startswith("super")
        left: Json = {"discharge": discharge} | ({"depth": "in"} if fast_inlet else {})
        right = "open" if name.split(", ")[1].endswith("supercritical") else {"depth": "out"}
        start = {"initial": {"depth": 0}}
        return Problem(f"MacDonald {name}", choice, length, end, start | case, 3e-3, (left, right), True)

    for i, (regime, discharge, darcy, manning) in enumerate(
        [
            ("subcritical", 2, 0.093, 0.033),
            ("supercritical", 2.5, 0.065, 0.04),
            ("sub- to supercritical", 2, 0.042, 0.0218),
            ("super- to subcritical", 2, 0.0425, 0.0218),
        ]
    ):
        for number, law in enumerate([{"darcy_weisbach": darcy}, {"manning": manning}], start=2 * i + 1):
            label = "Manning" if "manning" in law else "Darcy"
            yield channel(
                f"long, {regime}, {label}", (2, 1, number), 1000, 6000, {"friction": law}, discharge
            )
    for number, regime, manning in [
        (2, "smooth transition and shock", 0.0328),
        (4, "supercritical", 0.03),
        (6, "sub- to supercritical", 0.0328),
    ]:
        yield channel(f"short, {regime}", (2, 2, number), 100, 1500, {"friction": {"manning": manning}}, 2)
    yield channel("undulating, subcritical", (2, 3, 2), 5000, 30000, {"friction": {"manning": 0.03}}, 2)
    for i, (regime, discharge, darcy, manning) in enumerate(
        [("subcritical", 1, 0.093, 0.033), ("supercritical", 2.5, 0.065, 0.04)]
    ):
        for number, law in enumerate([{"darcy_weisbach": darcy}, {"manning": manning}], start=2 * i + 1):
            label = "Manning" if "manning" in law else "Darcy"
            case = {"friction": law, "sources": [{"rain": 1e-3}]}
            yield channel(f"with rain, {regime}, {label}", (2, 4, number), 1000, 6000, case, discharge)


def transients() -> Iterator[Problem]:
    yield Problem(
        "Dam break, wet (Stoker)", (3, 1, 1), 10, 6, {"initial": {"depth": "x < 5 ? 0.005 : 0.001"}}, 4e-3
    )
    yield Problem(
        "Dam break, dry (Ritter)", (3, 1, 2), 10, 6, {"initial": {"depth": "x < 5 ? 0.005 : 0"}}, 6e-3
    )
    dressler = {"initial": {"depth": "x < 1000 ? 6 : 0"}, "friction": {"chezy": 40}}
    yield Problem("Dam break with friction (Dressler)", (3, 1, 3), 2000, 40, dressler, 3e-2)
    yield Problem("Dam break over a step", (7, 1, 1), 20, 1, {"initial": {"depth": "x < 10 ? 4 : 1"}}, 1e-2)
    bowl = {"initial": {"depth": "max(0, 0.5*(1 - (x - 1.5)^2))"}}
    yield Problem("Thacker's bowl, five periods", (4, 1, 1), 4, 10.0303, bowl, 2e-3)


def problems() -> Iterator[Problem]:
    yield from bumps()
    plane = {"initial": {"depth": 0}}
    yield Problem(
        "Inclined plane, supercritical",
        (0, 1, 1),
        10,
        20,
        plane,
        5e-3,
        ({"discharge": 0.01, "depth": 0.02}, "open"),
    )
    yield from macdonald()
    yield from transients()


def error_of(problem: Problem, cells: int, program: Path, scheme: str) -> float:
    exact = swashes(problem.choice, cells)
    finer = 51
    fine = swashes(problem.choice, finer * cells) if problem.refine_bed else exact
    centres = np.arange(finer // 2, finer * cells, finer)
    bed = (fine.bed[centres - 1] + fine.bed[centres]) / 2 if problem.refine_bed else exact.bed
    ends = json.dumps(dict(zip(["left", "right"], problem.ends, strict=True)))
    ends = ends.replace('"in"', str(1.5 * fine.depth[0] - 0.5 * fine.depth[1]))
    ends = ends.replace('"out"', str(1.5 * fine.depth[-1] - 0.5 * fine.depth[-2]))
    case = problem.case | {"domain": {"x": [0, problem.length], "cells": cells}, "bed": bed.tolist()}
    case |= {"boundaries": json.loads(ends), "scheme": scheme, "time": {"end": problem.end}}
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "case.json").write_text(json.dumps(case))
        subprocess.run([program, "run", "case.json", "--quiet"], cwd=folder, check=True)
        with h5py.File(Path(folder) / "case.h5") as result:
            return float(np.abs(result["depth"][-1] - exact.depth).sum() / exact.depth.sum())


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--program", type=Path, default=Path(__file__).parent.parent / "build" / "bin" / "slackwater"
    )
    parser.add_argument("--scheme", default="imex2")
    parser.add_argument("--only", default="", help="the problems whose name holds this word")
    parser.add_argument(
        "--check", action="store_true", help="run 400 cells alone, and fail above each problem's bound"
    )
    arguments = parser.parse_args()
    grids = (400,) if arguments.check else GRIDS
    columns = ["Problem", *(f"{cells} cells" for cells in grids), "Bound" if arguments.check else "Order"]
    print("| " + " | ".join(columns) + " |\n" + "|---" * len(columns) + "|")
    failed = 0
    for problem in (problem for problem in problems() if arguments.only in problem.name):
        errors = [error_of(problem, cells, arguments.program.resolve(), arguments.scheme) for cells in grids]
        # SWASHES prints seven digits, so no order can be seen below that.
        order = f"{math.log2(errors[0] / errors[-1]) / 2:.1f}" if errors[0] > 1e-6 else "-"
        last = f"{problem.bound:g}" if arguments.check else order
        print(
            f"| {problem.name} | " + " | ".join(f"{error:.1e}" for error in errors) + f" | {last} |",
            flush=True,
        )
        failed += not errors[grids.index(400)] <= problem.bound
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
