"""Edits to a user's files change what was meant and nothing else."""

import os

import pytest

from cagc.support.errors import CagcError
from cagc.support.file_edits import OriginalFile, write_together


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("last", [True, False])
def test_a_file_keeps_its_encoding_and_line_ends(encoding, end, last):
    def saved(*lines):
        return (end.join(lines) + (end if last else "")).encode(encoding)

    assert OriginalFile(saved("é", "b")).revised("é\nx\nb\ny\n") == saved("é", "x", "b", "y")


def test_mixed_line_ends_stay_mixed():
    assert OriginalFile(b"a\nb\r\nc\r\n").revised("a\nb\nx\n") == b"a\nb\r\nx\r\n"


@pytest.mark.parametrize("fault", [OSError(28, "No space left"), KeyboardInterrupt()])
def test_files_change_together_or_not_at_all(fault, tmp_path, monkeypatch):
    files = {tmp_path / name: (b"old", b"new") for name in "abc"}
    for path in files:
        path.write_bytes(b"old")
    replace, faults = os.replace, [fault, None, None]

    def failing(source, target):
        if faults and (error := faults.pop()):
            raise error
        replace(source, target)

    monkeypatch.setattr(os, "replace", failing)
    with pytest.raises((CagcError, KeyboardInterrupt)):
        write_together(files)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"] * 3
    write_together(files)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"] * 3
    with pytest.raises(CagcError, match="changed in the meantime"):
        write_together(files)
