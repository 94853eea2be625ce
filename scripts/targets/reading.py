"""Reading is linear: each format at the size of the largest corpus file, and at ten times that.

The files are made here, of distinct lines. A run reads one and writes it as JSON.
"""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from peers.common import Row, main, megabytes, must, seconds


@dataclass(frozen=True)
class Format:
    name: str
    head: Callable[[int], str]  # from the number of lines
    line: Callable[[int], str]
    tail: str = ""

    def write(self, file: Path, size: int) -> None:
        count = size // len(self.line(size // 20))
        with file.open("w") as out:
            out.write(self.head(count))
            out.writelines(self.line(index) for index in range(count))
            out.write(self.tail)


FORMATS = [
    Format("DIMACS", lambda n: f"p cnf {n + 2} {n}\n", lambda i: f"{i + 1} -{i + 2} {i // 2 + 1} 0\n"),
    Format("Mata", lambda n: "@NFA-explicit\n%Initial q0\n%Final q1\n", lambda i: f"q{i // 2} {i % 50} q{i}\n"),
    Format("Mata bits", lambda n: "@NFA-bits\n%Initial q0\n%Final q1\n", lambda i: f"q{i // 2} a{i % 3} & !a3 q{i}\n"),
    Format(
        "Timbuk",
        lambda n: "Ops a:1 x:0\nAutomaton A\nStates\nFinal States q1\nTransitions\nx -> q0\n",
        lambda i: f"a(q{i // 2}) -> q{i}\n",
    ),
    Format("Aldebaran", lambda n: f"des (0, {n}, {n})\n", lambda i: f'({i // 2}, "a{i % 50}", {i})\n'),
    Format("CSV", lambda n: "from,label,to\n", lambda i: f"n{i // 2},a{i % 50},n{i}\n"),
    Format("Turtle", lambda n: "@prefix : <http://example.org/> .\n", lambda i: f":n{i // 2} :a{i % 50} :n{i} .\n"),
    Format("XML", lambda n: "<all>\n", lambda i: f"<item><name>n{i}</name></item>\n", "</all>\n"),
    Format("FASTA", lambda n: "", lambda i: f">{i}\nACGTTGCAACGTTGCAACGTTGCA\n"),
    Format("SMT-LIB", lambda n: "", lambda i: f'(declare-const x{i} String)(assert (= x{i} (str.++ x{i // 2} "a")))\n'),
    Format(
        "JSON",
        lambda n: '{"problem":"nfa-universality","language":{"initial":[0],"final":[0],"transitions":[\n',
        lambda i: f'[{i // 2},"a{i % 50}",{i}],\n',
        '[0,"a",0]]}}\n',
    ),
]


def largest_size(corpus: Path) -> int:
    return max(file.stat().st_size for file in corpus.rglob("*") if file.is_file())


def rows(hardlab: Path, corpus: Path, repeats: int) -> list[Row]:
    largest = largest_size(corpus)
    measured = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "input"
        for form in FORMATS:
            times = []
            for size in (largest, 10 * largest):
                form.write(file, size)
                runs = [must(hardlab, "convert", file, "--to", "json", "-o", "/dev/null") for _ in range(repeats)]
                times.append(min(run.cpu_seconds for run in runs))
            measured.append((times[1] / times[0], times[1], form.name))
    factor, _, steepest = max(measured)
    _, longest, slowest = max(measured, key=lambda entry: entry[1])
    work = f"reading {len(FORMATS)} formats at {megabytes(10 * largest)}, against a tenth of that"
    found = f"at most {factor:.0f} times the time ({steepest}) and {seconds([longest])} ({slowest})"
    return [Row(work, "", found)]


if __name__ == "__main__":
    main(rows)
