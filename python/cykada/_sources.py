"""Grammars and automata, from text, from files and from Python's data."""

import json
import os
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeAlias, cast

from . import _core, _interop
from ._errors import unsuitable, warn
from ._language import Language, Written, call, made
from ._showing import Page, Picture
from ._values import (
    Acceptance,
    Budget,
    CharSet,
    Json,
    Move,
    Nonterminal,
    Production,
    Terminal,
    move,
    production,
    set_entry,
)

Format: TypeAlias = Written | Literal["abnf", "ebnf", "bnf", "antlr"]
Notation: TypeAlias = Literal["compact", "spaced"]
Right: TypeAlias = Sequence[str | CharSet]
Options: TypeAlias = dict[str, str | None]

_NO_OPTIONS = dict.fromkeys(["format", "start", "notation", "encoding", "accept_by"])


class Grammar(Language, Page):
    """A grammar from its text, such as "S -> aSb | ε", in any format.

    Raises `ReadError`, and warns with `GrammarWarning`. Weights in the text are kept.
    """

    def __init__(
        self,
        text: str,
        *,
        format: Format | None = None,
        start: str | None = None,
        notation: Notation | None = None,
        budget: Budget | None = None,
    ) -> None:
        options = {"format": format, "start": start, "notation": notation}
        read = _of_text(text, options, budget)
        if not isinstance(read, Grammar):
            raise unsuitable("the text is an automaton; read it with Pda()")
        self._fill(read._source, read._recipe, None)

    @staticmethod
    def from_rules(
        rules: Mapping[str, Iterable[Right]]
        | Iterable[tuple[str, Right] | tuple[str, Right, float | None]],
        *,
        start: str | None = None,
    ) -> "Grammar":
        """From `{"S": [["a", "S", "b"], []]}`, or from tuples `(left, right[, weight])`.

        A symbol is a nonterminal if it has rules, unless it is given as a `Terminal` or a
        `Nonterminal`. A right side that is a string is cut at its blanks, and there ε is nothing.
        The start is the first left side. No symbol matches unknown words.
        """
        rows: list[tuple[Any, ...]]
        if isinstance(rules, Mapping):
            rows = [(left, right) for left, rights in rules.items() for right in _many(rights)]
            lefts = dict.fromkeys(rules)
        else:
            rows = list(_many(rules))
            lefts = dict.fromkeys(row[0] for row in rows)

        def symbol(name: str | CharSet) -> Json:
            if isinstance(name, CharSet):
                return {"terminal": "", **set_entry(name)}
            has_rules = name in lefts and not isinstance(name, Terminal)
            return {
                "nonterminal" if has_rules or isinstance(name, Nonterminal) else "terminal": name
            }

        productions = []
        for left, right, *weight in rows:
            productions.append({"left": left, "right": [*map(symbol, _symbols(right))]})
            if weight and weight[0] is not None:
                productions[-1]["weight"] = weight[0]
        data = {"start": start or next(iter(lefts), "S"), "productions": productions}
        return Grammar(_json(data), format="json")

    @staticmethod
    def from_nltk(grammar: Any) -> "Grammar":
        """From an `nltk.CFG`, or an `nltk.PCFG` with its probabilities."""
        start, productions = _interop.from_nltk(grammar)
        return Grammar.from_rules(productions, start=start)

    @staticmethod
    def from_pyformlang(grammar: Any) -> "Grammar":
        """From a `pyformlang.cfg.CFG`."""
        start, productions = _interop.from_pyformlang(grammar)
        return Grammar.from_rules(productions, start=start)

    def to_nltk(self) -> Any:
        """As an `nltk.CFG`, or with weights as an `nltk.PCFG`, where they must add up to 1."""
        return _interop.to_nltk(self.start, self._portable())

    def to_pyformlang(self) -> Any:
        """As a `pyformlang.cfg.CFG`, without weights."""
        return _interop.to_pyformlang(self.start, self._portable())

    @property
    def start(self) -> Nonterminal:
        """The start symbol."""
        return Nonterminal(self._data["start"])

    @cached_property
    def productions(self) -> tuple[Production, ...]:
        """By left side, with those of the helpers that brackets and loops have become."""
        return tuple(map(production, self._data["productions"]))

    @cached_property
    def nonterminals(self) -> tuple[Nonterminal, ...]:
        """From the start symbol on."""
        symbols = (it for left, right, _ in self.productions for it in (left, *right))
        return tuple(
            dict.fromkeys([self.start, *(it for it in symbols if isinstance(it, Nonterminal))])
        )

    @cached_property
    def terminals(self) -> tuple[Terminal | CharSet, ...]:
        """Those that its productions use."""
        symbols = (it for _, right, _ in self.productions for it in right)
        return tuple(dict.fromkeys(it for it in symbols if not isinstance(it, Nonterminal)))

    def without_weights(self) -> "Grammar":
        """The same productions with no weights."""
        return made(
            Grammar, self._source.without_weights(), (call, (self, "without_weights", (), {}))
        )

    def without_lexer(self) -> "Grammar":
        """The same productions over the names of the tokens."""
        return made(Grammar, self._source.without_lexer(), (call, (self, "without_lexer", (), {})))

    def __str__(self) -> str:
        if self._source.kind == "unrestricted":
            return "a grammar that is not context-free"
        return self._source.without_lexer().write("cfg", None)[0].rstrip("\n")

    def __repr__(self) -> str:
        return _sketch(self)

    def _answer(self) -> _core.Answer:
        return self._origin or _core.grammar(self._source, "triples", False, None)

    def _portable(self) -> tuple[Production, ...]:
        if self.has_lexer:
            raise unsuitable(
                "the other library has no lexer; without_lexer() gives the rules alone"
            )
        if self._data.get("unknown"):
            warn(
                [("warning", "unknown words will match no terminal there", None, None, None, None)]
            )
        return self.productions


