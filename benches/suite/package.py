"""The Python package, timed within one interpreter, after the imports."""

import contextlib
import io
import time
import timeit
import warnings
from collections.abc import Callable

import cykada

from . import peers
from .measure import MIN_REPEATS, Bench
from .recognition import sentences

TESTS = 100_000


def best_of(work: Callable[[], str]) -> tuple[float, str]:
    """The least time, and the output."""
    runs = []
    for _ in range(MIN_REPEATS):
        started = time.perf_counter()
        output = work()
        runs.append((time.perf_counter() - started, output))
    return min(runs)


def calls(bench: Bench) -> None:
    names = {"g": cykada.Grammar("S -> aSb | ε")}
    seconds = min(timeit.repeat('"aabb" in g', globals=names, number=TESTS))
    bench.at_most("microseconds for one short `in`", seconds / TESTS * 1e6, 5)

    grammar, listing = bench.options.large_grammar, bench.options.sentences
    if not (grammar and listing):
        print("skipped: ATIS needs --large-grammar and --sentences")
        return
    words = [line.split() for line in sentences(bench, listing).read_text("utf-8").splitlines()]

    def with_cykada() -> str:
        with warnings.catch_warnings(action="ignore"):
            verdicts = cykada.load(grammar).recognize_all(words)
        return "".join("accept\n" if verdict else "reject\n" for verdict in verdicts)

    def with_pyformlang() -> str:
        with contextlib.redirect_stdout(io.StringIO()) as output:
            peers.with_pyformlang(*peers.read_rules(grammar), words)
        return output.getvalue()

    (ours, our_answers), (theirs, their_answers) = best_of(with_cykada), best_of(with_pyformlang)
    if our_answers != their_answers:
        raise SystemExit("the answers differ")
    what = f"{grammar.name}, pyformlang [{ours * 1000:,.1f} ms against {theirs * 1000:,.0f} ms]"
    bench.at_least(f"{what}, times as fast", theirs / ours, 100)
