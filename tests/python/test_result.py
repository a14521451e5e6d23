"""What a result file holds, as other readers see it."""

import json
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
import slackwater
import xarray as xr

RAIN = {
    "domain": {"x": [0, 40], "cells": 4},
    "parameters": {"rate": 0.001},
    "initial": {"depth": 1},
    "sources": [{"rain": "rate"}],
    "time": {"end": 100},
    "output": {"gauges": {"a": 10, "b": 25}, "gauge_interval": 10},
}


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
@pytest.mark.parametrize("overrides", [{}, {"ensemble.rate": [0.001, 0.002]}, {"time.start": "2024-03-14"}])
def test_a_result_with_gauges_opens_as_a_tree(engine, overrides):
    result = slackwater.run(RAIN, overrides, output="r.h5")
    with xr.open_datatree("r.h5", engine=engine) as tree:
        np.testing.assert_array_equal(tree["depth"], result.depth)
        np.testing.assert_array_equal(tree["gauges/time"], result.gauge_time)
        np.testing.assert_array_equal(tree["gauges/x"], [10, 25])
        gauges = tree["gauges"].to_dataset(inherit=False)
        np.testing.assert_array_equal(gauges.level.sel(name="b"), result.gauge_level.sel(gauge="b"))
    with h5py.File("r.h5") as file:
        np.testing.assert_array_equal(file["gauges/time"], np.arange(0, 101, 10))
        np.testing.assert_array_equal(file["gauges/x"], [10, 25])


def test_gauges_flatten_as_those_of_the_first_release(project):
    released = slackwater.open_result(project / "tests/formats/1/complete/pond.h5")
    result = slackwater.run(project / "tests/formats/1/pond.json")
    xr.testing.assert_allclose(result.gauge_level, released.gauge_level)
    result.to_netcdf("copy.nc")
    xr.testing.assert_identical(xr.load_dataset("copy.nc", decode_timedelta=False), result)


def test_the_file_gives_the_dataset_of_the_run_but_for_its_wall_time():
    result = slackwater.run(RAIN, output="r.h5")
    assert result.attrs.pop("step_seconds") > 0
    stored = slackwater.open_result("r.h5")
    xr.testing.assert_identical(stored, result)
    Path("c.json").write_text(json.dumps(RAIN))
    printed = json.loads(subprocess.check_output(["slackwater", "run", "c.json", "--json"]))
    for key in ("cells", "members", "steps", "rejected_steps", "end_time", "volume_error", "max_speed"):
        assert (stored.attrs[key], type(stored.attrs[key])) == (printed[key], type(printed[key]))
    assert stored.attrs["warnings"] == stored.attrs["failures"] == ""


def test_warnings_are_raised_and_kept():
    with pytest.warns(UserWarning) as caught:
        result = slackwater.run(RAIN, {"sources": [], "ensemble.rate": [1, 2]}, output="Süd {0} %s.csv")
    raised = [str(warning.message) for warning in caught]
    assert '"rate"' in raised[0]
    assert "Süd {0} %s.csv" in raised[-1]
    assert "slackwater export" in raised[-1]
    assert result.attrs["warnings"].splitlines() == raised
    with h5py.File("Süd {0} %s.csv") as file:
        assert file.attrs["warnings"].splitlines() == raised
    assert "Süd {0} %s.csv" in subprocess.check_output(["ncdump", "-h", "Süd {0} %s.csv"], text=True)
