"""Make small changes to the text of a YAML file, keeping its comments and layout."""

import json
import os
import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any

from cagc.support.errors import CagcError
from cagc.support.yaml.nodes import FORBIDDEN, Place, YamlNode, parse_nodes

Key = str | int
_WIDTH = 100


class Uneditable(Exception):
    """Reports a value written so that no small change can be made to it, with its line."""

    def __init__(self, line: int, has_alias: bool) -> None:
        self.line = line
        self.cause = (
            "a YAML alias shares all or part of this value; write it out wherever it is used"
            if has_alias
            else "the layout of this value allows no small change; write it with one entry a line"
        )


class YamlEditor:
    """Edits the YAML in `text`, one value at a time.

    Each change is written in several ways, and the first that parses to the intended data is kept.
    If none does, `Uneditable` is raised.
    """

    def __init__(self, text: str) -> None:
        self._set_text(text, parse_nodes(text, "")[0])

    def _set_text(self, text: str, root: YamlNode) -> None:
        self.text, self._root = text, root
        self._lines = list(accumulate((len(line) + 1 for line in text.split("\n")), initial=0))

    def get(self, *path: Key) -> Any:
        """Return the data at this path, or None if there is none."""
        node = self._node(path)
        return node and node.plain()

    def replace(self, path: Sequence[Key], value: str) -> None:
        """Replace the value at `path` by a text."""
        self._accept_first(self._replacements(self._existing(path), value), path, lambda _: value)

    def insert(
        self, path: Sequence[Key], entry: Any, before: Key | None = None, comment: str = ""
    ) -> None:
        """Add an entry to the list or mapping at `path`, which is made if need be.

        `entry` is a list or a mapping of one item. It goes before the key or index `before`, or
        else last. Any character of `comment` that YAML cannot hold there is escaped.
        """
        comment = re.sub(f"\n|{FORBIDDEN.pattern}", lambda found: ascii(found[0])[1:-1], comment)
        node = self._node(path)
        if node is None:
            return self.insert(path[:-1], {path[-1]: entry}, comment=comment)
        texts = self._insertions(node, entry, before, comment)
        self._accept_first(texts, path, lambda old: _inserted(old or type(entry)(), entry, before))

    def remove(self, path: Sequence[Key]) -> None:
        """Remove the entry at `path`. One with a comment on it is commented out instead."""
        self._accept_first(self._removals(path), path[:-1], lambda old: _without(old, path[-1]))

    def move(self, path: Sequence[Key], before: str | None) -> None:
        """Move the mapping's entry at `path` to just before the key `before`, or to the end."""
        entry = {path[-1]: self.get(*path)}
        holder = self._existing(path[:-1])
        if self._is_flow(holder):
            self.remove(path)
            return self.insert(path[:-1], entry, before)
        (start, end), at = self._whole_lines(self._existing(path)), self._line_for(holder, before)
        rest = self.text[:start] + self.text[end:]
        if at > start:
            at -= end - start
        moved = rest[:at] + self.text[start:end] + rest[at:]
        self._accept_first(
            [moved], path[:-1], lambda old: _inserted(_without(old, path[-1]), entry, before)
        )

    def _node(self, path: Sequence[Key]) -> YamlNode | None:
        node: Any = self._root
        for key in path:
            try:
                node = node.value[key]
            except (KeyError, IndexError, TypeError):
                return None
        return node

    def _existing(self, path: Sequence[Key]) -> YamlNode:
        if (node := self._node(path)) is None:
            raise self._uneditable(path)
        return node

    def _uneditable(self, path: Sequence[Key]) -> Uneditable:
        """Return the error for the value at `path`, or for as much of the path as there is."""
        while (node := self._node(path)) is None:
            path = path[:-1]
        # An alias has the very `place` of its anchor.
        uses = Counter(id(one.place) for one in _descendants(self._root))
        has_alias = any(uses[id(one.place)] > 1 for one in _descendants(node))
        return Uneditable((node.key_place or node.place).line, has_alias)

    def _accept_first(self, texts: Iterable[str], path: Sequence[Key], change: Any) -> None:
        """Keep the first of `texts` that parses to the old data with `change` applied at `path`."""
        expected = [self._root.plain()]
        holder, key = expected, 0
        for step in path:
            holder, key = holder[key], step  # type: ignore[assignment]
        holder[key] = change(holder[key])
        for text in texts:
            try:
                root, problems = parse_nodes(text, "")
            except CagcError:
                continue
            if not problems and _comparable(root.plain()) == _comparable(expected[0]):
                return self._set_text(text, root)
        raise self._uneditable(path)

    def _offset(self, place: Place) -> int:
        return self._lines[place.line - 1] + max(place.column - 1, 0)

    def _end(self, node: YamlNode) -> int:
        """Return the offset just after a node's last character."""
        if (children := _children(node)) and not self._is_flow(node):
            return self._end(children[-1])
        return len(self.text[: self._offset(node.end)].rstrip())

    def _is_flow(self, node: YamlNode) -> bool:
        """Say whether a list or mapping is written in `[...]` or `{...}`."""
        return not isinstance(node.value, str) and self.text.startswith(
            ("[", "{"), self._offset(node.place)
        )

    def _spliced(self, start: int, end: int, new: str) -> str:
        return self.text[:start] + new + self.text[end:]

    def _whole_lines(self, node: YamlNode) -> tuple[int, int]:
        """Return the offsets at which the lines of an entry start and end."""
        first = self._lines[(node.key_place or node.place).line - 1]
        return first, self.text.index("\n", self._end(node)) + 1

    def _line_for(self, holder: YamlNode, before: Key | None) -> int:
        """Return the offset for a new entry: above `before` and its comments, or else last."""
        children: Any = holder.value
        if before is None:
            return self._whole_lines(_children(holder)[-1])[1]
        line = (children[before].key_place or children[before].place).line - 1
        while line and self.text[self._lines[line - 1] : self._lines[line]].lstrip()[:1] == "#":
            line -= 1
        return self._lines[line]

    def _replacements(self, node: YamlNode, value: str) -> Iterator[str]:
        """Yield texts that may give the node this value, those that keep most layout first."""
        start, end, key = self._offset(node.place), self._end(node), node.key_place or node.place
        indent = " " * (key.column + 1)
        if isinstance(node.value, str) and node.value.split():
            text = self._patched(node, value)
            yield self._folded(text, node, indent)
            yield text
        gap = " " if start >= end else ""
        for form in _scalar_forms(value):
            yield self._spliced(min(start, end), end, gap + form)

    def _patched(self, node: YamlNode, value: str) -> str:
        """Return the text with only the differing words of a value changed, to keep its lines."""
        start = self._lines[node.place.line] if node.block else self._offset(node.place)
        inset = 1 if node.quoted and not node.block else 0  # leaves out the quotation marks
        found = list(re.compile(r"\S+").finditer(self.text, start + inset, self._end(node) - inset))
        old, new = [word[0] for word in found], value.split()
        same = len(os.path.commonprefix([old, new]))
        tail = len(os.path.commonprefix([old[same:][::-1], new[same:][::-1]]))
        changed, words = found[same : len(old) - tail], " ".join(new[same : len(new) - tail])
        if not changed:
            at = found[same - 1].end() if same else found[0].start()
            return self._spliced(at, at, f" {words}" if same else f"{words} ")
        start, end = changed[0].start(), changed[-1].end()
        if not words and self.text[end] == " " and tail:
            end = found[len(old) - tail].start()
        elif not words:
            start = len(self.text[:start].rstrip())
        return self._spliced(start, end, words)

    def _folded(self, text: str, node: YamlNode, indent: str) -> str:
        """Return `text` with an overlong line of the value broken, where that is simple."""
        lines, old = text.split("\n"), self.text.split("\n")
        for number in range(node.place.line - 1, min(node.end.line, len(lines))):
            line, head = lines[number], ""
            if len(line) <= max(_WIDTH, len(old[number])) or " #" in line:
                continue
            if number + 1 == node.place.line and node.key_place and not node.quoted:
                head, line = f"{line[: node.place.column - 1]}>\n", line[node.place.column - 1 :]
            margin = indent if head else line[: len(line) - len(line.lstrip())]
            lines[number] = head + _wrapped(line, margin)
            break
        return "\n".join(lines)

    def _insertions(
        self, node: YamlNode, entry: Any, before: Key | None, note: str
    ) -> Iterator[str]:
        """Yield texts that may add the entry to the node, with `note` as its comment."""
        children, end = _children(node), self._end(node) if node.end.line else 0
        if children and self._is_flow(node):
            following: Any = node.value[before] if before is not None else None  # type: ignore[index]
            for quoted in (False, True):
                inner = _flow(entry, quoted)[1:-1]
                if following:
                    at = self._offset(following.key_place or following.place)
                    yield self._spliced(at, at, f"{inner}, ")
                else:
                    at = self._end(children[-1])
                    yield self._spliced(at, at, f", {inner}")
            return
        for quoted in (False, True):
            if children:
                first = children[0].key_place or node.place
                at = self._line_for(node, before)
                yield self._spliced(at, at, _block(entry, " " * (first.column - 1), note, quoted))
            elif node.key_place is None:
                yield self.text + _block(entry, "", note, quoted)
            else:
                start = len(self.text[: min(self._offset(node.place), end)].rstrip())
                stop = self.text.index("\n", end) + 1
                lines = _block(entry, " " * (node.key_place.column + 1), note, quoted)
                yield self._spliced(start, stop, self.text[end:stop] + lines)
                yield self._spliced(start, end, f" {_flow(entry, quoted)}")

    def _removals(self, path: Sequence[Key]) -> Iterator[str]:
        """Yield texts that may remove the entry at `path`."""
        holder, node = self._existing(path[:-1]), self._existing(path)
        if self._is_flow(holder):
            start, end = self._offset(node.key_place or node.place), self._end(node)
            if comma := re.compile(r"\s*, *").match(self.text, end):
                yield self._spliced(start, comma.end(), "")
            yield self._spliced(len(self.text[:start].rstrip(", ")), end, "")
            yield self._spliced(start, end, "")
            return
        start, end = self._whole_lines(node)
        lines = self.text[start:end]
        kept = re.sub(r"(?m)^( *)(?=[^\s#])", r"\1# ", lines) if re.search(r"\s#", lines) else ""
        text = self._spliced(start, end, kept)
        if len(_children(holder)) == 1 and holder.key_place:
            at = text.index(":", self._offset(holder.key_place)) + 1
            text = f"{text[:at]} {type(holder.value)()}{text[at:]}"
        yield text


