"""File locks, which keep two processes from writing to one run folder or model file."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cagc.support.errors import CagcError, Problem, warn

_HELD_BY_ANOTHER = (errno.EAGAIN, errno.EWOULDBLOCK, errno.EACCES)


@contextmanager
def locked(lock_file: Path, target: Path, writer: str) -> Iterator[None]:
    """Hold the lock on `lock_file` within the block, or raise an error if another has it.

    The error names `target`, and `writer` as the kind of work. The system frees the lock when its
    holder ends, however it ends.
    """
    try:
        lock_file.parent.mkdir(parents=True, exist_ok=True)
        stream = lock_file.open("a")
    except OSError as error:
        raise CagcError(Problem(f"cannot be written: {error.strerror}", str(target))) from None
    with stream:
        try:
            _lock(stream.fileno())
            # Its last holder may have removed the file, and a third process made another.
            is_ours = os.path.samestat(os.fstat(stream.fileno()), lock_file.stat())
        except OSError as error:
            if is_ours := error.errno not in (*_HELD_BY_ANOTHER, errno.ENOENT):
                cause = (
                    f"this file system has no locks, so start no other {writer} that writes here"
                )
                warn(Problem(cause, str(target)))
        if not is_ours:
            cause, advice = (
                f"another {writer} is writing here",
                "wait for it, or choose another {out}",
            )
            raise CagcError(Problem(cause, str(target), advice=advice))
        yield


@contextmanager
def locked_file(path: Path, writer: str) -> Iterator[None]:
    """Lock a file within the block, by a temporary lock file beside it.

    A file that is replaced in one step cannot hold a lock itself.
    """
    if path.exists() and not path.is_file():  # a device or a pipe
        yield
        return
    real = Path(os.path.realpath(path))
    lock_file = real.with_name(f".{real.name[:200]}.lock")
    with locked(lock_file, path, writer):
        try:
            yield
        finally:
            with suppress(OSError):  # Windows keeps a file that is open
                lock_file.unlink()


def _lock(descriptor: int) -> None:
    """Lock an open file without waiting, or raise an OSError."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
