"""The keys of a config."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from cagc.corpus.readers.options import Format, ReadOptions
from cagc.grammar.expansion import ExpansionOptions
from cagc.heads.options import HeadOptions
from cagc.parsing.options import ParseOptions
from cagc.pipeline.store.metrics import Published
from cagc.scoring.scores import ProfileName
from cagc.support.yaml import Schema
from cagc.training.options import ReductionOptions, TrainingOptions

# The one entry of `corpus.extra` that is a name and not a path.
NAMED_EXTRA = "conll2000"
HEAD_KINDS = ("head-driven", "lexicalised")

Brackets = Literal["auto", "given", "dependencies", "none"]
Count = Annotated[int, Field(ge=1)]


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _as_roles(value: Any) -> Any:
    """`{word: 2, tag: 4}` is the same as `word=2,tag=4`."""
    return ",".join(f"{k}={v}" for k, v in value.items()) if isinstance(value, dict) else value


def _labels(value: Any) -> Any:
    if isinstance(value, dict):
        for old, new in value.items():
            if not (isinstance(new, str) and len(new.split()) == 1):
                raise ValueError(f"map '{old}' to one label, or to -NONE- to drop its brackets")
    elif not isinstance(value, str):
        raise ValueError("map_labels takes a file, or entries such as {sn*: NP}")
    return value


def _band(text: str) -> str:
    found = re.fullmatch(r"([0-9]{1,9})-([0-9]{1,9})", text)
    if not found or int(found[1]) > int(found[2]):
        raise ValueError(f"a band is a range of lengths such as 10-19, not '{text}'")
    return text


def _folder_name(text: str) -> str:
    if not re.fullmatch(r"\w[\w.+-]{0,99}", text):
        raise ValueError(f"'{text}' names a folder, so use only letters, digits and . + - _")
    return text


Paths = Annotated[tuple[str, ...], BeforeValidator(_listed)]
FolderName = Annotated[str, AfterValidator(_folder_name)]


class CorpusConfig(Schema):
    """Of the three sources, `path` comes before `generate`, and that before `name`."""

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
    map_labels: Annotated[str | dict[str, str] | None, BeforeValidator(_labels)] = None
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
        """Without `map_tags`, since a run keeps the corpus's own tags to score by."""
        return ReadOptions(self.format, self.encoding, self.upos, self.columns)


class GrammarConfig(ExpansionOptions):
    kind: Literal["file", "random", "per-tag", "treebank", "head-driven", "lexicalised"] = "file"
    file: str = "grammars/english.yaml"
    nonterminals: Count = 15


class Subset(Schema):
    """The part of the training sentences that a variant uses."""

    longest: Count | None = None
    size: Count | None = None


class Tracking(Schema):
    """What to measure after each iteration besides the training text's cross-entropy."""

    figures: tuple[Literal["raw", "bracketed", "heldout", "accuracy"], ...] = ()
    longest: Count | None = None
    every: Count = 1


class Variant(Schema):
    """All that goes into one model."""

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
        return (
            self.brackets in ("given", "dependencies")
            or self.grammar.kind == "treebank"
            or self.relabel
        )


class ReportConfig(Schema):
    profiles: Annotated[tuple[ProfileName, ...], BeforeValidator(_listed), Field(min_length=1)] = (
        "geig",
    )
    baselines: tuple[Literal["right-branching", "right-linear"], ...] = ("right-branching",)
    bands: tuple[Annotated[str, AfterValidator(_band)], ...] = ()
    compare: tuple[tuple[str, str], ...] = ()
    common: dict[str, tuple[str, ...]] = {}
    count_parses: bool = True
    structures: bool = False
    dynamics: bool = False
    likeliest_rules: int = Field(default=0, ge=0)
    trees: int = Field(default=2, ge=0)


class ConfigFile(Variant):
    name: FolderName | None = None
    title: str = ""
    corpus: CorpusConfig
    tagger: bool = False
    report: ReportConfig = Field(default_factory=ReportConfig)
    published: Published | None = None
    variants: dict[FolderName, Variant] = {}


@dataclass(frozen=True)
class Config:
    """A config with its inheritance and its paths resolved. The first variant is the main one."""

    name: str
    title: str
    corpus: CorpusConfig
    tagger: bool
    report: ReportConfig
    published: Published | None
    variants: dict[str, Variant]
