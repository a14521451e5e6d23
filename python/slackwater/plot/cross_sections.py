"""One cross-section of a reach, with its water."""

import numbers

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._core import InputError
from ..times import Time, frame_at, unit_for
from .common import BED_COLOUR, GROUND_COLOUR, WATER_COLOUR, Results, draw_curve, median, moments, reaches
from .geometry import Section, extent, level_at, surveyed_sections, trapezoid, water_in
from .profiles import highest_level
from .variables import WET_DEPTH, field, literal


def _require_inside(frames: Results, x: float, what: str) -> None:
    for label, frame in frames.items():
        low, high = extent(frame)
        if not low <= x <= high:
            ends = " to ".join(f"{round(end, 3) + 0:.10g}" for end in (low, high))
            raise InputError(f"{what} x = {x:.10g} m is outside {label}, which covers {ends} m.")


def _choose(frame: xr.Dataset, x: float) -> tuple[Section | None, float, str]:
    """The surveyed section to draw, if any; where to read the water; and the words for both."""
    centre = float(frame.x[int(np.argmin(abs(frame.x.values - x)))])
    if not (sections := surveyed_sections(frame)):
        return None, centre, f"the cell at x = {centre:.7g} m"
    low, high = extent(frame)
    inside = [section for section in sections if low <= section.x <= high]
    section = min(inside or sections, key=lambda one: abs(one.x - x))
    words = f"the section at x = {section.x:.7g} m"
    if not inside:
        return section, centre, f"{words}, with the depth at {centre:.7g} m"
    return section, section.x, words + ("" if f"{section.x:.7g}" == f"{x:.7g}" else f", nearest to {x:.7g} m")


def _draw_ground(axes: Axes, section: Section, highest: float, top: float) -> None:
    offset, elevation = section.offset, section.elevation
    margin = 0.03 * np.ptp(offset)
    left, right = offset.min() - margin, offset.max() + margin
    base = elevation.min() - 0.08 * (top - elevation.min())
    around = [left, left, *offset, right, right], [base, elevation[0], *elevation, elevation[-1], base]
    axes.fill(*around, color=BED_COLOUR, linewidth=0, gid="ground")
    axes.plot(offset, elevation, color=GROUND_COLOUR, linewidth=1, gid="section")
    if ends := [end for end in (0, -1) if elevation[end] < highest]:
        label = "wall above the survey"
        axes.vlines(offset[ends], elevation[ends], top, GROUND_COLOUR, "dashed", label=label, linewidth=1)
    if len(section.banks):
        axes.plot(*section.bank_points, "o", color="firebrick", markersize=5, label="banks", zorder=3)
    axes.set(xlim=(left, right), ylim=(base, top), xlabel="offset (m)", ylabel="elevation (m)")


def _draw_surface(
    axes: Axes, section: Section, level: xr.DataArray, label: str, index: int, style: str
) -> None:
    middle = float(median(level))
    if not middle > section.elevation.min() + WET_DEPTH:
        state = "failed" if np.isnan(middle) else "dry"
        axes.plot([], [], linestyle="none", label=literal(f"{label}: {state}"))
        return
    stretches = water_in(section, middle)[1]
    along = xr.DataArray(np.c_[stretches, np.full(len(stretches), np.nan)].ravel()[:-1], dims="offset")
    draw_curve(axes, along, level + 0 * along, f"{label}, {middle:.3f} m", index, style)


def cross_section(
    results: xr.Dataset | Results, x: float, time: Time | None = None, envelope: bool = True
) -> Figure:
    """A cross-section of a reach, with its banks and its water at one frame.

    Args:
        results: A result, or several by label. The first gives the ground and the filled water, and each
            adds its level. An ensemble is drawn as its median, quartiles and range.
        x: The place along the reach, in m. The nearest surveyed section is drawn, with the level at that
            section, and the title says which. Without a survey, it is the trapezoid of the cell at x.
        time: The frame, as for `profile`.
        envelope: Whether to add the highest level of the whole run, as a dotted line.

    Returns a figure with one panel. Raises InputError if a result is no reach, or has no such x or frame.
    """
    results = reaches(results, "cross-section")
    if not isinstance(x, numbers.Real) and not (np.ndim(x) == 0 and np.asarray(x).dtype.kind in "iuf"):
        raise InputError(f"x is {x!r}. Give one distance along the reach, in m.")
    x = float(x)
    frames = {label: frame_at(result, time) for label, result in results.items()}
    _require_inside(frames, x, "the place")
    first = next(iter(frames.values()))
    section, place, words = _choose(first, x)
    _require_inside(frames, place, "the section at")
    cell = first.sel(x=place, method="nearest")
    bed = float(median(cell.bed))
    bottom = float(section.elevation.min()) if section else bed
    # A section beyond the run takes the cell's depth, as the cell took its shape at equal depth.
    lift = bottom - bed if section and section.x != place else 0
    curves = []
    for index, (label, frame) in enumerate(frames.items()):
        kinds = [(field(frame, "level"), label, "")]
        if envelope:
            kinds.append((highest_level(frame), f"{label}: highest level", ":"))
        for levels, name, style in kinds:
            curves.append(((level_at(frame, levels, place) + lift).clip(min=bottom), name, index, style))
    highest = max(float(level.fillna(bottom).max()) for level, *_ in curves)
    ceiling = max(highest, section.elevation[section.land].max()) if section else highest
    # The room above is for the legend.
    top = ceiling + 0.3 * (ceiling - bottom if ceiling - bottom > WET_DEPTH else 3)
    section = section or trapezoid(cell, top)

    figure, axes = plt.subplots(figsize=(9, 4.5), layout="constrained")
    if (filled := float(median(curves[0][0]))) > bottom + WET_DEPTH:
        axes.fill(*water_in(section, filled)[0].T, color=WATER_COLOUR, linewidth=0, gid="water")
    for curve in curves:
        _draw_surface(axes, section, *curve)
    _draw_ground(axes, section, highest, top)
    axes.set_title(f"{words}; {moments(frames, unit_for(*results.values()))}")
    axes.ticklabel_format(useOffset=False)
    axes.legend(fontsize="small", loc="upper center", ncols=1 if "member" in first.dims else 2)
    return figure
