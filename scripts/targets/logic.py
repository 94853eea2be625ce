"""The modal logics: the thirds family, and XPath containment under the Mondial DTD."""

import tempfile
from pathlib import Path

from peers.common import Argument, Row, main, megabytes, must, require, run, seconds

SECONDS = 20

THIRDS = [(9, "no"), (10, "yes")]
# The path that is to contain `//city`, the root, and the answer.
CONTAINMENTS = [
    ("//country//city", "mondial", "yes"),
    ("//province/city", "mondial", "no"),
    ("//country//city", None, "no"),
]


def containment(corpus: Path, right: str, root: str | None) -> list[Argument]:
    arguments: list[Argument] = ["--problem", "xpath-containment", corpus / "graphs" / "mondial.dtd"]
    return [*arguments, "--set", "left=//city", "--set", f"right={right}", *(["--set", f"root={root}"] if root else [])]


def measure(hardlab: Path, work: str, arguments: list[Argument], answer: str, repeats: int) -> Row:
    runs = [run(hardlab, "solve", *arguments, "--json", "--timeout", SECONDS) for _ in range(repeats)]
    answers = {finished.result()["answer"] for finished in runs}
    require(answers <= {answer, "unknown"}, f"{work}: the answer should be {answer}")
    times, peak = [finished.cpu_seconds for finished in runs], max(finished.peak_bytes for finished in runs)
    figure = f"{answer} in {seconds(times)}, {megabytes(peak)}" if answers == {answer} else "no answer"
    return Row(work, "", figure)


def rows(hardlab: Path, corpus: Path, repeats: int) -> list[Row]:
    table = []
    with tempfile.TemporaryDirectory() as folder:
        for bits, answer in THIRDS:
            file = Path(folder) / f"thirds-{bits}.json"
            must(hardlab, "generate", "dag-thirds", "--size", bits, "-o", file)
            table.append(measure(hardlab, f"`dag-thirds`, n = {bits}", [file], answer, repeats))
    for right, root, answer in CONTAINMENTS:
        work = f"`//city` in `{right}` under the Mondial DTD, {f'root `{root}`' if root else 'any root'}"
        table.append(measure(hardlab, work, containment(corpus, right, root), answer, repeats))
    return table


if __name__ == "__main__":
    main(rows)
