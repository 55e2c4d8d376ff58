"""Section 4.1: the decohered generators, obtained from the quantum ones."""

from __future__ import annotations

from fractions import Fraction

from ...diagram.generators import CAP, CUP, SWAP, green, identity, red, scalar
from ...exact.expr import var
from ..diagram import DISCARD, HADAMARD, PI, decohere, embed, xspider, zspider
from ..maps import classical, interpret, pure
from ..matrices import Matrix
from ..number import HALF, Complex, symbol
from ..values import cos, phase
from .result import EVALUATION, INSTANCES, Catalogue, Equation, Equations, arities, claim
from .rules import ALPHA, WIRE, between_decoherences, side_by_side

STATEMENTS = Catalogue("The decohered generators")

_COSINE = cos(symbol("alpha"))
_P = (1 - _COSINE) / 2
_MU = (1 - _COSINE) / (1 + _COSINE)
_SMALL = "all angles, n + m <= 3"


def _by_parity(inputs: int, outputs: int, even: Complex, odd: Complex) -> Matrix:
    columns, rows = range(1 << inputs), range(1 << outputs)
    return [[odd if (x.bit_count() + y.bit_count()) % 2 else even for x in columns] for y in rows]


@STATEMENTS.add(
    "eq:decohered-wires",
    "A wire, the swap, the cup, the cap and a scalar decohere to their namesakes.",
    EVALUATION,
    "each generator, any scalar",
    "A closed loop is not a generator, and does not: it is 4 on qubits and 2 on bits.",
)
def _wires() -> Equations:
    for name, diagram in (("wire", identity()), ("swap", SWAP), ("cup", CUP), ("cap", CAP)):
        yield claim(f"decohered_{name}", decohere(diagram), diagram)
    yield claim("decohered_scalar", decohere(scalar(var("mu"))), scalar(var("mu")))


@STATEMENTS.add(
    "eq:decohered-green/as-printed",
    r"A green spider $n \to m$ loses its angle when it is decohered.",
    EVALUATION,
    "n = m = 0",
    r"With no leg there is nothing to decohere, and the spider stays $1 + \cos\alpha$.",
)
def _green_as_printed() -> Equations:
    yield claim("legless_green", decohere(zspider(0, 0, ALPHA)), green(0, 0))


@STATEMENTS.add(
    "eq:decohered-green",
    r"A green spider with at least one leg decoheres to the green spider of weight $1$. With none it is "
    r"$1 + \cos\alpha$.",
    INSTANCES,
    "all angles, n + m <= 4",
)
def _green() -> Equations:
    yield Equation("no leg", interpret(decohere(zspider(0, 0, ALPHA))), classical([[1 + _COSINE]]))
    for n, m in arities(4):
        if n + m:
            yield claim("decohered_green", decohere(zspider(n, m, ALPHA)), green(n, m))


@STATEMENTS.add(
    "eq:decohered-hadamard",
    r"The Hadamard gate decoheres to $\frac12$ times the matrix of ones, as do two green spiders with one leg each.",
    EVALUATION,
    "the equation itself",
)
def _hadamard() -> Equations:
    decohered = interpret(HADAMARD).decohered()
    yield Equation("the pure form", decohered, pure([[1, 1], [1, -1]]).decohered().scaled(HALF))
    yield Equation("the matrix", decohered, classical([[1, 1], [1, 1]]).scaled(HALF))
    yield claim("decohered_hadamard", decohere(HADAMARD), decohere(zspider(1, 0) >> zspider(0, 1)))


@STATEMENTS.add(
    "eq:decohered-discard",
    r"The discard decoheres to the row $(1\ 1)$, as does a green spider with one input.",
    EVALUATION,
    "the equation itself",
)
def _discard() -> Equations:
    yield Equation("the matrix", interpret(DISCARD).decohered(), classical([[1, 1]]))
    yield claim("decohered_discard", decohere(DISCARD), decohere(zspider(1, 0)))


@STATEMENTS.add(
    "eq:decohered-red",
    r"A red spider decoheres to $2^{1-m} \sum_{x,y} \frac{1 + (-1)^{|xy|} \cos\alpha}{2} |x\rangle\langle y|$, which "
    r"is the decohered red spider of $p = \frac{1 - \cos\alpha}{2}$.",
    INSTANCES,
    _SMALL,
    r"With no leg the formula gives $1 + \cos\alpha$, which is right.",
)
def _red() -> Equations:
    turned = phase(symbol("alpha"))
    for n, m in arities(3):
        decohered, size = interpret(xspider(n, m, ALPHA)).decohered(), 2 * HALF**m
        amplitudes = pure(_by_parity(n, m, (1 + turned) / 2, (1 - turned) / 2))
        yield Equation(f"the pure form {n} -> {m}", decohered, amplitudes.decohered().scaled(size))
        yield Equation(f"the matrix {n} -> {m}", decohered, classical(_by_parity(n, m, size * (1 - _P), size * _P)))
        yield Equation(f"the generator {n} -> {m}", decohered, interpret(red(n, m, var("p")), {"p": _P}))


