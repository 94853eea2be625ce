"""Counts `route/route` and `route+` on the air routes, beside Oxigraph.

Oxigraph's time is that of the query alone. The time of hardlab is that of its whole process, loading
included, which is unfair to hardlab. Oxigraph needs over a minute for `route+`, and runs it only once.
"""

import csv
import json
import sys
import time
from importlib.metadata import version
from pathlib import Path

from peers.common import Row, main, megabytes, must, require, run_peer, seconds

PREFIX = "urn:routes:"

# The query, its SPARQL path, and whether the peer is too slow to repeat.
QUERIES = [("route/route", ":route/:route", False), ("route+", ":route+", True)]


def count_with_oxigraph(edges: Path, path: str) -> None:
    """Prints the number of distinct pairs and the CPU time of the query. Runs in a process of its own."""
    from pyoxigraph import NamedNode, Quad, QuerySolutions, Store

    store = Store()
    with edges.open(newline="", encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            source, label, target = (NamedNode(PREFIX + row[column]) for column in ("~from", "~label", "~to"))
            store.add(Quad(source, label, target))
    pairs = f"SELECT DISTINCT ?from ?to WHERE {{ ?from {path} ?to }}"
    start = time.process_time()
    solutions = store.query(f"PREFIX : <{PREFIX}> SELECT (COUNT(*) AS ?count) WHERE {{ {pairs} }}")
    assert isinstance(solutions, QuerySolutions)
    count = int(next(solutions)["count"].value)
    print(json.dumps({"count": count, "seconds": time.process_time() - start}))


def rows(hardlab: Path, corpus: Path, repeats: int) -> list[Row]:
    edges = corpus / "graphs" / "air-routes-latest-edges.csv"
    launch = f"import sys; sys.path.insert(0, {str(Path(__file__).resolve().parents[1])!r}); "
    launch += "from peers.queries import *; count_with_oxigraph(Path(sys.argv[1]), sys.argv[2])"
    table = []
    for query, path, is_slow in QUERIES:
        peer = [
            run_peer("Oxigraph", sys.executable, "-c", launch, edges, path) for _ in range(1 if is_slow else repeats)
        ]
        ours = [must(hardlab, "query", edges, query, "--count") for _ in range(repeats)]
        counts = {int(run.result()["count"]) for run in peer} | {int(run.output) for run in ours}
        require(len(counts) == 1, f"the counts of {query} differ: {sorted(counts)}")
        peer_times = [float(run.result()["seconds"]) for run in peer]
        ratios = [peer_times[index % len(peer)] / run.cpu_seconds for index, run in enumerate(ours)]
        peer_peak, peak = (max(run.peak_bytes for run in runs) for runs in (peer, ours))
        table.append(
            Row(
                work=f"counting the {counts.pop():,} answers of `{query}` on the air routes",
                peer=f"Oxigraph {version('pyoxigraph')}: {seconds(peer_times)}, {megabytes(peer_peak)}",
                hardlab=f"{seconds(run.cpu_seconds for run in ours)} with loading, {megabytes(peak)}",
                ratios=ratios,
            )
        )
    return table


if __name__ == "__main__":
    main(rows)
