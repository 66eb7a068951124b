"""Fill in the templates of a project's files from the user's text."""

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import DictLoader, Environment, StrictUndefined

from cagc.corpus.dependencies import has_heads
from cagc.corpus.readers.formats import UNTAGGED
from cagc.corpus.sentence import Sentence
from cagc.corpus.split_and_filter import split
from cagc.workbench.starter.function_words import FunctionWords
from cagc.workbench.starter.linked_tokens import LinkedText
from cagc.workbench.starter.tag_splits import find_splits
from cagc.workbench.starter.word_order import OrderChoice, is_verb_final

_TEMPLATES = Path(__file__).with_name("templates")


def project_files(
    text: LinkedText,
    choices: Mapping[str, OrderChoice],
    corpus: Mapping[str, Any],
    sentences: list[Sentence],
) -> dict[str, str]:
    """Return the text of each file by its path. `corpus` is that section of the config."""
    words = FunctionWords(text, choices)
    tokens = [token for sentence in text.sentences for token in sentence]
    features = {tag: _common_features(text, tag) for tag in ("NOUN", "ADJ", "VERB")}
    environment, (train, test) = _environment(corpus, sentences), split(sentences)
    environment.globals.update(
        {name: choice.value for name, choice in choices.items()},
        choices=choices,
        trains_on_heads=any(map(has_heads, train)),
        tests_on_heads=any(map(has_heads, test or train)),
        verb_final=is_verb_final(choices["order"].value),
        embedded_final=is_verb_final(choices["embedded"].value),
        has_heads=text.has_heads,
        has_fixed=sum(token.relation == "fixed" for token in tokens) > len(tokens) / 500,
        punctuation=text.punctuation,
        refinements=words.refinements,
        classes=words.classes,
        endings=words.endings,
        splits=find_splits(text),
        tags=Counter(token.refined for token in tokens),
        features=features,
        cases=[feature for feature in features["NOUN"] if feature.startswith("Case=")],
        example=text.example,
    )
    names = [name for name in environment.list_templates() if name.endswith(".yaml")]
    return {name: environment.get_template(name).render().lstrip() for name in names}


def english_config(corpus: Mapping[str, Any], sentences: Sequence[Sentence]) -> str:
    """Return the config that trains the shipped English grammar on the user's prose."""
    return _environment(corpus, sentences).get_template("english-config.jinja").render()


def _environment(corpus: Mapping[str, Any], sentences: Sequence[Sentence]) -> Environment:
    """Return the templates, with what a config's `corpus` section needs."""
    environment = Environment(
        loader=DictLoader(_templates()),
        line_statement_prefix="%",
        line_comment_prefix="%#",
        keep_trailing_newline=True,
        undefined=StrictUndefined,
        extensions=["jinja2.ext.do"],
        finalize=lambda value: str(value).rstrip("\n"),  # a macro may end in a line of its own
    )
    environment.filters["quoted"] = _quoted
    environment.filters["escaped"] = re.escape
    environment.globals.update(
        corpus=corpus,
        lengths=list(map(len, sentences)),
        is_prose=corpus["format"] in UNTAGGED,
        head_share=sum(map(has_heads, sentences)) / max(1, len(sentences)),
    )
    return environment


def _templates() -> dict[str, str]:
    """Read the templates by name.

    Jinja would drop a blank line that follows a statement, so each is made an empty value.
    """
    files = [path for path in _TEMPLATES.rglob("*") if path.suffix in (".yaml", ".jinja")]
    texts = {path.relative_to(_TEMPLATES).as_posix(): path.read_text("utf-8") for path in files}
    return {name: re.sub(r"(?m)^(%.*\n)\n", r'\1{{ "" }}\n', text) for name, text in texts.items()}


def _quoted(value: str | list[str]) -> str:
    return json.dumps(value if isinstance(value, str) else " ".join(value), ensure_ascii=False)


def _common_features(text: LinkedText, tag: str) -> list[str]:
    """Return the features of more than one in 200 tokens with this tag, commonest first."""
    tokens = list(text.tagged(tag))
    found = Counter(feature for token in tokens for feature in sorted(token.feats))
    return [feature for feature, count in found.most_common() if count > len(tokens) / 200]
