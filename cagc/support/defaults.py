"""What is assumed of a grammar or a tag file that does not say."""

from functools import cache
from pathlib import Path

from cagc.support.yaml import Schema, load_yaml


class Assumed(Schema):
    punctuation: frozenset[str]
    final: frozenset[str]
    fragment: str


@cache
def assumed() -> Assumed:
    return load_yaml(Path(__file__).with_suffix(".yaml")).validate(Assumed)
