"""Decides which sentence the editor shows, and what becomes of the trees that the page sends."""

import shlex
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from cagc.corpus.readers.trees import ROOT_LABELS, TRACE
from cagc.corpus.sentence import NO_PARSE, Sentence
from cagc.corpus.writers import unescaped_tags
from cagc.editor.gold_file import GoldFile
from cagc.editor.journal import Journal, PageTree
from cagc.editor.proposals import Learner, OfferedTree
from cagc.pipeline.corrected.default_file import (
    config_file,
    default_gold_file,
    naming_advice,
    shortened,
)
from cagc.pipeline.project import Project
from cagc.pipeline.review import sentences_to_offer
from cagc.pipeline.store.run_folder import Run
from cagc.runners.runner import Runner
from cagc.support.errors import CagcError, setting_syntax, without_settings
from cagc.support.hashing import digest
from cagc.support.locks import locked_file
from cagc.workbench.review import (
    DEFAULT_GOLD,
    FEWEST_TREES,
    OfferedSentence,
    SentenceKey,
    mark_lines,
    sentence_key,
)

_PARSED_AHEAD = 4
_WORDS_LISTED = 12

_id_of = cache(digest)


class EditingSession:
    """Holds the editor's state. Its methods return what the page needs, as JSON data.

    The gold file is the record of what is done, and is looked at afresh for each answer.
    """

    def __init__(self, run: Run, project: Project, gold: GoldFile, advice: str, runner: Runner):
        self.gold, self.advice = gold, advice
        self.run_command = _run_command(run, project)
        self._journal = Journal(gold.path)
        self._offers = {_id_of(sentence_key(o.sentence)): o for o in sentences_to_offer(project)}
        self._text = {sentence_key(s): s for s in (*project.test_text, *project.text)}
        self._test_keys = set(map(sentence_key, (*project.test_text, *project.corrected_test)))
        self._test_keys -= set(map(sentence_key, project.corrected))
        # The project has mapped these trees' tags and labels. They hold until the file's differ.
        self._loaded = {sentence_key(t): t for t in (*project.corrected, *project.corrected_test)}
        self._loaded_from = {key: (t.tags, t.brackets) for key, (t, *_) in gold.trees.items()}
        self._offered: dict[str, Sentence] = {}
        self._tags = _commonest_first(Counter(tag for s in project.text for tag in s.tags))
        self._labels = _usual_labels(run, project)
        self._punctuation = sorted(project.bracketer.tagset.punctuation)
        self._learner = Learner(run.model, project, self._training(self._corrected()), runner)

    def parse_ahead(self) -> None:
        """Parse the first few sentences now, so that no kernel is compiled after an Accept.

        One is not enough, since the first may be parsed without the kernels.
        """
        for one in islice(self._waiting(self._corrected()), _PARSED_AHEAD):
            self._learner.propose(self._offers[one].sentence)

    def close(self) -> None:
        """Stop learning."""
        self._learner.close()

    def show(self, sentence_id: str | None = None) -> dict[str, Any]:
        """Return the progress, and this sentence or else the first that is not yet dealt with."""
        self.gold.refresh()
        corrected = self._corrected()
        waiting = list(islice(self._waiting(corrected), 1 + _PARSED_AHEAD))
        sentence_id = sentence_id or next(iter(waiting), None)
        sentence = self._sentence_data(sentence_id, corrected) if sentence_id else None
        answer = {"sentence": sentence, "progress": self._progress(corrected)}
        upcoming = [self._offers[one].sentence for one in waiting if one != sentence_id]
        self._learner.prepare(self._training(corrected), upcoming)
        return answer

    def record(self, entry: PageTree) -> dict[str, Any]:
        """Keep an edit, a skip or an accepted tree. The last two lead to the next sentence."""
        sentence, is_test = self._find(entry.sentence)
        tree = entry.on(sentence)
        if entry.event != "accepted":
            self._journal.add(entry)
            return self.show() if entry.event == "skipped" else {}
        if not tree.brackets:
            raise CagcError("a tree needs at least one bracket; skip a sentence that has none")
        # The reader takes the marks after a numbered heading to be of the next tree alone.
        heading = f"# {len(self.gold.trees) + 1}. {' '.join(sentence_key(tree))}"
        marks = mark_lines(self._offered.get(entry.sentence, sentence), is_test)
        self.gold.save(tree, [heading, *marks], entry.saved)
        with suppress(CagcError):  # the tree is safe, and only its count of actions is at stake
            self._journal.add(entry)
        return self.show()

    def _corrected(self) -> dict[str, OfferedSentence]:
        """Return every corrected tree by its id, with the gold file's first and in its order."""
        keys = [*self.gold.trees, *(key for key in self._loaded if key not in self._loaded_from)]
        return {_id_of(key): self._corrected_tree(key) for key in keys}

    def _corrected_tree(self, key: SentenceKey) -> OfferedSentence:
        """Return a corrected tree as a run would read it, with the corpus's words and FEATS."""
        if not (stored := self.gold.trees.get(key)):
            return OfferedSentence(self._loaded[key], key in self._test_keys)
        tree = stored.tree
        if key in self._loaded and self._loaded_from.get(key) == (tree.tags, tree.brackets):
            tree = self._loaded[key]
        elif base := self._text.get(key):
            tags = (tag or own for tag, own in zip(tree.tags, base.tags, strict=True))
            tree = replace(base, tags=unescaped_tags(tags, base.tags), brackets=tree.brackets)
        return OfferedSentence(tree, stored.is_test or key in self._test_keys)

    @staticmethod
    def _training(corrected: dict[str, OfferedSentence]) -> list[Sentence]:
        return [tree for tree, is_test in corrected.values() if not is_test]

    def _is_skipped(self, sentence_id: str) -> bool:
        entry = self._journal.latest.get(sentence_id)
        return bool(entry and entry.event == "skipped")

    def _waiting(self, corrected: dict[str, OfferedSentence]) -> Iterator[str]:
        return (one for one in self._offers if one not in corrected and not self._is_skipped(one))

    def _find(self, sentence_id: str) -> OfferedSentence:
        if found := self._offers.get(sentence_id) or self._corrected().get(sentence_id):
            return found
        raise CagcError("this sentence is no longer in the corpus or in the gold file")

    def _sentence_data(
        self, sentence_id: str, corrected: dict[str, OfferedSentence]
    ) -> dict[str, Any]:
        """Return a sentence with its accepted tree or else the model's, and any unsaved edits."""
        sentence, is_test = corrected.get(sentence_id) or self._find(sentence_id)
        draft = self._journal.latest.get(sentence_id)
        if sentence_id in corrected:
            proposal = OfferedTree(sentence, ["in the accepted tree"] * len(sentence.brackets))
            actions = self._journal.actions.get(sentence_id, 0)
            draft = draft if draft and draft.event == "edited" else None
        else:
            proposal, actions = self._learner.propose(sentence), 0
            self._offered[sentence_id] = proposal.tree
        is_own = draft and (draft.event == "accepted" or draft.actions != actions)
        brackets = [
            {**b._asdict(), "note": note, "mark": "doubtful" if b in proposal.doubtful else "plain"}
            for b, note in zip(proposal.tree.brackets, proposal.notes, strict=True)
        ]
        return {
            "id": sentence_id,
            "words": sentence.words,
            "isTest": is_test,
            "saved": self.gold.saved(sentence_key(sentence)),
            "tree": {"tags": proposal.tree.tags, "brackets": brackets, "actions": actions},
            "draft": draft.model_dump() if draft and is_own else None,
        }

    def _progress(self, corrected: dict[str, OfferedSentence]) -> dict[str, Any]:
        """Return the earlier trees in the order of the work, the counts, and the names to offer."""
        saved = dict.fromkeys(map(_id_of, self.gold.trees))
        latest = self._journal.latest
        skipped = {one for one in latest if self._is_skipped(one) and one in self._offers}
        order = [one for one in saved if one not in latest]
        order += [one for one in latest if one in saved or one in skipped]
        earlier = [
            {
                "id": one,
                "text": " ".join(
                    (corrected.get(one) or self._offers[one])[0].words[:_WORDS_LISTED]
                ),
                "isSkipped": one not in saved,
                "actions": self._journal.actions.get(one) if one in saved else None,
            }
            for one in order
        ]
        trees = [tree for tree, _ in corrected.values()]
        used = Counter(bracket.label for tree in trees for bracket in tree.brackets)
        return {
            "earlier": earlier,
            "file": self.gold.path.name,
            "accepted": len(saved),
            "training": len(self._training(corrected)),
            "needed": FEWEST_TREES,
            "command": self.run_command,
            "learned": self._learner.learned,
            "learningFailure": self._learner.failure,
            "advice": self.advice,
            "labels": [*_commonest_first(used), *self._labels],
            "tags": [*self._tags, *sorted({tag for tree in trees for tag in tree.tags if tag})],
            "punctuation": self._punctuation,
            "reserved": {"labels": [*ROOT_LABELS, NO_PARSE], "tags": [TRACE, NO_PARSE]},
        }


