"""What release 0.1.0 offered from Python. Later releases only add to it."""

import inspect
import pkgutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import slackwater
from slackwater import figures, plot, plot_command

SIGNATURES = {
    "run": lambda case, overrides=None, *, output=None, restart=False, progress=None: None,
    "check": lambda case, overrides=None: None,
    "open_result": lambda file: None,
    "case_path": lambda name: None,
    "plot.profile": lambda results, time=None, quantity="velocity", bed=True: None,
    "plot.animation": lambda results, quantity="velocity": None,
    "plot.gauges": lambda results, quantity="level", measured=None: None,
    # The release had "level". None still means that, except where the bed's fall would hide the waves.
    "plot.space_time": lambda results, quantity=None: None,
    "plot.field": lambda result, name: None,
    "plot.literal": lambda text: None,
    "plot.seconds": lambda result: None,
    "plot.frame_at": lambda result, time: None,
    "case.load": lambda case, overrides: None,
    "result.read": lambda source: None,
    "figures.paper_figures": lambda coarsening: None,
    "figures.main": lambda words=None: None,
    "plot_command.main": lambda words=None: None,
}
DIMENSIONS = {
    **{name: (name,) for name in ("time", "x", "gauge", "gauge_time")},
    **dict.fromkeys(["bed", "max_level", "max_speed"], ("x",)),
    **dict.fromkeys(["depth", "discharge", "level", "velocity"], ("time", "x")),
    **dict.fromkeys(["balance_volume", "balance_left", "balance_right", "balance_sources"], ("time",)),
    **dict.fromkeys(["gauge_level", "gauge_discharge"], ("gauge_time", "gauge")),
    "gauge_x": ("gauge",),
}
FILE_ATTRIBUTES = {"format_version", "program_version", "backend", "scheme", "status", "signature", "case"}
SUMMARY = {"scheme", "cells", "members", "steps", "rejected_steps", "end_time", "step_seconds"}
SUMMARY |= {"volume_error", "max_speed", "step_limited_by", "step_limited_at"}


@pytest.fixture
def samples(project):
    return project / "tests/formats/1"


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_released_call_still_fits(name):
    released = inspect.signature(SIGNATURES[name]).parameters
    present = inspect.signature(pkgutil.resolve_name(f"slackwater.{name}")).parameters
    positional = [key for key, one in released.items() if one.kind != one.KEYWORD_ONLY]
    assert list(present)[: len(positional)] == positional
    for key, one in released.items():
        assert (present[key].kind, present[key].default) == (one.kind, one.default), key
    assert all(one.default is not one.empty for key, one in present.items() if key not in released)


def test_the_public_names_are_listed_and_described():
    errors = {
        "Error": Exception,
        "InputError": ValueError,
        "ComputeError": RuntimeError,
        "WriteError": OSError,
    }
    assert {"run", "check", "open_result", "case_path", "__version__", *errors} <= set(slackwater.__all__)
    assert {"animation", "gauges", "profile", "space_time"} <= set(plot.__all__)
    for name, base in errors.items():
        assert {slackwater.Error, base} <= set(getattr(slackwater, name).__mro__)
    assert slackwater.__version__ in subprocess.check_output(["slackwater", "--version"], text=True)
    for module in slackwater, plot:
        for name in set(module.__all__) - {"__version__"}:
            assert getattr(module, name).__doc__, name


def test_the_labels():
    assert plot.LABELS == {
        "level": "level (m)",
        "depth": "depth (m)",
        "velocity": "velocity (m/s)",
        "discharge": "discharge (m²/s)",
    }


def test_the_shipped_cases():
    for name in (
        *("dam_break", "estuary", "flood_wave", "fluvial", "lake_at_rest", "non_unique", "perturbation"),
        *("reservoir", "tidal_flat", "transcritical", "transcritical_shock"),
    ):
        assert slackwater.case_path(name).is_file()


def test_the_names_of_a_dataset(samples):
    result = slackwater.run(samples / "pond.json", {"time.max_courant": 1})
    assert {name: result[name].dims for name in DIMENSIONS} == DIMENSIONS
    assert "gauge_x" in result.coords
    assert set(result.attrs) >= FILE_ATTRIBUTES | SUMMARY
    members = {"initial.depth": "depth * a", "ensemble": {"depth": [1, 2], "a": [3, 4]}}
    many = slackwater.run(samples / "pond.json", members)
    assert {"member", "ensemble_depth", "a"} <= set(many.coords)
    assert (many.failed.dims, many.gauge_level.dims) == (("member",), ("member", "gauge_time", "gauge"))


@pytest.mark.parametrize(("folder", "status"), [("complete", "complete"), ("stopped", "unfinished")])
def test_a_released_result_opens_and_is_drawn(samples, folder, status):
    result = slackwater.open_result(samples / folder / "pond.h5")
    assert {name: result[name].dims for name in result.variables} == DIMENSIONS
    assert (set(result.attrs), result.status) == (FILE_ATTRIBUTES, status)
    record = plot.gauges({"pond": result}).axes[0].lines[0]
    np.testing.assert_allclose(record.get_ydata(), 1 + 0.001 * record.get_xdata())
    np.testing.assert_array_equal(record.get_xdata(), result.gauge_time)


@pytest.mark.parametrize(
    "line",
    [
        "a.h5 b.h5 --time 50 --field depth --member 0 --no-bed -o out.png",
        "--gauges a.h5 b.h5 --field discharge --show",
        "--gauges --output out.png a.h5 b.h5",
        "a.h5 b.h5 --gauges --measured middle r.csv --measured middle r.csv 2 --show",
        "--map a.h5 b.h5 --field velocity --show",
        "--animate a.h5 b.h5 --field level -o out.gif",
    ],
)
def test_the_flags_of_the_plot_command(samples, drawn_by, line):
    for name in "a.h5", "b.h5":
        Path(name).symlink_to(samples / "complete/pond.h5")
    Path("r.csv").write_text("t,level\n0,1\n100,1.1\n")
    figure = drawn_by(*line.split())
    names = {axes.get_title() for axes in figure.axes} | {one.get_label() for one in figure.axes[0].lines}
    assert {"a", "b"} <= names
    assert [file.name for file in Path().glob("out.*")] == [word for word in line.split() if "out." in word]


@pytest.mark.parametrize(
    ("main", "words"), [(figures.main, "folder --bench --quick"), (plot_command.main, "RESULT --show")]
)
def test_each_command_has_help(main, words, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--help"])
    assert set(words.split()) <= set(capsys.readouterr().out.split())
