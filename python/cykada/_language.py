"""What grammars and automata have in common."""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NoReturn, TypeAlias, TypeVar, cast

from . import _core
from ._errors import Error, warn
from ._reports import Ambiguity, Comparison, LlTable, LrTable, Properties, Run, Steps
from ._showing import Shown
from ._values import Acceptance, Budget, Cutting, Json, Word
from ._words import WordQuestions

if TYPE_CHECKING:
    from ._sources import Grammar, Pda

Written: TypeAlias = Literal["cfg", "pda", "json", "jflap", "nltk", "gr", "yacc", "gbnf"]
Order: TypeAlias = Literal["compact", "smallest", "textbook", "sipser", "hopcroft"]
Recursion: TypeAlias = Literal["left-corner", "substitution"]
Stage: TypeAlias = Literal[
    "start", "term", "bin", "epsilon", "unit", "useless", "left-recursion", "left-factor", "merge"
]
Construction: TypeAlias = Literal["cnf", "top-down", "greibach", "bottom-up", "sipser"]
Form: TypeAlias = Literal["cnf", "gnf", "deterministic", "unambiguous", "ll1"]
# A call that makes the value again, which is how it is pickled.
Recipe: TypeAlias = tuple[Callable[..., Any], tuple[Any, ...]]
Made = TypeVar("Made", bound="Language")

_MAX_WORDS_AT_ONCE = 1024
_MAX_LOOKAHEAD = 1000


