"""Parse YAML into nodes that remember where they stood. No scalar is interpreted."""

import re
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import yaml

from cagc.support import limits
from cagc.support.errors import CagcError, Problem, warn

# Names for the tags that YAML cannot take bare.
SYMBOL_NAMES = {"COMMA": ",", "COLON": ":", "HASH": "#", "LQUOTE": "``", "RQUOTE": "''"}
QUOTING_ADVICE = (
    "YAML cannot take , : # `` or '' bare: put the value in double quotes, "
    f"or write {', '.join(SYMBOL_NAMES)}"
)

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_BARE_SYMBOL = re.compile(r"(?:^|[\s\[{,])(?:[,:#]|``|'')(?:[\s\]},]|$)")
_LONE_HASH = re.compile(r"\s*#\s*")
_ODD_SPACE = re.compile("^(?: *-?|[^#\"']*?:)[\xa0\u202f]")
# YAML ends a line at these too, which would put every later position out by one.
FORBIDDEN = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff\ud800-\udfff]")


class Place(NamedTuple):
    """Holds a position in a file, counted from 1, and the text of that line."""

    path: str
    line: int = 0
    column: int = 0
    text: str = ""

    def problem(self, cause: str, offset: int = 0) -> Problem:
        """Make a problem that points `offset` characters after this place."""
        column = self.column + offset if self.column else 0
        if column > len(self.text) + 1:  # the value goes on in a later line
            column = self.column
        return Problem(cause, self.path, self.line, column, self.text)


@dataclass(slots=True)
class YamlNode:
    """Holds one YAML value (a text, a list or a mapping) and its position in the file."""

    value: "str | list[YamlNode] | dict[str, YamlNode]"
    place: Place
    key_place: Place | None = None
    quoted: bool = False
    end: Place = Place("")  # the place just after the value
    block: tuple[Place, ...] = ()  # the lines of a value that is written under > or |
    size: int = 1  # the number of nodes below and including this one, with aliases expanded
    depth: int = 1

    @property
    def rest_of_line(self) -> str:
        """Return what follows the value on its last line, such as a comment."""
        return self.end.text[self.end.column - 1 :]

    def plain(self) -> Any:
        """Return the value as plain dicts, lists and strings."""
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        if isinstance(self.value, list):
            return [node.plain() for node in self.value]
        return self.value


@dataclass
class _OpenCollection:
    """Holds a list or mapping whose end has not been read yet."""

    node: YamlNode
    anchor: str | None
    items: list[YamlNode] = field(default_factory=list)


