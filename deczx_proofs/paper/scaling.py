"""Section 5.1 of the paper: scalable notation, and rule L."""

from __future__ import annotations

from functools import reduce
from itertools import product
from operator import matmul
from random import Random

from ..calculi.decohered import DERIVED
from ..diagram.diagram import Diagram
from ..diagram.generators import identity, spider
from ..diagram.table import GREEN, RED
from ..exact.expr import Expr, var
from ..scalable import fourier, laws
from ..scalable.binary import bits, image, number_of, rank
from ..scalable.registers import arrow, greens, reds, register_spider, register_swap
from ..soundness import refute_l_as_printed
from .calculus import state_rule
from .evidence import Evidence
from .finding import DERIVED_RULES, EVALUATION, INSTANCES, SOLVER
from .samples import SYMBOLS, family, matrices, positive, random_matrix, small_matrices
from .statement import ALL_ARITIES, Section

section = Section("Scalable notation")
derived_rules = Section(DERIVED_RULES)

_A, _B = ((1, 1), (0, 1), (1, 0)), ((1, 1, 0), (0, 1, 1))
_SIZES, _LEGS = (1, 2, 3), ((0, 1), (1, 1), (2, 2))
_SCALED = "registers of 1 to 3 wires, for all parameters"

section.cites(
    "eq:divide-gather",
    "Dividing a register and gathering it are inverse to each other.",
    inferred=True,
    note="From the paper's source for scalable notation. Here a register is its wires, so nothing is left to check.",
)


def _interleaved(legs: int, rest: int) -> Diagram:
    """From `legs` single wires above `legs` registers of `rest` wires, to registers that each start with one."""
    layers = (
        identity(k * (rest + 1) + 1) @ register_swap(legs - k - 1, rest) @ identity((legs - k - 1) * rest)
        for k in range(legs)
    )
    return reduce(Diagram.__rshift__, layers, identity(legs * (rest + 1)))


@section.states(
    "eq:register-spider",
    "A spider on registers is a spider on their first wires, beside a spider on the registers of the other wires.",
    INSTANCES,
    "2 and 3 wires, 1 to 3 legs, for all parameters",
    inferred=True,
)
def register_spiders(evidence: Evidence) -> None:
    for (colour, letter), size, legs in product(((GREEN, "mu"), (RED, "p")), (2, 3), (1, 2, 3)):
        first, *rest = parameters = family(letter, size)
        apart = spider(colour, 0, legs, first) @ register_spider(colour, 0, legs, rest) >> _interleaved(legs, size - 1)
        evidence.derive((register_spider(colour, 0, legs, parameters), apart), SYMBOLS)


@section.states(
    "eq:arrow",
    r"Matrix arrows are built by rows and by columns, and the arrow of $A$ is $|x\rangle \mapsto |Ax\rangle$.",
    INSTANCES,
    "the matrix: all A up to 3 by 3; the induction: all A of 2 by 2",
    inferred=True,
)
def arrows(evidence: Evidence) -> None:
    evidence.show(laws.arrow_of_rows(_A[:1], _A[1:]))
    evidence.show(laws.arrow_of_columns([row[:1] for row in _B], [row[1:] for row in _B]))
    for rows, columns in product(_SIZES, repeat=2):
        for a in matrices(rows, columns):
            images = [number_of(image(a, bits(x, columns))) for x in range(2**columns)]
            evidence.has_matrix(arrow(a), [[int(y == moved) for moved in images] for y in range(2**rows)])
    for a in matrices(2, 2):
        evidence.derive(laws.arrow_of_rows(a[:1], a[1:]))
        evidence.derive(laws.arrow_of_columns([row[:1] for row in a], [row[1:] for row in a]))


@section.states(
    "prop:matrules",
    "Arrows are copied and discarded by greens, and pass through XOR. In sequence they multiply, and between a copy "
    "and an XOR they add. The mirror image undoes an injective or a surjective arrow.",
    INSTANCES,
    "all A up to 2 by 2, and samples of 3 by 4 and 4 by 3",
    inferred=True,
    note="The paper refers to the scalable ZX-calculus for the proofs. These are the usual laws, with exact scalars.",
)
def arrow_laws(evidence: Evidence) -> None:
    evidence.written("arrow_copy", "arrow_product")
    shown = laws.arrow_copy(_A), laws.arrow_discard(_A), laws.arrow_xor(_A), laws.arrow_word(_A, (1, 0))
    for law in (*shown, laws.arrow_product(_A, _B), laws.arrow_sum(_A, _A[::-1])):
        evidence.show(law)
    evidence.show(laws.arrow_injective(_A))
    evidence.show(laws.arrow_surjective(_B))
    random = Random(1)
    for a in (*small_matrices(), random_matrix(random, 3, 4), random_matrix(random, 4, 3)):
        rows, columns = len(a), len(a[0])
        instances = [laws.arrow_copy(a), laws.arrow_discard(a), laws.arrow_xor(a)]
        instances.append(laws.arrow_word(a, random_matrix(random, 1, columns)[0]))
        instances.append(laws.arrow_product(a, random_matrix(random, 2, rows)))
        instances.append(laws.arrow_sum(a, random_matrix(random, rows, columns)))
        instances += [laws.arrow_injective(a)] if rank(a) == columns else []
        instances += [laws.arrow_surjective(a)] if rank(a) == rows else []
        for law in instances:
            evidence.derive(law)