class Language(WordQuestions, Shown):
    """A `Grammar` or a `Pda`. Both are immutable, and each becomes the other where a call needs it.

    A word is a string, cut as `tokens` says, or a sequence of terminals. A call that would pass its
    `budget` raises `LimitError`.
    """

    _recipe: Recipe
    _origin: _core.Answer | None

    def _fill(self, source: _core.Source, recipe: Recipe, origin: _core.Answer | None) -> None:
        vars(self).update(_source=source, _recipe=recipe, _origin=origin, _parsers={})

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} is immutable")

    def __reduce__(self) -> Recipe:
        return self._recipe

    def __eq__(self, other: object) -> bool:
        """The same rules in any order, or with a lexer the same file. See also `equiv`."""
        return self._identity == other._identity if isinstance(other, Language) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._source.kind if isinstance(self._identity, tuple) else self._identity)

    @cached_property
    def _identity(self) -> Recipe | str:
        if self.has_lexer or self._source.kind == "unrestricted":
            return self._recipe
        lists = {key: it for key, it in self._data.items() if isinstance(it, list)}
        return json.dumps(self._data | {key: sorted(map(str, it)) for key, it in lists.items()})

    @cached_property
    def _data(self) -> Json:
        return cast(Json, json.loads(self._source.without_lexer().write("json", None)[0]))

    @property
    def has_lexer(self) -> bool:
        """Whether a lexer cuts its texts, as for an ANTLR grammar and all that is made from one."""
        return self._source.has_lexer

    @cached_property
    def steps(self) -> Steps:
        """How the call that gave it has made it, with the reasons."""
        from ._sources import Grammar

        origin = self._origin or self._answer()
        grammars = [
            made(Grammar, source, (after_step, (self, index)))
            for index, (_, source) in enumerate(origin.steps)
        ]
        return Steps(origin, grammars)

    def convert(self, format: Written, *, budget: Budget | None = None) -> str:
        """Its text in a file format. Raises `UnsuitableError` for what that cannot express."""
        text, notes = self._source.write(format, budget)
        warn(notes, ("warning", "note"))
        return text

    def check(self, *, classes: bool = False, budget: Budget | None = None) -> Properties:
        """Its properties and warnings, and with `classes` the LL and LR classes that it is in."""
        return Properties(_core.check(self._source, classes, budget))

    def grammar(
        self,
        *,
        method: Literal["triples", "sipser"] = "triples",
        keep_useless: bool = False,
        budget: Budget | None = None,
    ) -> "Grammar":
        """An automaton's grammar. A grammar stays as it is."""
        answer = _core.grammar(self._source, method, keep_useless, budget)
        return self._grammar(
            answer, "grammar", method=method, keep_useless=keep_useless, budget=budget
        )

    def cnf(
        self, *, order: Order = "compact", drop_empty: bool = False, budget: Budget | None = None
    ) -> "Grammar":
        """The Chomsky normal form, with the same weights, and with ε unless that is dropped."""
        answer = _core.cnf(self._source, order, drop_empty, budget)
        return self._grammar(answer, "cnf", order=order, drop_empty=drop_empty, budget=budget)

    def gnf(self, *, method: Recursion = "left-corner", budget: Budget | None = None) -> "Grammar":
        """The Greibach normal form."""
        answer = _core.gnf(self._source, method, budget)
        return self._grammar(answer, "gnf", method=method, budget=budget)

    def transform(
        self, *stages: Stage, method: Recursion = "left-corner", budget: Budget | None = None
    ) -> "Grammar":
        """The grammar after these stages. `method` is how left recursion is removed."""
        answer = _core.transform(self._source, stages, method, budget)
        return self._grammar(answer, "transform", *stages, method=method, budget=budget)

    def pda(
        self,
        *,
        method: Construction | None = None,
        accept_by: Acceptance | None = None,
        single_state: bool = False,
        budget: Budget | None = None,
    ) -> "Pda":
        """An automaton with the same language: built from a grammar, or converted."""
        answer = _core.pda(self._source, method, accept_by, single_state, budget)
        options = {"method": method, "accept_by": accept_by, "single_state": single_state}
        return self._pda(answer, "pda", **options, budget=budget)

    def complement(self, *, budget: Budget | None = None) -> "Pda":
        """The complement of a deterministic automaton."""
        return self._pda(_core.complement(self._source, budget), "complement", budget=budget)

    def union(self, other: "Language", *, budget: Budget | None = None) -> "Grammar":
        """The words of either. This is also `|`."""
        return self._combined("union", budget, other)

    def concat(self, other: "Language", *, budget: Budget | None = None) -> "Grammar":
        """A word of this one, and then one of the other. This is also `+`."""
        return self._combined("concat", budget, other)

    def star(self, *, budget: Budget | None = None) -> "Grammar":
        """Any number of its words in a row."""
        return self._combined("star", budget)

    def reverse(self, *, budget: Budget | None = None) -> "Grammar":
        """Its words backwards."""
        return self._combined("reverse", budget)

    def intersect(self, regular: "str | Language", *, budget: Budget | None = None) -> "Grammar":
        """Its words that a pattern matches, or that a regular grammar or finite automaton has."""
        return self._combined("intersect", budget, regular)

    def minus(self, regular: "str | Language", *, budget: Budget | None = None) -> "Grammar":
        """Its words that `intersect` would leave out."""
        return self._combined("minus", budget, regular)

    def __or__(self, other: "Language") -> "Grammar":
        return self.union(other)

    def __add__(self, other: "Language") -> "Grammar":
        return self.concat(other)

    def run(self, word: Word, *, tokens: Cutting = "auto", budget: Budget | None = None) -> Run:
        """The automaton's computation on the word."""
        return Run(_core.run(self._source, _traced(word, tokens), budget))

    def ll(
        self,
        word: Word | None = None,
        *,
        k: int = 1,
        strong: bool = False,
        tokens: Cutting = "auto",
        budget: Budget | None = None,
    ) -> LlTable:
        """FIRST, FOLLOW, the LL table and its conflicts, and the parser's trace on a word."""
        traced = None if word is None else _traced(word, tokens)
        return LlTable(_core.ll(self._source, _lookahead(k), strong, traced, budget))

    def lr(
        self,
        word: Word | None = None,
        *,
        method: Literal["lr0", "slr", "lalr", "canonical"] = "lalr",
        k: int = 1,
        precedence: bool = True,
        tokens: Cutting = "auto",
        budget: Budget | None = None,
    ) -> LrTable:
        """Item sets, the LR table and its conflicts, and the parser's trace on a word."""
        if k != 1 and method != "canonical":
            raise ValueError('only method="canonical" takes another k')
        traced = None if word is None else _traced(word, tokens)
        return LrTable(_core.lr(self._source, method, _lookahead(k), precedence, traced, budget))

    def words(
        self, max_length: int | None = None, *, budget: Budget | None = None
    ) -> Iterator[str]:
        """Its words, shortest first, perhaps without end. Lengths count terminals."""
        return _texts(_core.words(self._source, max_length, budget))

    def sample(
        self,
        length: int | None = None,
        *,
        seed: int = 0,
        weights: bool = False,
        budget: Budget | None = None,
    ) -> Iterator[str]:
        """Random words without end, if it has any: all trees alike, or by their weights."""
        if length is None and not weights:
            raise TypeError("sample() needs a length, or weights=True")
        return _texts(_core.sample(self._source, length, seed, weights, budget))

    def ambiguity(
        self, *, max_length: int | None = None, budget: Budget | None = None
    ) -> Ambiguity:
        """A word with two trees, a proof that there is none, or how far the search went."""
        return Ambiguity(_core.ambiguity(self._source, max_length, budget))

    def equiv(
        self,
        other: "Language",
        *,
        require: Form | Iterable[Form] = (),
        proof: bool = False,
        max_length: int | None = None,
        budget: Budget | None = None,
    ) -> Comparison:
        """Whether both have the same words, and the other each form. `proof` shows the proof."""
        [outcome] = self.grade(
            [other], require=require, proof=proof, max_length=max_length, budget=budget
        )
        if isinstance(outcome, Error):
            raise outcome
        return outcome

    def grade(
        self,
        answers: Iterable["Language"],
        *,
        require: Form | Iterable[Form] = (),
        proof: bool = False,
        max_length: int | None = None,
        budget: Budget | None = None,
    ) -> list[Comparison | Error]:
        """`equiv` for many answers, on all cores. One that meets an error gets it in its place."""
        forms: list[str] = [require] if isinstance(require, str) else list(require)
        sources = [_source_of(answer) for answer in answers]
        outcomes = _core.grade(self._source, sources, max_length, forms, proof, budget)
        return [
            it if isinstance(it, Error) else Comparison(it, "steps") if proof else Comparison(it)
            for it in outcomes
        ]

    def _combined(self, name: str, budget: Budget | None, *operands: "str | Language") -> "Grammar":
        given = [it if isinstance(it, str) else _source_of(it) for it in operands]
        answer = _core.combine(self._source, name, given[0] if given else None, budget)
        return self._grammar(answer, name, *operands, budget=budget)

    def _grammar(
        self, answer: _core.Answer, name: str, /, *values: Any, **options: Any
    ) -> "Grammar":
        from ._sources import Grammar

        return result(Grammar, answer, (call, (self, name, values, options)))

    def _pda(self, answer: _core.Answer, name: str, /, **options: Any) -> "Pda":
        from ._sources import Pda

        return result(Pda, answer, (call, (self, name, (), options)))


