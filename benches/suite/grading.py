"""Grades mutated answers to one exercise, beside listing and comparing all short words."""

import json
import random
import sys
import time
from collections import Counter

from .measure import Bench

Rules = dict[str, list[str]]

# Equally many a's and b's: the reference, and two other right answers to start from.
RIGHT_ANSWERS: list[Rules] = [
    {"S": ["aSbS", "bSaS", ""]},
    {"S": ["SS", "aSb", "bSa", ""]},
    {"S": ["aB", "bA", ""], "A": ["aS", "bAA"], "B": ["bS", "aBB"]},
]
ANSWERS = 200
LENGTH = 16


def mutated(chance: random.Random) -> Rules:
    """Adds, drops or alters one alternative."""
    rules = {left: list(rights) for left, rights in chance.choice(RIGHT_ANSWERS).items()}
    rights = rules[chance.choice(list(rules))]
    symbols = "ab" + "".join(rules)
    old = chance.choice(rights)
    at = chance.randint(0, len(old))
    if chance.random() < 0.6:
        rights.remove(old)
    inserted = old[:at] + chance.choice(symbols) + old[at:]
    shuffled = "".join(chance.sample(old, len(old)))
    rights.append(chance.choice([inserted, shuffled, old[:at] + old[at + 1 :]]))
    return rules


def text(rules: Rules) -> str:
    return "".join(
        f"{left} -> {' | '.join(' '.join(right) or 'ε' for right in dict.fromkeys(rights))}\n"
        for left, rights in rules.items()
    )


def slices_up_to(rules: Rules, length: int, expected: list[set[str]] | None) -> list[set[str]]:
    """The words of each length, as far as the first length at which they are not as expected."""
    words: dict[str, list[set[str]]] = {left: [] for left in rules}
    words |= {letter: [set(), {letter}] for letter in "ab"}
    for size in range(length + 1):
        for sets in words.values():
            sets.extend(set() for _ in range(size + 1 - len(sets)))

        def derived(right: str, size: int) -> set[str]:
            if not right:
                return set() if size else {""}
            heads = ((words[right[0]][n], n) for n in range(size + 1) if words[right[0]][n])
            return {u + v for own, n in heads for v in derived(right[1:], size - n) for u in own}

        is_growing = True
        while is_growing:
            is_growing = False
            for left, rights in rules.items():
                found = set().union(*(derived(right, size) for right in rights))
                is_growing |= found != words[left][size]
                words[left][size] = found
        if expected and words["S"][size] != expected[size]:
            break
    return words["S"]


def grade(bench: Bench) -> None:
    chance = random.Random(1)
    answers = [mutated(chance) for _ in range(ANSWERS)]
    files = [bench.file(text(rules), "cfg") for rules in (RIGHT_ANSWERS[0], *answers)]
    ours = bench.cykada("equiv", *files, "--max-length", LENGTH, "--json")
    reports = [json.loads(line) for line in ours.output.splitlines()]

    started = time.perf_counter()
    expected = slices_up_to(RIGHT_ANSWERS[0], LENGTH, None)
    listed = [slices_up_to(rules, LENGTH, expected) for rules in answers]
    seconds = time.perf_counter() - started
    for report, slices in zip(reports, listed, strict=True):
        first_difference = None if slices == expected else len(slices) - 1
        if first_difference != (len(report["word"]) if "word" in report else None):
            sys.exit(f"enumeration disagrees with {report}")

    verdicts = Counter(report["verdict"] for report in reports)
    print(f"     {ANSWERS} answers to length {LENGTH}: {dict(verdicts)}")
    print(f"     decided: {1 - verdicts['undecided'] / ANSWERS:.1%}")
    print(f"     enumeration decides {sum(s != expected for s in listed) / ANSWERS:.1%}")
    print(
        f"     [{ours} against {seconds * 1000:,.0f} ms in Python]: {seconds / ours.seconds:,.1f}"
    )
