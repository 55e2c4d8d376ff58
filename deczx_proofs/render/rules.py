"""The figure of the rules, drawn from the objects that the kernel applies."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

from ..diagram.diagram import GREEN
from ..diagram.graph import Graph
from ..exact.domain import PROB, WEIGHT, Comparison, Domain
from ..exact.expr import Expr, num, var
from ..exact.field import Field
from ..exact.number import ONE, ZERO
from ..exact.spelling import to_expr
from ..kernel import forms
from ..kernel.forms import Rule, Side
from ..kernel.instance import instance
from ..kernel.rewrite import Match
from ..kernel.rules import BIALGEBRA_NAMES, RULES
from .chains import Chain, Figures, safe_name
from .labels import Labels, tex_label
from .limits import WIDEST_ALONE
from .options import LatexOptions
from .scene import Node, Scene
from .story import Link, Story
from .strip import draw_story
from .templating import fill
from .tikz import declarations, definitions

_MANY = 2  # a family or a bundle is drawn with this many members, and dots
_ROWS = (0b01, 0b11)  # the matrix at which L[A] is drawn
_WIDE = 13.0  # a wider rule needs a whole line
_SHAPES = {name: dict(zip("mn", shape, strict=True)) for shape, name in BIALGEBRA_NAMES.items()}


class Cell(NamedTuple):
    """`scope` holds the statements under which the equation, as drawn, is a claim."""

    name: str
    rule: Rule
    chain: Chain
    scope: list[str]
    is_wide: bool


def rule_figure(rules: Iterable[Rule], options: LatexOptions | None = None) -> str:
    """LaTeX for these rules. B comes with its four named shapes."""
    named = {name: rule for rule in rules for name in [rule.name, *(_SHAPES if rule.name == "B" else ())]}
    return _figure(named, Figures(options or LatexOptions()))


def cited_figure(citations: Iterable[str], figures: Figures) -> str:
    """LaTeX for the cited rules, in the order of the calculus; nothing if there are none."""
    cited = set(citations)
    named = {name: rule for rule in RULES.values() for name in [rule.name, *(_SHAPES if rule.name == "B" else ())]}
    named = {name: rule for name, rule in named.items() if name in cited}
    return _figure(named, figures) if named else ""


def _figure(rules: Mapping[str, Rule], figures: Figures) -> str:
    cells = [_cell(name, rule, figures) for name, rule in rules.items()]
    return fill("rules.tex.j2", figures.options.templates, cells=cells)


def _cell(name: str, rule: Rule, figures: Figures) -> Cell:
    domain, numbers, values = _parameters(rule)
    indices = [part.over for part in (*rule.left.nodes, *rule.right.nodes, *rule.bundles) if part.over]
    sizes = dict.fromkeys(indices, _MANY) | _SHAPES.get(name, {})
    opened = [node for node in rule.left.nodes if node.open]
    further = {node.name: [1] * _MANY if node.over else [_MANY] for node in opened}
    kept = {node.name: [ONE if node.colour == GREEN else ZERO] * len(further[node.name]) for node in opened}
    drawn = instance(rule, sizes, values, further, kept, _ROWS)

    # The first bundle of legs comes from the left if there are several, as when rules are drawn by hand.
    groups = [[(b.name, bool(b.over))] * (sizes[b.over] if b.over else 1) for b in rule.bundles]
    groups += [[(node.name, True)] * _MANY for node in opened]
    first = len(rule.bundles) if opened and rule.bundles else 0
    ports = list(zip(drawn.left.outputs, (leg for group in groups for leg in group), strict=True))
    start, inputs = sum(map(len, groups[:first])), len(groups[first]) if 1 < len(groups) < 3 else 0
    ports = ports[start : start + inputs] + ports[:start] + ports[start + inputs :]
    order = {vertex: k for k, (vertex, _) in enumerate(ports)}
    dotted = [order[next(legs)[0]] for (_, is_many), legs in groupby(ports, lambda port: port[1]) if is_many]

    scenes, defined = [], {var(p.name): num(1) for p in rule.parameters if p.range == forms.BIT}
    for k, (side, graph, match) in enumerate(
        ((rule.left, drawn.left, drawn.left_match), (rule.right, drawn.right, drawn.right_match))
    ):
        scene = _scene(side, graph, match, order, inputs, 100 * (k + 1), defined)
        scene.dotted = frozenset(() if name in _SHAPES else dotted)
        scene.scalars = [num(0)] if rule.needs_zero_scalar else [side.scalar] * (side.scalar != num(1))
        scenes.append(scene)
    # What the rule leaves in place is drawn in place.
    stay = {
        vertex + 200: other + 100
        for node in opened
        for vertex, other in zip(_members(drawn.right_match, node), _members(drawn.left_match, node), strict=True)
    }
    scenes[0].kin = list(stay.items())
    if rule.spectrum:
        defined[var("s")] = to_expr(drawn.right.scalar / Field({"s": ONE}).evaluate(rule.right.scalar))
    defined = {
        short: text
        for short, text in defined.items()
        if short.name not in numbers.values or short.name not in domain.kinds
    }
    labels = Labels(tex_label, (), leeway=2)
    strip = draw_story(Story(scenes, [Link("=", (name,))]), labels, WIDEST_ALONE)
    assert strip is not None
    scope = declarations(domain) + definitions(defined)
    width = sum(picture.box.right - picture.box.left for picture in strip.pictures)
    return Cell(
        name,
        rule,
        figures.chain(strip, labels, f"rule-{safe_name(name)}", scope),
        scope,
        width > _WIDE or bool(rule.spectrum),
    )


def _parameters(rule: Rule) -> tuple[Domain, Field, dict[str, Any]]:
    """The rule's parameters as symbols. One that is a bit is taken at 1."""
    members = {p: [f"{p.name}_{k + 1}" for k in range(_MANY)] if p.over else [p.name] for p in rule.parameters}
    symbols = {name: p.range for p in rule.parameters if p.range != forms.BIT for name in members[p]}
    positive = [Comparison(var(name), ">", num(0)) for name in symbols if symbols[name] == forms.POSITIVE]
    kinds = {name: PROB if symbols[name] == forms.PROBABILITY else WEIGHT for name in symbols}
    numbers = Field.near({name: Fraction(1, 3 + 2 * k) for k, name in enumerate(symbols)})
    each = {p: [numbers.values.get(name, ONE) for name in members[p]] for p in rule.parameters}
    return (
        Domain(kinds, (*positive, *rule.conditions)),
        numbers,
        {p.name: each[p] if p.over else each[p][0] for p in each},
    )


def _members(match: Match, node: forms.Node) -> list[int]:
    return match.spiders[node.name] if node.over else [match.spiders[node.name]]


def _scene(
    side: Side, graph: Graph, match: Match, order: Mapping[int, int], inputs: int, shift: int, defined: dict[Expr, Expr]
) -> Scene:
    """Labels are the rule's own expressions. Those that it computes, one for each member, are added to `defined`."""
    nodes = {}
    for form in (form for form in side.nodes if form.colour != forms.WIRE):
        for k, vertex in enumerate(_members(match, form), 1):
            text = form.parameter or to_expr(graph.value[vertex])
            if form.over and text.op == "var" and text not in defined:
                text = var(f"{text.name}_{k}")
                defined[text] = to_expr(graph.value[vertex])
            nodes[vertex + shift] = Node.of(form.colour, text)
    edges = [(order.get(u, u + shift), order.get(v, v + shift)) for u, v in graph.edges()]
    return Scene(inputs, len(order) - inputs, nodes, edges)
