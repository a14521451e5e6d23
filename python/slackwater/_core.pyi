from pathlib import Path

version: str

class Error(Exception): ...
class InputError(Error, ValueError): ...
class ComputeError(Error, RuntimeError): ...
class WriteError(Error, OSError): ...

class Case:
    resolved: str
    warnings: list[str]
    result_file: Path
    @staticmethod
    def from_file(file: Path, overrides: list[str], /) -> Case: ...
    @staticmethod
    def from_json(text: str, folder: Path, overrides: list[str], /) -> Case: ...

class Monitor:
    share_done: float
    def stop(self) -> None: ...

class Table:
    keys: list[float]
    values: list[float]
    dated: bool

def run(
    case: Case, file: str, restart: bool, fresh: bool, monitor: Monitor, /
) -> tuple[str, bytes, list[str]]: ...
def read_record(file: Path, name: str, number: int, /) -> Table: ...
