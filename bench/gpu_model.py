"""Prints the model on paper of a plane on 1 to 1,024 GPUs. docs/performance.md explains it."""

import math
from dataclasses import dataclass

# Assumed: bytes a second, and seconds.
MEMORY, NETWORK = 1.2e12, 12.5e9
LAUNCH, WAIT, MESSAGE = 4e-6, 5e-6, 5e-6
ITERATIONS, COARSE_LEVELS = 10, 7  # of a step's two solves, at a Courant number of 40


@dataclass
class Step:
    bytes_a_cell: float
    launches: int
    waits: int
    exchanges: int
    bytes_a_border_cell: float
    reductions: int
    gatherings: int = 0
    gathered_bytes_a_rank: float = 0


def explicit_step(_side: float) -> Step:
    return Step(467, 7, 1, 5, 240, 1)


def implicit_step(side: float) -> Step:
    # Cuts fall on units of about a 64th of a block's side, and a level is shared while they halve evenly.
    shared = max(2, int(math.log2(side)) - 7)
    return Step(
        bytes_a_cell=1254 + 175 * ITERATIONS,
        launches=13 + 2 * COARSE_LEVELS + (8 + 2 * COARSE_LEVELS) * ITERATIONS,
        waits=1 + ITERATIONS,
        exchanges=1 + 2 * (8 + shared) + (2 + 2 * shared) * ITERATIONS,
        bytes_a_border_cell=960 + 60 * ITERATIONS,
        reductions=1 + 2 * ITERATIONS,
        gatherings=2 + ITERATIONS,
        gathered_bytes_a_rank=side**2 / 4 ** (shared + 1) * (40 + 4 * ITERATIONS),
    )


def seconds(step: Step, side: float, gpus: int) -> float:
    """No part overlaps another."""
    alone = step.bytes_a_cell * side**2 / MEMORY + step.launches * LAUNCH + step.waits * WAIT
    if gpus == 1:
        return alone
    packed = 2 * LAUNCH + WAIT
    halos = step.exchanges * (packed + MESSAGE) + 4 * side * step.bytes_a_border_cell / NETWORK
    tree = MESSAGE * math.log2(gpus)
    # A gathering first shares its sizes.
    gathered = step.gatherings * (packed + 2 * tree) + gpus * step.gathered_bytes_a_rank / NETWORK
    return alone + halos + step.reductions * (WAIT + tree) + gathered


def main() -> None:
    counts = [1, 4, 16, 64, 256, 1024]
    print(
        "| GPUs | " + " | ".join(f"{gpus:,}" for gpus in counts) + " |\n" + "|---" * (1 + len(counts)) + "|"
    )
    for name, side, grows in (("4096² cells for each GPU", 4096, True), ("8192² cells in all", 8192, False)):
        for scheme, step_on in (("exex2", explicit_step), ("imex2", implicit_step)):
            shares = []
            for gpus in counts:
                own = side if grows else side / math.sqrt(gpus)
                ideal = seconds(step_on(side), side, 1) * (own / side) ** 2
                shares.append(f"{ideal / seconds(step_on(own), own, gpus):.0%}")
            print(f"| `{scheme}`, {name} | " + " | ".join(shares) + " |")


if __name__ == "__main__":
    main()
