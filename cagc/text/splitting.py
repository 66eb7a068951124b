"""Where the sentences of a paragraph end."""

from collections.abc import Iterator, Sequence

from cagc.text.english_words import starts_sentences, word_set
from cagc.text.normalise import CLOSING_QUOTE, OPENING_QUOTE, is_face
from cagc.text.tokenising import LEADING, Token

_OPENERS = frozenset((OPENING_QUOTE, "(", "["))
_CLOSERS = frozenset((CLOSING_QUOTE, ")", "]", "}", "'", "*", "**", "_"))
_SPEAKING = word_set("""
    said says asked asks cried replied shouted exclaimed whispered called demanded yelled
""")


def split_sentences(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    start = end = 0
    while end < len(tokens):
        stop, end = end, end + 1
        if tokens[stop].meant[-1] in ".?!" and not tokens[stop].is_item:
            while end < len(tokens) and _trails(tokens[end - 1], tokens[end]):
                end += 1
            is_over = end == len(tokens) or _ends(tokens, start, stop, end)
        else:
            is_over = end == len(tokens)
        if is_over or tokens[end].is_item:
            yield _with_its_stop(list(tokens[start:end]))
            start = end


def _trails(last: Token, token: Token) -> bool:
    """Whether a token after a stop still belongs to that stop's sentence."""
    if token.start == last.end and (token.meant in _CLOSERS or not token.meant.strip(".?!")):
        return True
    return token.meant in (CLOSING_QUOTE, ")") or is_face(token.meant)


def _ends(tokens: Sequence[Token], start: int, stop: int, end: int) -> bool:
    ahead = [token.meant for token in tokens[end : end + 4]]
    word = next((word for word in ahead if word not in _OPENERS), "")
    mark = next(t.meant for t in reversed(tokens[stop:end]) if t.meant[-1] in ".?!")
    is_closed = tokens[end - 1].meant in _CLOSERS
    if word in (",", ";", ":", "--") and mark != ".":
        return False
    if word in (",", ";", ":") or (is_closed and word[:1].islower()):
        return False
    if mark[0].isalpha():  # an abbreviation
        if mark[:-1].lower() in LEADING or not word[:1].isupper():
            return False
        return mark == "etc." or starts_sentences(word)
    if mark.startswith(".."):
        return word != "I" and word[:1].isupper() and (is_closed or starts_sentences(word))
    if mark == ".":  # a number alone starts an item of a list
        return stop != start + 1 or not (
            tokens[start].meant.isdigit() and len(tokens[start].meant) < 3
        )
    if tokens[end].start == tokens[end - 1].end and not word.istitle():
        return False
    if is_closed:  # "Why?" Ann asked.
        return ahead[0] in _OPENERS or _SPEAKING.isdisjoint(ahead[1:3]) or starts_sentences(word)
    return not word[:1].islower() or not tokens[start].meant[0].isupper() or word == "i"


def _with_its_stop(sentence: list[Token]) -> list[Token]:
    """A last letter with a stop, as in `plan B.`, is no initial."""
    start, written, meant, _ = sentence[-1]
    if len(written) == 2 and written[0].isalpha() and written[1] == ".":
        sentence[-1:] = Token(start, written[0], meant[0]), Token(start + 1, ".", ".")
    return sentence
