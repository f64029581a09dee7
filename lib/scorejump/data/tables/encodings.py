"""Which encoding a file's bytes are in."""

import codecs
import re
from itertools import islice

from scorejump.data.tables.months import month_number
from scorejump.data.tables.names import role_of
from scorejump.errors import InputError

NOT_A_TABLE = "this holds zero bytes, as text does not, and is not xlsx or parquet. Save it as CSV."

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Of two that fit equally well, the earlier is taken.
_CODE_PAGES = {
    "cp1252": "Windows-1252",
    "gb18030": "GBK",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp932": "Shift JIS",
    "cp949": "EUC-KR",
    "cp950": "Big5",
    "euc_jp": "EUC-JP",
    "cp1253": "Windows-1253",
    "cp1254": "Windows-1254",
    "koi8_r": "KOI8-R",
    "cp866": "DOS Cyrillic",
    "mac_roman": "Mac Roman",
}
_COMMON = 7  # the later ones are taken only for a known word
_SAMPLE_BYTES, _SAMPLE_LINES = 2**20, 400


def guess_encoding(content: bytes, notes: list[str]) -> tuple[str, str]:
    """The encoding, and what to do with bytes that do not fit it."""
    if encoding := _unicode_encoding(content):
        return encoding, "strict"
    if b"\0" in content:
        raise InputError(NOT_A_TABLE)
    encoding = _code_page(content)
    notes.append(f"The text is not Unicode and was read as {_CODE_PAGES[encoding]}.")
    # Digits are the same in every code page, so a wrong guess garbles only words.
    return encoding, "replace"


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


def _code_page(content: bytes) -> str:
    lines = (line for line in content[:_SAMPLE_BYTES].splitlines() if not line.isascii())
    sample = b"\n".join(islice(lines, _SAMPLE_LINES))
    # A table is nearly all digits, which gives a detector little to go on; a known word is surer.
    known = {page: _known_words(sample.decode(page, "replace")) for page in _CODE_PAGES}
    best = max(known, key=known.__getitem__)
    # A lone accent or currency sign tells nothing, and other scripts come in runs.
    if known[best] or not re.search(rb"[\x80-\xff]{3}|(?:[\x80-\xff][@-~]){3}", sample):
        return best

    from charset_normalizer import from_bytes

    detected = from_bytes(sample, cp_isolation=list(_CODE_PAGES)[:_COMMON]).best()
    return best if detected is None else detected.encoding


def _known_words(text: str) -> int:
    """How many column names and months there are among the words that are not ASCII."""
    words = {word for word in re.findall(r"(?:[^\W\d_]|[^\x00-\x7f])+", text) if not word.isascii()}
    return sum(
        bool(role_of(word) or role_of(word, quotes=True) or month_number(word))
        for word in words
        if word.isalpha()
    )
