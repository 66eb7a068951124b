"""Merge keys mean what they mean to PyYAML."""

import pytest
import yaml

from cagc.support.yaml.nodes import parse_nodes

ANCHORS = "a: &a {x: a, y: a}\nb: &b {y: b, z: b}\n"


@pytest.mark.parametrize(
    "merging", ["{<<: *a}", "{<<: [*a, *b]}", "{<<: [*b, *a]}", "{y: own, <<: [*a, {w: v}]}"]
)
def test_mappings_are_merged(merging):
    root, problems = parse_nodes(text := f"{ANCHORS}c: {merging}\n", "")
    assert not problems and root.plain() == yaml.safe_load(text)


def test_a_list_to_merge_holds_only_mappings():
    (problem,) = parse_nodes(f"{ANCHORS}c: {{<<: [*a, b]}}\n", "")[1]
    assert problem.line == 3 and "merges mappings" in problem.cause


def test_before_text_the_merge_key_is_a_key():
    assert parse_nodes("<<: QUOTE\n", "")[0].plain() == {"<<": "QUOTE"}
