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
    """Runs a case file, or a dict whose fields may be arrays, and returns the result.

    `overrides` maps paths to values, as in {"time.end": 10}. A file is written only if `output` or the
    case's output.file names one. An unfinished run of that file is kept: `restart` goes on with it, and
    `fresh` discards it. The summary is in the result's attributes. By default, progress shows on a
    terminal or in a notebook. Raises InputError, ComputeError or WriteError.
    """
    loaded = load(case, overrides)
    if output is None and "file" in json.loads(loaded.resolved)["output"]:
        output = loaded.result_file
    if restart and output is None:
        raise _core.InputError("a restart needs the earlier run's file. Give it as output.")
    if output and (warning := _core.result_name_warning(Path(output))):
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
    return dataset.assign_attrs(step_seconds=summary["step_seconds"])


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
