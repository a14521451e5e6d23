"""From a path or a dict to a validated case."""

import datetime
import json
import math
import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from . import _core

CaseLike = str | os.PathLike[str] | Mapping[str, Any]
Overrides = Mapping[str, Any] | None


def case_path(name: str) -> Path:
    """The file of a shipped case, such as "dam_break"."""
    folder = Path(_core.__file__).with_name("cases")
    names = sorted(path.stem for path in folder.glob("*.json"))
    if name.removesuffix(".json") not in names:
        raise _core.InputError(f'there is no shipped case "{name}". The choices are {", ".join(names)}.')
    return (folder / name).with_suffix(".json")


def check(case: CaseLike, overrides: Overrides = None) -> dict[str, Any]:
    """Validates a case, and returns it with every default filled in."""
    resolved: dict[str, Any] = json.loads(load(case, overrides).resolved)
    return resolved


def load(case: CaseLike, overrides: Overrides) -> _core.Case:
    settings = [f"{path}={json.dumps(_plain(value))}" for path, value in (overrides or {}).items()]
    if isinstance(case, Mapping):
        loaded = _core.Case.from_json(json.dumps(_plain(case)), Path(), settings)
    else:
        loaded = _core.Case.from_file(Path(case), settings)
    for warning in loaded.warnings:
        warnings.warn(warning, stacklevel=3)
    return loaded


def _plain(value: Any, depth: int = 0) -> Any:
    """What JSON can hold. A NaN or a masked value stays visible, so that the reader names its key."""
    if depth > 40:  # the reader refuses this nesting, in its own words
        return None
    if isinstance(value, Mapping):
        return {str(key): _plain(part, depth + 1) for key, part in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(part, depth + 1) for part in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if value is None or isinstance(value, str | int):
        return value
    if not hasattr(value, "__array__"):
        raise _core.InputError(f"a case cannot hold {value!r}. Give numbers, text, lists, arrays and dicts.")
    array = np.asanyarray(value)
    if array.dtype.kind == "f" and not np.ma.is_masked(array) and np.isfinite(array).all():
        return array.astype(float).tolist()
    return _plain((array.astype("datetime64[us]") if array.dtype.kind == "M" else array).tolist(), depth)
