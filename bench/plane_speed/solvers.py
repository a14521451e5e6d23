"""Sets up the comparison's problems for each solver, and times stepping alone on one thread."""

import contextlib
import ctypes
import importlib
import io
import math
import os
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from plane_validation.runs import Array, Case, MissingData, Run, Runner

from . import radial


@dataclass
class Solved:
    seconds: float
    steps: int
    depth: Array
    samples: list[Array]  # points in each cell

    @property
    def rate(self) -> float:
        return self.depth.size * self.steps / self.seconds


def require(module: str) -> Any:
    """Imported late, so that a row needs only its own rival. PyClaw writes a log into the current folder."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise MissingData(f"{error}. See --help for how to install it.") from error


def slackwater(runner: Runner, name: str, case: Case) -> Run:
    return runner.run(name, case | {"scheme": "exex2"}, "--threads=1", "--quiet", reuse=False)


def slackwater_dam_break(runner: Runner, side: int) -> Solved:
    span = [-radial.HALF_WIDTH, radial.HALF_WIDTH]
    case = {
        "domain": {"x": span, "y": span, "cells": [side, side]},
        "initial": {"depth": radial.initial_formula(2 * radial.HALF_WIDTH / side)},
        "time": {"end": radial.END},
        "output": {"fields": ["depth"]},
    }
    run = slackwater(runner, "radial", case)
    return Solved(run.seconds, run.steps, run["depth"][-1, ::-1].T, radial.square_samples(side))


def pyclaw_dam_break(side: int) -> Solved:
    """Dimensional splitting is its default, and reaches an error sooner than its transverse waves do."""
    pyclaw, riemann = require("clawpack.pyclaw"), require("clawpack.riemann")
    solver = pyclaw.ClawSolver2D(riemann.sw_aug_2D)
    solver.fwave, solver.order, solver.num_eqn, solver.num_waves = True, 2, 3, 3
    solver.dimensional_split = True
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.cfl_desired, solver.cfl_max, solver.max_steps = 0.9, 1.0, 10**9
    solver.all_bcs = pyclaw.BC.wall
    solver.aux_bc_lower[:] = solver.aux_bc_upper[:] = [pyclaw.BC.extrap] * 2
    half, width = radial.HALF_WIDTH, 2 * radial.HALF_WIDTH / side
    domain = pyclaw.Domain([pyclaw.Dimension(-half, half, side, name=name) for name in "xy"])
    state = pyclaw.State(domain, 3, 1)
    state.problem_data["grav"] = radial.GRAVITY
    state.aux[:], state.q[:] = 0, 0
    state.q[0] = radial.initial_depth(np.linalg.norm(radial.square_centres(side), axis=-1), width)
    solution = pyclaw.Solution(state, domain)
    solver.setup(solution)
    solver.dt = 0.7 * width / math.sqrt(radial.GRAVITY * radial.INSIDE)
    started = time.perf_counter()
    solver.evolve_to_time(solution, radial.END)
    seconds = time.perf_counter() - started
    return Solved(seconds, solver.status["numsteps"], solution.state.q[0], radial.square_samples(side))


def anuga_domain(algorithm: str, squares: tuple[int, int], width: float, corner: tuple[float, float]) -> Any:
    """Each square is cut into four triangles."""
    lengths = {"len1": squares[0] * width, "len2": squares[1] * width}
    domain = require("anuga").rectangular_cross_domain(*squares, **lengths, origin=corner)
    domain.set_flow_algorithm(algorithm)
    domain.set_store(False)
    domain.g = radial.GRAVITY
    return domain


@contextlib.contextmanager
def output_to(name: str) -> Iterator[None]:
    """Keeps a rival's notes, those of its C code too, out of the tables."""
    tables = os.dup(1)
    with open(name, "a") as log:
        os.dup2(log.fileno(), 1)
    try:
        yield
    finally:
        sys.stdout.flush()
        ctypes.CDLL(None).fflush(None)
        os.dup2(tables, 1)
        os.close(tables)


def anuga_evolve(domain: Any, end: float, plain: bool) -> Solved:
    """It is fastest with its unified kernels and its active set, which skips dry land."""
    with output_to("anuga.log"):
        if not plain:
            domain.set_compute_mode("unified")
            domain.set_use_active_set(True)
        stages = domain.evolve(yieldstep=end, finaltime=end)
        next(stages)  # the initial state, after all set-up
        started = time.perf_counter()
        next(stages)
        seconds = time.perf_counter() - started
    depth = domain.quantities["stage"].centroid_values - domain.quantities["elevation"].centroid_values
    corners = domain.get_vertex_coordinates(absolute=True).reshape(-1, 3, 2)
    return Solved(seconds, domain.number_of_steps, depth, radial.triangle_samples(corners))


def anuga_dam_break(side: int, plain: bool) -> Solved:
    """It has about as many triangles as a grid of that side has cells."""
    squares, half = side // 2, radial.HALF_WIDTH
    domain = anuga_domain("DE1", (squares, squares), 2 * half / squares, (-half, -half))
    radii = np.linalg.norm(domain.get_centroid_coordinates(absolute=True), axis=1)
    domain.set_quantity("elevation", 0)
    domain.set_quantity("friction", 0)
    domain.set_quantity("stage", radial.initial_depth(radii, half / squares), location="centroids")
    wall = require("anuga").Reflective_boundary(domain)
    domain.set_boundary(dict.fromkeys(("left", "right", "bottom", "top"), wall))
    return anuga_evolve(domain, radial.END, plain)


def cells_under(points: Array, x: Array, y: Array) -> tuple[Any, Any]:
    """The row and column of each point, in a grid with those centres."""
    width = x[1] - x[0]
    row, column = np.rint((y[0] - points[:, 1]) / width), np.rint((points[:, 0] - x[0]) / width)
    return np.clip(row, 0, len(y) - 1).astype(int), np.clip(column, 0, len(x) - 1).astype(int)


def anuga_merewether(case: Case, ours: Run, plain: bool) -> Solved:
    """On squares of two of our cells, so a triangle has a cell's area. The bed is the one that we ran on."""
    anuga = require("anuga")
    x, y, bed = ours["x"], ours["y"], ours["bed"]
    width = x[1] - x[0]
    # Coordinates are taken from the south-west corner.
    corner = np.array([x[0], y[-1]]) - width / 2
    domain = anuga_domain("DE0", (len(x) // 2, len(y) // 2), 2 * width, (0, 0))
    centroids = domain.get_centroid_coordinates(absolute=True) + corner
    ground = np.nan_to_num(bed, nan=np.nanmax(bed))[cells_under(centroids, x, y)]
    with require("rasterio").open(case["friction"]["manning"]["raster"]) as raster:
        columns, rows = ~raster.transform * centroids.T
        manning = raster.read(1)[rows.astype(int), columns.astype(int)].clip(min=0).astype(float)
    for name, values in (("elevation", ground), ("stage", ground), ("friction", manning)):
        domain.set_quantity(name, values, location="centroids")
    wall, outlet = anuga.Reflective_boundary(domain), anuga.Transmissive_boundary(domain)
    domain.set_boundary({"left": wall, "bottom": wall, "right": outlet, "top": outlet})
    (source,) = case["sources"]
    *centre, radius = source["circle"]
    anuga.Rate_operator.inflow(domain, source["inflow"], center=tuple(centre - corner), radius=radius)
    # On a dry bed nothing else bounds the first step, which would pour in the whole flood at once.
    domain.set_evolve_max_timestep(0.5 * width)
    solved = anuga_evolve(domain, case["time"]["end"], plain)
    solved.samples = [centroids]
    return solved
