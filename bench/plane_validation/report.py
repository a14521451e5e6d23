"""What a study finds, as a table and a picture."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LightSource
from matplotlib.figure import Figure

from .runs import Array, Run


@dataclass
class Row:
    measure: str
    found: str
    target: str = ""
    met: bool | np.bool_ | None = None

    def __post_init__(self) -> None:
        if self.met is not None:
            self.met = bool(self.met)


@dataclass
class Report:
    rows: list[Row]
    picture: Figure | None = None


def print_table(rows: list[Row]) -> None:
    print("| Measure | Found | Target | Verdict |\n|---|---|---|---|")
    for row in rows:
        verdict = "" if row.met is None else "met" if row.met else "**missed**"
        print(f"| {row.measure} | {row.found} | {row.target} | {verdict} |")
    print(flush=True)


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def panels(count: int, height: float, width: float = 9) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, [figure.add_subplot(1, count, place + 1) for place in range(count)]


def draw_map(axes: Axes, run: Run, values: Array, label: str, top: float, colours: str = "viridis") -> None:
    """Draws the values that are not NaN, from 0 to top, over shaded ground."""
    x, y, bed = run["x"], run["y"], run["bed"]
    size = x[1] - x[0]
    extent = (x[0] - size / 2, x[-1] + size / 2, y[-1] - size / 2, y[0] + size / 2)
    shade = LightSource().hillshade(np.nan_to_num(bed, nan=np.nanmax(bed)), dx=size, dy=size)
    axes.imshow(np.where(np.isnan(bed), np.nan, shade), extent=extent, cmap="gray", vmin=-1, vmax=1.2)
    image = axes.imshow(values, extent=extent, cmap=colours, vmin=0, vmax=top, interpolation="nearest")
    axes.figure.colorbar(image, ax=axes, label=label, extend="max", shrink=0.8)
    axes.set(xticks=[], yticks=[])