def _children(node: YamlNode) -> list[YamlNode]:
    if isinstance(node.value, str):
        return []
    return list(node.value.values() if isinstance(node.value, dict) else node.value)


def _descendants(node: YamlNode) -> Iterator[YamlNode]:
    yield node
    for child in _children(node):
        yield from _descendants(child)


def _comparable(data: Any) -> Any:
    """Return the data in a form whose equality ignores line breaks, but not the order of keys."""
    if isinstance(data, dict):
        return [(key, _comparable(value)) for key, value in data.items()]
    return data.split() if isinstance(data, str) else [(None, _comparable(value)) for value in data]


def _inserted(old: Any, entry: Any, before: Any) -> Any:
    """Return the list or dict `old` with the items of `entry` before `before`, or at the end."""
    at = len(old) if before is None else before if isinstance(old, list) else [*old].index(before)
    if isinstance(old, list):
        return [*old[:at], *entry, *old[at:]]
    return dict(_inserted(list(old.items()), list(entry.items()), at))


def _without(old: Any, key: Key) -> Any:
    del old[key]
    return old


def _scalar_forms(value: str) -> list[str]:
    """Return a text as a bare YAML scalar, and as a quoted one."""
    quoted = "'" + value.replace("'", "''") + "'"
    return [value or '""', quoted if '"' in value else json.dumps(value, ensure_ascii=False)]


