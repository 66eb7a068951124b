"""Digests of a run's inputs, by which `--resume` knows that it is resuming the same run."""

from collections.abc import Mapping

from cagc.pipeline.config.loading import config_data
from cagc.pipeline.config.resources import Sources
from cagc.pipeline.config.schema import Config
from cagc.pipeline.stages.corpus import Corpus
from cagc.pipeline.store.cache import digest
from cagc.runners.parallel_map import batches
from cagc.support.errors import CagcError, Problem
from cagc.training.checkpoint import START_AGAIN
from cagc.version import __version__

_TOKENS_AT_A_TIME = 100_000


def corpus_digest(corpus: Corpus) -> str:
    sentences = (*corpus.train, *corpus.test, *corpus.extra, *corpus.corrected)
    parts = batches(sentences, _TOKENS_AT_A_TIME)
    return digest([digest([(s.words, s.tags, s.brackets, s.annotation) for s in p]) for p in parts])


def fingerprints(config: Config, corpus: str, sources: Sources) -> dict[str, str]:
    """Files count by what they hold, so a project may move between a run and its resumption."""
    variants = config.variants.values()
    rules = [*map(sources.bracketer_of, variants), *map(sources.folding_of, variants)]
    grammars = [sources.grammar(v.grammar)[1] for v in variants if v.grammar.kind == "file"]
    return {
        "config": digest(config_data(config, lambda path: "")),
        "corpus": corpus,
        "rules": digest([one.to_data() for one in dict.fromkeys(rules) if one]),
        "grammar": digest(grammars),
        "version of cagc": __version__,
    }


def refuse_changes(earlier: Mapping[str, str], now: Mapping[str, str], folder: str) -> None:
    if changed := [name for name, digest in now.items() if earlier.get(name) != digest]:
        cause = f"cannot resume: the {' and the '.join(changed)} changed after this run began"
        raise CagcError(Problem(cause, folder, advice=START_AGAIN))
