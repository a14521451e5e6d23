"""Where the water goes: through the sections, and in and out of the domain."""

from collections.abc import Iterable

import matplotlib.pyplot as plt
import xarray as xr
from matplotlib.figure import Figure

from .._core import InputError
from ..times import unit_for
from .common import Results, draw_curve, labelled, median
from .histories import chosen_panels, mark_peak, note_the_rest, panels, samples_of
from .time_axis import label_times
from .variables import literal, over, units_of


def sections(results: xr.Dataset | Results, names: Iterable[str] | None = None) -> Figure:
    """The discharge through each section of the plane, one panel each, with its peak marked.

    `results` and `names` are as for `gauges`, and so is the figure. Raises InputError if there is no such
    section.
    """
    results = labelled(results)
    if any("section" not in result.dims for result in results.values()):
        raise InputError("a result has no sections. Add output.sections to a case of the plane, and run it.")
    held = list(dict.fromkeys(str(name) for result in results.values() for name in result.section.values))
    chosen = chosen_panels("section", held, names, ())
    samples = [samples_of(result) for result in results.values()]
    figure = panels(len(chosen))
    for axes, name in zip(figure.axes, chosen, strict=True):
        for index, (label, result) in enumerate(results.items()):
            if name in result.section.values:
                record = result.section_discharge.sel(section=name)
                curve = draw_curve(axes, result.gauge_time, record, label, index)
                mark_peak(axes, curve, True, "member" in record.dims, index, unit_for(*samples))
                axes.set(title=literal(name), ylabel=f"discharge ({units_of(record)})")
        axes.legend(fontsize="small")
    label_times(figure.axes[-1].xaxis, samples)
    if names is None:
        note_the_rest(figure, "sections", len(held))
    return figure


def balance(results: xr.Dataset | Results) -> Figure:
    """The change in the volume of water, and what each side and kind of source has added to it.

    Each of `results` has a panel, which is among the figure's `axes`. An ensemble shows the median of each
    term. A term that stays zero is left out. Raises InputError if a result has no balance.
    """
    results = labelled(results)
    if any("balance_volume" not in result or "time" not in result.dims for result in results.values()):
        raise InputError("a result has no balance over time. Draw the whole of it.")
    size = 9, 1.5 + 3 * len(results)
    figure, grid = plt.subplots(len(results), sharex=True, squeeze=False, figsize=size, layout="constrained")
    for axes, (label, result) in zip(grid[:, 0], results.items(), strict=True):
        volume = result.balance_volume
        change = median(volume - volume.isel(time=0))
        axes.plot(result.time, change, color="0.75", linewidth=4, label="change in volume")
        terms = [name for name in over(result, "time") if name.startswith("balance_") and name != volume.name]
        for index, name in enumerate(terms):
            if result[name].fillna(0).any():
                words = literal(name.removeprefix("balance_"))
                axes.plot(result.time, median(result[name]), f"C{index}", linewidth=1.4, label=words)
        members = f", median of {result.sizes['member']} members" if "member" in result.dims else ""
        axes.set(title=literal(label) + members, ylabel=f"gained since the start ({units_of(volume)})")
        axes.axhline(0, color="black", linewidth=0.5)
        axes.legend(fontsize="small")
    label_times(grid[-1, 0].xaxis, results.values())
    return figure
