"""Opens the files that a run was made from, as they are now."""

from pathlib import Path

from cagc.bracketer.auto import load_bracketer
from cagc.corpus.sentence import Sentence
from cagc.pipeline.config.loading import as_corpus_key, load_config
from cagc.pipeline.config.schema import Config
from cagc.pipeline.progress import Progress
from cagc.pipeline.reference_trees import gold_trees, scorer_against_gold
from cagc.pipeline.stages.corpus import load_corpus
from cagc.pipeline.store.run_folder import CONFIG, Run
from cagc.support.errors import CagcError, Problem, setting_syntax, warn
from cagc.support.packaged import on_disk_or_packaged


class Project:
    """Holds a run's corpus and rules as they are now, so that an edit shows with no new run.

    All sentences have mapped tags, and the corpus's FEATS and lemmas. If the run's files are gone
    and `rules` is given, `config` is None and only the text in the run folder is used.
    """

    def __init__(self, run: Run, rules: Path | None, progress: Progress) -> None:
        self.config: Config | None = None
        self.gold_paths: tuple[str, ...] = ()  # the config's `corpus.gold`
        self.corrected: list[Sentence] = []  # the corrected training trees
        self.corrected_test: list[Sentence] = []  # for scores only
        self.gold: list[Sentence] = []  # `corrected`, and the training part's own gold trees
        self.has_treebank = run.metrics.corpus.has_trees
        self.grammar_file, classic = "", False
        try:
            config = load_config(run.path / CONFIG)
            variant = config.variants[run.metrics.main]
            rules, classic = rules or Path(variant.rules), variant.classic
            self.grammar_file = str(on_disk_or_packaged(variant.grammar.file))
            with setting_syntax(as_corpus_key):
                corpus = load_corpus(config.corpus, progress.note)
        except CagcError as error:
            if rules is None:
                cause = "the files that this run was made from are needed"
                advice = "put them back, or name the rules with {rules}"
                raise CagcError(*error.problems, Problem(cause, advice=advice)) from None
            warn(f"only the text in the run folder is used: {error.problems[0].cause}")
            self.text, self.test_text = run.training, run.parses
        else:
            self.config, self.gold_paths = config, config.corpus.gold
            self.text, self.test_text, self.gold = corpus.train, corpus.test, gold_trees(corpus)
            self.corrected, self.corrected_test = corpus.corrected, corpus.corrected_test
            self.has_treebank = corpus.facts.has_trees  # heads alone are none
        self.folder, self.bracketer = rules, load_bracketer(rules, classic)
        # Its `profile` is that of the run's figures for AUTO on the corrected training trees.
        self.scorer = scorer_against_gold(self.bracketer, run.metrics.profiles)
