"""Choose which sentences and heads of the user's text count as evidence, and say what cannot."""

from collections import Counter

from cagc.corpus.dependencies import has_heads
from cagc.corpus.sentence import EMPTY, Sentence
from cagc.support.errors import Problem, counted, warn
from cagc.workbench.starter.linked_tokens import LinkedText, can_be_listed
from cagc.workbench.starter.typology import relation_name, typology

_MOST_TOKENS = 60_000  # more would change no choice
_ENOUGH_WITH_HEADS = 200  # sentences, to judge words by these alone though most have no heads
_MOST_OTHER_RELATIONS = 0.1  # the share of relations that a treebank may add to UD's
_NEVER_LISTED = ("NUM", "PROPN", "SYM", "X")


def link_text(sentences: list[Sentence]) -> tuple[LinkedText, LinkedText]:
    """Link tokens to neighbours and heads, as evidence for word order and for what words do.

    Word order is counted from whatever heads there are, and else from tags. Words are judged in one
    way throughout, so by the sentences with heads only if there are enough of those.
    """
    _warn_of_unlistable_words(sentences)
    headed = _sample(list(filter(has_heads, sentences)))
    others = _sample([sentence for sentence in sentences if not has_heads(sentence)])
    with_heads = _has_universal_relations(headed)
    whole = LinkedText(headed + others, with_heads)
    if with_heads and others and len(headed) >= min(len(others), _ENOUGH_WITH_HEADS):
        return whole, LinkedText(headed)
    return whole, whole


def _sample(sentences: list[Sentence]) -> list[Sentence]:
    return sentences[:: 1 + sum(map(len, sentences)) // _MOST_TOKENS]


def _has_universal_relations(sentences: list[Sentence]) -> bool:
    """Say whether the sentences' dependency relations are UD's, and warn if not."""
    written = Counter(name for s in sentences if s.annotation for name in s.annotation.relations)
    known = {*typology().relations, EMPTY}
    others = Counter({name: n for name, n in written.items() if relation_name(name) not in known})
    if others.total() <= _MOST_OTHER_RELATIONS * written.total():
        return True
    names = ", ".join(name for name, _ in others.most_common(4))
    cause = (
        f"the relations ({names}) are not those of Universal Dependencies (UD), so the word order "
        "is worked out from the tags alone: check it. Runs still train on these heads, but the "
        "rules and the grammar make UD's phrases, so a UD version of the text will do better"
    )
    warn(Problem(cause, sentences[0].path))
    return False


def _warn_of_unlistable_words(sentences: list[Sentence]) -> None:
    """Warn of the words that are left out of the rules' lists, since no list can hold them."""
    found = [
        (word, sentence)
        for sentence in sentences
        for word, tag in zip(sentence.words, sentence.tags, strict=True)
        if tag not in _NEVER_LISTED and not can_be_listed(word)
    ]
    if found:
        words, first = Counter(word for word, _ in found), found[0][1]
        shown = ", ".join(repr(word) for word, _ in words.most_common(3))
        cause = (
            f"the rules' word lists leave out {counted(len(words), 'word')} with a space, a "
            f"no-break space or a control character ({shown}); write _ for that in the text"
        )
        warn(Problem(cause, first.path, first.line))
