"""The smallest Chomsky normal form, and an intersection on a large grammar."""

import json
import sys
from pathlib import Path

from .measure import Bench

WANTED_WORD = "flight"


def productions(bench: Bench, grammar: Path) -> int:
    return int(json.loads(bench.cykada("check", grammar, "--json").output)["productions"])


def smallest(bench: Bench) -> None:
    options = bench.options
    goals = [(options.yacc, 10_800), (options.small_yacc, 740), (options.large_grammar, 9_650)]
    for grammar, goal in goals:
        if not grammar:
            print("skipped one: it needs --yacc, --small-yacc and --large-grammar")
            continue
        default = bench.cykada("cnf", grammar)
        small = bench.cykada("cnf", grammar, "--order", "smallest")
        written, plain = productions(bench, grammar), productions(bench, bench.file(default.output))
        label = f"{grammar.name} [{written:,} as written, {plain:,} by default], productions"
        bench.at_most(label, productions(bench, bench.file(small.output)), goal)
        label = f"{grammar.name} [{small} against {default}], times the default's time"
        bench.at_most(label, small.seconds / default.seconds, 10)


def intersection(bench: Bench) -> None:
    grammar, sentences = bench.options.large_grammar, bench.options.sentences
    if not grammar or not sentences:
        print("skipped: it needs --large-grammar and --sentences")
        return
    lines = sentences.read_text(encoding="latin-1").splitlines()
    words = [line.split(":", 1)[1].strip() for line in lines if line[:1].isdigit()]
    word_file = bench.file("\n".join(words))
    ours = bench.cykada("combine", "intersect", grammar, "--regex", f".* {WANTED_WORD} .*")
    result = bench.file(ours.output)
    before = bench.cykada("recognize", grammar, "--words", word_file).answers()
    expected = [
        answer if WANTED_WORD in word.split() else "reject"
        for answer, word in zip(before, words, strict=True)
    ]
    if bench.cykada("recognize", result, "--words", word_file).answers() != expected:
        sys.exit("the intersection accepts other sentences than it should")
    normal_form = bench.cykada("cnf", grammar)
    label = f"{productions(bench, result):,} productions [{ours} against {normal_form} for the CNF]"
    bench.at_most(f"{label}, times as long", ours.seconds / normal_form.seconds, 20)
