"""The targets against PyClaw and ANUGA."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
from plane_validation import floods
from plane_validation.report import Row, rms
from plane_validation.runs import RunFailed, Runner

from . import radial, solvers
from .solvers import Solved


@dataclass
class Point:
    seconds: float
    rate: float
    error: float
    row: Row


@dataclass
class Contest:
    runner: Runner
    merewether_end: float
    plain_anuga: bool
    ours: dict[int, Point] = field(default_factory=dict)  # by side

    @cached_property
    def reference(self) -> radial.Reference:
        return radial.Reference(4000 // self.runner.coarsen)

    def judge(self, name: str, solved: Solved) -> Point:
        error = self.reference.error(solved.depth, solved.samples)
        found = f"{solved.steps} steps, {solved.seconds:.3g} s, {solved.rate / 1e6:.3g} million cells/s"
        row = Row(f"{name}, {solved.depth.size:,} cells", f"{found}, error {1000 * error:.2f} mm")
        return Point(solved.seconds, solved.rate, error, row)

    def run_ours(self, side: int) -> Point:
        self.ours[side] = self.judge("`exex2`", solvers.slackwater_dam_break(self.runner, side))
        return self.ours[side]

    def seconds_at(self, error: float, side: int) -> float:
        """Ours at that error, as a power law between two grids that bracket it. `side` is the first tried."""
        last = self.ours[side]
        factor = 1.25 if last.error > error else 0.8
        for _ in range(4):
            side = round(factor * side)
            point = self.ours.get(side) or self.run_ours(side)
            if (point.error > error) != (last.error > error):
                share = math.log(error / last.error) / math.log(point.error / last.error)
                return float(last.seconds * (point.seconds / last.seconds) ** share)
            last = point
        raise RunFailed(f"no grid as far as {side}² brackets the rival's error of {1000 * error:.3g} mm.")


def dam_break(contest: Contest, name: str, solve: Callable[[int], Solved]) -> list[Row]:
    """The rival's coarser grids show that it converges to the same solution. We run before and after it."""
    sides = [max(full // contest.runner.coarsen, 4) for full in (125, 250, 500)]
    theirs = [contest.judge(name, solve(side)) for side in sides[:-1]]
    before = contest.run_ours(sides[-1])
    rival = contest.judge(name, solve(sides[-1]))
    after = contest.run_ours(sides[-1])
    rate = (before.rate + after.rate) / 2 / rival.rate
    gain = rival.seconds / contest.seconds_at(rival.error, sides[-1])
    order = math.log2(theirs[0].error / rival.error) / 2
    return [
        *(point.row for point in [*theirs, rival]),
        *(contest.ours[side].row for side in sorted(contest.ours)),
        Row("The rival's order of convergence", f"{order:.2f}", "0.7 or more", order >= 0.7),
        Row("Times its cell rate", f"{rate:.1f}", "8 or more", rate >= 8),
        Row("Times faster at its error", f"{gain:.1f}", "4 or more", gain >= 4),
    ]


def pyclaw(contest: Contest) -> list[Row]:
    return dam_break(contest, "PyClaw", solvers.pyclaw_dam_break)


def anuga(contest: Contest) -> list[Row]:
    return dam_break(contest, "ANUGA", partial(solvers.anuga_dam_break, plain=contest.plain_anuga))


def merewether(contest: Contest) -> list[Row]:
    solvers.require("anuga")
    case = floods.merewether_case(contest.runner) | {"time": {"end": contest.merewether_end}}
    ours = solvers.slackwater(contest.runner, "merewether-part", case)
    theirs = solvers.anuga_merewether(case, ours, contest.plain_anuga)
    depth = np.nan_to_num(ours["depth"][-1])
    excess = theirs.depth.sum() / depth.sum() - 1
    beside = depth[solvers.cells_under(theirs.samples[0], ours["x"], ours["y"])]
    gap = rms((theirs.depth - beside)[np.maximum(theirs.depth, beside) > floods.WET])
    gain = theirs.seconds / ours.seconds
    return [
        Row(f"ANUGA, {theirs.depth.size:,} triangles", f"{theirs.steps:,} steps in {theirs.seconds:.3g} s"),
        Row(f"`exex2`, {depth.size:,} cells", f"{ours.steps:,} steps in {ours.seconds:.3g} s"),
        Row("ANUGA's last volume, against ours", f"{excess:+.1%}", "within 10%", abs(excess) <= 0.1),
        Row("RMS gap in the last depth, where either is wet", f"{gap:.3f} m", "0.1 m or less", gap <= 0.1),
        Row(
            f"Times faster, over the first {contest.merewether_end:g} s",
            f"{gain:.1f}",
            "4 or more",
            gain >= 4,
        ),
    ]
