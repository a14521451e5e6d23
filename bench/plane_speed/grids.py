"""The targets on wet grids. The channel and the basin are those of `slackwater bench`."""

import math
from functools import partial

from plane_validation.report import Row
from plane_validation.runs import Case

from .machine import Machine, Timed

CELERITY = math.sqrt(9.81 * 10)
FLOW = 0.01 * CELERITY
COURANT = 40
MOST_BYTES = {"exex2": 160, "imex2": 300}


def channel(cells: int, steps: int) -> Case:
    return {
        "domain": {"x": [0, cells], "cells": cells},
        "scheme": "exex2",
        "bed": "-10 + 0.1*sin(2*pi*x/1000)",
        "initial": {"level": "1e-4*sin(2*pi*x/1000)", "discharge": 10 * FLOW},
        "boundaries": {"left": "periodic", "right": "periodic"},
        "time": {"end": steps * 0.78 / CELERITY},
        "output": {"fields": ["depth"]},
    }


def basin(scheme: str, columns: int, steps: int, rows: int | None = None) -> Case:
    """Periodic and 10 m deep, in cells of 1 m. The wave changes as much in a step on every grid."""
    rows = rows or columns
    bump_x, bump_y = (side / max(round(side / 100), 1) for side in (columns, rows))
    # exex2 chooses its own steps, which are a little longer than these.
    step = (COURANT if scheme == "imex2" else 0.39) / CELERITY
    return {
        "domain": {"x": [0, columns], "y": [0, rows], "cells": [columns, rows]},
        "scheme": scheme,
        "bed": f"-10 + 0.1*sin(2*pi*x/{bump_x})*sin(2*pi*y/{bump_y})",
        "initial": {
            "level": f"1e-5*{columns}*sin(2*pi*x/{columns})*cos(2*pi*y/{rows})",
            "discharge_x": 10 * FLOW,
        },
        "boundaries": dict.fromkeys(("west", "east", "south", "north"), "periodic"),
        "time": {"end": steps * step, "tolerance": 0.001} | ({"step": step} if scheme == "imex2" else {}),
        "output": {"fields": ["depth"]},
    }


def rate_row(name: str, rate: float) -> Row:
    return Row(name, f"{rate / 1e6:.3g} million cells/s")


def iterations(timed: Timed) -> float:
    return float(timed.summary["mean_iterations"])


def line_share(machine: Machine) -> list[Row]:
    side = machine.side(1000)
    line, plane = machine.best_in_turn(
        partial(machine.time, channel(side**2, 30)), partial(machine.time, basin("exex2", side, 20))
    )
    share = plane.rate / line.rate
    return [
        rate_row(f"`exex2` on a line of {side**2:,} cells", line.rate),
        rate_row(f"`exex2` on {side}²", plane.rate),
        Row("The plane's share of the line's rate", f"{share:.0%}", "45% or more", share >= 0.45),
    ]


def large_step(machine: Machine) -> list[Row]:
    side = machine.side(1000)
    small, large = machine.best_in_turn(
        partial(machine.time, basin("exex2", side, 20)), partial(machine.time, basin("imex2", side, 10))
    )
    cost = small.rate / large.rate
    return [
        rate_row(f"`imex2` on {side}², at a Courant number of {COURANT}", large.rate),
        Row("Iterations a solve", f"{iterations(large):.1f}"),
        Row("Its step, in steps of `exex2`", f"{cost:.1f}", "5 or fewer", cost <= 5),
    ]


def parallel(machine: Machine) -> list[Row]:
    side = machine.side(2000)
    case = basin("exex2", side, 10)
    ways = {"Two threads": partial(machine.time, case, threads=2)}
    if machine.has_mpi():
        ways["Two ranks"] = partial(machine.time, case, ranks=2)
    one, pair, *shared = machine.best_in_turn(
        partial(machine.time, case), partial(machine.time_two_at_once, case), *ways.values()
    )
    rows = [
        rate_row(f"`exex2` on {side}², one thread", one.rate),
        Row("Two independent runs at once, over one", f"{2 * pair.rate / one.rate:.2f}"),
    ]
    for way, timed in zip(ways, shared, strict=True):
        gain = timed.rate / one.rate
        rows.append(Row(f"{way}, over one", f"{gain:.2f}", "1.7 or more", gain >= 1.7))
    return rows if machine.has_mpi() else [*rows, Row("Two ranks", "skipped: no MPI")]


def growth(machine: Machine) -> list[Row]:
    """Both grids take the same steps. The large one runs once, between repeats of the small one."""
    few, many = machine.side(500), machine.side(4000)
    rows = []
    for scheme, steps in (("exex2", 6), ("imex2", 4)):
        run_small = partial(machine.time, basin(scheme, few, steps))
        (before,) = machine.best_in_turn(run_small)
        large = machine.time(basin(scheme, many, steps))
        (after,) = machine.best_in_turn(run_small)
        change = (before.rate + after.rate) / 2 / large.rate - 1
        name = f"`{scheme}`, time a cell and step, from {few}² to {many}²"
        rows.append(Row(name, f"{change:+.0%}", "within 40%", abs(change) <= 0.4))
    found = f"{iterations(before):.1f} to {iterations(large):.1f}"
    return [
        *rows,
        Row("Iterations a solve", found, "at most 3 more", iterations(large) <= iterations(before) + 3),
    ]


def memory(machine: Machine) -> list[Row]:
    """Each run writes three frames of the default fields, the maps of maxima and a checkpoint."""
    side = machine.side(2000)
    rows = []
    for scheme, most in MOST_BYTES.items():
        for name, friction in (("without", {}), ("with", {"friction": {"manning": "0.02 + 1e-6*x"}})):
            case: Case = basin(scheme, side, 2) | friction
            case["output"] = {"interval": case["time"]["end"] / 2}
            (alone,) = machine.time(case).peak_bytes
            size = alone / side**2
            measure = f"`{scheme}` on {side}², {name} friction"
            rows.append(Row(measure, f"{size:.0f} bytes a cell", f"{most} or fewer", size <= most))
            if not machine.has_mpi():
                rows.append(Row("Each of 4 ranks", "skipped: no MPI"))
                continue
            shares = sorted(peak / alone for peak in machine.time(case, ranks=4).peak_bytes)
            found = ", ".join(f"{share:.1%}" for share in shares)
            rows.append(Row("Each of 4 ranks, over that", found, "35% or less", shares[-1] <= 0.35))
    return rows
