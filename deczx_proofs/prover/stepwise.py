"""One rewrite at a time, on diagrams as the user holds them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from ..diagram.diagram import Diagram
from ..diagram.graph import Graph
from ..diagram.table import Calculus
from ..exact.budget import Budget
from ..exact.domain import Domain, Point
from ..exact.errors import InputError, SpecialPoint, Undecided, Undefined
from ..exact.expr import Expr
from ..exact.field import Field
from ..exact.names import PI
from ..exact.points import require_interior
from ..kernel import ending as endings
from ..kernel.claim import Claim, require_meaningful
from ..kernel.forms import Rule
from ..kernel.rewrite import Match, RuleError
from ..kernel.untrusted import Json, Rejected
from . import certify
from .decohered.suspects import generic_points
from .derivation import Derivation
from .search import Meeting
from .strategy import Strategy, strategy_of

T = TypeVar("T")


def _equation(name: str, lhs: Diagram, rhs: Diagram, domain: Domain) -> Claim:
    """The names that the domain does not have are angles."""
    angles = (lhs.variables() | rhs.variables()) - domain.kinds.keys() - {PI}
    return Claim(name, lhs, "=", rhs, domain, angles=() if lhs.is_decohered else tuple(angles))


def near_some_point(diagram: Diagram, domain: Domain, work: Callable[[Field], T]) -> tuple[T, Point, Field]:
    require_meaningful(_equation("", diagram, diagram, domain))
    require_interior(domain)
    for point in generic_points(domain):
        try:
            numbers = endings.numbers_for(endings.ISOMORPHISM, point, domain)
            return work(numbers), point, numbers
        except SpecialPoint:
            continue
    raise Undecided("no point was found at which every parameter has a definite sign")


def certified_result(
    name: str,
    diagram: Diagram,
    domain: Domain,
    derivation: Derivation,
    spiders: Sequence[int],
    point: Point,
    numbers: Field,
) -> tuple[Diagram, Json]:
    """The diagram that a derivation ends in, with its spiders in this order, and the proof that it equals `diagram`."""
    claim = _equation(name, diagram, derivation.graph.to_diagram(spiders), domain)
    require_meaningful(claim)
    mapping = {vertex: k for k, vertex in enumerate((*derivation.graph.boundary, *spiders))}
    met = Meeting(derivation, Derivation(Graph.of(claim.rhs, numbers), derivation.budget), mapping)
    return claim.rhs, certify.of_sameness(claim, met, point, numbers)


def _reading(diagram: Diagram, domain: Domain, rule_name: str) -> tuple[Diagram, Strategy, Rule]:
    """Bare wires, and a PyZX graph with no phase, are read in the calculus that has the rule."""
    if diagram.calculus is Calculus.MEASURED:
        raise InputError("no rule applies through `decohere`. Rewrite what is inside it, or `embed` the whole.")
    if rule_name not in strategy_of(diagram.calculus).rules and diagram.can_be(Calculus.DISCARD):
        diagram = diagram.read_in(Calculus.DISCARD)
    if PI in domain.kinds and not diagram.is_decohered:
        raise InputError("the rules of discard ZX need `pi` as the angle π. Give the parameter another name.")
    strategy = strategy_of(diagram.calculus)
    if rule_name not in strategy.rules:
        raise InputError(f"there is no rule {rule_name}. The rules are {', '.join(strategy.rules)}.")
    return diagram, strategy, strategy.rules[rule_name]


def matches(diagram: Diagram, domain: Domain, rule_name: str, backward: bool = False) -> list[Match]:
    """Backwards, a fusion's matches split off a leaf; `rewrite` then needs both parameters."""
    diagram, strategy, rule = _reading(diagram, domain, rule_name)

    def listed(numbers: Field) -> list[Match]:
        graph = Graph.of(diagram, numbers)
        if backward and rule in strategy.fusions.values():
            spiders = (v for v, colour in graph.colour.items() if strategy.fusions.get(colour) is rule)
            return [Match({"kept": spider}, {"moved": []}) for spider in spiders]
        if not strategy.can_list(rule, backward):
            raise InputError(
                f"{rule.name} applies{' backwards' * backward} in too many ways to list. Use `prove` instead."
            )
        return [move.match for move in strategy.find(graph, rule, backward)]

    return near_some_point(diagram, domain, listed)[0]


def rewrite(
    diagram: Diagram,
    domain: Domain,
    rule_name: str,
    match: Match,
    backward: bool = False,
    parameters: Mapping[str, Expr] = {},
) -> tuple[Diagram, Json]:
    diagram, strategy, rule = _reading(diagram, domain, rule_name)
    sorts = {parameter.name: parameter.sort for parameter in rule.parameters}
    if unknown := sorted(parameters.keys() - sorts.keys()):
        raise InputError(f"{rule.name} has no parameter {unknown[0]}. It has {', '.join(sorts) or 'none'}.")

    def one_step(numbers: Field) -> Derivation:
        derivation = Derivation(Graph.of(diagram, numbers), Budget())
        given = {name: sorts[name].evaluate(numbers, expr) for name, expr in parameters.items()}
        implied = given or strategy.implied_parameters(derivation.graph, rule, match, backward)
        derivation.apply(rule, match, backward, implied)
        return derivation

    try:
        derivation, point, numbers = near_some_point(diagram, domain, one_step)
    except (RuleError, Undefined, KeyError) as error:
        raise InputError(f"{rule.name} does not apply here: {error}.") from None
    try:
        return certified_result(rule.name, diagram, domain, derivation, sorted(derivation.graph.colour), point, numbers)
    except Rejected as error:
        raise Undecided(str(error)) from None
