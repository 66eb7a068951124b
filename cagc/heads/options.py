"""The settings of a head-driven model, which are also the `heads` section of a config."""

from typing import Literal

from pydantic import Field

from cagc.support.yaml import Schema

Kind = Literal["phrases", "dependencies"]


class HeadOptions(Schema):
    model: Kind = "phrases"
    features: bool = True
    fold: bool = True
    pair_backoff: float = Field(default=300.0, ge=1e-9, le=1e9)
    word_backoff: float = Field(default=1.0, ge=1e-9, le=1e9)
    counts: Literal["expected", "viterbi"] = "expected"
    start: Literal["uniform", "greedy"] = "uniform"
