"""The targets on real terrain. Each is a whole run of a study of validate_plane.py, which can reuse it."""

from functools import partial

from plane_validation import floods, large_step
from plane_validation.report import Row
from plane_validation.runs import Case, Run

from .grids import basin, rate_row
from .machine import Machine


def run_anew(machine: Machine, name: str, case: Case) -> Run:
    return machine.runner.run(name, case, "--threads=1", "--quiet", reuse=False)


def time_to_solution(machine: Machine, name: str, case: Case, least: int) -> list[Row]:
    """The long run of exex2 is made once, and set against the mean of imex2 before and after it."""
    before, explicit, after = (
        run_anew(machine, f"{name}-{scheme}", case | {"scheme": scheme})
        for scheme in ("imex2", "exex2", "imex2")
    )
    gain = 2 * explicit.seconds / (before.seconds + after.seconds)
    return [
        Row("`exex2`", f"{explicit.steps:,} steps in {explicit.seconds:.3g} s"),
        Row("`imex2`", f"{after.steps:,} steps in {before.seconds:.3g} and {after.seconds:.3g} s"),
        Row("Times faster", f"{gain:.1f}", f"{least} or more", gain >= least),
    ]


def with_targets(rows: list[Row]) -> list[Row]:
    """A study's own targets show that the speed was not bought with error."""
    return [row for row in rows if row.target]


def hilo_tide(machine: Machine) -> list[Row]:
    rows = time_to_solution(machine, "hilo-tide", large_step.hilo_tide_case(machine.runner), 30)
    return rows + with_targets(large_step.hilo_tide(machine.runner).rows)


def erie_storm(machine: Machine) -> list[Row]:
    rows = time_to_solution(machine, "erie-storm", large_step.erie_storm_case(machine.runner), 8)
    return rows + with_targets(large_step.erie_storm(machine.runner).rows)


def malpasset(machine: Machine) -> list[Row]:
    """The wet grid has the same friction. It runs after the flood, which gives its size."""
    case = floods.malpasset_case(machine.runner)
    flood = run_anew(machine, "malpasset", case)
    rows, columns = flood["bed"].shape
    wet_case = basin("exex2", columns, 30, rows) | {"friction": case["friction"]}
    (wet,) = machine.best_in_turn(partial(machine.time, wet_case))
    rate = rows * columns * flood.steps / flood.seconds
    return [
        Row("The flood", f"{flood.steps:,} steps in {flood.seconds:.3g} s"),
        rate_row(f"Over all {columns} by {rows} cells", rate),
        rate_row("A wet grid of that size", wet.rate),
        Row("Times the wet grid's rate", f"{rate / wet.rate:.1f}", "6 or more", rate >= 6 * wet.rate),
        *with_targets(floods.malpasset(machine.runner).rows),
    ]
