"""This module runs the tagger that format-1 models hold, which is NLTK's perceptron."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from cagc.corpus.sentence import Sentence

# Symbols that the treebank spells another way; each spelling is also the symbol's tag.
_PENN_SPELLINGS = (
    dict.fromkeys("([{", "-LRB-") | dict.fromkeys(")]}", "-RRB-") | dict.fromkeys("£€¥", "$")
)


@dataclass(frozen=True)
class Perceptron:
    """Holds the parameters of NLTK's averaged perceptron tagger."""

    tags: list[str]
    sure_tags: dict[str, str]
    weights: dict[str, dict[str, float]]

    def __post_init__(self) -> None:
        if not self.tags or not set(self.sure_tags.values()) <= set(self.tags):
            raise ValueError("its list of tags is incomplete")

    def tag_all(self, sentences: Sequence[Sequence[str]], with_doubts: bool) -> list[Sentence]:
        """Tag each sentence, with no alternatives, since a perceptron gives none."""
        return [Sentence(tuple(words), self._tags(words)) for words in sentences]

    def _tags(self, words: Sequence[str]) -> tuple[str, ...]:
        tagged = self._nltk_tagger.tag([_PENN_SPELLINGS.get(word, word) for word in words])
        pairs = zip(words, tagged, strict=True)
        return tuple(_PENN_SPELLINGS.get(word, tag) for word, (_, tag) in pairs)

    @cached_property
    def _nltk_tagger(self) -> Any:
        from nltk.tag.perceptron import PerceptronTagger

        return PerceptronTagger.decode_json_obj((self.weights, self.sure_tags, self.tags))
