"""Word equalities of a million symbols: time, memory and the fitted degree."""

import json
import tempfile
from pathlib import Path

from peers.common import Row, Run, main, megabytes, must, require, seconds

SYMBOLS_PER_SIZE = 2.618


def decide(hardlab: Path, file: Path, symbols: int, answer: str, repeats: int) -> list[Run]:
    size = round(symbols / SYMBOLS_PER_SIZE)
    must(hardlab, "generate", "gcd-equalities", "--size", size, "--set", f"answer={answer}", "-o", file)
    runs = [must(hardlab, "solve", file, "--json") for _ in range(repeats)]
    require(all(run.result()["answer"] == answer for run in runs), f"the answer at size {size} is wrong")
    return runs


def rows(hardlab: Path, corpus: Path, repeats: int) -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        file, series = Path(folder) / "instance.json", Path(folder) / "series.csv"
        largest = [run for answer in ("yes", "no") for run in decide(hardlab, file, 10**6, answer, repeats)]
        lines = ["symbols,seconds"]
        for symbols in (round(10**6 / 1.25**step) for step in range(16)):
            lines += [f"{symbols},{run.result()['seconds']}" for run in decide(hardlab, file, symbols, "yes", repeats)]
        series.write_text("\n".join(lines))
        fit = json.loads(must(hardlab, "fit", series, "--x", "symbols", "--y", "seconds", "--json").output)
    slowest, peak = max(run.cpu_seconds for run in largest), max(run.peak_bytes for run in largest)
    degree = fit.get("degree") if fit["growth"] == "polynomial" else None
    growth = fit["growth"] if degree is None else f"degree {degree:.2f}"
    return [
        Row(
            "word equalities of a million symbols, reading included",
            "",
            f"{seconds([slowest])}, {megabytes(peak)}, {growth}",
        )
    ]


if __name__ == "__main__":
    main(rows)
