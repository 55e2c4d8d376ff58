import codecs
import os
import unicodedata
from pathlib import Path

import pytest

from deczx_proofs.exact.errors import InputError
from deczx_proofs.formats.dzx import read_claims
from deczx_proofs.formats.text import path_beside, read_text, write_atomically

from .reading import refusal

GREEK = "# a weight\nweight μ\nprove x: green(1, 1, 2 - 1 + μ) = id\n"
MICRO = GREEK.replace("μ", "\N{MICRO SIGN}")
SAVED = {
    "utf-8": GREEK.encode(),
    "utf-8 with a mark": codecs.BOM_UTF8 + GREEK.encode(),
    "utf-16 le": codecs.BOM_UTF16_LE + GREEK.encode("utf-16-le"),
    "utf-16 be": codecs.BOM_UTF16_BE + GREEK.encode("utf-16-be"),
    "utf-16 le with no mark": GREEK.encode("utf-16-le"),
    "utf-16 be with no mark": GREEK.encode("utf-16-be"),
    "utf-32": GREEK.encode("utf-32"),
    "cp1252": MICRO.encode("cp1252"),
    "cp1252 with a dash and no-break spaces": MICRO.replace("-", "–").replace(" ", "\xa0").encode("cp1252"),
    "cp1253": GREEK.encode("cp1253"),
    "two encodings in one file": GREEK.encode().replace("μ".encode(), b"\xb5", 1),
    "windows line ends": GREEK.replace("\n", "\r\n").encode(),
    "windows line ends twice": GREEK.replace("\n", "\r\r\n").encode(),
    "old mac line ends": GREEK.replace("\n", "\r").encode(),
    "end-of-file byte": GREEK.encode() + b"\x1a",
    "pasted": MICRO.replace("-", "\N{MINUS SIGN}").replace(" ", "\u202f").replace("(", "(\u200b").encode(),
}


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_every_way_of_saving_gives_the_same_text_and_claim(tmp_path, data):
    path = tmp_path / "mes données" / "été 1.dzx"
    path.parent.mkdir()
    path.write_bytes(data)
    assert read_text(path) == GREEK
    (claim,) = read_claims(path)
    assert (str(claim.lhs.expressions()[0]), claim.where) == ("2 - 1 + mu", (str(path), 3, 1))


def test_accents_in_a_western_code_page_are_not_taken_for_greek(tmp_path):
    (tmp_path / "f").write_bytes("# déjà vu à côté ×".encode("cp1252"))
    assert read_text(tmp_path / "f") == "# déjà vu à côté ×"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04\x14\x00\x00\x00\x08\x00" + bytes(range(256)), "not a text file"),
        (codecs.BOM_UTF16_LE + b"a\x00b", "damaged"),
        (b"a" * 1001, "limit of 1,000 bytes"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(tmp_path, data, cause):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(InputError, match=f"f:1:1: .*{cause}"):
        read_text(tmp_path / "f", max_bytes=1000)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "missing.dzx")
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_lines_are_counted_whatever_ends_them(end):
    assert refusal(f"# one{end}{end}prove x: gren = id").where[1:] == (3, 10)


def test_a_path_is_found_however_it_is_spelled_on_disk(tmp_path):
    figure = tmp_path / unicodedata.normalize("NFD", "été") / "\N{MICRO SIGN} – 1.tikz"
    figure.parent.mkdir()
    figure.touch()
    assert path_beside(tmp_path / "notes.dzx", "été\\μ - 1.tikz").samefile(figure)


def test_writing_makes_folders_and_keeps_rights_and_links(tmp_path):
    target, link = tmp_path / "a" / "b.json", tmp_path / "link.json"
    write_atomically(target, "λ\n")
    assert target.read_bytes() == b"\xce\xbb\n"
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomically(link, "new")
    assert (target.read_text(), target.stat().st_mode & 0o777, link.is_symlink()) == ("new", 0o640, True)


@pytest.mark.parametrize(("fault", "seen"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError("full"), InputError)])
def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, fault, seen):
    target = tmp_path / "a.json"
    target.write_text("old")

    def write_half(path, data):
        path.write_text(data[:1].decode())
        raise fault

    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(seen):
        write_atomically(target, "new")
    assert (target.read_text(), os.listdir(tmp_path)) == ("old", ["a.json"])


def test_a_folder_is_not_overwritten(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        write_atomically(tmp_path, "text")
