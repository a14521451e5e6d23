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
        (["many.h5", "--member", "3"], "0 to 2"),
    ]:
        assert plot_command.main(words) == 2
        assert message in capsys.readouterr().err


@pytest.mark.filterwarnings("ignore:the bed is rough")
def test_one_command_redraws_every_figure():
    assert figures.main(["--quick"]) == 0
    assert len(list(Path("figures").glob("*.png"))) == len(figures.PAPER_FIGURES) + 4
