"""The water along x, at one frame or at each in turn."""

from typing import Any

import matplotlib.pyplot as plt
import xarray as xr
from matplotlib.animation import FuncAnimation
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._core import InputError
from ..times import Time, Unit, frame_at, unit_for
from .common import (
    BED_COLOUR,
    WATER_COLOUR,
    Results,
    along_x,
    draw_curve,
    is_plane,
    labelled,
    median,
    moments,
)
from .plane import map_animation
from .variables import WET_DEPTH, axis_label, field


def highest_level(result: xr.Dataset) -> xr.DataArray:
    if "max_level" not in result:
        raise InputError("the result holds no max_level, so it has no envelope.")
    return result["max_level"]


def draw_water(axes: Axes, frames: Results, bed: bool, envelope: bool) -> None:
    for index, (label, frame) in enumerate(frames.items()):
        level = field(frame, "level").where(field(frame, "depth") > WET_DEPTH)
        if bed and index == 0:
            ground, top = median(frame.bed), median(field(frame, "level"))
            base = float(ground.min()) - 0.08 * (float(top.max()) - float(ground.min()) or 1)
            axes.fill_between(frame.x, ground, top, color=WATER_COLOUR, linewidth=0)
            axes.fill_between(frame.x, base, ground, color=BED_COLOUR, linewidth=0).sticky_edges.y[:] = [base]
        draw_curve(axes, frame.x, level, label, index)
    if envelope:
        for index, (label, frame) in enumerate(frames.items()):
            highest = highest_level(frame)
            wet = highest.where(highest - frame.bed > WET_DEPTH)
            draw_curve(axes, frame.x, wet, f"{label}: highest level", index, ":")


def _draw_profile(
    figure: Figure, frames: Results, quantity: str, bed: bool, envelope: bool, unit: Unit
) -> None:
    upper, lower = figure.axes
    draw_water(upper, frames, bed, envelope)
    for index, (label, frame) in enumerate(frames.items()):
        draw_curve(lower, frame.x, field(frame, quantity), label, index)
    upper.set(ylabel=axis_label(frame, "level"), title=moments(frames, unit))
    lower.set(xlabel="x (m)", ylabel=axis_label(frame, quantity))
    upper.legend(fontsize="small", ncols=1 + len(upper.lines) // 4)
    for axes in figure.axes:
        axes.margins(x=0)
        axes.ticklabel_format(useOffset=False)


def profile(
    results: xr.Dataset | Results,
    time: Time | None = None,
    quantity: str = "velocity",
    bed: bool = True,
    envelope: bool = False,
) -> Figure:
    """The water over the bed at one frame, above a panel of another quantity.

    Args:
        results: A result, or several by label, which are overlaid. An ensemble is drawn as its median,
            quartiles and range.
        time: The frame, by default the last. It is seconds, a duration such as "12h", a timedelta, or a
            date if the run has dates. With dates, seconds and durations count from the start.
        quantity: What the lower panel shows: level, depth, velocity, discharge, or any other variable
            of the result over time and x.
        bed: Whether to draw the bed. Without it, the upper panel fits the surface.
        envelope: Whether to add the highest level of the whole run, `max_level`, as a dotted line.

    Returns a figure with the two panels as its `axes`. Raises InputError if there is no such frame or
    quantity.
    """
    results = along_x(results, quantity)
    frames = {label: frame_at(result, time) for label, result in results.items()}
    figure, _ = plt.subplots(2, sharex=True, figsize=(9, 5.5), height_ratios=[3, 2], layout="constrained")
    _draw_profile(figure, frames, quantity, bed, envelope, unit_for(*results.values()))
    return figure


def animation(
    results: xr.Dataset | Results, quantity: str = "velocity", envelope: bool = False
) -> FuncAnimation:
    """The `profile` at each frame of the first result, on fixed axes. Other results show their nearest frame.

    `results`, `quantity` and `envelope` are those of `profile`. Keep the animation until it is shown, or
    write it with `save("flood.gif")`. Results of the plane are passed on to `map_animation`.
    """
    results = labelled(results)
    if all(map(is_plane, results.values())) and not envelope:
        return map_animation(results, None if quantity == "velocity" else quantity)
    figure = profile(results, quantity=quantity, envelope=envelope)
    first = next(iter(results.values()))
    limits = []
    for names in (["bed", "level", *["max_level"] * envelope], [quantity]):
        values = [field(result, name) for result in results.values() for name in names]
        low, high = min(float(part.min()) for part in values), max(float(part.max()) for part in values)
        limits.append((low - 0.05 * (high - low or 1), high + 0.05 * (high - low or 1)))

    def draw(index: int) -> list[Any]:
        for axes in figure.axes:
            axes.clear()
        frames = {
            label: result.sel(time=first.time[index], method="nearest") for label, result in results.items()
        }
        _draw_profile(figure, frames, quantity, True, envelope, unit_for(*results.values()))
        for axes, limit in zip(figure.axes, limits, strict=True):
            axes.set_ylim(limit)
        figure.axes[0].legend(fontsize="small", loc="upper right")
        return []

    return FuncAnimation(figure, draw, frames=first.sizes["time"], interval=120)
