"""Runs a case on a worker thread, while the caller's thread shows progress and hears Ctrl-C."""

import io
import json
import os
import sys
import time
import warnings
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from pathlib import Path
from typing import Any

import xarray as xr

from . import _core, result
from .case import CaseLike, Overrides, load


@cache
def _worker(_process: int) -> ThreadPoolExecutor:
    """Kokkos serves only the thread that started it. A forked process needs a thread of its own."""
    return ThreadPoolExecutor(max_workers=1, thread_name_prefix="slackwater")


def run(
    case: CaseLike,
    overrides: Overrides = None,
    *,
    output: str | os.PathLike[str] | None = None,
    restart: bool = False,
    fresh: bool = False,
    progress: bool | None = None,
) -> xr.Dataset:
    """Runs a case, and returns its result as `open_result` would, with the summary in `attrs`.

    Args:
        case: The path of a case file, or a dict with the same keys.
        overrides: Values by path, as in {"time.end": 10}. None removes a key.
        output: The result file. Without it, a file is written only if the case has output.file.
        restart: Goes on from the checkpoint of that file.
        fresh: Discards an unfinished run of that file, which is otherwise kept.
        progress: Whether to show progress. By default it shows on a terminal or in a notebook.

    Beside what JSON holds, a dict or an override may hold:

    - An array, for a list or for a field with one value for each cell.
    - On the plane, for the domain, a field or a "raster": a DataArray over y and x, as rioxarray gives it; a
      2-D array with the north row first; or the Path of a raster file.
    - A date, or a timedelta of Python, NumPy or pandas, for a time.
    - A pandas Series or a 1-D DataArray, for a boundary, a source or a rating curve, or as the "points"
      of a table. Times in its index are seconds, timedeltas or dates. A date without a zone is UTC.
    - A Series, for a field. Its index is x if it is named "x" or holds floats. Other whole numbers are x
      too, unless they count the rows from 0 or there is one for each cell: then the values are the cells'.

    Warnings are raised as UserWarning, and a failed member among survivors as RuntimeWarning. Ctrl-C
    stops the run, and saves it if it has a file.

    Raises:
        InputError: The case is wrong, or an unfinished run is in the way.
        ComputeError: The computation failed.
        WriteError: A file could not be written.
    """
    loaded = load(case, overrides)
    if output is None and "file" in json.loads(loaded.resolved)["output"]:
        output = loaded.result_file
    if restart and output is None:
        raise _core.InputError("a restart needs the earlier run's file. Give it as output.")
    for warning in _core.warnings_before_run(loaded, Path(output))[len(loaded.warnings) :] if output else []:
        warnings.warn(warning, stacklevel=2)
    monitor = _core.Monitor()
    running = _worker(os.getpid()).submit(_core.run, loaded, os.fspath(output or ""), restart, fresh, monitor)
    try:
        _watch(
            running,
            monitor,
            sys.stderr.isatty() or "ipykernel" in sys.modules if progress is None else progress,
        )
    finally:
        monitor.stop()
        if not running.cancel():
            wait([running])
    error = running.exception()
    if isinstance(error, _core.InputError) and "--fresh" in str(error):
        raise _core.InputError(f"{error} In Python, the flags are restart=True and fresh=True.")
    summary_text, image, notices, run_warnings = running.result()
    summary = json.loads(summary_text)
    for notice in notices:
        print(f"note: {notice}", file=sys.stderr)
    for warning in run_warnings:
        warnings.warn(warning, stacklevel=2)
    for failure in summary["failures"]:
        warnings.warn(failure, RuntimeWarning, stacklevel=2)
    dataset = result.read(Path(output) if output else io.BytesIO(image))
    dataset.attrs["step_seconds"] = summary["step_seconds"]
    return dataset


def _watch(running: Future[Any], monitor: _core.Monitor, show: bool) -> None:
    first: tuple[float, float] | None = None
    shown = False
    while not wait([running], timeout=0.2).done:
        now, share = time.monotonic(), monitor.share_done
        if first is None and share > 0:
            first = now, share
        if show and first is not None and share > first[1]:
            left = (now - first[0]) * (1 - share) / (share - first[1])
            print(f"\r{share:4.0%}, {left:.0f} s left   ", end="", file=sys.stderr, flush=True)
            shown = True
    if shown:
        print("\r" + " " * 30, end="\r", file=sys.stderr, flush=True)
