"""Recognising the text formats that cagc does not read, to refuse them by name."""

import re

from cagc.corpus.readers.detect.sample import Sample
from cagc.support.errors import CagcError, Problem

_TO_TREES = "convert it to Penn-style trees"
_TO_COLUMNS = "write its words and tags as word/TAG text, or as a table"
_ELAN_EXPORT = "ELAN's export with a tier's name on each row"
_FROM_ELAN = "export it as tab-delimited text with a separate column for each tier"
# Each has a name, a pattern for the start of the file, and a remedy.
_FORMATS = (
    ("NEGRA export", r"(?m)(?=[#%])(?s:.*)^#(BOS \d+|FORMAT [34]\s*$|BOT [A-Z]+\s*$)", _TO_TREES),
    (
        "TIGER-XML",
        r"<(?s:.*)(<terminals>|<graph\s+root=|<feature\s+name=\"(word|pos)\")",
        _TO_TREES,
    ),
    (
        "a CHAT transcript",
        r"@(UTF8|Begin)\s*\n",
        "write its %mor tier as CoNLL-U, or its utterances as plain text, one a line",
    ),
    (
        "Toolbox interlinear text",
        r"\\_sh\s|(\\\w+(?:[ \t].*)?\n+){0,9}\\(tx|mb|ge|ps)\s",
        "write its words or morphemes with their \\ps tags as word/TAG text, a sentence a line",
    ),
    ("an ELAN file", r"<(?s:.*)<ANNOTATION_DOCUMENT\b", _FROM_ELAN),
    (
        _ELAN_EXPORT,
        r"([^\t\n]+)(\t([^\t\n]*\t)?([\d:]+\.\d+\t){2,}[^\t\n]*\n)\1\t([^\t\n]*\t)?[\d:]+\.\d",
        _FROM_ELAN,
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
    """Raise an error, with advice, if a file is in a known format that cagc does not read."""
    text = "\n".join(sample.lines).lstrip()
    for name, sign, remedy in _FORMATS:
        is_settled = sample.columns and name == _ELAN_EXPORT  # the user says that it is a table
        if not is_settled and re.match(sign, text):
            cause = f"this is {name}, which cagc does not read; {remedy}"
            raise CagcError(Problem(cause, sample.path))
