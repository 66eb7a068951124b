"""Reads a config, with `extends`, `--set` and variants, and writes it back resolved."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Any

import yaml

from cagc.pipeline.config.schema import NAMED_EXTRA, Config, ConfigFile, CorpusConfig, Variant
from cagc.support import packaged
from cagc.support.errors import CagcError, Problem, did_you_mean
from cagc.support.files_read import record_file
from cagc.support.yaml import Document, load_yaml
from cagc.support.yaml.nodes import Place, YamlNode, parse_nodes

ONLY_VARIANT = "grammar"

_SET = "--set"
_RUN_DEPTH = 2  # a run is in runs/NAME of its project
_PATH_KEYS = (
    ("rules",),
    ("grammar", "file"),
    ("corpus", "path"),
    ("corpus", "test"),
    ("corpus", "extra"),
    ("corpus", "gold"),
    ("corpus", "generate"),
    ("corpus", "map_tags"),
    ("corpus", "map_labels"),
)
# These describe one experiment, and would be false of a config that builds on it.
_NOT_INHERITED = ("name", "title", "variants", "published")


def load_config(path: str | Path, settings: Sequence[str] = ()) -> Config:
    """Read and validate a config, with those that it extends.

    `settings` are `KEY=VALUE` texts. They override the file and each of its variants.
    """
    path = packaged.on_disk_or_packaged(path)
    problems: list[Problem] = []
    absolute: set[str] = set()
    root = _with_ancestors(path, problems, absolute)
    overrides = [_parse_setting(text) for text in settings]
    for override in overrides:
        absolute |= _resolve_paths(override, Path())
        root = _merged(root, override)
    root = _with_variants_filled(root, overrides)
    problems += _missing_paths(root)
    document = Document(root, problems)
    file = document.validate(ConfigFile)
    variants = file.variants or {
        ONLY_VARIANT: Variant.model_construct(**{k: getattr(file, k) for k in Variant.model_fields})
    }
    if unknown := list(_unknown_variants(document, file, list(variants))):
        raise CagcError(*unknown)
    sections = file.corpus, file.tagger, file.report, file.published
    return Config(file.name or path.stem, file.title, *sections, variants, frozenset(absolute))


def config_data(config: Config, place: Callable[[str], str]) -> dict[str, Any]:
    """Return every setting of a config as plain data, with `place` applied to each path."""

    def dumped(section: Any) -> Any:
        return section and section.model_dump(mode="json", exclude_none=True)

    data = {"name": config.name, "title": config.title, "corpus": dumped(config.corpus)}
    data |= {"tagger": config.tagger, "report": dumped(config.report)}
    variants = {name: dumped(variant) for name, variant in config.variants.items()}
    for holder in (data, *variants.values()):
        for *sections, key in _PATH_KEYS:
            section = holder.get(sections[0], {}) if sections else holder
            if (value := section.get(key)) and not isinstance(value, dict):
                section[key] = place(value) if isinstance(value, str) else list(map(place, value))
    data |= variants[ONLY_VARIANT] if list(variants) == [ONLY_VARIANT] else {"variants": variants}
    return data | ({"published": dumped(config.published)} if config.published else {})


def as_corpus_key(name: str, value: str) -> str | None:
    """Spell a reader's setting as a config key, for advice. Return None if it has no key."""
    if name not in CorpusConfig.model_fields:
        return None
    return f"'corpus.{name}: {value}'" if value else f"'corpus.{name}'"


def format_config(config: Config, folder: Path) -> str:
    """Return the YAML of a config that gives the same run when it is read from `folder`.

    Paths become relative, so that the project can move with its runs. One that was written as
    absolute, and leads out of the project, stays absolute.
    """

    def place(path: str) -> str:
        real = Path(os.path.realpath(path))
        if any(real.is_relative_to(packaged.ROOT / name) for name in packaged.FOLDERS):
            return real.relative_to(packaged.ROOT).as_posix()
        is_name = path == NAMED_EXTRA and path in config.corpus.extra
        if is_name or not (path in config.corpus.gold or os.path.lexists(path)):
            return path
        route = _nearest_route(Path(path).absolute(), folder.resolve())
        is_fixed = path in config.absolute_paths and _levels_up(route) > _RUN_DEPTH
        return path if is_fixed else route.as_posix()

    data = config_data(config, place)
    return yaml.safe_dump(
        {k: v for k, v in data.items() if v != ""}, sort_keys=False, allow_unicode=True
    )


