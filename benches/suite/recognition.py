"""Recognition and counting beside the peers."""

import json
from pathlib import Path

from . import workloads
from .measure import GEARLEY, Bench, expect


def dense(bench: Bench) -> None:
    grammar = bench.file(workloads.BAABA, "cfg")

    def recognize(length: int) -> tuple[str, ...]:
        return "recognize", str(grammar), "--words", str(bench.file(workloads.letters(length)))

    for length, goal in ((1_500, 100), (2_000, 400)):
        call = recognize(length)
        textbook = bench.cykada(*call, "--method", "textbook")
        bench.faster(f"baaba, {length}, textbook loops", bench.cykada(*call), textbook, goal)

    call = recognize(1_200)
    bench.faster("baaba, 1200, gearley", bench.cykada(*call), bench.run(GEARLEY, *call[1::2]), 500)

    if first := bench.options.first_release:
        call = recognize(1_600)
        bench.faster(
            "baaba, 1600, the first release", bench.cykada(*call), bench.run(first, *call), 0.9
        )

    catalan, word = bench.file(workloads.CATALAN, "cfg"), bench.file("a" * 400)
    ours = bench.cykada("recognize", catalan, "--words", word)
    bench.faster("S -> S S | a, 400, gearley", ours, bench.run(GEARLEY, catalan, word), None)

    call = recognize(20_000)
    one, two = (bench.cykada(*call, "--threads", count) for count in (1, 2))
    bench.faster("baaba, 20000, two threads against one", two, one, 1.5)


def long_input(bench: Bench) -> None:
    text = workloads.palindrome(10**6)
    grammar, word = bench.file(workloads.PALINDROMES, "cfg"), bench.file(text)
    ours = expect(bench.cykada("recognize", grammar, "--files", word), ["accept"])
    bench.faster("palindrome, 10^6, gearley", ours, bench.run(GEARLEY, grammar, word), 1)
    bench.at_most("palindrome, bytes a token", ours.peak_bytes / len(text), 100)


def sentences(bench: Bench, listing: Path) -> Path:
    """One a line, without their counts."""
    lines = listing.read_text(encoding="latin-1").splitlines()
    return bench.file("".join(line.split(" : ")[1] + "\n" for line in lines if line[:1].isdigit()))


def large_grammar(bench: Bench) -> None:
    grammar, listing = bench.options.large_grammar, bench.options.sentences
    if not (grammar and listing):
        print("skipped: it needs --large-grammar and --sentences")
        return
    words = sentences(bench, listing)
    ours = bench.cykada("recognize", grammar, "--words", words)
    theirs = bench.python_peer("pyformlang", grammar, words)
    bench.faster(f"{grammar.name}, all sentences, pyformlang", ours, theirs, 100)
    converted = bench.cykada("cnf", grammar, "--json")
    bench.at_most("productions in CNF", len(json.loads(converted.output)["productions"]), 10_700)
    bench.at_most(
        "MB to convert or recognize", max(ours.peak_bytes, converted.peak_bytes) / 1e6, 100
    )


def counting(bench: Bench) -> None:
    grammar, word = bench.file(workloads.CATALAN, "cfg"), bench.file(" ".join("a" * 500))
    ours = bench.cykada("count", grammar, "--words", word)
    bench.faster("S -> S S | a, 500, Python", ours, bench.python_peer("count", grammar, word), 10)
