"""Copies piped input to temporary files, for a command that must read it twice."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import cast

from cagc.support.errors import CagcError, Problem
from cagc.support.files import display_name, read_lines


@dataclass(frozen=True)
class _Copy:
    """Opens as the copy's path does, but has the pipe's name in messages."""

    path: Path
    pipe_name: str

    def __fspath__(self) -> str:
        return str(self.path)

    def __str__(self) -> str:
        return self.pipe_name


@contextmanager
def with_pipes_copied(paths: Sequence[Path], encoding: str | None) -> Iterator[list[Path]]:
    """Yield the paths, with a copy in place of each pipe. The copies last until the block ends."""
    with ExitStack() as stack:
        yield [
            _copied(path, encoding, stack) if str(path) == "-" or path.is_fifo() else path
            for path in paths
        ]


def _copied(pipe: Path, encoding: str | None, stack: ExitStack) -> Path:
    name, lines = display_name(pipe), read_lines(pipe, encoding)
    first = list(islice(lines, 1))  # this refuses an unknown encoding
    try:
        copy = Path(stack.enter_context(TemporaryDirectory(prefix="cagc-")), "input")
        with copy.open("w", encoding=encoding or "utf-8") as stream:
            stream.writelines(f"{line}\n" for line in chain(first, lines))
    except OSError as error:
        cause = f"cannot be copied to a temporary file: {error.strerror}"
        raise CagcError(Problem(cause, name)) from None
    return cast(Path, _Copy(copy, name))
