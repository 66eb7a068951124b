import codecs
import gzip
import io
import os
import stat
import sys
import threading

import pytest

from cagc.support import files
from cagc.support.errors import CagcError, CagcWarning

TEXT = "café “one”\n\nsecond\u00a0line\n"
LINES = ["café “one”", "", "second\u00a0line"]
SAVED_AS = {
    "utf-8": TEXT.encode(),
    "utf-8 with a mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16 with no mark": TEXT.encode("utf-16-le"),
    "utf-16 big-endian with no mark": TEXT.encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "no last newline": TEXT[:-1].encode(),
    "dos end of file": TEXT.encode() + b"\x1a",
    "joined files": "café “one”\n\n".encode() + "second\u00a0line\n".encode("utf-8-sig"),
    "gzip": gzip.compress(TEXT.encode(), mtime=0),
    "gzip of utf-16 and crlf": gzip.compress(TEXT.replace("\n", "\r\n").encode("utf-16")),
}


@pytest.fixture
def read(tmp_path):
    def read(data, encoding=None):
        path = tmp_path / "données 1.txt"
        path.write_bytes(data)
        return list(files.read_lines(path, encoding))

    return read


@pytest.mark.parametrize("chunk_bytes", [1, 7, 2**16])
@pytest.mark.parametrize("form", SAVED_AS)
def test_every_way_of_saving_gives_the_same_lines(read, monkeypatch, form, chunk_bytes):
    monkeypatch.setattr(files, "_CHUNK_BYTES", chunk_bytes)
    assert read(SAVED_AS[form]) == LINES


@pytest.mark.parametrize("form", ["utf-8", "utf-16", "gzip"])
def test_standard_input(monkeypatch, form):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAVED_AS[form]), "ascii"))
    assert list(files.read_lines("-")) == LINES


def test_a_pipe_is_read_before_it_closes(monkeypatch):
    reading, writing = os.pipe()
    os.write(writing, b"the first line of many\nand")
    with open(reading) as pipe:
        monkeypatch.setattr(sys, "stdin", pipe)
        lines = files.read_lines("-")
        assert next(lines) == "the first line of many"
        os.close(writing)
        assert list(lines) == ["and"]


def test_windows_1252_is_read_with_a_warning(read):
    with pytest.warns(CagcWarning, match="txt:1: .*Windows-1252"):
        assert read(TEXT.encode("cp1252")) == LINES


def test_only_ascii_line_ends_end_a_line(read):
    line = "a\u2028b\x85c\x0cd\x1ce"
    assert read(line.encode()) == [line]


@pytest.mark.parametrize(
    ("text", "saved", "named"),
    [("мир", "koi8-r", "KOI8-R"), ("é", "utf-16-le", "utf-16"), ("é", "utf-8-sig", "utf-8")],
)
def test_a_named_encoding_is_obeyed(read, text, saved, named):
    assert read(text.encode(saved), named) == [text]


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"a\nb\xe9\n", "utf-8", ":2: .*not valid utf-8"),
        (b"a\n\x81\n", None, ":2: .*encoding="),
        (b"\xc3\xa9\n\n\xe9\n", None, ":3: mixed encodings.*line 1"),
        (b"some text here\nand\x00 more text", None, ":2: .*binary"),
        ("a\nb".encode("utf-16")[:-1], None, ":2: .*not valid utf-16"),
        (gzip.compress(b"abc\n" * 99, mtime=0)[:-9], None, "gzip data is damaged"),
        (b"PK\x03\x04abc", None, "archive"),
        (b"a", "utf-99", "unknown encoding 'utf-99'"),
        (b"a", "base64", "unknown encoding"),
    ],
)
def test_faults_are_named(read, data, encoding, message):
    with pytest.raises(CagcError, match=message):
        read(data, encoding)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    for path in (tmp_path / "absent", tmp_path):
        with pytest.raises(CagcError, match=f"{path.name}: cannot be read"):
            files.read_text(path)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_size_limit_counts_decompressed_bytes(read, monkeypatch, pack):
    monkeypatch.setenv("CAGC_MAX_FILE_BYTES", "1000")
    assert len(read(pack(b"a\n" * 500))) == 500
    with pytest.raises(CagcError, match="CAGC_MAX_FILE_BYTES"):
        read(pack(b"a\n" * 501))


@pytest.mark.parametrize("chunk_bytes", [5, 2**16])
def test_the_line_limit(read, monkeypatch, chunk_bytes):
    monkeypatch.setattr(files, "_CHUNK_BYTES", chunk_bytes)
    monkeypatch.setenv("CAGC_MAX_LINE_CHARACTERS", "30")
    with pytest.raises(CagcError, match=":2: .*CAGC_MAX_LINE_CHARACTERS"):
        read(b"a" * 30 + b"\n" + b"b" * 31 + b"\n")


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "new" / "model"
    files.write_atomically(path, "old é")

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(CagcError, match="model: cannot be written: No space"):
        files.write_atomically(path, b"new")
    assert path.read_text("utf-8") == "old é"
    assert os.listdir(path.parent) == ["model"]


def test_writing_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o600)
    link.symlink_to(target)
    files.write_atomically(link, "new")
    assert link.is_symlink()
    assert target.read_text() == "new"
    assert stat.S_IMODE(target.stat().st_mode) == 0o600


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    writer = threading.Thread(target=files.write_atomically, args=(pipe, "text"))
    writer.start()
    assert pipe.read_text() == "text"
    writer.join()
    assert pipe.is_fifo()
