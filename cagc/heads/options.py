"""This module defines the `heads` section of a config."""

from typing import Literal

from pydantic import Field

from cagc.support.yaml import Schema

Kind = Literal["phrases", "dependencies"]


class HeadOptions(Schema):
    """Says which head-driven model to build, and how to smooth and train it."""

    model: Kind = "phrases"
    features: bool = True  # whether a word's probability depends on its head word
    fold: bool = True
    pair_backoff: float = Field(default=300.0, ge=1e-9, le=1e9)
    word_backoff: float = Field(default=1.0, ge=1e-9, le=1e9)
    counts: Literal["expected", "viterbi"] = "expected"
    start: Literal["uniform", "greedy"] = "uniform"
