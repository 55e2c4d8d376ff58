"""Section 4.1 of the paper: the decohered generators, obtained from the quantum ones."""

from __future__ import annotations

from fractions import Fraction

from ..diagram.bridges import decohere, embed
from ..diagram.generators import CAP, CUP, DISCARD, HADAMARD, PI, SWAP, green, identity, red, scalar, xspider, zspider
from ..evaluation.maps import classical, interpret, pure
from ..evaluation.matrices import Matrix
from ..evaluation.number import HALF, Complex, symbol
from ..evaluation.values import cos, phase
from ..exact.expr import var
from ..families.summary import ALL_SIZES
from .discard import ALPHA, WIRE, between_decoherences, side_by_side
from .evidence import Evidence
from .finding import DERIVATION, EVALUATION
from .samples import arities, claim
from .statement import Section

section = Section("The decohered generators")

_COSINE = cos(symbol("alpha"))
_P = (1 - _COSINE) / 2
_MU = (1 - _COSINE) / (1 + _COSINE)
_GENERAL = f"{ALL_SIZES} and angles"


def _by_parity(inputs: int, outputs: int, even: Complex, odd: Complex) -> Matrix:
    columns, rows = range(1 << inputs), range(1 << outputs)
    return [[odd if (x.bit_count() + y.bit_count()) % 2 else even for x in columns] for y in rows]


@section.states(
    "eq:decohered-wires",
    "A wire, the swap, the cup, the cap and a scalar decohere to their namesakes.",
    EVALUATION,
    "each generator, any scalar",
    note="A closed loop is not a generator, and does not: it is 4 on qubits and 2 on bits.",
)
def _wires(evidence: Evidence) -> None:
    for name, diagram in (("wire", identity()), ("swap", SWAP), ("cup", CUP), ("cap", CAP)):
        evidence.prove(claim(f"decohered_{name}", decohere(diagram), diagram))
    evidence.prove(claim("decohered_scalar", decohere(scalar(var("mu"))), scalar(var("mu"))))


@section.states(
    "eq:decohered-green/as-printed",
    r"A green spider $n \to m$ loses its angle when it is decohered.",
    EVALUATION,
    "n = m = 0",
    note=r"With no leg there is nothing to decohere, and the spider stays $1 + \cos\alpha$.",
)
def _green_as_printed(evidence: Evidence) -> None:
    evidence.written("legless_green_as_printed")
    evidence.prove(claim("legless_green", decohere(zspider(0, 0, ALPHA)), green(0, 0)))


@section.states(
    "eq:decohered-green",
    r"A green spider with at least one leg decoheres to the green spider of weight $1$. With none it is "
    r"$1 + \cos\alpha$.",
    DERIVATION,
    _GENERAL,
)
def _green(evidence: Evidence) -> None:
    evidence.equal("no leg", interpret(decohere(zspider(0, 0, ALPHA))), classical([[1 + _COSINE]]))
    evidence.written("any_green_with_input", "any_green_with_output", "decohered_green")


@section.states(
    "eq:decohered-hadamard",
    r"The Hadamard gate decoheres to $\frac12$ times the matrix of ones, as do two green spiders with one leg each.",
    EVALUATION,
    "the equation itself",
)
def _hadamard(evidence: Evidence) -> None:
    evidence.written("decohered_hadamard")
    decohered = interpret(HADAMARD).decohered()
    evidence.equal("the pure form", decohered, pure([[1, 1], [1, -1]]).decohered().scaled(HALF))
    evidence.equal("the matrix", decohered, classical([[1, 1], [1, 1]]).scaled(HALF))
    evidence.prove(claim("decohered_hadamard", decohere(HADAMARD), decohere(zspider(1, 0) >> zspider(0, 1))))


@section.states(
    "eq:decohered-discard",
    r"The discard decoheres to the row $(1\ 1)$, as does a green spider with one input.",
    EVALUATION,
    "the equation itself",
)
def _discard(evidence: Evidence) -> None:
    evidence.written("decohered_discard")
    evidence.equal("the matrix", interpret(DISCARD).decohered(), classical([[1, 1]]))
    evidence.prove(claim("decohered_discard", decohere(DISCARD), decohere(zspider(1, 0))))


@section.states(
    "eq:decohered-red",
    r"A red spider decoheres to $2^{1-m} \sum_{x,y} \frac{1 + (-1)^{|xy|} \cos\alpha}{2} |x\rangle\langle y|$, which "
    r"is the decohered red spider of $p = \frac{1 - \cos\alpha}{2}$.",
    DERIVATION,
    _GENERAL,
    note=r"At every size both spiders are proved to be their own states in one context, and the states are evaluated. "
    r"The sum is then eq:red-spider. With no leg it gives $1 + \cos\alpha$, which is right.",
)
def _red(evidence: Evidence) -> None:
    turned = phase(symbol("alpha"))
    for n, m in arities(2):
        decohered, size = interpret(xspider(n, m, ALPHA)).decohered(), 2 * HALF**m
        amplitudes = pure(_by_parity(n, m, (1 + turned) / 2, (1 - turned) / 2))
        evidence.equal(f"the pure form {n} -> {m}", decohered, amplitudes.decohered().scaled(size))
        evidence.equal(f"the matrix {n} -> {m}", decohered, classical(_by_parity(n, m, size * (1 - _P), size * _P)))
        evidence.equal(f"the generator {n} -> {m}", decohered, interpret(red(n, m, var("p")), {"p": _P}))
    evidence.written("any_decohered_red", "any_red_from_coin")


