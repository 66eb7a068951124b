"""Small changes to the text of a YAML file, which leave its comments and layout as they are."""

import json
import os
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any

from cagc.support.errors import CagcError
from cagc.support.yaml.nodes import Node, Place, parse_nodes

Key = str | int
_WIDTH = 100


class Uneditable(Exception):
    """The place is written in a way that no small change can be made to, as with an alias."""


class Editor:
    """Each change is tried in several spellings, and takes the first that reads back as meant."""

    def __init__(self, text: str) -> None:
        self._take(text, parse_nodes(text, "")[0])

    def _take(self, text: str, root: Node) -> None:
        self.text, self._root = text, root
        self._lines = list(accumulate((len(line) + 1 for line in text.split("\n")), initial=0))

    def get(self, *path: Key) -> Any:
        """The data there, or None."""
        node = self._node(path)
        return node and node.plain()

    def replace(self, path: Sequence[Key], value: str) -> None:
        self._settle(self._replacements(self._existing(path), value), path, lambda _: value)

    def insert(
        self, path: Sequence[Key], entry: Any, before: Key | None = None, comment: str = ""
    ) -> None:
        """Add a list or a mapping of one `entry` to that at `path`, which is made if need be."""
        node = self._node(path)
        if node is None:
            return self.insert(path[:-1], {path[-1]: entry}, comment=comment)
        texts = self._insertions(node, entry, before, comment)
        self._settle(texts, path, lambda old: _joined(old or type(entry)(), entry, before))

    def remove(self, path: Sequence[Key]) -> None:
        """An entry with a comment on it becomes a comment itself."""
        self._settle(self._removals(path), path[:-1], lambda old: _without(old, path[-1]))

    def move(self, path: Sequence[Key], before: str | None) -> None:
        entry = {path[-1]: self.get(*path)}
        holder = self._existing(path[:-1])
        if self._is_flow(holder):
            self.remove(path)
            return self.insert(path[:-1], entry, before)
        (start, end), at = self._whole_lines(self._existing(path)), self._line_for(holder, before)
        rest, at = self.text[:start] + self.text[end:], at - (end - start) * (at > start)
        moved = rest[:at] + self.text[start:end] + rest[at:]
        self._settle(
            [moved], path[:-1], lambda old: _joined(_without(old, path[-1]), entry, before)
        )

    def _node(self, path: Sequence[Key]) -> Node | None:
        node: Any = self._root
        for key in path:
            try:
                node = node.value[key]
            except (KeyError, IndexError, TypeError):
                return None
        return node

    def _existing(self, path: Sequence[Key]) -> Node:
        if (node := self._node(path)) is None:
            raise Uneditable
        return node

    def _settle(self, texts: Iterable[str], path: Sequence[Key], change: Any) -> None:
        meant = [self._root.plain()]
        holder, key = meant, 0
        for step in path:
            holder, key = holder[key], step  # type: ignore[assignment]
        holder[key] = change(holder[key])
        for text in texts:
            try:
                root, problems = parse_nodes(text, "")
            except CagcError:
                continue
            if not problems and _gist(root.plain()) == _gist(meant[0]):
                return self._take(text, root)
        raise Uneditable

    def _offset(self, place: Place) -> int:
        return self._lines[place.line - 1] + max(place.column - 1, 0)

    def _end(self, node: Node) -> int:
        if (children := _children(node)) and not self._is_flow(node):
            return self._end(children[-1])
        return len(self.text[: self._offset(node.end)].rstrip())

    def _is_flow(self, node: Node) -> bool:
        return not isinstance(node.value, str) and self.text.startswith(
            ("[", "{"), self._offset(node.place)
        )

    def _spliced(self, start: int, end: int, new: str) -> str:
        return self.text[:start] + new + self.text[end:]

    def _whole_lines(self, node: Node) -> tuple[int, int]:
        first = self._lines[(node.key_place or node.place).line - 1]
        return first, self.text.index("\n", self._end(node)) + 1

    def _line_for(self, holder: Node, before: Key | None) -> int:
        """Above the comments on the entry that is to follow."""
        children: Any = holder.value
        if before is None:
            return self._whole_lines(_children(holder)[-1])[1]
        line = (children[before].key_place or children[before].place).line - 1
        while line and self.text[self._lines[line - 1] : self._lines[line]].lstrip()[:1] == "#":
            line -= 1
        return self._lines[line]

    def _replacements(self, node: Node, value: str) -> Iterator[str]:
        start, end, key = self._offset(node.place), self._end(node), node.key_place or node.place
        indent = " " * (key.column + 1)
        if isinstance(node.value, str) and node.value.split():
            text = self._patched(node, value)
            yield self._folded(text, node, indent)
            yield text
        gap = " " * (start >= end)
        for spelling in _spellings(value):
            yield self._spliced(min(start, end), end, gap + spelling)

    def _patched(self, node: Node, value: str) -> str:
        """With only those words changed that differ, so that the lines break where they did."""
        start = self._lines[node.place.line] if node.block else self._offset(node.place)
        inset = int(node.quoted and not node.block)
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

    def _folded(self, text: str, node: Node, indent: str) -> str:
        """With any line of the value that has grown too long broken, where that is simple."""
        lines, old = text.split("\n"), self.text.split("\n")
        for number in range(node.place.line - 1, min(node.end.line, len(lines))):
            line, head = lines[number], ""
            if len(line) <= max(_WIDTH, len(old[number])) or " #" in line:
                continue
            if number + 1 == node.place.line and node.key_place and not node.quoted:
                head, line = f"{line[: node.place.column - 1]}>\n", line[node.place.column - 1 :]
            margin = indent if head else line[: len(line) - len(line.lstrip())]
            lines[number] = head + _filled(line, margin)
            break
        return "\n".join(lines)

    def _insertions(self, node: Node, entry: Any, before: Key | None, note: str) -> Iterator[str]:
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


