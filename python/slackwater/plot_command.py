"""slackwater-plot: draws results, by default as a map of the plane or as a profile of the line."""

import argparse
import os
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import xarray as xr
from matplotlib.animation import FuncAnimation
from matplotlib.figure import Figure

from . import _core, plot
from .plot.common import is_plane
from .plot.histories import MOST_PANELS
from .plot.variables import is_reach
from .result import open_result
from .times import EPOCH, dates_from, is_dated

MAP_OPTIONS = "--no-arrows --limits --min-depth"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="slackwater-plot", description=__doc__)
    parser.add_argument("results", metavar="RESULT", nargs="*", type=Path, help="several are compared")
    parser.add_argument(
        "-o", "--output", type=Path, help="a picture file; by default <result name>.png or .gif"
    )
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument(
        "--time", help="the map or profile at this frame, as seconds, 12h or a date; by default the last"
    )
    kind.add_argument(
        "--gauges",
        nargs="*",
        metavar="NAME",
        help=f"the history at these gauges; by default the first {MOST_PANELS}",
    )
    kind.add_argument("--sections", nargs="*", metavar="NAME", help="the discharge through these sections")
    kind.add_argument("--balance", action="store_true", help="the volume, and what has added to it")
    kind.add_argument("--map", action="store_true", help="for the line, a map over x and time")
    kind.add_argument("--arrival", action="store_true", help="a map of the time at which the flood arrives")
    kind.add_argument("--animate", action="store_true", help="the map or profile at every frame")
    reach = parser.add_mutually_exclusive_group()
    reach.add_argument(
        "--cross-section", type=float, metavar="X", help="for a reach, the cross-section nearest to this x"
    )
    reach.add_argument("--long-profile", action="store_true", help="for a reach, its banks, weirs and water")
    parser.add_argument(
        "--field",
        help="a variable of the result, such as level, depth, discharge, speed (on the plane) or velocity "
        "(on the line); a map also takes rise. By default a profile shows velocity, a gauge shows level, and "
        "a map shows what suits the result",
    )
    parser.add_argument(
        "--measured",
        nargs="+",
        action="append",
        default=[],
        metavar="GAUGE FILE [COLUMN]",
        help="a record to compare",
    )
    parser.add_argument("--member", type=int, help="one member of an ensemble, from 0")
    parser.add_argument(
        "--max",
        action="store_true",
        help="a map of the greatest depth or field; on a profile, the highest level",
    )
    parser.add_argument("--no-bed", action="store_true", help="fit the profile to the surface")
    parser.add_argument("--no-arrows", action="store_true", help="leave the flow out of a map")
    parser.add_argument("--limits", nargs=2, type=float, metavar=("LOW", "HIGH"), help="of a map's colours")
    parser.add_argument("--min-depth", type=float, metavar="METRES", help="a map draws thinner water as land")
    parser.add_argument("--show", action="store_true", help="open a window instead of writing a file")
    return parser


def _arguments(words: list[str] | None) -> argparse.Namespace:
    parser = _parser()
    arguments = parser.parse_args(words)
    if not arguments.results and (taken := arguments.gauges or arguments.sections):
        # The flag came first, and took the files along with any names.
        files = (at for at, word in enumerate(taken) if word.endswith((".h5", ".nc")) or os.path.isfile(word))
        first = next(files, len(taken) - 1)
        arguments.results = list(map(Path, taken[first:]))
        del taken[first:]
    if not arguments.results:
        parser.error("the following arguments are required: RESULT")
    return arguments


def _load(paths: list[Path], member: int | None) -> dict[str, xr.Dataset]:
    distinct = len({path.stem for path in paths}) == len(paths)
    results = {path.stem if distinct else str(path): open_result(path) for path in paths}
    for label, result in results.items():
        if member is not None and "member" in result.dims:
            if not 0 <= member < result.sizes["member"]:
                raise _core.InputError(
                    f"--member {member}: {label} has members 0 to {result.sizes['member'] - 1}."
                )
            results[label] = result.isel(member=member)
    return results


def _record(words: list[str], result: xr.Dataset) -> tuple[Any, Any]:
    if len(words) not in (2, 3):
        raise _core.InputError("--measured takes a gauge, a file, and optionally a column.")
    column = words[2] if len(words) == 3 else ""
    table = _core.read_record(Path(words[1]), *(("", int(column)) if column.isdigit() else (column, 0)))
    if table.dated and not is_dated(result):
        raise _core.InputError(f"{words[1]} has dates, but the run has none. Give time.start as a date.")
    return dates_from(EPOCH, table.keys) if table.dated else table.keys, table.values


