"""A reach from the side: its bed, banks, weirs and water."""

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..times import Time, frame_at, unit_for
from .common import GROUND_COLOUR, Results, median, moments, reaches
from .geometry import extent, surveyed_sections
from .profiles import draw_water


def _draw_banks(axes: Axes, frame: xr.Dataset) -> None:
    sections = surveyed_sections(frame)
    if not any(len(section.banks) for section in sections):
        return
    x = np.array([section.x for section in sections])
    banks = np.array([one.bank_points[1] if len(one.banks) else [np.nan] * 2 for one in sections])
    # A survey may go far beyond the run, and must not set the scale there.
    along = np.unique(np.clip(x, *extent(frame)))
    surveyed = np.flatnonzero(np.isin(along, x)).tolist()
    for heights, side, marker, colour in zip(
        banks.T, ("left", "right"), "<>", ("firebrick", "darkgreen"), strict=True
    ):
        (line,) = axes.plot(along, np.interp(along, x, heights), color=colour, label=f"{side} bank")
        line.set(linewidth=0.8, marker=marker, markersize=3, markevery=surveyed)


def _draw_weirs(axes: Axes, frame: xr.Dataset) -> None:
    x, crests = frame.geometry_weir_x.values, median(frame.geometry_weir_crest).values
    low, high = extent(frame)
    if (shown := (low <= x) & (x <= high)).any():
        bed = np.interp(x, frame.x, median(frame.bed))
        # The solver raises a buried crest to the bed.
        axes.vlines(x[shown], bed[shown], np.maximum(crests, bed)[shown], "black", label="weir", linewidth=3)


def long_profile(results: xr.Dataset | Results, time: Time | None = None, envelope: bool = True) -> Figure:
    """The water along a reach at one frame, with its bed, its two banks and its weirs.

    The bed is each cell's lowest point. The left bank is the one at the lesser offset.

    Args:
        results: A result, or several by label. The first gives the bed, the banks and the weirs, and each
            adds its level. An ensemble is drawn as its median, quartiles and range.
        time: The frame, as for `profile`.
        envelope: Whether to add the highest level of the whole run, `max_level`, as a dotted line.

    Returns a figure with one panel. Raises InputError if a result is no reach, or has no such frame.
    """
    results = reaches(results, "long profile")
    frames = {label: frame_at(result, time) for label, result in results.items()}
    first = next(iter(frames.values()))
    figure, axes = plt.subplots(figsize=(9, 4.5), layout="constrained")
    draw_water(axes, frames, True, envelope)
    axes.plot(first.x, median(first.bed), color=GROUND_COLOUR, linewidth=1, label="bed")
    _draw_banks(axes, first)
    if "geometry_weir_x" in first:
        _draw_weirs(axes, first)
    axes.set(xlabel="x (m)", ylabel="elevation (m)", title=moments(frames, unit_for(*results.values())))
    if first.sizes["x"] > 1:
        axes.set_xlim(*first.x.values[[0, -1]])
    axes.ticklabel_format(useOffset=False)
    # Below the panel, since a level reach leaves no corner free.
    figure.legend(fontsize="small", loc="outside lower center", ncols=3 if "member" in first.dims else 6)
    return figure
