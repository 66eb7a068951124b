"""Listing the files of a corpus, before any is read."""

import pytest

from cagc.corpus.readers.read import list_files
from cagc.support.errors import CagcError
from cagc.support.files_read import record_files_read
from tests.running import written


def test_a_file_added_to_a_folder_is_a_change_but_an_editors_backup_is_not(tmp_path):
    written(tmp_path / "news" / "a.txt", "Owls/NNS hoot/VBP")
    with record_files_read() as read:
        list_files([tmp_path])
    for name in (".a.txt.swp", "a.txt~"):
        written(tmp_path / "news" / name, "")
    assert read.changed() == []
    written(tmp_path / "news" / "b.txt", "Hens/NNS cluck/VBP")
    assert read.changed() == [str(tmp_path / "news")]


def test_an_oversized_file_is_refused_before_any_is_read(tmp_path, monkeypatch):
    monkeypatch.setenv("CAGC_MAX_FILE_BYTES", "20")
    written(tmp_path / "a.txt", "Owls/NNS hoot/VBP")
    written(tmp_path / "b.txt", "Owls/NNS hoot/VBP ./.")
    with pytest.raises(CagcError, match=r"b\.txt: the file is over the limit of 20 bytes"):
        list_files([tmp_path])
