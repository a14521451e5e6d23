"""The records of the gauges."""

from collections.abc import Iterable, Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd  # type: ignore[import-untyped]
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._core import InputError
from ..times import Unit, describe, on_axis_of, unit_for
from .common import Results, draw_curve, labelled, require_one_unit
from .time_axis import label_times
from .variables import axis_label, gauge_record, gauge_variables, literal, require_choice

MOST_PANELS = 12


def samples_of(result: xr.Dataset) -> xr.Dataset:
    """The gauges' times in place of the frames', since a user may have cut or dropped either."""
    return xr.Dataset(coords={"time": result.gauge_time.values})


def _record(record: Any, name: str, result: xr.Dataset) -> tuple[Any, Any]:
    """A measured record, with its times on the result's axis."""
    if isinstance(record, xr.DataArray):
        record = record.to_series()
    times, values = (record.index, record) if isinstance(record, pd.Series) else record
    run = result if "time" in result.dims else samples_of(result)
    return on_axis_of(run, times, f'the record for gauge "{name}"'), values


def mark_peak(axes: Axes, curve: xr.DataArray, signed: bool, is_median: bool, index: int, unit: Unit) -> None:
    """The peak of a signed quantity is its greatest size, in either direction."""
    if curve.isnull().all():
        return
    peak = curve[int(np.nanargmax(abs(curve) if signed else curve))]
    # A large river's discharge reads better without an exponent.
    value = format(float(peak), (".4g" if abs(peak) < 1000 else ".0f") if signed else ".3f")
    label = f"peak{' of the median' * is_median} {value}, {describe(peak.gauge_time, unit)}"
    axes.scatter(
        [peak.gauge_time.values[()]],
        [float(peak)],
        30,
        f"C{index}",
        edgecolors="black",
        zorder=3,
        label=label,
    )


def _place(record: xr.DataArray) -> str:
    if "gauge_y" in record.coords:
        return f", at x = {float(record.gauge_x):.8g} m, y = {float(record.gauge_y):.8g} m"
    return f", at x = {float(record.gauge_x):g} m" if "gauge_x" in record.coords else ""


def _draw_gauge(axes: Axes, results: Results, name: str, quantity: str, unit: Unit) -> None:
    for index, (label, result) in enumerate(results.items()):
        if name in result.gauge.values:
            record = gauge_record(result, quantity).sel(gauge=name)
            curve = draw_curve(axes, result.gauge_time, record, label, index)
            mark_peak(axes, curve, quantity != "level", "member" in record.dims, index, unit)
            axes.set(title=literal(name) + _place(record), ylabel=axis_label(result, quantity, "gauge_"))


def chosen_panels(
    kind: str, held: list[str], names: Iterable[str] | None, measured: Iterable[str]
) -> list[str]:
    named = [names] if isinstance(names, str) else [] if names is None else list(map(str, names))
    chosen = list(dict.fromkeys([*named, *measured]))
    for name in chosen:
        require_choice(kind, name, held)
    if names is None:
        others = [name for name in held if name not in chosen]
        return sorted(chosen + others[: max(MOST_PANELS - len(chosen), 0)], key=held.index)
    if not chosen:
        raise InputError(f"name at least one {kind}, or leave the names out.")
    return chosen


def panels(count: int) -> Figure:
    return plt.subplots(count, sharex=True, figsize=(9, 1 + 2.3 * count), layout="constrained")[0]


def note_the_rest(figure: Figure, kind: str, held: int) -> None:
    if (drawn := len(figure.axes)) < held:
        note = f"{drawn} of {held} {kind}. Choose others with --{kind} NAME..., or names= in Python."
        figure.suptitle(note, fontsize="medium")


def gauges(
    results: xr.Dataset | Results,
    quantity: str = "level",
    measured: Mapping[str, Any] | None = None,
    names: Iterable[str] | None = None,
) -> Figure:
    """The history at each gauge, one panel each, with its peak marked and timed in the legend.

    The peak is that of the record as drawn: the highest level, or the greatest size of another quantity.

    Args:
        results: A result, or several by label, which are overlaid. An ensemble is drawn as its median,
            quartiles and range, and its peak is the median's.
        quantity: What the gauges recorded: level, discharge, or any other gauge_<quantity> of the result.
            On the plane, speed and discharge are the sizes of their two parts.
        measured: Records to compare, by gauge name. Each is a pair of times and values, a pandas Series
            or a 1-D DataArray. Its times may have any form that `profile` takes.
        names: The gauges to draw, in this order. By default they are the first twelve, under a note if
            there are more. A gauge with a measured record is always drawn.

    Returns a figure with the panels as its `axes`. Their data are in seconds, whichever unit the ticks
    show, or in dates if the run has dates. Raises InputError if there is no such gauge or quantity.
    """
    results = labelled(results)
    if any("gauge" not in result.dims for result in results.values()):
        raise InputError("a result has no gauges. Add output.gauges to its case, and run it again.")
    for result in results.values():
        require_choice("gauge record", quantity, gauge_variables(result))
    require_one_unit(results, quantity)
    held = list(dict.fromkeys(str(name) for result in results.values() for name in result.gauge.values))
    chosen = chosen_panels("gauge", held, names, measured or {})
    samples = [samples_of(result) for result in results.values()]
    figure = panels(len(chosen))
    for axes, name in zip(figure.axes, chosen, strict=True):
        _draw_gauge(axes, results, name, quantity, unit_for(*samples))
        if measured and name in measured:
            times, values = _record(measured[name], name, next(iter(results.values())))
            axes.plot(times, values, "k.", markersize=4, label="measured", scalex=False)
        axes.legend(fontsize="small")
    label_times(figure.axes[-1].xaxis, samples)
    if names is None:
        note_the_rest(figure, "gauges", len(held))
    return figure
