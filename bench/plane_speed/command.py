"""What the two scripts' command lines share."""

import argparse
import os
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from plane_validation.report import Row, print_table
from plane_validation.runs import MissingData, RunFailed, Runner

PROJECT = Path(__file__).resolve().parents[2]
Means = TypeVar("Means")


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be 1 or more")
    return int(text)


def parse(parser: argparse.ArgumentParser, names: list[str]) -> tuple[argparse.Namespace, Runner]:
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(names)}; all by default")
    parser.add_argument("--program", type=Path, default=PROJECT / "build/bin/slackwater")
    parser.add_argument("--output", type=Path, default=PROJECT / "build/speed", help="a folder for the runs")
    parser.add_argument("--coarsen", type=count, default=1, help="divide each side by this, for a trial")
    options = parser.parse_args()
    if unknown := [name for name in options.rows if name not in names]:
        parser.error(f"there is no row {unknown[0]}. Choose from {', '.join(names)}.")
    if not options.program.is_file():
        parser.error(f"there is no {options.program}. Run ./dev build, or give --program.")
    if options.coarsen > 1:
        print("The targets are for the full grids, so these verdicts mean little.\n")
    data = Path(os.environ.get("SLACKWATER_FLUME_DATA", PROJECT / "../shared/data"))
    return options, Runner(
        options.program.resolve(), data.resolve(), options.output.resolve(), options.coarsen
    )


def measure(rows: Mapping[str, Callable[[Means], list[Row]]], chosen: list[str], means: Means) -> int:
    """Prints a table for each row. The exit code is 1 if a run fails or a target is missed."""
    all_met = True
    for name in chosen or rows:
        print(f"## {name}\n", flush=True)
        started = time.perf_counter()
        try:
            found = rows[name](means)
        except MissingData as fault:
            print(f"Skipped: {fault}\n")
        except RunFailed as fault:
            print(f"Not measured: {fault}\n")
            all_met = False
        else:
            print_table([*found, Row("Time to measure this", f"{time.perf_counter() - started:.0f} s")])
            all_met &= all(row.met is not False for row in found)
    return 0 if all_met else 1
