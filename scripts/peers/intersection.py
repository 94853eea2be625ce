"""Intersections of many automata, beside property-directed reachability in ABC on hardlab's circuits."""

import statistics
import tempfile
from pathlib import Path

from peers.common import Row, least_ratio, main, megabytes, must, read_index, require, run_peer, seconds

LIMIT = 60


def abc_seconds(circuit: Path, expected: str) -> float:
    """ABC's time, or the limit if it gives no answer."""
    done = run_peer("ABC", "berkeley-abc", "-c", f"read {circuit}; pdr", cpu_limit=LIMIT)
    signs = {"yes": "was asserted in frame", "no": "Property proved"}
    answers = [answer for answer, sign in signs.items() if sign in done.output]
    require(answers == [expected] or (not answers and done.code < 0), f"ABC on {circuit.name}: {done.output}")
    return min(done.cpu_seconds, LIMIT)


def rows(hardlab: Path, corpus: Path, repeats: int) -> list[Row]:
    index = read_index(corpus / "intersection")
    times: dict[str, list[list[float]]] = {name: [[] for _ in range(repeats)] for name in ("abc", "hardlab")}
    peak = 0
    with tempfile.TemporaryDirectory() as folder:
        for row in index:
            problem = ["--problem", "nfa-intersection", *sorted((corpus / "intersection" / row["folder"]).iterdir())]
            circuit = Path(folder) / f"{row['folder']}.aig"
            must(hardlab, "convert", *map(str, problem), "--to", "aiger", "-o", circuit)
            for repeat in range(repeats):
                done = must(hardlab, "solve", *map(str, problem), "--json")
                require(done.result()["answer"] == row["expect"], f"{row['folder']} is not {row['expect']}")
                peak = max(peak, done.peak_bytes)
                times["hardlab"][repeat].append(done.cpu_seconds)
                times["abc"][repeat].append(abc_seconds(circuit, row["expect"]))
    theirs, ours = ([statistics.geometric_mean(each) for each in times[name]] for name in ("abc", "hardlab"))
    ratios = [peer / own for peer, own in zip(theirs, ours, strict=True)]
    slowest = seconds(max(each) for each in times["hardlab"])
    return [
        Row(
            f"{len(index)} intersections of up to 40 automata, geometric mean, reading included",
            f"ABC `pdr`: {seconds(theirs)}",
            f"{seconds(ours)}; at most {slowest} and {megabytes(peak)}",
            ratios,
            least_ratio(zip(*(zip(*times[name], strict=True) for name in ("abc", "hardlab")), strict=True)),
        )
    ]


if __name__ == "__main__":
    main(rows)
