"""Says which rules the translation understands. Any other is undecided, never passed."""

from __future__ import annotations

from collections.abc import Iterable

from ..diagram.table import GENERATORS, GREEN, HADAMARD_BOX, RED, X_SPIDER, Z_SPIDER, Calculus
from ..exact.angles import evaluate_angle
from ..exact.domain import SIGNS
from ..exact.errors import Undecided
from ..exact.expr import Expr, var
from ..exact.names import PI
from ..kernel.forms import (
    ANGLE,
    BIT,
    HIDDEN_ROWS,
    POSITIVE,
    PROBABILITY,
    ROWS,
    SUBSETS,
    UNCERTAIN,
    WEIGHT,
    WIRE,
    Node,
    Rule,
    Side,
)
from .semantics import PER_SPIDER, RANGES, on_circle

# What a `Spectrum` defines: an index, a scalar, a weight for each member of that index, and the number of classes.
X, S, NU, N = "x", "s", "nu", "N"
_MAX_MULTIPLE = 4  # of an angle


class Unsupported(Undecided):
    """The rule is outside the forms that can be translated."""


def need(condition: object, otherwise: str) -> None:
    if not condition:
        raise Unsupported(f"no proof covers a rule in which {otherwise}")


def calculus_of(rule: Rule) -> Calculus:
    """Where the rule is read: among qubits if it has a node that only exists there."""
    colours = {node.colour for node in rule.left.nodes + rule.right.nodes}
    return Calculus.DISCARD if colours & (GENERATORS.keys() - {GREEN, RED}) else Calculus.DECOHERED


def indices(rule: Rule) -> list[str]:
    """The sizes that can be chosen freely."""
    forms = [*rule.parameters, *rule.left.nodes, *rule.right.nodes, *rule.bundles]
    named = {form.over for form in forms if form.over is not None}  # type: ignore[attr-defined]
    return sorted((named | {rule.spectrum.gadgets, rule.spectrum.wires}) - {X} if rule.spectrum else named)


def open_nodes(rule: Rule) -> list[Node]:
    return [node for node in rule.left.nodes if node.open]


def written(rule: Rule) -> list[Expr]:
    """The expressions on the two sides and in the conditions."""
    parameters = [node.parameter for node in rule.left.nodes + rule.right.nodes if node.parameter]
    return [*parameters, rule.left.scalar, rule.right.scalar, *(c.left - c.right for c in rule.conditions)]


def mentioned_sizes(rule: Rule) -> list[str]:
    names = {name for expr in written(rule) for name in expr.variables()}
    return [index for index in indices(rule) + [X] * bool(rule.spectrum) if index in names]


def cosine_taken(rule: Rule, angle: str) -> bool:
    return any(on_circle(angle).real.name in expr.variables() for expr in written(rule))


def read_family(rule: Rule) -> str:
    """The family whose bits are the vector y of the spectrum."""
    read = {edge.second for edge in rule.right.edges if edge.masks == SUBSETS}
    need(len(read) == 1, "the gadgets of the right side do not read one family by subsets")
    return read.pop()


def hidden_family(rule: Rule) -> Node:
    """The greens whose bits are the vector z of a spectrum that has hidden bits."""
    read = {edge.second for edge in rule.left.edges if edge.masks == HIDDEN_ROWS}
    found = [node for node in rule.left.nodes if node.name in read]
    over = rule.spectrum and rule.spectrum.hidden
    is_one_family = [(node.colour, node.open, node.over) for node in found] == [(GREEN, False, over)]
    need(is_one_family and read.isdisjoint(n.name for n in rule.right.nodes), "the hidden bits are no closed greens")
    return found[0]


