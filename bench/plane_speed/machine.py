"""Times short runs on threads and ranks, and throws their results away."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from plane_validation.runs import Case, RunFailed, Runner


@dataclass
class Timed:
    summary: dict[str, Any]
    peak_bytes: list[int]  # of each rank

    @property
    def rate(self) -> float:
        """Cells a second, over all attempted steps."""
        attempts = self.summary["steps"] + self.summary["rejected_steps"]
        return float(self.summary["cells"] * attempts / self.summary["step_seconds"])


@dataclass
class Machine:
    runner: Runner
    launcher: list[str]
    repeats: int

    def side(self, full: int) -> int:
        return max(full // self.runner.coarsen, 8)

    def has_mpi(self) -> bool:
        return bool(json.loads(self.runner.call("info", "--json"))["mpi"])

    def time(self, case: Case, threads: int = 1, ranks: int = 1) -> Timed:
        self.runner.output.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self.runner.output) as folder:
            Path(folder, "case.json").write_text(json.dumps(case))
            command = [*self.launcher, "-n", str(ranks)] if ranks > 1 else []
            command += [sys.executable, "-S", str(Path(__file__).with_name("peak_memory.py")), folder]
            command += [str(self.runner.program), "run", "case.json", "--json", "--quiet"]
            command += [f"--threads={threads}"]
            try:
                done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True)
            except OSError as error:
                raise RunFailed(f"cannot start {command[0]}: {error.strerror}.") from error
            if done.returncode != 0:
                raise RunFailed(f"`{' '.join(command)}` ended with status {done.returncode}.")
            peaks = [int(file.read_text()) for file in Path(folder).glob("*.peak")]
        return Timed(json.loads(done.stdout), peaks)

    def time_two_at_once(self, case: Case) -> Timed:
        """The slower of two independent runs, since a step on two threads also waits for the slower."""
        with ThreadPoolExecutor(2) as pool:
            return min(pool.map(self.time, [case, case]), key=lambda timed: timed.rate)

    def best_in_turn(self, *runs: Callable[[], Timed]) -> list[Timed]:
        """The runs take turns, so that a busy machine slows all alike."""
        rounds = [[run() for run in runs] for _ in range(self.repeats)]
        return [max(tries, key=lambda timed: timed.rate) for tries in zip(*rounds, strict=True)]
