"""The diagram of a non-negative matrix with affine support.

The weights come from the Fourier formula, worked out near one point of the domain. Why the result is right at every
point: for some even N, the N-th powers of an entry and of the diagram's entry are the same rational function. Both
numbers are checked to be defined and non-negative on the whole domain, so they are equal there. A factor with a
parameter under a root is not a rational function, so it stays an unknown of its own until the end.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, product
from operator import attrgetter

from ..diagram.diagram import Diagram
from ..exact.domain import Comparison, Domain, Point, point_text
from ..exact.errors import InputError, SpecialPoint, TooLarge, Undecided, Undefined
from ..exact.expr import Expr, Operand, as_expr, brief, num, var
from ..exact.field import Field
from ..exact.number import TWO, Number, number, split
from ..exact.number import product as multiplied
from ..exact.points import inner_points
from ..exact.ranges import counterexample, require_assumptions_defined, require_in_range
from ..exact.solver import solve
from ..exact.spelling import to_expr
from ..exact.walsh import transform
from .binary import bits, require_rectangular, word
from .support import Gadget, Support, stray_triple, zero_diagram

MAX_FREE_WIRES = 10  # each of the 2^k weights is a product of 2^k factors

Factor = tuple[Expr, int]  # with its exponent, 1 or -1
Factoring = Callable[[Expr], list[Factor]]

_ZERO = num(0)
_POINTS_TO_TRY = 20
_CORNER_VALUES, _CORNERS_TO_TRY = (Fraction(0), Fraction(1), Fraction(1, 2)), 243


@dataclass(frozen=True)
class _Table:
    """The entries that are not 0 on the whole domain, by the bits of the inputs and then of the outputs."""

    inputs: int
    outputs: int
    entries: Mapping[int, Expr]
    domain: Domain

    def place(self, index: int) -> str:
        both = word(bits(index, self.inputs + self.outputs))
        return f"{both[: self.inputs]} -> {both[self.inputs :]}" if self.inputs and self.outputs else both


def from_matrix(rows: Sequence[Sequence[Operand]], domain: Domain) -> Diagram:
    """A diagram that has this matrix at every point of the domain. Rows are outputs and columns are inputs."""
    inputs, outputs = _wires(rows)
    written = {j << outputs | i: as_expr(entry) for i, row in enumerate(rows) for j, entry in enumerate(row)}
    distinct = list(dict.fromkeys(written.values()))
    domain = domain.around(name for entry in distinct for name in entry.variables())
    require_assumptions_defined(domain)
    for entry in distinct:
        require_in_range(entry, domain, "an entry of a matrix must not be negative")
    try:
        zeros = _always_zero(distinct, domain)
        table = _Table(inputs, outputs, {k: written[k] for k in sorted(written) if written[k] not in zeros}, domain)
        return _diagram(table) if table.entries else zero_diagram(inputs, outputs)
    except TooLarge as error:
        raise InputError(f"the diagram of this matrix is past a limit: {error}. Build it from smaller ones.") from None


def _wires(rows: Sequence[Sequence[Operand]]) -> tuple[int, int]:
    require_rectangular(rows)
    height, width = len(rows), len(rows[0]) if rows else 0
    if height.bit_count() != 1 or width.bit_count() != 1:
        raise InputError(
            f"this matrix is {height} by {width}. A diagram from n wires to m wires has 2^m rows and 2^n columns, "
            "so both must be among 1, 2, 4, 8, ..."
        )
    return width.bit_length() - 1, height.bit_length() - 1


def _is_rational_function(entry: Expr) -> bool:
    return not any(node.is_root and not node.is_constant for node in entry.nodes())


def _values(entries: Sequence[Expr], domain: Domain, unknowns: Sequence[str] = ()) -> list[Number]:
    """Rational functions, evaluated near a point of the domain at which none of their factors vanishes."""
    for point in islice(inner_points(domain), _POINTS_TO_TRY):
        try:
            return list(map(Field.near(point | dict.fromkeys(unknowns, Fraction(1))).evaluate, entries))
        except SpecialPoint:
            continue
    raise Undecided("no point of the domain was found at which the entries of this matrix have a sign")


def _always_zero(entries: Sequence[Expr], domain: Domain) -> set[Expr]:
    rational = list(filter(_is_rational_function, entries))
    zeros = {entry for entry, value in zip(rational, _values(rational, domain), strict=True) if value.is_zero}
    others = (entry for entry in entries if not _is_rational_function(entry))
    return zeros | {entry for entry in others if counterexample(Comparison(entry, "<=", _ZERO), domain) is None}


def _diagram(table: _Table) -> Diagram:
    if triple := stray_triple(table.entries):
        raise _not_affine_anywhere(table, triple)
    if len(table.entries) > 1 << MAX_FREE_WIRES:
        raise TooLarge(f"it may have {1 << MAX_FREE_WIRES:,} non-zero entries, and has {len(table.entries):,}")
    symbolic = [entry for entry in dict.fromkeys(table.entries.values()) if not entry.is_constant]
    # Factoring cancels the most. But it loses the sign of a square such as (2p - 1)^2, which larger unknowns keep.
    ways: list[tuple[Factoring, Callable[[Expr], bool]]] = [(_factors, _is_rational_function)]
    if symbolic:
        ways += [(_factors, attrgetter("is_constant")), (lambda entry: [(entry, 1)], attrgetter("is_constant"))]
    for factors, is_plain in ways:
        try:
            return _with_gadgets(table, list(map(factors, table.entries.values())), is_plain)
        except InputError as error:
            failure = error
    raise _changing_support(table, symbolic) or failure


def _factors(entry: Expr) -> list[Factor]:
    """The operands of the products and quotients at the top of `entry`."""
    found, pending = [], [(entry, 1)]
    while pending:
        node, exponent = pending.pop()
        if node.op in ("*", "/") and not node.is_constant:
            pending += [(node.args[0], exponent), (node.args[1], exponent if node.op == "*" else -exponent)]
        else:
            found.append((node, exponent))
    return found


def _with_gadgets(table: _Table, entries: Sequence[list[Factor]], is_plain: Callable[[Expr], bool]) -> Diagram:
    """Each factor that is not plain is an unknown. Raises InputError if a weight is undefined or negative somewhere."""
    factors = list(dict.fromkeys(factor for entry in entries for factor, _ in entry))
    unknowns = {f"factor {k}": factor for k, factor in enumerate(factors) if not is_plain(factor)}
    names = {factor: var(name) for name, factor in unknowns.items()}
    found = _values([names.get(factor, factor) for factor in factors], table.domain, list(unknowns))
    sizes = {factor: -value if value.sign < 0 else value for factor, value in zip(factors, found, strict=True)}
    values = [multiplied(sizes[factor] ** exponent for factor, exponent in entry) for entry in entries]

    def put_back(node: Expr, operands: list[Expr]) -> Expr:
        return Expr(node.op, tuple(operands), node.value) if operands else unknowns.get(node.name, node)

    def spelled(value: Number) -> Expr:
        expr = to_expr(value).fold(put_back)
        require_in_range(expr, table.domain, "a weight must not be negative")
        return expr

    support = Support.of(table.entries, table.inputs + table.outputs)
    scalar, gadgets = values[0] * TWO ** (support.dimension - table.inputs), []
    for subset, weight in enumerate(transform([value / values[0] for value in values], Fraction(-2, len(values)))):
        reads = bits(subset, support.dimension)
        if subset == 0 or weight.is_one:
            continue
        try:
            gadgets.append(Gadget(reads, spelled(weight)))
        except InputError:
            # p/(1 - p) is undefined at p = 1, but p on the odd parity and 1 - p on the even one are not.
            odd, even = (number(1, part, weight.denominator) for part in split(weight.powers))
            halves = (odd, False), (even, True)
            gadgets += [Gadget(reads, spelled(half), negated) for half, negated in halves if not half.is_one]
            scalar /= even
    return support.diagram(table.inputs, gadgets, spelled(scalar))


def _not_affine(table: _Table, triple: Sequence[int], place: str = "", advice: str = "") -> InputError:
    a, b, c = map(table.place, triple)
    return InputError(
        f"no diagram has this matrix{place}, because its support is not affine: entries {a}, {b} and {c} are not 0, "
        f"but their sum bit by bit, entry {table.place(triple[0] ^ triple[1] ^ triple[2])}, is 0. "
        + (advice or "Make that entry positive, or one of the three 0.")
    )


def _not_affine_anywhere(table: _Table, triple: Sequence[int]) -> InputError:
    entries = [table.entries[index] for index in triple]
    if all(entry.is_constant for entry in entries):
        return _not_affine(table, triple)
    found = solve(table.domain.constraints() + [Comparison(entry, ">", _ZERO) for entry in entries])
    if found:
        return _not_affine(table, triple, f" {'at' if found.exact else 'near'} {point_text(found.point)}")
    return InputError(
        f"the support of this matrix changes inside the domain: {', '.join(map(brief, entries))} are never all "
        "positive. Use `assume` to keep to a part where each entry is always 0 or never 0."
    )


def _changing_support(table: _Table, symbolic: Sequence[Expr]) -> InputError | None:
    """Why the formula failed, if it is because an entry vanishes somewhere."""
    for entry in symbolic:
        positive = Comparison(entry, ">", _ZERO)
        if found := counterexample(positive, table.domain):
            break
    else:
        return None
    for point, support in _corners(table):
        if triple := stray_triple(support):
            missing = table.entries[triple[0] ^ triple[1] ^ triple[2]]
            return _not_affine(table, triple, f" at {point_text(point)}", f"Add `assume {brief(missing, 200)} > 0`.")
    return InputError(
        f"the entry {brief(entry)} is 0 {'at' if found.exact else 'near'} {point_text(found.point)}. The support of "
        f"the matrix changes there, and the weights of its normal form are undefined. "
        f"Add `assume {brief(positive, 200)}`.",
        entry.where,
    )


def _corners(table: _Table) -> Iterator[tuple[Point, list[int]]]:
    """Simple points of the domain, each with the support there."""
    for values in islice(product(_CORNER_VALUES, repeat=len(table.domain.kinds)), _CORNERS_TO_TRY):
        point = dict(zip(table.domain.kinds, values, strict=True))
        numbers = Field.at(point)
        try:
            if all(map(numbers.holds, table.domain.constraints())):
                yield point, [index for index, entry in table.entries.items() if not numbers.evaluate(entry).is_zero]
        except Undefined:
            continue
