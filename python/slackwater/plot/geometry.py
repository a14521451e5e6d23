"""The shape of a reach, as its result holds it, and where water stands in that shape."""

from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from .common import median
from .variables import WET_DEPTH

# An end wall that is taller than this, in m, only closes its section. MASCARET's rise to 999.
TALLEST_WALL = 20
# The most run per rise that still makes a wall.
WALL_LEAN = 0.01


class Section(NamedTuple):
    x: float
    offset: Any
    elevation: Any
    # The indices of the left and the right bank, or none.
    banks: Any

    @property
    def land(self) -> slice:
        """The points between the feet of any tall end walls."""
        first = _foot(self.offset, self.elevation)
        last = len(self.offset) - 1 - _foot(self.offset[::-1], self.elevation[::-1])
        return slice(min(first, last), max(first, last) + 1)

    @property
    def bank_points(self) -> tuple[Any, Any]:
        """Offsets and elevations. A bank on a tall end wall is put at its foot."""
        banks = np.clip(self.banks, self.land.start, self.land.stop - 1)
        return self.offset[banks], self.elevation[banks]


def _foot(offset: Any, elevation: Any) -> int:
    drop = elevation[0] - elevation
    on_wall = np.logical_and.accumulate(abs(offset - offset[0]) <= WALL_LEAN * drop)
    return int(np.argmax(on_wall & (drop > TALLEST_WALL)))


def surveyed_sections(result: xr.Dataset) -> list[Section]:
    """In the order of x. A reach of trapezoids has none."""
    if "geometry_section_x" not in result:
        return []
    names = "section_x", "offset", "elevation", "bank"
    points = np.array([result[f"geometry_{name}"].values for name in names])
    parts = np.split(points, np.flatnonzero(np.diff(points[0])) + 1, axis=1)
    return [Section(float(x[0]), offset, ground, np.flatnonzero(bank)) for x, offset, ground, bank in parts]


def trapezoid(cell: xr.Dataset, top: float) -> Section:
    """The section of one cell, up to the elevation `top`. Offsets count from its middle."""
    names = "bed", "geometry_width", "geometry_side_slope"
    bed, width, slope = (float(median(cell[name])) for name in names)
    reach = width / 2 + slope * (top - bed)
    offset = np.array([-reach, -width / 2, width / 2, reach])
    return Section(float(cell.x), offset, np.array([top, bed, bed, top]), np.zeros(0, int))


def extent(result: xr.Dataset) -> tuple[float, float]:
    """The two ends, with a margin for round-off. One cell alone does not tell its length."""
    x = result.x.values
    half = (0.5 + 1e-9) * (x[1] - x[0]) if len(x) > 1 else np.inf
    return float(x[0] - half), float(x[-1] + half)


def level_at(result: xr.Dataset, levels: xr.DataArray, x: float) -> xr.DataArray:
    """The level at x, in line with the two nearest cells. It is -inf in a dry cell.

    A shore or a weir breaks the surface, so beside one the nearest cell alone counts.
    """
    order = np.argsort(abs(result.x.values - x), kind="stable")[:2]
    centres = result.x.values[order]
    wet = levels.where(levels - result.bed > WET_DEPTH)
    near, far = (wet.isel(x=cell, drop=True) for cell in order[[0, -1]])
    weirs = np.asarray(result.get("geometry_weir_x", []))
    level = near
    if len(order) == 2 and not ((centres.min() < weirs) & (weirs < centres.max())).any():
        level = near + (far - near).fillna(0) * (x - centres[0]) / (centres[1] - centres[0])
    # A member that failed stays NaN.
    return level.fillna(-np.inf).where(levels.isel(x=order[0], drop=True).notnull())


def water_in(section: Section, level: float) -> tuple[Any, Any]:
    """The outline of the water as rows of offset and elevation, and the two ends of each stretch of surface.

    Walls rise from the section's ends, as in the solver. Over an island the outline has no thickness.
    """
    offset = np.pad(section.offset, 1, "edge")
    elevation = np.pad(section.elevation, 1, constant_values=max(level, section.elevation.max()) + 1)
    under = elevation < level
    crossed = np.flatnonzero(under[:-1] != under[1:])
    share = (level - elevation[crossed]) / np.diff(elevation)[crossed]
    shores = offset[crossed] + share * np.diff(offset)[crossed]
    outline = np.insert(np.c_[offset, elevation], crossed + 1, np.c_[shores, np.full_like(shores, level)], 0)
    return outline[np.insert(under, crossed + 1, True)], np.sort(shores).reshape(-1, 2)