def _nearest_route(path: Path, folder: Path) -> Path:
    """Return the way from `folder` to `path` that climbs the fewest levels.

    It goes through a symbolic link where that keeps it inside the project, so that it still holds
    when the project is moved. On another drive, the way is the absolute path.
    """
    routes = [
        Path(os.path.relpath(real, folder), path.relative_to(start))
        for start in (path, *path.parents)
        if (real := start.resolve()).drive == folder.drive
    ]
    return min(routes, key=_levels_up, default=path)


def _levels_up(route: Path) -> int:
    return len(list(takewhile(lambda part: part == "..", route.parts)))


def _entries(node: YamlNode | None) -> dict[str, YamlNode]:
    """Return the entries of a mapping node. Any other node has none."""
    return node.value if node and isinstance(node.value, dict) else {}


def _with_ancestors(path: Path, problems: list[Problem], absolute: set[str]) -> YamlNode:
    """Read a config file, and merge it over the chain of configs that it extends.

    It adds their faults to `problems`, and the paths that they write as absolute to `absolute`.
    """
    chain: list[YamlNode] = []
    seen = set()
    while True:
        document = load_yaml(path)
        if {"start", "categories"} <= _entries(document.root).keys():
            cause = "this is a core grammar, not a config; a config names it under grammar.file"
            raise CagcError(Problem(cause, str(path)))
        problems += document.problems
        seen.add(path.resolve())
        absolute |= _resolve_paths(document.root, path.parent)
        _rename_old_keys(document.root)
        chain.append(document.root)
        parent = _entries(document.root).pop("extends", None)
        if parent is None or parent.value == "":
            break
        if not isinstance(parent.value, str):
            raise CagcError(*problems, parent.place.problem("'extends' takes one config's path"))
        path = _locate(parent.value, path.parent)
        if not os.path.isfile(path) or path.resolve() in seen:
            fault = "extends this config in turn" if os.path.isfile(path) else "does not exist"
            raise CagcError(*problems, parent.place.problem(f"{path} {fault}"))
    root = chain.pop()
    for child in reversed(chain):
        inherited = {k: v for k, v in _entries(root).items() if k not in _NOT_INHERITED}
        root = _merged(replace(root, value=inherited), child)
    return root


def _rename_old_keys(root: YamlNode) -> None:
    """Move the options that format 1 kept under `learning` to `training`."""
    for holder in map(_entries, (root, *_entries(_entries(root).get("variants")).values())):
        if (old := holder.pop("learning", None)) and old.value:
            holder["training"] = _merged(holder["training"], old) if "training" in holder else old


def _merged(base: YamlNode, override: YamlNode) -> YamlNode:
    """Return `override` laid over `base`. Mappings merge by key; all else is replaced."""
    if not (isinstance(base.value, dict) and isinstance(override.value, dict)):
        return override
    entries = dict(base.value)
    for key, node in override.value.items():
        entries[key] = _merged(entries[key], node) if key in entries else node
    return replace(base if override.place.path.startswith(_SET) else override, value=entries)


def _with_variants_filled(root: YamlNode, overrides: Sequence[YamlNode]) -> YamlNode:
    """Lay each variant over the top level's settings, and the overrides over both."""

    def variant_part(node: YamlNode) -> YamlNode:
        return replace(
            node, value={k: v for k, v in _entries(node).items() if k in Variant.model_fields}
        )

    if not (variants := _entries(_entries(root).get("variants"))):
        return root
    filled = {}
    for name, own in variants.items():
        node = _merged(variant_part(root), replace(own, value=own.value or {}))
        for override in overrides:
            specific = _entries(_entries(override).get("variants")).get(name)
            node = _merged(node, specific or variant_part(override))
        filled[name] = node
    entries = _entries(root)
    return replace(root, value=entries | {"variants": replace(entries["variants"], value=filled)})


