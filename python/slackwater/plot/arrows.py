"""Arrows of the flow, one for each block of cells."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from matplotlib.quiver import Quiver
from matplotlib.transforms import offset_copy

from .._core import InputError
from .common import median
from .terrain import cell_width
from .variables import field

# In m/s. Slower water is at rest, but for round-off.
SLOWEST = 1e-6
SPACING_INCHES = 0.23
LUMINANCE = np.array([0.3, 0.59, 0.11])


class Arrows(NamedTuple):
    x: Any
    y: Any
    east: Any
    north: Any
    cell: Any  # under each, counted row by row


def arrows_of(frame: xr.Dataset, wet: Any, inches: float) -> Arrows:
    """The mean velocity of each block's wet cells, at their middle, on a map that is so many inches wide."""
    try:
        east, north = (median(field(frame, f"velocity_{axis}")).values for axis in "xy")
    except InputError:
        return Arrows(*np.empty((5, 0)))
    block = max(round(wet.shape[1] * SPACING_INCHES / inches), 1)

    def sums(values: Any) -> Any:
        rows = np.add.reduceat(np.where(wet, values, 0.0), np.arange(0, wet.shape[0], block), 0)
        return np.add.reduceat(rows, np.arange(0, wet.shape[1], block), 1)

    count = sums(1)
    # A stream one cell wide counts; a puddle does not.
    kept = count >= block
    parts = frame.x.values, frame.y.values[:, None], east, north
    x, y, east, north = (sums(part)[kept] / count[kept] for part in parts)
    # A block that a wall divides may have its middle on the wall.
    column, row = (
        np.rint(abs(at - axis[0]) / cell_width(frame)) for at, axis in zip((x, y), parts, strict=False)
    )
    cell = (row * wet.shape[1] + column).astype(int)
    shown = wet.flat[cell] & (np.hypot(east, north) > SLOWEST)
    return Arrows(x[shown], y[shown], east[shown], north[shown], cell[shown])


def full_speed(all_arrows: Iterable[Arrows]) -> float:
    """The speed of an arrow that reaches the next one, or 0 if nothing moves."""
    speeds = np.concatenate([np.hypot(arrows.east, arrows.north) for arrows in all_arrows])
    return max(float(np.percentile(speeds, 95)), float(speeds.max()) / 2.5) if speeds.size else 0


def draw_arrows(axes: Axes, arrows: Arrows, speed: float, water: AxesImage) -> Quiver:
    """White where the water's colour is dark, and black elsewhere."""
    long_enough = np.hypot(arrows.east, arrows.north) > 0.08 * speed
    *drawn, cell = (part[long_enough] for part in arrows)
    under = np.asarray(water.to_rgba(np.ma.ravel(np.ma.asarray(water.get_array()))[cell.astype(int)]))
    return axes.quiver(
        *drawn,
        units="inches",
        scale_units="inches",
        scale=speed / SPACING_INCHES,
        width=0.012,
        headwidth=4,
        headlength=4.5,
        headaxislength=4,
        pivot="middle",
        color=np.where(under[:, :3] @ LUMINANCE < 0.42, "white", "black").tolist() or "black",
        zorder=3,
    )


def draw_key(axes: Axes, speed: float) -> None:
    """An arrow of a round speed, over the map's right corner."""
    power = 10 ** np.floor(np.log10(1.5 * speed))
    round_speed = max(step * power for step in (1, 2, 5) if step * power <= 1.5 * speed * (1 + 1e-9))
    length = SPACING_INCHES * round_speed / speed
    corner = offset_copy(axes.transAxes, axes.get_figure(), y=0.13, units="inches")  # type: ignore[arg-type]
    axes.annotate(
        f"{round_speed:g} m/s ",
        (1, 1),
        (-72 * length, 0),
        xycoords=corner,
        textcoords="offset points",
        ha="right",
        va="center",
        fontsize="small",
        annotation_clip=False,
        arrowprops={
            "arrowstyle": "-|>",
            "color": "black",
            "shrinkA": 0,
            "shrinkB": 0,
            "relpos": (1, 0.5),
            "patchA": None,
        },
    )
