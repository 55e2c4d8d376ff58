"""Proves that a written expression is defined, and in range, at every point of a domain."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice, product

from .domain import PROB, Comparison, Domain, point_text
from .errors import InputError, TooLarge, Undecided, Undefined
from .expr import Expr, brief, num
from .field import Field
from .intervals import Interval, bound
from .solver import Solution, solve
from .spelling import spell

_ZERO, _ONE = num(0), num(1)
_SIMPLE_VALUES = (Fraction(1), Fraction(0), Fraction(1, 2), Fraction(2))
_NEGATION = {">=": ("<",), ">": ("<=",), "<=": (">",), "!=": (">=", "<=")}


def require_defined(expr: Expr, domain: Domain) -> Interval:
    """Raise InputError, with a point, unless `expr` is defined on all of the domain. Returns bounds on it."""
    if undeclared := sorted(name for name in expr.variables() if name not in domain.kinds):
        name = undeclared[0]
        raise InputError(f"{name} is not declared. Add `prob {name}` or `weight {name}`.", expr.where)
    bounds: dict[int, Interval] = {}
    for node in expr.nodes():
        for need, cause in _needs(node, strict_roots=False):
            if not _is_obvious(need, bounds[id(need.left)]):
                _require(need, domain, f"{brief(node)} {cause}", node if node.where else expr)
        bounds[id(node)] = bound(node, [bounds[id(arg)] for arg in node.args], domain.kinds)
    return bounds[id(expr)]


def require_in_range(expr: Expr, domain: Domain, complaint: str, at_most_one: bool = False) -> None:
    """The same, and `expr` must be non-negative. `complaint` opens the message, as in "red needs a probability"."""
    bounds = require_defined(expr, domain)
    for need in [Comparison(expr, ">=", _ZERO)] + [Comparison(expr, "<=", _ONE)] * at_most_one:
        if not _is_obvious(need, bounds):
            _require(need, domain, complaint, expr)


def require_positive(expr: Expr, domain: Domain, complaint: str) -> None:
    if not require_defined(expr, domain).is_positive:
        _require(Comparison(expr, ">", _ZERO), domain, complaint, expr)


def require_assumptions_defined(domain: Domain) -> None:
    """Each assumption must be defined wherever those before it hold."""
    for count, assumption in enumerate(domain.assumptions):
        for side in (assumption.left, assumption.right):
            try:
                require_defined(side, Domain(domain.kinds, domain.assumptions[:count]))
            except InputError as error:
                raise error.at(assumption.where) from None


def singular_part(exprs: Iterable[Expr], domain: Domain) -> Expr | None:
    """A part under a root that may stop the expressions from being analytic, or None if there is none.

    Equality near one point spreads over a connected region on which both sides are quotients of analytic functions, and
    by continuity to its edge. The region is the open convex one that the ranges and the linear assumptions cut out.
    """
    linear = [c for c in domain.assumptions if c.op != "!=" and (c.left - c.right).fold(_degree) <= 1]
    region = [comparison.strict() for comparison in domain.ranges() + linear]
    roots = dict.fromkeys(node for expr in exprs if not expr.is_constant for node in expr.nodes() if node.is_root)
    for node in dict.fromkeys(node for root in roots for node in root.nodes()):
        for need, _ in _needs(node, strict_roots=True):
            if not need.left.is_constant and solve(region + _negated(need)):
                return need.left
    return None


def _degree(node: Expr, operands: list[int]) -> int:
    """An upper bound on the degree, where 2 stands for anything that is not linear."""
    if node.is_constant or node.op == "var":
        return int(node.op == "var")
    if node.op in ("+", "-", "neg"):
        return max(operands)
    if node.op == "/":
        return 2 if operands[1] else operands[0]
    return 2 if node.op == "^" else min(2, sum(operands))


def _needs(node: Expr, strict_roots: bool) -> Iterator[tuple[Comparison, str]]:
    if node.is_root:
        yield Comparison(node.args[0], ">" if strict_roots else ">=", _ZERO), "is a root of a negative number"
    if node.op == "/" or (node.op == "^" and node.value < 0):
        yield Comparison(node.args[-1], "!=", _ZERO), "divides by zero"


def _is_obvious(need: Comparison, bounds: Interval) -> bool:
    return bounds.within(0) if need.op == ">=" else bounds.within(0, 1) if need.op == "<=" else bounds.is_positive


def _negated(need: Comparison) -> list[Comparison]:
    return [Comparison(need.left, op, need.right) for op in _NEGATION[need.op]]


def _require(need: Comparison, domain: Domain, complaint: str, blamed: Expr) -> None:
    subject = need.left
    try:
        if subject.is_constant:
            if not Field().holds(need):
                value = brief(spell(Field().evaluate(subject)))
                fault = f"it is given {value}" if value == brief(subject) else f"{brief(subject)} is {value}"
                link = ", but" if blamed is subject else ":"
                raise InputError(f"{complaint}{link} {fault}. It must be {need.op} {need.right}.", blamed.where)
            return
        found = counterexample(need, domain)
    except TooLarge as error:
        raise InputError(f"{error}. Use a smaller one.", blamed.where) from None
    if found:
        place = f"{'at' if found.exact else 'near'} {point_text(found.point)}"
        if found.exact:
            place = f"is {brief(spell(Field.at(found.point).evaluate(subject)))} {place}"
        else:
            place = f"is not {need.op} {need.right} {place}"
        link = ", but" if blamed is subject else ":"
        raise InputError(
            f"{complaint}{link} {brief(subject)} {place}. Add `assume {_mend(need, domain)}`.", blamed.where
        )


def _mend(need: Comparison, domain: Domain) -> str:
    """The assumption to suggest. One that is linear in a single parameter is solved for it."""
    gap, (name, *others) = need.left - need.right, need.variables()
    if others or gap.fold(_degree) > 1:
        return brief(need, 200)
    start, end = (Field.at({name: Fraction(x)}).evaluate(gap) for x in (0, 1))
    if start == end:
        return brief(need, 200)
    root = start / (start - end)
    op = need.op if (end - start).sign > 0 else need.op.translate(str.maketrans("<>", "><"))
    if op == "!=":
        op = ">" if root.is_zero else "<" if root.is_one and domain.kinds[name] == PROB else op
    return f"{name} {op} {brief(spell(root))}"


def counterexample(need: Comparison, domain: Domain) -> Solution | None:
    """A point where `need` fails, or None if it provably holds on the domain. It must be defined there."""
    part = domain.around(need.variables())
    failure = part.constraints() + _negated(need)
    try:
        found = solve(failure)
    except Undecided:
        if simple := _simple_point(part, failure):
            return simple
        raise
    return found and (_simple_point(part, failure) or found)


def _simple_point(domain: Domain, comparisons: list[Comparison]) -> Solution | None:
    for values in islice(product(_SIMPLE_VALUES, repeat=len(domain.kinds)), 256):
        point = dict(zip(domain.kinds, values, strict=True))
        try:
            if all(map(Field.at(point).holds, comparisons)):
                return Solution(point, True)
        except (Undefined, TooLarge):
            continue
    return None