def _children(node: Node) -> list[Node]:
    if isinstance(node.value, str):
        return []
    return list(node.value.values() if isinstance(node.value, dict) else node.value)


def _gist(data: Any) -> Any:
    """Line breaks within a value do not matter here, and the order of keys does."""
    if isinstance(data, dict):
        return [(key, _gist(value)) for key, value in data.items()]
    return data.split() if isinstance(data, str) else [(None, _gist(value)) for value in data]


def _joined(old: Any, entry: Any, before: Any) -> Any:
    at = len(old) if before is None else before if isinstance(old, list) else [*old].index(before)
    if isinstance(old, list):
        return [*old[:at], *entry, *old[at:]]
    return dict(_joined(list(old.items()), list(entry.items()), at))


def _without(old: Any, key: Key) -> Any:
    del old[key]
    return old


def _spellings(value: str) -> list[str]:
    quoted = "'" + value.replace("'", "''") + "'"
    return [value or '""', quoted if '"' in value else json.dumps(value, ensure_ascii=False)]


def _filled(text: str, margin: str) -> str:
    wrapper = textwrap.TextWrapper(
        _WIDTH, margin, margin, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(text.strip())


def _flow(data: Any, quoted: bool) -> str:
    if isinstance(data, dict):
        return "{" + ", ".join(f"{key}: {_flow(one, quoted)}" for key, one in data.items()) + "}"
    if isinstance(data, list):
        return "[" + ", ".join(_flow(one, quoted) for one in data) + "]"
    return _spellings(data)[quoted]


def _block(data: Any, margin: str, comment: str, quoted: bool) -> str:
    """The comment goes after an item of a list, and above the last key of a mapping."""
    if isinstance(data, list):
        line = f"{margin}- {_flow(data[0], quoted)}"
        return f"{line:34} # {comment}\n" if comment else f"{line}\n"
    text = ""
    for number, (key, value) in enumerate(data.items(), 1):
        own = comment if number == len(data) else ""
        if isinstance(value, str) or not value:
            text += f"{margin}# {own}\n" * bool(own) + f"{margin}{key}: {_flow(value, quoted)}\n"
        else:
            text += f"{margin}{key}:\n{_block(value, margin + '  ', own, quoted)}"
    return text
