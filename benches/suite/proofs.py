"""Judges labelled answers to many exercises, and gives the share that each method proves.

The folder has an `expected.tsv` with a header and the columns `file` and `verdict`. Each file is
compared with the `reference.cfg` beside it.
"""

import csv
import json
import statistics
import sys
from collections import Counter
from typing import Any

from .measure import Bench

# In the order in which they are tried. A proof counts for the last one that it needs.
METHODS = ["no lemmas", "lemmas", "moved recursion", "counting letters", "named forms"]


def method_of(half: dict[str, Any]) -> int:
    if half["method"] not in ("induction", "counting"):
        return 0
    bases = {equation["basis"] for equation in half["equations"]}
    if "abbreviation" in bases:
        return 4
    if half["counts"]:
        return 3
    return 1 if bases == {"productions"} else 2


def prove(bench: Bench) -> None:
    folder = bench.options.answers
    if folder is None:
        print("     skipped: it needs --answers")
        return
    with (folder / "expected.tsv").open(encoding="utf-8") as labels:
        rows = list(csv.DictReader(labels, delimiter="\t"))
    seconds: list[float] = []
    proved: Counter[int] = Counter()
    for row in rows:
        answer = folder / row["file"]
        call = ("equiv", answer.with_name("reference.cfg"), answer, "--json")
        run = bench.cykada(*call, repeats=3)
        seconds.append(run.seconds)
        verdict = json.loads(run.output)["verdict"]
        if verdict not in (row["verdict"], "undecided"):
            sys.exit(f"{answer} is labelled {row['verdict']}, and judged {verdict}")
        if verdict == "equal":
            report = json.loads(bench.cykada(*call, "--steps", repeats=1).output)
            proved[max(map(method_of, (report["first_in_second"], report["second_in_first"])))] += 1

    correct = sum(row["verdict"] == "equal" for row in rows)
    for index, name in enumerate(METHODS):
        print(f"     {name}: {proved[index]} of {correct}, {proved[index] / correct:.1%}")
    bench.at_least("correct answers proved, percent", 100 * proved.total() / correct, 97)
    bench.at_most(f"median of {len(rows)} pairs, ms", 1000 * statistics.median(seconds), 20)
    bench.at_most("slowest pair, s", max(seconds), 3)
