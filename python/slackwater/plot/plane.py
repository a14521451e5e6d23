"""Maps of the plane: water over shaded terrain, at one frame, over the whole run, or animated."""

import math
from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import xarray as xr
from matplotlib.animation import FuncAnimation
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from .._core import InputError
from ..times import Time, describe, frame_at, unit_for
from . import layers, terrain
from .arrows import arrows_of, draw_arrows, draw_key, full_speed
from .common import WATER_COLOUR, Results, is_plane, labelled
from .variables import PLANE_UNITS, WET_DEPTH, literal

Limits = tuple[float, float] | None
# Frames by the label of their result.
Moment = Results
# An animation takes its scales from so many frames, and so reads a large result little more than once.
SAMPLED_FRAMES = 9
LETTERS_AN_INCH = 12


def _upright(label: str, result: xr.Dataset) -> xr.Dataset:
    """North row first and over time, whatever a user has selected or sorted, and without failed members."""
    if not is_plane(result):
        raise InputError(
            f"{label} has no bed over x and y, so it has no map view. Draw its profile or gauges."
        )
    if "time" not in result.dims:
        time = np.atleast_1d(result.get("time", 0.0))
        result = result.drop_vars("time", errors="ignore").assign_coords(time=time)
        for name in result.data_vars.keys() & PLANE_UNITS.keys():
            result[name] = result[name].expand_dims("time")
    if "member" in result.dims and "failed" in result and result.failed.any():
        result = result.isel(member=np.flatnonzero(result.failed.values == 0))
    if result.y[0] < result.y[-1]:
        result = result.isel(y=slice(None, None, -1))
    return result if result.bed.dims[-2:] == ("y", "x") else result.transpose(..., "y", "x")


def _panels(result: xr.Dataset, count: int) -> tuple[Figure, list[Axes], tuple[float, float]]:
    """A figure that fits the domain's shape, its maps, and the size of each in inches."""
    west, east, south, north = terrain.extent(result)
    shape = (east - west) / (north - south)
    columns = 1 if shape > 2 else min(count, 2 if count == 4 else 3)
    rows = math.ceil(count / columns)
    width = min(7.5 if columns == 1 else 11 / columns, shape * (6 if rows == 1 else 10 / rows))
    size = columns * (max(width, 2.6) + 0.8) + 1.1, rows * (max(width / shape, 0.6) + 0.9) + 0.1
    figure = plt.figure(figsize=size, layout="compressed")
    return figure, [figure.add_subplot(rows, columns, at + 1) for at in range(count)], (width, width / shape)


class _Maps:
    """A figure with a map for each result, on scales that suit the given moments."""

    def __init__(
        self,
        results: Results,
        moments: Sequence[Moment],
        quantity: str,
        arrows: bool,
        limits: Limits,
        min_depth: float | None,
    ) -> None:
        if min_depth is not None and not 0 <= min_depth < math.inf:
            raise InputError(f"the least depth to draw is {min_depth:g}. Give metres, from 0 up.")
        first = next(iter(results.values()))
        frames = [(results[label], frame) for moment in moments for label, frame in moment.items()]
        self._results, self._quantity, self._unit = results, quantity, unit_for(*results.values())
        self._timeless = layers.is_timeless(first, quantity)
        film = (
            layers.film_depth((frame for _, frame in frames), self._timeless)
            if min_depth is None
            else min_depth
        )
        self._min_depth = film
        self._style, passed = layers.colour_scale(quantity, (self._values(*pair) for pair in frames), limits)
        self.figure, self._axes, self._inches = _panels(first, len(results))
        moving = arrows and not self._timeless
        self._speed = full_speed(self._arrows(frame) for _, frame in frames) if moving else 0
        self._drawn: list[Artist] = []
        for axes, result in zip(self._axes, results.values(), strict=True):
            self._draw_ground(axes, result)
        self.show(moments[-1])
        self._draw_colour_bar(passed)

    def _values(self, result: xr.Dataset, frame: xr.Dataset) -> Any:
        return layers.values_of(result, frame, self._quantity, self._min_depth, self._unit.seconds)

    def _arrows(self, frame: xr.Dataset) -> Any:
        return arrows_of(frame, layers.wet_cells(frame, False, self._min_depth), self._inches[0])

    def _draw_ground(self, axes: Axes, result: xr.Dataset) -> None:
        terrain.draw_terrain(axes, result)
        if self._quantity in layers.TIMES:
            # Water that stands there all along has no time of arrival, but it is no land.
            wet = layers.wet_cells(result, True, self._min_depth)
            terrain.draw_cells(axes, result, np.where(wet, 0, np.nan), cmap=ListedColormap([WATER_COLOUR]))
        terrain.draw_places(axes, result)
        terrain.label_map(axes, result, self._inches)
        if self._speed:
            draw_key(axes, self._speed)

    def _draw_colour_bar(self, passed: str) -> None:
        wide = self._inches[0] > 2 * self._inches[1]
        label = layers.label_of(list(self._results.values()), self._quantity)
        if self._quantity not in (*layers.TIMES, "bed") and self._min_depth > WET_DEPTH:
            amount, unit = (100, "cm") if self._min_depth >= 0.01 else (1000, "mm")
            label += ", " if wide or self._inches[1] > 3.8 else ",\n"
            label += f"where deeper than {amount * self._min_depth:g} {unit}"
        if wide:
            self.figure.set_figheight(self.figure.get_figheight() + 0.7)
            self.figure.set_figwidth(self.figure.get_figwidth() - 1)
        shape: dict[str, Any] = {"location": "bottom", "shrink": 0.6} if wide else {"pad": 0.03}
        # A share of the map's size, which would starve the bar beside a narrow one.
        shape["fraction"] = float(np.clip(0.2 / min(self._inches), 0.15, 0.3 if wide else 0.6))
        bar = self.figure.colorbar(
            self._axes[0].images[-1], ax=self._axes, label=label, extend=passed, aspect=28, **shape
        )
        bar.ax.ticklabel_format(useOffset=False)
        bar.ax.tick_params(labelsize="small")

    def show(self, moment: Moment) -> None:
        while self._drawn:
            self._drawn.pop().remove()
        for axes, (label, frame) in zip(self._axes, moment.items(), strict=True):
            result = self._results[label]
            water = terrain.draw_cells(axes, result, self._values(result, frame), **self._style)
            self._drawn.append(water)
            if self._speed:
                self._drawn.append(draw_arrows(axes, self._arrows(frame), self._speed, water))
            words = [literal(label)]
            if "member" in result.dims:
                words.append(
                    f"{'median of ' * (self._quantity != layers.CHANCE)}{result.sizes['member']} members"
                )
            if not self._timeless:
                words.append(describe(frame.time, self._unit))
            title = ("\n" if self._inches[0] < 3 else ", ").join(words)
            # The arrows' key has the right inch of the same line.
            is_crowded = self._speed and len(title) / LETTERS_AN_INCH + 1 > self._inches[0]
            axes.set_title(title, loc="left", fontsize="medium", pad=22 if is_crowded else 6)


