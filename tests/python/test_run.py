import datetime
import json
import multiprocessing
import os
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import jsonschema
import numpy as np
import pytest
import slackwater
import xarray as xr
from slackwater import case_path

POND = {"domain": {"x": [0, 10], "cells": 50}, "initial": {"level": 1}, "time": {"end": 1}}


def program(*words):
    return subprocess.run(["slackwater", *map(str, words)], capture_output=True, text=True)


def test_fields_may_be_arrays_and_no_file_is_left():
    bed = np.linspace(0, 0.5, 50)
    result = slackwater.run(POND | {"bed": bed, "gravity": np.float32(9.5)}, {"domain.cells": np.int64(50)})
    assert (result.bed == bed).all()
    assert abs(result.level - 1).max() < 1e-15
    assert result.depth.dims == ("time", "x")
    assert result.attrs["steps"] > 0
    assert os.listdir() == []


@pytest.mark.parametrize("name", ["dam_break", "estuary", "flood_wave"])
def test_python_and_the_program_agree_bitwise(name):
    assert program("run", case_path(name)).returncode == 0
    xr.testing.assert_equal(slackwater.run(case_path(name)), slackwater.open_result(f"{name}.h5"))


def test_errors_have_the_programs_words():
    with pytest.raises(slackwater.InputError) as raised:
        slackwater.run(case_path("estuary"), {"friction.maning": 0.03})
    assert (
        program("run", case_path("estuary"), "--set", "friction.maning=0.03").stderr
        == f"error: {raised.value}\n"
    )
    with pytest.raises(ValueError, match=r"bed\[3\]"):
        slackwater.run(POND | {"bed": np.where(np.arange(50) == 3, np.nan, 0)})
    with pytest.raises(ValueError, match=r"bed\[0\]"):
        slackwater.run(POND | {"bed": np.ma.masked_equal(np.zeros(50), 0)})
    with pytest.raises(slackwater.ComputeError, match="t = "):
        slackwater.run(case_path("dam_break"), {"time.step": 5})
    with pytest.raises(slackwater.WriteError):
        slackwater.run(POND, output="absent/pond.h5")


def test_an_ensemble_has_a_member_axis():
    case = POND | {"initial": {"depth": "depth"}, "ensemble": {"depth": np.array([1.0, 2.0])}}
    result = slackwater.run(case, {"output.gauges": {"a": 3}})
    assert result.gauge_level.dims == ("member", "gauge_time", "gauge")
    assert (result.depth == result.ensemble_depth).all()
    np.testing.assert_allclose(result.balance_volume.isel(time=-1), [10, 20])


def test_dates_become_dates():
    result = slackwater.run(
        POND, {"time.start": datetime.date(2024, 2, 1), "time.end": np.datetime64("2024-02-01T00:01")}
    )
    assert result.time[-1] == np.datetime64("2024-02-01T00:01")


def test_ctrl_c_stops_and_saves_while_other_threads_run(capsys):
    # A process started in the background inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    endless = POND | {"time": {"end": 1e5, "step": 1e-3}}
    threading.Timer(2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        slackwater.run(endless, output="pond.h5", progress=True)
    assert "s left" in capsys.readouterr().err
    assert slackwater.open_result("pond.h5").status == "unfinished"
    with pytest.raises(slackwater.InputError, match="restart=True and fresh=True"):
        slackwater.run(endless, output="pond.h5")
    assert slackwater.run(POND, output="pond.h5", fresh=True).status == "complete"


def last_depth(cells):
    return float(slackwater.run(POND, {"domain.cells": cells, "time.end": 1e-3}).depth[-1, 0])


def test_runs_from_threads_and_forked_processes():
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(last_depth, [5000] * 3)) == [1] * 3
    with multiprocessing.get_context("fork").Pool(2) as processes:
        assert processes.map_async(last_depth, [5000] * 2).get(60) == [1] * 2


def test_a_result_opens_as_it_is():
    slackwater.run(case_path("estuary"), {"ensemble.n": [0.02, 0.03]}, output="r.h5")
    with xr.open_dataset("r.h5") as result:
        assert result.depth.dims == ("member", "time", "x")
        assert result.depth.units == "m"
    dump = subprocess.run(["ncdump", "r.h5"], capture_output=True, text=True, check=True).stdout
    assert "double depth(member, time, x)" in dump
    assert "phony" not in dump


def test_the_first_format_opens(project):
    result = slackwater.open_result(project / "tests/formats/1/complete/pond.h5")
    np.testing.assert_allclose(result.gauge_level.sel(gauge="middle"), 1 + 0.001 * result.gauge_time)


@pytest.mark.filterwarnings("ignore:the bed is rough")
def test_the_schema_takes_the_shipped_cases_and_refuses_a_typo():
    schema = json.loads(program("schema").stdout)
    for path in case_path("estuary").parent.glob("*.json"):
        jsonschema.validate(slackwater.check(path, {"$schema": "schema.json"}), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(POND | {"friction": {"maning": 0.03}}, schema)


@pytest.mark.parametrize(
    "variables",
    [{"OMPI_COMM_WORLD_SIZE": "2"}, {"PMI_SIZE": "2"}, {"PMIX_RANK": "0", "SLURM_STEP_NUM_TASKS": "2"}],
)
def test_the_wheels_program_refuses_several_ranks(monkeypatch, variables):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    ran = program("run", case_path("dam_break"))
    assert (ran.returncode, os.listdir()) == (2, [])
    assert "this build has no MPI" in ran.stderr
    for name in variables:
        monkeypatch.setenv(name, "1")
    assert program("run", case_path("dam_break")).returncode == 0
