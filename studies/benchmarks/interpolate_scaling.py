"""Time and peak memory of `radialis interpolate --neighbours 20`, from file to file, on one thread.

Usage: python3 studies/benchmarks/interpolate_scaling.py [COUNT...]
Each run has COUNT random nodes in the unit square, and as many random points, all with 17 digits.
"""

import math
import os
import random
import sys
import tempfile
from pathlib import Path

RADIALIS = Path(__file__).resolve().parents[2] / "build/bin/radialis"


def surface(x: float, y: float) -> float:
    return math.sin(4 * x) * math.cos(3 * y)


def measure(count: int, folder: Path) -> str:
    data, points, out = (folder / name for name in ["data.csv", "points.csv", "out.csv"])
    draw = random.Random(count).random
    with open(data, "w") as nodes, open(points, "w") as targets:
        for _ in range(count):
            x, y = draw(), draw()
            nodes.write(f"{x},{y},{surface(x, y)}\n")
            targets.write(f"{draw()},{draw()}\n")
    options = ["--at", points, "--out", out, "--neighbours", "20", "--threads", "1"]
    child = os.posix_spawn(RADIALIS, [RADIALIS, "interpolate", data, *options], os.environ)
    _, status, usage = os.wait4(child, 0)
    if status != 0:
        sys.exit("radialis failed")
    with open(out) as file:
        next(file)
        rows = (map(float, line.split(",")) for line in file)
        error = max(abs(surface(x, y) - value) for x, y, value in rows)
    seconds = usage.ru_utime + usage.ru_stime
    return f"{count},{seconds:.2f},{usage.ru_maxrss * 1024 / 1e6:.0f},{error:.1e}"


if __name__ == "__main__":
    print("points,cpu_seconds,peak_megabytes,error")
    for argument in sys.argv[1:] or ["200000", "600000", "2000000"]:
        with tempfile.TemporaryDirectory() as scratch:
            print(measure(int(argument), Path(scratch)), flush=True)
