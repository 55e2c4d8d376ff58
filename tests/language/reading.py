"""Short ways to read a piece of the language."""

import re
from pathlib import Path

import pytest

from deczx_proofs.exact.errors import InputError
from deczx_proofs.formats.dzx import Scope, parse_claims

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
DECLARED = "prob p, q weight mu"


def scope(declarations=DECLARED):
    result = Scope()
    result.run(declarations, "declarations")
    return result


def diagram(text, declarations=DECLARED):
    return scope(declarations).diagram(text, "text")


def claims(text):
    return parse_claims(text, "notes.dzx")


def refusal(text, file="notes.dzx"):
    with pytest.raises(InputError) as caught:
        parse_claims(text, str(file))
    assert re.fullmatch(r".+:[1-9]\d*:[1-9]\d*: [^\n]{10,600}", str(caught.value))
    return caught.value


def assert_refused_at_mark(marked, advice, file="notes.dzx"):
    """» stands just before the place that the error must point at."""
    lines = marked[: marked.index("»")].split("\n")
    error = refusal(marked.replace("»", ""), file)
    assert advice in error.message
    assert error.where == (str(file), len(lines), len(lines[-1]) + 1)
