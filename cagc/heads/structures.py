"""Names the structure that a model has settled on, for corpora of one pattern of tags."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cagc.corpus.sentence import Sentence
from cagc.heads.model import HeadModel
from cagc.heads.parser import HeadParser
from cagc.heads.rule_set import START
from cagc.parsing.result import Parse


class Structure(NamedTuple):
    tree: str  # such as (AP A (BP B (CP C)))
    links: str  # without their direction, such as A-B B-C
    share: float  # of the sentences whose best parse this is


def commonest_structure(model: HeadModel, sentences: Sequence[Sentence]) -> Structure:
    parses = HeadParser(model).parse(sentences)
    names = Counter(_names(parse, model.symbols(parse.tree)) for parse in parses)
    (tree, links), count = names.most_common(1)[0]
    return Structure(tree, links, count / len(parses))


def _names(parse: Parse, categories: Sequence[str]) -> tuple[str, str]:
    tokens = list(categories)
    for start, end, label in reversed(parse.tree.brackets):
        if label != START and start < end:
            tokens[start] = f"({label} {tokens[start]}"
            tokens[end - 1] += ")"
    pairs = sorted(sorted(pair) for pair in enumerate(parse.heads) if pair[1] >= 0)
    return " ".join(tokens), " ".join(f"{categories[a]}-{categories[b]}" for a, b in pairs)
