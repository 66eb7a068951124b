"""This module generates and numbers all the rules of the two head-driven models.

For all categories Z and Y, the phrase model (de Marcken 1995, section 4) has

    S -> ZP     ZP -> ZP YP | YP ZP | Z YP | YP Z | Z

so it tells apart every order in which a head can take its dependents. The dependency model
(section 5) has one derivation for each set of head relations, since a head takes all of its right
dependents before any left one:

    S -> ZP     ZP -> Z/left | Z/core     Z/left -> YP Z/left | YP Z/core
                Z/core -> Z/right | Z     Z/right -> Z/right YP | Z YP

Roots are numbered first, then attachments (the binary rules), then closings (the unary ones).
An attachment is `first` when it is the innermost one of the head (phrases) or of that side of
the head (dependencies).
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from cagc.corpus.readers.trees import TOP
from cagc.grammar.pcfg import PCFG, Rule, Terminal
from cagc.heads.options import Kind
from cagc.support.limits import GRAMMAR_RULES

START = "S"
LEFT, RIGHT = 0, 1  # the side of the head on which a dependent stands


def attachment_number(size: int, head: int, side: int, first: int, dependent: int) -> int:
    """Return the number of the binary rule that attaches a dependent to a head.

    `size` is the number of categories, and `head` and `dependent` are categories.
    """
    return size + ((head * 2 + side) * 2 + first) * size + dependent


def closing_number(size: int, head: int, closing: int) -> int:
    """Return the number of one of a head category's unary rules.

    For phrases `closing` is 0. For dependencies it is `2 * side`, plus 1 if that side has any.
    """
    return size + 4 * size * size + closing * size + head


def phrase(name: str) -> str:
    """Return the name of the phrase that a category heads."""
    # The phrase of the tag TO must not pass for the root of a written tree.
    return f"{name}_P" if f"{name}P" == TOP else f"{name}P"


def root_rule(head: str) -> Rule:
    """Return the rule that makes a category the head of the sentence."""
    return Rule(START, (phrase(head),), head=0)


def attachment_rule(kind: Kind, head: str, side: int, first: int, dependent: str) -> Rule:
    """Return the binary rule that attaches a dependent's phrase on one side of a head."""
    if kind == "phrases":
        mother = phrase(head)
    else:
        mother = f"{head}/left" if side == LEFT else f"{head}/right"
    innermost = f"{head}/core" if (kind, side) == ("dependencies", LEFT) else Terminal(head)
    daughter = innermost if first else mother
    if side == LEFT:
        return Rule(mother, (phrase(dependent), daughter), head=1)
    return Rule(mother, (daughter, phrase(dependent)), head=0)


def closing_rules(kind: Kind, head: str) -> list[Rule]:
    """Return the unary rules that complete a head category's phrase, in their numbered order."""
    whole, core, word = phrase(head), f"{head}/core", Terminal(head)
    steps: list[tuple[str, str]] = [(whole, word)]
    if kind == "dependencies":
        steps = [(whole, core), (whole, f"{head}/left"), (core, word), (core, f"{head}/right")]
    return [Rule(mother, (daughter,), head=0) for mother, daughter in steps]


def head_driven_grammar(categories: Sequence[str], kind: Kind = "phrases") -> PCFG:
    """Return the grammar of all head-driven rules, with those of each parent equally likely.

    The terminals are `categories`.
    """
    GRAMMAR_RULES.check(4 * len(categories) ** 2, f"a grammar over {len(categories):,} tags")
    return _grammar(tuple(categories), kind)


@lru_cache(maxsize=4)
def _grammar(categories: tuple[str, ...], kind: Kind) -> PCFG:
    rules = [root_rule(head) for head in categories]
    choices = product(categories, (LEFT, RIGHT), (0, 1), categories)
    rules += (attachment_rule(kind, *choice) for choice in choices)
    by_closing = zip(*(closing_rules(kind, head) for head in categories), strict=True)
    rules += (rule for closings in by_closing for rule in closings)
    return PCFG.from_rules(START, rules).with_weights(np.ones(len(rules)))
