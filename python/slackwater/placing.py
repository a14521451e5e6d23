"""The arrays of one case, and the places of those that have none of their own."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import _core
from .arrays import ArrayRaster

# Whatever its numbers, such an array is not taken for one in degrees.
IN_METRES = 'LOCAL_CS["model",UNIT["metre",1]]'


class Arrays:
    """`is_plane` is called only if the case holds something that the plane would take as a raster."""

    def __init__(self, is_plane: Callable[[], bool]) -> None:
        self.is_plane = is_plane
        self.rasters: dict[str, ArrayRaster] = {}
        self._keys: dict[str, str] = {}

    def add(self, value: Any, key: str) -> str:
        """Returns the name under which the case holds this array."""
        raster = ArrayRaster(value)
        self.rasters.setdefault(raster.name, raster)
        self._keys.setdefault(raster.name, key)
        return raster.name

    def place(self, document: str, folder: Path) -> None:
        """Lays each bare array over the domain. `document` is the case, after its overrides."""
        domain = json.loads(document)["domain"]
        bare = [one for one in self.rasters.values() if one.header.transform is None and one.name in document]
        for raster in sorted(bare, key=lambda one: one.name != domain.get("raster")):
            if raster.name == domain.get("raster"):
                _place_domain(raster, domain)
            else:
                self._place_field(raster, domain, folder)

    def _place_field(self, raster: ArrayRaster, domain: dict[str, Any], folder: Path) -> None:
        """It may fit the domain as it is, before it is trimmed for coarsening, or before it is cropped."""
        shape, shapes = (raster.header.rows, raster.header.columns), []
        for left_out in [(), ("coarsen",), *[("coarsen", "x", "y")] * ("raster" in domain)]:
            kept = {key: value for key, value in domain.items() if key not in left_out}
            rows, columns, west, north, width = _core.grid_of(json.dumps(kept), folder)
            if shape == (rows, columns):
                return raster.place(west, north, width, width, IN_METRES)
            shapes.append((rows, columns))
        cure = "Transpose it" if shape[::-1] in shapes else "Resample it, or give a DataArray with x and y"
        raise _core.InputError(
            f"{self._keys[raster.name]}: this array has the shape {shape}, but the domain's rows and columns "
            f"are {' or '.join(map(str, dict.fromkeys(shapes)))}, before any coarsening. {cure}."
        )


def _place_domain(raster: ArrayRaster, domain: dict[str, Any]) -> None:
    rows, columns = raster.header.rows, raster.header.columns
    try:
        (west, east), (south, north) = (map(float, domain[axis]) for axis in "xy")
    except (KeyError, TypeError, ValueError):
        west = east = south = north = 0
    if not (west < east and south < north):
        raise _core.InputError(
            "domain.raster: this array does not say where its cells are. Give its edges in metres, as "
            '"x": [west, east] and "y": [south, north], or give a DataArray with x and y.'
        )
    width, height = (east - west) / max(columns, 1), (north - south) / max(rows, 1)
    if abs(width - height) * rows > 1e-6 * width:
        raise _core.InputError(
            f"domain.raster: {rows} rows and {columns} columns give cells of {width:.10g} by {height:.10g} "
            "m, and they must be square. Check domain.x and domain.y, and that the array is not transposed."
        )
    raster.place(west, north, width, width, IN_METRES)
