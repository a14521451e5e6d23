"""What a map of the plane shows: a quantity's values, where they are drawn, their words and their colours."""

from collections.abc import Iterable
from typing import Any

import matplotlib
import numpy as np
import xarray as xr
from matplotlib.colors import ListedColormap

from .._core import InputError
from ..times import is_dated, unit_for
from .common import median
from .variables import PLANE_UNITS, WET_DEPTH, axis_label, field, over, require_choice

RISE, CHANCE = "rise", "chance"
TIMES = {"arrival_time": "arrival time", "flood_duration": "time under flood"}
LABELS = {
    RISE: "rise since the start (m)",
    CHANCE: "members that flood (%)",
    "max_depth": "greatest depth (m)",
    "max_level": "highest level (m)",
    "max_speed": "highest speed (m/s)",
    "max_discharge": "greatest depth times speed (m²/s)",
}
# Each is a scale of matplotlib, and the part of it that stands out from the land.
DEPTHS, RISING, SIGNED = ("Blues", 0.3, 1), ("viridis", 0, 1), ("RdBu_r", 0, 1)
ARRIVALS = ("plasma", 0, 0.95)
# The scales of sizes, which start at zero.
FROM_ZERO = {
    **dict.fromkeys(["depth", "max_depth", "flood_duration", CHANCE], DEPTHS),
    **dict.fromkeys(["speed", "discharge", "max_speed", "max_discharge"], RISING),
}
# In m. A map leaves out thinner water, and a smaller range of level is no wave.
FILM, STILL = 0.01, 1e-3


def is_timeless(result: xr.Dataset, quantity: str) -> bool:
    """`result` is a whole one: in a single frame nothing is over time."""
    return quantity == CHANCE or quantity in over(result, "y", "x")


def require_quantity(result: xr.Dataset, quantity: str) -> None:
    choices = {*PLANE_UNITS, RISE, *over(result, "time", "y", "x"), *over(result, "y", "x")}
    require_choice("field", quantity, sorted(choices | ({CHANCE} if "member" in result.dims else set())))


def depth_of(frame: xr.Dataset, timeless: bool) -> xr.DataArray | None:
    """The depth that tells water from land. A result whose `output.fields` are few may give none."""
    try:
        return field(frame, "max_depth" if timeless else "depth")
    except InputError:
        return None


def film_depth(frames: Iterable[xr.Dataset], timeless: bool) -> float:
    """A centimetre, or less where all the water is shallow, as in a flume."""
    depths = (depth_of(frame, timeless) for frame in frames)
    deepest = max((float(depth.fillna(0).max()) for depth in depths if depth is not None), default=0)
    return float(np.clip(10 ** np.floor(np.log10(max(deepest, WET_DEPTH) / 10)), WET_DEPTH, FILM))


def wet_cells(frame: xr.Dataset, timeless: bool, min_depth: float) -> Any:
    depth = depth_of(frame, timeless)
    return np.isfinite(median(frame.bed).values) if depth is None else median(depth).values > min_depth


def telling_quantity(result: xr.Dataset, frames: Iterable[xr.Dataset]) -> str:
    """The depth; but the level of a lake or a sea, whose depth would show only its bed."""
    if not any(name in result for name in ("depth", "level")):
        return "speed" if "speed" in result or {"velocity_x", "velocity_y"} <= set(result) else "max_depth"
    if result.sizes["time"] < 2:
        return "depth"
    start = median(field(result.isel(time=0), "depth")).values
    waves = []
    for frame in frames:
        depth = median(field(frame, "depth")).values
        if (wet := depth > FILM).any():
            wave = np.ptp(np.percentile(median(field(frame, "level")).values[wet], [5, 95]))
            if max(wave, np.median(abs(depth - start)[wet])) > 0.1 * np.median(start[wet]):
                return "depth"
            waves.append(wave)
    return "level" if max(waves, default=0) > STILL else "depth"


def _in_time_unit(result: xr.Dataset, quantity: str, seconds: float) -> Any:
    # A member whose water never comes is later than any other.
    middle = median(result[quantity].fillna(np.inf)).values
    return (
        np.where(np.isfinite(middle) & ((middle > 0) | (quantity == "arrival_time")), middle, np.nan)
        / seconds
    )


def values_of(result: xr.Dataset, frame: xr.Dataset, quantity: str, min_depth: float, seconds: float) -> Any:
    """Rows from the north, with NaN where nothing is drawn. Times are in units of so many `seconds`."""
    if quantity in TIMES:
        return _in_time_unit(result, quantity, seconds)
    if quantity == CHANCE:
        share = (field(result, "max_depth") > min_depth).mean("member").values
        return np.where(share > 0, 100 * share, np.nan)
    if quantity == RISE and RISE not in result:
        values = field(frame, "level") - field(result.isel(time=0, drop=True), "level")
    else:
        values = field(frame, quantity)
    shown = median(values).values
    wet = wet_cells(frame, is_timeless(result, quantity), min_depth)
    return shown if quantity == "bed" else np.where(wet, shown, np.nan)


def label_of(results: list[xr.Dataset], quantity: str) -> str:
    if quantity in TIMES:
        since = " after the start" * (quantity == "arrival_time" and is_dated(results[0]))
        return f"{TIMES[quantity]} ({unit_for(*results).name}{since})"
    return LABELS.get(quantity) or axis_label(results[0], quantity).replace("\n", " ")


def colour_scale(
    quantity: str, maps: Iterable[Any], limits: tuple[float, float] | None
) -> tuple[dict[str, Any], str]:
    """The style of the water, and the ends at which values pass the scale. A few cells do not set it."""
    drawn = np.concatenate([values[np.isfinite(values)] for values in maps])
    drawn = drawn if drawn.size else np.array([0.0, 1.0])
    low, high = np.percentile(drawn, [0.2, 99.8] if quantity in FROM_ZERO else [1, 99])
    if high - low > 0.8 * np.ptp(drawn) or high == low:
        low, high = drawn.min(), drawn.max()
    palette: tuple[str, float, float] = RISING
    if quantity == "arrival_time":
        palette, low = ARRIVALS, drawn.min()
    elif quantity in FROM_ZERO:
        palette, low, high = FROM_ZERO[quantity], 0, 100 if quantity == CHANCE else max(high, WET_DEPTH)
    elif quantity != "bed" and low < 0 < high and min(-low, high) > 0.2 * max(-low, high):
        palette, low, high = SIGNED, min(low, -high), max(high, -low)
    if high - low < WET_DEPTH / 2:
        low, high = low - STILL, high + STILL
    low, high = limits or (low, high)
    if not -np.inf < low < high < np.inf:
        raise InputError(
            f"the colours cannot run from {low:g} to {high:g}. Give two numbers, the lower first."
        )
    colours = ListedColormap(matplotlib.colormaps[palette[0]](np.linspace(*palette[1:], 256)))
    passed = ["neither", "min", "max", "both"][int(drawn.min() < low) + 2 * int(drawn.max() > high)]
    return {"cmap": colours, "vmin": low, "vmax": high}, passed
