"""Measures a reach's speed and memory against their targets. Each speed is a ratio within this run.

It prints a Markdown table, and fails if a target is missed. It needs numpy, h5py and matplotlib.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from plane_validation.report import Row, print_table

Case = dict[str, Any]

PROJECT = Path(__file__).resolve().parents[1]
LENGTH = 20_000
CELL_STEPS = 4_000_000  # of each timed run
# Offset, elevation and bank: a channel 4 m deep between two floodplains.
OUTLINE = [
    (0, 9, 0),
    (3, 4.3, 0),
    (100, 4, 1),
    (104, 0, 0),
    (124, 0.2, 0),
    (128, 4, 1),
    (225, 4.4, 0),
    (228, 9, 0),
]
SHAPES: dict[str, Case] = {
    "unit width": {"bed": "0.3*sin(x/700)"},
    "trapezoids": {"bed": "0.3*sin(x/700)", "width": "20 + 5*sin(x/900)", "side_slope": 2},
    "sections": {"sections": {"file": "sections.csv"}},
}
MOST_COST = {"trapezoids": 2, "sections": 4}
# In these, faces read their cells' sections.
HARD_FLOWS: dict[str, Case] = {
    "half dry": {"initial": {"level": f"x < {LENGTH / 2} ? 5 : -1"}, "friction": {"manning": 0.03}},
    "supercritical": {
        "initial": {"level": "5 + 0.05*cos(x/1500)", "velocity": 9},
        "boundaries": {"left": "absorbing", "right": "absorbing"},
    },
}


class Bench:
    def __init__(self, program: Path, folder: Path, repeats: int) -> None:
        self.program, self.folder, self.repeats = program, folder, repeats
        rows = [
            f"{i * LENGTH / 99},{offset * (1 + 0.02 * (i % 7))},{elevation + 0.05 * (i % 5)},{bank}"
            for i in range(100)
            for offset, elevation, bank in OUTLINE
        ]
        (folder / "sections.csv").write_text("\n".join(["chainage,offset,elevation,bank", *rows]))

    def command(self, case: Case | Path, *settings: str) -> list[str]:
        if not isinstance(case, Path):
            (self.folder / "case.json").write_text(json.dumps(case))
            case = self.folder / "case.json"
        words = [str(self.program), "run", str(case), "--json", "--threads=1", "--fresh"]
        return [*words, "-o", str(self.folder / "result.h5"), *(f"--set={setting}" for setting in settings)]

    def seconds(self, case: Case | Path, *settings: str) -> float:
        done = subprocess.run(self.command(case, *settings), check=True, capture_output=True, text=True)
        return float(json.loads(done.stdout)["step_seconds"])

    def best_of(self, runs: dict[str, tuple[Case | Path, list[str]]]) -> dict[str, float]:
        """The runs take turns, so that a busy machine slows them alike."""
        rounds = [
            {name: self.seconds(case, *settings) for name, (case, settings) in runs.items()}
            for _ in range(self.repeats)
        ]
        return {name: min(times[name] for times in rounds) for name in runs}

    def costs(self, common: Case) -> dict[str, float]:
        seconds = self.best_of({name: (common | shape, []) for name, shape in SHAPES.items()})
        return {name: seconds[name] / seconds["unit width"] for name in MOST_COST}


def step_costs(bench: Bench, scheme: str, cells: int, friction: bool) -> list[Row]:
    step = 0.05 * LENGTH / cells * (1 if scheme == "exex2" else 10)
    common: Case = {
        "scheme": scheme,
        "domain": {"x": [0, LENGTH], "cells": cells},
        "initial": {"level": "5 + 0.05*cos(x/1500)"},
        "boundaries": {"left": {"level": 5.05}},
        "time": {"end": step * CELL_STEPS / cells, "step": step},
    } | ({"friction": {"manning": 0.03}} if friction else {})
    setting = f"{scheme} on {cells:,} cells, {'with' if friction else 'no'} friction"
    costs = bench.costs(common)
    return [
        Row(
            f"A step with {name}: {setting}",
            f"{costs[name]:.2f} of a unit width's",
            f"{most}",
            costs[name] <= most,
        )
        for name, most in MOST_COST.items()
    ]


def hard_step_costs(bench: Bench, scheme: str, flow: str) -> list[Row]:
    cells, step = 10_000, 0.02
    common: Case = {
        "scheme": scheme,
        "domain": {"x": [0, LENGTH], "cells": cells},
        "time": {"end": step * CELL_STEPS / cells, "step": step},
    }
    return [
        Row(f"A step with {name}: {scheme}, {flow}", f"{cost:.2f} of a unit width's")
        for name, cost in bench.costs(common | HARD_FLOWS[flow]).items()
    ]


def funnel(bench: Bench) -> Row:
    case = PROJECT / "cases/funnel_estuary.json"
    seconds = bench.best_of({scheme: (case, [f"scheme={scheme}"]) for scheme in ("exex2", "imex2")})
    gain = seconds["exex2"] / seconds["imex2"]
    return Row("The funnel estuary, imex2 against exex2", f"{gain:.1f} times faster", "15", gain >= 15)


def memory(bench: Bench) -> Row:
    case = SHAPES["sections"] | {
        "domain": {"cells": 500},
        "initial": {"level": 5},
        "friction": {"manning": "n", "floodplain": 0.06},
        "ensemble": {"n": [0.02 + 0.02 * member / 1000 for member in range(1000)]},
        "boundaries": {"left": {"level": "5 + t/1e4"}},
        "time": {"end": 600},
    }
    peak = [sys.executable, str(PROJECT / "bench/plane_speed/peak_memory.py"), str(bench.folder)]
    subprocess.run([*peak, *bench.command(case)], check=True, capture_output=True)
    megabytes = int(next(bench.folder.glob("*.peak")).read_text()) / 1e6
    return Row(
        "1,000 members of 500 cells, each with its own n", f"{megabytes:.0f} MB", "300", megabytes <= 300
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=PROJECT / "build/bin/slackwater")
    parser.add_argument("--repeats", type=int, default=25, help="of each timed run; the best counts")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.program.resolve(), Path(folder), options.repeats)
        rows = [
            row
            for cells in (500, 10_000)
            for scheme in ("exex2", "imex2")
            for friction in (True, False)
            for row in step_costs(bench, scheme, cells, friction)
        ]
        rows += [funnel(bench), memory(bench)]
        for flow in HARD_FLOWS:
            for scheme in ("exex2", "imex2"):
                rows += hard_step_costs(bench, scheme, flow)
    print_table(rows)
    return 0 if all(row.met is not False for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
