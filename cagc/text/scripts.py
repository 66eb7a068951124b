"""This module refuses prose in a script that puts no spaces between its words."""

import re
from collections.abc import Iterable, Iterator

from cagc.support.errors import CagcError, Problem

_CHINESE_OR_JAPANESE = re.compile("[\u3041-\u30ff\u3400-\u9fff\uff66-\uff9f\U00020000-\U0003134f]")
# Thai, Lao, Tibetan, Burmese and Khmer, whose words have about twice as many characters.
_ALPHABETIC = re.compile("[\u0e01-\u0fff\u1000-\u109f\u1780-\u17ff]")
_LONGEST_MEAN_WORD = 7
_WHOLE_SENTENCE = re.compile(r"\w{3,}[。！？]")
_CHARACTERS_JUDGED = 2000


def with_spaces_checked(lines: Iterable[str], path: str) -> Iterator[str]:
    """Yield the lines, but first raise an error if their opening has no spaces between words."""
    rest, head, size = iter(lines), [], 0
    for line in rest:
        head.append(line)
        if (size := size + len(line)) >= _CHARACTERS_JUDGED:
            break
    check_spaces("\n".join(head), path)
    yield from head
    yield from rest


def check_spaces(text: str, path: str) -> None:
    """Raise an error if a text is mostly in such a script, in runs that are too long for words."""
    if text.isascii():
        return
    runs = [run for run in text[: 2 * _CHARACTERS_JUDGED].split() if any(map(str.isalpha, run))]
    sizes = [len(_CHINESE_OR_JAPANESE.findall(r)) + len(_ALPHABETIC.findall(r)) / 2 for r in runs]
    found = {place: size for place, size in enumerate(sizes) if size}
    if 2 * len(found) <= len(runs):
        return
    are_long = sum(found.values()) > _LONGEST_MEAN_WORD * len(found)
    if are_long or all(_WHOLE_SENTENCE.search(runs[place]) for place in found):
        line = 1 + text.count("\n", 0, text.index(runs[max(found, key=found.__getitem__)]))
        cause = (
            "this text has no spaces between its words, and cagc cannot find them; split it with "
            "a word segmenter for its language, as the model's corpus was split"
        )
        raise CagcError(Problem(cause, path, line if path else 0))
