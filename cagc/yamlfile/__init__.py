"""YAML as linguists type it: every scalar is text, and every fault has a line and a column."""

from cagc.yamlfile.document import Document, load_yaml
from cagc.yamlfile.nodes import SYMBOL_NAMES
from cagc.yamlfile.schema import Schema

__all__ = ["SYMBOL_NAMES", "Document", "Schema", "load_yaml"]
