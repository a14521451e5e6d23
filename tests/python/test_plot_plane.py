"""The pictures of the plane show the result's numbers, in their places."""

import numpy as np
import pytest
import slackwater
from matplotlib.quiver import Quiver
from PIL import Image
from slackwater import InputError, plot, plot_command

FLOOD = {
    "parameters": {"level": 0.7},
    "initial": {"level": "level * (y < 6354291)", "velocity_y": 0.5},
    "sources": [{"infiltration": 1e-6}],
    "time": {"end": "2s"},
    "output": {
        "interval": 1,
        "gauges": {"$pier$": [382263, 6354287]},
        "sections": {"street": [[382251, 6354290.5], [382274, 6354290.5]]},
    },
}
LINE = {"domain": {"x": [0, 10], "cells": 5}, "initial": {"depth": 1}, "time": {"end": 1}}


@pytest.fixture
def run(terrain):
    return lambda overrides=None, **options: slackwater.run(FLOOD | {"domain": terrain}, overrides, **options)


def water(figure, panel=0):
    return figure.axes[panel].images[-1].get_array().filled(np.nan)


def arrows(figure):
    return [part for part in figure.axes[0].collections if isinstance(part, Quiver)]


def colour_at(figure, x, y):
    figure.canvas.draw()
    across, up = figure.axes[0].transData.transform((x, y))
    return np.asarray(figure.canvas.buffer_rgba(), int)[-int(up), int(across), :3]


@pytest.mark.parametrize(
    "arrange", [lambda r: r, lambda r: r.sortby("y"), lambda r: r.transpose("x", "y", ...)]
)
def test_a_map_is_north_up_and_to_scale_with_water_land_and_nodata_apart(run, arrange):
    figure = plot.map_view(arrange(run()), time=0, arrows=False)
    red, _, blue = colour_at(figure, 382253, 6354285)
    assert blue > red + 50
    red, _, blue = colour_at(figure, 382253, 6354299)
    assert red > blue + 10
    assert np.ptp(colour_at(figure, 382257.25, 6354295.5)) == 0
    axes = figure.axes[0]
    assert axes.axis() == (382250.25, 382274.25, 6354284.5, 6354300.5)
    assert axes.bbox.width / axes.bbox.height == pytest.approx(24 / 16)
    assert axes.get_xlabel() == "easting (m), WGS 84 / UTM zone 56S"
    assert "6\u202f354\u202f290" in [label.get_text() for label in axes.get_yticklabels()]
    assert figure.axes[1].get_ylabel() == "depth (m), where deeper than 1 cm"


def test_each_quantity_is_drawn_where_there_is_water(run):
    result = run({"output.fields": ["depth", "discharge_x", "discharge_y"]})
    frame = run().sel(time=1)
    speed = np.hypot(frame.velocity_x, frame.velocity_y)
    rise = frame.level - result.bed - result.depth[0]
    for name, values in {"level": frame.level, "speed": speed, "rise": rise}.items():
        np.testing.assert_allclose(water(plot.map_view(result, name, 1)), values.where(frame.depth > 0.01))
    np.testing.assert_array_equal(water(plot.map_view(frame)), frame.depth.where(frame.depth > 0.01))
    figure = plot.map_view(result, "max_depth", limits=(0, 3), min_depth=0.3)
    np.testing.assert_array_equal(water(figure), result.max_depth.where(result.max_depth > 0.3))
    assert (figure.axes[0].images[-1].get_clim(), arrows(figure)) == ((0, 3), [])
    np.testing.assert_array_equal(water(plot.map_view(result, "arrival_time")), result.arrival_time)


@pytest.mark.filterwarnings("ignore:.*infiltration")
def test_land_that_the_water_has_left_is_dry_but_in_the_maximum(run):
    result = run({"initial": {"depth": 0.02}, "sources.0.infiltration": "(x < 382262) * 0.02"})
    assert np.isnan(water(plot.map_view(result, "level"))[:, :4]).all()
    assert np.isfinite(water(plot.map_view(result, "max_level"))).sum() == 95


def test_arrows_follow_the_flow_and_still_water_has_none(run):
    figure = plot.map_view(run({"initial.velocity_x": -0.2}), time=0)
    (flow,) = arrows(figure)
    np.testing.assert_allclose(np.c_[flow.U, flow.V], [[-0.2, 0.5]] * 36)
    assert flow.Y.max() < 6354291
    assert "0.5 m/s" in [text.get_text().strip() for text in figure.axes[0].texts]
    assert not arrows(plot.map_view(run({"initial": {"level": 0.5}, "sources": []})))


@pytest.mark.filterwarnings("ignore:.*stays dry")
def test_a_lake_shows_its_level_and_a_dry_result_draws(run):
    assert plot.map_view(run({"initial.level": 9})).axes[1].get_ylabel().startswith("level (m)")
    dry = run({"initial.level": -1})
    for quantity in (None, "level", "max_speed", "arrival_time"):
        assert np.isnan(water(plot.map_view(dry, quantity))).all()


