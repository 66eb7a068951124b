"""Declares the keys of a config, with their types and defaults."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from cagc.corpus.readers.options import Format, ReadOptions
from cagc.corpus.sentence import Sentence
from cagc.corpus.split_and_filter import report_protocol
from cagc.grammar.expansion import ExpansionOptions
from cagc.heads.options import HeadOptions
from cagc.parsing.options import ParseOptions
from cagc.pipeline.store.metrics import PublishedFigures
from cagc.scoring.scores import ProfileName
from cagc.support.yaml import Schema
from cagc.training.options import ReductionOptions, TrainingOptions

# The one entry of `corpus.extra` that is a name and not a path.
NAMED_EXTRA = "conll2000"
HEAD_KINDS = ("head-driven", "lexicalised")

Brackets = Literal["auto", "given", "dependencies", "none"]
Count = Annotated[int, Field(ge=1)]


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _as_roles(value: Any) -> Any:
    """Turn `{word: 2, tag: 4}` into `word=2,tag=4`, as `--columns` takes it."""
    return ",".join(f"{k}={v}" for k, v in value.items()) if isinstance(value, dict) else value


def _check_label_map(value: Any) -> Any:
    if isinstance(value, dict):
        for old, new in value.items():
            if not (isinstance(new, str) and len(new.split()) == 1):
                raise ValueError(f"map '{old}' to one label, or to -NONE- to drop its brackets")
    elif not isinstance(value, str):
        raise ValueError("map_labels takes a file, or entries such as {sn*: NP}")
    return value


def _check_band(text: str) -> str:
    found = re.fullmatch(r"([0-9]{1,9})-([0-9]{1,9})", text)
    if not found or int(found[1]) > int(found[2]):
        raise ValueError(f"a band is a range of lengths such as 10-19, not '{text}'")
    return text


def _check_folder_name(text: str) -> str:
    if not re.fullmatch(r"\w[\w.+-]{0,99}", text):
        raise ValueError(f"'{text}' names a folder, so use only letters, digits and . + - _")
    return text


def _check_run_name(text: str) -> str:
    """Allow any name that a config's file can have, since that is the default."""
    if not re.fullmatch(r"[^/\\\0]{1,250}", text) or text in (".", ".."):
        raise ValueError(f"'{text}' names a folder under runs/, so it cannot be a path")
    return text


Paths = Annotated[tuple[str, ...], BeforeValidator(_as_list)]
FolderName = Annotated[str, AfterValidator(_check_folder_name)]


class CorpusConfig(Schema):
    """Holds the `corpus` section: which text to read, and how to filter and split it.

    Of the three sources, `path` comes before `generate`, and that before `name`.
    """

    name: Literal["treebank", "conll2000", "cess_esp", "demo", "abc", "abcd"] | None = None
    fallback: Literal["demo"] | None = None
    path: Paths = ()
    generate: str | None = None
    test: Paths = ()
    extra: Paths = ()
    gold: Paths = ()
    format: Format | None = None
    encoding: str | None = None
    upos: bool = False
    columns: Annotated[str | None, BeforeValidator(_as_roles)] = None
    map_tags: str | None = None
    map_labels: Annotated[str | dict[str, str] | None, BeforeValidator(_check_label_map)] = None
    protocol: Literal["full", "report"] = "full"
    longest: Count | None = None
    train_size: Count | None = None
    test_size: Count | None = None
    seed: int = Field(default=0, ge=0)

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        if not (self.name or self.path or self.generate):
            raise ValueError("the corpus needs a 'path' to your tagged text, or a 'name'")
        return self

    @property
    def reading(self) -> ReadOptions:
        """Return the readers' options. They omit `map_tags`, as scoring needs the corpus's tags."""
        return ReadOptions(self.format, self.encoding, self.upos, self.columns)

    def filtered(self, sentences: Iterable[Sentence]) -> list[Sentence]:
        """Return the sentences that pass `protocol` and `longest`."""
        kept = report_protocol(sentences) if self.protocol == "report" else filter(len, sentences)
        return [s for s in kept if self.longest is None or len(s) <= self.longest]


class GrammarConfig(ExpansionOptions):
    """Holds the `grammar` section: which grammar training starts from."""

    kind: Literal["file", "random", "per-tag", "treebank", "head-driven", "lexicalised"] = "file"
    file: str = "grammars/english.yaml"
    nonterminals: Count = 15


class Subset(Schema):
    """Holds the `subset` section: which of the training sentences a variant uses."""

    longest: Count | None = None
    size: Count | None = None


class Tracking(Schema):
    """Holds the `track` section: what else to measure after an iteration of training."""

    figures: tuple[Literal["raw", "bracketed", "heldout", "accuracy"], ...] = ()
    longest: Count | None = None
    every: Count = 1


class Variant(Schema):
    """Holds all the settings that go into one model."""

    rules: str = "rules"
    classic: bool = False
    grammar: GrammarConfig = Field(default_factory=GrammarConfig)
    heads: HeadOptions = Field(default_factory=HeadOptions)
    brackets: Brackets = "auto"
    binarise: bool = False
    use_extra: bool = True
    subset: Subset = Field(default_factory=Subset)
    training: TrainingOptions = Field(default_factory=TrainingOptions)
    reduction: ReductionOptions | None = None
    relabel: bool = False
    parsing: ParseOptions = Field(default_factory=ParseOptions)
    track: Tracking = Field(default_factory=Tracking)
    repeats: Count = 1

    @property
    def reads_gold_trees(self) -> bool:
        """Say whether the model learns anything from the corpus's own trees."""
        return (
            self.brackets in ("given", "dependencies")
            or self.grammar.kind == "treebank"
            or self.relabel
        )


class ReportConfig(Schema):
    """Holds the `report` section: how to score, and what the report shows."""

    profiles: Annotated[tuple[ProfileName, ...], BeforeValidator(_as_list), Field(min_length=1)] = (
        "geig",
    )
    baselines: tuple[Literal["right-branching", "right-linear"], ...] = ("right-branching",)
    bands: tuple[Annotated[str, AfterValidator(_check_band)], ...] = ()
    compare: tuple[tuple[str, str], ...] = ()
    common: dict[str, tuple[str, ...]] = {}
    count_parses: bool = True
    structures: bool = False
    dynamics: bool = False
    likeliest_rules: int = Field(default=0, ge=0)
    trees: int = Field(default=2, ge=0)


class ConfigFile(Variant):
    """Holds a config as it is written. Its top level gives the defaults of its variants."""

    name: Annotated[str, AfterValidator(_check_run_name)] | None = None
    title: str = ""
    corpus: CorpusConfig
    tagger: bool = False
    report: ReportConfig = Field(default_factory=ReportConfig)
    published: PublishedFigures | None = None
    variants: dict[FolderName, Variant] = {}


@dataclass(frozen=True)
class Config:
    """Holds a config with inheritance and paths resolved. The first variant is the main one."""

    name: str
    title: str
    corpus: CorpusConfig
    tagger: bool
    report: ReportConfig
    published: PublishedFigures | None
    variants: dict[str, Variant]
    absolute_paths: frozenset[str]  # those that were written so
