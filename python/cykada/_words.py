"""The questions about given words."""

import math
from collections.abc import Iterable, Iterator

from . import _core
from ._errors import RejectedError
from ._reports import CykTable, Pumping
from ._trees import Tree, whole
from ._values import Budget, Cutting, Rejection, Token, Verdict, Weight, Word


def _batch(words: Iterable[Word]) -> list[Word]:
    if isinstance(words, str):
        raise TypeError("this takes many words; put a single one in a list")
    return list(words)


class WordQuestions:
    _source: _core.Source
    _parsers: dict[str, _core.Parser]

    def _parser(self, tokens: Cutting, budget: Budget | None) -> _core.Parser:
        if tokens not in self._parsers:
            self._parsers[tokens] = _core.Parser.of(self._source, tokens, budget)
        return self._parsers[tokens]

    def __contains__(self, word: Word) -> bool:
        return self._parser("auto", None).accepts(word)

    def recognize(
        self, word: Word, *, tokens: Cutting = "auto", budget: Budget | None = None
    ) -> Verdict:
        """Whether the word is in the language and, if not, where it fails."""
        return self.recognize_all([word], tokens=tokens, budget=budget)[0]

    def recognize_all(
        self, words: Iterable[Word], *, tokens: Cutting = "auto", budget: Budget | None = None
    ) -> list[Verdict]:
        """`recognize` for many words, on all cores."""
        found = self._parser(tokens, budget).recognize(_batch(words), budget)
        return [Verdict(Rejection(*why[0], why[1]) if why else None) for why in found]

    def count(
        self, word: Word, *, tokens: Cutting = "auto", budget: Budget | None = None
    ) -> int | float:
        """The exact number of the word's trees, or `math.inf`."""
        return self.count_all([word], tokens=tokens, budget=budget)[0]

    def count_all(
        self, words: Iterable[Word], *, tokens: Cutting = "auto", budget: Budget | None = None
    ) -> list[int | float]:
        """`count` for many words, on all cores."""
        counts = self._parser(tokens, budget).count(_batch(words), budget)
        return [math.inf if count is None else count for count in counts]

    def parse(
        self,
        word: Word,
        *,
        best: bool = False,
        tokens: Cutting = "auto",
        budget: Budget | None = None,
    ) -> Tree:
        """The word's first tree, or the one of the highest weight. Raises `RejectedError`."""
        [tree] = self.parse_all([word], best=best, tokens=tokens, budget=budget)
        if tree is None:
            raise RejectedError(self.recognize(word, tokens=tokens, budget=budget).rejection)
        return tree

    def parse_all(
        self,
        words: Iterable[Word],
        *,
        best: bool = False,
        tokens: Cutting = "auto",
        budget: Budget | None = None,
    ) -> list[Tree | None]:
        """`parse` for many words, on all cores. A word without a tree gets None."""
        trees = self._parser(tokens, budget).parse(_batch(words), best, budget)
        return [whole(tree) if tree else None for tree in trees]

    def trees(
        self,
        word: Word,
        *,
        best: bool = False,
        tokens: Cutting = "auto",
        budget: Budget | None = None,
    ) -> Iterator[Tree]:
        """The word's trees, one at a time and perhaps without end. `best` sorts by weight."""
        stream = self._parser(tokens, budget).trees(word, best, budget)
        return map(whole, iter(stream.take, None))

    def weigh(
        self,
        word: Word,
        *,
        prefix: bool = False,
        tokens: Cutting = "auto",
        budget: Budget | None = None,
    ) -> Weight:
        """The logarithms of the word's weights. A production without a weight weighs 1."""
        return self.weigh_all([word], prefix=prefix, tokens=tokens, budget=budget)[0]

    def weigh_all(
        self,
        words: Iterable[Word],
        *,
        prefix: bool = False,
        tokens: Cutting = "auto",
        budget: Budget | None = None,
    ) -> list[Weight]:
        """`weigh` for many words, on all cores."""
        weights = self._parser(tokens, budget).weigh(_batch(words), prefix, budget)
        return [Weight(*weight) for weight in weights]

    def tokens(self, text: str, *, budget: Budget | None = None) -> list[Token]:
        """How the text is cut, by the grammar's lexer if it has one."""
        return [Token(*token) for token in self._parser("auto", budget).tokens(text, budget)]

    def cyk(
        self, word: Word, *, tokens: Cutting = "auto", budget: Budget | None = None
    ) -> CykTable:
        """The word's CYK table, for the grammar or else for its Chomsky normal form."""
        return CykTable(self._parser(tokens, budget).cyk(word, budget))

    def pump(
        self, word: Word, *, tokens: Cutting = "auto", budget: Budget | None = None
    ) -> Pumping:
        """The word split as in the pumping lemma."""
        return Pumping(self._parser(tokens, budget).pump(word, budget))
