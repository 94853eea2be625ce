"""Times one build of hardlab beside an earlier one, on the planted graphs and on the work of docs/performance.md.

Both get the same files, and take turns on each. It fails if they differ on an answer, or if a case is slower than
--limit allows. Usage: python3 scripts/regressions.py HARDLAB EARLIER CORPUS
"""

import argparse
import itertools
import random
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from peers import bisimulation, mata, runner
from peers.common import Argument, Run, must, read_index, require, seconds
from targets import constraints, graphs, logic, reading

# A case of a millisecond needs many runs to be free of noise, so each case gets this much CPU time at least.
SECONDS_PER_CASE = 1.0
ANSWERS = ("yes", "no")
SIZES = (10, 30, 100, 300, 1000)


@dataclass(frozen=True)
class Case:
    name: str
    command: list[Argument]


@dataclass(frozen=True)
class Inputs:
    """Where the cases get their files. The earlier build generates them, so that both can read them."""

    earlier: Path
    corpus: Path
    folder: Path

    def generated(self, *recipe: Argument) -> Case:
        file = self.folder / "instance.json"
        must(self.earlier, "generate", *recipe, "-o", file)
        return Case(" ".join(str(word) for word in recipe if word != "--set"), ["solve", file, "--json"])


def planted(inputs: Inputs, *variants: str) -> Iterator[Case]:
    shapes, problems = ("graph", "dag", "tree"), ("simulation", "bisimulation")
    for shape, problem, size, answer, variant in itertools.product(shapes, problems, SIZES, ANSWERS, variants):
        yield inputs.generated(f"{shape}-{problem}", "--size", size, "--set", f"answer={answer}", "--set", variant)


def large_trees(inputs: Inputs) -> Iterator[Case]:
    for answer in ANSWERS:
        yield inputs.generated("tree-bisimulation", "--size", graphs.TREE_NODES, "--set", f"answer={answer}")


def real_automata(inputs: Inputs) -> Iterator[Case]:
    for line in read_index(inputs.corpus / "nfa"):
        files = [inputs.corpus / "nfa" / line[side] for side in ("left", "right")]
        yield Case(line["name"], ["solve", "--problem", "nfa-inclusion", *files, "--json"])


def generated_automata(inputs: Inputs) -> Iterator[Case]:
    for instance in mata.chains(100_000) + mata.formulas(inputs.earlier, 100, 5):
        yield inputs.generated(*instance.recipe)


def diamonds(inputs: Inputs) -> Iterator[Case]:
    for primes, answer in itertools.product((5, 6, 7), ANSWERS):
        yield inputs.generated("prime-diamond", "--size", primes, "--set", f"answer={answer}")


def real_equations(inputs: Inputs) -> Iterator[Case]:
    for line in read_index(inputs.corpus / "smt"):
        file = inputs.corpus / "smt" / line["file"]
        yield Case(line["file"], ["solve", "--problem", "word-equation", file, "--json"])


def real_graphs(inputs: Inputs) -> Iterator[Case]:
    for line in read_index(inputs.corpus / "lts"):
        yield Case(line["file"], ["classes", inputs.corpus / "lts" / line["file"], "--bound", 0])
    folder = inputs.corpus / "graphs"
    yield Case("Mondial", ["classes", folder / "mondial-europe.xml", "--bound", 2])
    for query in ("route/route", "route+"):
        yield Case(query, ["query", folder / "air-routes-latest-edges.csv", query, "--count"])


def generated_systems(inputs: Inputs) -> Iterator[Case]:
    file = inputs.folder / "system.aut"
    for edges, (name, build) in itertools.product(
        (graphs.EDGES, bisimulation.TRANSITIONS), bisimulation.SYSTEMS.items()
    ):
        bisimulation.write_system(file, build, edges)
        yield Case(f"{name}, {edges:,} edges", ["classes", file, "--bound", 0])


def subsequences(inputs: Inputs) -> Iterator[Case]:
    file, draw = inputs.folder / "words.txt", random.Random(1)
    for letters in ("acgt", "abcdefghijklmnopqrstuvwxyz"):
        file.write_text("".join("".join(draw.choices(letters, k=100_000)) + "\n" for _ in range(2)))
        yield Case(f"two words over {len(letters)}", ["solve", "--problem", "lcs", file, "--json"])
    for line, first in itertools.product(read_index(inputs.corpus / "lcs"), (2, 3)):
        words: list[Argument] = [inputs.corpus / "lcs" / line["file"], "--set", f"first={first}"]
        yield Case(f"{first} words of {line['file']}", ["solve", "--problem", "lcs", *words, "--json"])


def equalities(inputs: Inputs) -> Iterator[Case]:
    size = round(10**6 / constraints.SYMBOLS_PER_SIZE)
    for answer in ANSWERS:
        yield inputs.generated("gcd-equalities", "--size", size, "--set", f"answer={answer}")


def modal_logics(inputs: Inputs) -> Iterator[Case]:
    for bits, _ in logic.THIRDS:
        yield inputs.generated("dag-thirds", "--size", bits)
    for right, root, _ in logic.CONTAINMENTS:
        yield Case(f"{right}, root {root}", ["solve", *logic.containment(inputs.corpus, right, root), "--json"])


