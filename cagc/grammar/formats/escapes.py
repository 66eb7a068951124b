"""Escape and restore the symbols that a grammar file format cannot hold as they are.

In a nonterminal, one character becomes `_x0024_`, its code point. Terminals must match users'
tokens, so one is touched only when it cannot be written at all, and is then marked by a prefix.
"""

import re
from collections.abc import Callable
from urllib.parse import quote, unquote

TERMINAL_MARK = "%cagc%"
_ESCAPE = re.compile(r"_x((?!D[89A-F])[0-9A-F]{4}|(?:0[1-9A-F]|10)[0-9A-F]{4})_")
_LIKE_AN_ESCAPE = re.compile(r"_x[0-9A-F]{4}")


def escape_nonterminal(name: str, allowed: Callable[[int, str], bool]) -> str:
    """Escape each character that `allowed(position, char)` refuses or that starts an escape."""
    return "".join(
        character
        if allowed(position, character) and not _LIKE_AN_ESCAPE.match(name, position)
        else f"_x{ord(character):0{4 if ord(character) <= 0xFFFF else 6}X}_"
        for position, character in enumerate(name)
    )


def restore_nonterminal(text: str) -> str:
    """Undo `escape_nonterminal`."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


def escape_terminal(name: str, writable: bool) -> str:
    """Return the terminal as it is if it is `writable`, or else marked and percent-encoded."""
    if writable and name and not name.startswith(TERMINAL_MARK):
        return name
    return TERMINAL_MARK + quote(name, safe="")


def restore_terminal(text: str) -> str:
    """Undo `escape_terminal`."""
    return unquote(text.removeprefix(TERMINAL_MARK)) if text.startswith(TERMINAL_MARK) else text
