"""Declares the settings of training and reduction, which are also sections of a config."""

from typing import Self

from pydantic import Field, model_validator

from cagc.support.yaml import Schema


class TrainingOptions(Schema):
    """Holds the settings of training. `docs/config.md` explains each."""

    iterations: int = Field(default=10, ge=0)
    tolerance: float = Field(default=1e-5, ge=0, lt=1)
    prune: float = Field(default=0.0, ge=0, lt=1)
    floor: float = Field(default=0.0, ge=0, lt=1)
    pseudocount: float = 0.0
    variational_bayes: bool = False
    jitter: float = Field(default=0.0, ge=0)
    seed: int = Field(default=0, ge=0)
    restarts: int = Field(default=1, ge=1)
    anneal_start: float = Field(default=1.0, gt=0)
    anneal_stop: float = Field(default=1.0, gt=0)
    anneal_iterations: int = Field(default=0, ge=0)
    label_weight: float = Field(default=1.0, ge=1, le=1000)
    backoff: float = Field(default=0.0, ge=0)

    @model_validator(mode="after")
    def _annealing_is_complete(self) -> Self:
        if (self.anneal_start, self.anneal_stop) != (1, 1) and self.anneal_iterations < 2:
            raise ValueError("an annealing temperature needs anneal_iterations of 2 or more")
        return self

    def temperature(self, iteration: int) -> float:
        """Return the annealing temperature for counting after update number `iteration`."""
        if not 0 < iteration < self.anneal_iterations:
            return 1.0
        progress = (iteration - 1) / (self.anneal_iterations - 1)
        return self.anneal_start * (self.anneal_stop / self.anneal_start) ** progress


class ReductionOptions(Schema):
    """Says how to cut a trained grammar down. A rule must pass every test that is set."""

    threshold: float = Field(default=0.0, ge=0, lt=1)
    top: int | None = Field(default=None, ge=1)
    top_phrasal: int | None = Field(default=None, ge=1)
    top_lexical: int | None = Field(default=None, ge=1)
