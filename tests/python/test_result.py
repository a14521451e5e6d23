"""What a result file holds, as other readers see it."""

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
