"""The runner's own cost for each measurement, beside hyperfine.

Both start the hardlab binary a thousand times to solve one tiny formula. The sweep's figure is its whole
wall time over its runs, so it also holds the rows that it writes and the report at its end.
"""

import json
import shlex
import tempfile
import time
from pathlib import Path

from peers.common import Row, main, must, seconds

RUNS = 1000
SWEEP = f"""
[[experiment]]
family = "random-3cnf"
sizes = 3
solvers = "sat-brute-force"
repeats = {RUNS}
"""


def rows(hardlab: Path, corpus: Path, repeats: int) -> list[Row]:
    ours, theirs = [], []
    with tempfile.TemporaryDirectory() as name:
        sweep, formula, timing = (Path(name) / file for file in ("sweep.toml", "formula.json", "timing.json"))
        sweep.write_text(SWEEP)
        must(hardlab, "generate", "random-3cnf", "--size", 3, "-o", formula)
        child = shlex.join([str(hardlab), "solve", str(formula), "--solver", "sat-brute-force", "--json"])
        for repeat in range(repeats):
            must("hyperfine", "-N", "--runs", RUNS, "--export-json", timing, child)
            theirs.append(json.loads(timing.read_text())["results"][0]["mean"])
            start = time.perf_counter()
            must(hardlab, "sweep", sweep, "--out", Path(name) / str(repeat), "--no-png")
            ours.append((time.perf_counter() - start) / RUNS)
    ratios = [peer / own for peer, own in zip(theirs, ours, strict=True)]
    peer = f"hyperfine -N: {seconds(theirs)}"
    return [Row("one measurement of a sweep, by the clock", peer, seconds(ours), ratios)]


if __name__ == "__main__":
    main(rows)
