"""Completely positive maps in exact arithmetic, with sympy numbers in and out. docs/guide/quantum.md describes them."""

from __future__ import annotations

from fractions import Fraction
from math import prod
from typing import Any

import sympy

from ..evaluation import maps, purification
from ..evaluation.matrices import Matrix, as_matrix
from ..evaluation.number import ONE, ZERO, Complex, I, as_complex, symbol
from ..evaluation.solving import may_be_negative, may_be_zero
from ..evaluation.spelling import real_expr
from ..evaluation.values import PI, cos, phase, sin, sqrt
from ..exact.domain import Domain
from ..exact.errors import InputError, Undefined
from ..exact.expr import brief
from ..exact.points import require_interior
from ..exact.ranges import require_assumptions_defined
from .kinds import Kinds, declare
from .numbers import is_sympy, read_count, read_number, read_rows, scope_assuming
from .symbols import to_sympy

__all__ = [
    "CPMap",
    "classical",
    "connecting_isometry",
    "decoherence",
    "discard",
    "from_purification",
    "identity",
    "kraus_operators",
    "pure",
    "purify",
]

_FUNCTIONS = {
    sympy.cos: cos,
    sympy.sin: sin,
    sympy.exp: lambda x: phase(x / I),
    sympy.conjugate: Complex.conjugate,
    sympy.Abs: lambda x: sqrt(x * x.conjugate()),
}


class CPMap:
    """A map from `inputs` qubits to `outputs` qubits. `f >> g` is f then g, `f @ g` is f above g, `f + g` their sum.

    A map keeps the assumptions that it was built with. `==` is a proved yes or no on that domain, or raises Undecided.
    """

    __slots__ = ("_inner", "_kinds", "_domain")

    def __init__(self, inner: maps.CPMap, kinds: Kinds | None = None, domain: Domain | None = None) -> None:
        """Not for users, who build maps with the functions of this module or with `Diagram.cp_map`."""
        self._inner, self._kinds, self._domain = inner, kinds or {}, domain or Domain()

    @property
    def inputs(self) -> int:
        return self._inner.inputs

    @property
    def outputs(self) -> int:
        return self._inner.outputs

    def _shared(self, other: CPMap) -> tuple[Kinds, Domain]:
        kinds = dict(self._kinds)
        for name, kind in other._kinds.items():
            declare(kinds, name, kind)
        assumptions = tuple(dict.fromkeys(self._domain.assumptions + other._domain.assumptions))
        domain = Domain({**self._domain.kinds, **other._domain.kinds}, assumptions)
        require_interior(domain)
        return kinds, domain

    def __rshift__(self, other: CPMap) -> CPMap:
        return CPMap(self._inner >> other._inner, *self._shared(other)) if isinstance(other, CPMap) else NotImplemented

    def __matmul__(self, other: CPMap) -> CPMap:
        return CPMap(self._inner @ other._inner, *self._shared(other)) if isinstance(other, CPMap) else NotImplemented

    def __add__(self, other: CPMap) -> CPMap:
        return CPMap(self._inner + other._inner, *self._shared(other)) if isinstance(other, CPMap) else NotImplemented

    def __eq__(self, other: object) -> bool:
        return self._inner.equals(other._inner, self._shared(other)[1]) if isinstance(other, CPMap) else NotImplemented

    def __call__(self, density: Any) -> Any:
        """The image of a matrix."""
        rho, kinds, _ = _read(density, None, self._kinds, self._domain)
        return sympy_matrix(self._inner(rho), kinds)

    def scaled(self, factor: Any, assume: Any = None) -> CPMap:
        """Times a factor that is not negative."""
        rows, kinds, domain = _read([[factor]], assume, self._kinds, self._domain)
        return CPMap(self._inner @ maps.classical(rows, domain), kinds, domain)

    def decohered(self) -> CPMap:
        """The paper's f°: decoherence, then this map, then decoherence."""
        return CPMap(self._inner.decohered(), self._kinds, self._domain)

    def is_decohered(self) -> bool:
        return self == self.decohered()

    def is_trace_preserving(self) -> bool:
        return self >> discard(self.outputs) == discard(self.inputs)

    def matrix(self) -> Any:
        """The 4^outputs x 4^inputs matrix that acts on density matrices, read row after row."""
        return sympy_matrix(self._inner.matrix(), self._kinds)

    def classical_matrix(self) -> Any:
        """The non-negative matrix A such that `classical(A)` is `self.decohered()`."""
        return sympy_matrix(self._inner.classical_matrix(), self._kinds)

    def __repr__(self) -> str:
        return f"<CPMap {self.inputs} -> {self.outputs}>"


def pure(matrix: Any, assume: Any = None) -> CPMap:
    """rho -> A rho A†, which the paper underlines."""
    rows, kinds, domain = _read(matrix, assume)
    return CPMap(maps.pure(rows), kinds, domain)