def require_supported(rule: Rule) -> None:
    _require_plain_names(rule)
    for side, other in ((rule.left, rule.right), (rule.right, rule.left)):
        _require_nodes(side, other)
        _require_edges(rule, side)
    _require_legs(rule, rule.left, [bundle.left for bundle in rule.bundles])
    _require_legs(rule, rule.right, [bundle.right for bundle in rule.bundles])
    _require_bound_variables(rule)
    _require_toggles(rule)
    if calculus_of(rule) is Calculus.DISCARD:
        need(not rule.spectrum, "a spectrum stands among qubits")
        need(all(RANGES.get(node.colour) == ANGLE for node in open_nodes(rule)), "an open node is no Z or X spider")
    if rule.spectrum:
        family = next(node for node in rule.right.nodes if node.name == read_family(rule))
        need(
            (family.colour, family.open, family.over) == (GREEN, True, rule.spectrum.wires),
            f"{family.name} is not a family of open greens, one for each wire of the spectrum",
        )
        need(all(form.over != X for form in rule.parameters), f"a parameter is indexed by {X}")
        need(X not in (rule.spectrum.gadgets, rule.spectrum.wires), f"the spectrum is indexed by {X}")


def _require_plain_names(rule: Rule) -> None:
    variables = [p.name for p in rule.parameters] + indices(rule) + [X, S, NU, N] * bool(rule.spectrum)
    groups = [
        variables,
        *([form.name for form in forms] for forms in (rule.left.nodes, rule.right.nodes, rule.bundles)),
    ]
    for names in groups:
        need(len(set(names)) == len(names), f"two of {', '.join(names)} have one name")
        need(all(name.isidentifier() for name in names), f"one of {', '.join(names)} is not a plain name")
    need(PI not in variables, f"something is called {PI}")
    ranges = WEIGHT, POSITIVE, PROBABILITY, UNCERTAIN, BIT, ANGLE
    need(all(p.range in ranges for p in rule.parameters), "a range is of no known kind")
    need(all(condition.op in SIGNS for condition in rule.conditions), "a condition is not an inequality")


def _require_nodes(side: Side, other: Side) -> None:
    def shape(node: Node) -> object:
        return node.colour, node.over, node.open, node.parameter is None

    twins = {node.name: shape(node) for node in other.nodes}
    for node in side.nodes:
        if node.colour == WIRE:
            need(node == Node(node.name, WIRE), f"the wire {node.name} is not plain")
        else:
            need(node.colour in PER_SPIDER, f"{node.name} has no known colour")
            need(node.open or node.parameter, f"{node.name} takes any parameter but is not open")
        if node.open or node.name in twins:
            need(twins.get(node.name) == shape(node), f"{node.name} is not alike on both sides")


def _require_edges(rule: Rule, side: Side) -> None:
    spiders = {node.name: node for node in side.nodes if node.colour != WIRE}
    crossing = {Z_SPIDER, X_SPIDER} if calculus_of(rule) is Calculus.DISCARD else {GREEN, RED}
    for edge in side.edges:
        ends = f"{edge.first} -- {edge.second}"
        need({edge.first, edge.second} <= spiders.keys(), f"the edge {ends} does not join two spiders")
        first, second = spiders[edge.first], spiders[edge.second]
        if edge.masks is not None:
            form = rule.spectrum
            readers = {SUBSETS: X, ROWS: form.gadgets if form.gadgets != form.wires else ""} if form else {}
            readers |= {HIDDEN_ROWS: form.gadgets} if form and form.hidden else {}
            need(edge.masks in readers and first.over == readers[edge.masks], f"the masks of {ends} are not defined")
            read = hidden_family(rule).name if edge.masks == HIDDEN_ROWS else read_family(rule)
            need(first.colour == RED and second.name == read, f"{ends} is not how a gadget reads wires")
        elif None not in (first.over, second.over) and first.over != second.over:
            need(
                {first.colour, second.colour} == crossing,
                f"{ends} joins every two members of families that are not of the two colours",
            )


