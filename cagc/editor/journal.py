"""Keeps what the gold file does not: skips, counts of actions, and edits not yet accepted."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from cagc.corpus.sentence import Bracket, Sentence
from cagc.support.errors import CagcError, Problem

Event = Literal["edited", "skipped", "accepted"]


class PageTree(BaseModel):
    """Holds a tree as the page sends it, and what the user has just done with it."""

    event: Event
    sentence: str  # the sentence's id
    tags: tuple[str, ...]
    brackets: tuple[tuple[int, int, str], ...]
    actions: int = Field(ge=0)
    saved: str = Field(default="", exclude=True)  # the file's tree, as the page last saw it

    def on(self, sentence: Sentence) -> Sentence:
        """Return the sentence with these tags and brackets, or raise if they make no tree."""
        tree = sentence.with_brackets(map(Bracket._make, self.brackets))
        ends = [len(tree)]  # of the brackets that are open
        for start, end, label in tree.brackets:
            while ends[1:] and ends[-1] <= start:
                ends.pop()
            if not (0 <= start < end <= ends[-1] and label):
                raise CagcError("the brackets must have labels, lie over words, and not cross")
            ends.append(end)
        if len(self.tags) != len(tree) or (all(tree.tags) and not all(self.tags)):
            raise CagcError("each word needs one tag")
        return replace(tree, tags=self.tags)


class Journal:
    """Appends each event to a hidden file beside the gold file, as a line of JSON.

    A line that was cut short is passed over. Accepted trees are here too, so one that is lost from
    the gold file comes back when its sentence is offered again.
    """

    def __init__(self, gold: Path) -> None:
        self.path = gold.with_name(f".{gold.name}.review")
        self.latest: dict[str, PageTree] = {}  # by sentence, in the order of their first events
        self.actions: dict[str, int] = {}  # that each accepted tree took
        with suppress(FileNotFoundError):
            for line in self.path.read_bytes().splitlines():
                with suppress(ValidationError):
                    self._note(PageTree.model_validate_json(line))

    def add(self, entry: PageTree) -> None:
        """Record an event. If the file cannot take it, it is still kept until the editor ends."""
        self._note(entry)
        try:
            with self.path.open("ab") as stream:
                stream.write(b"\n" + entry.model_dump_json().encode())
        except OSError as error:
            cause = f"cannot be written: {error.strerror}"
            raise CagcError(Problem(cause, str(self.path))) from None

    def _note(self, entry: PageTree) -> None:
        self.latest[entry.sentence] = entry
        if entry.event == "accepted":
            self.actions[entry.sentence] = entry.actions
