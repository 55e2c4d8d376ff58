"""The folder that `prove --out` fills: DIR/STEM/NAME.json."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from ..exact.errors import InputError, Location
from ..families.records import claim_record
from ..formats.text import write_atomically
from ..kernel.checker import InvalidCertificate
from ..kernel.records import FORMAT
from .certificate_files import read_certificate
from .sources import Entry, Source

# What a file system may refuse or give a meaning to. A LaTeX label can hold any of it.
_UNSAFE = re.compile(r'^\.|[\x00-\x1f/\\:*?"<>|%]')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *\.", re.IGNORECASE)  # on Windows


class Store:
    def __init__(self, folder: Path, sources: Sequence[Source]) -> None:
        """Refuses, before any work is done, a layout that cannot be written."""
        self._folder = folder
        self._written: dict[str, Path] = {}
        by_stem: dict[str, Path] = {}
        for source in sources:
            first = by_stem.setdefault(source.path.stem.casefold(), source.path)
            if first != source.path:
                raise InputError(
                    f"its certificates would share {folder / first.stem} with those of {first}. "
                    "Rename one of the files, or give each its own --out.",
                    Location(str(source.path), 1, 1),
                )
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = "a file has this name" if isinstance(error, FileExistsError) else error.strerror
            raise InputError(f"cannot make the folder {folder}: {cause}. Give --out another.") from None

    def _path(self, source: Source, entry: Entry) -> Path:
        name = _UNSAFE.sub(lambda unsafe: f"%{ord(unsafe[0]):02X}", entry.name)
        path = self._folder / source.path.stem / f"{name}.json"
        if _DEVICE.match(path.name) and not path.is_file():  # one that is there already keeps its name
            return path.with_name(f"%{ord(name[0]):02X}{path.name[1:]}")
        return path

    def save(self, source: Source, entry: Entry, text: str) -> Path:
        path = self._path(source, entry)
        twin = self._written.setdefault(str(path).casefold(), path)
        if twin is not path and path.exists() and path.samefile(twin):
            raise InputError(
                f"the certificate of {entry.name} would overwrite {twin} on this file system. Rename the claim.",
                entry.where,
            )
        write_atomically(path, text)
        return path

    def withdraw(self, source: Source, entry: Entry) -> Path | None:
        """Remove a certificate that has this entry's name and is about something else. Returns what was removed."""
        path = self._path(source, entry)
        try:
            old = read_certificate(path)
        except (InputError, InvalidCertificate):
            return None
        if not isinstance(old, dict) or (old.get("format"), old.get("name")) != (FORMAT, entry.name):
            return None
        if entry.claim is not None and old.get("claim") == claim_record(entry.claim):
            return None
        path.unlink()
        return path
