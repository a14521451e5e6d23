"""Reads raster files for the solver with rasterio. Without rasterio, the solver uses the system's GDAL."""

import contextlib
import shlex
import tempfile
import warnings
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ._core import InputError, most_block_cells
from .header import Band, Header

# Those under which the program reads, so that both see the same values.
GDAL_OPTIONS = {
    "GDAL_VRT_ENABLE_PYTHON": "NO",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "GDAL_PAM_ENABLED": "YES",
    "GTIFF_IGNORE_READ_ERRORS": "NO",
    "GTIFF_POINT_GEO_IGNORE": "NO",
    "GTIFF_REPORT_COMPD_CS": "YES",
    "AAIGRID_DATATYPE": "Float64",
}


@cache
def _rasterio() -> Any:
    try:
        import rasterio
    except ImportError:
        return None
    return rasterio


@contextlib.contextmanager
def _set_apart(file: Path, sidecars: list[str]) -> Iterator[Path]:
    """Links a raster and its sidecars into a folder of their own. Other files beside it could name a URL."""
    with tempfile.TemporaryDirectory() as folder:
        for name in (file.name, *sidecars):
            Path(folder, "raster" + name.removeprefix(file.stem)).symlink_to(file.with_name(name))
        yield Path(folder, "raster" + file.suffix)


class RasterFile:
    def __init__(self, file: Path, driver: str, sidecars: list[str]) -> None:
        self._file, self._driver, self._sidecars = file, driver, sidecars
        with self._opened() as raster:
            # rasterio reports a missing geotransform as the identity.
            transform = None if raster.transform.is_identity else raster.transform.to_gdal()
            bands = [self._band(raster, index) for index in range(raster.count)]
            crs = raster.crs.to_wkt() if raster.crs else ""
            self.header = Header(raster.width, raster.height, transform, crs, bands)

    @contextlib.contextmanager
    def _opened(self) -> Iterator[Any]:
        rasterio = _rasterio()
        try:
            with _set_apart(self._file, self._sidecars) as link, warnings.catch_warnings():
                warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
                with rasterio.Env(**GDAL_OPTIONS), rasterio.open(link, driver=self._driver) as raster:
                    # Looking for a mask makes GDAL open whatever this names.
                    if raster.get_tag_item("OVERVIEW_FILE", "OVERVIEWS") is not None:
                        raise InputError(
                            f"{self._file} names another file for its overviews, which is not followed. "
                            f"Remove OVERVIEW_FILE from its metadata, or from {self._file.name}.aux.xml."
                        )
                    yield raster
        except (rasterio.errors.RasterioError, rasterio.errors.CRSError, UnicodeError) as error:
            raise InputError(
                f"cannot read {self._file}, which is damaged or cut short. Copy or export it again. "
                f"GDAL says: {str(error.__cause__ or error).rstrip('.')}."
            ) from None

    def _band(self, raster: Any, index: int) -> Band:
        if "complex" in raster.dtypes[index]:
            raise InputError(f"{self._file} holds complex numbers. Give a raster of real ones.")
        rows, columns = raster.block_shapes[index]
        if rows * columns > most_block_cells:
            raise InputError(
                f"{self._file} is stored in blocks of {columns} by {rows} cells, and the limit is "
                f"{most_block_cells} cells. Store it in tiles:\n"
                f"  gdal_translate -co TILED=YES {shlex.quote(str(self._file))} tiled.tif"
            )
        nodata = raster.nodatavals[index]
        if nodata is not None and raster.dtypes[index] == "float32":
            nodata = float(np.float32(nodata))
        return Band(raster.units[index] or "", raster.scales[index], raster.offsets[index], nodata)

    def read(self, band: int, column: int, row: int, columns: int, rows: int) -> Any:
        window = (row, row + rows), (column, column + columns)
        with self._opened() as raster:
            # At full resolution, so no overview is opened.
            values = raster.read(band, window=window, out_dtype="float64")
            if {flag.name for flag in raster.mask_flag_enums[band - 1]} - {"all_valid", "nodata"}:
                values[raster.read_masks(band, window=window) == 0] = np.nan
        return values


def open_file(file: Path, driver: str, sidecars: list[str]) -> RasterFile | None:
    """The solver has checked that `file` is local, and has chosen the driver by its content."""
    return RasterFile(file, driver, sidecars) if _rasterio() else None


def wkt_of_epsg(code: int) -> str:
    """Empty without rasterio."""
    if not (rasterio := _rasterio()):
        return ""
    try:
        with rasterio.Env():
            return str(rasterio.crs.CRS.from_epsg(code).to_wkt())
    except rasterio.errors.CRSError:
        raise InputError(f"EPSG:{code} is no known coordinate system. Check the code.") from None
