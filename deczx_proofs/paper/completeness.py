"""Section 5.4 of the paper: the normal form, universality and completeness."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from random import Random

from ..diagram.diagram import Diagram
from ..diagram.generators import green, red, scalar
from ..exact.expr import Operand, num, var
from ..families.summary import ALL_SIZES
from ..prover.decohered.paper_forms import NormalForm, normal_form
from ..scalable import from_matrix
from ..scalable.binary import Bits, Matrix, bits, multiply, number_of, transpose, word
from ..scalable.fourier import fourier_state, fourier_weights, is_odd
from ..scalable.laws import product_of
from ..scalable.registers import arrow, as_map, as_state, reds
from ..scalable.support import Support, stray_triple
from . import parametrising as ways
from .affine import points
from .evidence import DIRECT, NO_PARAMETERS, Evidence, numeric_matrix
from .finding import DERIVATION, EVALUATION, INSTANCES
from .samples import SYMBOLS, affine_subspaces, family, invertible, random_diagram, random_vector
from .statement import Section
from .transform import fourier_entries, require_weight_count

section = Section("The normal form")

_SUPPORTS = "each of the 66 affine supports on up to 3 wires, with random entries"
_ZERO = red(0, 1) >> red(1, 0, 1)
_EMPTY = "The proof of prop:paramaff takes an affine subspace to be non-empty."


def _diagrams(seed: int, count: int) -> Iterator[Diagram]:
    random = Random(seed)
    return (random_diagram(random, k % 3, k // 3 % 3) for k in range(count))


def _vectors(seed: int) -> Iterator[tuple[int, tuple[int, ...], list[Fraction]]]:
    random = Random(seed)
    return ((n, support, random_vector(random, support, n)) for n in range(4) for support in affine_subspaces(n))


def _column(vector: Sequence[Operand]) -> list[list[Operand]]:
    return [[entry] for entry in vector]


def _as_matrix(vector: Sequence[Operand], inputs: int) -> list[list[Operand]]:
    height = len(vector) >> inputs
    return [list(vector[row::height]) for row in range(height)]


def _support(diagram: Diagram) -> list[int]:
    vector = [entry for column in zip(*numeric_matrix(diagram), strict=True) for entry in column]
    return [index for index, entry in enumerate(vector) if entry != num(0)]


def _denoted(form: NormalForm) -> list[Operand]:
    """The vector that the paper's formula gives for these data."""
    reached = points(form.A, form.x)
    weights = [form.weights.get(word(bits(z, len(reached).bit_length() - 1)), 1) for z in range(1, len(reached))]
    values = dict(zip(reached, fourier_entries(weights, form.Lambda), strict=True))
    return [values.get(index, 0) for index in range(2 ** len(form.x))]


def _is_shaped(A: Matrix, x: Bits) -> bool:
    columns = list(map(number_of, transpose(A)))
    return ways.column_reduced(columns, len(x)) and ways.zero_on_pivots(columns, number_of(x))


def _certified_form(evidence: Evidence, diagram: Diagram) -> NormalForm:
    form = normal_form(diagram, options=DIRECT)
    evidence.accept(form.certificate, diagram, form.diagram)
    return form


@section.states(
    "prop:mapstate",
    r"Bending the inputs of $D$ round gives a state $\lceil D \rceil$ with the same support, and bending them back "
    "gives $D$. So two maps are equal just when their states are.",
    INSTANCES,
    "18 random diagrams of up to 8 spiders, 2 inputs and 2 outputs",
    inferred=True,
    note=r"Each cup carries $\frac12$, so the entries of $\lceil D \rceil$ are $2^{-n}$ times those of $D$.",
)
def map_state_duality(evidence: Evidence) -> None:
    shown = arrow([[1, 1], [0, 1], [1, 0]])
    evidence.show((as_map(as_state(shown), 2), shown))
    for diagram in _diagrams(5, 18):
        state = as_state(diagram)
        evidence.derive((as_map(state, diagram.inputs), diagram))
        columns = zip(*numeric_matrix(diagram), strict=True)
        evidence.has_matrix(state, [[entry / 2**diagram.inputs] for column in columns for entry in column])


