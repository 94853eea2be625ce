"""What certifying and checking cost, beside solving, on the corpus's pairs of automata."""

import statistics
import tempfile
from pathlib import Path

from peers.common import Row, main, must, read_index, require, seconds

# Below this, a ratio says more about starting up than about the method.
SHORTEST_SECONDS = 0.01


def rows(hardlab: Path, corpus: Path, repeats: int) -> list[Row]:
    pairs = read_index(corpus / "nfa")
    certified, ratios, longest = 0, list[float](), 0.0
    with tempfile.TemporaryDirectory() as folder:
        saved, large = Path(folder, "result.json"), Path(folder, "large.jsonl")
        for pair in pairs:
            files = ["--problem", "nfa-inclusion", *(str(corpus / "nfa" / pair[side]) for side in ("left", "right"))]
            options = ["--json", "--certify", "--certificate-file", str(large), "--timeout", "20"]
            runs = [must(hardlab, "solve", *files, *options) for _ in range(repeats)]
            results = [run.result() for run in runs]
            require(results[-1]["answer"] == pair["expect"], f"a wrong answer on {pair['name']}")
            if results[-1]["certified"]:
                saved.write_text(runs[-1].output)
                must(hardlab, "check", *files, saved)
                certified += 1
            if pair["expect"] == "yes":
                solving, certifying = (
                    statistics.median(result[time] for result in results) for time in ("seconds", "certify_seconds")
                )
                longest = max(longest, certifying)
                ratios += [certifying / solving] if solving > SHORTEST_SECONDS else []
    mean = statistics.geometric_mean(ratios)
    return [
        Row(
            work=f"`--certify` on the {len(pairs)} pairs of automata",
            peer="",
            hardlab=f"{certified} certified, in at most {seconds([longest])}; on the {len(ratios)} yeses that need "
            f"over 10 ms, {mean:.1f} times the solving, and {max(ratios):.1f} at worst",
        )
    ]


if __name__ == "__main__":
    main(rows)
