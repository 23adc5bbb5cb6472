"""LALR(1) tables beside Bison."""

import json
import re
import shutil
import sys

from .measure import Bench


def lalr(bench: Bench) -> None:
    grammar = bench.options.yacc
    if not grammar or not shutil.which("bison"):
        print("skipped: it needs --yacc, and bison on the PATH")
        return
    parser = bench.scratch / "parser.c"
    ours = bench.cykada("lr", grammar, "--json")
    theirs = bench.run("bison", "--warnings=none", "--output", parser, grammar)
    # Bison has one more state, after the end marker.
    states = re.findall(r"#define YYNSTATES +(\d+)", parser.read_text(encoding="latin-1"))
    if states != [str(json.loads(ours.output)["states"] + 1)]:
        sys.exit("the numbers of states differ")
    share = ours.seconds / theirs.seconds
    bench.at_most(f"{grammar.name} [{ours} against {theirs}], share of Bison's time", share, 0.5)
    # Much of Bison's time goes into packing its tables and writing C, which cykada does not do.
    bare = bench.run("bison", "--warnings=none", "-fsyntax-only", grammar)
    print(f"     share of its time with -fsyntax-only [{bare}]: {ours.seconds / bare.seconds:.2f}")
