"""Draw sentences, with their derivations, from a PCFG."""

import random
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

import numpy as np

from cagc.corpus.sentence import Bracket, Sentence
from cagc.grammar.pcfg import PCFG
from cagc.support.errors import CagcError

# These limits keep sampling finite for a grammar whose derivations may never end.
_NODES_PER_TOKEN = 50
_ATTEMPTS = 20_000
_MOST_NODES = 500_000


def sample_sentences(
    grammar: PCFG, count: int, seed: int = 0, max_length: int = 40
) -> Iterator[Sentence]:
    """Draw from the grammar's distribution over derivations of at most `max_length` tokens.

    The words are the terminals, with no tags, and the brackets are the nonterminal nodes.
    """
    sampler = _Sampler(grammar, random.Random(seed), max_length)
    return (sampler.sentence() for _ in range(count))


def with_words(
    samples: Iterable[Sentence], corpus: Iterable[tuple[Sentence, Sequence[str]]], seed: int = 0
) -> Iterator[Sentence]:
    """Replace each terminal with a random token that it stands for in the corpus, if any."""
    rng, tokens = random.Random(seed), defaultdict(list)
    for sentence, terminals in corpus:
        for word, tag, terminal in zip(sentence.words, sentence.tags, terminals, strict=True):
            tokens[terminal].append((word, tag))
    for sample in samples:
        chosen = [
            rng.choice(tokens[terminal] or [(terminal, terminal)]) for terminal in sample.words
        ]
        words, tags = zip(*chosen, strict=True)
        yield Sentence(words, tags, sample.brackets)


class _Sampler:
    """Draws derivations top down, and rejects those that grow too long."""

    def __init__(self, grammar: PCFG, rng: random.Random, max_length: int) -> None:
        self.grammar, self.rng, self.max_length = grammar, rng, max_length
        self.choices: dict[int, tuple[list[float], list[list[int]]]] = {}
        self.nodes = 0

    def sentence(self) -> Sentence:
        """Draw until a derivation is short enough, or raise an error if that takes too long."""
        self.nodes = 0
        for _ in range(_ATTEMPTS):
            if (sentence := self.draw()) is not None:
                return sentence
            if self.nodes > _MOST_NODES:
                break
        raise CagcError(
            f"the grammar rarely or never ends a sentence within {self.max_length:,} tokens; "
            "allow longer ones, or train it first"
        )

    def draw(self) -> Sentence | None:
        """Draw one derivation. The result is None if it is too long or reaches a dead end."""
        names, terminals = self.grammar.nonterminals, self.grammar.terminals
        words: list[str] = []
        brackets: list[Bracket] = []
        waiting, least_length = [0], 1  # ~n closes the bracket n
        while waiting:
            symbol = waiting.pop()
            if symbol < 0:
                brackets[~symbol] = brackets[~symbol]._replace(end=len(words))
            elif symbol >= len(names):
                words.append(terminals[symbol - len(names)])
            else:
                daughters = self.choose(symbol)
                least_length += len(daughters) - 1
                too_deep = len(brackets) > _NODES_PER_TOKEN * self.max_length
                if not daughters or least_length > self.max_length or too_deep:
                    return None
                waiting += (~len(brackets), *reversed(daughters))
                brackets.append(Bracket(len(words), len(words), names[symbol]))
        return Sentence(tuple(words), ("",) * len(words), tuple(brackets))

    def choose(self, parent: int) -> list[int]:
        """Return the daughters of a random rule, or none if the parent has no rule."""
        self.nodes += 1
        if parent not in self.choices:
            grammar, offsets = self.grammar, self.grammar.offsets
            rules = np.flatnonzero((grammar.parents == parent) & (grammar.probabilities > 0))
            self.choices[parent] = (
                list(accumulate(grammar.probabilities[rules].tolist())),
                [grammar.children[offsets[r] : offsets[r + 1]].tolist() for r in rules],
            )
        totals, options = self.choices[parent]
        if not options:
            return []
        return options[bisect(totals, self.rng.random() * totals[-1], hi=len(totals) - 1)]
