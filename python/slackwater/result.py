"""A result file as one xarray Dataset."""

import io
import os
from pathlib import Path

import h5py
import numpy as np
import xarray as xr

from ._core import InputError

FORMAT_VERSION = 1
GAUGE_NAMES = {
    "time": "gauge_time",
    "name": "gauge",
    "x": "gauge_x",
    "level": "gauge_level",
    "discharge": "gauge_discharge",
}


def open_result(file: str | os.PathLike[str]) -> xr.Dataset:
    """Loads a result, with its groups flattened: /gauges/level becomes gauge_level."""
    return read(Path(file))


def read(source: Path | io.BytesIO) -> xr.Dataset:
    try:
        with h5py.File(source, "r") as file:
            version, groups = file.attrs["format_version"], set(file)
    except (OSError, KeyError) as error:
        raise InputError(f"cannot read {source}. Check that it is a whole Slackwater result.") from error
    if version > FORMAT_VERSION:
        raise InputError(f"{source} has format version {version}. Use a newer Slackwater.")

    def group(name: str | None) -> xr.Dataset:
        if isinstance(source, io.BytesIO):
            source.seek(0)
        return xr.load_dataset(source, group=name, engine="h5netcdf", decode_timedelta=False)

    result = group(None)
    # Plain numbers, which the json module takes.
    result.attrs = {
        name: value.item() if isinstance(value, np.generic) else value for name, value in result.attrs.items()
    }
    result = result.assign(
        {f"balance_{name}": values.variable for name, values in group("balance").data_vars.items()}
    )
    if "gauges" in groups:
        result = result.merge(_flat_gauges(group("gauges")), compat="override")
    if "ensemble" in groups:
        for name, values in group("ensemble").data_vars.items():
            result.coords[f"ensemble_{name}" if name in result.variables else name] = values.variable
    return result


def _flat_gauges(gauges: xr.Dataset) -> xr.Dataset:
    for variable in gauges.variables.values():
        variable.encoding.pop("coordinates", None)
    # Release 0.1 has no gauge_time: its axis is time itself.
    if "gauge_time" in gauges.dims:
        gauges = gauges.drop_vars("time")
    names = {old: new for old, new in GAUGE_NAMES.items() if old in gauges.variables}
    return gauges.rename(names).set_coords("gauge_x")