def _wrapped(text: str, margin: str) -> str:
    wrapper = textwrap.TextWrapper(
        _WIDTH, margin, margin, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(text.strip())


def _flow(data: Any, quoted: bool) -> str:
    """Write data as YAML on one line."""
    if isinstance(data, dict):
        return "{" + ", ".join(f"{key}: {_flow(one, quoted)}" for key, one in data.items()) + "}"
    if isinstance(data, list):
        return "[" + ", ".join(_flow(one, quoted) for one in data) + "]"
    bare, in_quotes = _scalar_forms(data)
    return in_quotes if quoted else bare


def _block(data: Any, margin: str, comment: str, quoted: bool) -> str:
    """Write data as indented YAML.

    The comment goes after a list's item, or above a mapping's last key.
    """
    if isinstance(data, list):
        line = f"{margin}- {_flow(data[0], quoted)}"
        return f"{line:33}  # {comment}\n" if comment else f"{line}\n"
    text = ""
    for number, (key, value) in enumerate(data.items(), 1):
        own = comment if number == len(data) else ""
        if isinstance(value, str) or not value:
            if own:
                text += f"{margin}# {own}\n"
            text += f"{margin}{key}: {_flow(value, quoted)}\n"
        else:
            text += f"{margin}{key}:\n{_block(value, margin + '  ', own, quoted)}"
    return text