def _require_legs(rule: Rule, side: Side, owners: list[str]) -> None:
    nodes = {node.name: node for node in side.nodes}
    for bundle, owner in zip(rule.bundles, owners, strict=True):
        need(owner in nodes, f"the legs {bundle.name} end on no node")
        allowed = (None,) if nodes[owner].colour == WIRE else (None, bundle.over)
        need(nodes[owner].over in allowed, f"the legs {bundle.name} are not indexed like {owner}")
        need(nodes[owner].colour != WIRE or bundle.over is None, f"the wire {owner} has a family of legs")
    for node in side.nodes:
        need(node.colour != WIRE or owners.count(node.name) == 2, f"the wire {node.name} has not two ends")
        if node.colour != WIRE and (degree := GENERATORS[node.colour].legs):
            ends = [pair for edge in side.edges for pair in ((edge.first, edge.second), (edge.second, edge.first))]
            counted_by = [nodes[far].over for near, far in ends if near == node.name]
            counted_by += [
                bundle.over for bundle, owner in zip(rule.bundles, owners, strict=True) if owner == node.name
            ]
            fits = len(counted_by) == degree and set(counted_by) <= {None, node.over}
            need(fits, f"{node.name} has not {degree} legs at every size")


def _require_toggles(rule: Rule) -> None:
    ends = {node.name for node in open_nodes(rule) if node.colour == Z_SPIDER}
    for toggle in rule.toggles:
        is_cz = toggle.through == HADAMARD_BOX and {toggle.first, toggle.second} <= ends
        need(is_cz, "a toggle is not of Hadamard edges between open Z spiders")


def _require_bound_variables(rule: Rule) -> None:
    numbers = [p for p in rule.parameters if p.range != ANGLE]
    single = {p.name for p in numbers if p.over is None}
    families = {(var(p.name), p.over) for p in numbers if p.over is not None}
    cosines = {on_circle(p.name).real.name for p in rule.parameters if p.range == ANGLE and p.over is None}
    everywhere = single | set(indices(rule))
    if form := rule.spectrum:
        own = single | {p.name for p in numbers if p.over == form.gadgets}
        hidden = {p.name for p in numbers if p.over == form.hidden}
        _require_only([term.coefficient for term in form.terms], hidden)
        need(not form.hidden or len(form.terms) == 1, "hidden bits come with several terms")
        _require_only([factor for term in form.terms for factor in (term.even, term.odd)], own)
        _require_only([form.exponent], {N})
        everywhere |= {X, S}
        families.add((var(NU), X))
    for node in rule.left.nodes + rule.right.nodes:
        if node.parameter and RANGES.get(node.colour) == ANGLE:
            _require_linear(rule, node.parameter, node.over)
        elif node.parameter and (node.parameter, node.over) not in families:
            _require_only([node.parameter], everywhere | cosines)
    _require_only([rule.left.scalar, rule.right.scalar], everywhere | cosines)
    _require_only([c.left - c.right for c in rule.conditions], everywhere)


def _require_linear(rule: Rule, angle: Expr, over: str | None) -> None:
    """A spider holds its angle modulo 2 pi, so a fraction of a parameter would mean nothing."""
    angles = {(p.name,) for p in rule.parameters if p.range == ANGLE and p.over in (None, over)}
    turns = {(PI,), *(tuple(sorted((PI, p.name))) for p in rule.parameters if p.range == BIT and p.over is None)}
    _require_only([angle], {name for monomial in angles | turns for name in monomial})
    for monomial, size in evaluate_angle(angle, {}).terms.items():
        is_multiple = monomial in angles and size.denominator == 1 and abs(size) <= _MAX_MULTIPLE
        is_turn = monomial in turns and size.denominator <= 2
        need(is_multiple or is_turn, f"the angle {angle} is not a sum of its parameters and of quarter turns")


def _require_only(exprs: Iterable[Expr], allowed: set[str]) -> None:
    for expr in exprs:
        need(expr.variables() <= allowed, f"{expr} mentions {', '.join(sorted(expr.variables() - allowed))}")