@STATEMENTS.add(
    "example:biased-coin",
    r"The decohered red state is the density matrix with $1 - p$ and $p$ on its diagonal: $|0\rangle\langle 0|$ at "
    r"$p = 0$ and $|1\rangle\langle 1|$ at $p = 1$.",
    EVALUATION,
    "all angles",
)
def _coin() -> Equations:
    yield Equation("any angle", interpret(decohere(xspider(0, 1, ALPHA)))([[1]]), [[1 - _P, 0], [0, _P]])
    yield Equation("p = 0", interpret(decohere(xspider(0, 1))), pure([[1], [0]]))
    yield Equation("p = 1", interpret(decohere(xspider(0, 1, PI))), pure([[0], [1]]))


@STATEMENTS.add(
    "eq:green-from-red",
    r"$\frac{2}{1 + \cos\alpha}$ times the decohered red state is the column $(1, \mu)$, with "
    r"$\mu = \frac{1 - \cos\alpha}{1 + \cos\alpha} = \frac{p}{1 - p}$.",
    EVALUATION,
    "all angles but pi",
)
def _green_from_red() -> Equations:
    scaled = interpret(decohere(xspider(0, 1, ALPHA))).scaled(2 / (1 + _COSINE))
    yield Equation("the column", scaled, classical([[1], [_MU]]))
    yield Equation("the weight", _MU, _P / (1 - _P))


@STATEMENTS.add(
    "eq:embedded-generators",
    r"The decohered red spider of $p$ is the red spider of $\arccos(1 - 2p)$ between decoherences. The green spider of "
    r"$\mu$ is $\frac{1 + \mu}{2}$ times a decohered green spider with one more input, which holds the red state of "
    r"$\arccos(1 - 2\frac{\mu}{1 + \mu})$.",
    INSTANCES,
    "all p and mu, n + m <= 3",
    r"The scalar $\frac{1 + \mu}{2}$ is needed. The red state is decohered too, which matters when $n = m = 0$.",
    inferred=True,
)
def _embedded_generators() -> Equations:
    yield Equation("the angle of red", 1 - 2 * _P, _COSINE)
    yield Equation("the angle of green", 1 - 2 * _MU / (1 + _MU), _COSINE)
    for n, m in arities(3):
        flipping = interpret(between_decoherences(xspider(n, m, ALPHA)))
        yield Equation(f"red {n} -> {m}", interpret(embed(red(n, m, var("p"))), {"p": _P}), flipping)
        weighing = xspider(0, 1, ALPHA) @ side_by_side(WIRE, n) >> between_decoherences(zspider(n + 1, m))
        embedded = interpret(embed(green(n, m, var("mu"))), {"mu": _MU})
        yield Equation(f"green {n} -> {m}", embedded, interpret(weighing).scaled((1 + _MU) / 2))


@STATEMENTS.add(
    "remark:M/as-printed",
    r"Rule M at $\mu = 0$ is the decohered form of the equality between the red state of $\frac{\pi}{2}$ and the green "
    r"state of $-\frac{\pi}{2}$.",
    EVALUATION,
    "mu = 0",
    r"On the left is the decohered green state, and on the right the green state of weight $0$ from rule M.",
)
def _remark_as_printed() -> Equations:
    yield claim("remark_as_printed", decohere(zspider(0, 1, -PI / 2)), green(0, 1, 0))


@STATEMENTS.add(
    "remark:M",
    r"The red state of $\frac{\pi}{2}$ is the green state of $-\frac{\pi}{2}$, and they decohere to the two sides of "
    r"rule M at $\mu = 1$.",
    EVALUATION,
    "the equation itself",
)
def _remark() -> Equations:
    yield claim("quarter_turns", xspider(0, 1, PI / 2), zspider(0, 1, -PI / 2))
    yield claim("green_side", decohere(zspider(0, 1, -PI / 2)), green(0, 1, 1))
    yield claim("red_side", decohere(xspider(0, 1, PI / 2)), red(0, 1, Fraction(1, 2)))
