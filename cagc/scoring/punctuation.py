"""Which tags of a treebank are punctuation: Penn's, and any other whose words are marks."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import chain

from cagc.corpus.readers.conllu import UNIVERSAL_TAGS
from cagc.corpus.sentence import EMPTY, Sentence
from cagc.support.errors import Problem, warn

PENN_PUNCTUATION = frozenset({",", ":", ".", "-LRB-", "-RRB-", "``", "''"})
# Penn's and the universal tags for words, which a few tokens such as "/" do not make punctuation.
_PENN_WORDS = frozenset(
    "CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH "  # noqa: SIM905
    "VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $ # ADD AFX GW XX -NONE-".split()
)
_UNIVERSAL_WORDS = frozenset({*UNIVERSAL_TAGS, ""}) - {"PUNCT"}
# Marks that the papers' profiles leave in Penn's trees.
_PENN_KEPT = frozenset({"HYPH", "NFP", "(", ")", '"', "-LCB-", "-RCB-", "-LSB-", "-RSB-"})
_PENN_TAGS = PENN_PUNCTUATION | _PENN_WORDS | _PENN_KEPT

_ESCAPED_MARK = re.compile(r"-[A-Za-z]{2,3}-|\*[LR][RSC]B\*")  # as -LRB-, or CESS's -Fpa-
_READ_AS_WORDS = "%‰&#@§*％＆"  # though Unicode calls them punctuation


@lru_cache(maxsize=2**16)
def is_mark(word: str) -> bool:
    """Tell whether a word consists only of punctuation marks, plain or escaped.

    Underscores alone are no mark: they stand for a word that the corpus withholds.
    """
    return bool(word.strip(EMPTY)) and all(
        letter == "`" or (unicodedata.category(letter)[0] == "P" and letter not in _READ_AS_WORDS)
        for letter in _ESCAPED_MARK.sub("", word)
    )


def other_punctuation(gold: Sequence[Sentence]) -> frozenset[str]:
    """Return the tags, beyond Penn's, most of whose words are punctuation marks.

    It warns if most marks have no such tag.
    """
    tokens = Counter(chain.from_iterable(tree.tags for tree in gold))
    if _PENN_TAGS.issuperset(tokens):
        return frozenset()
    pairs = chain.from_iterable(zip(tree.words, tree.tags, strict=True) for tree in gold)
    marks = Counter(tag for word, tag in pairs if is_mark(word))
    found = {tag for tag, count in marks.items() if 2 * count > tokens[tag]}
    found |= tokens.keys() & {"PUNCT"}
    found -= PENN_PUNCTUATION | _PENN_WORDS | _UNIVERSAL_WORDS
    if sum(tokens[tag] for tag in _PENN_TAGS) > 0.9 * tokens.total():
        return frozenset(found - _PENN_KEPT)
    left = marks.total() - sum(marks[tag] for tag in found | PENN_PUNCTUATION)
    if 2 * left > marks.total():
        cause = (
            "the gold trees' punctuation is not known, since it has no tags of its own: "
            f"{left:,} marks are scored as words"
        )
        warn(Problem(cause, gold[0].path))
    return frozenset(found)


def corpus_punctuation(gold: Sequence[Sentence], declared: Collection[str] = ()) -> frozenset[str]:
    """Return the tags to erase: the `declared` ones or else Penn's, and any that the words show.

    It warns of the tags that were found by their words.
    """
    known = frozenset(declared) or PENN_PUNCTUATION
    if found := other_punctuation(gold) - known:
        warn(
            f"scoring erases these tags as punctuation, going by their words: {format_tags(found)}"
        )
    return known | found


def format_tags(tags: Collection[str]) -> str:
    """Return the tags in order, with spaces between them, for a message."""
    return " ".join(sorted(tags))