def test_an_ensemble_shows_its_median_and_its_chance_of_flooding(run):
    result = run({"ensemble.level": [0.2, 0.7, 0.4]})
    middle = result.depth[:, -1].median("member")
    figure = plot.map_view(result, "depth")
    np.testing.assert_array_equal(water(figure), middle.where(middle > 0.01))
    assert "median of 3 members" in figure.axes[0].get_title("left")
    count = (result.max_depth > 0.01).sum("member")
    np.testing.assert_allclose(water(plot.map_view(result, "chance")), 100 / 3 * count.where(count > 0))
    arrived = np.isfinite(water(plot.map_view(result, "arrival_time")))
    np.testing.assert_array_equal(arrived, result.arrival_time.count("member") >= 2)


def test_arrival_in_a_dated_run_counts_from_its_start(run):
    dated = run({"time.start": "2024-03-14"})
    assert plot.map_view(dated.isel(time=1)).axes[0].get_title("left") == "imex2, 2024-03-14 00:00:01"
    figure = plot.map_view(dated, "arrival_time")
    np.testing.assert_allclose(water(figure), run().arrival_time, atol=1e-5)
    assert figure.axes[1].get_ylabel() == "arrival time (s after the start)"


def test_gauges_sections_and_the_balance_are_drawn(run):
    result = run()
    (axes,) = plot.gauges(result, "speed").axes
    speed = np.hypot(result.gauge_velocity_x, result.gauge_velocity_y)
    np.testing.assert_array_equal(axes.lines[0].get_ydata(), speed[:, 0])
    assert (axes.get_title(), axes.get_ylabel()) == (
        r"\$pier\$, at x = 382263 m, y = 6354287 m",
        "speed (m/s)",
    )
    (axes,) = plot.sections(result).axes
    np.testing.assert_array_equal(axes.lines[0].get_ydata(), result.section_discharge[:, 0])
    assert axes.get_ylabel() == "discharge (m³/s)"
    (axes,) = plot.balance(result).axes
    assert axes.get_legend_handles_labels()[1] == ["change in volume", "infiltration"]
    np.testing.assert_allclose(axes.lines[0].get_ydata(), result.balance_infiltration, atol=1e-12)
    assert "(m²)" in plot.balance(slackwater.run(LINE)).axes[0].get_ylabel()


def test_the_command_draws_each_picture(run, drawn_by):
    result = run(output="a.nc")
    run({"parameters.level": 0.4}, output="b.nc")
    for words, label in [
        ([], "depth (m)"),
        (["--map", "--field", "velocity", "--no-arrows", "--limits", 0, 1], "speed (m/s)"),
        (["--max", "--min-depth", 0.05], "greatest depth (m), where deeper than 5 cm"),
        (["--max", "--field", "speed"], "highest speed (m/s)"),
        (["--arrival"], "arrival time (s)"),
        (["--gauges", "--field", "depth"], "depth (m)"),
        (["--sections", "street"], "discharge (m³/s)"),
        (["--balance"], "gained since the start (m³)"),
    ]:
        assert drawn_by("a.nc", "--show", *words).axes[-1].get_ylabel().startswith(label)
    first, second, _ = drawn_by("a.nc", "b.nc", "--time", 1).axes
    assert first.images[-1].get_clim() == second.images[-1].get_clim()
    assert plot_command.main(["a.nc", "--animate"]) == 0
    plot.animation(result).save("b.gif", writer="pillow", dpi=30)
    for name in ("a.gif", "b.gif"):
        with Image.open(name) as animation:
            assert animation.n_frames == 3


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("plane.nc line.h5", "Draw them apart"),
        ("plane.nc --field deepth", 'Did you mean "depth"'),
        ("plane.nc --max --time 1", "Leave the time out"),
        ("plane.nc --max --animate", "cannot be animated"),
        ("plane.nc --no-bed", "--no-bed belongs to a profile"),
        ("plane.nc --limits 2 1", "the lower first"),
        ("plane.nc --min-depth -1", "from 0 up"),
        ("--sections road plane.nc", "The choices are street"),
        ("line.h5 --arrival", "--arrival belongs to a map of the plane"),
        ("line.h5 --sections", "no sections"),
    ],
)
def test_the_command_says_why_it_cannot_draw(run, capsys, words, message):
    run(output="plane.nc")
    slackwater.run(LINE, output="line.h5")
    assert plot_command.main(words.split()) == 2
    assert message in capsys.readouterr().err


def test_a_picture_of_the_other_model_names_the_right_one(run):
    for draw in (plot.profile, plot.space_time):
        with pytest.raises(InputError, match="Draw it with map_view"):
            draw(run())
    with pytest.raises(InputError, match="Draw its profile"):
        plot.map_view(slackwater.run(LINE))
