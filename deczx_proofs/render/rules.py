"""The figure of the rules, drawn from the objects that the kernel applies."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import accumulate
from math import inf
from typing import Any, NamedTuple

from ..calculi import theory_of
from ..calculi.decohered import BIALGEBRA_NAMES
from ..calculi.scalable import LAWS
from ..diagram.graph import Graph
from ..diagram.table import GENERATORS, Calculus
from ..exact.angles import Angle
from ..exact.domain import PROB, WEIGHT, Comparison, Domain
from ..exact.errors import InputError
from ..exact.expr import Expr, num, var
from ..exact.field import Field
from ..exact.number import ONE
from ..exact.sorts import Value, written
from ..exact.spelling import to_expr
from ..kernel import forms
from ..kernel.forms import Rule, Side
from ..kernel.instance import instance
from ..kernel.law import Law
from ..kernel.plan import cosines
from ..kernel.rewrite import Match
from .chains import Chain, Figures, safe_name
from .columns import in_stages
from .families.arrows import law_story
from .labels import Labels, tex_label
from .limits import WIDEST_ALONE
from .options import LatexOptions
from .scene import DISCARD, Node, Repeat, Scene, alike
from .story import Link, Story
from .strip import draw_story
from .svg import story_svg
from .templating import fill
from .tikz import UNREAD, declarations, definitions
from .tikz import calculus as bridge

_MANY = 2  # of a family or a bundle, the first and the last member are drawn
_NOT_ZERO = forms.POSITIVE, forms.UNCERTAIN
_ROWS_WITH_HIDDEN = (0b0101, 0b1110)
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
    groups: list[tuple[range, str | None]]  # the outputs of each bundle and each open node, and their index


def rule_figure(rules: Iterable[Rule], options: LatexOptions | None = None) -> str:
    """LaTeX for these rules. B comes with its four named shapes."""
    return _figure(_named(rules), Figures(options or LatexOptions()))


def cited_figure(citations: Iterable[str], figures: Figures) -> str:
    """LaTeX for the cited rules, in the order of the calculus; nothing if there are none."""
    cited = set(citations)
    rules = (rule for calculus in Calculus for rule in theory_of(calculus).rules.values())
    named = {name: rule for name, rule in _named(rules).items() if name in cited}
    laws = [law for name, law in LAWS.items() if name in cited]
    return _figure(named, figures, laws) if named or laws else ""


def _named(rules: Iterable[Rule]) -> dict[str, Rule]:
    return {name: rule for rule in rules for name in [rule.name, *(_SHAPES if rule.name == "B" else ())]}


def _figure(rules: Mapping[str, Rule], figures: Figures, laws: Iterable[Law] = ()) -> str:
    cells = [_cell(name, rule, figures) for name, rule in rules.items()]
    return fill(
        "rules.tex.j2", figures.options.templates, cells=cells, laws=[(law, _law(law, figures)) for law in laws]
    )


def _law(law: Law, figures: Figures) -> Chain:
    labels = Labels(tex_label, (), leeway=inf)
    strip = draw_story(law_story(law), labels, WIDEST_ALONE)
    assert strip is not None
    return figures.chain(strip, labels, f"rule-{safe_name(law.name)}", None)


def rule_svgs(rule: Rule) -> dict[str, str]:
    """The rule's picture under its name, and that of each of its named shapes."""
    return {name: story_svg(_equation(name, rule)[0]) for name in _named([rule])}


def _cell(name: str, rule: Rule, figures: Figures) -> Cell:
    story, scope = _equation(name, rule)
    labels = Labels(tex_label, (), leeway=inf)
    strip = draw_story(story, labels, WIDEST_ALONE)
    if strip is None:
        raise InputError(f"the rule {name} is too dense to draw. Leave it out of the figure.")
    is_wide = bool(rule.spectrum) or sum(picture.box.right - picture.box.left for picture in strip.pictures) > _WIDE
    return Cell(name, rule, figures.chain(strip, labels, f"rule-{safe_name(name)}", scope), scope, is_wide)