def _quantity(results: Results, moments: Sequence[Moment], quantity: str | None) -> str:
    label, first = next(iter(results.items()))
    chosen = quantity or layers.telling_quantity(first, (moment[label] for moment in moments))
    chosen = "speed" if chosen == "velocity" else chosen
    for result in results.values():
        layers.require_quantity(result, chosen)
    return chosen


def map_view(
    results: xr.Dataset | Results,
    quantity: str | None = None,
    time: Time | None = None,
    arrows: bool = True,
    limits: Limits = None,
    min_depth: float | None = None,
) -> Figure:
    """A result of the plane from above: water over shaded terrain, north up and to scale.

    Args:
        results: A result, or several by label, side by side on one scale. An ensemble shows its median.
        quantity: At a frame: depth, level, speed, discharge, "rise" (the level less that of the first
            frame), or any variable over time, y and x. Over the whole run: max_depth, arrival_time, or any
            other variable over y and x; and for an ensemble "chance", the share of members that flood a
            cell. By default it is the depth, or the level where the water hardly changes its depth.
        time: The frame, as for `profile`. By default it is the last.
        arrows: Whether to draw the flow at a frame.
        limits: The values at the two ends of the colour scale.
        min_depth: Thinner water is drawn as land. By default it is 0.01 m, or less if all is shallow.

    Returns a figure whose `axes` are the maps and then the colour bar. Their data are in metres, whichever
    unit the ticks show. Raises InputError if there is no such frame or quantity.
    """
    results = {label: _upright(label, result) for label, result in labelled(results).items()}
    moments = [{label: frame_at(result, time) for label, result in results.items()}]
    chosen = _quantity(results, moments, quantity)
    if time is not None and layers.is_timeless(next(iter(results.values())), chosen):
        raise InputError(f"{chosen} belongs to the whole run, and has no frames. Leave the time out.")
    return _Maps(results, moments, chosen, arrows, limits, min_depth).figure


def map_animation(
    results: xr.Dataset | Results,
    quantity: str | None = None,
    arrows: bool = True,
    limits: Limits = None,
    min_depth: float | None = None,
) -> FuncAnimation:
    """The `map_view` at each frame of the first result, on fixed scales. Others show their nearest frame.

    The arguments are those of `map_view`. Keep the animation until it is shown, or write it with
    `save("flood.gif")`.
    """
    upright = {label: _upright(label, result) for label, result in labelled(results).items()}
    first = next(iter(upright.values()))

    def moment(index: int) -> Moment:
        return {label: one.sel(time=first.time[index], method="nearest") for label, one in upright.items()}

    count = first.sizes["time"]
    sampled = [moment(index) for index in np.unique(np.linspace(0, count - 1, SAMPLED_FRAMES).astype(int))]
    chosen = _quantity(upright, sampled, quantity)
    if layers.is_timeless(first, chosen):
        raise InputError(
            f"{chosen} belongs to the whole run, so it cannot be animated. Choose depth or level."
        )
    maps = _Maps(upright, sampled, chosen, arrows, limits, min_depth)
    # Laid out once, so that the map does not shift as its title changes.
    maps.figure.draw_without_rendering()
    maps.figure.set_layout_engine("none")

    def draw(index: int) -> list[Artist]:
        maps.show(moment(index))
        return []

    return FuncAnimation(maps.figure, draw, frames=count, interval=120)
