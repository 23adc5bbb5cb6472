"""Seeded grammars and words."""

import json
import random

BAABA = "S -> A B | B C\nA -> B A | a\nB -> C C | b\nC -> A B | a\n"
CATALAN = "S -> S S | a\n"
PALINDROMES = "S -> a S a | b S b | a a | b b\n"
ARITHMETIC = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | a\n"


def letters(length: int) -> str:
    return "".join(random.Random(length).choices("ab", k=length))


def palindrome(length: int) -> str:
    half = letters(length // 2)
    return half + half[::-1]


def arithmetic(length: int) -> str:
    chance = random.Random(length)
    tokens: list[str] = []
    depth = 0
    while len(tokens) + depth < length:
        while chance.random() < 0.2:
            tokens.append("(")
            depth += 1
        tokens.append("a")
        while depth and chance.random() < 0.25:
            tokens.append(")")
            depth -= 1
        tokens.append(chance.choice("+*"))
    return "".join(tokens[:-1]) + ")" * depth


def json_text(size: int, indent: int | None) -> str:
    """Records with strings, numbers and nested lists. Without indentation it has no blanks."""
    chance = random.Random(size)

    def record() -> object:
        name = "".join(chance.choices('abcdefghijklmnopqrstuvwxyz é"', k=chance.randint(4, 24)))
        points = [[chance.randint(-999, 999), round(chance.random(), 4)] for _ in range(3)]
        return {"name": name, "active": chance.random() < 0.5, "shape": {"points": points}}

    def dump(count: int) -> str:
        separators = None if indent else (",", ":")
        records = [record() for _ in range(count)]
        return json.dumps(records, indent=indent, separators=separators, ensure_ascii=False)

    return dump(size * 200 // len(dump(200)))


def blanks(size: int) -> str:
    """JSON in which two rules share each of two long runs of blanks."""
    run = " " * (size // 2)
    return f"[{run}[]{run}]"


def uris(count: int) -> str:
    """One a line."""
    chance = random.Random(count)

    def name() -> str:
        return "".join(
            chance.choices("abcdefghijklmnopqrstuvwxyz0123456789", k=chance.randint(2, 9))
        )

    def uri() -> str:
        scheme = chance.choice(["http", "https", "ftp"])
        host = chance.choice(["", "www.", "user@"]) + name() + chance.choice([".org", ".com:8080"])
        end = chance.choice(["", "%20", f"?q={name()}", f"#{name()}"])
        return f"{scheme}://{host}/{name()}/{name()}{end}\n"

    return "".join(uri() for _ in range(count))