@section.states(
    "example:biased-coin",
    r"The decohered red state is the density matrix with $1 - p$ and $p$ on its diagonal: $|0\rangle\langle 0|$ at "
    r"$p = 0$ and $|1\rangle\langle 1|$ at $p = 1$.",
    EVALUATION,
    "all angles",
)
def _coin(evidence: Evidence) -> None:
    evidence.equal("any angle", interpret(decohere(xspider(0, 1, ALPHA)))([[1]]), [[1 - _P, 0], [0, _P]])
    evidence.equal("p = 0", interpret(decohere(xspider(0, 1))), pure([[1], [0]]))
    evidence.equal("p = 1", interpret(decohere(xspider(0, 1, PI))), pure([[0], [1]]))


@section.states(
    "eq:green-from-red",
    r"$\frac{2}{1 + \cos\alpha}$ times the decohered red state is the column $(1, \mu)$, with "
    r"$\mu = \frac{1 - \cos\alpha}{1 + \cos\alpha} = \frac{p}{1 - p}$.",
    EVALUATION,
    "all angles but pi",
)
def _green_from_red(evidence: Evidence) -> None:
    scaled = interpret(decohere(xspider(0, 1, ALPHA))).scaled(2 / (1 + _COSINE))
    evidence.equal("the column", scaled, classical([[1], [_MU]]))
    evidence.equal("the weight", _MU, _P / (1 - _P))


@section.states(
    "eq:embedded-generators",
    r"The decohered red spider of $p$ is the red spider of $\arccos(1 - 2p)$ between decoherences. The green spider of "
    r"$\mu$ is $\frac{1 + \mu}{2}$ times a decohered green spider with one more input, which holds the red state of "
    r"$\arccos(1 - 2\frac{\mu}{1 + \mu})$.",
    DERIVATION,
    f"{ALL_SIZES} and parameters",
    note=r"The scalar $\frac{1 + \mu}{2}$ is needed. The red state is decohered too, which matters when $n = m = 0$. "
    "As in eq:decohered-red, every size is reduced to the states, which are evaluated.",
    inferred=True,
)
def _embedded_generators(evidence: Evidence) -> None:
    evidence.equal("the angle of red", 1 - 2 * _P, _COSINE)
    evidence.equal("the angle of green", 1 - 2 * _MU / (1 + _MU), _COSINE)
    for n, m in arities(2):
        flipping = interpret(between_decoherences(xspider(n, m, ALPHA)))
        evidence.equal(f"red {n} -> {m}", interpret(embed(red(n, m, var("p"))), {"p": _P}), flipping)
        weighing = xspider(0, 1, ALPHA) @ side_by_side(WIRE, n) >> between_decoherences(zspider(n + 1, m))
        embedded = interpret(embed(green(n, m, var("mu"))), {"mu": _MU})
        evidence.equal(f"green {n} -> {m}", embedded, interpret(weighing).scaled((1 + _MU) / 2))
    evidence.written("any_measured_red", "any_embedded_red", "any_measured_green", "any_embedded_green")


@section.states(
    "remark:M/as-printed",
    r"Rule M at $\mu = 0$ is the decohered form of the equality between the red state of $\frac{\pi}{2}$ and the green "
    r"state of $-\frac{\pi}{2}$.",
    EVALUATION,
    "mu = 0",
    note=r"On the left is the decohered green state, and on the right the green state of weight $0$ from rule M.",
)
def _remark_as_printed(evidence: Evidence) -> None:
    evidence.written("M_as_printed")
    evidence.prove(claim("remark_as_printed", decohere(zspider(0, 1, -PI / 2)), green(0, 1, 0)))


@section.states(
    "remark:M",
    r"The red state of $\frac{\pi}{2}$ is the green state of $-\frac{\pi}{2}$, and they decohere to the two sides of "
    r"rule M at $\mu = 1$.",
    EVALUATION,
    "the equation itself",
)
def _remark(evidence: Evidence) -> None:
    evidence.written("quarter_turns")
    evidence.prove(claim("quarter_turns", xspider(0, 1, PI / 2), zspider(0, 1, -PI / 2)))
    evidence.prove(claim("green_side", decohere(zspider(0, 1, -PI / 2)), green(0, 1, 1)))
    evidence.prove(claim("red_side", decohere(xspider(0, 1, PI / 2)), red(0, 1, Fraction(1, 2))))
