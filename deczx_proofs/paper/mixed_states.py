"""Section 2 of the paper: completely positive maps, and the decohered ones among them."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product
from random import Random

from ..evaluation.maps import CPMap, classical, decoherence, discard, identity, pure
from ..evaluation.matrices import Matrix, adjoint, as_matrix, kronecker, multiply, squared_moduli, unit_matrix, wires
from ..evaluation.number import ONE, ZERO, Complex, I, symbol
from ..evaluation.purification import connecting_isometry, from_purification, purify
from ..evaluation.values import phase, sqrt
from ..exact.domain import WEIGHT, Domain
from .evidence import Evidence
from .finding import EVALUATION, INSTANCES
from .samples import arities
from .statement import Section

section = Section("Mixed states")

_HADAMARD = [[sign / sqrt(2) for sign in row] for row in ((1, 1), (1, -1))]
_SMALL = "any entries, on at most one qubit on each side"
_ONE_QUBIT = list(product((0, 1), repeat=2))


def _unknowns(name: str, inputs: int, outputs: int) -> Matrix:
    return [[symbol(f"{name}_{y}_{x}") for x in range(1 << inputs)] for y in range(1 << outputs)]


def _complex_matrix(name: str, inputs: int, outputs: int) -> Matrix:
    parts = zip(_unknowns(f"re_{name}", inputs, outputs), _unknowns(f"im_{name}", inputs, outputs), strict=True)
    return [[x + I * y for x, y in zip(*rows, strict=True)] for rows in parts]


def _wave(matrix: Matrix) -> CPMap:
    """The embedding, with every symbol a weight."""
    names = {name for row in matrix for entry in row for name in entry.symbols()}
    return classical(matrix, Domain(dict.fromkeys(sorted(names), WEIGHT)))


def _roots(matrix: Matrix) -> Matrix:
    return [list(map(sqrt, row)) for row in matrix]


def _random_matrix(random: Random, inputs: int, outputs: int) -> Matrix:
    def entry() -> Complex:
        return random.randint(-2, 2) + random.randint(-2, 2) * I

    return [[entry() for _ in range(1 << inputs)] for _ in range(1 << outputs)]


def _random_map(random: Random, inputs: int, outputs: int) -> CPMap:
    return from_purification(_random_matrix(random, inputs, outputs + 1), outputs)


@section.states(
    "eq:pure-embedding",
    r"$\underline{I} = id$, $\underline{A} \circ \underline{B} = \underline{AB}$, "
    r"$\underline{A \otimes B} = \underline{A} \otimes \underline{B}$, and $\underline{wA} = \underline{A}$ for "
    r"$|w| = 1$.",
    INSTANCES,
    _SMALL,
)
def _pure_embedding(evidence: Evidence) -> None:
    rho = _complex_matrix("rho", 1, 1)
    evidence.equal("the identity", pure(unit_matrix(2))(rho), rho)
    for n, m in _ONE_QUBIT:
        a, b = _complex_matrix("a", 1, m), _complex_matrix("b", n, 1)
        evidence.equal(f"a product {n} -> {m}", pure(b) >> pure(a), pure(multiply(a, b)))
        evidence.equal(f"a phase {n} -> {m}", pure(kronecker([[phase(symbol("w"))]], a)), pure(a))
        if n + m < 2:
            evidence.equal(f"a tensor {n} -> {m}", pure(a) @ pure(b), pure(kronecker(a, b)))


@section.states(
    "eq:pure-phase",
    r"If $\underline{A} = \underline{B}$, then $A = wB$ for some $|w| = 1$.",
    INSTANCES,
    "one random matrix for each n + m <= 2",
    note=r"A matrix $B$ is computed from the map $\underline{A}$ alone, and $w$ from the two matrices.",
)
def _pure_phase(evidence: Evidence) -> None:
    random = Random(3)
    for n, m in arities(2):
        a = _random_matrix(random, n, m)
        b = purify(pure(a))
        w = connecting_isometry(b, a, m)
        evidence.equal(f"|w|^2, {n} -> {m}", squared_moduli(w), [[1]])
        evidence.equal(f"wB, {n} -> {m}", kronecker(w, b), a)


@section.states(
    "eq:pure-trace",
    r"$\underline{A}$ preserves the trace exactly when $A^\dagger A = I$: in fact "
    r"$\mathrm{tr}(A \rho A^\dagger) = \mathrm{tr}(A^\dagger A \rho)$. The discard map preserves it too, so "
    r"the same holds of the maps that $A$ purifies.",
    INSTANCES,
    "any entries, n + m <= 2",
)
def _pure_trace(evidence: Evidence) -> None:
    for n, m in arities(2):
        a, rho = _complex_matrix("a", n, m), _complex_matrix("rho", n, n)
        weighted = multiply(multiply(adjoint(a), a), rho)
        trace = [[sum(weighted[x][x] for x in range(1 << n))]]
        for kept in range(m + 1):
            evidence.equal(f"{n} -> {m}, keeping {kept}", (from_purification(a, kept) >> discard(kept))(rho), trace)
        evidence.equal(f"the discard of {n}", discard(n)(rho), [[sum(rho[x][x] for x in range(1 << n))]])


@section.states(
    "prop:cpmstruct",
    r"Any CP map is $(\mathbf{d}_k \otimes id_m) \circ \underline{A}$, and its purifications differ by an isometry on "
    r"the discarded qubits.",
    INSTANCES,
    "one random map for each n + m <= 2",
    note="This is Stinespring's theorem. Each instance is purified afresh, and the isometry is computed.",
)
def _purification(evidence: Evidence) -> None:
    random = Random(1)
    for n, m in arities(2):
        given = _random_matrix(random, n, m + 1)
        channel = from_purification(given, m)
        found = purify(channel)
        evidence.equal(f"the purification {n} -> {m}", from_purification(found, m), channel)
        v = connecting_isometry(found, given, m)
        evidence.equal(f"V†V, {n} -> {m}", multiply(adjoint(v), v), unit_matrix(len(v[0])))
        evidence.equal(f"(V ⊗ I)A, {n} -> {m}", multiply(kronecker(v, unit_matrix(1 << m)), found), given)


@section.states(
    "eq:decoherence",
    r"$\delta^2 = \delta$, $\delta_0 = id_0$, $\delta_n \otimes \delta_m = \delta_{n+m}$, $id_n^\circ = \delta_n$, "
    r"$\delta_n^\circ = \delta_n$ and $\mathbf{d}^\circ = \mathbf{d}$.",
    INSTANCES,
    "n + m <= 3",
)
def _decoherence(evidence: Evidence) -> None:
    evidence.equal("no qubit", decoherence(0), identity(0))
    for n, m in arities(3):
        evidence.equal(f"the tensor of {n} and {m}", decoherence(n) @ decoherence(m), decoherence(n + m))
    for n in range(4):
        size = range(1 << n)
        projectors = (pure([[int(x == y == z) for x in size] for y in size]) for z in size)
        evidence.equal(f"the definition on {n}", decoherence(n), sum(projectors, CPMap(n, n, ())))
        evidence.equal(f"the square on {n}", decoherence(n) >> decoherence(n), decoherence(n))
        evidence.equal(f"the identity on {n}", identity(n).decohered(), decoherence(n))
        evidence.equal(f"decoherence on {n}", decoherence(n).decohered(), decoherence(n))
        evidence.equal(f"the discard of {n}", discard(n).decohered(), discard(n))


@section.states(
    "eq:decohering",
    r"$(f^\circ)^\circ = f^\circ$, $(f \otimes g)^\circ = f^\circ \otimes g^\circ$, "
    r"$(f^\circ \circ g)^\circ = (f \circ g^\circ)^\circ = f^\circ \circ g^\circ$ and "
    r"$\delta \circ f^\circ = f^\circ \circ \delta = f^\circ$.",
    INSTANCES,
    "random maps on at most one qubit on each side",
)
def _decohering(evidence: Evidence) -> None:
    random = Random(2)
    for n, m in _ONE_QUBIT:
        f, g = _random_map(random, 1, m), _random_map(random, n, 1)
        flat_f, flat_g = f.decohered(), g.decohered()
        evidence.equal("twice", flat_f.decohered(), flat_f)
        evidence.equal("a tensor", (f @ g).decohered(), flat_f @ flat_g)
        evidence.equal("f decohered", (g >> flat_f).decohered(), flat_g >> flat_f)
        evidence.equal("g decohered", (flat_g >> f).decohered(), flat_g >> flat_f)
        evidence.equal("decoherence after", flat_f >> decoherence(m), flat_f)
        evidence.equal("decoherence before", decoherence(1) >> flat_f, flat_f)


@section.states(
    "eq:decohering-is-no-functor",
    r"In general $(f \circ g)^\circ \neq f^\circ \circ g^\circ$.",
    EVALUATION,
    "two Hadamard gates",
)
def _no_functor(evidence: Evidence) -> None:
    gate = pure(_HADAMARD)
    evidence.equal("their equality", (gate >> gate).decohered() == gate.decohered() >> gate.decohered(), False)


@section.states(
    "prop:decpure",
    r"$\underline{A}^\circ$ is the embedding of $|A|^2$.",
    INSTANCES,
    "any entries, n + m <= 3",
)
def _decohered_pure_maps(evidence: Evidence) -> None:
    for n, m in arities(3):
        a = _complex_matrix("a", n, m)
        evidence.equal(f"{n} -> {m}", pure(a).decohered(), classical(squared_moduli(a)))


def _dyad(row: int, row_bits: int, column: int, column_bits: int) -> Matrix:
    return [[ONE if (y, x) == (row, column) else ZERO for x in range(1 << column_bits)] for y in range(1 << row_bits)]


def _sandwiches(terms: Iterable[tuple[Complex, Matrix]], rho: Matrix) -> Matrix:
    """The sum of w K rho K† over the terms (w, K), by matrix products alone."""
    images = [kronecker([[w]], multiply(multiply(k, rho), adjoint(k))) for w, k in terms]
    return [[sum(entries, ZERO) for entries in zip(*rows, strict=True)] for rows in zip(*images, strict=True)]


def _by_definition(a: Matrix, rho: Matrix) -> Matrix:
    """The embedding of a, applied to rho, as the paper defines it."""
    n, m = wires(len(a[0])), wires(len(a))
    return _sandwiches(((w, _dyad(y, m, x, n)) for y, row in enumerate(a) for x, w in enumerate(row)), rho)


@section.states(
    "proof:decpure",
    r"$\underline{A}^\circ(\rho) = \sum_{x,y} |y\rangle\langle y| A |x\rangle\langle x| \rho |x\rangle\langle x| "
    r"A^\dagger |y\rangle\langle y| = \sum_{x,y} |A_{y,x}|^2 |y\rangle\langle x| \rho |x\rangle\langle y|$, which is "
    "the definition of the embedding.",
    INSTANCES,
    _SMALL,
)
def _proof_of_decpure(evidence: Evidence) -> None:
    for n, m in _ONE_QUBIT:
        a, rho = _complex_matrix("a", n, m), _complex_matrix("rho", n, n)
        image, places = pure(a).decohered()(rho), product(range(1 << n), range(1 << m))
        measured = [(ONE, multiply(_dyad(y, m, y, m), multiply(a, _dyad(x, n, x, n)))) for x, y in places]
        evidence.equal(f"the first sum, {n} -> {m}", image, _sandwiches(measured, rho))
        evidence.equal(f"the second sum, {n} -> {m}", image, _by_definition(squared_moduli(a), rho))
        evidence.equal(f"the embedding, {n} -> {m}", image, classical(squared_moduli(a))(rho))


@section.states(
    "remark:stochastic",
    r"The column sums of $|A|^2$ are the diagonal of $A^\dagger A$. So if $A$ is an isometry, $|A|^2$ is stochastic.",
    INSTANCES,
    "any entries, n + m <= 3",
    note=r"The converse fails: take every entry of a $2 \times 2$ matrix to be $1/\sqrt2$.",
)
def _stochastic(evidence: Evidence) -> None:
    flat = [[1 / sqrt(2)] * 2] * 2
    evidence.equal("the column sums of the flat matrix", multiply([[ONE, ONE]], squared_moduli(flat)), [[1, 1]])
    evidence.equal("whether it is an isometry", multiply(adjoint(flat), flat) == unit_matrix(2), False)
    for n, m in arities(3):
        a = _complex_matrix("a", n, m)
        diagonal = [row[x] for x, row in enumerate(multiply(adjoint(a), a))]
        evidence.equal(f"{n} -> {m}", multiply([[ONE] * len(a)], squared_moduli(a)), [diagonal])


@section.states(
    "eq:embedding-by-roots",
    r"The embedding of a non-negative $A$ is $\underline{\sqrt{A}}^\circ$, with the root taken entry by entry.",
    INSTANCES,
    "any entries, n + m <= 2",
)
def _embedding_by_roots(evidence: Evidence) -> None:
    for n, m in arities(2):
        a = _unknowns("a", n, m)
        evidence.equal(f"{n} -> {m}", _wave(a), pure(_roots(a)).decohered())


@section.states(
    "prop:wavecomp",
    r"The embedding of non-negative matrices takes $I$ to $\delta$, and keeps tensor products and composition.",
    INSTANCES,
    _SMALL,
)
def _embedding_composes(evidence: Evidence) -> None:
    for n, m in _ONE_QUBIT:
        a, b = _unknowns("a", 1, m), _unknowns("b", n, 1)
        first, second = _wave(b), _wave(a)
        evidence.equal(f"the identity on {n}", classical(unit_matrix(1 << n)), decoherence(n))
        evidence.equal(f"a tensor {n} -> {m}", second @ first, _wave(kronecker(a, b)))
        evidence.equal(f"a product {n} -> {m}", first >> second, _wave(multiply(a, b)))


@section.states(
    "proof:wavecomp",
    r"$\underline{\sqrt{A}}^\circ \otimes \underline{\sqrt{B}}^\circ = (\underline{\sqrt{A} \otimes \sqrt{B}})^\circ$ "
    r"is the embedding of $A \otimes B$, and the sums that define the embeddings of $A$ and $B$ compose to that of "
    "$AB$.",
    INSTANCES,
    _SMALL,
)
def _proof_of_wavecomp(evidence: Evidence) -> None:
    for n, m in _ONE_QUBIT:
        a, b, rho = _unknowns("a", 1, m), _unknowns("b", n, 1), _complex_matrix("rho", n, n)
        twice = _by_definition(a, _by_definition(b, rho))
        evidence.equal(f"a product {n} -> {m}", twice, _by_definition(multiply(a, b), rho))
        left, right = _unknowns("a", n, m), _unknowns("b", m, 1 - n)
        together = pure(kronecker(_roots(left), _roots(right))).decohered()
        evidence.equal(f"roots {n} -> {m}", pure(_roots(left)).decohered() @ pure(_roots(right)).decohered(), together)
        evidence.equal(f"a tensor {n} -> {m}", together, _wave(kronecker(left, right)))


@section.states(
    "example:embedded-vectors",
    r"A column $v$ embeds as the diagonal matrix of $v$, and a row of ones as the discard map.",
    INSTANCES,
    "any entries, up to 3 qubits",
)
def _embedded_vectors(evidence: Evidence) -> None:
    for n in range(4):
        v = _unknowns("v", 0, n)
        diagonal = [[entry if x == y else ZERO for x in range(len(v))] for y, (entry,) in enumerate(v)]
        evidence.equal(f"a column on {n}", _wave(v)([[1]]), diagonal)
        evidence.equal(f"a row on {n}", classical([[1] * len(v)]), discard(n))


@section.states(
    "eq:decohered-purification",
    r"If $A$ purifies $f$, then $f^\circ$ is the embedding of $(\mathbf{1}_k \otimes I_m) |A|^2$.",
    INSTANCES,
    "any entries, k, n, m <= 1",
    note="Every link of the displayed chain is evaluated.",
)
def _decohered_purification(evidence: Evidence) -> None:
    for k, (n, m) in product((0, 1), _ONE_QUBIT):
        a = _complex_matrix("a", n, k + m)
        whole, moduli, ones, unit = pure(a), squared_moduli(a), as_matrix([[1] * (1 << k)]), unit_matrix(1 << m)
        first, *links = (
            from_purification(a, m).decohered(),
            decoherence(n) >> whole >> discard(k) @ identity(m) >> decoherence(m),
            decoherence(n) >> whole >> discard(k) @ decoherence(m),
            decoherence(n) >> whole >> decoherence(k + m) >> discard(k) @ decoherence(m),
            whole.decohered() >> discard(k) @ decoherence(m),
            classical(moduli) >> classical(ones) @ classical(unit),
            classical(multiply(kronecker(ones, unit), moduli)),
        )
        for position, link in enumerate(links, 2):
            evidence.equal(f"link {position} at k = {k}, {n} -> {m}", first, link)
