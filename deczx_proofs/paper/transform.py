"""Section 5.2 of the paper: the diagrammatic Fourier transform, and the equations in its proofs."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..calculi.decohered import L
from ..exact.domain import Comparison
from ..exact.errors import Undecided
from ..exact.expr import Expr, Operand, as_expr, num, var
from ..families.summary import ALL_SIZES
from ..kernel.forms import BIT
from ..prover.decohered.paper_forms import fourier_form
from ..scalable import from_matrix
from ..scalable.fourier import fourier_state, fourier_weights, is_odd
from ..scalable.laws import product_of
from ..soundness import prove_character_sum
from ..soundness.algebra import equal, in_range, total
from ..soundness.fourier import fourier_obligations
from ..soundness.obligation import Obligation
from .evidence import DIRECT, NO_PARAMETERS, Evidence
from .finding import DERIVATION, INSTANCES, SOLVER
from .samples import SYMBOLS, family
from .statement import ALL_ARITIES, Section

section = Section("The diagrammatic Fourier transform")

_SUMS = "Exchanging and splitting finite sums is taken for granted."
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53)


def require_weight_count(evidence: Evidence, vector: Sequence[Operand], found: int, wanted: int) -> None:
    entries = ", ".join(map(str, vector))
    evidence.require(found == wanted, f"The vector ({entries}) needs {found} weights other than 1, not {wanted}.")


def _count_weights(evidence: Evidence, wires: int, wanted: int) -> None:
    vector = _PRIMES[: 2**wires]
    state = from_matrix([[entry] for entry in vector], NO_PARAMETERS)
    form = fourier_form(state, options=DIRECT)
    evidence.accept(form.certificate, state, form.diagram)
    require_weight_count(evidence, vector, len(form.weights), wanted)


@section.states(
    "def:fourier-form/as-printed",
    r"A Fourier normal form on $n$ wires has a vector $\lambda$ of length $2^{n-1}$.",
    DERIVATION,
    "n = 2",
)
def fourier_length_as_printed(evidence: Evidence) -> None:
    _count_weights(evidence, 2, 2 ** (2 - 1))


@section.states(
    "def:fourier-form",
    r"A Fourier normal form on $n$ wires has a vector $\lambda$ of length $2^n - 1$, and some vectors need all of it.",
    INSTANCES,
    "n up to 4",
)
def fourier_length(evidence: Evidence) -> None:
    for wires in range(5):
        _count_weights(evidence, wires, 2**wires - 1)


def fourier_entries(weights: Sequence[Operand], entry: Operand) -> list[Expr]:
    """Lambda times the product over y of lambda_y^(x.y), for each x."""
    by_subset = list(enumerate(map(as_expr, weights), 1))
    return [entry * product_of([w for y, w in by_subset if is_odd(x, y)]) for x in range(len(weights) + 1)]


@section.states(
    "eq:fourier-interpretation",
    r"A Fourier normal form denotes $\Lambda \sum_x \prod_{y \neq 0} \lambda_y^{x \cdot y} |x\rangle$.",
    DERIVATION,
    f"{ALL_SIZES} and weights",
    inferred=True,
    note=r"The diagram is inferred from this formula. Each green carries $\frac12$, so the scalar is $2^n\Lambda$. It "
    "is proved for any list of subsets $y$.",
)
def fourier_interpretation(evidence: Evidence) -> None:
    for wires in range(5):
        weights, entry = family("lambda", 2**wires - 1), var("Lambda")
        state = fourier_state(weights, entry)
        evidence.has_matrix(state, [[v] for v in fourier_entries(weights, entry)], SYMBOLS.around(state.variables()))
    evidence.pictures.append((fourier_state(family("lambda", 3), var("Lambda"), r"\boldsymbol\lambda"),))
    evidence.written("any_fourier_entry")


def _inductions(*topics: str) -> list[Obligation]:
    """The bases and steps that the proof of rule L has on these topics."""
    assert L.spectrum
    found = [o for o in fourier_obligations(L, L.spectrum) if any(topic in o.name for topic in topics)]
    if len(found) < len(topics):
        raise Undecided(f"the proof of rule L lacks an obligation about one of: {', '.join(topics)}")
    return found


def _orthogonality() -> list[Obligation]:
    """Each term is half the difference of two characters, and the character sum gives the sum of each."""
    size, same, is_zero, at_z, at_sum = map(var, ("2^n", "[y = z]", "[z = 0]", "C(z)", "C(y + z)"))
    known = [Comparison(size, ">=", num(1)), *in_range(same, BIT), *in_range(is_zero, BIT)]
    known += [equal(at_z, size * is_zero), equal(at_sum, size * same)]
    goal = Obligation("the two character sums", known, [equal(-2 / size * (at_z - at_sum) / 2, same - is_zero)])
    return [*_inductions("linear: base", "linear: step", "sum: base", "sum: step", "two characters"), goal]


def _on_logarithms(wires: int) -> list[Obligation]:
    """The two directions of the transform at one n, as linear arithmetic."""
    size = 2**wires
    v, weights, entry = family("log v", size), family("log lambda", size), var("log Lambda")
    entries = [equal(v[x], total([entry, *(weights[y] for y in range(size) if is_odd(x, y))])) for x in range(size)]
    formula = [equal(entry, v[0])]
    for y in range(1, size):
        terms = (Fraction(2 if is_odd(x, y) else -2, size) * (v[x] - v[0]) for x in range(size))
        formula.append(equal(weights[y], total(terms)))
    return [Obligation(f"uniqueness at n = {wires}", entries, formula), Obligation(f"n = {wires}", formula, entries)]


@section.states(
    "prop:uniquefnf",
    r"A vector $v$ with full support is $\Lambda \sum_x \prod_{y \neq 0} \lambda_y^{x \cdot y} |x\rangle$ for exactly "
    r"one positive $\Lambda$ and $\lambda$: $\Lambda = v_0$ and "
    r"$\lambda_y = \prod_x (v_x/v_0)^{-2(-1)^{x \cdot y}/2^n}$.",
    SOLVER,
    ALL_ARITIES,
    note=f"On logarithms, both directions are eq:fourier-orthogonality. {_SUMS} Both are also solved outright for "
    "each $n$ up to 4. That the diagram denotes this sum is eq:fourier-interpretation.",
)
def unique_fourier_form(evidence: Evidence) -> None:
    evidence.solve(_orthogonality())
    evidence.solve(obligation for wires in range(5) for obligation in _on_logarithms(wires))
    evidence.written("fourier_form")


@section.states("eq:character-sum", r"$\sum_x (-1)^{x \cdot z} = 2^n \delta_{z=0}$.", SOLVER, ALL_ARITIES)
def character_sum(evidence: Evidence) -> None:
    evidence.agree(prove_character_sum())


@section.states(
    "eq:fourier-orthogonality",
    r"$\frac{-2}{2^n} \sum_x (y \cdot x)(-1)^{x \cdot z} = \delta_{y=z} - \delta_{z=0}$.",
    SOLVER,
    ALL_ARITIES,
    note=_SUMS,
)
def orthogonality(evidence: Evidence) -> None:
    evidence.solve(_orthogonality())


@section.states(
    "eq:fourier-weights",
    r"The formula for $\lambda_z$, applied to the entries of a Fourier normal form, returns its weight $\lambda_z$.",
    INSTANCES,
    "n up to 4, for all weights",
)
def weights_come_back(evidence: Evidence) -> None:
    for wires in range(1, 5):
        weights = family("lambda", 2**wires - 1)
        evidence.same(fourier_weights(fourier_entries(weights, var("Lambda"))), weights, SYMBOLS)


@section.states(
    "eq:fourier-entries",
    r"With the weights that the formula gives, $\Lambda \prod_{y \neq 0} \lambda_y^{y \cdot x} = v_x$.",
    INSTANCES,
    "n up to 4, for all entries",
)
def entries_come_back(evidence: Evidence) -> None:
    for wires in range(1, 5):
        vector = [var("Lambda"), *family("lambda", 2**wires - 1)]
        evidence.same(fourier_entries(fourier_weights(vector), vector[0]), vector, SYMBOLS)
