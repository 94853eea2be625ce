"""The speed of the data graph solvers. Times are those of the whole process."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from peers.bisimulation import SYSTEMS, run_classes, write_system
from peers.common import Row, Run, main, megabytes, must, require, seconds

EDGES = 1_000_000
TREE_NODES = 100_000


def row(work: str, runs: Sequence[Run]) -> Row:
    times, peak = [run.cpu_seconds for run in runs], max(run.peak_bytes for run in runs)
    return Row(work, "", f"{seconds(times)}, {megabytes(peak)}")


def classical_row(hardlab: Path, folder: Path, name: str, repeats: int) -> Row:
    system = folder / "system.aut"
    write_system(system, SYSTEMS[name], EDGES)
    runs = [run_classes(hardlab, system, 0)[0] for _ in range(repeats)]
    return row(f"`classes --bound 0`, {EDGES:,} edges, {name}", runs)


def tree_row(hardlab: Path, folder: Path, answer: str, repeats: int) -> Row:
    pair = folder / "trees.json"
    must(hardlab, "generate", "tree-bisimulation", "--size", TREE_NODES, "--set", f"answer={answer}", "-o", pair)
    runs = [must(hardlab, "solve", pair) for _ in range(repeats)]
    for run in runs:
        require(re.match(rf"{answer}\b.*\(checked\)", run.output, re.DOTALL) is not None, f"no checked {answer}")
    return row(f"one-way bisimulation of random recursive trees of {TREE_NODES:,} nodes, {answer}", runs)


def mondial_row(hardlab: Path, corpus: Path, repeats: int) -> Row:
    results = [run_classes(hardlab, corpus / "graphs" / "mondial-europe.xml", 2) for _ in range(repeats)]
    return row(f"`classes --bound 2` on Mondial ({results[0][1]:,} classes)", [run for run, _ in results])


def rows(hardlab: Path, corpus: Path, repeats: int) -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        classical = [classical_row(hardlab, Path(folder), name, repeats) for name in SYSTEMS]
        trees = [tree_row(hardlab, Path(folder), answer, repeats) for answer in ("yes", "no")]
    return [*classical, *trees, mondial_row(hardlab, corpus, repeats)]


if __name__ == "__main__":
    main(rows)
