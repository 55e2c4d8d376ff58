"""The figure of the rules, drawn from the objects that the kernel applies."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

from ..calculi.decohered import BIALGEBRA_NAMES, RULES
from ..diagram.graph import Graph
from ..diagram.table import GREEN
from ..exact.domain import PROB, WEIGHT, Comparison, Domain
from ..exact.errors import InputError
from ..exact.expr import Expr, num, var
from ..exact.field import Field
from ..exact.number import ONE, ZERO
from ..exact.spelling import to_expr
from ..kernel import forms
from ..kernel.forms import Rule, Side
from ..kernel.instance import instance
from ..kernel.rewrite import Match
from .chains import Chain, Figures, safe_name
from .labels import Labels, tex_label
from .limits import WIDEST_ALONE
from .options import LatexOptions
from .scene import Node, Scene
from .story import Link, Story
from .strip import draw_story
from .templating import fill
from .tikz import declarations, definitions

_MANY = 2  # a family or a bundle is drawn with this many members
_GENERAL_SHAPE = {"m": 3, "n": 2}  # tells B from B1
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


class _Boundary(NamedTuple):
    inputs: int
    order: dict[int, int]  # the place of each of the instance's outputs


def rule_figure(rules: Iterable[Rule], options: LatexOptions | None = None) -> str:
    """LaTeX for these rules. B comes with its four named shapes."""
    return _figure(_named(rules), Figures(options or LatexOptions()))


def cited_figure(citations: Iterable[str], figures: Figures) -> str:
    """LaTeX for the cited rules, in the order of the calculus; nothing if there are none."""
    cited = set(citations)
    named = {name: rule for name, rule in _named(RULES.values()).items() if name in cited}
    return _figure(named, figures) if named else ""


def _named(rules: Iterable[Rule]) -> dict[str, Rule]:
    return {name: rule for rule in rules for name in [rule.name, *(_SHAPES if rule.name == "B" else ())]}


def _figure(rules: Mapping[str, Rule], figures: Figures) -> str:
    cells = [_cell(name, rule, figures) for name, rule in rules.items()]
    return fill("rules.tex.j2", figures.options.templates, cells=cells)


def _cell(name: str, rule: Rule, figures: Figures) -> Cell:
    domain, values = _parameters(rule)
    indices = [node.over for node in rule.left.nodes + rule.right.nodes] + [bundle.over for bundle in rule.bundles]
    sizes = dict.fromkeys(filter(None, indices), _MANY) | _SHAPES.get(name, _GENERAL_SHAPE if name == "B" else {})
    opened = [node for node in rule.left.nodes if node.open]
    # Beside a family, a second leg of a lone spider would have to pass another spider.
    lone = 1 if any(node.over for node in opened) else _MANY
    further = {node.name: [1] * _MANY if node.over else [lone] for node in opened}
    kept = {node.name: [ONE if node.colour == GREEN else ZERO] * len(further[node.name]) for node in opened}
    drawn = instance(rule, sizes, values, further, kept, _ROWS)
    boundary = _boundary(rule, sizes, further)

    defined = {var(p.name): num(1) for p in rule.parameters if p.range == forms.BIT}
    scenes = [
        _scene(rule.left, drawn.left, drawn.left_match, boundary, 100, defined),
        _scene(rule.right, drawn.right, drawn.right_match, boundary, 200, defined, by_words=bool(rule.spectrum)),
    ]
    for scene in scenes if rule.needs_zero_scalar else ():
        scene.scalars = [num(0)]
    if rule.spectrum:
        defined[var("s")] = to_expr(drawn.right.scalar / Field({"s": ONE}).evaluate(rule.right.scalar))
    scope = declarations(domain) + definitions({v: text for v, text in defined.items() if v.name not in domain.kinds})

    labels = Labels(tex_label, (), leeway=2)
    strip = draw_story(Story(scenes, [Link("=", (name,))]), labels, WIDEST_ALONE)
    if strip is None:
        raise InputError(f"the rule {name} is too dense to draw. Leave it out of the figure.")
    is_wide = bool(rule.spectrum) or sum(picture.box.right - picture.box.left for picture in strip.pictures) > _WIDE
    return Cell(name, rule, figures.chain(strip, labels, f"rule-{safe_name(name)}", scope), scope, is_wide)


def _boundary(rule: Rule, sizes: Mapping[str, int], further: Mapping[str, list[int]]) -> _Boundary:
    """An instance has only outputs. Where a rule has several groups of legs, one is drawn coming from the left."""
    opened = [node for node in rule.left.nodes if node.open]
    counts = [sizes[bundle.over] if bundle.over else 1 for bundle in rule.bundles]
    counts += [sum(further[node.name]) for node in opened]
    groups = [range(end - count, end) for count, end in zip(counts, accumulate(counts), strict=True)]
    left = next((k for k, node in enumerate(opened, len(rule.bundles)) if not node.over), 0)
    inputs = groups[left] if len(groups) > 1 else range(0)
    order = {v: k for k, v in enumerate(sorted(range(sum(counts)), key=lambda v: v not in inputs))}
    return _Boundary(len(inputs), order)


def _parameters(rule: Rule) -> tuple[Domain, dict[str, Any]]:
    """The rule's parameters as symbols. One that is a bit is taken at 1."""
    members = {p: [f"{p.name}_{k + 1}" for k in range(_MANY)] if p.over else [p.name] for p in rule.parameters}
    symbols = {name: p.range for p in rule.parameters if p.range != forms.BIT for name in members[p]}
    positive = [Comparison(var(name), ">", num(0)) for name in symbols if symbols[name] == forms.POSITIVE]
    kinds = {name: PROB if symbols[name] == forms.PROBABILITY else WEIGHT for name in symbols}
    numbers = Field.near({name: Fraction(1, 3 + 2 * k) for k, name in enumerate(symbols)})
    each = {p: [numbers.values.get(name, ONE) for name in members[p]] for p in rule.parameters}
    return Domain(kinds, (*positive, *rule.conditions)), {p.name: each[p] if p.over else each[p][0] for p in each}


def _scene(
    side: Side,
    graph: Graph,
    match: Match,
    boundary: _Boundary,
    shift: int,
    defined: dict[Expr, Expr],
    by_words: bool = False,
) -> Scene:
    """Labels are the rule's own expressions. Those that it computes, one for each member, are added to `defined`."""
    nodes = {}
    for form in (form for form in side.nodes if form.colour != forms.WIRE):
        for k, vertex in enumerate(match.members(form.name), 1):
            text = form.parameter or to_expr(graph.value[vertex])
            if form.over and text.op == "var" and text not in defined:
                text = var(f"{text.name}_{_word(graph, vertex) if by_words else k}")
                defined[text] = to_expr(graph.value[vertex])
            nodes[vertex + shift] = Node.of(form.colour, text)
    order = boundary.order
    edges = [(order.get(u, u + shift), order.get(v, v + shift)) for u, v in graph.edges()]
    scalars = [] if side.scalar == num(1) else [side.scalar]
    return Scene(boundary.inputs, len(order) - boundary.inputs, nodes, edges, scalars, is_regular=True)


def _word(graph: Graph, weight: int) -> str:
    """Which of the wires a gadget reads: the x of its weight in the caption."""
    (parity,) = graph.links[weight]
    return "".join(str(int(not graph.links[port].keys().isdisjoint(graph.links[parity]))) for port in graph.outputs)
