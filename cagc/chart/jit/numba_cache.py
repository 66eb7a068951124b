"""Changes how numba names and reads its cache files, through its private interface.

If that interface has changed, importing or calling this raises, and `compiler` does without it.
"""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile
from numba.core.runtime import rtsys


def use_stamped_files(compiled: Any, stamp: str) -> None:
    """Make a dispatcher that has caching enabled keep its files under this stamp."""
    cache = compiled._cache
    if not isinstance(cache._cache_file, IndexDataCacheFile):
        raise TypeError("numba keeps its cache files in another way")
    cache._cache_file = _StampedFiles(cache.cache_path, cache._impl.filename_base, stamp)
    cache.load_overload = partial(_load_code, cache._load_overload, rtsys.initialize)


def _load_code(load: Any, start_runtime: Any, signature: Any, context: Any) -> Any:
    """Return a kernel's cached code, or None.

    numba's own way first registers all that it can compile, which takes most of the time.
    """
    start_runtime(context)
    return load(signature, context)


class _StampedFiles(IndexDataCacheFile):
    """A kernel's cache files, with the stamp in their names.

    numba's own would unpickle an old index before looking at the stamp, and could fail there.
    """

    def __init__(self, folder: str, name: str, stamp: str) -> None:
        super().__init__(folder, f"{name}.{stamp}", stamp)
        # Private names are read here, so that a change shows before any kernel runs.
        self._index, self._stamp = Path(self._index_path), stamp
        # As in inside.fill_chart-120.py311, whose line number may have been another.
        self._any_version = f"{name.rpartition('-')[0]}-*.{name.rpartition('.')[2]}.*nb[ic]"

    def load(self, *arguments: Any) -> Any:
        """Return the cached code, or None. A damaged index is deleted."""
        try:
            return super().load(*arguments)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self._index.unlink()
            return None

    def save(self, *arguments: Any) -> None:
        """Delete the kernel's files with other stamps, which makes room, and save the code."""
        for path in self._index.parent.glob(self._any_version):
            if self._stamp not in path.name:
                with suppress(OSError):
                    path.unlink()
        super().save(*arguments)
