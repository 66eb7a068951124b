"""Digests, by which cagc tells whether a file or a value has changed."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any


def digest_bytes(chunks: Iterable[bytes | memoryview]) -> str:
    """Return 16 hex digits that identify the concatenated chunks.

    Projects store these digests, so the algorithm must not change.
    """
    hasher = hashlib.sha256()
    for chunk in chunks:
        hasher.update(chunk)
    return hasher.hexdigest()[:16]


def digest(*values: Any) -> str:
    """Return 16 hex digits that identify some JSON values."""
    return digest_bytes([json.dumps(values).encode()])
