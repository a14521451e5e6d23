import datetime
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import slackwater
from PIL import Image
from slackwater import figures, plot, plot_command


@pytest.fixture
def results():
    small = {"domain.cells": 40, "output.interval": 43200, "output.gauges.$x^$": 100}
    case = slackwater.case_path("flood_wave")
    many = small | {"friction.manning": "n", "ensemble.n": [0.03, 0.04, 0.05]}
    return {
        "one": slackwater.run(case, small, output="one.h5"),
        "many": slackwater.run(case, many, output="many.h5"),
    }


def test_a_profile_shows_the_result_with_units(results):
    upper, lower = plot.profile({"one": results["one"]}, 43200, "discharge").axes
    np.testing.assert_array_equal(upper.lines[0].get_ydata(), results["one"].level[1])
    assert (upper.get_ylabel(), lower.get_ylabel(), lower.get_xlabel()) == (
        "level (m)",
        "discharge (m²/s)",
        "x (m)",
    )


def test_one_result_needs_no_label(results):
    one = results["one"]
    np.testing.assert_array_equal(plot.profile(one).axes[0].lines[0].get_ydata(), one.level[-1])
    np.testing.assert_array_equal(plot.gauges(one).axes[0].lines[0].get_ydata(), one.gauge_level[:, 0])
    np.testing.assert_array_equal(plot.space_time(one).axes[0].collections[0].get_array(), one.level)
    plot.animation(results["many"]).save("many.gif", writer="pillow", dpi=30)
    assert Image.open("many.gif").n_frames == one.sizes["time"]


def test_the_package_reaches_plot_and_loads_matplotlib_only_then():
    code = "import sys, slackwater; print('matplotlib' in sys.modules, slackwater.plot.gauges.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False gauges\n"
    assert not hasattr(slackwater, "plots")


def test_a_frame_is_found_by_any_date_that_export_takes(results):
    one = results["one"]
    texts = ["43200", "2024-03-14 12:00", "2024-03-14T13:00+01:00", "14 Mar 2024 12:00", "2024/03/14 12:00"]
    for text in texts:
        subprocess.run(["slackwater", "export", "one.h5", "--time", text], check=True, capture_output=True)
        assert plot_command.main(["one.h5", "--time", text]) == 0
    noon = datetime.datetime(2024, 3, 14, 12)
    zoned = datetime.datetime(2024, 3, 14, 7, tzinfo=datetime.timezone(datetime.timedelta(hours=-5)))
    for time in [
        *texts,
        noon,
        zoned,
        np.datetime64(noon),
        np.datetime64(noon, "h"),
        one.time[1],
        np.int64(43200),
    ]:
        assert plot.frame_at(one, time).time == np.datetime64(noon), time
    assert plot.profile(one, time=datetime.date(2024, 3, 15)).axes[0].get_title() == "2024-03-15 00:00:00"
    undated = slackwater.run(slackwater.case_path("dam_break"), {"domain.cells": 20})
    for time in ("2024-03-14 12:00", noon, np.datetime64(noon, "ns")):
        with pytest.raises(slackwater.InputError, match="if the run has dates"):
            plot.profile(undated, time)


def test_every_kind_of_picture(results):
    Path("record.csv").write_text("time;level\n14.03.2024 06:00;50,1\n14.03.2024 12:00;52,0\n")
    for options in (
        [],
        ["--member", "1"],
        ["--map"],
        ["--gauges"],
        ["--measured", "bridge", "record.csv", "level"],
    ):
        assert plot_command.main(["one.h5", "many.h5", "-o", "p.png", *options]) == 0
        assert np.asarray(Image.open("p.png")).std() > 10
    assert plot_command.main(["one.h5", "--animate"]) == 0
    assert Image.open("one.gif").n_frames == results["one"].sizes["time"]


def test_bad_requests_exit_2(results, capsys):
    for words, message in [
        (["absent.h5"], "absent.h5"),
        (["one.h5", "--time", "7"], "nearest is 0"),
        (["one.h5", "--time", "2024-03-14 11:00"], "nearest is 2024-03-14 12:00"),
        (["one.h5", "--time", "noon"], "give seconds, or a date"),
        (["one.h5", "--time", "nan"], "give seconds, or a date"),
        (["many.h5", "--member", "3"], "0 to 2"),
    ]:
        assert plot_command.main(words) == 2
        assert message in capsys.readouterr().err


@pytest.mark.filterwarnings("ignore:the bed is rough")
def test_one_command_redraws_every_figure():
    assert figures.main(["--quick"]) == 0
    assert len(list(Path("figures").glob("*.png"))) == len(figures.PAPER_FIGURES) + 4