def _two(first: str, second: str, size: int) -> tuple[list[Expr], list[Expr]]:
    return family(first, size), family(second, size)


@section.states("rule:sF1", "Green registers fuse, and their weights multiply wire by wire.", INSTANCES, _SCALED, True)
def scaled_green_fusion(evidence: Evidence) -> None:
    evidence.written("sF1")
    evidence.show(laws.sF1(*_two("mu", "nu", 2), 2, 2), SYMBOLS)
    for size, legs in product(_SIZES, _LEGS):
        evidence.derive(laws.sF1(*_two("mu", "nu", size), *legs), SYMBOLS)


@section.states("rule:sF2", r"Red registers fuse, and their flips combine by $\oplus$.", INSTANCES, _SCALED, True)
def scaled_red_fusion(evidence: Evidence) -> None:
    evidence.written("sF2")
    evidence.show(laws.sF2(*_two("p", "q", 2), 2, 2), SYMBOLS)
    for size, legs in product(_SIZES, _LEGS):
        evidence.derive(laws.sF2(*_two("p", "q", size), *legs), SYMBOLS)


@section.states("rule:sM", "Rule M holds on a register, wire by wire.", INSTANCES, _SCALED, True)
def scaled_coins(evidence: Evidence) -> None:
    evidence.written("sM")
    evidence.show(laws.sM(family("mu", 2)), SYMBOLS)
    for size in _SIZES:
        evidence.derive(laws.sM(family("mu", size)), SYMBOLS)


@section.states(
    "eq:scaled-rules",
    "Spiders on registers satisfy the other rules as well: the identities, and B1 to B4.",
    INSTANCES,
    "registers of 1 to 3 wires",
    inferred=True,
)
def scaled_rules(evidence: Evidence) -> None:
    for size in _SIZES:
        wire, copy, add = identity(size), greens(1, 2, size), reds(2, 1, size)
        discard, word = greens(1, 0, size), reds(0, 1, bits(5, size))
        crossed = reduce(matmul, (wire, register_swap(size, size), wire))
        (evidence.show if size == 2 else evidence.derive)((add >> copy, copy @ copy >> crossed >> add @ add))
        evidence.derive((word >> copy, word @ word))
        evidence.derive((add >> discard, discard @ discard))
        evidence.derive((word >> discard, identity(0)))
        evidence.derive((greens(1, 1, size), wire))
        evidence.derive((reds(1, 1, size), wire))


_POSITIVE = positive("lambda", "mu_1", "mu_2")
_NU = r"$\nu_x = \prod_y \bigl((\prod_i \mu_i^{X_i} + \lambda \prod_i \mu_i^{1-X_i})/s\bigr)^{-2(-1)^{x \cdot y}/2^n}$"


@section.states(
    "rule:L/as-printed",
    f"Rule L holds with {_NU.replace('X', 'x')}.",
    EVALUATION,
    "n = 1, λ = 2, μ = 3",
    note=r"The base does not depend on $y$, so the exponents cancel and every $\nu_x$ is $1$.",
)
def rule_l_as_printed(evidence: Evidence) -> None:
    evidence.written("L_as_printed")
    found = refute_l_as_printed(2, [3])
    evidence.require(found is None, f"The {found and found.fault}.")


@section.states(
    "rule:L",
    rf"Rule L holds with {_NU.replace('X', 'y')}, where $s = 1 + \lambda \prod_i \mu_i$.",
    SOLVER,
    ALL_ARITIES,
    inferred=True,
    note="Its right side carries the scalar $s/2$. The solver proves the rule that the checker applies. The two "
    r"sides are also built from this formula, on registers of up to 3 wires, and rewritten into each other.",
)
def rule_l(evidence: Evidence) -> None:
    evidence.sound("L")
    evidence.written("L_corrected")
    evidence.derive(fourier.L(var("lambda"), family("mu", 1)), _POSITIVE)
    evidence.show(fourier.L(var("lambda"), family("mu", 2)), _POSITIVE)
    evidence.derive(fourier.L(2, [3, 5, 7]))


for _rule in DERIVED:
    state_rule(derived_rules, _rule.name, inferred=False)
