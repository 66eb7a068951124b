"""Digests a run's inputs, so that `--resume` can tell whether they have changed."""

from collections.abc import Mapping

from cagc.pipeline.config.loading import config_data
from cagc.pipeline.config.resources import Resources
from cagc.pipeline.config.schema import Config
from cagc.pipeline.stages.corpus import Corpus
from cagc.runners.parallel_map import batches
from cagc.support.errors import CagcError, Problem
from cagc.support.hashing import digest
from cagc.training.checkpoint import START_AGAIN
from cagc.version import __version__

_TOKENS_AT_A_TIME = 100_000


def corpus_digest(corpus: Corpus) -> str:
    """Return a digest of the words, tags, brackets and annotation of every sentence."""
    sentences = (*corpus.train, *corpus.test, *corpus.extra, *corpus.corrected)
    parts = batches((*sentences, *corpus.corrected_test), _TOKENS_AT_A_TIME)
    return digest([digest([(s.words, s.tags, s.brackets, s.annotation) for s in p]) for p in parts])


def input_fingerprints(config: Config, corpus: str, resources: Resources) -> dict[str, str]:
    """Return a digest of each input of a run. `corpus` is that of the corpus.

    Files count by what they hold, so a project may move before its run is resumed.
    """
    variants = config.variants.values()
    rules = [*map(resources.bracketer_of, variants), *map(resources.folding_of, variants)]
    grammars = [resources.grammar(v.grammar)[1] for v in variants if v.grammar.kind == "file"]
    return {
        "config": digest(config_data(config, lambda path: "")),
        "corpus": corpus,
        "rules": digest([one.to_data() for one in dict.fromkeys(rules) if one]),
        "grammar": digest(grammars),
        "version of cagc": __version__,
    }


def refuse_changes(earlier: Mapping[str, str], now: Mapping[str, str], folder: str) -> None:
    """Raise an error that names each input whose fingerprint has changed."""
    if changed := [name for name, value in now.items() if earlier.get(name) != value]:
        cause = f"cannot resume: the {' and the '.join(changed)} changed after this run began"
        raise CagcError(Problem(cause, folder, advice=START_AGAIN))
