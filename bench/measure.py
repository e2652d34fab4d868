"""Time whole processes, and print the results as Markdown tables."""

import os
import re
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

MIB = 1 << 20
TIMEOUT_SECONDS = 60


class Failed(Exception):
    """A command did not do its job, so its time says nothing."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int
    stdout: str

    @property
    def memory(self) -> str:
        return f"{self.peak_bytes / MIB:.0f} MiB"


@dataclass(frozen=True)
class Row:
    cells: Sequence[str]
    holds: bool

    @classmethod
    def failed(cls, name: str, why: Failed) -> "Row":
        return cls([name, str(why)], holds=False)


@dataclass(frozen=True)
class Bench:
    senf: Path
    scratch: Path
    runs: int
    only: re.Pattern[str]

    def wants(self, row: str) -> bool:
        return self.only.search(row) is not None

    def measure(self, *commands: Command) -> list[Cost]:
        """The median time and highest memory of each command. They take turns, so a busy moment costs all alike."""
        rounds = [[self.run_once(command) for command in commands] for _ in range(self.runs)]
        return [
            Cost(statistics.median(run.seconds for run in runs), max(run.peak_bytes for run in runs), runs[0].stdout)
            for runs in zip(*rounds, strict=True)
        ]

    def run_once(self, command: Command) -> Cost:
        out, err = self.scratch / "stdout", self.scratch / "stderr"
        with out.open("wb") as stdout, err.open("wb") as stderr:
            start = time.perf_counter()
            try:
                process = subprocess.Popen(command, stdout=stdout, stderr=stderr, cwd=self.scratch)
            except OSError as error:
                raise Failed(f"cannot start {command[0]}: {error.strerror}") from error
            watchdog = threading.Timer(TIMEOUT_SECONDS, process.kill)
            watchdog.start()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            watchdog.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        if seconds >= TIMEOUT_SECONDS:
            raise Failed(f"no answer in {TIMEOUT_SECONDS} s")
        if process.returncode:
            lines = err.read_text(errors="replace").splitlines() or ["no message"]
            raise Failed(f"status {process.returncode}: {lines[0]}")
        rss_unit = 1 if sys.platform == "darwin" else 1024
        return Cost(seconds, usage.ru_maxrss * rss_unit, out.read_text(errors="replace"))


def duration(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds >= 1 else f"{seconds * 1000:.1f} ms"


def print_table(headings: Sequence[str], rows: Iterable[Row]) -> bool:
    """Print each row as it arrives, and return whether all of them hold."""
    all_hold = True
    for index, row in enumerate(rows):
        if index == 0:
            print(f"\n| {' | '.join(headings)} | Holds |\n{'|---' * (len(headings) + 1)}|")
        cells = [*row.cells, *[""] * (len(headings) - len(row.cells)), "yes" if row.holds else "NO"]
        print(f"| {' | '.join(cells)} |", flush=True)
        all_hold &= row.holds
    return all_hold
