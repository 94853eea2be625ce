"""Shows for every solver how its time for one step drifts along a family.

Verdicts rest on steps, so work that a solver does not count shows here as a step that grows dearer.
A step of `independent-set-branching` works on a row of bits, and one of `lcs-sat` is a learnt clause; both grow with
the instance. `word-enumeration` starts at only 1 ns a step.

Usage:
    hardlab sweep scripts/drift.toml --out bench_results/drift
    python3 scripts/drift.py hardlab bench_results/drift
"""

import argparse
import csv
import json
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

# Shorter runs mostly measure their start.
FLOOR = 5e-4
# No family builds a `string-formula`, so this solver has no sizes to run along.
WITHOUT_FAMILY = "string-search"


@dataclass(frozen=True, order=True)
class Point:
    size: int
    nanoseconds: float


def read_series(folder: Path) -> dict[str, dict[str, list[Point]]]:
    """The points above the floor, by solver and experiment. A run that was cut off counts if it knew its steps."""
    series: dict[str, dict[str, list[Point]]] = defaultdict(lambda: defaultdict(list))
    with (folder / "results.csv").open(newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            seconds, steps = float(row["cpu_seconds"] or 0), int(row["steps"] or 0)
            if seconds >= FLOOR and steps > 0:
                series[row["solver"]][row["experiment"]].append(Point(int(row["size"]), 1e9 * seconds / steps))
    return series


def drift(points: list[Point]) -> float:
    return max(points).nanoseconds / min(points).nanoseconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("hardlab")
    parser.add_argument("run", type=Path)
    arguments = parser.parse_args()
    listed = subprocess.run(
        [arguments.hardlab, "list", "solvers", "--json"], check=True, capture_output=True, text=True
    )
    names = [solver["name"] for solver in json.loads(listed.stdout)]
    series, missing = read_series(arguments.run), []
    print("| solver | family with the most drift | sizes | ns for a step | drift |\n|---|---|---|---|---|")
    for name in names:
        usable = {experiment: points for experiment, points in series[name].items() if len(points) >= 2}
        if usable:
            experiment, points = max(usable.items(), key=lambda item: drift(item[1]))
            first, last = min(points), max(points)
            steps = f"{first.nanoseconds:,.0f} to {last.nanoseconds:,.0f}"
            print(f"| `{name}` | {experiment} | {first.size} to {last.size} | {steps} | {drift(points):.1f}× |")
        elif name not in ("auto", WITHOUT_FAMILY) and not name.endswith("-as-printed"):
            missing.append(name)
    if missing:
        sys.exit(f"fewer than two runs above the clock's floor: {', '.join(missing)}")


if __name__ == "__main__":
    main()
