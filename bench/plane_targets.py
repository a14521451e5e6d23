"""Measures the plane's speed and memory against their targets. Each speed is a ratio within this run.

It prints a Markdown table for each row, and fails if a target is missed. plane_rivals.py has the rest.
Rows on real terrain are skipped unless SLACKWATER_FLUME_DATA names the folder of their data.
It needs numpy, h5py and matplotlib.
"""

import argparse
import shlex
import sys

from plane_speed import command, grids, terrain
from plane_speed.machine import Machine

ROWS = {
    "line-share": grids.line_share,
    "large-step": grids.large_step,
    "parallel": grids.parallel,
    "growth": grids.growth,
    "memory": grids.memory,
    "malpasset": terrain.malpasset,
    "hilo-tide": terrain.hilo_tide,
    "erie-storm": terrain.erie_storm,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=command.count, default=2, help="of each short run; 2 by default")
    parser.add_argument(
        "--launcher",
        default="mpirun --oversubscribe --allow-run-as-root --timeout 600",
        help="what starts ranks, before -n; by default %(default)s",
    )
    options, runner = command.parse(parser, list(ROWS))
    return command.measure(
        ROWS, options.rows, Machine(runner, shlex.split(options.launcher), options.repeats)
    )


if __name__ == "__main__":
    sys.exit(main())
