"""The paper's normal forms, each reached by certified rewriting and returned with its data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ...diagram.diagram import Diagram
from ...diagram.generators import identity, scalar
from ...diagram.ranges import require_parameters_in_range
from ...exact.budget import Options
from ...exact.domain import Domain
from ...exact.errors import InputError, Undecided
from ...exact.expr import Expr, brief, num
from ...exact.number import TWO
from ...exact.spelling import spell, to_expr
from ...kernel.claim import Claim
from ...scalable.binary import Bits, Matrix, bits, inverse, number_of, transpose, unit, word
from ...scalable.laws import parities
from ...scalable.registers import arrow, greens, reds
from .decide import decide
from .normalise import Normalised, normalise

Certificate = dict[str, Any]

_NO_PARAMETERS, _DEFAULTS = Domain(), Options()
_ALL_GADGETS_UP_TO = 4  # free wires. Past that, the compact form leaves out the gadgets of weight 1.


@dataclass(frozen=True)
class NormalForm:
    """The entry at Ay + x is `Lambda` times the `weights` of the sets on which y is odd; all other entries are 0.

    Wires are ordered inputs first. A is column reduced, and x is 0 on its pivot rows. A set is a word such as "101",
    and weights of 1 are left out. The zero matrix has Lambda = 0 and the identity for A.
    """

    A: Matrix
    x: Bits
    weights: Mapping[str, Expr]
    Lambda: Expr
    diagram: Diagram = field(repr=False)
    compact: Diagram = field(repr=False)
    certificate: Certificate | None = field(repr=False)


@dataclass(frozen=True)
class AffineState:
    """s times the sum over y of |Ay + x>."""

    A: Matrix
    x: Bits
    s: Expr
    diagram: Diagram = field(repr=False)
    certificate: Certificate = field(repr=False)


@dataclass(frozen=True)
class AffineMap:
    """Add x and apply P; pass `rank` wires, discard the next `discarded` and test the rest to be 0; make `random` fair
    bits and then zeros; apply Q and add y. The scalar of that diagram is s, and P and Q are invertible."""

    P: Matrix
    Q: Matrix
    rank: int
    discarded: int
    random: int
    x: Bits
    y: Bits
    s: Expr
    diagram: Diagram = field(repr=False)
    certificate: Certificate = field(repr=False)


def normal_form(diagram: Diagram, domain: Domain = _NO_PARAMETERS, options: Options = _DEFAULTS) -> NormalForm:
    return from_normalised(_certified(diagram, domain, options))


def fourier_form(diagram: Diagram, domain: Domain = _NO_PARAMETERS, options: Options = _DEFAULTS) -> NormalForm:
    """The normal form of a diagram with full support: A is the identity, and the data are Lambda and the weights."""
    normal = _certified(diagram, domain, options)
    ports = diagram.inputs + diagram.outputs
    if normal.is_zero or len(normal.free) < ports:
        raise InputError(f"a Fourier form needs full support, but {_zero_entry(normal)}. Use `normalize`.")
    return from_normalised(normal)


def affine_state_form(diagram: Diagram, domain: Domain = _NO_PARAMETERS, options: Options = _DEFAULTS) -> AffineState:
    if diagram.inputs:
        raise InputError("this diagram has inputs, so it is not a state. Use `affine_map_form`, or `as_state` first.")
    form = from_normalised(_affine(diagram, domain, options))
    return AffineState(form.A, form.x, form.Lambda, form.compact, _derive(diagram, form.compact, domain, options))


def affine_map_form(diagram: Diagram, domain: Domain = _NO_PARAMETERS, options: Options = _DEFAULTS) -> AffineMap:
    normal = _affine(diagram, domain, options)
    form, inputs, outputs = from_normalised(normal), diagram.inputs, diagram.outputs
    passed, discarded, random = _directions(form.A, outputs)
    rank, tested = len(passed), inputs - len(passed) - len(discarded)
    P = inverse(_basis([u for u, _ in passed] + discarded, inputs))
    Q = _basis([v for _, v in passed] + random, outputs)
    x, y = form.x[:inputs], form.x[inputs:]
    s = num(0) if normal.is_zero else to_expr(normal.scalar * TWO ** (inputs - len(normal.free) + len(random) - tested))
    ends = greens(1, 0, len(discarded)) @ reds(1, 0, tested)
    starts = greens(0, 1, len(random)) @ reds(0, 1, outputs - rank - len(random))
    before, after = reds(1, 1, x, "x") >> arrow(P, name="P"), arrow(Q, name="Q") >> reds(1, 1, y, "y")
    shape = scalar(s) @ (before >> identity(rank) @ (ends >> starts) >> after)
    certificate = _derive(diagram, shape, domain, options)
    return AffineMap(P, Q, rank, len(discarded), len(random), x, y, s, shape, certificate)


def from_normalised(normal: Normalised) -> NormalForm:
    """The paper's data, from the prover's bit masks."""
    inputs, ports = normal.diagram.inputs, normal.diagram.inputs + normal.diagram.outputs
    if normal.is_zero:
        compact = scalar(0) @ (greens(1, 0, inputs) >> greens(0, 1, ports - inputs))
        return NormalForm(unit(ports), (0,) * ports, {}, num(0), normal.diagram, compact, normal.certificate)
    free = len(normal.free)
    A, x = tuple(bits(row, free)[::-1] for row in normal.rows), tuple(map(int, normal.constants))
    weights = dict(sorted((word(bits(mask, free)[::-1]), to_expr(w)) for mask, w in normal.weights.items()))
    compact = scalar(to_expr(normal.scalar)) @ _compact(A, x, weights, inputs, free)
    Lambda = to_expr(normal.scalar * TWO ** (inputs - free))
    return NormalForm(A, x, weights, Lambda, normal.diagram, compact, normal.certificate)


def _compact(A: Matrix, x: Bits, weights: Mapping[str, Expr], inputs: int, free: int) -> Diagram:
    legs = []
    if weights and (free <= _ALL_GADGETS_UP_TO or len(weights) == 2**free - 1):
        vector = [weights.get(word(bits(subset, free)), num(1)) for subset in range(1, 2**free)]
        legs.append(parities(free) >> greens(1, 0, vector, r"\lambda"))
    elif weights:
        sets = [list(map(int, subset)) for subset in weights]
        legs.append(arrow(sets, name="S") >> greens(1, 0, list(weights.values()), r"\lambda"))
    suffix = r"_{\mathrm{out}}" * bool(inputs)
    if len(A) > inputs:
        legs.append(arrow(A[inputs:], free, f"A{suffix}") >> reds(1, 1, x[inputs:], f"x{suffix}"))
    right = legs[0] @ legs[1] if len(legs) == 2 else legs[0] if legs else identity(0)
    body = greens(int(inputs > 0), len(legs), free) >> right
    if not inputs:
        return body
    return reds(1, 1, x[:inputs], r"x_{\mathrm{in}}") >> arrow(A[:inputs], free, r"A_{\mathrm{in}}", True) >> body


def _certified(diagram: Diagram, domain: Domain, options: Options) -> Normalised:
    normal = normalise(diagram, domain, options)
    if normal.certificate is None:
        try:
            require_parameters_in_range(normal.diagram, domain)
        except InputError as error:
            raise InputError(f"no one normal form holds on the whole domain: {error.message}") from None
        raise Undecided("the normal form holds near one point, and could not be extended to the whole domain")
    return normal


def _affine(diagram: Diagram, domain: Domain, options: Options) -> Normalised:
    normal = _certified(diagram, domain, options)
    if not normal.is_zero and normal.weights:
        raise InputError(
            "this is not equal to an affine diagram, because its non-zero entries differ: its normal form has the "
            f"weight {brief(spell(next(iter(normal.weights.values()))))}. Use `normalize`."
        )
    return normal


def _derive(diagram: Diagram, shape: Diagram, domain: Domain, options: Options) -> Certificate:
    claim = Claim("affine_form", diagram, "=", shape, domain.around(diagram.variables()))
    outcome = decide(claim, replace(options, normal_form=True))
    if outcome.verdict != "proved" or outcome.certificate is None:
        raise Undecided(outcome.reason or "the diagram was not rewritten to its affine form")
    return outcome.certificate


def _zero_entry(normal: Normalised) -> str:
    if normal.is_zero:
        return "every entry is 0"
    entry = list(map(int, normal.constants))
    entry[min(set(range(len(entry))) - set(normal.free))] ^= 1
    inputs = normal.diagram.inputs
    return f"entry {f'{word(entry[:inputs])} -> ' * bool(inputs)}{word(entry[inputs:]) or '()'} is 0"


def _directions(A: Matrix, outputs: int) -> tuple[list[tuple[int, int]], list[int], list[int]]:
    """A basis of the support's directions: pairs (input, output), then inputs alone, then outputs alone."""
    passed = []
    discarded: list[int] = []
    random: list[int] = []
    by_top_bit: dict[int, tuple[int, int]] = {}
    # A is column reduced, so its last columns are the ones with no input bit.
    for column in reversed(transpose(A)):
        u, v = divmod(number_of(column), 1 << outputs)
        while v.bit_length() in by_top_bit:
            other = by_top_bit[v.bit_length()]
            u, v = u ^ other[0], v ^ other[1]
        if v:
            by_top_bit[v.bit_length()] = u, v
        if u and v:
            passed.append((u, v))
        else:
            (discarded if u else random).append(u or v)
    return passed[::-1], discarded[::-1], random[::-1]


def _basis(independent: Sequence[int], size: int) -> Matrix:
    """An invertible matrix whose first columns are these vectors."""
    by_top_bit: dict[int, int] = {}
    for vector in independent:
        while vector.bit_length() in by_top_bit:
            vector ^= by_top_bit[vector.bit_length()]
        by_top_bit[vector.bit_length()] = vector
    others = [1 << place for place in reversed(range(size)) if place + 1 not in by_top_bit]
    return transpose(tuple(bits(vector, size) for vector in (*independent, *others)))
