"""Arrays as rasters. A case holds only an array's name, and the solver reads its cells where they lie."""

import hashlib
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from ._core import InputError
from .header import Band, Header

# The digest makes a restart notice a changed array.
NAME = re.compile(r"<Python array [0-9a-f]{16}>")
# The names of a map's axes: of its rows, and of its columns.
AXES = [("y", "x"), ("northing", "easting")]
DEGREES = {"lat", "lon", "latitude", "longitude"}
# Centres may lie this share of a cell off an even spacing.
SLIVER = 1e-3


class ArrayRaster:
    """A NumPy array has no place of its own. It has no transform until `place` gives it the domain's."""

    def __init__(self, given: Any) -> None:
        self.given = given
        is_labelled = isinstance(given, xr.DataArray)
        upright = _in_order(given) if is_labelled else given
        cells = np.asanyarray(upright)
        if cells.dtype.kind not in "biuf" or cells.ndim < 2 or (cells.ndim > 2 and not is_labelled):
            raise InputError(
                f"this array holds {cells.dtype} in the shape {cells.shape}. Give rows of numbers."
            )
        self._cells = cells if cells.ndim == 3 else cells[None]
        count, rows, columns = self._cells.shape
        if is_labelled:
            bands = [_band(upright, index) for index in range(count)]
            self.header = Header(columns, rows, _transform(upright), _crs(upright), bands)
        else:
            self.header = Header(columns, rows, None, "", [Band()])
        digest = hashlib.sha256(repr(tuple(self.header)).encode())
        for band, row in np.ndindex(count, rows):
            digest.update(self.read(band + 1, 0, row, columns, 1))
        self.name = f"<Python array {digest.hexdigest()[:16]}>"

    def place(self, west: float, north: float, width: float, height: float, crs: str = "") -> None:
        self.header = self.header._replace(transform=(west, width, 0, north, 0, -height), crs=crs)

    def read(self, band: int, column: int, row: int, columns: int, rows: int) -> Any:
        window = self._cells[band - 1, row : row + rows, column : column + columns]
        return np.ascontiguousarray(np.ma.filled(window.astype(float, copy=False), np.nan))


def _in_order(array: xr.DataArray) -> xr.DataArray:
    """Over its bands if it has several, its rows and its columns."""
    if DEGREES & set(array.dims):
        raise InputError(
            "this DataArray is in degrees, and cells must be in metres. Reproject it: "
            "array.rio.reproject(array.rio.estimate_utm_crs())."
        )
    named = next((axes for axes in AXES if set(axes) <= set(array.dims)), None)
    axes = named or array.dims[-2:]
    array = array.squeeze([axis for axis in array.dims if axis not in axes and array.sizes[axis] == 1])
    if set(array.dims) - {*axes, "band"} or len(axes) < 2:
        over = ", ".join(map(str, array.dims))
        raise InputError(f"this DataArray is over {over}. Select from it until only y and x are left.")
    if not named and any(axis in array.coords for axis in axes):
        raise InputError(f"this DataArray is over {axes[0]} and {axes[1]}. Rename them to y and x.")
    return array.transpose(..., *axes)


def _mapping(array: xr.DataArray) -> dict[Any, Any]:
    """The attributes in which rioxarray, and a result, keep a map's place."""
    names = array.encoding.get("grid_mapping"), array.attrs.get("grid_mapping"), "spatial_ref", "crs"
    return next((array.coords[name].attrs for name in names if name in array.coords), {})


def _crs(array: xr.DataArray) -> str:
    mapping = _mapping(array)
    if wkt := mapping.get("crs_wkt") or mapping.get("spatial_ref"):
        return str(wkt)
    crs = array.rio.crs if hasattr(array, "rio") else None
    return str(crs.to_wkt()) if crs else ""


def _spacing(axis: xr.DataArray) -> float | None:
    centres = axis.values
    if centres.dtype.kind not in "iuf":
        raise InputError(f"this DataArray's {axis.name} holds {centres.dtype}. Give the centres in metres.")
    if centres.size < 2:
        return None
    step = (float(centres[-1]) - float(centres[0])) / (centres.size - 1)
    if not (abs(centres - (float(centres[0]) + step * np.arange(centres.size))) < SLIVER * abs(step)).all():
        raise InputError(
            f"this DataArray's {axis.name} is not evenly spaced. Resample it onto square cells, and keep its "
            "coordinates as float64."
        )
    return step


def _transform(array: xr.DataArray) -> Sequence[float] | None:
    stored = tuple(map(float, str(_mapping(array).get("GeoTransform", "")).split()))
    y, x = (array[axis] if axis in array.coords else None for axis in array.dims[-2:])
    if x is None or y is None:
        if len(stored) != 6 and (x is not None or y is not None):
            raise InputError("this DataArray has coordinates along one axis only. Give it both y and x.")
        return stored if len(stored) == 6 else None
    across, down = _spacing(x), _spacing(y)
    if not (width := across or abs(down or 0)) or not array.size:
        raise InputError("this DataArray has too few cells to tell their size. Give two or more.")
    height = down or -abs(width)
    found = float(x[0]) - width / 2, width, 0.0, float(y[0]) - height / 2, 0.0, height
    # The stored one has no round-off, but a selection leaves it stale.
    reach = np.array([1, x.size, y.size] * 2)
    is_current = len(stored) == 6 and (abs(np.subtract(stored, found)) * reach < 1e-6 * abs(width)).all()
    return stored if is_current else found


def _band(array: xr.DataArray, index: int) -> Band:
    """What is still in `attrs` has not been applied: xarray moves it to `encoding` as it decodes."""

    def attribute(*names: str) -> Any:
        value: Any = next((array.attrs[name] for name in names if name in array.attrs), None)
        return value[min(index, len(value) - 1)] if np.ndim(value) else value

    nodata = attribute("_FillValue", "missing_value", "nodata")
    if nodata is not None and array.dtype == np.float32 and abs(nodata) <= np.finfo(np.float32).max:
        nodata = np.float32(nodata)
    scale, offset = attribute("scale_factor", "scales"), attribute("add_offset", "offsets")
    return Band(
        str(attribute("units") or ""),
        1.0 if scale is None else float(scale),
        float(offset or 0),
        None if nodata is None else float(nodata),
    )
