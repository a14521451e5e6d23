"""What the pictures share: results by label, colours, and the curve of a run or of an ensemble."""

from collections.abc import Mapping

import xarray as xr
from matplotlib.axes import Axes

from .._core import InputError
from ..times import Unit, describe
from .variables import frame_variables, is_reach, literal, require_choice

Results = Mapping[str, xr.Dataset]
BED_COLOUR, WATER_COLOUR, GROUND_COLOUR = "#b5a184", "#cfe5f5", "#5c4a32"


def labelled(results: xr.Dataset | Results) -> Results:
    if isinstance(results, xr.DataArray):
        raise InputError("this is one variable. Give the whole result, and the variable's name as quantity.")
    return {results.attrs.get("scheme", "result"): results} if isinstance(results, xr.Dataset) else results


def is_plane(result: xr.Dataset) -> bool:
    return "bed" in result and set(result.bed.dims) - {"member"} == {"x", "y"}


def require_one_unit(results: Results, quantity: str | None) -> None:
    if quantity == "discharge" and len(set(map(is_reach, results.values()))) > 1:
        raise InputError(
            "the discharge of a reach is in m³/s, and that of the other results in m²/s. Draw them apart."
        )


def along_x(results: xr.Dataset | Results, quantity: str | None, *extra: str) -> Results:
    """The results by label, once each is known to lie along a line and to offer this quantity."""
    results = labelled(results)
    for label, result in results.items():
        if is_plane(result):
            raise InputError(
                f"{label} is a result of the plane, and this picture is of a line. Draw it with map_view, "
                "and apart from results of the line."
            )
        if "bed" not in result or set(result.bed.dims) - {"member"} != {"x"}:
            raise InputError(f"{label} has no bed along x, so it has no profile or map. Draw its gauges.")
        if quantity is not None:
            require_choice("field", quantity, sorted({*frame_variables(result), *extra}))
    require_one_unit(results, quantity)
    return results


def reaches(results: xr.Dataset | Results, picture: str) -> Results:
    """The results by label, once each is known to be of a reach."""
    for label, result in labelled(results).items():
        if not is_reach(result):
            other = "map_view" if is_plane(result) else "profile"
            raise InputError(
                f"{label} is not the result of a reach, so it has no {picture}. "
                f'A reach is a line with "width" or "sections". Draw this result with {other}.'
            )
    return along_x(results, None)


def moments(frames: Results, unit: Unit) -> str:
    return ", ".join(dict.fromkeys(describe(frame.time, unit) for frame in frames.values()))


def median(values: xr.DataArray) -> xr.DataArray:
    return values.median("member") if "member" in values.dims else values


def draw_curve(
    axes: Axes, along: xr.DataArray, values: xr.DataArray, label: str, index: int, style: str = ""
) -> xr.DataArray:
    """Draws a line, and returns it. For an ensemble it is the median, with its middle half and its range."""
    colour = f"C{index}"
    if "member" in values.dims:
        present = values.notnull().any("member")
        spread = values.where(present, 0).quantile([0, 0.25, 0.5, 0.75, 1], "member").where(present)
        axes.fill_between(along, spread[0], spread[4], color=colour, alpha=0.2, linewidth=0)
        axes.fill_between(along, spread[1], spread[3], color=colour, alpha=0.35, linewidth=0)
        values, label = spread[2], f"{label}: median, quartiles and range"
    style = style or ["-", "--", "-."][index % 3]
    axes.plot(along, values, color=colour, linewidth=1.4, linestyle=style, label=literal(label))
    return values
