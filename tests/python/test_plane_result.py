"""A result of the plane, as xarray and rioxarray see it."""

import json
import os
import subprocess
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import rasterio
import rioxarray
import slackwater
import xarray as xr

NORTHWARD = {"initial": {"level": 2, "velocity_y": 0.2}, "time": {"end": 0.2}}


def assert_placed_as(values, source, points, **options):
    """A map, once written as GeoTIFF, has the coordinate system, corners and values of the file `source`."""
    assert values.rio.crs.to_epsg() == 32756
    values.rio.to_raster("copy.tif", **options)
    with rasterio.open("copy.tif") as copy, rasterio.open(source) as original:
        assert copy.crs.to_epsg() == 32756
        assert np.isnan(copy.nodata)
        np.testing.assert_allclose(copy.bounds, original.bounds, rtol=0, atol=1e-6)
        np.testing.assert_array_equal(list(copy.sample(points)), list(original.sample(points)))


def assert_upright(result, file, source, points):
    with rioxarray.open_rasterio(f"netcdf:{file}:bed") as by_gdal, xr.open_dataset(file) as by_xarray:
        assert_placed_as(result.bed, source, points)
        assert_placed_as(by_xarray.bed, source, points)
        assert_placed_as(by_gdal, source, points)


def test_a_gis_shows_the_result_upright_and_in_place(terrain):
    terrain.sortby("y").rio.to_raster("south_first.tif")
    terrain.rio.to_raster("bed.tif")
    result = slackwater.run(NORTHWARD | {"domain": Path("south_first.tif")}, output="r.nc")
    assert_upright(result, "r.nc", "bed.tif", [(382251, 6354299), (382273, 6354285), (382257, 6354295)])
    rise = result.level[-1] - 2
    assert result.velocity_y[-1].mean() > 0.1
    assert rise.sel(y=result.y.max()).mean() > 0 > rise.sel(y=result.y.min()).mean()
    with xr.set_options(keep_attrs=False):
        assert (result.level - result.bed).where(result.depth > 0).rio.crs.to_epsg() == 32756
    result.depth.rio.to_raster("frames.tif")
    result.to_netcdf("copy.nc")
    with xr.open_dataset("copy.nc", decode_coords="all") as copy:
        assert copy.max_depth.rio.crs.to_epsg() == 32756


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_gis_shows_merewether_upright_and_in_place(project):
    folder = Path(os.environ.get("SLACKWATER_FLUME_DATA", project / "../shared/data")) / "merewether"
    if not folder.exists():
        pytest.skip("the Merewether data are absent: set SLACKWATER_FLUME_DATA")
    source = folder / "bed_with_houses.tif"
    points = np.loadtxt(folder / "ObservationPoints.csv", delimiter=",", skiprows=1, usecols=(0, 1))
    case = {"domain": source, "initial": {"depth": 0.1}, "time": {"end": 0.2}}
    result = slackwater.run(case, output="r.nc")
    assert_upright(result, "r.nc", source, points)
    # The valley falls to the north-east.
    assert result.velocity_y[-1].sel(x=slice(382320, 382400), y=slice(6354380, 6354280)).median() > 0


@pytest.mark.parametrize("overrides", [{}, {"ensemble.u": [0.1, 0.2], "time.start": "2024-03-14"}])
@pytest.mark.parametrize("gauges", [{}, {"a": [3, 1]}])
def test_gauges_and_sections_are_flattened(overrides, gauges):
    case = {
        "parameters": {"u": 0.1},
        "domain": {"x": [0, 8], "y": [0, 4], "cells": [4, 2]},
        "initial": {"depth": 2, "velocity_x": "u"},
        "boundaries": {"west": "periodic", "east": "periodic"},
        "time": {"end": "2s"},
        "output": {"gauges": gauges, "sections": {"across": [[4, 0], [4, 4]]}},
    }
    result = slackwater.run(case, overrides)
    assert result.section_discharge.dims[-2:] == ("gauge_time", "section")
    assert abs(abs(result.section_discharge.sel(section="across")) - 8 * result.get("u", 0.1)).max() < 1e-12
    if gauges:
        gauge = result.sel(gauge="a")
        assert (gauge.gauge_x, gauge.gauge_y, gauge.gauge_depth.max()) == (3, 1, 2)
    assert json.loads(json.dumps(result.attrs))["model"] == "plane"


def test_python_and_the_program_agree_bitwise(terrain):
    terrain.rio.to_raster("bed.tif")
    Path("case.json").write_text(json.dumps(NORTHWARD | {"domain": {"raster": "bed.tif"}}))
    subprocess.run(["slackwater", "run", "case.json", "--quiet"], check=True)
    xr.testing.assert_equal(
        slackwater.run(NORTHWARD | {"domain": terrain}), slackwater.open_result("case.nc")
    )


def test_a_result_named_as_a_geotiff_draws_the_warning_of_the_plane(terrain):
    with pytest.warns(UserWarning, match=r"End the name in \.nc"):
        slackwater.run(NORTHWARD | {"domain": terrain}, output="depth.tif")


def test_a_large_result_is_read_only_where_it_is_used(monkeypatch):
    case = NORTHWARD | {"domain": {"x": [0, 640], "y": [0, 640], "cells": [64, 64]}}
    whole = slackwater.run(case, {"output.interval": 0.004}, output="r.nc")
    monkeypatch.setattr(slackwater.result, "MOST_LOADED_BYTES", whole.nbytes / 2)
    tracemalloc.start()
    with slackwater.open_result("r.nc") as result:
        last = result.depth[-1].values
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < whole.depth.nbytes
        np.testing.assert_array_equal(last, whole.depth[-1])
        slackwater.run(case, {"initial.level": 1}, output="r.nc")
        xr.testing.assert_equal(result.copy(deep=True), whole)
