"""The one place where text is decoded from files and written to them."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

from cagc.errors import CagcError, Problem


def display_name(path: str | Path) -> str:
    return "standard input" if str(path) == "-" else str(path)


def read_lines(path: str | Path, encoding: str | None = None) -> Iterator[str]:
    """The lines of a file, without their ends."""
    try:
        data = sys.stdin.buffer.read() if str(path) == "-" else Path(path).read_bytes()
    except OSError as error:
        raise CagcError(Problem(f"cannot be read: {error.strerror}", str(path))) from None
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    yield from text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")


def read_text(path: str | Path, encoding: str | None = None) -> str:
    return "".join(line + "\n" for line in read_lines(path, encoding))


def write_atomically(path: str | Path, data: str | bytes) -> None:
    """Replace a file in one step, so that an interruption leaves the old one whole."""
    path = Path(path)
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as stream:
                stream.write(data.encode() if isinstance(data, str) else data)
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise CagcError(Problem(f"cannot be written: {error.strerror}", str(path))) from None
