"""imex2 against exex2, on the same case and grid."""

import math

import numpy as np

from .report import Report, Row, draw_map, panels, rms
from .runs import Array, Case, Run, Runner

FRAMES = 8
WET = 0.1  # m, in both runs
TOLERANCE = 0.001


def hilo_harbour(runner: Runner) -> Case:
    return {
        "domain": runner.domain("hilo_harbour/hilo_20m.asc") | {"y": [0, 5560]},
        "initial": {"level": 0},
        "friction": {"manning": 0.025},
    }


def with_frames(case: Case, end: float, gauges: Case) -> Case:
    return case | {
        "time": {"end": end, "tolerance": TOLERANCE},
        "output": {"interval": end / FRAMES, "fields": ["depth"], "gauges": gauges},
    }


def run_both(runner: Runner, name: str, case: Case) -> tuple[Run, Run]:
    large = runner.run(f"{name}-imex2", case | {"scheme": "imex2"})
    return runner.run(f"{name}-exex2", case | {"scheme": "exex2"}), large


def level_gaps(explicit: Run, large: Run) -> Array:
    """At each frame after the first. NaN where a cell is not wet."""
    one, other = explicit["depth"][1:], large["depth"][1:]
    return np.where(np.minimum(one, other) > WET, np.abs(one - other), np.nan)


def step_rows(explicit: Run, large: Run, least_ratio: int) -> list[Row]:
    ratio = explicit.steps / large.steps
    speed, explicit_speed = large.summary["max_speed"], explicit.summary["max_speed"]
    limit = 1.5 * explicit_speed + 0.05
    iterations = large.summary.get("mean_iterations", math.nan)
    return [
        Row("Steps of `exex2`", f"{explicit.steps:,}"),
        Row("Steps of `imex2`", f"{large.steps:,}, of which {large.summary['rejected_steps']:,} rejected"),
        Row("Times fewer steps", f"{ratio:.1f}", f"{least_ratio} or more", ratio >= least_ratio),
        Row("Times less processor time", f"{explicit.processor_seconds / large.processor_seconds:.1f}"),
        Row("Iterations a solve", f"{iterations:.1f}", "12 or fewer", iterations <= 12),
        Row("Top speed of `exex2`", f"{explicit_speed:.3f} m/s"),
        Row("Top speed of `imex2`", f"{speed:.3f} m/s", f"{limit:.3f} m/s or less", speed <= limit),
    ]


def compared(explicit: Run, large: Run, gaps: Array, gauges: list[str], rows: list[Row]) -> Report:
    figure, (left, right) = panels(2, 3)
    for name in gauges:
        times, levels = explicit.gauge(name)
        left.plot(times / 3600, levels, linewidth=3, alpha=0.45, label=f"{name}, exex2")
    for name in gauges:
        times, levels = large.gauge(name)
        left.plot(times / 3600, levels, "k", linewidth=0.8, label="imex2" if name == gauges[0] else None)
    left.set(xlabel="Time (h)", ylabel="Level (m)")
    left.legend()
    draw_map(right, large, 1000 * np.fmax.reduce(gaps), "Largest gap in level (mm)", top=10)
    return Report([*rows, Row("Largest gap in level", f"{1000 * np.nanmax(gaps):.1f} mm")], figure)


def hilo_tide_case(runner: Runner) -> Case:
    period = 44712
    case = hilo_harbour(runner) | {"boundaries": {"north": {"level": f"0.35 * (1 - cos(2*pi*t/{period}))"}}}
    return with_frames(case, period / 2, {"Tide gauge": [4654, 2318]})


def hilo_tide(runner: Runner) -> Report:
    explicit, large = run_both(runner, "hilo-tide", hilo_tide_case(runner))
    gaps = level_gaps(explicit, large)
    worst = np.fmax.reduce(gaps)
    share = np.mean(worst[np.isfinite(worst)] <= 0.003)
    close = Row("Wet cells within 3 mm at every frame", f"{share:.2%}", "99% or more", share >= 0.99)
    return compared(explicit, large, gaps, ["Tide gauge"], [*step_rows(explicit, large, 120), close])


ERIE_GAUGES = {"Buffalo": [672250, 4749250], "Toledo": [294750, 4618750]}
ERIE_AXIS = math.radians(23)  # north of east


def erie_storm_case(runner: Runner) -> Case:
    speed = "(18 * sin(pi*t/86400)^2)"
    stress = f"1.2e-3 * (0.8 + 0.065*{speed}) * {speed}^2"
    shares = {"stress_x": math.cos(ERIE_AXIS), "stress_y": math.sin(ERIE_AXIS)}
    case = {
        "domain": runner.domain("lake_erie/erie_500m.tif"),
        "initial": {"level": 0},
        "friction": {"manning": 0.02},
        "wind": {key: f"t < 86400 ? {share:.6f} * {stress} : 0" for key, share in shares.items()},
        "coriolis": 9.8e-5,
    }
    return with_frames(case, 2 * 86400, ERIE_GAUGES)


def erie_storm(runner: Runner) -> Report:
    explicit, large = run_both(runner, "erie-storm", erie_storm_case(runner))
    gaps = level_gaps(explicit, large)
    error = rms(gaps[np.isfinite(gaps)])
    close = Row("RMS gap in level", f"{1000 * error:.1f} mm", "5 mm or less", error <= 0.005)
    return compared(explicit, large, gaps, list(ERIE_GAUGES), [*step_rows(explicit, large, 28), close])


def dam_break(runner: Runner) -> Report:
    """No large step is possible here, so what counts is the cost of finding that out."""
    rows = []
    for bed, tailwater in (("wet", 1), ("dry", 0)):
        case = {
            "domain": {"x": [-200, 200], "y": [-200, 200], "cells": [200 // runner.coarsen] * 2},
            "bed": 0,
            "initial": {"depth": f"x^2 + y^2 < 50^2 ? 5 : {tailwater}"},
            "friction": {"manning": 0.03},
            "time": {"end": 25, "tolerance": TOLERANCE},
            "output": {"fields": ["depth"]},
        }
        least = {"exex2": math.inf, "imex2": math.inf}
        for scheme in 3 * list(least):
            run = runner.run(f"dam-break-{scheme}", case | {"scheme": scheme}, "--threads=1", reuse=False)
            least[scheme] = min(least[scheme], run.processor_seconds)
        ratio = least["imex2"] / least["exex2"]
        rows.append(Row(f"`imex2` over `exex2`, {bed} bed", f"{ratio:.2f}", "1.15 or less", ratio <= 1.15))
    return Report(rows)
