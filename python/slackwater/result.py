"""A result file as one xarray Dataset."""

import io
import os
from pathlib import Path

import h5py
import numpy as np
import xarray as xr

from ._core import InputError

FORMAT_VERSION = 1
SAMPLED_GROUPS = {"gauges": "gauge", "sections": "section"}
# The maps of a larger result stay in their file until they are used.
MOST_LOADED_BYTES = 100e6


def open_result(file: str | os.PathLike[str]) -> xr.Dataset:
    """Reads a result file, as the Dataset that `run` returns.

    Whatever the file holds is kept, with its `units` and `long_name`, and its groups are flattened:

    - /gauges/<name> becomes gauge_<name>, over `gauge` and, if it is a record, `gauge_time`.
    - /sections/<name> becomes section_<name>, over `section` and `gauge_time`.
    - /ensemble/<name> becomes a coordinate of `member`: <name>, or ensemble_<name> if that is taken.
    - Any other /<group>/<name> becomes <group>_<name>, such as balance_volume or geometry_offset.

    Times are seconds, or dates in UTC if the run starts at a date. The summary is in `attrs`, but for
    the wall time `step_seconds`, which no file holds.

    The result is loaded into memory, but for maps of the plane that exceed 100 MB in all. Those are read as
    they are used, so their file stays open until `close()`. rioxarray places every map.

    Raises InputError if the file is not a whole result, or is of a newer format.
    """
    return read(Path(file))


def read(source: Path | io.BytesIO) -> xr.Dataset:
    """As `open_result`, from a file or from its image in memory."""
    try:
        with h5py.File(source, "r") as file:
            version = file.attrs["format_version"]
            groups = [name for name, part in file.items() if isinstance(part, h5py.Group)]
    except (OSError, KeyError) as error:
        raise InputError(f"cannot read {source}. Check that it is a whole Slackwater result.") from error
    if version > FORMAT_VERSION:
        raise InputError(f"{source} has format version {version}. Use a newer Slackwater.")

    def opened(name: str | None) -> xr.Dataset:
        if isinstance(source, io.BytesIO):
            source.seek(0)
        return xr.open_dataset(source, group=name, engine="h5netcdf", decode_timedelta=False)

    def group(name: str) -> xr.Dataset:
        with opened(name) as part:
            return part.load()

    result = root = opened(None)
    if isinstance(source, io.BytesIO) or "y" not in root.dims or root.nbytes <= MOST_LOADED_BYTES:
        root.load().close()
    # Plain numbers, which the json module takes.
    result.attrs = {
        name: value.item() if isinstance(value, np.generic) else value for name, value in result.attrs.items()
    }
    for name in groups:
        if name != "ensemble":
            kind = SAMPLED_GROUPS.get(name)
            flat = _flat_samples(group(name), kind) if kind else _prefixed(group(name), name)
            result = result.merge(flat, compat="override", join="outer")
    if "ensemble" in groups:
        for name, values in group("ensemble").data_vars.items():
            result.coords[f"ensemble_{name}" if name in result.variables else name] = values.variable
    if "crs" in result.coords:
        _place_for_rioxarray(result)
    result.set_close(root.close)
    return result


def _prefixed(group: xr.Dataset, prefix: str) -> xr.Dataset:
    return group.rename({name: f"{prefix}_{name}" for name in group.variables})


def _flat_samples(samples: xr.Dataset, kind: str) -> xr.Dataset:
    """The gauges or the sections, which share their times."""
    for variable in samples.variables.values():
        variable.encoding.pop("coordinates", None)
    # Release 0.1 has no gauge_time: its axis is time itself.
    if "gauge_time" in samples.dims:
        samples = samples.drop_vars("time", errors="ignore")
    places = [name for name in samples if name == "x" or samples[name].attrs.get("role") == "constant"]
    axes = {"name": kind, "time": "gauge_time", "gauge_time": "gauge_time"}
    names = {name: axes.get(str(name), f"{kind}_{name}") for name in samples.variables}
    return samples.set_coords(places).rename({old: new for old, new in names.items() if old != new})


def _place_for_rioxarray(result: xr.Dataset) -> None:
    """Arithmetic may drop a map's link to `crs`. rioxarray then looks for the name `spatial_ref`."""
    result.coords["spatial_ref"] = result["crs"].variable.copy()
    for variable in result.variables.values():
        if variable.attrs.pop("grid_mapping", None):
            variable.encoding["grid_mapping"] = "spatial_ref"
            variable.encoding.pop("coordinates", None)
