"""Section 3 of the paper: the equations of discard ZX.

The figure of rules is not in the paper's text, so these are the known rules of the calculus. In the paper's
normalisation none of them needs a scalar.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from itertools import product
from operator import matmul

from ..diagram.bridges import decohere
from ..diagram.diagram import Diagram
from ..diagram.generators import CAP, CUP, DISCARD, EMPTY, HADAMARD, PI, SWAP, scalar, xspider, zspider
from ..diagram.table import Calculus
from ..evaluation import maps
from ..evaluation.maps import CPMap, interpret, pure
from ..evaluation.matrices import Matrix, kronecker, multiply, unit_matrix
from ..evaluation.number import HALF, ONE, ZERO, Complex, I, symbol
from ..evaluation.values import cos, phase, sin, sqrt
from ..exact.expr import Expr, var
from ..families.summary import ALL_SIZES
from .evidence import Evidence
from .finding import DERIVATION, EVALUATION, INSTANCES
from .samples import arities, claim
from .statement import Check, Section

section = Section("Discard ZX-calculus")

ALPHA, BETA = var("alpha"), var("beta")
NOTHING, WIRE = (Diagram.identity(wires).read_in(Calculus.DISCARD) for wires in (0, 1))
DECOHERENCE = zspider(1, 2) >> WIRE @ DISCARD

_GAMMA, _THETA, _T = var("gamma"), var("theta"), var("t")
_CNOT = zspider(1, 2) @ WIRE >> WIRE @ xspider(2, 1)
_SPIDERS = {"z": zspider, "x": xspider}
_FIXED, _GENERAL = "all angles", f"{ALL_SIZES} and angles"


def side_by_side(diagram: Diagram, count: int) -> Diagram:
    return reduce(matmul, [diagram] * count, NOTHING)


def _reconstructed(
    name: str, text: str, method: str = EVALUATION, scope: str = _FIXED, note: str = ""
) -> Callable[[Check], Check]:
    return section.states(f"rule:discard/{name}", text, method, scope, inferred=True, note=note)


def _spider_matrix(basis: Matrix, inputs: int, outputs: int) -> Matrix:
    """In the basis whose vectors are the columns of this real symmetric matrix."""
    core = [[ZERO] * (1 << inputs) for _ in range(1 << outputs)]
    core[0][0] += 1
    core[-1][-1] += phase(symbol("alpha"))
    before, after = (reduce(kronecker, [basis] * count, [[ONE]]) for count in (inputs, outputs))
    return multiply(after, multiply(core, before))


@section.states(
    "eq:discard-interpretation",
    r"Evaluating a generator gives the paper's map: $2^{n-1}$ times the pure spider, $\frac12$ times the pure cup, $2$ "
    r"times the pure cap, and so on.",
    INSTANCES,
    "all angles, n + m <= 3",
)
def _interpretation(evidence: Evidence) -> None:
    hadamard = [[sign / sqrt(2) for sign in row] for row in ((1, 1), (1, -1))]
    swap = [unit_matrix(4)[row] for row in (0, 2, 1, 3)]
    fixed: list[tuple[str, Diagram, CPMap]] = [
        ("a wire", WIRE, maps.identity()),
        ("the swap", SWAP, pure(swap)),
        ("the cup", CUP, pure([[1], [0], [0], [1]]).scaled(HALF)),
        ("the cap", CAP, pure([[1, 0, 0, 1]]).scaled(2)),
        ("a scalar", scalar(3), maps.identity(0).scaled(3)),
        ("the Hadamard gate", HADAMARD, pure(hadamard)),
        ("the discard", DISCARD, maps.discard()),
    ]
    for case, diagram, meaning in fixed:
        evidence.equal(case, interpret(NOTHING @ diagram), meaning)
    for (n, m), (colour, basis) in product(arities(3), (("z", unit_matrix(2)), ("x", hadamard))):
        meaning = pure(_spider_matrix(basis, n, m)).scaled(HALF * 2**n)
        evidence.equal(f"{colour}spider({n}, {m})", interpret(_SPIDERS[colour](n, m, ALPHA)), meaning)


def _pieces() -> list[Diagram]:
    """One of each generator, with symbolic angles."""
    generators = zspider(1, 2, ALPHA), xspider(2, 1, BETA), HADAMARD, DISCARD, WIRE, SWAP, CUP, CAP, scalar(3)
    return [NOTHING @ generator for generator in generators]


@section.states(
    "eq:discard-composition",
    "The interpretation of two diagrams side by side is the tensor product, and that of two in sequence is the "
    "composite.",
    INSTANCES,
    "all angles, pairs from 9 generators, with up to 4 legs if side by side",
    note="A diagram is evaluated as one graph, so these are not true by definition here.",
)
def _composition(evidence: Evidence) -> None:
    meanings = [(piece, interpret(piece)) for piece in _pieces()]
    for (a, f), (b, g) in product(meanings, repeat=2):
        if a.inputs + a.outputs + b.inputs + b.outputs <= 4:
            evidence.equal(f"{a} beside {b}", interpret(a @ b), f @ g)
        if a.outputs == b.inputs:
            evidence.equal(f"{a} then {b}", interpret(a >> b), f >> g)


@section.states(
    "eq:discard-topology",
    "The swap, the cup and the cap obey the laws of a compact prop, and every generator is flexsymmetric.",
    INSTANCES,
    "all angles, spiders with 3 legs",
    note="The sides are composed as CP maps, since as graphs they are the same.",
    inferred=True,
)
def _topology(evidence: Evidence) -> None:
    wire, swap, cup, cap = (interpret(NOTHING @ part) for part in (WIRE, SWAP, CUP, CAP))
    hadamard, turned = interpret(HADAMARD), interpret(zspider(1, 1, ALPHA) >> HADAMARD)
    evidence.equal("two swaps", swap >> swap, wire @ wire)
    evidence.equal("a gate through a swap", turned @ wire >> swap, swap >> wire @ turned)
    evidence.equal("a snake", wire @ cup >> cap @ wire, wire)
    evidence.equal("the other snake", cup @ wire >> wire @ cap, wire)
    evidence.equal("a twisted cup", cup >> swap, cup)
    evidence.equal("a twisted cap", swap >> cap, cap)
    evidence.equal("a Hadamard gate round a cup", cup >> hadamard @ wire, cup >> wire @ hadamard)
    for colour, spider in _SPIDERS.items():
        copying, merging = interpret(spider(1, 2, ALPHA)), interpret(spider(2, 1, ALPHA))
        evidence.equal(f"swapped legs of a {colour}spider", copying >> swap, copying)
        evidence.equal(f"a bent leg of a {colour}spider", copying @ wire >> wire @ cap, merging)


@_reconstructed(
    "fusion",
    "Joined spiders of one colour fuse, and their angles add.",
    DERIVATION,
    _GENERAL,
)
def _fusion(evidence: Evidence) -> None:
    evidence.written("any_z_fusion", "any_x_fusion", "fusion")


@_reconstructed("identity", "A spider with two legs and no angle is a wire, in either colour.", scope="the rule itself")
def _identities(evidence: Evidence) -> None:
    evidence.written("green_identity", "red_identity")
    for colour, spider in _SPIDERS.items():
        evidence.prove(claim(f"{colour}_identity", spider(1, 1), WIRE))


@_reconstructed("copy", "A green spider copies the red state, whatever its own angle.")
def _copy(evidence: Evidence) -> None:
    evidence.written("copy")
    evidence.prove(claim("copy", xspider(0, 1) >> zspider(1, 2, ALPHA), xspider(0, 1) @ xspider(0, 1)))


@_reconstructed("bialgebra", "Copying a XOR is the XOR of the copies.", scope="the rule itself")
def _bialgebra(evidence: Evidence) -> None:
    evidence.written("bialgebra")
    square = zspider(1, 2) @ zspider(1, 2) >> WIRE @ SWAP @ WIRE >> xspider(2, 1) @ xspider(2, 1)
    evidence.prove(claim("bialgebra", xspider(2, 1) >> zspider(1, 2), square))


@_reconstructed(
    "colour-change",
    "A Hadamard gate on every leg of a spider changes its colour.",
    DERIVATION,
    _GENERAL,
)
def _colour_change(evidence: Evidence) -> None:
    evidence.written("any_colour_change", "colour_change")


def _euler_left(alpha: Expr, beta: Expr) -> Diagram:
    return zspider(1, 1, alpha + beta) >> HADAMARD >> zspider(1, 1, alpha - beta)


def _euler_right(t: Expr, gamma: Expr, theta: Expr) -> Diagram:
    return xspider(1, 1, theta - gamma + PI / 2) >> zspider(1, 1, t) >> xspider(1, 1, theta + gamma + PI / 2)


def _euler_form(a: Complex, b: Complex) -> CPMap:
    return pure([[a.conjugate(), b], [b.conjugate(), -a]]).scaled(HALF)


@_reconstructed(
    "euler",
    r"$Z(\alpha - \beta) H Z(\alpha + \beta) = X(\theta + \gamma + \frac{\pi}{2}) Z(t) "
    r"X(\theta - \gamma + \frac{\pi}{2})$, with the paper's $t$, $\gamma$ and $\theta$.",
    note=r"Both sides are evaluated to one form $F$: the left to $F(e^{i\alpha}, e^{i\beta})$, and the right to "
    r"$F(r \cos\gamma + i s \sin\theta, s \cos\theta + i r \sin\gamma)$ with $r = \sqrt2 \sin\frac{t}{2}$ and "
    r"$s = \sqrt2 \cos\frac{t}{2}$. The paper's $t$ lies in $[0, \pi]$ and makes $r$ and $s$ the moduli of the numbers "
    r"whose arguments are $\gamma$ and $\theta$, so the two are the same. Nothing is divided by $r$ or $s$.",
)
def _euler(evidence: Evidence) -> None:
    evidence.written("euler")
    alpha, beta, t, gamma, theta = map(symbol, ("alpha", "beta", "t", "gamma", "theta"))
    r, s = sqrt(2) * sin(t / 2), sqrt(2) * cos(t / 2)
    evidence.equal("the left side", interpret(_euler_left(ALPHA, BETA)), _euler_form(phase(alpha), phase(beta)))
    a, b = r * cos(gamma) + I * s * sin(theta), s * cos(theta) + I * r * sin(gamma)
    evidence.equal("the right side", interpret(_euler_right(_T, _GAMMA, _THETA)), _euler_form(a, b))
    evidence.equal("the squares of r and s", [r**2, s**2], [1 - cos(t), 1 + cos(t)])
    cos_t = cos(beta) ** 2 - cos(alpha) ** 2
    moduli = [cos(alpha) ** 2 + sin(beta) ** 2, cos(beta) ** 2 + sin(alpha) ** 2]
    evidence.equal("the squared moduli", moduli, [1 - cos_t, 1 + cos_t])


@_reconstructed(
    "euler-degenerate",
    r"Where $\gamma$ or $\theta$ is the argument of $0$, which the paper leaves undefined, Euler's rule holds with any "
    r"value for it.",
    scope="all eight such pairs of angles",
)
def _degenerate_euler(evidence: Evidence) -> None:
    for sign, half_turns in product((1, -1), (0, 1)):
        upright, flat = sign * PI / 2, half_turns * PI
        # The other argument is that of +-1 +- i.
        diagonal = sign * (1 + 2 * half_turns) * PI / 4
        suffix = f"{'up' if sign > 0 else 'down'}_{half_turns}"
        evidence.prove(claim(f"any_gamma_{suffix}", _euler_left(upright, flat), _euler_right(0 * PI, _GAMMA, diagonal)))
        evidence.prove(claim(f"any_theta_{suffix}", _euler_left(flat, upright), _euler_right(PI, diagonal, _THETA)))


@_reconstructed(
    "isometries", r"Discarding after an isometry is discarding, for $|0\rangle$, the Hadamard gate and a phase."
)
def _discarded_isometries(evidence: Evidence) -> None:
    evidence.written("discard_state", "discard_hadamard", "discard_phase")
    evidence.prove(claim("discard_state", xspider(0, 1) >> DISCARD, EMPTY))
    evidence.prove(claim("discard_hadamard", HADAMARD >> DISCARD, DISCARD))
    evidence.prove(claim("discard_phase", zspider(1, 1, ALPHA) >> DISCARD, DISCARD))


@section.states(
    "rule:D4",
    "Discarding both qubits after a CNOT is discarding them.",
    EVALUATION,
    "the rule itself",
    note="The text says only that B1 to B4 rely on D4, so which rule bears this name is a guess.",
    inferred=True,
)
def _discarded_cnot(evidence: Evidence) -> None:
    evidence.written("discard_cnot")
    evidence.prove(claim("discard_cnot", _CNOT >> DISCARD @ DISCARD, DISCARD @ DISCARD))


_SOURCE = "The paper cites the article that introduces the discard ZX-calculus, and changes only the normalisation."
section.cites("prop:univcpm", "Every CP map is the interpretation of a discard ZX diagram.", note=_SOURCE)
section.cites("prop:compcpm", "Diagrams with the same interpretation are equal by the rules.", note=_SOURCE)


@section.states(
    "eq:picturing-decoherence",
    r"A green spider with one leg discarded is $\delta_1$.",
    EVALUATION,
    "one wire",
    inferred=True,
)
def _picturing_decoherence(evidence: Evidence) -> None:
    evidence.equal("one wire", interpret(DECOHERENCE), maps.decoherence())


def between_decoherences(diagram: Diagram) -> Diagram:
    return side_by_side(DECOHERENCE, diagram.inputs) >> diagram >> side_by_side(DECOHERENCE, diagram.outputs)


@section.states(
    "eq:picturing-decohered-maps",
    "That picture on each wire of a diagram gives its decohered map.",
    INSTANCES,
    "all angles, 9 generators",
    inferred=True,
)
def _picturing_decohered_maps(evidence: Evidence) -> None:
    for piece in _pieces():
        evidence.equal(str(piece), interpret(between_decoherences(piece)), interpret(piece).decohered())
        evidence.equal(f"decohere({piece})", interpret(decohere(piece)), interpret(piece).decohered())
