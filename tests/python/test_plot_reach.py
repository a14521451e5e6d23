"""The cross-section and the long profile, against shapes whose water is known exactly."""

from pathlib import Path

import numpy as np
import pytest
import slackwater
from slackwater import InputError, case_path, plot, plot_command

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# Rows of offset, elevation and bank.
ISLAND = [(0, 4, 1), (4, 0, 0), (7, 3, 0), (9, 1, 0), (12, 4, 1)]
OVERHANG = [(2, 2, 0), (0, 0, 0), (10, 0, 0), (8, 2, 0)]
# A shelf juts out from the right, between the elevations 1 and 2.
SHELF = [(0, 3, 0), (0, 0, 0), (10, 0, 0), (10, 1, 0), (6, 1, 0), (6, 2, 0), (10, 2, 0), (10, 3, 0)]
TROUGH = [(0, 2, 0), (2, 0, 0), (8, 0, 0), (10, 2, 0)]
WEIR = {
    "domain": {"x": [0, 100], "cells": 10},
    "bed": "-x/100",
    "width": "4 + x/5",
    "side_slope": 2,
    "weirs": [{"x": 52, "crest": 2, "width": 5}],
    "initial": {"level": "x < 50 ? 1.5 : 0.5"},
    "time": {"end": 1},
}


def write_survey(points, lifts):
    """The same section at each chainage of `lifts`, raised by that much."""
    rows = [f"{x},{y},{z + lift},{bank}" for x, lift in lifts.items() for y, z, bank in points]
    Path("survey.csv").write_text("\n".join(["chainage,offset,elevation,bank", *rows]))


def pond(points, level, lifts=None, **changes):
    write_survey(points, lifts or {0: 0, 100: 0})
    case = {"domain": {"cells": 10}, "sections": {"file": "survey.csv"}, "time": {"end": 1}}
    return slackwater.run(case | {"initial": {"level": level}} | changes)


def drawn(figure, start):
    """The one artist whose label or gid starts so, or None."""
    found = [
        one
        for one in figure.axes[0].get_children()
        if str(one.get_gid() or one.get_label()).startswith(start)
    ]
    assert len(found) <= 1
    return found[0] if found else None


def area_of(patch):
    y, z = patch.get_xy().T
    return abs(y @ np.roll(z, 1) - z @ np.roll(y, 1)) / 2


def surface(figure, start="imex2,"):
    points = drawn(figure, start).get_xydata()
    return points[~np.isnan(points[:, 0])]


@pytest.mark.parametrize(
    ("points", "level", "area", "shores"),
    [
        (ISLAND, 0.5, 0.25, [3.5, 4.5]),
        (ISLAND, 2, 5, [2, 6, 8, 10]),
        (ISLAND, 3.5, 18.25, [0.5, 11.5]),
        (OVERHANG, 1, 9, [1, 9]),
        (OVERHANG, 3, 22, [2, 8]),
        (SHELF, 1.5, 13, [0, 6]),
        (SHELF, 2.5, 21, [0, 10]),
        (TROUGH, 5, 46, [0, 10]),
    ],
)
def test_the_water_fills_its_section_as_in_the_solver(points, level, area, shores):
    result = pond(points, level, output={"fields": ["level", "area"]})
    figure = plot.cross_section(result, 0)
    np.testing.assert_array_equal(drawn(figure, "section").get_xydata(), np.array(points)[:, :2])
    assert area_of(drawn(figure, "water")) == pytest.approx(area)
    assert float(result.area[-1, 0]) == pytest.approx(area, rel=2e-3)
    np.testing.assert_allclose(surface(figure), [(shore, level) for shore in shores], atol=1e-9)
    assert np.isnan(drawn(figure, "imex2,").get_xdata()).sum() == len(shores) / 2 - 1
    assert (drawn(figure, "wall") is not None) == (level > points[0][1])
    assert figure.axes[0].get_ylim()[1] > max(level, points[0][1])


def test_the_level_is_that_at_the_nearest_section():
    result = pond(ISLAND, "3.5 - x/100", {0: 0, 32: -0.2, 100: -1})
    for x, title, level, bank in [
        (60, "the section at x = 32 m, nearest to 60 m; t = 0 s", 3.18, 3.8),
        (100, "the section at x = 100 m; t = 0 s", 2.5, 3),
        (result.x[0], "the section at x = 0 m, nearest to 5 m; t = 0 s", 3.5, 4),
    ]:
        figure = plot.cross_section(result, x, time=0)
        assert figure.axes[0].get_title() == title
        np.testing.assert_allclose(surface(figure)[:, 1], level)
        np.testing.assert_allclose(drawn(figure, "banks").get_xydata(), [(0, bank), (12, bank)])


