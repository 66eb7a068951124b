"""Telling labelled trees from unlabelled brackets."""

from dataclasses import dataclass, field

from cagc.corpus.readers.tagged import has_tag
from cagc.corpus.readers.tokens import has_letters, is_penn_tag, is_phrase_label, share
from cagc.corpus.readers.trees import PIECE, ROOT_LABELS


@dataclass
class Shape:
    """What parenthesised lines hold, if they are read as trees."""

    leaves: list[tuple[str, str]] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    roots: list[str] = field(default_factory=list)
    untagged: list[str] = field(default_factory=list)
    daughters: int = 0  # of the roots

    @classmethod
    def of(cls, lines: list[tuple[int, str]]) -> "Shape":
        shape, depth = cls(), 0
        for opening, label, word, other in PIECE.findall("\n".join(line for _, line in lines)):
            shape.daughters += bool(opening) and depth == 1
            if word:
                shape.leaves.append((label, word))
            elif opening:
                (shape.labels if depth else shape.roots).append(label)
                depth += 1
            elif other == ")":
                depth = max(0, depth - 1)
            else:
                shape.untagged.append(other)
        return shape

    def is_labelled_tree(self, separator: str) -> bool:
        firsts = [*self.roots, *self.labels, *(tag for tag, _ in self.leaves)]
        return bool(self.leaves) and not (
            self.untagged or any(has_tag(first, separator) for first in firsts)
        )

    def format(self) -> str | None:
        """Trees or brackets; None where both readings make sense."""
        named = [label for label in self.roots + self.labels if label]
        tags = [tag for tag, _ in self.leaves if has_letters(tag)]
        words = [word for tag, word in self.leaves if word != tag] + self.untagged
        words = [word for word in words if has_letters(word)]
        # No tree has `(NN :)`, so there both are bare tags.
        words += [tag for tag, word in self.leaves if word in (",", ".", ":") and is_penn_tag(tag)]
        firsts = named + tags
        if any(root and root in ROOT_LABELS for root in self.roots):
            return "trees"
        if share(map(is_penn_tag, words + named)) > 0.5:
            return "brackets"
        if share(map(is_phrase_label, named)) > 0.5:
            return "trees"
        if share(map(is_penn_tag, tags)) > 0.5 and not self.untagged:
            return "trees"
        reused = not set(firsts).isdisjoint(words)
        if self.untagged:
            capitals = share(first.isupper() and first not in ("A", "I") for first in firsts)
            if named and capitals > 0.8 > share(map(str.isupper, words)):
                return "trees"
        elif named and share(map(str.islower, firsts)) < 0.2 and not reused:
            return "trees"
        if not (firsts or self.untagged):
            return "trees"  # empty ones
        several_daughters = self.daughters > len(self.roots)
        if self.untagged or "" in self.labels or ("" in self.roots and several_daughters):
            return "brackets"
        return None
