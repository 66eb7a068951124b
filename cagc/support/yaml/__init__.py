"""Read and edit YAML in which every scalar is text, and every fault has a line and a column."""

from cagc.support.yaml.document import Document, load_yaml
from cagc.support.yaml.nodes import SYMBOL_NAMES
from cagc.support.yaml.schema import Schema

__all__ = ["SYMBOL_NAMES", "Document", "Schema", "load_yaml"]