def _refuse(arguments: argparse.Namespace, options: str, owner: str) -> None:
    for option in options.split():
        value = getattr(arguments, option[2:].replace("-", "_"))
        if value is not None and value is not False:
            raise _core.InputError(f"{option} belongs to {owner}. Remove it.")


def _history(arguments: argparse.Namespace, results: plot.Results) -> Figure:
    _refuse(arguments, "--max", "a profile, an animation or a map of the plane")
    _refuse(arguments, MAP_OPTIONS, "a map of the plane")
    if arguments.balance or arguments.sections is not None:
        if arguments.measured or arguments.field:
            raise _core.InputError("sections and the balance take no --field or --measured. Remove it.")
        return (
            plot.balance(results) if arguments.balance else plot.sections(results, arguments.sections or None)
        )
    measured = {words[0]: _record(words, next(iter(results.values()))) for words in arguments.measured}
    return plot.gauges(results, arguments.field or "level", measured, arguments.gauges or None)


def _plane(arguments: argparse.Namespace, results: plot.Results) -> Figure | FuncAnimation:
    _refuse(arguments, "--no-bed", "a profile of the line")
    quantity = arguments.field
    if arguments.arrival:
        _refuse(arguments, "--max --field", "another map than --arrival")
        quantity = "arrival_time"
    elif arguments.max:
        quantity = "max_" + {"velocity": "speed"}.get(quantity, quantity or "depth").removeprefix("max_")
    style = not arguments.no_arrows, arguments.limits and tuple(arguments.limits), arguments.min_depth
    if arguments.animate:
        return plot.map_animation(results, quantity, *style)
    return plot.map_view(results, quantity, arguments.time, *style)


def _lower_panel(results: plot.Results) -> str:
    """The velocity, unless a reach has not stored it: there it does not follow from the other fields."""
    reaches = list(filter(is_reach, results.values()))
    if all("velocity" in reach for reach in reaches):
        return "velocity"
    return "discharge" if all(is_reach(one) and "discharge" in one for one in results.values()) else "depth"


def _line(arguments: argparse.Namespace, results: plot.Results) -> Figure | FuncAnimation:
    _refuse(arguments, f"--arrival {MAP_OPTIONS}", "a map of the plane, and this result is of a line")
    if arguments.map:
        _refuse(arguments, "--max", "a profile or an animation")
        return plot.space_time(results, arguments.field)
    quantity = arguments.field or _lower_panel(results)
    if arguments.animate:
        return plot.animation(results, quantity, arguments.max)
    return plot.profile(results, arguments.time, quantity, not arguments.no_bed, arguments.max)


def _reach(arguments: argparse.Namespace, results: plot.Results) -> Figure:
    others = "--gauges --sections --balance --map --arrival --animate --field --no-bed"
    owner = f"another picture than {'--long-profile' if arguments.long_profile else '--cross-section'}"
    _refuse(arguments, f"{others} {MAP_OPTIONS}" + " --measured" * bool(arguments.measured), owner)
    if arguments.long_profile:
        return plot.long_profile(results, arguments.time)
    return plot.cross_section(results, arguments.cross_section, arguments.time)


def _draw(arguments: argparse.Namespace) -> None:
    results = _load(arguments.results, arguments.member)
    picture: Any
    if arguments.long_profile or arguments.cross_section is not None:
        picture = _reach(arguments, results)
    elif arguments.measured or arguments.balance or (arguments.gauges, arguments.sections) != (None, None):
        picture = _history(arguments, results)
        for note in picture.texts:
            print(f"note: {note.get_text()}", file=sys.stderr)
    elif len(kinds := set(map(is_plane, results.values()))) > 1:
        raise _core.InputError("some of these results are of the plane, and some are not. Draw them apart.")
    else:
        picture = (_plane if kinds.pop() else _line)(arguments, results)
    if arguments.show:
        plt.show()
        return
    output = arguments.output or Path(arguments.results[0].stem + (".gif" if arguments.animate else ".png"))
    if arguments.animate:
        picture.save(output, writer="pillow" if output.suffix == ".gif" else None, dpi=90)
    else:
        picture.savefig(output, dpi=130)
    print(output)


def main(words: list[str] | None = None) -> int:
    """Runs the command on these words, by default those of the process, and returns its exit code."""
    arguments = _arguments(words)
    try:
        _draw(arguments)
    except (ValueError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 4 if isinstance(error, OSError) else 2
    finally:
        plt.close("all")
    return 0


if __name__ == "__main__":
    sys.exit(main())
