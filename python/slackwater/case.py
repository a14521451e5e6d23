"""From a path or a dict to a validated case."""

import json
import os
import warnings
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from . import _core
from .arrays import NAME
from .encode import Encoder
from .placing import Arrays

CaseLike = str | os.PathLike[str] | Mapping[str, Any]
Overrides = Mapping[str, Any] | None
ARRAY_CURES = "GDAL's commands are for files. A DataArray has rio.reproject, rio.reproject_match and fillna."


def case_path(name: str) -> Path:
    """The file of a shipped case, such as "dam_break", to give to `run` or `check`.

    Raises InputError for an unknown name, and lists the choices.
    """
    folder = Path(_core.__file__).with_name("cases")
    names = sorted(path.stem for path in folder.glob("*.json"))
    if name.removesuffix(".json") not in names:
        raise _core.InputError(f'there is no shipped case "{name}". The choices are {", ".join(names)}.')
    return (folder / name).with_suffix(".json")


def check(case: CaseLike, overrides: Overrides = None) -> dict[str, Any]:
    """Validates a case without running it, and returns it as a dict with every default filled in.

    `case` and `overrides` are those of `run`. Each warning of the case is raised as a UserWarning.
    Raises InputError, which names the key at fault.
    """
    arrays: dict[str, Any] = {}
    resolved: dict[str, Any] = _restored(json.loads(load(case, overrides, arrays).resolved), arrays)
    return resolved


def _restored(part: Any, arrays: dict[str, Any]) -> Any:
    """A part of a case's JSON, with each array in place of its name."""
    if isinstance(part, dict):
        return {name: _restored(value, arrays) for name, value in part.items()}
    if isinstance(part, list) and arrays:
        return [_restored(value, arrays) for value in part]
    return arrays.get(part, part) if isinstance(part, str) else part


def load(case: CaseLike, overrides: Overrides, named: dict[str, Any] | None = None) -> _core.Case:
    """Reads a case for the solver, and raises its warnings at the caller's caller.

    `named` receives the arrays that stand for rasters, under the names that they have in the case.
    """

    @cache
    def is_plane() -> bool:
        domain = json.loads(_core.document_of(*_encode(case, overrides, Encoder()))).get("domain")
        return isinstance(domain, dict) and ("y" in domain or "raster" in domain)

    @cache
    def count_cells() -> int:
        if is_plane():
            return 0
        return int(json.loads(_read(*_encode(case, overrides, Encoder())).resolved)["domain"]["cells"])

    def read() -> _core.Case:
        if any(raster.header.transform is None for raster in arrays.rasters.values()) and is_plane():
            arrays.place(
                _core.document_of(source, settings), Path() if isinstance(source, str) else source.parent
            )
        return _read(source, settings)

    arrays = Arrays(is_plane)
    encoder = Encoder(count_cells, arrays)
    source, settings = _encode(case, overrides, encoder)
    try:
        loaded = _core.with_rasters(arrays.rasters, read)
    except _core.InputError as error:
        if NAME.search(str(error)) and "gdal" in str(error):
            raise _core.InputError(f"{error}\n{ARRAY_CURES}") from None
        raise
    for warning in encoder.warnings + loaded.warnings:
        warnings.warn(warning, stacklevel=3)
    if named is not None:
        named.update({name: raster.given for name, raster in arrays.rasters.items()})
    return loaded


def _encode(case: CaseLike, overrides: Overrides, encoder: Encoder) -> tuple[str | Path, list[str]]:
    """The case's text or its file, and each override as PATH=VALUE."""
    settings = [f"{path}={encoder.text(value, str(path))}" for path, value in (overrides or {}).items()]
    return encoder.text(case) if isinstance(case, Mapping) else Path(case), settings


def _read(source: str | Path, settings: list[str]) -> _core.Case:
    if isinstance(source, str):
        return _core.Case.from_json(source, Path(), settings)
    return _core.Case.from_file(source, settings)
