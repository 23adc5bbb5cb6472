"""Long input and many words, beside parsers that were written for them."""

import subprocess
import sys

from . import workloads
from .measure import GEARLEY, ROOT, Bench, expect

SIZE = 10**7
JSON_LOAD = "import json, sys; json.load(open(sys.argv[1], encoding='utf-8')); print('accept')"


def long_input(bench: Bench) -> None:
    grammar, word = bench.file(workloads.ARITHMETIC, "cfg"), bench.file(workloads.arithmetic(SIZE))
    source, parser = bench.scratch / "arithmetic.c", bench.scratch / "arithmetic"
    subprocess.run(["bison", "-o", source, ROOT / "benches/peers/arithmetic.y"], check=True)
    subprocess.run(["gcc", "-O2", "-o", parser, source], check=True)
    ours = expect(bench.cykada("recognize", grammar, "--files", word), ["accept"])
    bench.faster("arithmetic, 10^7, a parser from Bison", ours, bench.run(parser, word), 1)
    bench.faster("arithmetic, 10^7, gearley", ours, bench.run(GEARLEY, grammar, word), 3)
    bench.at_most("arithmetic, MB of memory", ours.peak_bytes / 1e6, 64)

    if not bench.options.json_grammar:
        print("skipped: JSON needs --json-grammar")
        return
    for name, text, goal in (
        ("compact JSON", workloads.json_text(SIZE, None), 1),
        ("indented JSON", workloads.json_text(SIZE, 4), 1),
        ("JSON of blanks", workloads.blanks(SIZE), None),
    ):
        word = bench.file(text)
        ours = bench.cykada("recognize", bench.options.json_grammar, "--files", word)
        theirs = bench.run(sys.executable, "-c", JSON_LOAD, word)
        bench.faster(f"{name}, 10 MB, json.load", ours, theirs, goal)
        bench.at_most(f"{name}, MB of memory", ours.peak_bytes / 1e6, 64)


def many_words(bench: Bench) -> None:
    grammar, first = bench.options.uri_grammar, bench.options.first_release
    if not (grammar and first):
        print("skipped: it needs --uri-grammar and --first-release")
        return
    call = ("recognize", grammar, "--start", "URI", "--words", bench.file(workloads.uris(10**6)))
    ours = expect(bench.cykada(*call), ["accept"] * 10**6)
    bench.faster("10^6 URIs, the first release", ours, bench.run(first, *call), 5)


def trees(bench: Bench) -> None:
    grammar, first = bench.options.json_grammar, bench.options.first_release
    if not (grammar and first):
        print("skipped: it needs --json-grammar and --first-release")
        return
    call = ("parse", grammar, "--json", "--files", bench.file(workloads.json_text(SIZE, None)))
    ours, theirs = bench.cykada(*call), bench.run(first, *call)
    bench.faster("parse compact JSON, 10 MB, the first release", ours, theirs, 3)
    bench.at_least("times less memory", theirs.peak_bytes / ours.peak_bytes, 3)
