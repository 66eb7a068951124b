"""Copy the shipped configs, grammars and rules into a user's folder."""

import os
from pathlib import Path

from cagc.support import packaged
from cagc.support.errors import CagcError, Problem
from cagc.support.files import write_atomically


def write_starter(folder: Path) -> None:
    """Copy the shipped configs, grammars and rules into a folder.

    Nothing is written if any of the files is already there with other contents.
    """
    copies = {
        folder / source.relative_to(packaged.ROOT): source.read_bytes()
        for name in packaged.FOLDERS
        for source in sorted((packaged.ROOT / name).rglob("*"))
        if source.is_file()
    }
    edited = [
        Problem("this exists and differs, so nothing was written; choose a new folder", str(path))
        for path, content in copies.items()
        if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == content)
    ]
    if edited:
        raise CagcError(*edited)
    for path, content in copies.items():
        write_atomically(path, content)
