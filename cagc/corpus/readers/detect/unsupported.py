"""Recognising the text formats that cagc does not read, to refuse them by name."""

import re

from cagc.corpus.readers.detect.sample import Sample
from cagc.support.errors import CagcError, Problem

_TO_TREES = "convert it to Penn-style trees"
_TO_COLUMNS = "write its words and tags as word/TAG text, or as a table"
# Each has a name, a pattern for the start of the file, and a remedy.
_FORMATS = (
    ("NEGRA export", r"(?m)(?=[#%])(?s:.*)^#(BOS \d+|FORMAT [34]\s*$|BOT [A-Z]+\s*$)", _TO_TREES),
    (
        "TIGER-XML",
        r"<(?s:.*)(<terminals>|<graph\s+root=|<feature\s+name=\"(word|pos)\")",
        _TO_TREES,
    ),
    ("HTML", r"(?i)(<\?xml.*?>\s*)?<(!doctype html|html\b)", _TO_COLUMNS),
    ("XML", r"<(?s:.*)<(w|t|tok|token|word|node|Cell)(\s[^<>]*)?>", _TO_COLUMNS),
    ("JSON", r'(\[\s*)*\{\s*"[^"\n]*"\s*:|\[\s*(\[\s*)+"[^"\n]*"\s*,', _TO_COLUMNS),
    (
        "a list printed by Python",
        r"\[+\(?u?('[^'\n]*'|\"[^\"\n]*\"), u?['\"]|Tree\('",
        _TO_COLUMNS,
    ),
)


def refuse_unsupported(sample: Sample) -> None:
    """Raise an error that names the format, and what to do, if it is one of those above."""
    text = "\n".join(sample.lines).lstrip()
    for name, sign, remedy in _FORMATS:
        if re.match(sign, text):
            cause = f"this is {name}, which cagc does not read; {remedy}"
            raise CagcError(Problem(cause, sample.path))
