"""Load typology.yaml, which holds what `init` assumes of languages in general."""

from functools import cache
from pathlib import Path

from cagc.corpus.tagset import Names
from cagc.support.yaml import Schema, load_yaml


class DependentType(Schema):
    """How to find which side of its head one kind of dependent takes. See typology.yaml."""

    tags: Names
    heads: Names
    relations: Names
    left: Names = ()
    right: Names = ()
    skipping: Names = ()
    usual: Names


class Typology(Schema):
    """Holds the contents of typology.yaml, whose comments explain each key."""

    punctuation: dict[str, Names]
    dependents: dict[str, DependentType]
    relations: Names
    renamed: dict[str, str]
    splits: dict[str, int]


@cache
def typology() -> Typology:
    """Load typology.yaml, once."""
    return load_yaml(Path(__file__).with_name("typology.yaml")).validate(Typology)


def relation_name(written: str) -> str:
    """Return a dependency relation without its subtype, by its present name in UD."""
    name = written.partition(":")[0].lower()
    return typology().renamed.get(name, name)
