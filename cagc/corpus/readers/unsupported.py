"""Text formats that cagc does not read, so that it can refuse them by name."""

import re
from collections.abc import Sequence

from cagc.support.errors import CagcError, Problem

_TO_TREES = "convert it to Penn-style trees"
_TO_COLUMNS = "write its words and tags as word/TAG text, or as a table"
_FORMATS = (
    ("NEGRA export", r"(?m)^#(BOS \d+|FORMAT [34]\s*$|BOT [A-Z]+\s*$)", _TO_TREES),
    (
        "TIGER-XML",
        r"\A<(?s:.*)(<terminals>|<graph\s+root=|<feature\s+name=\"(word|pos)\")",
        _TO_TREES,
    ),
    ("HTML", r"(?i)\A(<\?xml.*?>\s*)?<(!doctype html|html\b)", _TO_COLUMNS),
    ("XML", r"\A<(?s:.*)<(w|t|tok|token|word|node|Cell)(\s[^<>]*)?>", _TO_COLUMNS),
    ("JSON", r'\A(\[\s*)*\{\s*"[^"\n]*"\s*:|\A\[\s*(\[\s*)+"[^"\n]*"\s*,', _TO_COLUMNS),
    (
        "a list printed by Python",
        r"\A\[+\(?u?('[^'\n]*'|\"[^\"\n]*\"), u?['\"]|\ATree\('",
        _TO_COLUMNS,
    ),
)


def refuse_foreign(sample: Sequence[str], path: str) -> None:
    text = "\n".join(sample).lstrip()
    if text.startswith(("#", "%", "<", "[", "{", "Tree(")):
        for name, sign, remedy in _FORMATS:
            if re.search(sign, text):
                raise CagcError(
                    Problem(f"this is {name}, which cagc does not read; {remedy}", path)
                )
