"""Runs PyClaw, ANUGA and Slackwater's exex2 on the same planes, on one thread, and times stepping alone.

It prints a Markdown table for each row, and fails if a target is missed.
Merewether is skipped unless SLACKWATER_FLUME_DATA names the folder of its data.
Install the rivals like this. ANUGA's wheel is already optimised.
    FFLAGS="-O3 -march=native" pip install --no-cache-dir --no-binary clawpack clawpack
    pip install "anuga>=4.2" h5py rasterio
"""

import argparse
import contextlib
import os
import sys

from plane_speed import command, rivals

ROWS = {"pyclaw": rivals.pyclaw, "anuga": rivals.anuga, "merewether": rivals.merewether}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--until",
        type=command.count,
        default=200,
        help="the seconds of Merewether's 1000 to run; 200 by default",
    )
    parser.add_argument("--plain-anuga", action="store_true", help="its default kernels, not its fastest")
    options, runner = command.parse(parser, list(ROWS))
    os.environ["OMP_NUM_THREADS"] = "1"  # ANUGA reads it when it is imported
    runner.output.mkdir(parents=True, exist_ok=True)
    with contextlib.chdir(runner.output):
        return command.measure(ROWS, options.rows, rivals.Contest(runner, options.until, options.plain_anuga))


if __name__ == "__main__":
    sys.exit(main())
