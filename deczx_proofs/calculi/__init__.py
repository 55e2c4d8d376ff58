"""The calculi as data, a file each, and the checker with them handed in."""

from __future__ import annotations

from importlib import import_module

from ..diagram.table import Calculus
from ..kernel import checker
from ..kernel.theory import Theory

_FILES = {Calculus.DECOHERED: "decohered", Calculus.DISCARD: "discard", Calculus.MEASURED: "discard"}


def theory_of(calculus: Calculus) -> Theory:
    """Each is imported on first use, so that a decohered proof does not load the complex numbers."""
    return import_module(f".{_FILES[calculus]}", __name__).THEORY


def check(certificate: object) -> checker.Checked:
    """Raises InvalidCertificate, or Undecided."""
    return checker.check(certificate, theory_of)