def test_the_highest_level_is_that_of_a_gauge_there():
    result = slackwater.run(case_path("overbank_flood"))
    figure = plot.cross_section(result, 20000, "2h")
    peak = float(result.gauge_peak_level.sel(gauge="outlet"))
    # The valley's sides rise by 1 in 1 from an elevation of 4 m.
    expected = [(7 - peak, peak), (221 + peak, peak)]
    np.testing.assert_allclose(surface(figure, "imex2: highest level"), expected, atol=2e-3)
    assert drawn(plot.cross_section(result, 0, envelope=False), "imex2: highest") is None


def test_a_dry_section_has_no_water():
    # The cell beside the last section is higher than it, and that must not pass for a level.
    figure = plot.cross_section(pond(ISLAND, -5, {0: 0, 100: -1}), 100)
    assert drawn(figure, "water") is None
    labels = [text.get_text() for text in figure.axes[0].get_legend().texts]
    assert labels == ["imex2: dry", "imex2: highest level: dry", "banks"]
    low, high = plot.cross_section(slackwater.run(WEIR, {"initial.level": -5}), 5).axes[0].get_ylim()
    assert low < -0.05 < high < 2


def test_a_weir_keeps_its_two_levels_apart():
    weirs = [{"x": 50, "crest": 3.9, "width": 5}]
    result = pond(ISLAND, "x < 50 ? 3.5 : 1", {0: 0, 48: 0, 52: 0, 100: 0}, weirs=weirs)
    for x, level in (48, 3.5), (52, 1):
        np.testing.assert_allclose(surface(plot.cross_section(result, x, 0))[:, 1], level)


def test_a_run_between_two_sections_lends_its_depth():
    result = pond(ISLAND, 1.55, {0: 0, 100: -1}, domain={"x": [40, 60], "cells": 2})
    figure = plot.cross_section(result, 41)
    assert figure.axes[0].get_title().startswith("the section at x = 0 m, with the depth at 45 m")
    assert area_of(drawn(figure, "water")) == pytest.approx(5)
    left = drawn(plot.long_profile(result), "left bank")
    np.testing.assert_allclose(left.get_xydata(), [(40, 3.6), (60, 3.4)])


def test_without_a_survey_the_cells_trapezoid_is_drawn():
    figure = plot.cross_section(slackwater.run(WEIR), 28)
    assert figure.axes[0].get_title() == "the cell at x = 25 m; t = 1 s"
    np.testing.assert_allclose(drawn(figure, "section").get_xydata()[1:3], [(-4.5, -0.25), (4.5, -0.25)])
    np.testing.assert_allclose(surface(figure), [(-8, 1.5), (8, 1.5)])
    assert area_of(drawn(figure, "water")) == pytest.approx(1.75 * 12.5)


def test_an_ensemble_shows_its_median_and_range():
    members = {"initial.level": "h", "width": "w", "weirs.0.crest": "h + 1"}
    result = slackwater.run(WEIR, members | {"ensemble": {"h": [0.5, 0.75, 1.5], "w": [2, 4, 9]}})
    figure = plot.cross_section(result, 25)
    np.testing.assert_allclose(surface(figure), [(-4, 0.75), (4, 0.75)])
    band = figure.axes[0].collections[0].get_paths()[0].vertices[:, 1]
    assert (band.min(), band.max()) == pytest.approx((0.5, 1.5))
    np.testing.assert_allclose(drawn(plot.long_profile(result), "weir").get_segments()[0][1], (50, 1.75))


def test_several_results_share_one_section():
    figure = plot.cross_section({"low": pond(ISLAND, 0.5), "high": pond(ISLAND, 3.5)}, 0)
    assert area_of(drawn(figure, "water")) == pytest.approx(0.25)
    np.testing.assert_allclose(surface(figure, "high,"), [(0.5, 3.5), (11.5, 3.5)])


