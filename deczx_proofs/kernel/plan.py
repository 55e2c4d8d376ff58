"""One direction of a rule, checked for the shape that `apply` relies on, and with its expressions compiled."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ..diagram.table import GENERATORS
from ..exact.angles import Angle, cosine
from ..exact.errors import Undefined
from ..exact.field import formula
from ..exact.names import PI
from ..exact.number import Number
from ..exact.sorts import Value
from .forms import WIRE, Bundle, Node, Rule

Argument = Value | list[Value]  # a family of parameters has a list
Values = Mapping[str, Argument]


class Move(NamedTuple):
    bundle: Bundle
    giver: str
    taker: str


class Plan:
    def __init__(self, rule: Rule, backward: bool) -> None:
        self.old, self.new = (rule.right, rule.left) if backward else (rule.left, rule.right)
        self.old_nodes, self.new_nodes = ({node.name: node for node in side.nodes} for side in (self.old, self.new))
        self.moves = [Move(b, b.right, b.left) if backward else Move(b, b.left, b.right) for b in rule.bundles]
        self.bundles = {bundle.name for bundle in rule.bundles}
        self.closed = [node.name for node in self.old.nodes if not node.open]
        self.declared = {parameter.name: parameter for parameter in rule.parameters}
        # The parameters that stand alone on a matched spider, and so need not be given.
        self.read_from = {
            node.parameter.name: node
            for node in self.old.nodes
            if node.parameter and node.parameter.name in self.declared
            if self.declared[node.parameter.name].sort is GENERATORS[node.colour].sort
        }
        self.expected = [(node.name, compiled(node, rule)) for node in self.old.nodes if node.parameter]
        self.produced = [(node.name, compiled(node, rule)) for node in self.new.nodes if node.parameter]
        self.old_scalar, self.new_scalar = formula(self.old.scalar), formula(self.new.scalar)
        self.conditions = [(c, formula(c.left - c.right)) for c in rule.conditions]
        written = [n.parameter for n in self.old.nodes + self.new.nodes if n.parameter]
        written += [self.old.scalar, self.new.scalar, *(c.left - c.right for c in rule.conditions)]
        self.other_names = {name for expr in written for name in expr.variables()} - self.declared.keys() - {PI}
        self._require_well_formed(rule)

    def _require_well_formed(self, rule: Rule) -> None:
        def shape(node: Node | None) -> object:
            return node and (node.colour, node.over, node.open, node.parameter is None)

        for node in self.old.nodes + self.new.nodes:
            pair = self.old_nodes.get(node.name), self.new_nodes.get(node.name)
            must_stay = node.open or (node.parameter is None and node.colour != WIRE)
            if (must_stay or None not in pair) and shape(pair[0]) != shape(pair[1]):
                raise ValueError(f"rule {rule.name}: {node.name} must be alike on both sides")
        # Otherwise one leg could be moved twice.
        if {move.giver for move in self.moves} & {move.taker for move in self.moves}:
            raise ValueError(f"rule {rule.name}: a node both gives and takes legs")
        if not all(self.new_nodes[end].open for toggle in rule.toggles for end in (toggle.first, toggle.second)):
            raise ValueError(f"rule {rule.name}: only open spiders have their links toggled")


def compiled(node: Node, rule: Rule) -> Callable[[Values], Argument]:
    """What the node holds, or each member of it, as a function of the rule's values."""
    assert node.parameter is not None
    compute = GENERATORS[node.colour].sort.formula(node.parameter)
    families = [p.name for p in rule.parameters if p.over and p.name in node.parameter.variables()]
    if not families:
        return compute
    if any(p.name in families and p.over != node.over for p in rule.parameters):
        raise ValueError(f"rule {rule.name}: {node.name} must be a family like its parameter")

    def for_each(values: Values) -> list[Value]:
        members = zip(*(as_list(values[name]) for name in families), strict=True)
        return [compute({**values, **dict(zip(families, member, strict=True))}) for member in members]

    return for_each


def as_list(argument: Argument) -> list[Value]:
    return argument if isinstance(argument, list) else [argument]


def cosines(rule: Rule, values: Values) -> dict[str, Number]:
    """A rule's numbers may mention `cos(NAME)` for one of its angles. Raises Undefined if that is no exact number."""
    found = {}
    for parameter in rule.parameters:
        name = f"cos({parameter.name})"
        if isinstance(angle := values.get(parameter.name), Angle) and _mentions(rule, name):
            if angle.half_turns is None:
                raise Undefined("a cosine is only taken at a rational multiple of pi")
            found[name] = cosine(angle.half_turns / 2)
    return found


def _mentions(rule: Rule, name: str) -> bool:
    held = [node.parameter for node in rule.left.nodes + rule.right.nodes if node.parameter]
    return any(name in expr.variables() for expr in (rule.left.scalar, rule.right.scalar, *held))


_plans: WeakKeyDictionary[Rule, tuple[Plan, Plan]] = WeakKeyDictionary()


def plan_of(rule: Rule, backward: bool) -> Plan:
    plans = _plans.get(rule)
    if plans is None:
        plans = _plans[rule] = Plan(rule, False), Plan(rule, True)
    return plans[backward]
