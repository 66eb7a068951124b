"""The writer of CoNLL-U, the format of Universal Dependencies."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

from cagc.corpus.readers.conllu import UNIVERSAL_TAGS
from cagc.corpus.readers.tokens import split_tokens
from cagc.corpus.sentence import EMPTY, NO_SPACE, Annotation, Sentence, features

_SENTENCE_ID = re.compile(r"#\s*sent_id\s*=\s*(.*?)\s*")
_UD_FEATURE = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?=[A-Z0-9][A-Za-z0-9]*")
_TEXT = re.compile(r"#\s*text\s*=\s*(.*)")


class ConlluWriter:
    """This writes a stream of sentences so that it passes levels 1 and 2 of UD's validator.

    The input's columns and comments are kept, but for its own analysis: HEAD, DEPREL and DEPS.
    """

    def __init__(self, universal: Callable[[Sentence], Sequence[str]], upos: bool = False) -> None:
        """Take a function that guesses missing UPOS. With `upos`, tags are not written as XPOS."""
        self._universal, self._upos = universal, upos
        self._identifiers: set[str] = set()

    def format(self, sentence: Sentence, heads: Sequence[int] = ()) -> str:
        """Return a sentence's lines, or nothing if it has no words.

        Each line ends in a newline, so that printing adds the blank line.
        `heads` gives each token's head by its position from 0, with -1 for the root. With none,
        the first word governs the rest.
        """
        if not sentence.words:
            return ""
        given = sentence.annotation or Annotation.of_tags(("",) * len(sentence))
        if not self._upos and {*given.upos, *given.xpos} == {EMPTY}:
            given = given._replace(xpos=sentence.tags)
        upos = given.upos
        if not UNIVERSAL_TAGS.issuperset(upos):
            choices = zip(upos, sentence.tags, self._universal(sentence), strict=True)
            upos = tuple(next((t for t in tags if t in UNIVERSAL_TAGS), "X") for tags in choices)
        if not heads:
            root = next((place for place, tag in enumerate(upos) if tag != "PUNCT"), 0)
            heads = [-1 if place == root else root for place in range(len(sentence))]
        multiwords = {row[0].partition("-")[0]: row for row in given.multiwords}
        rows: list[Sequence[str]] = []
        covered = 0
        for place, (word, head) in enumerate(zip(sentence.words, heads, strict=True)):
            number = str(place + 1)
            if number in multiwords:
                span, form, *_, feats, _, _, _, misc = multiwords[number]
                typo = "Typo=Yes" if feats == "Typo=Yes" else EMPTY  # all that such a row may have
                rows.append((span, form, *[EMPTY] * 3, typo, *[EMPTY] * 3, _valid_misc(misc)))
                covered = int(span.rpartition("-")[2])
            kept = (
                " ".join(given.lemmas[place].split()) or EMPTY,
                upos[place],
                "_".join(given.xpos[place].split()) or EMPTY,
                _valid_features(given.feats[place]),
            )
            analysis = str(head + 1), "root" if head < 0 else "dep", EMPTY
            misc = _valid_misc(given.misc[place], is_in_multiword=place < covered)
            rows.append((number, " ".join(split_tokens(word)), *kept, *analysis, misc))
        lines = [*self._comments(given.comments, rows), *map("\t".join, rows)]
        return unicodedata.normalize("NFC", "\n".join(lines) + "\n")

    def _comments(self, comments: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
        """Return the comments with a text, and with an identifier that no earlier sentence had."""
        lines = list(comments)
        found = [(n, own) for n, line in enumerate(lines) if (own := _SENTENCE_ID.fullmatch(line))]
        place, given = (found[0][0], found[0][1][1]) if found else (len(lines), "")
        number = str(len(self._identifiers) + 1)
        identifier = "_".join(given.split()) or number
        if identifier.count("/") > 1:  # UD keeps the slash for parallel treebanks
            identifier = identifier.replace("/", "_")
        while identifier in self._identifiers:
            identifier += f"-{number}"
        self._identifiers.add(identifier)
        if identifier != given:
            lines[place : place + 1] = [f"# sent_id = {identifier}"]
        text = _text(rows)
        stated = [own[1].split() for line in lines if (own := _TEXT.fullmatch(line))]
        if stated == [text.split()]:
            return lines
        return [*(line for line in lines if not _TEXT.fullmatch(line)), f"# text = {text}"]


def _valid_features(cell: str) -> str:
    """Return a FEATS cell in order, with only the features that are written as UD requires."""
    values: dict[str, list[str]] = {}
    for feature in sorted(filter(_UD_FEATURE.fullmatch, features(cell)), key=str.lower):
        name, _, value = feature.partition("=")
        values.setdefault(name, []).append(value)
    return "|".join(f"{name}={','.join(some)}" for name, some in values.items()) or EMPTY


def _valid_misc(cell: str, is_in_multiword: bool = False) -> str:
    """Return a MISC cell without any statement of spacing that UD does not allow there."""
    allowed = () if is_in_multiword else (NO_SPACE,)
    parts = dict.fromkeys(cell.split("|"))
    return "|".join(p for p in parts if p in allowed or not p.startswith("SpaceAfter=")) or EMPTY


def _text(rows: Iterable[Sequence[str]]) -> str:
    """Return the running text that the rows spell."""
    text, covered = "", 0
    for number, form, *_, misc in rows:
        last = int(number.rpartition("-")[2])
        if last > covered:  # a multiword token stands for its words
            text += form + ("" if NO_SPACE in misc.split("|") else " ")
            covered = last
    return text.rstrip()
