"""Breaking a line into tokens, which happens at ASCII white space only."""

import re

SPACE = " \t\n\r\f\v"

_TOKEN = re.compile(r"\S+", re.ASCII)


def split_tokens(line: str) -> list[str]:
    # str.split is faster, but also breaks at other spaces and separators, none of them printable.
    return line.split() if line.isprintable() else _TOKEN.findall(line)


def column_of_token(line: str, position: int) -> int:
    """The column, from 1, of the token that `split_tokens` puts at `position`."""
    return [match.start() for match in _TOKEN.finditer(line)][position] + 1
