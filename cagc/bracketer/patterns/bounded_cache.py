"""A bounded cache of a function's results, which is read at the speed of a dict."""

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """Maps a key to `compute(key)`, computed on first use. It is emptied at `most` entries."""

    def __init__(self, compute: Callable[[Key], Value], most: int = 50_000) -> None:
        self.compute = compute
        self.most = most

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self.most:
            self.clear()
        value = self[key] = self.compute(key)
        return value
