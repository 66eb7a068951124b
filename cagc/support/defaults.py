"""Load the language defaults, which apply where a grammar or a tag file does not give its own."""

from functools import cache
from pathlib import Path

from cagc.support.yaml import Schema, load_yaml


class LanguageDefaults(Schema):
    """Holds the default punctuation tags, sentence-final tags and label for a fragment."""

    punctuation: frozenset[str]
    final: frozenset[str]
    fragment: str


@cache
def language_defaults() -> LanguageDefaults:
    """Return the defaults in defaults.yaml, which is read once."""
    return load_yaml(Path(__file__).with_suffix(".yaml")).validate(LanguageDefaults)
