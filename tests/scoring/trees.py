"""Trees for the scoring tests."""

from hypothesis import strategies as st

from cagc.corpus.readers.trees import read_trees
from cagc.corpus.sentence import Bracket, Sentence


def tree(text, verbatim=False):
    (sentence,) = read_trees([text], "", verbatim)
    return sentence


def bracketed(length, *spans):
    """Nouns under the given (start, end) or (start, end, label) brackets."""
    words = tuple(f"w{index}" for index in range(length))
    return Sentence(words, ("NN",) * length).with_brackets(Bracket(*span) for span in spans)


def cross(one, other):
    one, other = set(range(*one[:2])), set(range(*other[:2]))
    return bool(one & other and one - other and other - one)


@st.composite
def tree_pairs(draw):
    """Two random trees, with unary chains, over the same nouns, commas and dollar signs."""
    tags = tuple(draw(st.lists(st.sampled_from(["NN", "NN", ",", "$"]), min_size=1, max_size=9)))
    position = st.integers(0, len(tags))
    pair = []
    for _ in range(2):
        brackets = []
        for one, other, label in draw(
            st.lists(st.tuples(position, position, st.sampled_from("AB")), max_size=14)
        ):
            bracket = Bracket(min(one, other), max(one, other), label)
            if one != other and not any(cross(bracket, earlier) for earlier in brackets):
                brackets.append(bracket)
        pair.append(Sentence(tags, tags).with_brackets(brackets))
    return pair