def classical(matrix: Any, assume: Any = None) -> CPMap:
    """The embedding of a non-negative matrix, which the paper underlines with a wave."""
    rows, kinds, domain = _read(matrix, assume)
    return CPMap(maps.classical(rows, domain), kinds, domain)


def identity(qubits: int = 1) -> CPMap:
    return CPMap(maps.identity(read_count(qubits)))


def discard(qubits: int = 1) -> CPMap:
    """rho -> tr(rho)."""
    return CPMap(maps.discard(read_count(qubits)))


def decoherence(qubits: int = 1) -> CPMap:
    """Keeps the diagonal of rho."""
    return CPMap(maps.decoherence(read_count(qubits)))


def kraus_operators(channel: CPMap) -> list[Any]:
    """The fewest matrices whose pure maps add up to this map."""
    return [sympy_matrix(operator, {}) for operator in purification.kraus_operators(_inner(channel))]


def purify(channel: CPMap) -> Any:
    """A matrix A, with the least k, such that the map is `pure(A) >> discard(k) @ identity(outputs)`."""
    return sympy_matrix(purification.purify(_inner(channel)), {})


def from_purification(matrix: Any, outputs: int, assume: Any = None) -> CPMap:
    """The pure map of the matrix, with all but its last `outputs` qubits discarded."""
    rows, kinds, domain = _read(matrix, assume)
    return CPMap(purification.from_purification(rows, read_count(outputs)), kinds, domain)


def connecting_isometry(smaller: Any, larger: Any, outputs: int) -> Any:
    """An isometry V on the discarded qubits with (V ⊗ I) · smaller = larger, for two purifications of one map."""
    a, b = (_read(matrix, None)[0] for matrix in (smaller, larger))
    return sympy_matrix(purification.connecting_isometry(a, b, read_count(outputs)), {})


def _inner(channel: CPMap) -> maps.CPMap:
    if not isinstance(channel, CPMap):
        raise InputError(f"expected a CP map, but this is {brief(repr(channel))}. A diagram has one: `.cp_map()`.")
    return channel._inner


def sympy_matrix(matrix: Matrix, kinds: Kinds) -> Any:
    def number(entry: Complex) -> Any:
        return to_sympy(real_expr(entry.real), kinds) + sympy.I * to_sympy(real_expr(entry.imag), kinds)

    return sympy.Matrix([[0 if entry is ZERO else number(entry) for entry in row] for row in matrix])


def _read(
    matrix: Any, assume: Any, known: Kinds | None = None, within: Domain | None = None
) -> tuple[Matrix, Kinds, Domain]:
    """The entries, which are defined on the whole of the domain that comes with them."""
    kinds = dict(known or {})

    def declared(entry: Any) -> Any:
        if not (is_sympy(entry) and isinstance(entry, sympy.Expr)):
            return to_sympy(read_number(entry, kinds), kinds)
        for part in entry.atoms(sympy.Symbol, sympy.Float):
            read_number(part, kinds)
        return entry

    rows = [list(map(declared, row)) for row in read_rows(matrix)]
    assumed = scope_assuming(assume, kinds).domain
    domain = Domain(assumed.kinds, (within or Domain()).assumptions + assumed.assumptions)
    require_assumptions_defined(domain)
    require_interior(domain)
    return as_matrix([[_exact(entry, domain) for entry in row] for row in rows]), kinds, domain


def _exact(expression: Any, domain: Domain) -> Complex:
    known = {sympy.I: I, sympy.pi: PI}
    for node in sympy.postorder_traversal(expression):
        if node not in known:
            try:
                known[node] = _node(node, [known[arg] for arg in node.args], domain)
            except Undefined as error:
                raise InputError(f"{brief(node)} can be {error}. Correct it, or pass `assume=`.") from None
    return known[expression]


def _node(node: Any, operands: list[Complex], domain: Domain) -> Complex:
    if node.is_Rational:
        return as_complex(Fraction(int(node.p), int(node.q)))
    if node.is_Symbol:
        return symbol(node.name)
    if node.is_Add or node.is_Mul:
        return sum(operands, ZERO) if node.is_Add else prod(operands, start=ONE)
    if node.is_Pow and node.exp.is_Rational:
        base, exponent = operands[0], Fraction(int(node.exp.p), int(node.exp.q))
        if exponent.denominator > 1 and may_be_negative(base, domain):
            raise Undefined("a root of a negative or complex number")
        if exponent < 0 and may_be_zero(base, domain):
            raise Undefined("a division by zero")
        return base**exponent
    if node.func in _FUNCTIONS:
        return _FUNCTIONS[node.func](operands[0])
    raise InputError(
        f"{brief(node)} is not among the exact numbers. They are built from rationals, I and declared parameters by "
        "+ - * /, roots, and cos, sin and exp(I*...) of an angle."
    )
