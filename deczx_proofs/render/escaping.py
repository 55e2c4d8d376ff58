"""Keeps a user's text as text. The result is ASCII, and needs no font beyond Computer Modern."""

from __future__ import annotations

import unicodedata

from ..exact import names

# TeX has no command for the letters that look like Latin ones.
_CAPITALS = "ΓΔΘΛΞΠΣΥΦΨΩ"
GREEK = {
    name: letter
    for name, letter in names.GREEK.items()
    if letter in _CAPITALS or (name.islower() and name not in ("omicron", "varsigma"))
}
_LATIN = {"ß": "ss", "ø": "o", "Ø": "O", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ł": "l", "Ł": "L"}

_COMMANDS = (
    {character: f"\\{character}" for character in "#$%&{}"}
    | {letter: f"\\ensuremath{{\\{name}}}" for name, letter in GREEK.items()}
    | {letter: f"\\{name}{{}}" for letter, name in _LATIN.items()}
    | {
        "_": r"\_\allowbreak{}",
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': "{''}",
        "`": "{`}",
        "-": "-{}",
        "[": "{[}",
        "]": "{]}",
        "−": r"\ensuremath{-}",
        "⊕": r"\ensuremath{\oplus}",
        "→": r"\ensuremath{\to}",
        "–": "--{}",
        "—": "---{}",
        "’": "'",
    }
)
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_LONGEST_WORD = 14


def escape(text: object) -> str:
    """LaTeX that prints `text`. A long word may break anywhere, and a letter that the fonts lack shows as its code."""
    words = unicodedata.normalize("NFKC", str(text)).split(" ")
    return " ".join(
        (r"\allowbreak{}" if max(map(_printed_length, word.split("_"))) > _LONGEST_WORD else "").join(
            map(_character, word)
        )
        for word in words
    )


def _printed_length(word: str) -> int:
    return sum(1 if character.isascii() else 4 for character in word)


def _character(character: str) -> str:
    if character in _COMMANDS:
        return _COMMANDS[character]
    if character.isspace():
        return " "
    if character.isascii() and character.isprintable():
        return character
    letter, marks = (parts := unicodedata.normalize("NFD", character))[0], parts[1:]
    if letter.isascii() and letter.isalpha() and marks in _ACCENTS:
        return f"\\{_ACCENTS[marks]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"
