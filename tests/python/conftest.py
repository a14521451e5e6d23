import os
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
import rioxarray  # noqa: F401 (it adds .rio)
import xarray as xr
from slackwater import plot_command

# Subprocesses read the variable.
os.environ["MPLBACKEND"] = "agg"
plt.switch_backend("agg")
os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def project():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def terrain():
    """8 rows of 12 cells of 2 m in UTM, north row first. It rises to the north-east, and has a hole."""
    x, y = 382251.25 + 2 * np.arange(12), 6354299.5 - 2 * np.arange(8)
    bed = np.add.outer((y - y[-1]) / 16, (x - x[0]) / 64)
    bed[2, 3] = np.nan
    return xr.DataArray(bed, {"y": y, "x": x}).rio.write_crs(32756).rio.write_nodata(np.nan)


@pytest.fixture(autouse=True)
def with_no_figure_left():
    yield
    plt.close("all")


@pytest.fixture
def drawn_by(monkeypatch):
    """Runs slackwater-plot, and gives the figure that it drew."""

    def draw(*words):
        figures = []
        with monkeypatch.context() as patch:
            patch.setattr(plt, "show", lambda: None)
            patch.setattr(plt, "close", lambda _: figures.append(plt.gcf()))
            assert plot_command.main(list(map(str, words))) == 0
        return figures[0]

    return draw