class _Composer:
    """Builds nodes from the events of PyYAML's parser, and collects the faults that it finds."""

    def __init__(self, text: str, path: str) -> None:
        self.path = path
        self.lines = text.split("\n")
        self.problems: list[Problem] = []
        self.anchors: dict[str, YamlNode] = {}
        self.stack = [_OpenCollection(YamlNode([], Place(path)), None)]
        self.size, self.most = 0, limits.YAML_NODES.value

    def count(self, nodes: int, place: Place) -> None:
        """Count new nodes against the limit, so as to refuse them before they fill memory."""
        self.size += nodes
        if self.size > self.most:
            what = "the file, with its aliases expanded,"
            limits.YAML_NODES.check(self.size, what, self.path, place.line)

    def line(self, number: int) -> str:
        """Return the line with this index, from 0, or '' past the end."""
        return self.lines[number] if number < len(self.lines) else ""

    def place(self, mark: Any) -> Place:
        """Convert one of PyYAML's marks to a place."""
        return Place(self.path, mark.line + 1, mark.column + 1, self.line(mark.line))

    def take(self, event: Any) -> None:
        """Handle one event: a scalar, an alias, or the start or end of a list or mapping."""
        if isinstance(event, yaml.CollectionEndEvent):
            finished = self.stack.pop()
            finished.node.end = self.place(event.end_mark)
            self.add(self.close(finished), finished.anchor)
        if not isinstance(event, yaml.NodeEvent):
            return
        place = self.place(event.start_mark)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                cause = f"'*{event.anchor}' refers to no earlier anchor; quote it if it is text"
                raise CagcError(*self.problems, place.problem(cause))
            self.count(self.anchors[event.anchor].size, place)
            self.add(replace(self.anchors[event.anchor]), None)
            return
        self.count(1, place)
        if tag := getattr(event, "tag", None):
            cause = f"YAML type tags such as '{tag}' are not read; quote the value if it is text"
            self.problems.append(place.problem(cause))
        if isinstance(event, yaml.ScalarEvent):
            end = self.place(event.end_mark)
            if event.value == "" and event.style == "'":
                self.problems.append(place.problem(f"'' is empty text here. {QUOTING_ADVICE}"))
            elif event.value == "" and _LONE_HASH.fullmatch(end.text, end.column - 1):
                self.problems.append(place.problem(f"# starts a comment here. {QUOTING_ADVICE}"))
            last = event.end_mark.line if event.style in (">", "|") else 0  # type: ignore[union-attr]
            block = tuple(
                Place(self.path, n + 1, 1, self.line(n)) for n in range(place.line, last + 1)
            )
            self.add(
                YamlNode(event.value, place, None, bool(event.style), end, block), event.anchor
            )
        else:
            limits.YAML_DEPTH.check(len(self.stack), "the nesting", self.path, place.line)
            empty: Any = {} if isinstance(event, yaml.MappingStartEvent) else []
            self.stack.append(_OpenCollection(YamlNode(empty, place), event.anchor))

    def add(self, node: YamlNode, anchor: str | None) -> None:
        """Add a finished node to the innermost open collection, and remember its anchor."""
        if anchor:
            self.anchors[anchor] = node
        self.stack[-1].items.append(node)

    def close(self, finished: _OpenCollection) -> YamlNode:
        """Finish the node of a list or mapping whose items have all been read."""
        node, items = finished.node, finished.items
        node.size += sum(item.size for item in items)
        node.depth += max((item.depth for item in items), default=0)
        limits.YAML_DEPTH.check(node.depth, "the nesting", self.path, node.place.line)
        node.value = items if isinstance(node.value, list) else self.mapping(items)
        return node

    def mapping(self, items: list[YamlNode]) -> dict[str, YamlNode]:
        """Pair keys with values, applying `<<` merges and reporting bad or duplicate keys.

        Of a list of mappings to merge, the earlier wins. Before text, `<<` is a key like any other.
        """
        merged: dict[str, YamlNode] = {}
        entries: dict[str, YamlNode] = {}
        for key, value in zip(items[::2], items[1::2], strict=True):
            listed = value.value if isinstance(value.value, list) else [value]
            mappings = [one.value for one in listed if isinstance(one.value, dict)]
            if not isinstance(key.value, str) or not key.value:
                self.problems.append(key.place.problem(f"a key must be text. {QUOTING_ADVICE}"))
            elif key.value == "<<" and mappings:
                if len(mappings) < len(listed):
                    cause = "'<<' merges mappings, and an item of this list is not one"
                    self.problems.append(key.place.problem(cause))
                for mapping in mappings:
                    merged |= mapping
                for mapping in reversed(mappings):  # the order of the keys is now settled
                    merged |= mapping
            elif key.value in entries:
                first = entries[key.value].key_place or key.place
                cause = f"duplicate key '{key.value}', first given on line {first.line}"
                self.problems.append(key.place.problem(cause))
            else:
                entries[key.value] = replace(value, key_place=key.place)
        return merged | entries

    def tab_indents(self) -> list[Problem]:
        """Return a problem for each line that is indented with a tab."""
        return [
            Problem("a tab is used to indent; use spaces", self.path, number, tab.end(), line)
            for number, line in enumerate(self.lines, 1)
            if (tab := re.match(r" *\t", line)) and line.strip()[:1] not in ("", "#")
        ]

    def odd_spaces(self, error: yaml.MarkedYAMLError) -> list[Problem]:
        """Return a problem for each no-break space that may have caused a syntax error.

        Pasted text brings these. YAML takes them for letters, and may fail only a line later.
        """
        last = self.place(error.problem_mark).line
        cause = "this is a no-break space, which YAML takes for a letter; type a plain space"
        return [
            Problem(cause, self.path, number, space.end(), self.line(number - 1))
            for number in range(max(1, last - 1), last + 1)
            if (space := _ODD_SPACE.search(self.line(number - 1)))
        ]

    def syntax_error(self, error: yaml.MarkedYAMLError) -> Problem:
        """Turn one of PyYAML's errors into a problem at the likeliest place, with advice."""
        place = self.place(error.problem_mark)
        cause = f"not valid YAML: {error.problem}"
        opened = self.place(error.context_mark) if error.context_mark else place
        if opened.line != place.line and ("flow" in str(error.context) or not place.text):
            place, cause = (
                opened,
                f"not valid YAML: what opens here is not closed ({error.problem})",
            )
        elif "simple key" in str(error.context):
            place, cause = (
                opened,
                "not valid YAML: this line needs a '- ' before it, or a ': ' in it",
            )
        if "flow" in str(error.context) and re.search(r"\w\[", place.text):
            cause += "; put an item with [ ] in double quotes, or write one item a line after '- '"
        elif _BARE_SYMBOL.search(place.text) or "`" in place.text:
            cause += f". {QUOTING_ADVICE}"
        return place.problem(cause)


def parse_nodes(text: str, path: str) -> tuple[YamlNode, list[Problem]]:
    """Parse YAML, and return its root node and the lesser faults, such as duplicate keys."""
    composer = _Composer(text, path)
    if found := FORBIDDEN.search(text):
        before = text[: found.start()].split("\n")
        cause = f"YAML cannot hold the character U+{ord(found[0]):04X}"
        raise CagcError(Problem(cause, path, len(before), len(before[-1]) + 1))
    for number, line in enumerate(composer.lines, 1):
        if re.match(r"\s+#: ", line):
            warn(Problem(f"this line is a comment. {QUOTING_ADVICE}", path, number, 0, line))
    try:
        for event in yaml.parse(re.sub(r"(?m)^[ \t]+(?=#|$)", "", text), _LOADER):
            composer.take(event)
    except yaml.MarkedYAMLError as error:
        problems = (
            composer.tab_indents() or composer.odd_spaces(error) or [composer.syntax_error(error)]
        )
        raise CagcError(*composer.problems, *problems) from None
    documents = [node for node in composer.stack[0].items if node.value != ""]
    if len(documents) > 1:
        cause = "a second YAML document starts here; remove the '---' before it"
        raise CagcError(*composer.problems, documents[1].place.problem(cause))
    return documents[0] if documents else YamlNode({}, Place(path, 1)), composer.problems