def _parse_setting(text: str) -> YamlNode:
    """Turn one `KEY=VALUE` of `--set` into a node to merge over the config."""
    key, equals, value = text.partition("=")
    place = Place(f"{_SET} {text}")
    if not (equals and all(key.split("."))):
        raise CagcError(place.problem("write KEY=VALUE, such as training.iterations=5"))
    node = YamlNode(value, place)
    if value.startswith(("[", "{", '"')):
        node = _with_place(parse_nodes(value, place.path)[0], place)
    for step in reversed(key.split(".")):
        node = YamlNode({step: replace(node, key_place=place)}, place)
    _rename_old_keys(node)
    return node


def _with_place(node: YamlNode, place: Place) -> YamlNode:
    """Return a copy of the node in which every part reports its errors at `place`."""
    if isinstance(node.value, dict):
        return YamlNode(
            {key: _with_place(child, place) for key, child in node.value.items()}, place, place
        )
    if isinstance(node.value, list):
        return YamlNode([_with_place(child, place) for child in node.value], place, place)
    return YamlNode(node.value, place, place)


def _path_nodes(root: YamlNode) -> Iterator[tuple[tuple[str, ...], YamlNode]]:
    """Yield each node that holds a path, with the keys that lead to it."""
    for holder in (root, *_entries(_entries(root).get("variants")).values()):
        for keys in _PATH_KEYS:
            node: YamlNode | None = holder
            for key in keys:
                node = _entries(node).get(key)
            if node is not None:
                nodes = node.value if isinstance(node.value, list) else [node]
                for entry in nodes:
                    is_name = keys[-1] == "extra" and entry.value == NAMED_EXTRA
                    if isinstance(entry.value, str) and entry.value and not is_name:
                        yield keys, entry


def _resolve_paths(root: YamlNode, folder: Path) -> set[str]:
    """Resolve the paths of one file against its folder, and return those written as absolute.

    This must come before merging.
    """
    absolute = set()
    for node in {id(node): node for _, node in _path_nodes(root)}.values():  # aliases share nodes
        written = str(node.value)
        node.value = str(_locate(written, folder))
        if os.path.isabs(os.path.expanduser(written)):
            absolute.add(node.value)
    return absolute


def _locate(text: str, folder: Path) -> Path:
    """Find a path beside the config, or else as a shipped file such as `configs/wsj.yaml`."""
    beside = folder / os.path.expanduser(text)
    if not os.path.exists(beside):
        record_file(beside)  # so that `--watch` sees it appear
        shipped = Path(text).parts[:1] in [(name,) for name in packaged.FOLDERS]
        return packaged.ROOT / text if shipped and os.path.exists(packaged.ROOT / text) else beside
    tidy = Path(os.path.normpath(beside))
    return tidy if tidy.resolve() == beside.resolve() else beside


def _missing_paths(root: YamlNode) -> Iterator[Problem]:
    """Yield a problem for each missing path. The editor may yet make a file of `corpus.gold`."""
    for keys, node in _path_nodes(root):
        path = Path(str(node.value))
        if not os.path.exists(path.parent if keys[-1] == "gold" else path):
            yield node.place.problem(f"{'.'.join(keys)}: {node.value} does not exist")


def _unknown_variants(document: Document, file: ConfigFile, names: list[str]) -> Iterator[Problem]:
    """Yield a problem for each variant that the report names and the config lacks."""
    lists = {"compare": dict(enumerate(file.report.compare)), "common": file.report.common}
    for key, groups in lists.items():
        for group, members in groups.items():  # type: ignore[attr-defined]
            for position, name in enumerate(members):
                if name not in names:
                    cause = f"there is no variant '{name}'{did_you_mean(name, names)}"
                    yield document.problem(("report", key, group, position), cause)
