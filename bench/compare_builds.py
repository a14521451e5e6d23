"""Runs two builds of slackwater_bench in turn, and prints how much faster the second is.

Each figure is the best of its rounds, since other programs can only slow a run. The median of the
rounds' own ratios stands beside it.
"""

import argparse
import json
import os
import statistics
import subprocess
from collections import defaultdict


def rates(program: str, options: argparse.Namespace) -> dict[str, float]:
    """Cells or member steps a second, by benchmark."""
    flags = [f"--benchmark_filter={options.filter}", "--benchmark_min_time=0.1", "--benchmark_format=json"]
    environment = os.environ | {"OMP_NUM_THREADS": str(options.threads)}
    done = subprocess.run([program, *flags], env=environment, check=True, stdout=subprocess.PIPE)
    return {
        "/".join(row["name"].split("/")[:2]): row.get("cells") or row["member_steps"]
        for row in json.loads(done.stdout)["benchmarks"]
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("before")
    parser.add_argument("after")
    parser.add_argument("--filter", default="/(10000|4000000)/", help="picks benchmarks, as a regex")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--threads", type=int, default=1)
    options = parser.parse_args()
    pairs: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for _ in range(options.rounds):
        before, after = rates(options.before, options), rates(options.after, options)
        for name in filter(after.__contains__, before):
            pairs[name].append((before[name], after[name]))
    print("| Benchmark | Before, million/s | After | Ratio | Median ratio |\n|---|---|---|---|---|")
    for name, rounds in pairs.items():
        old, new = map(max, zip(*rounds, strict=True))
        median = statistics.median(b / a for a, b in rounds)
        print(f"| {name} | {old / 1e6:.3g} | {new / 1e6:.3g} | {new / old:.2f} | {median:.2f} |")


if __name__ == "__main__":
    main()
