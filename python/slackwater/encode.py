"""From Python's values to the JSON of a case."""

import datetime
import json
import math
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd  # type: ignore[import-untyped]
import xarray as xr

from ._core import InputError
from .arrays import NAME
from .placing import Arrays
from .times import span_in_seconds

Key = tuple[str, ...]
# Where a Series is a plain list, and where it is a table. In any other section it is a field.
LIST_SECTIONS = ("domain", "ensemble", "output")
TABLE_SECTIONS = ("boundaries", "sources")
# The reader refuses less nesting than this, in its own words.
DEEPEST = 40
RASTER_SUFFIXES = (".tif", ".tiff", ".asc")


class Encoder:
    """Writes the parts of one case. A NaN or a masked value stays visible, so that the reader names its key.

    `count_cells` is called only for a field whose meaning depends on it. Without it, such a field is
    written as a constant, which is enough to read the case for its domain. Without `arrays`, an array that
    stands for a raster is written as a made-up name, which is enough to tell a line from a plane.
    """

    def __init__(self, count_cells: Callable[[], int] | None = None, arrays: Arrays | None = None) -> None:
        self._count_cells, self._arrays = count_cells, arrays
        self.warnings: list[str] = []

    def text(self, value: Any, path: str = "") -> str:
        """The JSON of a whole case, or of the value at a path such as "sources.0.rain"."""
        return json.dumps(self._plain(value, tuple(path.split(".")) if path else ()))

    def _plain(self, value: Any, key: Key) -> Any:
        if len(key) > DEEPEST:
            return None
        if isinstance(value, float):
            return value if math.isfinite(value) else str(value)
        if isinstance(value, str) and NAME.fullmatch(value):
            raise _error(key, "this was an array, which a result does not store. Give the array again.")
        if self._is_raster(value, key):
            name = self._raster_name(value, key)
            return name if key[-1] == "raster" else {"raster": name}
        if value is None or isinstance(value, str | int):
            return value
        if isinstance(value, xr.Dataset) and key[-1:] == ("result",):
            raise _error(key, "this takes the name of a result file. Run the earlier case with output=.")
        if isinstance(value, xr.Dataset) and (_is_field(key) or key[-1:] == ("raster",)):
            raise _error(
                key, f"this is a Dataset. Choose one of its variables: {', '.join(map(str, value))}."
            )
        if isinstance(value, pd.DataFrame) and key in (("sections",), ("sections", "file")):
            raise _error(
                key, 'sections come from a file. Write it with to_csv(name), and give {"file": name}.'
            )
        if isinstance(value, Mapping):
            if self._is_raster(value.get("value"), key):
                value = {"raster" if name == "value" else name: part for name, part in value.items()}
            return {str(name): self._plain(part, (*key, str(name))) for name, part in value.items()}
        if isinstance(value, list | tuple | range):
            return [self._plain(part, (*key, str(index))) for index, part in enumerate(value)]
        if isinstance(value, datetime.date):
            return value.isoformat()
        if isinstance(value, datetime.timedelta):
            return span_in_seconds(value)
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, pd.Series | xr.DataArray) and value.ndim > 0 and key:
            return self._indexed(value, key)
        if not hasattr(value, "__array__"):
            raise InputError(f"a case cannot hold {value!r}. Give numbers, text, lists, arrays and dicts.")
        return self._array(value, key)

    def _is_raster(self, value: Any, key: Key) -> bool:
        is_map = getattr(value, "ndim", 0) >= 2
        if key[-1:] == ("raster",):
            return hasattr(value, "ndim")
        is_file = isinstance(value, os.PathLike) and os.fspath(value).lower().endswith(RASTER_SUFFIXES)
        if key == ("domain",):
            return is_map or is_file
        return (is_map or is_file) and _is_field(key) and (self._arrays is None or self._arrays.is_plane())

    def _raster_name(self, value: Any, key: Key) -> str:
        if isinstance(value, os.PathLike):
            return str(os.fspath(value))
        try:
            return self._arrays.add(value, ".".join(key)) if self._arrays else "array"
        except InputError as error:
            raise _error(key, str(error)) from None

    def _array(self, value: Any, key: Key) -> Any:
        array = np.asanyarray(value)
        if array.dtype.kind == "m":
            try:
                array = np.asanyarray(span_in_seconds(array))
            except InputError as error:
                raise _error(key, str(error)) from None
        if array.dtype.kind == "f" and not np.ma.is_masked(array) and np.isfinite(array).all():
            return array.astype(float).tolist()
        return self._plain(
            (array.astype("datetime64[us]") if array.dtype.kind == "M" else array).tolist(), key
        )

    def _indexed(self, value: Any, key: Key) -> Any:
        """A Series or a DataArray, as its values alone or as a table, by what its key takes."""
        if key[-1] == "points" and value.ndim == 1:
            return self._rows(value, key)
        if key[0] in LIST_SECTIONS or key[-1] == "x" or "points" in key:
            return self._array(value, key)
        if key[0] in TABLE_SECTIONS:
            return {"points": self._rows(value, key)}
        return self._field(value, key) if isinstance(value, pd.Series) else self._array(value, key)

    def _field(self, series: Any, key: Key) -> Any:
        index = series.index
        is_x = index.name == "x" or index.dtype.kind == "f"
        if not is_x and (index.dtype.kind not in "iu" or index.equals(pd.RangeIndex(len(index)))):
            return self._array(series, key)
        # The index may be metres, or the row numbers that a filter has left.
        if self._count_cells is None:
            return self._rows(series, key)[0][1]
        if len(series) != self._count_cells():
            return {"points": self._rows(series, key)}
        if is_x or (index.is_monotonic_increasing and index[-1] - index[0] >= len(index)):
            self.warnings.append(
                f"{'.'.join(key)}: this Series is taken as one value for each cell, since it has as many. "
                'If its index is x, write {"points": series}. If not, give its values alone.'
            )
        return self._array(series, key)

    def _rows(self, value: Any, key: Key) -> list[list[Any]]:
        series = _as_series(value, key)
        index = series.index.to_timestamp() if isinstance(series.index, pd.PeriodIndex) else series.index
        if index.nlevels > 1:
            raise _error(key, "the index must have one level. Select along the others, or drop them.")
        if index.hasnans:
            raise _error(key, f"row {index.isna().argmax()} has no index. Remove the row.")
        if series.hasnans:
            row = series.isna().to_numpy().argmax()
            raise _error(
                key,
                f"row {row}, at {index[row]}, has no value. Fill the gaps, or bridge them with dropna().",
            )
        return [list(row) for row in zip(self._array(index, key), self._array(series, key), strict=True)]


def _is_field(key: Key) -> bool:
    if len(key) == 2:
        return key[0] in ("initial", "friction") and key[1] != "result"
    if len(key) == 1:
        return key[0] in ("bed", "width", "side_slope")
    return key[:1] == ("sources",) and key[2:] == ("infiltration",)


def _as_series(value: Any, key: Key) -> Any:
    if not isinstance(value, xr.DataArray):
        return value
    if value.ndim > 1:
        axes = ", ".join(map(str, value.dims))
        raise _error(key, f"this DataArray is over {axes}. Select from it until one axis is left.")
    if value.dims[0] not in value.coords:
        raise _error(key, f"this DataArray has no coordinate along {value.dims[0]}. Give it one.")
    return value.to_series()


def _error(key: Key, message: str) -> InputError:
    return InputError(f"{'.'.join(key)}: {message}")
