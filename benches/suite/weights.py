"""Finds best trees with a treebank's grammar, on one thread.

The folder has `gum.pcfg`, and an `expected.tsv` with a header and the columns `file`, `sentence` and
`best`, which is a natural logarithm.
"""

import csv
import json
import math
import sys
from pathlib import Path

from .measure import Bench, Run, expect

LONG_WORDS = 40
SHORT_WORDS = 8


def hold_to(rows: list[dict[str, str]], weights: list[float]) -> None:
    for row, weight in zip(rows, weights, strict=True):
        if not math.isclose(weight, float(row["best"]), abs_tol=1e-6):
            sys.exit(f"{row['sentence']} weighs {row['best']}, and not {weight}")


def parse(bench: Bench, grammar: Path, rows: list[dict[str, str]]) -> tuple[Path, Run]:
    words = bench.file("".join(row["sentence"] + "\n" for row in rows))
    run = bench.cykada("parse", grammar, "--best", "--json", "--words", words, "--threads", 1)
    hold_to(rows, [json.loads(line)["weights"][0] for line in run.output.splitlines()])
    return words, run


def best_trees(bench: Bench) -> None:
    folder, release = bench.options.weights, bench.options.first_release
    if folder is None or release is None:
        print("     skipped: it needs --weights and --first-release")
        return
    grammar = folder / "gum.pcfg"
    with (folder / "expected.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    rows = [row for row in rows if row["file"].startswith("gum.")]

    long = [row for row in rows if len(row["sentence"].split()) >= LONG_WORDS]
    words, ours = parse(bench, grammar, long)
    call = ("recognize", grammar, "--words", words, "--threads", 1, "--quiet")
    theirs = expect(bench.run(release, *call), ["accept"] * len(long))
    what = f"{len(long)} long sentences [{ours} against {theirs} for the first release's verdicts]"
    bench.at_least(f"{what}, times as fast", theirs.seconds / ours.seconds, 1)
    bench.at_most("their peak memory, MB", ours.peak_bytes / 1e6, 256)
    for flags in ((), ("--prefix",)):
        run = bench.cykada("weigh", grammar, *flags, "--words", words, "--threads", 1)
        print(f"     {' '.join(('weigh', *flags))}: {run}")

    short = [row for row in rows if len(row["sentence"].split()) <= SHORT_WORDS]
    words, ours = parse(bench, grammar, short)
    theirs = bench.python_peer("viterbi", grammar, words)
    hold_to(short, [float(line) for line in theirs.answers()])
    what = f"{len(short)} short sentences [{ours} against {theirs} for NLTK]"
    print(f"     {what}, times as fast: {theirs.seconds / ours.seconds:,.2f}", flush=True)
