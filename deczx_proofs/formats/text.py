"""Reads text files as people save them, and writes files whole or not at all."""

from __future__ import annotations

import codecs
import os
import re
import stat
import unicodedata
from contextlib import suppress
from pathlib import Path

from ..exact.errors import InputError, Location

MAX_FILE_BYTES = 32_000_000

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LOOKALIKES = {
    "\n": "\x85\u2028\u2029",
    " ": "\xa0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000",
    "-": "\u2010\u2011\u2012\u2013\u2212\ufe63\uff0d",
    "\N{GREEK SMALL LETTER MU}": "\N{MICRO SIGN}",
    "": "\xad\u200b\u200e\u200f\u2060\ufeff",
}


def read_text(path: str | os.PathLike[str], max_bytes: int = MAX_FILE_BYTES) -> str:
    """The file's text, whatever its encoding, after `plain_text`."""
    start = Location(os.fspath(path), 1, 1)
    try:
        with open(path, "rb") as file:
            too_long = os.fstat(file.fileno()).st_size > max_bytes
            data = b"" if too_long else file.read(max_bytes + 1)
    except FileNotFoundError:
        raise InputError("there is no such file. Check the path.", start) from None
    except (OSError, ValueError) as error:
        if os.path.isdir(path):
            raise InputError("this is a folder. Name a file in it.", start) from None
        raise InputError(f"this file cannot be read ({_cause(error)}). Check the path and its rights.", start) from None
    if too_long or len(data) > max_bytes:
        raise InputError(f"this file is past the limit of {max_bytes:,} bytes. Split it.", start)
    return plain_text(_decode(data, start))


def plain_text(text: str) -> str:
    """Line ends become \\n, and the odd spaces, minus signs and micro signs of pasted text become the usual ones."""
    text = re.sub(r"\r\r?\n?", _line_ends, text).removesuffix("\x1a")
    if text.isascii():
        return text
    for plain, lookalikes in _LOOKALIKES.items():
        for lookalike in lookalikes:
            text = text.replace(lookalike, plain)
    return unicodedata.normalize("NFC", text)


def _line_ends(found: re.Match[str]) -> str:
    # A file that was converted for Windows twice ends its lines with \r\r\n.
    return "\n\n" if found[0] == "\r\r" else "\n"


def _decode(data: bytes, start: Location) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding) if encoding else _decode_bytewise(data)
    except UnicodeDecodeError:
        raise InputError("this file is damaged, or is not text. Save it as UTF-8 text.", start) from None
    if "\0" in text:
        raise InputError("this is not a text file. Save it as plain text, in UTF-8.", start)
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) <= 4 * min(even, odd) or 8 * max(even, odd) < len(data[:4096]):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_bytewise(data: bytes) -> str:
    """UTF-8, with a Windows code page for the bytes that are not UTF-8."""
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    # An accented letter stands inside a Latin word, and a Greek one does not.
    is_greek = re.search(rb"[\xe1-\xf6\xf8\xf9]", data) and not re.search(
        rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", data
    )
    page = "cp1253" if is_greek else "cp1252"
    strays = {0xDC00 + byte: bytes([byte]).decode(page, "replace") for byte in range(0x80, 0x100)}
    return data.decode("utf-8", "surrogateescape").translate(strays)


def path_beside(file: str | os.PathLike[str], name: str) -> Path:
    """The path that `name` means when it is written in `file`.

    `name` has been through `plain_text` and may have come from Windows, so the spelling on disk can differ.
    """
    path = Path(file).parent
    if os.path.exists(path / name):
        return path / name
    for part in Path(name.replace("\\", "/")).parts:
        with suppress(OSError, ValueError):
            if not os.path.exists(path / part):
                alike = [entry for entry in os.listdir(path) if plain_text(entry) == part]
                part = alike[0] if len(alike) == 1 else part
        path /= part
    return path


def write_atomically(path: str | os.PathLike[str], text: str | bytes) -> None:
    """Write UTF-8, making folders as needed. A failure or an interruption leaves the old file as it was."""
    data = text.encode("utf-8", "surrogateescape") if isinstance(text, str) else text
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # a terminal or a pipe must not be replaced
        else:
            _replace(Path(os.path.realpath(path)), data)
    except (OSError, ValueError) as error:
        raise InputError(f"{os.fspath(path)} cannot be written ({_cause(error)}). Choose another place.") from None


def _replace(target: Path, data: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".deczx-{os.urandom(8).hex()}.tmp")
    try:
        draft.write_bytes(data)
        with suppress(FileNotFoundError):
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _cause(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
