"""LCS: two long words beside rapidfuzz, and the corpus against its known lengths."""

import random
import tempfile
import time
from pathlib import Path

from rapidfuzz.distance import LCSseq

from peers.common import Row, main, megabytes, must, read_index, require, seconds


def two_words(hardlab: Path, letters: str, repeats: int) -> Row:
    draw = random.Random(1)
    words = ["".join(draw.choices(letters, k=100_000)) for _ in range(2)]
    ours, theirs = [], []
    with tempfile.NamedTemporaryFile("w") as file:
        print(*words, sep="\n", file=file, flush=True)
        for _ in range(repeats):
            start = time.process_time()
            length = LCSseq.similarity(*words)
            theirs.append(time.process_time() - start)
            solved = must(hardlab, "solve", "--problem", "lcs", file.name, "--json")
            require(solved.result()["length"] == length, "hardlab and rapidfuzz disagree")
            ours.append(solved.cpu_seconds)
    ratios = [peer / own for peer, own in zip(theirs, ours, strict=True)]
    work = f"LCS of two words of 100,000 letters over {len(letters)}"
    return Row(work, f"rapidfuzz: {seconds(theirs)}", seconds(ours), ratios)


def corpus_rows(hardlab: Path, folder: Path) -> list[Row]:
    files = read_index(folder)
    margins, exact = [], []
    for file in files:
        solve = [str(hardlab), "solve", "--problem", "lcs", str(folder / file["file"]), "--json"]
        margins.append(must(*solve, "--timeout", 10).result()["length"] - int(file["lcs_all_at_least"]))
        for first in (2, 3):
            exact.append(must(*solve, "--set", f"first={first}"))
            result = exact[-1].result()
            require(
                result["optimal"] and result["length"] == int(file[f"lcs_first_{first}"]), f"{file['file']} is wrong"
            )
    reached, longer = sum(margin >= 0 for margin in margins), sum(margin > 0 for margin in margins)
    slowest, peak = max(run.cpu_seconds for run in exact), max(run.peak_bytes for run in exact)
    return [
        Row(
            "LCS of all words of each corpus file, 10 s",
            "the corpus's beam search",
            f"reached on {reached} of {len(files)}, longer on {longer}",
        ),
        Row(
            "exact LCS of the first two and three words, slowest file",
            "",
            f"{seconds([slowest])}, {megabytes(peak)}",
        ),
    ]


def rows(hardlab: Path, corpus: Path, repeats: int) -> list[Row]:
    pairs = [two_words(hardlab, letters, repeats) for letters in ("acgt", "abcdefghijklmnopqrstuvwxyz")]
    return pairs + corpus_rows(hardlab, corpus / "lcs")


if __name__ == "__main__":
    main(rows)
