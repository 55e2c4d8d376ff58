"""Section 5.1 of the paper: scalable notation, and rule L."""

from __future__ import annotations

from functools import reduce
from itertools import product

from ..calculi.decohered import DERIVED
from ..diagram.diagram import Diagram
from ..diagram.generators import identity, spider
from ..diagram.table import GREEN, RED
from ..exact.expr import Expr, var
from ..families.summary import ALL_SIZES
from ..scalable import fourier, laws
from ..scalable.binary import bits, image, number_of
from ..scalable.registers import arrow, greens, reds, register_spider, register_swap
from ..soundness import refute_l_as_printed
from .calculus import state_rule
from .evidence import Evidence
from .finding import DERIVATION, DERIVED_RULES, EVALUATION, INSTANCES, SOLVER
from .samples import SYMBOLS, family, matrices, positive
from .statement import ALL_ARITIES, Section

section = Section("Scalable notation")
derived_rules = Section(DERIVED_RULES)

_A, _B = ((1, 1), (0, 1), (1, 0)), ((1, 1, 0), (0, 1, 1))
_MATRICES, _PARAMETERS = f"{ALL_SIZES} and matrices", f"{ALL_SIZES} and parameters"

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
    DERIVATION,
    _MATRICES,
    inferred=True,
)
def arrows(evidence: Evidence) -> None:
    evidence.show(laws.arrow_of_rows(_A[:1], _A[1:]))
    evidence.show(laws.arrow_of_columns([row[:1] for row in _B], [row[1:] for row in _B]))
    for rows, columns in product((1, 2), repeat=2):
        for a in matrices(rows, columns):
            images = [number_of(image(a, bits(x, columns))) for x in range(2**columns)]
            evidence.has_matrix(arrow(a), [[int(y == moved) for moved in images] for y in range(2**rows)])
    evidence.written("any_word", "any_rows", "any_columns")


@section.states(
    "prop:matrules",
    "Arrows are copied and discarded by greens, and pass through XOR. In sequence they multiply, and between a copy "
    "and an XOR they add. The mirror image undoes an injective or a surjective arrow.",
    DERIVATION,
    _MATRICES,
    inferred=True,
    note="The paper refers to the scalable ZX-calculus for the proofs. These are the usual laws, with exact scalars.",
)
def arrow_laws(evidence: Evidence) -> None:
    shown = laws.arrow_copy(_A), laws.arrow_discard(_A), laws.arrow_xor(_A), laws.arrow_word(_A, (1, 0))
    for law in (*shown, laws.arrow_product(_A, _B), laws.arrow_sum(_A, _A[::-1])):
        evidence.show(law)
    evidence.show(laws.arrow_injective(_A))
    evidence.show(laws.arrow_surjective(_B))
    evidence.written("any_copy", "any_discard", "any_xor", "any_zero", "any_product", "any_sum")
    evidence.written("any_injective", "any_surjective", "arrow_copy", "arrow_product")


def _two(first: str, second: str, size: int) -> tuple[list[Expr], list[Expr]]:
    return family(first, size), family(second, size)


@section.states(
    "rule:sF1", "Green registers fuse, and their weights multiply wire by wire.", DERIVATION, _PARAMETERS, True
)
def scaled_green_fusion(evidence: Evidence) -> None:
    evidence.show(laws.sF1(*_two("mu", "nu", 2), 2, 2), SYMBOLS)
    evidence.written("any_sF1", "sF1")


@section.states("rule:sF2", r"Red registers fuse, and their flips combine by $\oplus$.", DERIVATION, _PARAMETERS, True)
def scaled_red_fusion(evidence: Evidence) -> None:
    evidence.show(laws.sF2(*_two("p", "q", 2), 2, 2), SYMBOLS)
    evidence.written("any_sF2", "sF2")


@section.states("rule:sM", "Rule M holds on a register, wire by wire.", DERIVATION, _PARAMETERS, True)
def scaled_coins(evidence: Evidence) -> None:
    evidence.show(laws.sM(family("mu", 2)), SYMBOLS)
    evidence.written("any_sM", "sM")


@section.states(
    "eq:scaled-rules",
    "Spiders on registers satisfy the other rules as well: the identities, and B1 to B4.",
    DERIVATION,
    ALL_SIZES,
    inferred=True,
)
def scaled_rules(evidence: Evidence) -> None:
    wire, copy, add = identity(2), greens(1, 2, 2), reds(2, 1, 2)
    evidence.show((add >> copy, copy @ copy >> wire @ register_swap(2, 2) @ wire >> add @ add))
    evidence.written("any_green_wire", "any_red_wire")
    evidence.written("any_sum_copied", "any_word_copied", "any_sum_discarded", "any_word_discarded")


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
