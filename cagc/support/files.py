"""Read text files in any encoding, gzipped or not, and write files atomically."""

import codecs
import errno
import gzip
import io
import os
import re
import shutil
import sys
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import chain
from pathlib import Path

from cagc.support.errors import CagcError, Problem, warn
from cagc.support.files_read import record_file
from cagc.support.limits import FILE_BYTES, LINE_CHARACTERS

_CHUNK_BYTES = 2**16
_BYTE_ORDER_MARKS = (  # UTF-32's little-endian mark starts with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_GZIP = b"\x1f\x8b"
_OTHER_ARCHIVE = re.compile(rb"PK\x03\x04|BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd")
_AS_CSV, _AS_TEXT = "save it as CSV", "save it as plain text"
_DOCUMENTS = (
    (rb"PK\x03\x04.*xl/(work|_rels|shared|theme)", "an Excel workbook (.xlsx)", _AS_CSV),
    (rb"PK\x03\x04.*word/(document|_rels)", "a Word document (.docx)", _AS_TEXT),
    (rb"PK\x03\x04.*opendocument\.spreadsheet", "an OpenDocument spreadsheet (.ods)", _AS_CSV),
    (rb"PK\x03\x04.*opendocument\.text", "an OpenDocument text (.odt)", _AS_TEXT),
    (rb"\xd0\xcf\x11\xe0", "an Excel or Word file (.xls or .doc)", f"{_AS_CSV} or plain text"),
    (rb"%PDF-\d", "a PDF", _AS_TEXT),
    (rb"\{\\rtf", "rich text (.rtf)", _AS_TEXT),
)
_BOM = "\ufeff"  # dropped from the start of any line, since joined files have several
_LONE_CR = re.compile(r"\r(?!\n)")
_DOS_END_OF_FILE = "\x1a"
_NAME_THE_ENCODING = "name the encoding with {encoding}"

# A decoder works on chunks and knows no line numbers, so it marks a fault for later.
_UNDECODABLE = "\udfff"
_MARK_FAULTS = "cagc.mark"
codecs.register_error(_MARK_FAULTS, lambda error: (_UNDECODABLE, getattr(error, "end", 0)))


def display_name(path: str | Path) -> str:
    """Return the name of a file for messages. The path `-` is standard input."""
    return "standard input" if str(path) == "-" else str(path)


def check_size(path: str | Path) -> None:
    """Raise an error if the file is over the size limit, without reading any of it."""
    if str(path) != "-" and os.path.isfile(path):
        FILE_BYTES.check(os.path.getsize(path), "the file", str(path))


def read_lines(path: str | Path, encoding: str | None = None, whole: bool = False) -> Iterator[str]:
    """Yield the lines of a file, without their ends. The path `-` is standard input.

    With `whole`, a line keeps the CR of a CRLF and any byte order mark but the file's own, so that
    the lines, with one character after each, are as long as the decoded file.
    """
    name = display_name(path)
    record_file(path)
    try:
        with ExitStack() as stack:
            if str(path) != "-":
                check_size(path)
                stream = stack.enter_context(open(path, "rb"))
                yield from decode_lines(stream, name, encoding, whole)
            elif isinstance(piped := getattr(sys.stdin, "buffer", None), io.BufferedIOBase):
                yield from decode_lines(piped, name, encoding, whole)
            else:
                raise CagcError(Problem("cannot be read: it is not open", name))
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise CagcError(Problem(f"the gzip data is damaged or cut short: {error}", name)) from None
    except OSError as error:
        raise CagcError(Problem(f"cannot be read: {error.strerror or error}", name)) from None


def read_text(path: str | Path, encoding: str | None = None) -> str:
    """Return the text of a file, with every line ended by a newline."""
    return "".join(line + "\n" for line in read_lines(path, encoding))


def encoding_unless_utf8(path: str | Path, encoding: str | None) -> str | None:
    """Return `encoding`, or None if the file is valid UTF-8.

    This is for a file, such as a grammar, that may or may not share the encoding given for the
    user's text.
    """
    if encoding:
        try:
            deque(read_lines(path, "utf-8"), maxlen=0)
        except CagcError:
            return encoding
    return None


def decode_lines(
    stream: io.BufferedIOBase, name: str, encoding: str | None, whole: bool = False
) -> Iterator[str]:
    """Yield the lines of an open stream, decompressed if it is gzip data.

    Documents and archives are refused by name. With no `encoding`, it is detected.
    """
    head = stream.read(2)
    if head == _GZIP:
        stream, head = gzip.GzipFile(fileobj=_Rewound(head, stream)), b""
    head += stream.read(10)
    head += stream.read1(_CHUNK_BYTES)
    for sign, kind, remedy in _DOCUMENTS:
        if re.match(sign, head, re.DOTALL):
            raise CagcError(Problem(f"this is {kind}, which cagc does not read; {remedy}", name))
    if _OTHER_ARCHIVE.match(head):
        raise CagcError(Problem("this is an archive, not text; unpack it, or use gzip", name))
    chunks = chain([head], iter(partial(stream.read1, _CHUNK_BYTES), b""))
    encoding = _choose_encoding(head, encoding)
    # Latin-1 keeps every byte, so that each line can be decoded once it is whole.
    batches = _line_batches(chunks, encoding or "latin-1", name, whole)
    batches = batches if encoding else _utf8_or_windows(batches, name)
    return chain.from_iterable(batches if whole else map(_without_marks, batches))


def _without_marks(lines: list[str]) -> list[str]:
    return lines if "".join(lines).isascii() else [line.lstrip(_BOM) for line in lines]


class _Rewound(io.BytesIO):
    """Reads a stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: io.BufferedIOBase) -> None:
        super().__init__(head)
        self._rest = rest

    def read(self, size: int | None = -1) -> bytes:
        """Read from the bytes put back, and then from the rest of the stream."""
        return super().read(size) or self._rest.read(size)


def detect_encoding(head: bytes) -> str | None:
    """Return the encoding that a byte order mark or UTF-16's zero bytes show, or None."""
    detected = next((name for mark, name in _BYTE_ORDER_MARKS if head.startswith(mark)), None)
    even_zeros, odd_zeros = head[0::2].count(0), head[1::2].count(0)
    if not detected and abs(even_zeros - odd_zeros) > max(1, len(head) / 8):
        detected = "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return detected


def _choose_encoding(head: bytes, given: str | None) -> str | None:
    """Return the encoding that the user names, or else that the first bytes show, or None."""
    detected = detect_encoding(head)
    if given is None:
        return detected
    try:
        b"\xff".decode(given, _MARK_FAULTS)
    except (LookupError, ValueError):
        cause = f"unknown encoding '{given}'; common ones are utf-8, utf-16, cp1252 and latin-1"
        raise CagcError(cause) from None
    family = codecs.lookup(given).name
    if family in ("utf-16", "utf-32"):
        return detected if detected and detected.startswith(family) else f"{family}-le"
    return given


def _line_batches(
    chunks: Iterable[bytes], encoding: str, name: str, whole: bool
) -> Iterator[list[str]]:
    """Decode chunks of bytes, and yield the lines that each completes, within the size limits."""
    decoder = io.IncrementalNewlineDecoder(
        codecs.getincrementaldecoder(encoding)(_MARK_FAULTS), translate=not whole
    )
    unfinished: list[str] = []
    size = length = 0
    own_mark = _BOM
    number = 1
    for chunk in chain(filter(None, chunks), [b""]):
        size += len(chunk)
        FILE_BYTES.check(size, "the text", name)
        text = decoder.decode(chunk, final=not chunk)
        text, own_mark = text.removeprefix(own_mark), "" if text else own_mark
        text = _LONE_CR.sub("\n", text) if whole else text
        _check_characters(text, encoding, name, number)
        lines = text.split("\n")
        lengths = [length + len(lines[0]), *map(len, lines[1:])]
        LINE_CHARACTERS.check(max(lengths), "this line", name, number + lengths.index(max(lengths)))
        length = lengths[-1]
        if len(lines) > 1:
            lines[0] = "".join(unfinished) + lines[0]
            unfinished = []
        unfinished.append(lines.pop())
        number += len(lines)
        yield lines
    if (last := "".join(unfinished).removesuffix(_DOS_END_OF_FILE)).lstrip(_BOM):
        yield [last]


def _check_characters(text: str, encoding: str, name: str, first_line: int) -> None:
    """Raise an error that names the line if the text has an undecodable or a zero byte."""
    for character, cause in (
        (_UNDECODABLE, f"this line is not valid {encoding}"),
        ("\0", "a zero byte: this is a binary file, or text in another encoding"),
    ):
        if (offset := text.find(character)) >= 0:
            line = first_line + text.count("\n", 0, offset)
            raise CagcError(Problem(cause, name, line, advice=_NAME_THE_ENCODING))


def _utf8_or_windows(batches: Iterable[list[str]], name: str) -> Iterator[list[str]]:
    """Decode each line as UTF-8, or each as Windows-1252, but never some of each."""
    first_line_in: dict[str, int] = {}

    def decode(line: str, number: int) -> str:
        raw = line.encode("latin-1")
        try:
            encoding, line = "UTF-8", raw.decode()
        except UnicodeDecodeError:
            encoding, line = "Windows-1252", raw.decode("cp1252", _MARK_FAULTS)
            _check_characters(line, "UTF-8 or Windows-1252", name, number)
        if encoding not in first_line_in:
            for other, other_line in first_line_in.items():
                cause = (
                    f"mixed encodings: this line reads as {encoding}, "
                    f"but line {other_line} as {other}"
                )
                advice = f"mend the file, or {_NAME_THE_ENCODING}"
                raise CagcError(Problem(cause, name, number, advice=advice))
            if encoding != "UTF-8":
                cause = "not UTF-8, so read as Windows-1252"
                warn(Problem(cause, name, number, advice="if that is wrong, give {encoding}"))
            first_line_in[encoding] = number
        return line

    first = 1
    for lines in batches:
        yield [line if line.isascii() else decode(line, n) for n, line in enumerate(lines, first)]
        first += len(lines)


def is_closed_pipe(error: BaseException | None) -> bool:
    """Say whether the error means that a reader such as `head` has closed the pipe.

    Windows reports that as an invalid argument.
    """
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def write_atomically(path: str | Path, data: str | bytes) -> None:
    """Replace a file in one step, so that an interruption leaves the old one whole."""
    path = Path(path)
    # A file name that is not valid in the locale reaches a text as lone surrogates.
    content = data.encode(errors="backslashreplace") if isinstance(data, str) else data
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            path.write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        if is_closed_pipe(error):
            raise
        raise CagcError(Problem(f"cannot be written: {error.strerror}", str(path))) from None


def _replace(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with temporary_beside(path, content) as draft:
        os.replace(draft, path)


@contextmanager
def temporary_beside(path: Path, content: bytes) -> Iterator[Path]:
    """Write a temporary file beside `path`, with its permissions, ready to replace it.

    The file is removed after the block, unless it has been moved.
    """
    draft = path.with_name(f".{path.name[:40]}.{os.urandom(6).hex()}.draft")
    try:
        with draft.open("wb") as stream:
            if path.exists():
                shutil.copymode(path, draft)
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        yield draft
    finally:
        draft.unlink(missing_ok=True)
