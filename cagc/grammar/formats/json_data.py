"""Convert a PCFG to and from plain JSON data, one list for each field. Floats survive exactly."""

import math
from typing import Any, get_args

import numpy as np

from cagc.grammar.pcfg import PCFG, Floats, Ints, Source, SourceKind
from cagc.support.errors import CagcError
from cagc.support.limits import GRAMMAR_RULES


def to_data(grammar: PCFG) -> dict[str, Any]:
    """Return the grammar as JSON data. Fields that hold only their default are left out."""
    data: dict[str, Any] = {
        "nonterminals": list(map(str, grammar.nonterminals)),
        "terminals": list(map(str, grammar.terminals)),
        "parents": grammar.parents.tolist(),
        "lengths": grammar.lengths.tolist(),
        "children": grammar.children.tolist(),
        "probabilities": grammar.probabilities.tolist(),
    }
    if grammar.has_heads:
        data["heads"] = grammar.heads.tolist()
    if grammar.sources:
        data["sources"] = [list(source) for source in grammar.sources]
        data["source_ids"] = grammar.source_ids.tolist()
    if not np.isnan(grammar.pseudocounts).all():
        data["pseudocounts"] = [None if math.isnan(x) else x for x in grammar.pseudocounts.tolist()]
    return data


def from_data(data: Any) -> PCFG:
    """Build a grammar from JSON data. Every index is checked, since the kernels check none."""
    if not isinstance(data, dict):
        raise CagcError("the grammar is damaged: it is not a mapping")
    nonterminals, terminals = _names(data, "nonterminals"), _names(data, "terminals")
    _require(len(nonterminals) > 0, "nonterminals", "is empty")
    parents = _integers(data, "parents", None, 0, len(nonterminals))
    count = len(parents)
    GRAMMAR_RULES.check(count, "the grammar")
    children = _integers(data, "children", None, 0, len(nonterminals) + len(terminals))
    lengths = _integers(data, "lengths", count, 1, len(children) + 1)
    _require(lengths.sum(dtype=np.int64) == len(children), "lengths", "does not fit 'children'")
    probabilities = _numbers(data, "probabilities", count)
    in_range = (probabilities >= 0) & (probabilities <= 1 + 1e-9)
    _require(in_range.all(), "probabilities", "has a value outside 0 to 1")
    defaults = {"heads": [-1] * count, "source_ids": [-1] * count, "pseudocounts": [None] * count}
    data = {"sources": [], **defaults, **data}
    heads = _integers(data, "heads", count, -1, len(children))
    _require((heads < lengths).all(), "heads", "points outside a rule")
    sources = _sources(data)
    return PCFG(
        nonterminals=nonterminals,
        terminals=terminals,
        parents=parents,
        offsets=np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32),
        children=children,
        probabilities=probabilities,
        heads=heads,
        source_ids=_integers(data, "source_ids", count, -1, len(sources)),
        pseudocounts=_numbers(data, "pseudocounts", count),
        sources=sources,
    )


def _require(holds: object, key: str, cause: str) -> None:
    """Raise an error that the field `key` is damaged, unless the condition holds."""
    if not holds:
        raise CagcError(f"the grammar is damaged: '{key}' {cause}")


def _list(data: dict[str, Any], key: str, types: set[type], count: int | None = None) -> list[Any]:
    """Return the field `key`, checked to be a list of these types and, if given, this length."""
    _require(isinstance(data.get(key), list), key, "is missing or not a list")
    values: list[Any] = data[key]
    _require(set(map(type, values)) <= types, key, "has a value of the wrong type")
    _require(count in (None, len(values)), key, "does not have one value for each rule")
    return values


def _names(data: dict[str, Any], key: str) -> tuple[str, ...]:
    names = _list(data, key, {str})
    _require(len(set(names)) == len(names), key, "names a symbol twice")
    return tuple(names)


def _integers(data: dict[str, Any], key: str, count: int | None, low: int, beyond: int) -> Ints:
    """Return the field `key` as an array of integers from `low` to `beyond - 1`."""
    values = _list(data, key, {int}, count)
    in_range = not values or low <= min(values) <= max(values) < beyond
    _require(in_range, key, "has a value out of range")
    return np.array(values, np.int32)


def _numbers(data: dict[str, Any], key: str, count: int) -> Floats:
    """Return the field `key` as an array of floats, with NaN for null."""
    values = _list(data, key, {int, float, type(None)}, count)
    _require(all(x is None or abs(x) < 1e308 for x in values), key, "has a value out of range")
    return np.array(values, np.float64)


def _sources(data: dict[str, Any]) -> tuple[Source, ...]:
    rows = _list(data, "sources", {list})
    for row in rows:
        well_formed = list(map(type, row)) == [str, str, int] and row[1] in get_args(SourceKind)
        _require(well_formed, "sources", "has an entry that is not a text, a kind and a line")
    return tuple(Source(*row) for row in rows)
