"""Two tsunamis against their records, and a lake's seiches against linear theory."""

import math

import numpy as np

from .large_step import ERIE_AXIS, ERIE_GAUGES, hilo_harbour
from .report import Report, Row, panels
from .runs import Array, Runner


def monai(runner: Runner) -> Report:
    # The raster's header calls its first point a corner, which moves the bed by half a cell.
    shift, end = 0.007, 22.5
    gauges = {f"Gauge {n}": [4.521 + shift, y + shift] for n, y in ((5, 1.196), (7, 1.696), (9, 2.196))}
    record = np.loadtxt(runner.file("monai/output_ch5-7-9.txt"), skiprows=1)
    record = record[record[:, 0] <= end]
    case = {
        "domain": runner.domain("monai/Benchmark_2_Bathymetry.asc"),
        "initial": {"level": 0},
        "friction": {"manning": 0.01},
        "boundaries": {"west": {"level": {"file": runner.file("monai/Benchmark_2_input.txt")}}},
        "time": {"end": end},
        "output": {"fields": ["depth"], "gauges": gauges, "gauge_interval": 0.05},
    }
    run = runner.run("monai", case)
    figure, all_axes = panels(3, 2.6)
    rows = []
    for name, measured, axes in zip(gauges, record.T[1:], all_axes, strict=True):
        times, levels = run.gauge(name)
        error = 100 * levels.max() / measured.max() - 1
        rows.append(Row(f"{name}, error of peak level", f"{error:+.1%}", "within 15%", abs(error) <= 0.15))
        axes.plot(record[:, 0], measured, "k", linewidth=0.8, label="Measured")
        axes.plot(times, 100 * levels, label="Computed")
        axes.set(title=name, xlabel="Time (s)", xlim=(10, end), ylim=(-1.5, 5.5))
    all_axes[0].set_ylabel("Level (cm)")
    all_axes[0].legend()
    wet_valley = (run.distances(5.1575 + shift, 1.88 + shift) < 0.15) & (run["max_depth"] > 0.001)
    run_up = np.max(run["bed"], where=wet_valley, initial=0)
    rows.append(Row("Run-up in the valley", f"{run_up:.3f} m", "0.07 to 0.11 m", 0.07 <= run_up <= 0.11))
    return Report(rows, figure)


def hilo_tsunami(runner: Runner, boundary: str = "level") -> Report:
    """The source holds the level but lets some waves out, which lies between our two boundaries."""
    record = np.loadtxt(runner.file("hilo_harbour/TG_1617760_detided.txt"))
    record = record[np.isfinite(record[:, 1])]
    window = np.arange(5000, 12501, 10)
    measured = np.interp(window, record[:, 0] - 23736, record[:, 1])
    forcing = {"file": runner.file("hilo_harbour/se_dat_converted.csv")}
    case = hilo_harbour(runner) | {
        "boundaries": {"north": {boundary: forcing}},
        # Nothing arrives before the start, and nothing after the window counts.
        "time": {"start": 1920, "end": int(window[-1])},
        "output": {"fields": ["depth"], "gauges": {"Tide gauge": [4654, 2318]}, "gauge_interval": 10},
    }
    computed = np.interp(window, *runner.run(f"hilo-tsunami-{boundary}", case).gauge("Tide gauge"))
    misfit = np.sum((measured - computed) ** 2) / np.sum(computed**2)
    figure, (axes,) = panels(1, 2.8)
    axes.plot(window, measured, "k", linewidth=0.8, label="Measured")
    axes.plot(window, computed, label="Computed")
    axes.set(xlabel="Time (s)", ylabel="Level (m)")
    axes.legend(ncols=2)
    return Report([Row(f"Misfit, with `{boundary}`", f"{misfit:.2f}", "below 0.5", misfit < 0.5)], figure)


def hilo_incoming(runner: Runner) -> Report:
    return hilo_tsunami(runner, "incoming_wave")


def spectrum(times: Array, levels: Array) -> tuple[Array, Array]:
    """Periods in hours, longest first, and amplitudes. The window's side lobes are near a thousandth."""
    window, padded = np.blackman(len(levels)), 64 * len(levels)
    amplitudes = np.abs(np.fft.rfft((levels - levels.mean()) * window, padded)) * 2 / window.sum()
    frequencies = np.fft.rfftfreq(padded, (times[1] - times[0]) / 3600)
    return np.asarray(1 / frequencies[1:], dtype=float), amplitudes[1:]


def erie_seiches(runner: Runner) -> Report:
    linear_periods = [14.30, 9.04, 5.88, 4.21]
    along = f"((x - 480000) * {math.cos(ERIE_AXIS):.6f} + (y - 4675000) * {math.sin(ERIE_AXIS):.6f})"
    case = {
        "domain": runner.domain("lake_erie/erie_500m.tif"),
        "initial": {"level": f"0.03 * {along} / 200000"},
        "time": {"end": "6 days"},
        "output": {"fields": ["depth"], "gauges": ERIE_GAUGES, "gauge_interval": 600},
    }
    run = runner.run("erie-seiches", case)
    (periods, east), (_, west) = (spectrum(*run.gauge(name)) for name in ERIE_GAUGES)
    # A mode of the whole lake shows at both ends, and that of a bay does not.
    both = np.sqrt(east * west)
    # A tilt hardly excites the third mode, so the floor is only just above the side lobes.
    is_peak = (both[1:-1] > both[:-2]) & (both[1:-1] > both[2:]) & (both[1:-1] > 0.003 * both.max())
    peaks = periods[1:-1][is_peak]
    figure, (axes,) = panels(1, 2.8)
    for name, amplitudes in zip(ERIE_GAUGES, (east, west), strict=True):
        axes.semilogy(periods, 1000 * amplitudes, label=name)
    axes.vlines(linear_periods, 0.01, 50, "k", "dotted", label="Linear periods")
    axes.set(xlabel="Period (h)", ylabel="Amplitude (mm)", xlim=(3, 18), ylim=(0.01, 50))
    axes.legend(loc="lower right")
    rows = []
    for mode, linear in enumerate(linear_periods, 1):
        period = peaks[np.argmin(np.abs(peaks - linear))]
        error = period / linear - 1
        found, target = f"{period:.2f} h ({error:+.1%})", f"{linear:.2f} h, within 3%"
        rows.append(Row(f"Period of mode {mode}", found, target, abs(error) <= 0.03))
    return Report(rows, figure)