@section.states(
    "def:normal-form/as-printed",
    r"A normal form with $k$ free wires has a vector $\lambda$ of length $2^{k-1}$.",
    DERIVATION,
    "n = 3, k = 2",
)
def normal_form_length_as_printed(evidence: Evidence) -> None:
    vector = [2, 0, 0, 3, 0, 5, 7, 0]
    form = _certified_form(evidence, from_matrix(_column(vector), NO_PARAMETERS))
    require_weight_count(evidence, vector, len(form.weights), 2 ** (len(form.A[0]) - 1))


@section.states(
    "def:normal-form",
    r"In a normal form $A$ is injective and column reduced, $x$ is $0$ on the pivot rows of $A$, and $\lambda$ has "
    "length $2^k - 1$. Its compact picture is equal to the diagram that is drawn spider by spider.",
    INSTANCES,
    _SUPPORTS,
    inferred=True,
)
def normal_form_shape(evidence: Evidence) -> None:
    evidence.pictures.append(
        (normal_form(fourier_state([2, 3, 5]) >> arrow([[1, 0], [0, 1], [1, 1]]) >> reds(1, 1, [0, 0, 1])).compact,)
    )
    for _, support, vector in _vectors(6):
        form = normal_form(from_matrix(_column(vector), NO_PARAMETERS), options=DIRECT)
        sets = {word(bits(subset, len(support).bit_length() - 1)) for subset in range(1, len(support))}
        evidence.require(_is_shaped(form.A, form.x) and form.weights.keys() <= sets, f"The normal form is {form}.")
        evidence.derive((form.diagram, form.compact))


@section.states(
    "prop:diagtonf/as-printed",
    r"Every state can be rewritten in a normal form, which has $\Lambda > 0$.",
    DERIVATION,
    "0 → 0",
    note=r"A normal form has the entry $\Lambda$ at $x$, and the rules are sound. Zero diagrams also need rule Z.",
)
def normalisation_as_printed(evidence: Evidence) -> None:
    evidence.written("zero_diagram")
    entry = _certified_form(evidence, _ZERO).Lambda
    evidence.require(entry != num(0), f"The value of `red(0, 1) ; red(1, 0, 1)` is {entry}.")


@section.states(
    "prop:diagtonf",
    "Every diagram can be rewritten in normal form, or else, by rule Z, as the scalar $0$ with a green on each wire.",
    INSTANCES,
    "90 random diagrams of up to 8 spiders and 4 wires, and a zero one",
    note="The proof leaves green spiders of weight $0$ in a diagram that it calls affine. Rules F1 and M remove them.",
)
def normalisation(evidence: Evidence) -> None:
    evidence.written("zero_weight", "zero_wire")
    for diagram in (*_diagrams(7, 90), _ZERO @ green(1, 2, 3)):
        evidence.has_matrix(diagram, _as_matrix(_denoted(_certified_form(evidence, diagram)), diagram.inputs))


@section.states(
    "eq:normal-form-interpretation",
    r"A normal form denotes $\Lambda \sum_y \prod_{z \neq 0} \lambda_z^{z \cdot y} |Ay + x\rangle$.",
    DERIVATION,
    f"{ALL_SIZES}, matrices and weights",
    inferred=True,
    note="It is eq:fourier-interpretation, followed by a map that is proved to take each word $y$ to $Ay + x$.",
)
def normal_form_interpretation(evidence: Evidence) -> None:
    for wires in range(3):
        for support in affine_subspaces(wires):
            (A, x), weights, entry = Support.of(support, wires), family("lambda", len(support) - 1), var("Lambda")
            state = fourier_state(weights, entry) >> arrow(A, len(support).bit_length() - 1) >> reds(1, 1, x)
            values = dict(zip(points(A, x), fourier_entries(weights, entry), strict=True))
            evidence.has_matrix(state, [[values.get(z, 0)] for z in range(2**wires)], SYMBOLS.around(state.variables()))
    evidence.written("any_fourier_entry", "any_placed")


