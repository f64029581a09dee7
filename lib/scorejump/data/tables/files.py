"""From a path to bytes, and from bytes to text."""

import codecs
import gzip
import io
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from scorejump.data.reading_options import MEND
from scorejump.data.tables.names import CHINESE_NAMES
from scorejump.data.wording import quoted
from scorejump.errors import InputError

SIZE_LIMIT = 100_000_000
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".gz", ".xlsx", ".parquet")
PARQUET_MARK, XLSX_MARK, XLS_MARK = b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
GZIP_ERRORS = (OSError, EOFError, zlib.error)
_GZIP_MARK = b"\x1f\x8b"
_DAMAGED_GZIP = "the gzip file is damaged or cut short. Get a fresh copy."
_HEAD_BYTES = 65536

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_LEGACY_ENCODINGS = {"gb18030": "GBK", "cp1252": "Windows-1252"}
_NOT_A_TABLE = (
    "this holds zero bytes, as text does not, and is not xlsx or parquet. Save it as CSV."
)


class HeldText(NamedTuple):
    """A text file that is wanted for its name, and whose bytes come from a call."""

    path: Path
    content: Callable[[], bytes]

    def __fspath__(self) -> str:
        return str(self.path)


def check_size(size: int) -> None:
    if size > SIZE_LIMIT:
        raise InputError(
            f"the contents pass the limit of {SIZE_LIMIT / 1e6:g} MB. "
            "Keep only the ticker and the columns that you need."
        )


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
    encoding = encoding or _guess_encoding(lines, notes)[0]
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
        encoding, errors = _guess_encoding(content, notes)
    with _decoding(encoding):
        return _tidied(content.decode(encoding, errors))


def _guess_encoding(content: bytes, notes: list[str]) -> tuple[str, str]:
    """The encoding, and what to do with bytes that do not fit it."""
    if encoding := _unicode_encoding(content):
        return encoding, "strict"
    if b"\0" in content:
        raise InputError(_NOT_A_TABLE)
    encoding = _legacy_encoding(content)
    notes.append(f"The text is not Unicode and was read as {_LEGACY_ENCODINGS[encoding]}.")
    # Digits are the same in every code page, so a wrong guess garbles only words.
    return encoding, "replace"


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
        raise InputError(_NOT_A_TABLE)
    # Files joined end to end have marks in the middle, and DOS ends a file with Ctrl-Z.
    return text.replace("\ufeff", "").rstrip("\x1a")


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # In UTF-16 every other byte of a digit is zero.
    head = content[:4096]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if head[offset::2].count(0) > len(head) / 4:
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _legacy_encoding(content: bytes) -> str:
    # A table is nearly all digits, which gives a detector little to go on; a known name is surer.
    head = content[:_HEAD_BYTES]
    if any(name.encode("gb18030") in head for name in CHINESE_NAMES):
        return "gb18030"

    from charset_normalizer import from_bytes

    words = b"\n".join(line for line in content.splitlines() if not line.isascii())
    possible = from_bytes(words[:_HEAD_BYTES], cp_isolation=list(_LEGACY_ENCODINGS))
    fits = {name for match in possible for name in match.could_be_from_charset}
    return "gb18030" if fits == {"gb18030"} else "cp1252"
