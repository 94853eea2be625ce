"""Classical bisimulation: `hardlab classes --bound 0` beside the merc_reduction crate.

Both read an Aldebaran file and find its classes. hardlab also prints the class of every state, and the peer
only their number. The peer is built into $MERC_TARGET_DIR, or else into merc/target.
"""

import os
import random
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from peers.common import (
    Argument,
    Row,
    Run,
    least_ratio,
    main,
    megabytes,
    must,
    read_index,
    require,
    run_peer,
    seconds,
    surviving,
)

TRANSITIONS = int(os.environ.get("BISIMULATION_TRANSITIONS", "10000000"))
SMALL_RUNS = 20  # a small file takes about a millisecond, so each figure is the mean of several runs

Transitions = Iterator[tuple[int, int, int]]
System = tuple[int, Transitions]  # the number of states, and the transitions


def random_system(transitions: int, labels: int = 10) -> System:
    """Five transitions from each state."""
    draw, states = random.Random(1).random, transitions // 5
    return states, ((index // 5, int(draw() * labels), int(draw() * states)) for index in range(transitions))


def chains(transitions: int) -> System:
    """Two equal chains, whose states are told apart one at a time from their ends."""
    length = transitions // 2
    sources = (start + index for start in (0, length + 1) for index in range(length))
    return 2 * length + 2, ((source, 0, source + 1) for source in sources)


def unfolded(transitions: int) -> System:
    """Fifty states for each state of a random system, so that the classes stay large."""
    draw, states = random.Random(2).random, transitions // 5
    classes = states // 50
    moves = [(int(draw() * 4), int(draw() * classes)) for _ in range(5 * classes)]
    steps = ((index // 5, *moves[index % len(moves)]) for index in range(transitions))
    return states, ((source, label, target + classes * int(draw() * 50)) for source, label, target in steps)


SYSTEMS: dict[str, Callable[[int], System]] = {
    "random": random_system,
    "two long chains": chains,
    "random with 50,000 labels": lambda transitions: random_system(transitions, 50_000),
    "random with classes of 50 states": unfolded,
}


def write_system(path: Path, build: Callable[[int], System], count: int) -> None:
    states, transitions = build(count)
    with path.open("w") as file:
        file.write(f"des (0, {count}, {states})\n")
        file.writelines(f'({source}, "a{label}", {target})\n' for source, label, target in transitions)


def build_peer() -> Path:
    package = Path(__file__).parent / "merc"
    target = Path(os.environ.get("MERC_TARGET_DIR", package / "target"))
    binary = target / "release" / "merc-classes"
    if not binary.exists():
        must(
            "cargo", "build", "--release", "--locked", "--manifest-path", package / "Cargo.toml", "--target-dir", target
        )
    return binary


def run_counting(runner: Callable[..., Run], *command: Argument) -> tuple[Run, int]:
    """A run, and the greatest number at the end of a line that it prints. The output stays on disk,
    as memory held here would count towards the peak of the next process."""
    with tempfile.NamedTemporaryFile("w+") as output:
        finished = runner("sh", "-c", 'exec "$@" >"$0"', output.name, *command)
        return finished, max(int(line.rpartition(",")[2]) for line in output if line != "node,class\n")


def run_classes(hardlab: Path, graph: Path, bound: int) -> tuple[Run, int]:
    """A run and its number of classes."""
    finished, last = run_counting(must, hardlab, "classes", graph, "--bound", bound)
    return finished, last + 1


def compare(hardlab: Path, peer: Path, system: Path, expected: int | None) -> tuple[Run, Run]:
    theirs, their_classes = run_counting(partial(run_peer, "merc_reduction"), peer, system)
    ours, classes = run_classes(hardlab, system, 0)
    counts = {classes, their_classes, expected or classes}
    require(len(counts) == 1, f"the class counts of {system.name} differ: {counts}")
    return theirs, ours


def corpus_row(hardlab: Path, peer: Path, folder: Path, repeats: int) -> Row:
    files = {folder / row["file"]: int(row["bisimulation_classes"]) for row in read_index(folder)}
    theirs: dict[Path, list[float]] = {file: [] for file in files}
    ours: dict[Path, list[float]] = {file: [] for file in files}
    for _ in range(repeats):
        for file, classes in files.items():
            runs = [compare(hardlab, peer, file, classes) for _ in range(SMALL_RUNS)]
            theirs[file].append(sum(run.cpu_seconds for run, _ in runs) / SMALL_RUNS)
            ours[file].append(sum(run.cpu_seconds for _, run in runs) / SMALL_RUNS)
    their_totals, our_totals = (list(map(sum, zip(*times.values(), strict=True))) for times in (theirs, ours))
    return Row(
        f"classical bisimulation, the {len(files)} real systems together",
        f"merc_reduction: {seconds(their_totals)}",
        seconds(our_totals),
        [other / own for other, own in zip(their_totals, our_totals, strict=True)],
        least_ratio((theirs[file], ours[file]) for file in files),
    )


def large_row(hardlab: Path, peer: Path, name: str, repeats: int) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        system = Path(folder) / "system.aut"
        write_system(system, SYSTEMS[name], TRANSITIONS)
        runs = [compare(hardlab, peer, system, None) for _ in range(repeats)]
    times = [seconds(pair[side].cpu_seconds for pair in runs) for side in (0, 1)]
    peaks = [max(pair[side].peak_bytes for pair in runs) for side in (0, 1)]
    ratios = [theirs.cpu_seconds / ours.cpu_seconds for theirs, ours in runs]
    return Row(
        f"classical bisimulation, {TRANSITIONS:,} transitions, {name}",
        f"merc_reduction: {times[0]}, {megabytes(peaks[0])}",
        f"{times[1]}, {megabytes(peaks[1])}",
        ratios,
    )


def rows(hardlab: Path, corpus: Path, repeats: int) -> list[Row]:
    peer = build_peer()
    large = [
        surviving(f"classical bisimulation, {name}", partial(large_row, hardlab, peer, name, repeats))
        for name in SYSTEMS
    ]
    return [corpus_row(hardlab, peer, corpus / "lts", repeats), *large]


if __name__ == "__main__":
    main(rows)
