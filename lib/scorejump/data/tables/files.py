"""From a path to bytes, and from bytes to text."""

import gzip
import io
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from scorejump.data.reading_options import MEND
from scorejump.data.tables.encodings import NOT_A_TABLE, guess_encoding
from scorejump.data.wording import quoted
from scorejump.errors import InputError

SIZE_LIMIT = 100_000_000
KEEP_LESS = "Keep only the ticker and the columns that you need."
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".gz", ".xlsx", ".parquet")
PARQUET_MARK, XLSX_MARK, XLS_MARK = b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
GZIP_ERRORS = (OSError, EOFError, zlib.error)
_GZIP_MARK = b"\x1f\x8b"
_DAMAGED_GZIP = "the gzip file is damaged or cut short. Get a fresh copy."
_HEAD_BYTES = 65536


class HeldText(NamedTuple):
    """A text file that is wanted for its name, and whose bytes come from a call."""

    path: Path
    content: Callable[[], bytes]

    def __fspath__(self) -> str:
        return str(self.path)


def check_size(size: int) -> None:
    if size > SIZE_LIMIT:
        raise InputError(f"the contents pass the limit of {SIZE_LIMIT / 1e6:g} MB. {KEEP_LESS}")


def read_bytes(path: Path) -> bytes:
    """The file's contents, unpacked if they are gzip, whatever the file is called."""
    try:
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            # A pipe reports no size, so the read is bounded as well.
            content = file.read(SIZE_LIMIT + 1)
    except OSError as error:
        raise InputError(f"cannot open {path}: {error.strerror}.") from None
    if content.startswith(_GZIP_MARK):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(SIZE_LIMIT + 1)
        except GZIP_ERRORS:
            raise InputError(_DAMAGED_GZIP) from None
    check_size(len(content))
    return content


@contextmanager
def open_stream(path: Path) -> Iterator[Any]:
    """The file as a binary stream of any length, unpacked if it is gzip."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"cannot open {path}: {error.strerror}.") from None
    with file:
        try:
            yield gzip.GzipFile(fileobj=file) if file.peek(2).startswith(_GZIP_MARK) else file
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise InputError(_DAMAGED_GZIP) from None


def utf8_blocks(stream: Any, encoding: str | None, notes: list[str], size: int) -> Iterator[bytes]:
    """A stream's text in UTF-8, about `size` bytes at a time, in whole lines that end in LF."""
    head = stream.read(_HEAD_BYTES)
    stream.seek(0)
    # The head may end inside a character, and says nothing of the bytes after it.
    lines = head[: head.rfind(b"\n") + 1] or head
    errors = "replace" if encoding is None else "strict"
    plain = encoding is None and lines.isascii() and b"\n" in lines
    encoding = encoding or guess_encoding(lines, notes)[0]
    raw = plain and encoding == "utf-8"
    with (
        _decoding(encoding),
        stream if raw else io.TextIOWrapper(stream, encoding, errors) as source,
    ):
        while block := source.read(size):
            text: Any = block + source.readline(size)
            if raw and not _needs_tidying(text):
                yield text
                continue
            text = text.decode(encoding, errors) if raw else text
            yield _tidied(text).replace("\r\n", "\n").replace("\r", "\n").encode()


def _needs_tidying(block: bytes) -> bool:
    return not block.isascii() or any(mark in block for mark in (b"\0", b"\r", b"\x1a"))


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    errors = "strict"
    if encoding is None:
        encoding, errors = guess_encoding(content, notes)
    with _decoding(encoding):
        return _tidied(content.decode(encoding, errors))


@contextmanager
def _decoding(encoding: str) -> Iterator[None]:
    try:
        yield
    except LookupError:
        raise InputError(
            f"{quoted(encoding)} is not an encoding. Give one such as gbk with {MEND['encoding']}."
        ) from None
    except UnicodeError:
        raise InputError(
            f"this is not {encoding} text. Save it as UTF-8, or use {MEND['encoding']}."
        ) from None


def _tidied(text: str) -> str:
    if "\0" in text:
        raise InputError(NOT_A_TABLE)
    # Files joined end to end have marks in the middle, and DOS ends a file with Ctrl-Z.
    return text.replace("\ufeff", "").rstrip("\x1a")
