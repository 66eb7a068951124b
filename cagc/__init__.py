"""Computer-assisted grammar construction. The names in `__all__` are the public API."""

from typing import TYPE_CHECKING, Any

from cagc.support.errors import CagcError, CagcWarning
from cagc.version import __version__ as __version__

if TYPE_CHECKING:
    from cagc.api import Model, Parser, bracket, build, load, read, run, score, train

__all__ = [
    "CagcError",
    "CagcWarning",
    "Model",
    "Parser",
    "bracket",
    "build",
    "load",
    "read",
    "run",
    "score",
    "train",
]


def __getattr__(name: str) -> Any:
    """NLTK and numba are slow to import, so the API loads at its first use."""
    if name not in __all__:
        raise AttributeError(f"module 'cagc' has no attribute '{name}'")
    from cagc import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