def _equation(name: str, rule: Rule) -> tuple[Story, list[str]]:
    """One instance of the rule, and the statements under which it is a claim."""
    calculus = Calculus.DISCARD if rule in theory_of(Calculus.DISCARD).rules.values() else Calculus.DECOHERED
    indices = [node.over for node in rule.left.nodes + rule.right.nodes] + [bundle.over for bundle in rule.bundles]
    sizes = dict.fromkeys(filter(None, indices), _MANY) | _SHAPES.get(name, {})
    has_dots = not rule.spectrum and name not in _SHAPES  # the members of L are not alike
    domain, angles, values = _parameters(rule, has_dots)
    opened = [node for node in rule.left.nodes if node.open]
    further = {node.name: [1] * _MANY if node.over else [_MANY] for node in opened}
    kept = {node.name: [_plain(node.colour)] * len(further[node.name]) for node in opened}
    rows = _ROWS_WITH_HIDDEN if rule.spectrum and rule.spectrum.hidden else _ROWS
    drawn = instance(rule, sizes, values, further, kept, rows, calculus)
    boundary = _boundary(rule, sizes, further)

    defined = {var(p.name): num(1) for p in rule.parameters if p.range == forms.BIT}
    families = {p.name: _members(p, has_dots) for p in rule.parameters if p.over}
    scenes = [
        _scene(rule.left, drawn.left, drawn.left_match, boundary, 100, families, defined),
        _scene(rule.right, drawn.right, drawn.right_match, boundary, 200, families, defined, bool(rule.spectrum)),
    ]
    for scene, side, match, shift in zip(scenes, (rule.left, rule.right), drawn[2:], (100, 200), strict=True):
        scene.repeats = _repeats(scene, side, match, shift, boundary) if has_dots else []
    scenes = [scene.with_hadamard_edges() for scene in scenes] if rule.derived_from else alike(scenes)
    scenes = list(map(in_stages, scenes))
    for scene in scenes if rule.needs_zero_scalar else ():
        scene.scalars = [num(0)]
    if rule.spectrum:
        defined[var("s")] = to_expr(drawn.right.scalar / Field({"s": ONE}).evaluate(rule.right.scalar))
    scope = declarations(domain, angles) + definitions(defined)
    scope += bridge([drawn.left.to_diagram(), drawn.right.to_diagram()])
    if cosines(rule, values):
        scope.append("skip a label cannot hold a cosine")
    elif any(scene.repeats for scene in scenes):
        scope.append(UNREAD)
    return Story(scenes, [Link("=", (name,))]), scope


def _boundary(rule: Rule, sizes: Mapping[str, int], further: Mapping[str, list[int]]) -> _Boundary:
    """An instance has only outputs. Where a rule has several groups of legs, one is drawn coming from the left.

    All that is discarded comes from there.
    """
    opened = [node for node in rule.left.nodes if node.open]
    counts = [sizes[bundle.over] if bundle.over else 1 for bundle in rule.bundles]
    counts += [sum(further[node.name]) for node in opened]
    groups = [range(end - count, end) for count, end in zip(counts, accumulate(counts), strict=True)]
    overs = [bundle.over for bundle in rule.bundles] + [node.over for node in opened]
    left = next((k for k, node in enumerate(opened, len(rule.bundles)) if not node.over), 0)
    inputs = groups[left] if len(groups) > 1 else range(0)
    if any(node.colour == DISCARD for node in rule.left.nodes):
        inputs = range(sum(counts))
    order = {v: k for k, v in enumerate(sorted(range(sum(counts)), key=lambda v: v not in inputs))}
    return _Boundary(len(inputs), order, list(zip(groups, overs, strict=True)))


def _plain(colour: str) -> Value:
    """The parameter that a picture leaves out."""
    return GENERATORS[colour].sort.evaluate(Field(), GENERATORS[colour].default)


def _members(parameter: forms.Parameter, has_dots: bool) -> list[str]:
    return [f"{parameter.name}_{index}" for index in (1, parameter.over if has_dots else _MANY)]


