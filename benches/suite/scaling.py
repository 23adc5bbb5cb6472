"""What ten times the input costs."""

import sys
from collections.abc import Callable
from pathlib import Path

from . import workloads
from .measure import ROOT, Bench, Run, expect


def growth(bench: Bench) -> None:
    shapes: dict[str, tuple[str, Callable[[int], str]]] = {
        "left recursion": ("S -> S a | a\n", lambda n: "a" * n),
        # The lookahead cannot tell where the recursion ends, so every position may end it.
        "right recursion": ("S -> R a b\nR -> a R | ε\n", lambda n: "a" * n + "b"),
        "arithmetic": (workloads.ARITHMETIC, workloads.arithmetic),
        "nesting": ("S -> a S b | ε\n", lambda n: "a" * (n // 2) + "b" * (n // 2)),
    }
    for name, (rules, word) in shapes.items():
        grammar = bench.file(rules, "cfg")
        small, large = (
            expect(bench.cykada("recognize", grammar, "--files", bench.file(word(n))), ["accept"])
            for n in (10**6, 10**7)
        )
        bench.grows(f"{name}, 10^6 to 10^7", small, large, 12)


def json_text(bench: Bench) -> None:
    grammar = bench.options.json_grammar
    if not grammar:
        print("skipped: it needs --json-grammar")
        return

    def run(command: str, size: int, indent: int | None, *flags: str) -> Run:
        text = bench.file(workloads.json_text(size, indent))
        return bench.cykada(command, grammar, "--files", text, *flags)

    for name, indent in (("compact", None), ("indented", 4)):
        for command, flags in (("recognize", []), ("count", []), ("parse", ["--json"])):
            small, large = (run(command, n, indent, *flags) for n in (10**6, 10**7))
            if (
                large.output.startswith(("reject", "0", "undecided"))
                or '"accepted":false' in large.output
            ):
                sys.exit(f"{command} fails on {name} JSON")
            bench.grows(f"{command} {name} JSON, 1 to 10 MB", small, large, 12)
    small, large = (
        expect(
            bench.cykada("recognize", grammar, "--files", bench.file(workloads.blanks(n))),
            ["accept"],
        )
        for n in (10**6, 10**7)
    )
    bench.grows("recognize two runs of blanks, 1 to 10 MB", small, large, 12)


def automata(bench: Bench) -> None:
    for name in ("wwr-empty.pda", "wwr-final.pda"):
        call = ("recognize", ROOT / "grammars" / name, "--files")
        small, large = (
            expect(bench.cykada(*call, bench.file(workloads.palindrome(n))), ["accept"])
            for n in (10**4, 10**5)
        )
        bench.grows(f"{name}, 10^4 to 10^5", small, large, 20)


def reading(bench: Bench) -> None:
    rules = {
        "cfg": 'n{i} -> "a{i}" n{j} | n{j} "b" | ε\n',
        "abnf": 'n{i} = "a" *n{j} / [ %x30-39 ] n{j}\n',
        "gbnf": 'n{i} ::= "a" n{j}* | [0-9]? n{j}\n',
        "ebnf": 'n{i} = "a", {{ n{j} }} | [ "0" ], n{j} ;\n',
        "y": "n{i} : 'a' n{j} {{ $$ = 1; }} | n{j} 'b' | ;\n",
        "pda": "n{i}, a, Z -> n{j}, A Z\n",
    }

    def source(extension: str, count: int) -> Path:
        body = "".join(rules[extension].format(i=i, j=(i + 1) % count) for i in range(count))
        return bench.file("%%\n" + body if extension == "y" else body, extension)

    for extension in rules:
        small, large = (
            bench.cykada("check", source(extension, n), "--start", "n0") for n in (10**4, 10**5)
        )
        bench.grows(f"check .{extension}, 10^4 to 10^5 rules", small, large, 15)
