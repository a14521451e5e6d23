"""Counts what a step of the CUDA build asks of a GPU, and fails where a count is over its limit.

The runner executes the program's device code on the CPU, so the counts are exact and no GPU is needed.
"""

import argparse
import json
import subprocess
import sys
from pathlib import Path

SCHEMES = ["exex-loc", "imex-loc", "exex2", "imex2"]
Limits = dict[str, list[int]]  # a limit for each scheme

ONE_TEAM: Limits = {
    "waits": [1, 1, 1, 1],
    "launches": [2, 5, 7, 11],
    "serial_instructions": [6000, 12500, 17000, 28000],
}
TWO_LEVELS: Limits = {
    "waits": [1, 1, 1, 1],
    "launches": [3, 8, 8, 16],
    "serial_instructions": [8000, 18500, 23000, 42000],
    "bytes_a_cell": [90, 300, 270, 700],
}
# Cells, members, and their limits.
GRIDS = [(600, 1, ONE_TEAM), (600, 20, ONE_TEAM), (50_000, 1, TWO_LEVELS)]
LARGE_GRIDS = [(600, 200, ONE_TEAM), (1_000_000, 1, TWO_LEVELS)]


def counts(runner: Path, program: str, cells: int, members: int) -> list[dict[str, float]]:
    words = [program, *SCHEMES, "--json", f"--cells={cells}", f"--members={members}"]
    done = subprocess.run([sys.executable, runner / "counts", *words], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return [json.loads(line) for line in done.stdout.splitlines()]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runner", type=Path, help="the runner's folder")
    parser.add_argument("program", help="slackwater, built for CUDA")
    parser.add_argument("--large", action="store_true", help="add the large grids, which take minutes")
    options = parser.parse_args()
    over = 0
    print("| Cells | For one step | " + " | ".join(SCHEMES) + " |\n" + "|---" * (2 + len(SCHEMES)) + "|")
    for cells, members, limits in GRIDS + (LARGE_GRIDS if options.large else []):
        rows = counts(options.runner, options.program, cells, members)
        for name, most in limits.items():
            entries = []
            for row, limit in zip(rows, most, strict=True):
                within = 0 < row[name] <= limit
                over += not within
                entries.append(f"{row[name]:.0f}" + ("" if within else f" (OVER {limit})"))
            grid = f"{members} x {cells}" if members > 1 else str(cells)
            print(f"| {grid} | {name} | " + " | ".join(entries) + " |", flush=True)
    return 1 if over else 0


if __name__ == "__main__":
    sys.exit(main())
