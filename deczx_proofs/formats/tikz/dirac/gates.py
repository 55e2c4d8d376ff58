"""The usual gates and basis states. Each is given twice: by its entries, and as a diagram of exactly that matrix."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ....diagram.diagram import Diagram
from ....diagram.generators import HADAMARD, PI, SWAP, hbox, identity, xspider, zspider
from ....exact.expr import Expr
from .amplitudes import HALF, IMAGINARY, MINUS, ONE, ROOT_HALF, ZERO, Term, product
from .operators import Operator, number, of_entries, of_rows


def phase(angle: Expr) -> Operator:
    return number([Term(ONE, angle)])


def z_phase(angle: Expr) -> Operator:
    return of_rows([[[Term()], []], [[], [Term(ONE, angle)]]]).drawn_as(zspider(1, 1, angle))


def x_phase(angle: Expr) -> Operator:
    even, odd = (product([HALF], [Term(), sign.times(Term(ONE, angle))]) for sign in (Term(), MINUS))
    return of_rows([[even, odd], [odd, even]]).drawn_as(xspider(1, 1, angle))


def y_phase(angle: Expr) -> Operator:
    return z_phase(PI / 2).after(x_phase(angle)).after(z_phase(-PI / 2))


def _rotation(turn: Callable[[Expr], Operator]) -> Callable[[Expr], Operator]:
    return lambda angle: phase(-angle / 2).after(turn(angle))


def _permutation(images: Sequence[int]) -> Operator:
    wires = len(images).bit_length() - 1
    return of_entries(wires, wires, {(image, k): [Term()] for k, image in enumerate(images)})


def _sign_on_ones(wires: int) -> Operator:
    size = 1 << wires
    return of_entries(wires, wires, {(k, k): [MINUS if k == size - 1 else Term()] for k in range(size)})


def _tapped(wires: int, effect: Diagram) -> Diagram:
    """Each wire is copied, and the copies go into `effect`."""
    spiders = zspider(1, 1).wiring.spiders * wires
    edges = [(port, 3 * wires + port % wires) for port in range(3 * wires)]
    return Diagram.of(wires, 2 * wires, spiders, edges, calculus=effect.calculus) >> identity(wires) @ effect


def ket_of_bit(angle: Expr) -> Operator:
    """The state |a>, given aπ."""
    column = {(row, 0): value for (row, k), value in x_phase(angle).entries().items() if k == 0}
    return of_entries(0, 1, column).drawn_as(xspider(0, 1, angle), -1)


def ket_on_equator(angle: Expr) -> Operator:
    return of_rows([[[ROOT_HALF]], [[ROOT_HALF._replace(angle=angle)]]]).drawn_as(zspider(0, 1, angle), -1)


KETS = {
    "0": of_rows([[[Term()]], [[]]]).drawn_as(xspider(0, 1), -1),
    "1": of_rows([[[]], [[Term()]]]).drawn_as(xspider(0, 1, PI), -1),
    "+": ket_on_equator(ZERO),
    "-": ket_on_equator(PI),
    "+i": ket_on_equator(PI / 2),
    "i": ket_on_equator(PI / 2),
    "-i": ket_on_equator(-PI / 2),
}

_I = _permutation([0, 1]).drawn_as(identity())
_X = _permutation([1, 0]).drawn_as(xspider(1, 1, PI))
_CCZ = _tapped(3, hbox(3, 0))
_ON_LAST = identity(2) @ HADAMARD
_CNOT = _permutation([0, 1, 3, 2]).drawn_as(zspider(1, 2) @ identity() >> identity() @ xspider(2, 1), 1)
_TOFFOLI = _permutation([0, 1, 2, 3, 4, 5, 7, 6]).drawn_as(_ON_LAST >> _CCZ >> _ON_LAST)

# These only permute the basis, so they are maps on bits as well.
CLASSICAL_GATES = {
    **dict.fromkeys(("I", "Id", "id"), _I),
    **dict.fromkeys(("X", "NOT"), _X),
    **dict.fromkeys(("CNOT", "CX"), _CNOT),
    **dict.fromkeys(("CCX", "CCNOT", "TOF", "Toffoli"), _TOFFOLI),
    "SWAP": _permutation([0, 2, 1, 3]).drawn_as(SWAP),
}
GATES = {
    **CLASSICAL_GATES,
    "Y": number([IMAGINARY]).after(_X).after(z_phase(PI)),
    "Z": z_phase(PI),
    "S": z_phase(PI / 2),
    "T": z_phase(PI / 4),
    "H": of_rows([[[ROOT_HALF], [ROOT_HALF]], [[ROOT_HALF], [ROOT_HALF.times(MINUS)]]]).drawn_as(HADAMARD),
    "CZ": _sign_on_ones(2).drawn_as(_tapped(2, hbox(2, 0))),
    "CCZ": _sign_on_ones(3).drawn_as(_CCZ),
}
GATES |= {f"sigma_{letter}": GATES[axis] for axis in "XYZ" for letter in (axis, axis.lower())}
PAULI_PHASES = {"X": x_phase, "Y": y_phase, "Z": z_phase}
# Z(α) is diag(1, e^(iα)), as a spider is, and R_z(α) is e^(-iαZ/2).
ROTATIONS = {
    **PAULI_PHASES,
    "P": z_phase,
    **{
        f"R{joint}{letter}": _rotation(turn)
        for axis, turn in PAULI_PHASES.items()
        for letter in (axis, axis.lower())
        for joint in ("", "_")
    },
}


def controlled(gate: Operator) -> Operator:
    """⟨0| ⊗ I + ⟨1| ⊗ gate, for a gate on one qubit. The first input is a copy of the control."""
    return KETS["0"].adjoint() @ _I + KETS["1"].adjoint() @ gate