def _parameters(rule: Rule, has_dots: bool) -> tuple[Domain, list[str], dict[str, Any]]:
    """The rule's parameters as symbols, its angles, and values at which it can be built. A bit is taken at 1."""
    members = {p: _members(p, has_dots) if p.over else [p.name] for p in rule.parameters}
    angles = [name for p in members if p.range == forms.ANGLE for name in members[p]]
    symbols = {name: p.range for p in members if p.range not in (forms.BIT, forms.ANGLE) for name in members[p]}
    positive = [Comparison(var(name), ">", num(0)) for name in symbols if symbols[name] in _NOT_ZERO]
    positive += [Comparison(var(name), "<", num(1)) for name in symbols if symbols[name] == forms.UNCERTAIN]
    kinds = {name: PROB if symbols[name] in (forms.PROBABILITY, forms.UNCERTAIN) else WEIGHT for name in symbols}
    numbers = Field.near({name: Fraction(1, 3 + 2 * k) for k, name in enumerate(symbols)})
    known: dict[str, Value] = {**numbers.values, **dict.fromkeys(angles, Angle.of(Fraction(1, 3)))}
    each = {p: [known.get(name, ONE) for name in members[p]] for p in members}
    values = {p.name: each[p] if p.over else each[p][0] for p in each}
    return Domain(kinds, (*positive, *rule.conditions)), angles, values


def _scene(
    side: Side,
    graph: Graph,
    match: Match,
    boundary: _Boundary,
    shift: int,
    families: Mapping[str, list[str]],
    defined: dict[Expr, Expr],
    by_words: bool = False,
) -> Scene:
    """Labels are the rule's own expressions. Those that it computes, one for each member, are added to `defined`."""
    # A spider that no form names is one that the rule toggles in.
    nodes = {vertex + shift: Node.of(colour, written(graph.value[vertex])) for vertex, colour in graph.colour.items()}
    for form in (form for form in side.nodes if form.colour != forms.WIRE and form.parameter):
        for k, vertex in enumerate(match.members(form.name)):
            assert form.parameter
            text = _of_member(form.parameter, families, k)
            if by_words and form.over and form.parameter.op == "var":
                text = var(f"{form.parameter.name}_{_word(graph, vertex)}")
                defined[text] = written(graph.value[vertex])
            nodes[vertex + shift] = Node.of(form.colour, text)
    order = boundary.order
    edges = [(order.get(u, u + shift), order.get(v, v + shift)) for u, v in graph.edges()]
    scalars = [] if side.scalar == num(1) else [side.scalar]
    inputs, outputs = boundary.inputs, len(order) - boundary.inputs
    return Scene(inputs, outputs, nodes, edges, scalars, graph.calculus.is_classical).with_grounds()


def _repeats(scene: Scene, side: Side, match: Match, shift: int, boundary: _Boundary) -> list[Repeat]:
    """Pairs of like vertices over one index belong to one family if they are joined member by member."""
    pairs = [([boundary.order[v] for v in group], over) for group, over in boundary.groups if len(group) == _MANY]
    pairs += [([v + shift for v in match.members(node.name)], node.over) for node in side.nodes if node.over]
    near, waiting, found = scene.neighbours(), {first: (last, over) for (first, last), over in pairs}, []
    while waiting:
        start = next(iter(waiting))
        last, over = waiting.pop(start)
        family = [(start, last)]
        for first, _ in family:
            family += [(v, waiting.pop(v)[0]) for v in near[first] if over and v in waiting and waiting[v][1] == over]
        firsts, lasts = zip(*family, strict=True)
        found.append(Repeat(firsts, lasts, var(over) if over else None))
    return found


def _of_member(expr: Expr, families: Mapping[str, list[str]], k: int) -> Expr:
    def numbered(node: Expr, operands: list[Expr]) -> Expr:
        return Expr(
            node.op, tuple(operands), node.value, families[node.name][k] if node.name in families else node.name
        )

    return expr.fold(numbered)


def _word(graph: Graph, weight: int) -> str:
    """Which of the wires a gadget reads: the x of its weight in the caption."""
    (parity,) = graph.links[weight]
    return "".join(str(int(not graph.links[port].keys().isdisjoint(graph.links[parity]))) for port in graph.outputs)
