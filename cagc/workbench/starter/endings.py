"""Group words by their endings, which stand in for FEATS in a text that has none."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from cagc.workbench.starter.linked_tokens import LinkedText, LinkedToken, can_be_listed

_ENOUGH_NOUNS = 5  # different nouns that must take an ending
_LONGEST_ENDING = 3
_MOST_ENDINGS = 24
_ATTESTED = 0.1  # the least share of the words with an ending that also occur as a noun without it


def lacks_features(text: LinkedText, tag: str) -> bool:
    """Say whether most tokens with this tag have no morphological features."""
    tokens = list(text.tagged(tag))
    return 2 * sum(bool(token.feats) for token in tokens) < len(tokens)


def noun_endings(text: LinkedText, *tags: str) -> dict[str, list[LinkedToken]]:
    """Group the tokens with these tags by the endings that are often added to a noun."""
    nouns, words = text.words("NOUN", "PROPN"), text.words(*tags)
    seen, attested = Counter[str](), Counter[str]()
    for word in words:
        for size in range(1, min(_LONGEST_ENDING + 1, len(word))):
            seen[word[-size:]] += 1
            attested[word[-size:]] += word[:-size] in nouns
    chosen = [
        ending
        for ending, count in attested.most_common()
        if count >= max(_ENOUGH_NOUNS, _ATTESTED * seen[ending]) and not ending.isdigit()
    ]
    return by_ending(text.tagged(*tags), chosen[:_MOST_ENDINGS])


def by_ending(
    tokens: Iterable[LinkedToken], endings: list[str] | None = None
) -> dict[str, list[LinkedToken]]:
    """Group tokens by the longest of the endings that fits, or by default by the last character."""
    longest_first, found = sorted(endings or (), key=len, reverse=True), defaultdict(list)
    for token in tokens:
        choices = [token.word[-1:]] if endings is None else longest_first
        ending = next((ending for ending in choices if token.word[1:].endswith(ending)), "")
        if can_be_listed(ending):
            found[ending].append(token)
    return dict(sorted(found.items(), key=lambda item: -len(item[1])))