@section.states(
    "example:and",
    "The support of the AND gate is not affine.",
    EVALUATION,
    "2 → 1",
    note=r"It holds $00 \to 0$, $01 \to 0$ and $10 \to 0$, but not their sum $11 \to 0$.",
)
def and_gate(evidence: Evidence) -> None:
    rows = [[1, 1, 1, 0], [0, 0, 0, 1]]
    support = [inputs << 1 | output for inputs, output in product(range(4), range(2)) if rows[output][inputs]]
    evidence.require(stray_triple(support) == (0b000, 0b010, 0b100), "The sum of those three is in the support.")


@section.states(
    "prop:paramaff/as-printed",
    r"An affine support is $\operatorname{Im}(A) + x$ for a unique $x \in \operatorname{Im}(A)^\perp$.",
    EVALUATION,
    "n = 2",
    note=r"Over $\mathbb{F}_2$ a subspace can meet its orthogonal: take $A = (1, 1)^\top$. The definition of the "
    "normal form and the proof of prop:diagtonf rely on the same step.",
)
def offset_as_printed(evidence: Evidence) -> None:
    ways.require_one_way(evidence, 2, ways.column_reduced, ways.orthogonal)


@section.states(
    "prop:paramaff/echelon/as-printed",
    r"An affine support is $\operatorname{Im}(A) + x$ for a unique injective $A$ in row reduced echelon form.",
    EVALUATION,
    "n = 2",
    note="Such a matrix is an identity above rows of zeros. The definition of the normal form has the same words.",
)
def echelon_as_printed(evidence: Evidence) -> None:
    ways.require_one_way(evidence, 2, ways.row_reduced, ways.zero_on_pivots)


@section.states(
    "prop:paramaff/entries/as-printed",
    r"The entries on the support form a vector $u \in \mathbb{F}_2^k$.",
    EVALUATION,
    "n = k = 1",
    note="The proof of prop:uniquenf repeats this.",
)
def entries_as_printed(evidence: Evidence) -> None:
    u = [entry for (entry,) in numeric_matrix(green(0, 1, 4))]
    is_word = len(u) == 1 and set(u) <= {num(0), num(1)}
    evidence.require(is_word, f"For `green(0, 1, 4)`, k = 1 and u = ({', '.join(map(str, u))}).")


@section.states(
    "prop:paramaff",
    r"A vector with affine support is $\sum_y u_y |Ay + x\rangle$ for a unique injective, column reduced $A$, a unique "
    "$x$ that is $0$ on its pivot rows, and a unique positive vector $u$ of length $2^k$.",
    INSTANCES,
    "every affine support on up to 4 wires",
    note="Since $A$ is injective, $u$ is the list of the entries on the support.",
)
def parametrisation(evidence: Evidence) -> None:
    for wires in range(5):
        ways.require_one_way(evidence, wires, ways.column_reduced, ways.zero_on_pivots)
        for support in affine_subspaces(wires):
            A, x = Support.of(support, wires)
            is_found = _is_shaped(A, x) and sorted(points(A, x)) == list(support)
            evidence.require(is_found, f"The support {support} is given A = {A} and x = {x}.")


@section.states(
    "prop:uniquenf/as-printed",
    r"In the proof, $u_y = \Lambda \prod_{z \neq 0} \lambda_y^{z \cdot y}$ for the Fourier weights $\lambda$ of $u$.",
    EVALUATION,
    "k = 2, λ = (2, 3, 5)",
)
def index_as_printed(evidence: Evidence) -> None:
    weights = [num(1), num(2), num(3), num(5)]
    printed = [product_of([weights[y] for z in range(1, 4) if is_odd(z, y)]) for y in range(4)]
    evidence.has_matrix(fourier_state(weights[1:]), _column(printed))


def _rebuilt(random: Random, wires: int, support: Sequence[int], vector: Sequence[Fraction]) -> Diagram:
    """The same vector from another basis and another point of its support."""
    free = len(support).bit_length() - 1
    A, _ = Support.of(support, wires)
    A = multiply(A, random.choice(invertible(free))) if free else A
    x = bits(random.choice(support), wires)
    u = [vector[point] for point in points(A, x)]
    return fourier_state(fourier_weights(u), u[0]) >> arrow(A, free) >> reds(1, 1, x)


