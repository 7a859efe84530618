"""What the benchmarks share: measuring whole processes, and the rows of the table.

A process begins with the peak memory of the one that starts it. So the benchmarks stay small
themselves, and leave NumPy and all large data to the processes that they start.
"""

import os
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Iterable, Sequence, Union

HERE = Path(__file__).resolve().parent
MIB = 1 << 20

Command = Sequence[Union[str, Path]]


class Failure(Exception):
    """A process failed, or two answers disagree."""


@dataclass(frozen=True)
class Run:
    seconds: float  # by the wall clock
    peak: int  # resident bytes
    output: Path  # holds its standard output

    def text(self) -> str:
        return self.output.read_text(encoding="utf-8")


@dataclass(frozen=True)
class Row:
    """Compares two figures. The goal is the least speedup, or else the greatest cost."""

    work: str
    ours: float
    theirs: float
    against: str
    goal: float
    at_most: bool = False  # the ratio is ours / theirs, not theirs / ours
    peak: int = 0
    peak_goal: int = 0
    unit: str = "s"

    def ratio(self) -> float:
        return self.ours / self.theirs if self.at_most else self.theirs / self.ours

    def met(self) -> bool:
        fast = self.ratio() <= self.goal if self.at_most else self.ratio() >= self.goal
        return fast and (not self.peak_goal or self.peak < self.peak_goal)


@dataclass
class Bench:
    vgm: Path
    scratch: Path  # removed at the end
    runs: dict[tuple[str, ...], Run] = field(default_factory=dict)

    def measure(self, command: Command, repeats: int = 3, quiet: bool = False) -> Run:
        """The fastest of some runs in the scratch folder. A command is measured only once.

        A quiet run writes to the null device, so that the file system is not measured.
        """
        words = tuple(map(str, command))
        if words not in self.runs:
            output = Path(os.devnull) if quiet else self.scratch / f"output{len(self.runs)}"
            runs = [self.run(words, output) for _ in range(repeats)]
            self.runs[words] = min(runs, key=lambda run: run.seconds)
        return self.runs[words]

    def run(self, command: Command, output: Path) -> Run:
        """Its standard error is shown only if it fails."""
        messages = self.scratch / "messages"
        with output.open("wb") as sink, messages.open("wb") as errors:
            start = time.perf_counter()
            try:
                process = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, stdout=sink, stderr=errors, cwd=self.scratch
                )
            except OSError as error:
                raise Failure(f"{command[0]}: {error.strerror}; try ./setup bench") from error
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            words = " ".join(map(str, command))
            said = messages.read_text(encoding="utf-8", errors="replace")
            raise Failure(f"status {process.returncode} from {words}\n{said}".rstrip())
        return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), output)


Case = Callable[[Bench], Iterable[Row]]


def scientific_python() -> str:
    """The first python3 on the path may not be the one that has NumPy and SciPy."""
    for python in (sys.executable, "/usr/bin/python3"):
        probe = [python, "-c", "import numpy, scipy"]
        if Path(python).exists() and not subprocess.call(probe, stderr=subprocess.DEVNULL):
            return python
    raise Failure("no Python has NumPy and SciPy; try ./setup bench")
