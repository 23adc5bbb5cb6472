"""The Python peers, each run as a process of its own: `peers.py NAME GRAMMAR WORDS`."""

import math
import sys
from collections import defaultdict
from pathlib import Path

Rules = list[tuple[str, list[str]]]


def read_rules(path: Path) -> tuple[str, Rules]:
    """Reads spaced rules. Terminals may be quoted, and `%start` names the start symbol."""
    start, rules = "", []
    for line in path.read_text(encoding="latin-1").splitlines():
        if line.startswith("%start"):
            start = line.split()[1]
        elif " -> " in line and not line.startswith("#"):
            left, rights = line.split(" -> ")
            rules += [(left, right.split()) for right in rights.split(" | ")]
    return start or rules[0][0], rules


def with_pyformlang(start: str, rules: Rules, words: list[list[str]]) -> None:
    from pyformlang.cfg import CFG, Production, Terminal, Variable

    # pyformlang takes a variable and a terminal of one name for the same symbol.
    variables = {left: Variable(f"<{left}>") for left, _ in rules}
    productions = {
        Production(variables[left], [variables.get(s) or Terminal(s.strip('"')) for s in right])
        for left, right in rules
    }
    grammar = CFG(start_symbol=variables[start], productions=productions)
    for word in words:
        print("accept" if grammar.contains(word) else "reject")


def with_big_integers(start: str, rules: Rules, words: list[list[str]]) -> None:
    """Counts trees by the three textbook loops, for a grammar in Chomsky normal form."""
    pairs = [(left, right[0], right[1]) for left, right in rules if len(right) == 2]
    for word in words:
        size = len(word)
        table = {left: [[0] * (size + 1) for _ in range(size + 1)] for left, _ in rules}
        producers = defaultdict(list)
        for left, right in rules:
            producers[" ".join(right)].append(left)
        for at, letter in enumerate(word):
            for left in producers[letter]:
                table[left][at][at + 1] += 1
        for length in range(2, size + 1):
            for begin in range(size - length + 1):
                end = begin + length
                for parent, first, second in pairs:
                    firsts, seconds, total = table[first][begin], table[second], 0
                    for split in range(begin + 1, end):
                        total += firsts[split] * seconds[split][end]
                    table[parent][begin][end] += total
        print(table[start][0][size])


def with_viterbi(grammar: Path, words: list[list[str]]) -> None:
    """Prints the natural logarithm of each best tree's weight."""
    from nltk import PCFG, ViterbiParser

    parser = ViterbiParser(PCFG.fromstring(grammar.read_text(encoding="utf-8")))
    for word in words:
        print(math.log(next(parser.parse(word)).prob()))


def main(name: str, grammar: str, listing: str) -> None:
    words = [line.split() for line in Path(listing).read_text(encoding="utf-8").splitlines()]
    if name == "viterbi":
        with_viterbi(Path(grammar), words)
    else:
        peer = {"pyformlang": with_pyformlang, "count": with_big_integers}[name]
        peer(*read_rules(Path(grammar)), words)


if __name__ == "__main__":
    main(*sys.argv[1:])