def formats(inputs: Inputs) -> Iterator[Case]:
    file = inputs.folder / "input"
    for form in reading.FORMATS:
        form.write(file, 10 * reading.largest_size(inputs.corpus))
        yield Case(form.name, ["convert", file, "--to", "json", "-o", "/dev/null"])


def measurements(inputs: Inputs) -> Iterator[Case]:
    file = inputs.folder / "sweep.toml"
    file.write_text(runner.SWEEP)
    yield Case(f"{runner.RUNS} runs", ["sweep", file, "--out", inputs.folder / "run", "--no-png"])


# Each yields a case once its files are written, and may then write over them.
GROUPS: dict[str, Callable[[Inputs], Iterator[Case]]] = {
    "planted graphs": lambda inputs: planted(inputs, "bound=none"),
    "planted graphs, bounded": lambda inputs: planted(inputs, "bound=0", "bound=2"),
    "planted graphs, two-way": lambda inputs: planted(inputs, "two_way=yes"),
    "large trees": large_trees,
    "real automata": real_automata,
    "Bonchi–Pous and 3CNF": generated_automata,
    "prime diamonds": diamonds,
    "real word equations": real_equations,
    "classes and queries of real graphs": real_graphs,
    "classes of generated systems": generated_systems,
    "LCS": subsequences,
    "word equalities": equalities,
    "modal logics": modal_logics,
    "reading": formats,
    "measurements of a sweep": measurements,
}


@dataclass(frozen=True)
class Slowdown:
    """The time of a case over that of the earlier build."""

    ratio: float
    earlier_seconds: float

    def __str__(self) -> str:
        return f"{self.ratio:.2f}× of {seconds([self.earlier_seconds])}"


@dataclass(frozen=True)
class Timing:
    """The seconds of one run on each clock that it has, and what it found."""

    clocks: dict[str, float]
    findings: object


PROCESS, SOLVER = "whole process", "solver alone"


def timing(case: Case, run: Run) -> Timing:
    if case.command[0] != "solve":
        return Timing({PROCESS: run.cpu_seconds}, None if case.command[0] == "sweep" else hash(run.output))
    result = run.result()
    return Timing({PROCESS: run.cpu_seconds, SOLVER: result["seconds"]}, (result["answer"], result.get("length")))


def compare(hardlab: Path, inputs: Inputs, case: Case, repeats: int) -> dict[str, Slowdown]:
    """On each clock, the median ratio of two runs in a row. Which build goes first alternates."""
    ours: list[Timing] = []
    theirs: list[Timing] = []
    turns = [(hardlab, ours), (inputs.earlier, theirs)]
    while len(ours) < repeats or sum(run.clocks[PROCESS] for run in ours + theirs) < SECONDS_PER_CASE:
        for binary, runs in turns:
            # A sweep would carry on from the rows of the last.
            shutil.rmtree(inputs.folder / "run", ignore_errors=True)
            runs.append(timing(case, must(binary, *case.command)))
        require(ours[-1].findings == theirs[-1].findings, f"the builds differ on {case.name}")
        turns.reverse()

    def slowdown(clock: str) -> Slowdown:
        ratios = (own.clocks[clock] / other.clocks[clock] for own, other in zip(ours, theirs, strict=True))
        return Slowdown(statistics.median(ratios), statistics.median(run.clocks[clock] for run in theirs))

    return {clock: slowdown(clock) for clock in ours[0].clocks}


def summary(slowdowns: list[Slowdown]) -> str:
    if not slowdowns:
        return " | "
    worst = max(slowdowns, key=lambda slowdown: slowdown.ratio)
    return f"{statistics.geometric_mean(slowdown.ratio for slowdown in slowdowns):.2f}× | {worst}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hardlab", type=Path)
    parser.add_argument("earlier", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--repeats", type=int, default=5, help="the least number of runs of a case")
    parser.add_argument("--limit", type=float, default=1.3, help="the greatest ratio that passes")
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=list(GROUPS), metavar="GROUP")
    arguments = parser.parse_args()
    print(f"| work | cases | {PROCESS} | at worst | {SOLVER} | at worst |\n|---|---|---|---|---|---|")
    too_slow = []
    for group in arguments.only:
        found: dict[str, list[Slowdown]] = {PROCESS: [], SOLVER: []}
        with tempfile.TemporaryDirectory() as folder:
            inputs = Inputs(arguments.earlier.resolve(), arguments.corpus.resolve(), Path(folder))
            for case in GROUPS[group](inputs):
                slowdowns = compare(arguments.hardlab.resolve(), inputs, case, arguments.repeats)
                print(case.name, *(f"{clock} {each}" for clock, each in slowdowns.items()), sep="; ", file=sys.stderr)
                for clock, slowdown in slowdowns.items():
                    found[clock].append(slowdown)
                    if slowdown.ratio > arguments.limit:
                        too_slow.append(f"{case.name}, {clock}: {slowdown}")
        print(f"| {group} | {len(found[PROCESS])} | {summary(found[PROCESS])} | {summary(found[SOLVER])} |", flush=True)
    require(not too_slow, "\n  ".join([f"over {arguments.limit}× the earlier build's time:", *too_slow]))


if __name__ == "__main__":
    main()
