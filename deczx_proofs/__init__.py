"""Proofs and certificates for the decohered ZX-calculus.

>>> p, q = prob("p"), prob("q")
>>> prove(red(1, 1, p) >> red(1, 1, q), red(1, 1, p + q - 2 * p * q)).verdict
'proved'
"""

# ruff: noqa: F401
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # for editors, which cannot follow __getattr__
    from .api import constructions, cp
    from .api.diagrams import Diagram, Match
    from .api.exchange import from_networkx, from_pyzx, parse, read_pyzx, read_tikz, to_networkx, to_pyzx, write_pyzx
    from .api.families import fill, prod, rank, sum, transpose
    from .api.forms import NormalForm, normalize
    from .api.generators import (
        arrow,
        cap,
        cup,
        decohere,
        discard,
        embed,
        empty,
        green,
        hadamard,
        hbox,
        identity,
        matrix,
        mirror,
        red,
        scalar,
        swap,
        xspider,
        zspider,
    )
    from .api.parameters import angle, binary, bit, prob, size, weight, xor
    from .api.proofs import Result, check, prove
    from .api.symbols import pi
    from .exact.errors import InputError, Undecided
    from .kernel.checker import InvalidCertificate

__version__ = "0.1.0"

# The public names, by the module that defines them. Each is imported on first use, so the command starts fast.
_HOMES = {
    "api.parameters": "prob weight angle size bit binary xor",
    "api.families": "fill prod sum transpose rank",
    "api.symbols": "pi",
    "api.diagrams": "Diagram Match",
    "api.generators": "green red scalar identity swap cup cap empty arrow matrix "
    "zspider xspider hadamard hbox discard embed decohere mirror",
    "api.exchange": "parse read_tikz from_networkx to_networkx from_pyzx to_pyzx read_pyzx write_pyzx",
    "api.proofs": "prove check Result",
    "api.forms": "normalize NormalForm",
    "api": "constructions cp",
    "exact.errors": "InputError Undecided",
    "kernel.checker": "InvalidCertificate",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}

__all__ = list(_HOME_OF)


def __getattr__(name: str) -> object:
    if name not in _HOME_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(__import__(f"{__name__}.{_HOME_OF[name]}", fromlist=[name]), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
