"""What the solver asks of a raster that Python reads for it. The solver checks it and turns it north-up."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol


class Band(NamedTuple):
    unit: str = ""
    scale: float = 1.0
    offset: float = 0.0
    nodata: float | None = None


class Header(NamedTuple):
    columns: int
    rows: int
    # GDAL's geotransform, of cell corners.
    transform: Sequence[float] | None
    crs: str
    bands: list[Band]


class Source(Protocol):
    header: Header

    def read(self, band: int, column: int, row: int, columns: int, rows: int) -> Any:
        """A window as it is stored: contiguous float64, unscaled, NaN where masked. Bands count from 1."""
