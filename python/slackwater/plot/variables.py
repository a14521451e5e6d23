"""What a result offers to draw, and the words for it. Both come from the result itself."""

import difflib
import re
import textwrap
from collections.abc import Sequence

import numpy as np
import xarray as xr

from .._core import InputError, derive

# The fields that can be worked out from each other, and so may be drawn though a result lacks them.
FIELD_UNITS = {"level": "m", "depth": "m", "velocity": "m/s", "discharge": "m²/s"}
LABELS = {name: f"{name} ({units})" for name, units in FIELD_UNITS.items()}
# On the plane a velocity and a discharge have two parts, and these are the sizes of the two.
SIZES = {"speed": "velocity", "discharge": "discharge"}
PARTS = {f"{name}_{axis}": FIELD_UNITS[name] for name in SIZES.values() for axis in "xy"}
PLANE_UNITS = {"level": "m", "depth": "m", "speed": "m/s", "discharge": "m²/s", **PARTS}
REACH_FIELDS = (*FIELD_UNITS, "area", "top_width")
# Thinner water is drawn as dry land.
WET_DEPTH = 1e-6
SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
# The characters that fit beside a panel, and the names that fit in a message.
LABEL_WIDTH, MOST_CHOICES = 26, 20


def literal(text: object) -> str:
    """Keeps matplotlib from reading a user's text as mathematics, or hiding it for its underscore."""
    return ("\u200b" if str(text).startswith("_") else "") + str(text).replace("$", r"\$")


def is_reach(result: xr.Dataset) -> bool:
    return bool(result.attrs.get("model") == "reach")


def _size(east: xr.DataArray, north: xr.DataArray) -> xr.DataArray:
    return xr.DataArray(np.hypot(east.values, north.values), east.coords, east.dims)


def field(result: xr.Dataset, name: str) -> xr.DataArray:
    """A field, worked out from the others if the result does not hold it."""
    if name in result:
        return result[name]
    if name in SIZES and "y" in result.dims:
        return _size(*(field(result, f"{SIZES[name]}_{axis}") for axis in "xy"))
    held = [result[other] for other in FIELD_UNITS | PARTS if other in result]

    def stored(other: str) -> object:
        if other not in result:
            return None
        spread = result[other].broadcast_like(held[0]).transpose(*held[0].dims)
        return np.ascontiguousarray(spread.values, float).ravel()

    values = derive(result.attrs.get("model", "line"), name, stored) if held else b""
    if not values:
        raise InputError(f"the result holds no {name}. Add it to output.fields.")
    return xr.DataArray(np.frombuffer(values).reshape(held[0].shape).copy(), held[0].coords, held[0].dims)


def frame_variables(result: xr.Dataset) -> list[str]:
    """The names that a profile or a map can show."""
    return sorted({*(REACH_FIELDS if is_reach(result) else FIELD_UNITS), *over(result, "time", "x")})


def gauge_variables(result: xr.Dataset) -> list[str]:
    """What the gauges record, without the prefix."""
    names = over(result, "gauge_time", "gauge")
    sizes = [size for size, name in SIZES.items() if {f"gauge_{name}_x", f"gauge_{name}_y"} <= set(names)]
    return sorted({*sizes, *(name.removeprefix("gauge_") for name in names if name.startswith("gauge_"))})


def gauge_record(result: xr.Dataset, name: str) -> xr.DataArray:
    """One of `gauge_variables`, at every gauge."""
    if f"gauge_{name}" in result:
        return result[f"gauge_{name}"]
    return _size(*(result[f"gauge_{SIZES[name]}_{axis}"] for axis in "xy"))


def over(result: xr.Dataset, *axes: str) -> list[str]:
    # By axes rather than by role, which older files and a user's own variables lack.
    return [str(name) for name, values in result.items() if set(values.dims) - {"member"} == set(axes)]


def require_choice(kind: str, name: str, choices: Sequence[str]) -> None:
    if name in choices:
        return
    nearest = difflib.get_close_matches(name, choices, 1)
    guess = f' Did you mean "{nearest[0]}"?' if nearest else ""
    rest = f", and {len(choices) - MOST_CHOICES} more" if len(choices) > MOST_CHOICES else ""
    raise InputError(
        f'there is no {kind} "{name}".{guess} The choices are {", ".join(choices[:MOST_CHOICES])}{rest}.'
    )


def axis_label(result: xr.Dataset, name: str, prefix: str = "") -> str:
    """Such as "velocity (m/s)", for the variable prefix + name."""
    attributes = result[prefix + name].attrs if prefix + name in result else {}
    units = _readable(str(attributes.get("units", "")))
    known = FIELD_UNITS | PLANE_UNITS
    if name in known and units in ("", known[name]):
        return f"{name.replace('_', ' along ')} ({known[name]})"
    words = name if name in known else attributes.get("long_name", name)
    return literal(textwrap.fill(f"{words} ({units})" if units else str(words), LABEL_WIDTH))


def units_of(values: xr.DataArray) -> str:
    return literal(_readable(str(values.attrs.get("units", ""))))


def _readable(units: str) -> str:
    """From "m2 s-1" to "m²/s". Any other notation is kept."""
    above: list[str] = []
    below: list[str] = []
    for factor in units.split():
        if not (parts := re.fullmatch(r"([A-Za-z]+)(?:(-?)([0-9]+))?", factor)):
            return "" if units == "1" else units
        symbol, minus, power = parts.groups("")
        (below if minus else above).append(symbol + ("" if power == "1" else power.translate(SUPERSCRIPTS)))
    if not below:
        return " ".join(above)
    return f"{' '.join(above) or 1}/" + (below[0] if len(below) == 1 else f"({' '.join(below)})")
