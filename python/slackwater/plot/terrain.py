"""The ground of a map: its axes, its shaded terrain, and the places that the case names."""

import json
import re
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.image import AxesImage
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, MaxNLocator

from .common import median
from .variables import literal

LOW_TO_HIGH = LinearSegmentedColormap.from_list("land", ["#ebe6da", "#c9bca3"])
# Towards the light, which comes from the north-west as map readers expect: east, north and up.
LIGHT = np.array([-0.5, 0.5, np.sqrt(0.5)])
# A longer map has its ticks in km.
LONGEST_IN_METRES = 10_000
MOST_NAMES = 12
HALO = [withStroke(linewidth=2, foreground="white")]


def cell_width(result: xr.Dataset) -> float:
    steps = (abs(float(axis[1] - axis[0])) for axis in (result.x, result.y) if axis.size > 1)
    return next(steps, float(result.attrs.get("cell_width", 1)))


def extent(result: xr.Dataset) -> tuple[float, float, float, float]:
    """The west, east, south and north edges."""
    half = cell_width(result) / 2
    x, y = result.x.values, result.y.values
    return x.min() - half, x.max() + half, y.min() - half, y.max() + half


def draw_cells(axes: Axes, result: xr.Dataset, values: Any, **style: Any) -> AxesImage:
    return axes.imshow(values, extent=extent(result), origin="upper", interpolation_stage="rgba", **style)


def _slope(bed: Any, axis: int) -> Any:
    """The rise over a cell. It is one-sided at an edge and beside NODATA."""
    steps = np.moveaxis(np.diff(bed, axis=axis, prepend=np.nan, append=np.nan), axis, 0)
    known = np.isfinite(steps).astype(float)
    steps = np.nan_to_num(steps)
    return np.moveaxis((steps[1:] + steps[:-1]) / np.maximum(known[1:] + known[:-1], 1), 0, axis)


def shading(result: xr.Dataset) -> Any:
    """The light on each cell: 1 on the usual slope. Gentle terrain is steepened until its shape shows."""
    bed = median(result.bed).values
    east, north = _slope(bed, 1), -_slope(bed, 0)
    slopes = np.hypot(east, north)
    if not slopes.any():
        return np.ones_like(bed)
    stretch = max(1 / cell_width(result), 0.45 / np.percentile(slopes[slopes > 0], 85))
    east, north = stretch * east, stretch * north
    facing = (LIGHT[2] - LIGHT[0] * east - LIGHT[1] * north) / np.sqrt(1 + east**2 + north**2)
    return 0.5 + 0.5 * np.clip(1 + (facing - np.median(facing[np.isfinite(bed)])) / LIGHT[2], 0, 1.15)


def draw_terrain(axes: Axes, result: xr.Dataset) -> None:
    """Land in shades of stone. What lies outside the domain is left white, and hatched."""
    bed = median(result.bed).values
    inside = np.isfinite(bed)
    if not inside.all():
        hatching = Rectangle((0, 0), 1, 1, transform=axes.transAxes, zorder=-1, fill=False, hatch="////")
        hatching.set(edgecolor="0.85", linewidth=0)
        axes.add_artist(hatching)
    ground = bed[inside] if inside.any() else np.zeros(1)
    colours = np.array(LOW_TO_HIGH((bed - ground.min()) / (np.ptp(ground) or 1)))
    colours[..., :3] = np.clip(colours[..., :3] * shading(result)[..., None], 0, 1)
    draw_cells(axes, result, np.round(255 * colours).astype(np.uint8))


def crs_name(result: xr.Dataset) -> str:
    wkt = result["crs"].attrs.get("crs_wkt", "") if "crs" in result.variables else ""
    name = re.match(r'\s*\w+\["([^"]*)"', wkt)
    return "" if not name or name[1].lower() in ("unknown", "unnamed") else name[1].replace("_", " ")


def _label_axis(axis: Axis, words: str, metres: int, inches: float) -> None:
    def whole(value: float, _: int) -> str:
        # Never an offset or a power of ten: a reader looks these numbers up in a GIS.
        text = format(round(value / metres, 9) + 0, ",.12g" if abs(value) >= 1e4 * metres else ".12g")
        return text.replace(",", "\u202f").replace("-", "\u2212")

    axis.set_major_locator(MaxNLocator(max(round(inches), 2), steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(whole))
    axis.set_label_text(f"{words} ({'m' if metres == 1 else 'km'})")


def label_map(axes: Axes, result: xr.Dataset, inches: tuple[float, float]) -> None:
    """The data stay in metres, whichever unit the ticks show, so that a user can draw on the map."""
    west, east, south, north = extent(result)
    metres = 1000 if max(east - west, north - south) > LONGEST_IN_METRES else 1
    across, up = ("easting", "northing") if "crs" in result.variables else ("x", "y")
    _label_axis(axes.xaxis, across, metres, inches[0])
    _label_axis(axes.yaxis, up, metres, 1.4 * inches[1])
    if name := crs_name(result):
        axes.set_xlabel(f"{axes.get_xlabel()}, {literal(name)}")
    axes.set(xlim=(west, east), ylim=(south, north), aspect="equal")
    axes.tick_params(labelsize="small")


def _section_paths(result: xr.Dataset) -> dict[str, Any]:
    sections = json.loads(result.attrs.get("case", "{}")).get("output", {}).get("sections", {})
    paths = {name: np.array(path) for name, path in sections.items()}
    return {name: path for name, path in paths.items() if path.dtype.kind in "iuf"}


def draw_places(axes: Axes, result: xr.Dataset) -> None:
    """Marks the gauges and the sections, and names them if they are few."""
    places: list[tuple[Any, ...]] = []
    if "gauge_y" in result.coords:
        x, y, names = (np.atleast_1d(result[name]) for name in ("gauge_x", "gauge_y", "gauge"))
        axes.plot(x, y, "^", color="white", markeredgecolor="black", markersize=6, zorder=5)
        places += list(zip(names, x, y, strict=True))
    for name, path in _section_paths(result).items():
        axes.plot(*path.T, color="black", linewidth=1, linestyle="--", path_effects=HALO, zorder=4)
        places.append((name, *path[path[:, 1].argmax()]))
    west, east, south, north = extent(result)
    for name, x, y in places if len(places) <= MOST_NAMES else []:
        # Inwards, near an edge.
        left, below = x > east - 0.15 * (east - west), y > north - 0.08 * (north - south)
        axes.annotate(
            literal(name),
            (x, y),
            (-5 if left else 5, -4 if below else 4),
            textcoords="offset points",
            ha="right" if left else "left",
            va="top" if below else "bottom",
            fontsize="small",
            path_effects=HALO,
            zorder=6,
        ).set_in_layout(False)
