import re
from importlib import import_module
from pkgutil import resolve_name

import pytest

from deczx_proofs.formats.dzx.builtins import BUILTINS
from deczx_proofs.formats.scope.names import RESERVED

from ..interface.command import deczx
from .reading import ROOT

LANGUAGE, LIMITS = ((ROOT / "docs/reference" / page).read_text("utf-8") for page in ("language.md", "limits.md"))
STATED = {name: value for value, name in re.findall(r"\| ([\d,]+) \| `([\w.]+)` \|$", LIMITS, re.MULTILINE)}


@pytest.mark.parametrize("example", re.findall(r"```dzx\n(.*?)```", LANGUAGE, re.DOTALL), ids=lambda text: text[:9])
def test_the_examples_are_proved(example, tmp_path):
    (tmp_path / "example.dzx").write_text(example, encoding="utf-8")
    assert deczx("prove", tmp_path / "example.dzx", "--strict").status == 0


def test_every_word_of_the_language_is_described():
    assert [word for word in (*BUILTINS, *RESERVED) if f"`{word}" not in LANGUAGE] == []


def test_the_stated_limits_are_those_of_the_code():
    actual = {name: resolve_name(f"deczx_proofs.{name}") for name in STATED}
    assert actual == {name: int(value.replace(",", "")) for name, value in STATED.items()}


@pytest.mark.parametrize(
    "module", ["exact.limits", "formats.scope.limits", "formats.tikz.limits", "evaluation.limits", "render.limits"]
)
def test_every_limit_is_stated(module):
    constants = {name for name in vars(import_module(f"deczx_proofs.{module}")) if name.startswith("MAX_")}
    # MAX_BITS is MAX_DIGITS in another unit.
    assert [name for name in constants - {"MAX_BITS"} if f"{module}.{name}" not in STATED] == []
