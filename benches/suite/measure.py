"""Times whole processes, and holds ratios against their goals."""

import argparse
import itertools
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CYKADA = ROOT / "target/release/cykada"
GEARLEY = ROOT / "target/peers/release/gearley-peer"

# A command is repeated until it has used this many seconds, and its best time counts.
REPEAT_SECONDS = 2.0
# A single run of a long command would be held against the best of many of a short one.
MIN_REPEATS = 3
MAX_REPEATS = 40

# The tree of a long word takes a gigabyte, of which the beginning is enough.
MAX_OUTPUT = 100_000_000

Word = str | int | Path


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: str

    def answers(self) -> list[str]:
        """The first field of each line."""
        return [line.split("\t")[0] for line in self.output.splitlines()]

    def __str__(self) -> str:
        return f"{self.seconds * 1000:,.1f} ms, {self.peak_bytes / 1e6:,.1f} MB"


class Bench:
    def __init__(self, scratch: Path, options: argparse.Namespace) -> None:
        self.scratch = scratch
        self.options = options
        self.misses = 0
        self._serial = itertools.count()

    def file(self, text: str, extension: str = "txt") -> Path:
        path = self.scratch / f"{next(self._serial)}.{extension}"
        path.write_text(text, encoding="utf-8")
        return path

    def run(self, *command: Word, repeats: int = MAX_REPEATS) -> Run:
        """GNU time reads the peak memory, since a child of this process would inherit ours."""
        words = [str(word) for word in command]
        report, output = self.scratch / "memory", self.scratch / "output"

        def once(prefix: list[str]) -> float:
            with output.open("wb") as sink:
                started = time.perf_counter()
                done = subprocess.run(
                    prefix + words, check=False, stdout=sink, stderr=subprocess.PIPE
                )
                seconds = time.perf_counter() - started
            if done.returncode not in (0, 1, 3) or not (
                output.stat().st_size or not done.returncode
            ):
                sys.exit(f"{' '.join(words[:4])} failed:\n{done.stderr.decode()}")
            return seconds

        times = [once(["time", "--format=%M", f"--output={report}"])]
        while len(times) < (repeats if sum(times) < REPEAT_SECONDS else min(repeats, MIN_REPEATS)):
            times.append(once([]))
        peak_bytes = 1024 * int(report.read_text().split()[-1])
        with output.open(encoding="utf-8") as written:
            return Run(min(times), peak_bytes, written.read(MAX_OUTPUT))

    def cykada(self, *arguments: Word, repeats: int = MAX_REPEATS) -> Run:
        return self.run(CYKADA, *arguments, "--quiet", repeats=repeats)

    def python_peer(self, *arguments: Word) -> Run:
        return self.run(sys.executable, Path(__file__).with_name("peers.py"), *arguments)

    def at_least(self, what: str, value: float, goal: float) -> None:
        self._report(what, value, f"at least {goal:,g}", value >= goal)

    def at_most(self, what: str, value: float, goal: float) -> None:
        self._report(what, value, f"at most {goal:,g}", value <= goal)

    def _report(self, what: str, value: float, goal: str, is_met: bool) -> None:
        self.misses += not is_met
        print(f"{'ok  ' if is_met else 'MISS'} {what}: {value:,.2f} ({goal})", flush=True)

    def faster(self, what: str, ours: Run, theirs: Run, goal: float | None) -> None:
        if ours.answers() != theirs.answers():
            sys.exit(f"{what}: the answers differ")
        label = f"{what} [{ours} against {theirs}], times as fast"
        if goal is None:
            print(f"     {label}: {theirs.seconds / ours.seconds:,.2f}", flush=True)
        else:
            self.at_least(label, theirs.seconds / ours.seconds, goal)

    def grows(self, what: str, small: Run, large: Run, goal: float) -> None:
        self.at_most(f"{what} [{small} to {large}], time", large.seconds / small.seconds, goal)
        self.at_most(f"{what}, memory", large.peak_bytes / small.peak_bytes, goal)


def expect(run: Run, answers: list[str]) -> Run:
    if run.answers() != answers:
        sys.exit(f"expected {answers[:3]}, but got {run.output[:200]!r}")
    return run
