"""This module finds the prose in a Markdown document, and where each of its characters stands."""

import re
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Any

from markdown_it import MarkdownIt, rules_inline
from markdown_it.token import Token

from cagc.text.tokenising import ProseToken

_FRONT_MATTER = re.compile(r"---[ \t]*\n(?:[\w-]+:.*\n)(?:.+\n)*?(?:---|\.\.\.)[ \t]*(?=\n|\Z)")
# Two common extensions that markdown-it lacks: a task's box, and the label of a footnote's text.
_LINE_LABEL = re.compile(r"^ *(?:\[[ xX]\]|\[\^[^\]\s]+\]:)(?= )", re.MULTILINE)


class Passage:
    """Holds the prose of one paragraph, heading or table cell, without its marks."""

    def __init__(self) -> None:
        self.spans: list[tuple[int, int]] = []  # of each character, in the document
        self._shown: list[str] = []
        self._masked: list[str] = []

    def add(self, text: str, start: int, end: int, is_code: bool = False) -> None:
        """Append the text that the document's characters from `start` to `end` stand for."""
        if len(text) == end - start:
            self.spans += [(at, at + 1) for at in range(start, end)]
        else:  # an entity or an escape
            self.spans += [(start, end)] * len(text)
        self._shown += text
        self._masked += "_" * len(text) if is_code else text

    @property
    def text(self) -> str:
        """Return the text to tokenise. Code is masked, so that it is one word and holds no stop."""
        return "".join(self._masked)

    def unmasked(self, token: ProseToken) -> ProseToken:
        """Return a token of `text` with any code in it put back."""
        if "_" not in token.written:
            return token
        word = " ".join("".join(self._shown[token.start : token.end]).split())
        return token._replace(written=word, normalised=word)


def passages(document: str, is_sure: bool) -> Iterator[Passage]:
    """Yield the document's prose, without code blocks, images, link targets and front matter.

    Unless the text `is_sure` to be Markdown, indented lines and what looks like HTML are prose.
    """
    parser = MarkdownIt("commonmark", {"html": is_sure}).enable(["table", "strikethrough"])
    parser.disable(["inline", "html_block"] if is_sure else ["inline", "html_block", "code"])
    for name in ("link", "image", "autolink", "backticks"):
        rule = getattr(rules_inline, name.removesuffix("s"))
        parser.inline.ruler.at(name, _noting_span(rule))
    # All that is changed keeps its length, so that positions hold.
    document = document.replace("\r", " ").replace("\ufeff", " ")
    if front := _FRONT_MATTER.match(document):
        document = re.sub(".", " ", front[0]) + document[front.end() :]
    lines = document.split("\n")
    starts = list(accumulate((len(line) + 1 for line in lines), initial=0))
    references: dict[str, Any] = {}
    end, is_cell = 0, False
    for block in parser.parse(document, references):
        if block.type == "inline" and block.map and block.content:
            source = block.content.replace("|", "\\|") if is_cell else block.content
            pieces: list[str] = []
            for number, piece in enumerate(map(str.strip, source.split("\n")), block.map[0]):
                line, at = lines[number], starts[number]
                at += max(0, line.find(piece, max(0, end - at)) if is_cell else line.rfind(piece))
                pieces.append("\n".ljust(at - end) + piece if pieces else piece)
                end = at + len(piece)
            source = _LINE_LABEL.sub(lambda label: " " * len(label[0]), "".join(pieces))
            tokens = parser.inline.parse(source, parser, references, [])
            yield _passage(tokens, source, end - len(source))
        is_cell = block.type in ("th_open", "td_open")


def _noting_span(rule: Callable[[Any, bool], bool]) -> Callable[[Any, bool], bool]:
    """Make an inline rule record where it ended, since markdown-it's tokens have no positions."""

    def noting(state: Any, silent: bool) -> bool:
        count, is_found = len(state.tokens), rule(state, silent)
        if len(state.tokens) > count:
            state.tokens[-1].meta["end"] = state.pos
        return is_found

    return noting


def _passage(tokens: list[Token], source: str, offset: int) -> Passage:
    """Follow a block's inline tokens through its source, which starts at `offset`."""
    passage, end = Passage(), 0
    for token in tokens:
        if token.type == "code_inline":
            first = source.find(token.markup, end) + len(token.markup)
            code = source[first : token.meta["end"] - len(token.markup)]
            first += offset + len(code) - len(code.lstrip())
            passage.add(code.strip(), first, first + len(code.strip()), is_code=True)
        if "end" in token.meta:
            end = token.meta["end"]
            continue
        is_break = token.type.endswith("break")
        written = "\n" if is_break else token.markup or token.content
        if token.type == "link_open":
            written = "<" if token.markup else "["
        if (start := source.find(written, end)) < 0:  # an address, which is shown decoded
            start, written = end, source[end : source.find(">", end)]
        end = start + len(written)
        if token.type.startswith("text"):
            passage.add(token.content, offset + start, offset + end)
        elif is_break or re.match(r"<(br|/?(p|div|li|t[dh]))\b", token.content):
            passage.add("\n", offset + start, offset + end)
    return passage