class Pda(Language, Picture):
    """A pushdown automaton from its text, with moves such as "p, a, Z -> q, A Z", or from JFLAP's.

    `accept_by` overrides what the text says. Raises `ReadError`, and warns with `GrammarWarning`.
    """

    def __init__(
        self,
        text: str,
        *,
        format: Format | None = None,
        start: str | None = None,
        accept_by: Acceptance | None = None,
        budget: Budget | None = None,
    ) -> None:
        read = _of_text(text, {"format": format, "start": start, "accept_by": accept_by}, budget)
        if not isinstance(read, Pda):
            raise unsuitable("the text is a grammar; Grammar(text).pda() builds its automaton")
        self._fill(read._source, read._recipe, None)

    @staticmethod
    def from_moves(
        moves: Iterable[tuple[str, Right, Sequence[str], str, Sequence[str]]],
        *,
        start: str,
        stack: str | None = None,
        final: Iterable[str] = (),
        accept_by: Acceptance | None = None,
    ) -> "Pda":
        """From tuples `(state, read, pop, to, push)`, such as `("p", "a", "Z", "q", "A Z")`.

        A string of symbols is cut at its blanks, and there ε is nothing. `stack` is what the stack
        begins with. It accepts by final state if it has one, and else by empty stack.
        """
        entries = []
        for state, read, pop, to, push in _many(moves):
            terminals = [it if isinstance(it, str) else set_entry(it) for it in _symbols(read)]
            stacks = {"pop": _symbols(pop), "push": _symbols(push)}
            entries.append({"from": state, "read": terminals, "to": to, **stacks})
        finals = [final] if isinstance(final, str) else list(final)
        accept = accept_by or ("final" if finals else "empty")
        data = {"start": start, "stack": stack, "accept": accept, "final": finals, "moves": entries}
        return Pda(_json(data), format="json")

    @property
    def start(self) -> str:
        """The start state."""
        return str(self._data["start"])

    @property
    def stack(self) -> str | None:
        """The symbol that the stack begins with, if any."""
        return self._data.get("stack")

    @property
    def final(self) -> tuple[str, ...]:
        """The final states."""
        return tuple(self._data["final"])

    @property
    def accept_by(self) -> Acceptance:
        """By "final" state or by "empty" stack."""
        return "final" if self._data["accept"] == "final" else "empty"

    @cached_property
    def moves(self) -> tuple[Move, ...]:
        """In their order."""
        return tuple(map(move, self._data["moves"]))

    def __str__(self) -> str:
        return self._source.write("pda", None)[0].rstrip("\n")

    def __repr__(self) -> str:
        return _sketch(self)

    def _answer(self) -> _core.Answer:
        return self._origin or _core.pda(self._source, None, None, False, None)


def load(
    path: str | os.PathLike[str],
    *,
    format: Format | None = None,
    start: str | None = None,
    notation: Notation | None = None,
    encoding: str | None = None,
    accept_by: Acceptance | None = None,
    budget: Budget | None = None,
) -> Grammar | Pda:
    """Reads a file in any format and encoding. An ANTLR grammar's parts are found beside it."""
    path = Path(path)
    options = {
        "format": format,
        "start": start,
        "notation": notation,
        "encoding": encoding,
        "accept_by": accept_by,
    }
    # The reader refuses more than this, and a stream may have no end.
    most = ((budget and budget.max_memory) or 2 << 30) // 64
    with path.open("rb") as file:
        content = file.read(min(most, 1 << 30) + 1)
    source = _core.Source.read(str(path), content, str(path.parent), _NO_OPTIONS | options, budget)
    warn(source.diagnostics)
    parts = _parts_beside(path, content) if source.has_lexer else {}
    return _wrapped(source, str(path), content, parts, options, budget)


