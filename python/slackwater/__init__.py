"""A shallow-water solver that steps at the speed of the water."""

from ._core import ComputeError, Error, InputError, WriteError
from ._core import version as __version__
from .case import case_path, check
from .result import open_result
from .runner import run

__all__ = [
    "ComputeError",
    "Error",
    "InputError",
    "WriteError",
    "__version__",
    "case_path",
    "check",
    "open_result",
    "run",
]
