"""slackwater-figures: redraws the paper's figures from the shipped cases, and the benchmark's charts."""

import argparse
import json
import shutil
import subprocess
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from . import case_path, check, plot, run

SCHEMES = ["exex-loc", "imex-loc", "exex-glob", "imex-glob", "hllacu", "hrhll"]
# File, case, overrides, the quantity under the level, and whether the bed is drawn.
PAPER_FIGURES: list[tuple[str, str, dict[str, Any], str, bool]] = [
    ("dam_break_10s", "dam_break", {"time.end": 10}, "velocity", True),
    ("dam_break_50s", "dam_break", {}, "velocity", True),
    ("perturbation", "perturbation", {}, "velocity", False),
    ("perturbation_explicit_step", "perturbation", {"time.max_courant": 0.9}, "velocity", False),
    (
        "perturbation_fine",
        "perturbation",
        {"time.max_courant": 0.9, "domain.cells": 10000},
        "velocity",
        False,
    ),
    ("fluvial", "fluvial", {}, "discharge", False),
    ("transcritical", "transcritical", {}, "discharge", True),
    ("transcritical_shock", "transcritical_shock", {}, "discharge", True),
    ("non_unique", "non_unique", {}, "velocity", True),
]


def paper_figures(coarsening: int) -> Iterator[tuple[str, Figure]]:
    """Runs the paper's cases on grids this many times coarser, and yields each figure with its name."""
    for name, case, overrides, quantity, bed in PAPER_FIGURES:
        path = case_path(case)
        cells = (
            overrides.get("domain.cells", check(path, {"scheme": "hrhll"})["domain"]["cells"]) // coarsening
        )
        results = {
            scheme: run(path, overrides | {"scheme": scheme, "domain.cells": cells}) for scheme in SCHEMES
        }
        if case == "perturbation":
            results["reference"] = run(path, {"scheme": "hllacu", "domain.cells": 10000 // coarsening})
        yield name, plot.profile(results, quantity=quantity, bed=bed)


def _chart(
    curves: dict[str, list[tuple[float, float]]], report: dict[str, Any], across: str, up: str
) -> Figure:
    figure, axes = plt.subplots(figsize=(7.5, 4.8), layout="constrained")
    for label, points in curves.items():
        axes.loglog(
            *zip(*points, strict=True), "o--" if label.startswith("imex") else "o-", markersize=4, label=label
        )
    axes.set(
        xlabel=across,
        ylabel=up,
        title=plot.literal(f"{report['device']}, {report['backend']}, {report['threads']} threads"),
    )
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", fontsize="small")
    return figure


def bench_figures(report: dict[str, Any]) -> Iterator[tuple[str, Figure]]:
    """Yields each chart of the output of `slackwater bench --json`, with its name."""
    for name, key, label in [
        ("bench_throughput", "cell_updates_per_second", "cell updates per second"),
        ("bench_pace", "simulated_seconds_per_second", "simulated seconds per wall second"),
    ]:
        curves: dict[str, list[tuple[float, float]]] = {}
        for row in report["throughput"] + report["stream"]:
            if key in row:
                curves.setdefault(row.get("scheme", "stream limit"), []).append((row["cells"], row[key]))
        yield name, _chart(curves, report, "cells", label)
    curves = {
        row["implicit"]: [(point["froude"], point["speedup"]) for point in row["points"]]
        for row in report["crossover"]
    }
    crossover = _chart(curves, report, "Froude number", "speed of IMEX over EXEX")
    crossover.axes[0].axhline(1, color="black", linewidth=0.8)
    yield "bench_crossover", crossover
    curves = {}
    for row in report["estuary"]["runs"]:
        label = f"imex2, {1e3 * row['tolerance']:g} mm" if row["scheme"] == "imex2" else row["scheme"]
        curves.setdefault(label, []).append((1e3 * row["level_error"], row["seconds"]))
    estuary = _chart(curves, report, "level error on the estuary (mm)", "wall time (s)")
    estuary.axes[0].xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    estuary.axes[0].xaxis.set_major_formatter("{x:g}")
    yield "bench_estuary", estuary


def _measure(quick: bool) -> bytes:
    program = shutil.which("slackwater", path=sysconfig.get_path("scripts")) or "slackwater"
    return subprocess.run(
        [program, "bench", "--json", "--only=line", *["--quick"] * quick], check=True, stdout=subprocess.PIPE
    ).stdout


def main(words: list[str] | None = None) -> int:
    """Runs the command on these words, by default those of the process, and returns its exit code."""
    parser = argparse.ArgumentParser(prog="slackwater-figures", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=Path("figures"))
    parser.add_argument(
        "--bench", type=Path, help="the output of slackwater bench --json; by default it is run now"
    )
    parser.add_argument("--quick", action="store_true", help="on grids ten times coarser")
    arguments = parser.parse_args(words)
    try:
        arguments.folder.mkdir(parents=True, exist_ok=True)
        charts = list(
            bench_figures(
                json.loads(arguments.bench.read_bytes() if arguments.bench else _measure(arguments.quick))
            )
        )
    except (OSError, ValueError, KeyError) as error:
        parser.error(f"{error}. Check the folder, and that --bench is the output of slackwater bench --json.")
    for figures in (charts, paper_figures(10 if arguments.quick else 1)):
        for name, figure in figures:
            figure.savefig(arguments.folder / f"{name}.png", dpi=130)
            plt.close(figure)
            print(arguments.folder / f"{name}.png", flush=True)
    return 0
