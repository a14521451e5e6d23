"""Tabulates each kernel's registers and spills from the log of a CUDA build, and fails on a spill.

Usage: cmake --build --preset cuda --clean-first > cuda.log && python3 bench/cuda_registers.py cuda.log
"""

import re
import subprocess
import sys
from pathlib import Path

ENTRY = re.compile(
    r"Compiling entry function '(\w+)'.*?(\d+) bytes stack frame, "
    r"(\d+) bytes spill stores.*?Used (\d+) registers",
    re.DOTALL,
)
WRAPPERS = ("OnBatch", "OnStrip", "OnCrew", "OnSwath")


def main() -> int:
    kernels: dict[str, list[int]] = {}
    for symbol, stack, spills, registers in ENTRY.findall(Path(sys.argv[1]).read_text()):
        name = subprocess.run(["c++filt", symbol], check=True, capture_output=True, text=True).stdout
        # Every kernel of a step is launched through OverSlots or OverTeams.
        if launched := re.search(r"Over(?:Slots|Teams)<(.*?)Kokkos", name):
            ours = re.findall(r"::(\w+)", launched[1])
            kernel = next(word for word in ours if word[0].isupper() and word not in WRAPPERS)
            if "serial_walk" in ours or kernel == "FoldInTurn":
                continue  # compiled, but launched only on a CPU
            kernel = f"plane::{kernel}" if "plane::" in launched[1] else kernel
            worst = kernels.setdefault(kernel, [0, 0, 0])
            worst[:] = map(max, worst, (int(registers), int(stack), int(spills)))
    print("| Kernel | Registers | Stack, bytes | Spills, bytes |\n|---|---|---|---|")
    for kernel, figures in sorted(kernels.items()):
        print(f"| {kernel} | " + " | ".join(map(str, figures)) + " |")
    return 0 if kernels and not any(spills for _, _, spills in kernels.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
