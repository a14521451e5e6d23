"""Runs the shipped cases and draws them into cases.png and plane_cases.png. Needs h5py and matplotlib."""

import subprocess
import tempfile
from pathlib import Path

import h5py
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes


def draw_line(axes: Axes, name: str, result: h5py.File) -> None:
    x, bed, level = result["x"][:], result["bed"][:], result["level"][-1]
    axes.set(title=name, xlabel="x (m)", ylabel="elevation (m)")
    axes.locator_params(nbins=5)
    if name == "perturbation":  # too small to see beside its bed
        axes.plot(x, 1000 * (level - 3))
        axes.set_ylabel("level above 3 m (mm)")
    else:
        axes.plot(x, level, label="level")
        axes.plot(x, bed, color="saddlebrown", label="bed")


def draw_plane(axes: Axes, name: str, result: h5py.File) -> None:
    frame = 13 if name == "catchment" else -1  # its flood has passed by the end
    x, y, time = result["x"][:], result["y"][:], result["time"][frame]
    wet = result["depth"][frame] > 0.005
    u, v = (np.where(wet, result[velocity][frame], np.nan) for velocity in ("velocity_x", "velocity_y"))
    speed = np.hypot(u, v)
    axes.set(title=f"{name}, at {time:g} s", xlabel="x (m)", ylabel="y (m)", aspect=1, facecolor="wheat")
    axes.contour(x, y, result["bed"][:], 12, colors="tan", linewidths=0.6, linestyles="solid", zorder=0)
    plt.colorbar(axes.pcolormesh(x, y, speed, vmin=0), label="speed (m/s)", shrink=0.8)
    some = np.s_[2::5]
    arrows = (velocity[some, some] / np.nanmax(speed) for velocity in (u, v))
    axes.quiver(x[some], y[some], *arrows, color="white", scale=16)


lines, line_grid = plt.subplots(5, 3, figsize=(11, 11), layout="constrained")
planes, plane_grid = plt.subplots(2, 2, figsize=(11, 6.5), layout="constrained")
free_lines, free_planes = iter(line_grid.flat), iter(plane_grid.flat)
with tempfile.TemporaryDirectory() as folder:
    subprocess.run(["slackwater", "cases", folder], check=True, stdout=subprocess.DEVNULL)
    for case in sorted(Path(folder).glob("*.json")):
        file = case.with_suffix(".nc")
        subprocess.run(["slackwater", "run", case, "-o", file, "--quiet"], check=True)
        with h5py.File(file) as result:
            if "y" in result:
                draw_plane(next(free_planes), case.stem, result)
            else:
                draw_line(next(free_lines), case.stem, result)
for spare in free_lines:
    spare.axis("off")
line_grid.flat[-1].legend(*line_grid.flat[0].get_legend_handles_labels(), loc="center")
lines.savefig("cases.png", dpi=80)
planes.savefig("plane_cases.png", dpi=80)
