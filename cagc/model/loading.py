"""This module opens a model file, or a grammar in any format, as a model."""

import os
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from itertools import islice
from pathlib import Path

from cagc.corpus.readers.trees import TOP
from cagc.grammar.core import load_core_grammar
from cagc.grammar.expansion import ExpansionOptions, expand
from cagc.grammar.feature_grammar import category_in
from cagc.grammar.formats.lt import read_lt
from cagc.grammar.formats.nltk_cfg import read_nltk
from cagc.model.file import model_from_data, read_model
from cagc.model.grammar_model import GrammarModel
from cagc.model.interface import TrainedModel
from cagc.support.errors import CagcError, Problem
from cagc.support.files import encoding_unless_utf8, read_lines
from cagc.support.packaged import ENGLISH, ENGLISH_GRAMMAR, on_disk_or_packaged, read_packed
from cagc.text.tagger.model import english_tagger

_BY_SUFFIX = {
    ".yaml": "core",
    ".yml": "core",
    ".lt": "lt",
    ".cfg": "nltk",
    ".pcfg": "nltk",
    ".fcfg": "fcfg",
}
_BY_CONTENT = {
    "model": r'\s*\{\s*("|$)',
    "core": r"(rules|start|categories|features|lexicon):",
    "lt": r".*\s-->",
    "nltk": r".*->",
}


def load_model(
    path: str | Path, expansion: ExpansionOptions | None = None, encoding: str | None = None
) -> TrainedModel:
    """Open a model file, or a grammar as an untrained model.

    `encoding` is that of the user's text. A .lt or NLTK grammar shares it unless it is UTF-8.
    """
    if _is_packaged_model(path):
        with ThreadPoolExecutor(1) as pool:  # most of the tagger's loading frees the GIL
            tagger = pool.submit(english_tagger)
            model = model_from_data(read_packed(ENGLISH_GRAMMAR))
            return replace(model, tagger=tagger.result())
    path = on_disk_or_packaged(path)
    match detect_model_kind(path):
        case "run":
            raise CagcError(Problem("this is a folder, not a grammar or a model", str(path)))
        case "model":
            return read_model(path)
        case "core":
            core = load_core_grammar(path)
            return GrammarModel.from_core(core, expand(core, expansion or ExpansionOptions()))
        case "lt":
            return GrammarModel(read_lt(path, encoding_unless_utf8(path, encoding)))
        case "fcfg":
            return _feature_model(path, encoding_unless_utf8(path, encoding))
        case _:
            return GrammarModel(read_nltk(path, encoding_unless_utf8(path, encoding)))


def _feature_model(path: Path, encoding: str | None) -> GrammarModel:
    """Open an NLTK feature grammar. Its labels, for treebank trees, are the bare categories."""
    from cagc.grammar.formats.nltk_fcfg import read_fcfg  # NLTK is slow to import

    grammar = read_fcfg(path, encoding)
    labels = {name: category_in(name) or name for name in grammar.nonterminals}
    if grammar.start.rstrip("_") == TOP and 0 not in grammar.children:
        del labels[grammar.start]
    return GrammarModel(grammar, labels=labels)


def _is_packaged_model(path: str | Path) -> bool:
    return str(path) == ENGLISH and not os.path.lexists(path)


def detect_model_kind(path: Path) -> str:
    """Detect what a path holds, and return "run", "model", "core", "lt", "nltk" or "fcfg"."""
    if _is_packaged_model(path):
        return "model"
    if os.path.isdir(path):
        return "run"
    if not os.path.exists(path):
        cause = "no such grammar, model or run folder"
        if path.name.lower() in (ENGLISH, "en"):
            cause += f"; the packaged model is '{ENGLISH}'"
        raise CagcError(Problem(cause, str(path)))
    if kind := _BY_SUFFIX.get(Path(path.name.lower().removesuffix(".gz")).suffix):
        return kind
    with path.open("rb") as stream:  # quicker than reading a model's one long line
        if stream.read(4).lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{"):
            return "model"
    with closing(read_lines(path)) as lines:  # type: ignore[type-var]
        for line in islice(lines, 1000):
            for kind, pattern in _BY_CONTENT.items():
                if not line.startswith("#") and re.match(pattern, line):
                    return kind
    fault = "is empty or truncated" if path.stat().st_size < 4 else "is no grammar or model"
    grammars = "a .yaml, .cfg, .pcfg, .fcfg or .lt grammar"
    cause = f"this {fault}; give a run folder, a model file, or {grammars}"
    raise CagcError(Problem(cause, str(path)))
