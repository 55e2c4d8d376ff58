"""Section 4 of the paper: the generators and the rules."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from operator import methodcaller

from ..calculi.decohered import BIALGEBRA_NAMES, RULES
from ..diagram.generators import CAP, CUP, SWAP, green, identity, red, scalar
from ..exact.expr import Operand, num, var, xor
from ..families.summary import ALL_SIZES
from ..kernel.forms import PROBABILITY
from ..soundness import prove_graph_formula
from ..soundness.algebra import equal, in_range
from ..soundness.obligation import Obligation
from .evidence import Evidence
from .finding import DERIVATION, EVALUATION, SOLVER
from .samples import SYMBOLS, family
from .statement import ALL_ARITIES, Section

section = Section("The decohered ZX-calculus")
p, q, r = map(var, "pqr")
_FLIP = SYMBOLS.around("p")
_NAMED_IN_THE_PAPER = ("F1", "F2", "V2", "M")


@section.states(
    "eq:generators",
    "The table of generators gives each diagram a matrix that depends only on its graph.",
    SOLVER,
    ALL_ARITIES,
    note="The formula on graphs, by which the rules are judged, is proved equal to composing those matrices.",
)
def generators(evidence: Evidence) -> None:
    evidence.agree(prove_graph_formula())


@section.states(
    "eq:generator-matrices",
    r"The cup is $\frac12(|00\rangle + |11\rangle)$, the cap is $2(\langle 00| + \langle 11|)$, and a green spider is "
    r"$2^{n-1}(|0 \dots 0\rangle\langle 0 \dots 0| + \mu |1 \dots 1\rangle\langle 1 \dots 1|)$. Wires, the swap and "
    "scalars are themselves.",
    DERIVATION,
    f"{ALL_SIZES} and weights",
)
def generator_matrices(evidence: Evidence) -> None:
    half, (mu,) = num(1) / 2, family("mu", 1)
    weights, unit = SYMBOLS.around(mu.variables()), [[int(x == y) for x in range(4)] for y in range(4)]
    evidence.has_matrix(identity(2), unit)
    evidence.has_matrix(SWAP, [unit[row] for row in (0, 2, 1, 3)])
    evidence.has_matrix(CUP, [[half], [0], [0], [half]])
    evidence.has_matrix(CAP, [[2, 0, 0, 2]])
    evidence.has_matrix(scalar(mu), [[mu]], weights)
    for inputs, outputs in product(range(4), repeat=2):
        rows = [[num(0)] * 2**inputs for _ in range(2**outputs)]
        rows[0][0] += half * 2**inputs
        rows[-1][-1] += half * 2**inputs * mu
        evidence.has_matrix(green(inputs, outputs, mu), rows, weights)
    evidence.written("any_green_entry")


def _red_matrix(inputs: int, outputs: int, of_ones: Callable[[int], Operand]) -> list[list[Operand]]:
    scale = num(2) ** (1 - outputs)
    return [[scale * of_ones(x.bit_count() + y.bit_count()) for y in range(2**inputs)] for x in range(2**outputs)]


@section.states(
    "eq:red-spider/as-printed",
    r"A red spider has the coefficient $1-p$ where $|xy| = 0$ and $p$ where $|xy| = 1$. "
    "Here $|xy|$ is the number of ones.",
    EVALUATION,
    "1 → 1",
    note=r"No case covers $|xy| \geq 2$. If those terms are left out, the paper's own matrix of a flip is missed.",
)
def red_spider_as_printed(evidence: Evidence) -> None:
    cases = {0: 1 - p, 1: p}
    evidence.has_matrix(red(1, 1, p), _red_matrix(1, 1, lambda ones: cases.get(ones, 0)), _FLIP)


@section.states(
    "eq:red-spider",
    "A red spider has the coefficient $1-p$ where $|xy|$ is even and $p$ where it is odd.",
    DERIVATION,
    f"{ALL_SIZES} and probabilities",
)
def red_spider(evidence: Evidence) -> None:
    for inputs, outputs in product(range(4), repeat=2):
        wanted = _red_matrix(inputs, outputs, lambda ones: p if ones % 2 else 1 - p)
        evidence.has_matrix(red(inputs, outputs, p), wanted, _FLIP)
    evidence.written("any_red_entry")


def state_rule(within: Section, name: str, inferred: bool = True) -> None:
    """A rule of the kernel, proved for all arities."""
    note = "The name is not in the paper's text." * (inferred and name not in _NAMED_IN_THE_PAPER)
    within.states(f"rule:{name}", RULES[name].summary, SOLVER, ALL_ARITIES, inferred, note)(methodcaller("sound", name))


def _state_bialgebra(name: str, summed: int, copied: int) -> None:
    text = f"Rule B with {summed} other legs on the red spider and {copied} on the green."
    note = "Which case bears this name is a guess."
    section.states(f"rule:{name}", text, SOLVER, f"m = {summed}, n = {copied}", True, note)(methodcaller("sound", "B"))


for _name in ("F1", "F2", "V1", "V2", "B"):
    state_rule(section, _name)
for _shape, _name in BIALGEBRA_NAMES.items():
    _state_bialgebra(_name, *_shape)
for _name in ("M", "S1", "S2", "Z"):
    state_rule(section, _name)


@section.states(
    "eq:xor",
    r"On $[0, 1]$, $p \oplus q = p + q - 2pq$ is commutative and associative, with $p \oplus 0 = p$, "
    r"$p \oplus \frac12 = \frac12$ and $p \oplus 1 = 1 - p$.",
    SOLVER,
    "all probabilities",
)
def xor_monoid(evidence: Evidence) -> None:
    half = num(1) / 2
    laws = [equal(xor(p, q), xor(q, p)), equal(xor(p, xor(q, r)), xor(xor(p, q), r)), *in_range(xor(p, q), PROBABILITY)]
    laws += [equal(xor(p, 0), p), equal(xor(p, half), half), equal(xor(p, 1), 1 - p)]
    evidence.solve([Obligation("the laws of XOR", [c for x in (p, q, r) for c in in_range(x, PROBABILITY)], laws)])


@section.states(
    "example:red-states",
    r"The red states of parameters $0$, $1$ and $p$ are $|0\rangle$, $|1\rangle$ and the distribution $(1-p, p)$.",
    EVALUATION,
    "all p",
)
def red_states(evidence: Evidence) -> None:
    evidence.has_matrix(red(0, 1), [[1], [0]])
    evidence.has_matrix(red(0, 1, 1), [[0], [1]])
    evidence.has_matrix(red(0, 1, p), [[1 - p], [p]], _FLIP)
    evidence.written("biased_coin")


@section.states("example:flip", r"The red spider $1 \to 1$ flips its bit with probability $p$.", EVALUATION, "all p")
def flip(evidence: Evidence) -> None:
    evidence.has_matrix(red(1, 1, p), [[1 - p, p], [p, 1 - p]], _FLIP)


@section.states("example:not", r"The red spider $1 \to 1$ of parameter $1$ is the NOT gate.", EVALUATION, "1 → 1")
def negation(evidence: Evidence) -> None:
    evidence.has_matrix(red(1, 1, 1), [[0, 1], [1, 0]])
    evidence.written("not_gate")


@section.states(
    "example:coin",
    r"By rule M, the plain green state is the red state of parameter $\frac12$: a fair coin.",
    DERIVATION,
    "0 → 1",
    inferred=True,
)
def coin(evidence: Evidence) -> None:
    evidence.has_matrix(green(0, 1), [[num(1) / 2], [num(1) / 2]])
    evidence.written("fair_coin")
