"""Runs cases, keeps the finished ones, and reads their results."""

import json
import resource
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Case = dict[str, Any]


class MissingData(Exception):
    pass


class RunFailed(Exception):
    pass


@dataclass
class Run:
    file: Path
    summary: dict[str, Any]
    processor_seconds: float

    def __getitem__(self, variable: str) -> Array:
        with h5py.File(self.file) as result:
            return np.asarray(result[variable], dtype=float)

    @property
    def steps(self) -> int:
        """With the rejected ones."""
        return int(self.summary["steps"] + self.summary["rejected_steps"])

    @property
    def seconds(self) -> float:
        """Of stepping alone."""
        return float(self.summary["step_seconds"])

    def gauge(self, name: str) -> tuple[Array, Array]:
        """Its times and levels."""
        with h5py.File(self.file) as result:
            names = [text.decode() for text in result["gauges/name"]]
        return self["gauges/time"], self["gauges/level"][:, names.index(name)]

    def distances(self, x: float, y: float) -> Array:
        """From a point to every cell's centre."""
        return np.hypot(self["x"][np.newaxis, :] - x, self["y"][:, np.newaxis] - y)


@dataclass
class Runner:
    program: Path
    data: Path
    output: Path
    coarsen: int

    def file(self, name: str) -> str:
        if not (self.data / name).is_file():
            raise MissingData(f"there is no {self.data / name}. Set SLACKWATER_FLUME_DATA.")
        return str(self.data / name)

    def domain(self, raster: str) -> Case:
        return {"raster": self.file(raster)} | ({"coarsen": self.coarsen} if self.coarsen > 1 else {})

    def run(self, name: str, case: Case, *options: str, reuse: bool = True) -> Run:
        self.output.mkdir(parents=True, exist_ok=True)
        case_file, result, record_file = (self.output / (name + end) for end in (".json", ".nc", ".run.json"))
        commit = json.loads(self.call("info", "--json"))["commit"]
        record = json.loads(record_file.read_text()) if reuse and record_file.exists() else {}
        if record.get("case") == case and result.exists():
            print(f"Reusing {result}, which commit {record['commit']} made.", file=sys.stderr)
        else:
            record_file.unlink(missing_ok=True)
            case_file.write_text(json.dumps(case, indent=2))
            start = children_seconds()
            summary = json.loads(self.call("run", case_file, "-o", result, "--fresh", "--json", *options))
            record = dict(case=case, commit=commit, summary=summary, seconds=children_seconds() - start)
            record_file.write_text(json.dumps(record, indent=2))
        return Run(result, record["summary"], record["seconds"])

    def call(self, *words: str | Path) -> str:
        done = subprocess.run([self.program, *words], stdout=subprocess.PIPE, text=True)
        if done.returncode != 0:
            raise RunFailed(f"`slackwater {' '.join(map(str, words))}` ended with status {done.returncode}.")
        return done.stdout


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
