"""A reach runs from Python, and the pictures of the line draw it in its own units."""

import json
import subprocess
from pathlib import Path

import jsonschema
import numpy as np
import pandas as pd
import pytest
import slackwater
import xarray as xr
from slackwater import case_path, plot

CANAL = {
    "domain": {"x": [0, 1000], "cells": 20},
    "bed": "-x/1000",
    "width": 10,
    "side_slope": 2,
    "friction": {"manning": 0.03},
    "initial": "steady",
    "boundaries": {"left": {"discharge": 12}, "right": {"normal_depth": 1e-3}},
    "time": {"end": 60},
    "output": {"gauges": {"lock": 500}},
}


def uniform_discharge(depth, width, n):
    area, perimeter = depth * (width + 2 * depth), width + 2 * depth * np.sqrt(5)
    return area ** (5 / 3) / perimeter ** (2 / 3) * np.sqrt(1e-3) / n


@pytest.mark.parametrize("name", ["funnel_estuary", "overbank_flood"])
def test_python_and_the_program_agree_bitwise(name):
    subprocess.run(["slackwater", "run", case_path(name), "--quiet"], check=True)
    result = slackwater.run(case_path(name))
    xr.testing.assert_equal(result, slackwater.open_result(f"{name}.h5"))
    assert (result.model, result.discharge.units, result.balance_volume.units) == ("reach", "m3 s-1", "m3")


def test_an_ensemble_meets_mannings_law_in_each_member():
    members = {"width": "w", "friction.manning": "n", "ensemble": {"w": [6, 10], "n": [0.02, 0.04]}}
    result = slackwater.run(CANAL, members)
    assert (result.geometry_width.dims, result.geometry_side_slope.dims) == (("member", "x"), ("x",))
    assert (result.geometry_width == result.w).all()
    np.testing.assert_allclose(uniform_discharge(result.depth, result.w, result.n), 12, rtol=2e-3)


def test_the_shape_may_come_from_arrays():
    slopes = np.linspace(0, 2, 20)
    shape = {"width": pd.Series([10, 30], [0.0, 1000.0]), "side_slope": slopes}
    result = slackwater.run(CANAL | shape, {"output.fields": ["depth", "area", "top_width"]})
    np.testing.assert_allclose(result.geometry_width, 10 + result.x / 50)
    np.testing.assert_array_equal(result.geometry_side_slope, slopes)
    top = 2 * result.depth * slopes + result.geometry_width
    np.testing.assert_allclose(result.top_width, top)
    np.testing.assert_allclose(result.area, result.depth * (top + result.geometry_width) / 2)
    again = slackwater.run(CANAL | {"width": result.geometry_width, "side_slope": result.geometry_side_slope})
    np.testing.assert_array_equal(again.depth, result.depth)
    with pytest.raises(slackwater.InputError, match="width: this is a Dataset"):
        slackwater.check(CANAL | {"width": result})


@pytest.mark.parametrize("floodplain", [np.full(80, 0.06), pd.Series([0.06, 0.06], [0.0, 20000.0])])
def test_the_floodplains_roughness_may_be_an_array(floodplain):
    case = case_path("overbank_flood")
    given = slackwater.run(case, {"friction": {"manning": 0.03, "floodplain": floodplain}})
    np.testing.assert_allclose(given.max_level, slackwater.run(case).max_level, rtol=1e-12)


def test_a_survey_comes_back_in_the_result_and_its_warnings_are_raised():
    survey = pd.DataFrame(
        {"chainage": [0] * 4 + [100] * 4, "offset": [2, 0, 10, 8] * 2, "elevation": [2, 0, 0, 2] * 2}
    )
    case = {"domain": {"cells": 4}, "initial": {"level": 1}, "time": {"end": 1}}
    with pytest.raises(slackwater.InputError, match=r"sections: .* to_csv"):
        slackwater.run(case | {"sections": survey})
    survey.to_csv("survey.csv")
    with pytest.warns(UserWarning, match="overhang"):
        result = slackwater.run(case | {"sections": {"file": Path("survey.csv")}})
    assert "overhang" in result.attrs["warnings"]
    held = [result.geometry_section_x, result.geometry_offset, result.geometry_elevation]
    np.testing.assert_array_equal(np.transpose(held), survey)
    np.testing.assert_allclose(result.balance_volume, 900, rtol=1e-3)


def test_the_pictures_of_the_line_have_the_units_of_a_reach():
    result = slackwater.run(CANAL, {"output.fields": ["depth", "discharge", "area", "top_width"]})
    for name, label in [
        ("discharge", "discharge (m³/s)"),
        ("area", "wetted area (m²)"),
        ("top_width", "width of the surface (m)"),
    ]:
        lower = plot.profile(result, quantity=name).axes[1]
        np.testing.assert_array_equal(lower.lines[0].get_ydata(), result[name][-1])
        assert lower.get_ylabel() == plot.space_time(result, name).axes[1].get_ylabel() == label
    assert plot.gauges(result, "discharge").axes[0].get_ylabel() == "discharge (m³/s)"
    assert plot.balance(result).axes[0].get_ylabel() == "gained since the start (m³)"
    plot.animation(result, "area", envelope=True).save("area.gif", writer="pillow")


def test_a_large_peak_has_no_exponent():
    result = slackwater.run(CANAL, {"width": 2000, "boundaries.left.discharge": 22848})
    legend = plot.gauges(result, "discharge").axes[0].get_legend()
    assert legend.texts[1].get_text().startswith("peak 22848,")


@pytest.mark.parametrize(
    ("fields", "label"),
    [
        (["level", "velocity"], "velocity (m/s)"),
        (["depth", "discharge"], "discharge (m³/s)"),
        (["level"], "depth (m)"),
    ],
)
def test_the_default_picture_draws_what_is_stored(drawn_by, fields, label):
    slackwater.run(CANAL, {"output.fields": fields}, output="r.h5")
    assert drawn_by("r.h5", "--show").axes[1].get_ylabel() == label


@pytest.mark.parametrize("name", ["velocity", "area"])
def test_a_field_that_needs_the_section_is_not_guessed(name):
    result = slackwater.run(CANAL, {"output.fields": ["depth", "discharge"]})
    with pytest.raises(slackwater.InputError, match=f"holds no {name}. Add it to output.fields"):
        plot.profile(result, quantity=name)


def test_the_discharges_of_a_reach_and_a_line_share_no_axis():
    line = slackwater.run(CANAL, {"width": None, "side_slope": None, "boundaries.left.discharge": 1})
    both = {"reach": slackwater.run(CANAL), "line": line}
    assert len(plot.profile(both).axes[0].lines) == 2
    for draw in plot.profile, plot.gauges, plot.space_time:
        with pytest.raises(slackwater.InputError, match="m³/s"):
            draw(both, quantity="discharge")


def test_the_schema_asks_for_the_extent_unless_a_survey_gives_it():
    schema = json.loads(subprocess.check_output(["slackwater", "schema"]))
    funnel, flood = (
        json.loads(case_path(name).read_text().split("\n", 1)[1])
        for name in ("funnel_estuary", "overbank_flood")
    )
    assert "x" not in flood["domain"]
    for case in funnel, flood, CANAL | {"weirs": [{"x": 500, "crest": 1, "width": 8}]}:
        jsonschema.validate(case, schema)
    line = {"domain": {"x": [0, 10], "cells": 5}, "initial": {"level": 1}, "time": {"end": 1}}
    jsonschema.validate(line, schema)
    for case in line, funnel:
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(case | {"domain": {"cells": 5}}, schema)
