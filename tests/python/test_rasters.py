"""Rasters and arrays in a case of the plane."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import rasterio
import rioxarray
import slackwater
import xarray as xr
from slackwater import InputError

POND = {"initial": {"level": 2}, "sources": [{"rain": 1e-5}], "time": {"end": 1}}
BOX = {"x": [100, 124], "y": [0, 16], "cells": [12, 8]}


def run_on(domain, overrides=None, **options):
    return slackwater.run(POND | {"domain": domain}, overrides, **options)


def written(terrain, name="bed.tif", **options):
    terrain.rio.to_raster(name, **options)
    return Path(name)


def packed(terrain):
    stored = ((terrain + 5) * 64).fillna(-32768).astype("int16").rio.write_nodata(-32768)
    return stored.assign_attrs(scale_factor=1 / 64, add_offset=-5.0)


def as_ascii_grid(terrain):
    return written(terrain.fillna(-9999).rio.write_nodata(-9999), "bed.asc", driver="AAIGrid")


def with_mask(terrain):
    with rasterio.open(written(terrain.fillna(7).rio.write_nodata(None)), "r+") as raster:
        raster.write_mask(terrain.notnull().values)
    return Path("bed.tif")


FORMS = {
    "array": lambda terrain: terrain,
    "under its key": lambda terrain: {"raster": terrain},
    "south first": lambda terrain: terrain.sortby("y"),
    "transposed": lambda terrain: terrain.T,
    "packed": packed,
    "path": written,
    "name": lambda terrain: {"raster": str(written(terrain))},
    "odd name": lambda terrain: written(terrain).rename("zip+Süd!a?b=1 #%20.tif"),
    "packed file": lambda terrain: written(packed(terrain)),
    "masked file": with_mask,
    "ascii grid": as_ascii_grid,
    "opened": lambda terrain: rioxarray.open_rasterio(written(packed(terrain))),
    "opened and unpacked": lambda terrain: rioxarray.open_rasterio(
        written(packed(terrain)), mask_and_scale=True
    ),
    "an earlier result's": lambda terrain: run_on(terrain).bed,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_raster_gives_the_same_terrain(terrain, form):
    result = run_on(FORMS[form](terrain))
    np.testing.assert_array_equal(result.bed, terrain)
    np.testing.assert_array_equal(result.x, terrain.x)
    np.testing.assert_array_equal(result.y, terrain.y)
    assert result.rio.crs.to_epsg() == 32756
    assert result.balance_volume[0] == 4 * (2 - terrain).sum()


def test_a_selection_is_placed_by_its_coordinates(terrain):
    part = rioxarray.open_rasterio(written(terrain))[0, 1::2, 4::2]
    result = run_on(part)
    np.testing.assert_array_equal(result.bed, part)
    assert result.rio.bounds() == (382257.25, 6354283.5, 382273.25, 6354299.5)


@pytest.mark.parametrize("key", ["initial.level", "initial.velocity_y", "friction.manning", "bed"])
def test_a_field_is_matched_by_position(terrain, key):
    field = 0.03 + terrain.fillna(0) / 100 + 2 * (key == "initial.level")
    part = terrain[1:, 2:]
    expected = run_on(part, {key: field[1:, 2:].values.tolist()})
    for form in (field, field.sortby("y"), {"value": field}, field[1:, 2:].values, written(field)):
        np.testing.assert_array_equal(run_on(part, {key: form}).discharge_y, expected.discharge_y)
    assert not run_on(part).discharge_y.equals(expected.discharge_y)


def test_a_bare_array_lies_over_the_domain_and_stays_out_of_the_stored_case(terrain):
    masked = np.ma.masked_array(terrain.fillna(0), terrain.isnull())
    edges = {"x": BOX["x"], "y": BOX["y"]}
    for result in (run_on(BOX, {"bed": terrain.values}), run_on(edges | {"raster": masked})):
        np.testing.assert_array_equal(result.bed, terrain)
        assert (result.x[0], result.y[0], result.rio.crs) == (101, 15, None)
        stored = json.loads(result.attrs["case"])
        assert stored["bed"]["raster"].startswith("<Python array ")
    with pytest.raises(InputError, match=r"domain\.raster: this was an array.*Give the array again"):
        slackwater.run(stored)


def test_a_bare_array_is_cropped_and_coarsened_with_the_domains_raster(terrain):
    domain = {"raster": terrain, "x": [382254, 382272], "coarsen": 2}
    level = 2 + terrain.fillna(0)
    expected = run_on(domain, {"initial.level": level})
    assert expected.bed.shape == (4, 4)
    for bare in (level.values, level.values[:, 2:11]):
        xr.testing.assert_equal(run_on(domain, {"initial.level": bare}).level, expected.level)


def test_arrays_override_a_case_file_and_check_gives_them_back(terrain):
    Path("folder").mkdir()
    written(terrain, "folder/bed.tif")
    Path("folder/case.json").write_text(json.dumps(POND | {"domain": {"raster": "bed.tif"}}))
    depth = np.arange(96.0).reshape(8, 12) / 100
    result = slackwater.run("folder/case.json", {"initial.depth": depth})
    np.testing.assert_array_equal(result.depth[0], depth + 0 * terrain)
    checked = slackwater.check(POND | {"domain": terrain}, {"initial.depth": depth})
    assert checked["initial"]["depth"]["raster"] is depth
    np.testing.assert_array_equal(slackwater.run(checked).depth, result.depth)


def test_a_restart_needs_the_same_values(terrain):
    changes = {"output.interval": 1, "initial.velocity_x": 0.1, "time.end": 2}
    whole = run_on(terrain, changes)
    run_on(terrain, changes | {"time.end": 1}, output="r.nc")
    with pytest.raises(InputError, match="bed"):
        run_on(terrain + 1e-3, changes, output="r.nc", restart=True)
    xr.testing.assert_equal(run_on(terrain.copy(), changes, output="r.nc", restart=True).depth, whole.depth)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda bed: {"bed": bed.values.T}, r"^bed: .*\(12, 8\).*\(8, 12\).*Transpose"),
        (lambda bed: {"bed": bed.assign_coords(x=bed.x + 1000)}, "^bed.*misses the domain"),
        (lambda bed: {"bed": bed.assign_coords(x=bed.x + 1)}, r"^bed.*shifted.*\n.*rio\.reproject_match"),
        (lambda bed: {"bed": bed.rio.write_crs(32755)}, "^bed.*55S.*56S"),
        (lambda bed: {"bed": xr.concat([bed, bed], "time")}, "^bed: .*over time, y, x"),
        (lambda bed: {"bed": bed.to_dataset(name="z")}, "^bed: .*Choose one of its variables: z"),
        (lambda bed: {"bed": bed.values.astype(str)}, "^bed: .*rows of numbers"),
        (lambda bed: {"domain": bed.values}, "^domain.raster: .*Give its edges"),
        (lambda bed: {"domain": {"raster": bed.values, "x": [0, 8], "y": [0, 12]}}, "must be square"),
        (lambda bed: {"domain": bed[:, [0, 1, 3]]}, "^domain: .*x is not evenly spaced"),
        (lambda bed: {"domain": bed[::2]}, "must be square"),
        (lambda bed: {"domain": bed.rio.reproject(4326)}, "is in degrees"),
        (lambda bed: {"domain": bed.rename(x="lon", y="lat")}, "is in degrees"),
        (lambda bed: {"domain": bed.rename(x="i", y="j")}, "Rename them to y and x"),
        (lambda bed: {"domain.crs": "EPSG:99999"}, "^domain.crs.*99999"),
        (lambda bed: {"domain": Path("absent.tif")}, "^domain.raster.*absent.tif.*Check the path"),
    ],
)
def test_a_raster_that_does_not_fit_is_refused(terrain, change, message):
    with pytest.raises(InputError, match=message):
        run_on(terrain, change(terrain))


def test_a_file_that_is_cut_short_or_names_another_is_refused(terrain):
    whole = written(terrain).read_bytes()
    Path("short.tif").write_bytes(whole[:-300])
    with pytest.raises(InputError, match=r"short\.tif, which is damaged or cut short"):
        run_on(Path("short.tif"))
    Path("virtual.tif").write_text(
        '<VRTDataset rasterXSize="12" rasterYSize="8"><VRTRasterBand band="1"><SimpleSource>'
        "<SourceFilename>bed.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"
    )
    with pytest.raises(InputError, match="neither a GeoTIFF nor an ESRI ASCII grid"):
        run_on(Path("virtual.tif"))
    Path("bed.tif.aux.xml").write_text(
        '<PAMDataset><Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">virtual.tif</MDI></Metadata>'
        "</PAMDataset>"
    )
    with pytest.raises(InputError, match="names another file for its overviews"):
        run_on(Path("bed.tif"))


def test_a_file_needs_rasterio_or_gdal_and_an_array_needs_neither(terrain, monkeypatch):
    written(terrain)
    script = f"""
import sys, numpy, slackwater
sys.modules.update(dict.fromkeys(sys.argv[1:]))
slackwater.check({POND} | {{"domain": {BOX}, "bed": numpy.zeros((8, 12))}})
print(float(slackwater.run({POND} | {{"domain": {{"raster": "bed.tif"}}}}).bed.sum()))
"""

    def without(*modules):
        return subprocess.run([sys.executable, "-c", script, *modules], capture_output=True, text=True)

    assert float(without("rasterio").stdout) == terrain.sum()
    monkeypatch.setenv("SLACKWATER_GDAL", "./absent.so")
    ran = without()
    assert (float(ran.stdout), ran.stderr) == (terrain.sum(), "")
    assert "pip install rasterio" in without("rasterio").stderr
