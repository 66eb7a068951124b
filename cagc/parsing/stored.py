"""A PCFG as plain JSON data, checked on reading because the kernels trust their indices."""

from typing import Annotated, Any

import numpy as np
from pydantic import Field, model_validator

from cagc.grammar.pcfg import PCFG, Source, SourceKind
from cagc.yamlfile import Schema

_Index = Annotated[int, Field(ge=0, lt=2**31)]
_IndexOrNone = Annotated[int, Field(ge=-1, lt=2**31)]
_Amount = Annotated[float, Field(ge=0, allow_inf_nan=False)]


class StoredGrammar(Schema):
    nonterminals: list[str] = Field(min_length=1)
    terminals: list[str]
    parents: list[_Index]
    lengths: list[Annotated[int, Field(ge=1, lt=2**31)]]
    children: list[_Index]
    probabilities: list[_Amount]
    heads: list[_IndexOrNone]
    source_ids: list[_IndexOrNone]
    pseudocounts: list[_Amount | None] | None
    sources: list[tuple[str, SourceKind, int]]

    @model_validator(mode="after")
    def _consistent(self) -> "StoredGrammar":
        columns: list[list[Any]] = [self.lengths, self.probabilities, self.heads, self.source_ids]
        columns.append(self.parents if self.pseudocounts is None else self.pseudocounts)
        if any(len(column) != len(self.parents) for column in columns):
            raise ValueError("its lists of rules differ in length")
        if sum(self.lengths) != len(self.children):
            raise ValueError("its rules' lengths do not add up to their children")
        if (
            max(self.parents, default=0) >= len(self.nonterminals)
            or max(self.children, default=0) >= len(self.nonterminals) + len(self.terminals)
            or max(self.source_ids, default=-1) >= len(self.sources)
            or (np.array(self.heads) >= np.array(self.lengths)).any()
        ):
            raise ValueError("a rule names a symbol, head or source that does not exist")
        return self

    @staticmethod
    def data_of(grammar: PCFG) -> dict[str, Any]:
        unset = np.isnan(grammar.pseudocounts)
        pseudocounts = grammar.pseudocounts.astype(object)
        pseudocounts[unset] = None
        return {
            "nonterminals": list(grammar.nonterminals),
            "terminals": list(grammar.terminals),
            "parents": grammar.parents.tolist(),
            "lengths": np.diff(grammar.offsets).tolist(),
            "children": grammar.children.tolist(),
            "probabilities": grammar.probabilities.tolist(),
            "heads": grammar.heads.tolist(),
            "source_ids": grammar.source_ids.tolist(),
            "pseudocounts": None if unset.all() else pseudocounts.tolist(),
            "sources": [list(source) for source in grammar.sources],
        }

    def pcfg(self) -> PCFG:
        return PCFG(
            nonterminals=tuple(self.nonterminals),
            terminals=tuple(self.terminals),
            parents=np.array(self.parents, np.int32),
            offsets=np.cumsum([0, *self.lengths], dtype=np.int32),
            children=np.array(self.children, np.int32),
            probabilities=np.array(self.probabilities, np.float64),
            heads=np.array(self.heads, np.int32),
            source_ids=np.array(self.source_ids, np.int32),
            pseudocounts=np.array(self.pseudocounts or [None] * len(self.parents), np.float64),
            sources=tuple(Source(*source) for source in self.sources),
        )
