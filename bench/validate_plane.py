"""Runs the plane on real terrain, and compares it with measurements and with the explicit scheme.

It prints a Markdown table for each study, draws a picture, and fails if a target is missed.
SLACKWATER_FLUME_DATA names the folder of the data, which are not part of the project.
It needs numpy, h5py and matplotlib.
"""

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path

from plane_validation import floods, large_step, waves
from plane_validation.report import Report, print_table
from plane_validation.runs import MissingData, RunFailed, Runner

PROJECT = Path(__file__).resolve().parents[1]
STUDIES: dict[str, Callable[[Runner], Report]] = {
    "hilo-tide": large_step.hilo_tide,
    "erie-storm": large_step.erie_storm,
    "dam-break": large_step.dam_break,
    "monai": waves.monai,
    "merewether": floods.merewether,
    "malpasset": floods.malpasset,
    "hilo-tsunami": waves.hilo_tsunami,
    "hilo-incoming": waves.hilo_incoming,
    "erie-seiches": waves.erie_seiches,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", metavar="STUDY", help=f"{', '.join(STUDIES)}; all by default")
    parser.add_argument("--program", type=Path, default=PROJECT / "build/bin/slackwater")
    parser.add_argument(
        "--output",
        type=Path,
        default=PROJECT / "build/validation",
        help="the folder for cases, results and pictures; a finished run found there is not repeated",
    )
    parser.add_argument("--coarsen", type=int, default=1, help="join N x N cells, for a quick look")
    options = parser.parse_args()
    if unknown := [name for name in options.studies if name not in STUDIES]:
        parser.error(f"there is no study {unknown[0]}. Choose from {', '.join(STUDIES)}.")
    if options.coarsen < 1:
        parser.error("--coarsen must be 1 or more.")
    if not options.program.is_file():
        parser.error(f"there is no {options.program}. Run ./dev build, or give --program.")
    data = Path(os.environ.get("SLACKWATER_FLUME_DATA", PROJECT / "../shared/data"))
    runner = Runner(options.program.resolve(), data.resolve(), options.output.resolve(), options.coarsen)

    all_met = True
    for name in options.studies or STUDIES:
        print(f"## {name}\n", flush=True)
        try:
            report = STUDIES[name](runner)
        except (MissingData, RunFailed) as fault:
            print(f"Not measured: {fault}\n")
            all_met = False
            continue
        print_table(report.rows)
        all_met &= all(row.met is not False for row in report.rows)
        if report.picture:
            report.picture.savefig(runner.output / f"validation-{name}.png", dpi=90)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
