"""Runs small reaches in the CUDA build and in the CPU's, and fails where they differ.

The runner executes the device code on the CPU. It shuffles the threads, and fails on a race or on a read of
unwritten memory.
"""

import sys
from pathlib import Path

from cuda_plane import Case, compare

SURVEY = Path(__file__).resolve().parents[1] / "cases/overbank_flood_sections.csv"

# The lower part is over its banks, and the upper part is dry.
FLOOD: Case = {
    "domain": {"cells": 75},
    "sections": {"file": str(SURVEY), "conveyance": "debord"},
    "friction": {"manning": "n", "floodplain": "0.05 + x/1e6"},
    "ensemble": {"n": [0.025, 0.04]},
    "initial": {"level": "x < 12000 ? 5.5 : 5"},
    "weirs": [{"x": 12000, "crest": 4.5, "width": 20}],
    "boundaries": {"left": {"discharge": "5 + t/20"}, "right": {"normal_depth": 3e-4}},
    "sources": [{"rain": 1e-5}, {"inflow": -3, "x": [15000, 16000]}],
    "time": {"end": 300},
    "output": {"gauges": {"inlet": 0, "weir": 11990}, "fields": ["level", "velocity", "area", "top_width"]},
}
TIDE: Case = {
    "domain": {"x": [0, 6000], "cells": 530},
    "bed": "-6 + x/2000 + sin(x/300)",
    "width": "400*exp(-x/2000)",
    "side_slope": 3,
    "friction": {"chezy": 45},
    "initial": {"level": "0.1*sin(x/700)", "velocity": "0.05*cos(x/500)"},
    "weirs": [{"x": 4000, "crest": -1, "width": 40}],
    "boundaries": {"left": {"incoming_wave": "t/1e4"}, "right": "absorbing"},
    "time": {"end": 240, "step": 40},
    "output": {"gauges": {"head": 6000}},
}
TRIALS: dict[str, Case] = {
    "flood, exex2": FLOOD | {"scheme": "exex2"},
    "flood, imex2": FLOOD | {"time": {"end": 300, "step": 50}},
    "tide, exex2": TIDE | {"scheme": "exex2", "time": {"end": 6}},
    "tide, imex2": TIDE,
}

if __name__ == "__main__":
    sys.exit(compare(TRIALS, __doc__))