def _run_command(run: Run, project: Project) -> str:
    """Return the command that runs the run's config again."""
    config = config_file(run, default_gold_file(run, project.folder).parent)
    return f"cagc run {shlex.quote(str(shortened(config))) if config else 'CONFIG'}"


def _usual_labels(run: Run, project: Project) -> list[str]:
    """Return the labels of the run's trees, commonest first, and then AUTO's others."""
    # A derivation has the grammar's own symbols, which the editor's trees do not.
    parses = run.parses if run.model.options.trees == "treebank" else []
    trees = (tree for tree in (*run.training, *parses) if not tree.is_unparsed)
    used = Counter(bracket.label for tree in trees for bracket in tree.brackets)
    used.update(dict.fromkeys(project.bracketer.labels.values(), 0))
    return _commonest_first(used)


def _commonest_first(names: Counter[str]) -> list[str]:
    return [name for name, _ in names.most_common() if name]


@contextmanager
def open_session(run: Run, project: Project, runner: Runner) -> Iterator[EditingSession]:
    """Yield a session, as the only editor of the project's gold file."""
    gold, advice = _choose_gold_file(run, project)
    with (
        setting_syntax(without_settings("out")),
        locked_file(gold.path, "tree editor"),
        closing(EditingSession(run, project, gold, advice, runner)) as session,
    ):
        yield session


def _choose_gold_file(run: Run, project: Project) -> tuple[GoldFile, str]:
    """Return the config's last file of Penn trees, or else a new file and advice on naming it."""
    corpus = project.config.corpus if project.config else None
    options = (corpus.encoding, bool(corpus.map_labels)) if corpus else (None, False)
    for path in map(Path, reversed(project.gold_paths)):
        gold = GoldFile(path / DEFAULT_GOLD if path.is_dir() else path, *options)
        if gold.is_penn():
            return gold, ""
    path = default_gold_file(run, project.folder)
    return GoldFile(path, *options), naming_advice(run, path, bool(project.gold_paths))