@section.states(
    "prop:uniquenf",
    r"A vector with affine support has exactly one normal form. "
    r"Its entries are $u_y = \Lambda \prod_{z \neq 0} \lambda_z^{z \cdot y}$.",
    INSTANCES,
    _SUPPORTS,
    note="Each vector is built twice, from different bases, and both are rewritten to one form that denotes it.",
)
def unique_normal_form(evidence: Evidence) -> None:
    random = Random(8)
    for wires, support, vector in _vectors(9):
        states = from_matrix(_column(vector), NO_PARAMETERS), _rebuilt(random, wires, support, vector)
        first, second = (_certified_form(evidence, state) for state in states)
        evidence.require(first.diagram.wiring == second.diagram.wiring, f"{vector} has two normal forms.")
        evidence.has_matrix(first.diagram, _column(vector))
        evidence.has_matrix(first.diagram, _column(_denoted(first)))


@section.states(
    "eq:universality",
    r"If a state has the entries of $M$, bending $n$ of its wires back gives $M$, with the scalar $2^{-n}$.",
    INSTANCES,
    _SUPPORTS,
    inferred=True,
    note="Each cap carries $2$. The text mentions no scalar here, though its figure may hold one.",
)
def bending_back(evidence: Evidence) -> None:
    for k, (wires, _, vector) in enumerate(_vectors(10)):
        inputs = k % (wires + 1)
        bent = scalar(Fraction(1, 2**inputs)) @ as_map(from_matrix(_column(vector), NO_PARAMETERS), inputs)
        evidence.has_matrix(bent, _as_matrix(vector, inputs))


@section.states(
    "thm",
    "The calculus is universal and complete for non-negative matrices with affine support.",
    INSTANCES,
    f"universality: {_SUPPORTS}; completeness: 60 random diagrams of up to 8 spiders and 4 wires",
    note="Each random diagram is rewritten, through its normal form, to the diagram that is built from its matrix.",
)
def theorem(evidence: Evidence) -> None:
    evidence.written("channel")
    for wires, _, vector in _vectors(11):
        for inputs in range(wires + 1):
            rows = _as_matrix(vector, inputs)
            evidence.has_matrix(from_matrix(rows, NO_PARAMETERS), rows)
    for diagram in _diagrams(12, 60):
        evidence.derive((diagram, from_matrix(numeric_matrix(diagram), NO_PARAMETERS)))


def _require_affine(evidence: Evidence, diagram: Diagram, described: str, or_zero: bool) -> None:
    support = _support(diagram)
    evidence.require(support or or_zero, f"The support of {described} is empty.")
    evidence.require(stray_triple(support) is None, f"The support of {described} is {support}.")


@section.states(
    "remark:affmat/as-printed",
    "Every diagram has affine support, and the matrices with affine support form a prop.",
    EVALUATION,
    "0 → 1 → 0",
    note=rf"{_EMPTY} The composite of $|0\rangle$ and $\langle 1|$ is $0$. If the empty set is counted as affine, "
    "prop:paramaff and prop:uniquenf fail for the zero vector instead.",
)
def closure_as_printed(evidence: Evidence) -> None:
    _require_affine(evidence, _ZERO, "`red(0, 1) ; red(1, 0, 1)`", or_zero=False)


@section.states(
    "remark:affmat",
    "Every diagram has affine support or is zero, and such matrices are closed under both compositions.",
    INSTANCES,
    "all pairs of supports of maps 1 → 1, and 60 random diagrams",
)
def closure(evidence: Evidence) -> None:
    random = Random(13)
    maps = [from_matrix(_as_matrix(random_vector(random, s, 2), 1), NO_PARAMETERS) for s in (*affine_subspaces(2), ())]
    composites = [both for a, b in product(maps, repeat=2) for both in (a >> b, a @ b)]
    for diagram in (*composites, *_diagrams(14, 60)):
        _require_affine(evidence, diagram, str(diagram.wiring), or_zero=True)
