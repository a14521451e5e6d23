"""Two floods over dry land, against the marks that they left."""

import csv
from pathlib import Path

import numpy as np

from .report import Report, Row, draw_map, panels, rms
from .runs import Case, Run, Runner

WET = 0.01  # m


def read_rows(file: str) -> list[dict[str, str]]:
    return list(csv.DictReader(Path(file).read_text().splitlines(), skipinitialspace=True))


def at_nearest_wet_cell(run: Run, variable: str, mark: dict[str, str]) -> float:
    """A mark lies at the water's edge, where the raster's ground may be above it."""
    distances = np.where(run["max_depth"] > WET, run.distances(float(mark["x"]), float(mark["y"])), np.inf)
    return float(run[variable].flat[np.argmin(distances)])


def merewether_case(runner: Runner) -> Case:
    return {
        "domain": runner.domain("merewether/bed_with_houses.tif"),
        "initial": {"depth": 0},
        "friction": {"manning": {"raster": runner.file("merewether/manning.tif")}},
        "boundaries": {"north": "open", "east": "open"},
        "sources": [{"inflow": 19.7, "circle": [382265, 6354280, 10]}],
        "time": {"end": 1000},
        "output": {"fields": ["depth"]},
    }


def merewether(runner: Runner) -> Report:
    marks = sorted(read_rows(runner.file("merewether/ObservationPoints.csv")), key=lambda mark: mark["ID"])
    run = runner.run("merewether", merewether_case(runner))
    figure, (axes,) = panels(1, 4.6, width=4.8)
    depth = run["max_depth"]
    draw_map(axes, run, np.where(depth > WET, depth, np.nan), "Greatest depth (m)", 1.5, "YlGnBu")
    rows = []
    for mark in marks:
        error = at_nearest_wet_cell(run, "max_level", mark) - float(mark["stage (ARR Report Final)"])
        name = f"Point {mark['ID']}"
        rows.append(Row(f"{name}, error of peak level", f"{error:+.2f} m", "within 0.3 m", abs(error) <= 0.3))
        place = float(mark["x"]), float(mark["y"])
        axes.plot(*place, "ro", markersize=4)
        axes.annotate(mark["ID"], place, (5, -9), textcoords="offset points", color="r", weight="bold")
    return Report(rows, figure)


def malpasset_case(runner: Runner) -> Case:
    return {
        "domain": runner.domain("malpasset/malpasset_15m.tif"),
        "initial": {"level": {"raster": runner.file("malpasset/malpasset_15m_initial_level.tif")}},
        "friction": {"strickler": 30},
        "time": {"end": 4000},
        "output": {"fields": ["depth"]},
    }


def malpasset(runner: Runner) -> Report:
    marks = read_rows(runner.file("malpasset/observations.csv"))
    run = runner.run("malpasset", malpasset_case(runner))
    # No map is drawn: it would copy the terrain, which is under the GPL.
    figure, all_axes = panels(2, 2.8)
    errors = {}
    for axes, kind, title in zip(
        all_axes, ("police", "scale_model"), ("Police marks", "Gauges of the scale model"), strict=True
    ):
        chosen = [mark for mark in marks if mark["kind"] == kind]
        names = [mark["name"][1:] for mark in chosen]
        measured = np.array([float(mark["max_level"]) for mark in chosen])
        computed = np.array([at_nearest_wet_cell(run, "max_level", mark) for mark in chosen])
        errors[kind] = computed - measured
        axes.plot(names, measured, "ko", fillstyle="none", label="Measured")
        axes.plot(names, computed, "x", label="Computed")
        axes.set(xlabel=title, ylabel="Peak level (m)")
        axes.legend()
    police = errors["police"]
    rows = [
        Row("Police marks, RMS error", f"{rms(police):.2f} m", "4 m or less", rms(police) <= 4),
        Row("Police marks, largest error", f"{police[np.argmax(np.abs(police))]:+.1f} m"),
        Row("Gauges of the scale model, RMS error", f"{rms(errors['scale_model']):.2f} m"),
    ]
    for mark in marks:
        if mark["kind"] == "transformer":
            arrival = at_nearest_wet_cell(run, "arrival_time", mark)
            name = f"Arrival at transformer {mark['name']}, which failed at {mark['time']} s"
            rows.append(Row(name, f"{arrival:.0f} s"))
    return Report(rows, figure)