def test_walls_up_to_999_do_not_set_the_scale():
    points = "0 999 B\n0 3 B\n2 0 B\n8 0 B\n10 2.5 B\n10 999 B\n"
    Path("a.geo").write_text(f"PROFIL a first 0\n{points}PROFIL a last 100\n{points}")
    result = pond(TROUGH, 1, sections={"file": "a.geo"})
    across, along = plot.cross_section(result, 0), plot.long_profile(result)
    np.testing.assert_array_equal(drawn(across, "banks").get_xydata(), [(0, 3), (10, 2.5)])
    np.testing.assert_array_equal(drawn(along, "right bank").get_ydata(), [2.5, 2.5])
    assert all(3 < figure.axes[0].get_ylim()[1] < 5 for figure in (across, along))


def test_the_top_of_a_low_wall_stays_a_bank():
    figure = plot.cross_section(pond([(0, 3, 1), (0, 0, 0), (10, 0, 0), (10, 4, 1)], 1), 0)
    np.testing.assert_array_equal(drawn(figure, "banks").get_xydata(), [(0, 3), (10, 4)])


def test_the_long_profile_has_the_bed_the_banks_and_the_water():
    result = pond(
        [(0, 5, 0), (1, 3, 1), (4, 0, 0), (8, 2, 1), (9, 5, 0)], "1.5 - x/200", {0: 0, 30: 2, 100: -1}
    )
    figure = plot.long_profile(result, 0)
    x = result.x.values
    bed = np.interp(x, [0, 30, 100], [0, 2, -1])
    np.testing.assert_allclose(drawn(figure, "bed").get_xydata(), np.c_[x, bed])
    np.testing.assert_allclose(drawn(figure, "left bank").get_xydata(), [(0, 3), (30, 5), (100, 2)])
    np.testing.assert_allclose(drawn(figure, "right bank").get_xydata(), [(0, 2), (30, 4), (100, 1)])
    level, highest = (line.get_ydata() for line in figure.axes[0].lines[:2])
    np.testing.assert_allclose(level, np.where(1.5 - x / 200 > bed, 1.5 - x / 200, np.nan))
    np.testing.assert_array_equal(highest, result.max_level.where(result.max_level - bed > 1e-6))
    assert drawn(plot.long_profile(result, envelope=False), "imex2: highest") is None


def test_a_weir_stands_at_its_face_from_the_bed_to_its_crest():
    result = slackwater.run(WEIR)
    figure = plot.long_profile(result)
    np.testing.assert_allclose(drawn(figure, "weir").get_segments(), [[(50, -0.5), (50, 2)]])
    assert drawn(figure, "left bank") is None
    assert drawn(plot.long_profile(result.sel(x=slice(60, 100))), "weir") is None
    buried = plot.long_profile(slackwater.run(WEIR, {"weirs.0.crest": -9}))
    np.testing.assert_allclose(drawn(buried, "weir").get_segments(), [[(50, -0.5), (50, -0.45)]])


def test_a_wrong_request_is_explained():
    result = slackwater.run(WEIR)
    for x, message in [
        (100.5, "x = 100.5 m is outside imex2, which covers 0 to 100 m"),
        (np.nan, "is outside"),
        ("quay", "Give one distance"),
        ([1, 2], "Give one distance"),
    ]:
        with pytest.raises(InputError, match=message):
            plot.cross_section(result, x)
    with pytest.raises(InputError, match="no frame at 7"):
        plot.long_profile(result, 7)
    line = slackwater.run(case_path("lake_at_rest"))
    with pytest.raises(InputError, match="lake is not the result of a reach, so it has no cross-section"):
        plot.cross_section({"canal": result, "lake": line}, 5)
    with pytest.raises(InputError, match="no long profile"):
        plot.long_profile(line)


def test_the_command_draws_both_pictures(drawn_by, capsys):
    slackwater.run(WEIR, {"initial.level": "h", "ensemble.h": [0.5, 1]}, output="r.h5")
    figure = drawn_by("r.h5", "--cross-section", 0, "--time", 0, "--member", 1, "--show")
    assert figure.axes[0].get_title() == "the cell at x = 5 m; t = 0 s"
    np.testing.assert_allclose(surface(figure, "r,")[:, 1], 1)
    assert drawn(drawn_by("r.h5", "--long-profile", "--max"), "weir")
    assert Path("r.png").exists()
    for flags in "--gauges", "--animate", "--field depth", "--measured a b", "--no-arrows":
        assert plot_command.main(["r.h5", "--long-profile", *flags.split()]) == 2
        assert f"{flags.split()[0]} belongs to another picture" in capsys.readouterr().err