def estimate(
    treebank: str | os.PathLike[str] | Iterable[Any],
    *,
    strip_functions: bool = False,
    unknown: int = 0,
    budget: Budget | None = None,
) -> Grammar:
    """The weighted grammar of a treebank in Penn brackets.

    That is a path, a text that begins with a bracket, a tree of ours or NLTK's, or several of
    those. Words that occur fewer than `unknown` times become one terminal, which unknown words
    then match.
    """
    is_one = isinstance(treebank, (str, os.PathLike)) or hasattr(treebank, "label")
    entries: Any = [treebank] if is_one else treebank
    files = []
    for number, entry in enumerate(entries, 1):
        if not isinstance(entry, (str, os.PathLike)):
            files.append((f"<tree {number}>", _interop.brackets(entry)))
        elif str(entry).lstrip().startswith("("):
            files.append((f"<text {number}>", str(entry)))
        else:
            files.append((os.fspath(entry), Path(entry).read_text(encoding="utf-8-sig")))
    answer = _core.estimate(files, strip_functions, unknown, budget)
    warn(answer.notes)
    source = cast(_core.Source, answer.source)
    # Its JSON has all of it, and is far shorter than the treebank.
    text, _ = source.write("json", budget)
    return made(Grammar, source, (reread, ("<text>", text.encode(), {}, {}, budget)))


def reread(
    name: str, content: bytes, parts: dict[str, bytes], options: Options, budget: Budget | None
) -> Grammar | Pda:
    """Stored pickles name this function, so it keeps its place and its arguments."""
    if not parts:
        source = _core.Source.read(name, content, None, _NO_OPTIONS | options, budget)
    else:
        with tempfile.TemporaryDirectory() as folder:
            for part, text in parts.items():
                Path(folder, Path(part).name).write_bytes(text)
            source = _core.Source.read(name, content, folder, _NO_OPTIONS | options, budget)
    return _wrapped(source, name, content, parts, options, budget)


def _wrapped(source: _core.Source, *arguments: Any) -> Grammar | Pda:
    recipe = (reread, arguments)
    return made(Pda, source, recipe) if source.kind == "pda" else made(Grammar, source, recipe)


def _of_text(text: str, options: Options, budget: Budget | None) -> Grammar | Pda:
    if not isinstance(text, str):
        raise TypeError(
            f"expected the text of the rules, and got {type(text).__name__}; load() reads a file"
        )
    read = reread("<text>", text.encode(), {}, {**options, "encoding": "utf-8"}, budget)
    warn(read._source.diagnostics)
    return read


def _parts_beside(path: Path, content: bytes) -> dict[str, bytes]:
    """The `.g4` files that it may name, so that a pickle needs none of them."""
    others = {other.stem: other for other in path.parent.glob("*.g4") if other.is_file()}
    parts, todo = {}, [content]
    while todo:
        # Without its zero bytes, a name in UTF-16 is found too.
        text = todo.pop().replace(b"\0", b"").decode(errors="replace")
        for name in sorted(others.keys() & set(re.findall(r"\w+", text)) - {path.stem}):
            parts[f"{name}.g4"] = others.pop(name).read_bytes()
            todo.append(parts[f"{name}.g4"])
    return parts


def _json(data: Json) -> str:
    return json.dumps({"version": 1, **data}, allow_nan=False)


def _many(values: Any) -> Any:
    if isinstance(values, str):
        raise TypeError(f"expected a list, and got the string {values!r}")
    return values


def _symbols(symbols: Any) -> list[Any]:
    if isinstance(symbols, str):
        return [symbol for symbol in symbols.split() if symbol != "ε"]
    if isinstance(symbols, Sequence) and all(isinstance(it, (str, CharSet)) for it in symbols):
        return list(symbols)
    raise TypeError(f"expected a string or a list of symbols, and got {symbols!r}")


def _sketch(language: Language) -> str:
    text = "; ".join(" ".join(line.split()) for line in str(language)[:400].splitlines())
    return f"<{type(language).__name__} {text if len(text) <= 100 else text[:100] + '…'}>"
