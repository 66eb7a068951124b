"""Changes how numba names and reads its cache files, through its private interface.

If that interface has changed, importing or calling this raises, and `compiler` does without it.
"""

from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile


def use_stamped_files(compiled: Any, stamp: str) -> None:
    """Make a dispatcher that has caching enabled keep its files under this stamp."""
    cache = compiled._cache
    cache._cache_file = _StampedFiles(cache.cache_path, cache._impl.filename_base, stamp)


class _StampedFiles(IndexDataCacheFile):
    """A kernel's cache files, with the stamp in their names.

    numba's own would unpickle an old index before looking at the stamp, and could fail there.
    """

    def __init__(self, folder: str, name: str, stamp: str) -> None:
        super().__init__(folder, f"{name}.{stamp}", stamp)
        # As in inside.fill_chart-120.py311, whose line number may have been another.
        self._any_version = f"{name.rpartition('-')[0]}-*.{name.rpartition('.')[2]}.*nb[ic]"

    def load(self, key: Any) -> Any:
        try:
            return super().load(key)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                Path(self._index_path).unlink()
            return None

    def save(self, key: Any, data: Any) -> None:
        super().save(key, data)
        for path in Path(self._cache_path).glob(self._any_version):
            if self._source_stamp not in path.name:
                with suppress(OSError):
                    path.unlink()