def made(
    kind: type[Made], source: _core.Source, recipe: Recipe, origin: _core.Answer | None = None
) -> Made:
    language = kind.__new__(kind)
    language._fill(source, recipe, origin)
    return language


def result(kind: type[Made], answer: _core.Answer, recipe: Recipe) -> Made:
    warn(answer.notes)
    return made(kind, cast(_core.Source, answer.source), recipe, answer)


def call(language: Language, name: str, values: tuple[Any, ...], options: Json) -> Any:
    """Stored pickles name this function, so it keeps its place and its arguments."""
    return getattr(language, name)(*values, **options)


def after_step(language: Language, index: int) -> "Grammar":
    """Stored pickles name this function too."""
    return language.steps._grammars[index]


def _source_of(language: object) -> _core.Source:
    if not isinstance(language, Language):
        raise TypeError(f"expected a Grammar or a Pda, and got {type(language).__name__}")
    return language._source


def _lookahead(k: int) -> int:
    if not 0 <= k <= _MAX_LOOKAHEAD:
        raise ValueError(f"k is a number from 0 to {_MAX_LOOKAHEAD}")
    return k


def _traced(word: Word, tokens: Cutting) -> tuple[str, str]:
    if isinstance(word, str):
        return word, tokens
    # Blanks can part terminals only if none has a blank in it.
    if any(terminal.split() != [terminal] for terminal in word):
        return "".join(word), "auto"
    return " ".join(word), "words"


def _texts(stream: _core.WordStream) -> Iterator[str]:
    """Ever larger batches, so that the first word comes at once and the later ones cost little."""
    most = 1
    while words := stream.take(most):
        yield from words
        most = min(2 * most, _MAX_WORDS_AT_ONCE)
