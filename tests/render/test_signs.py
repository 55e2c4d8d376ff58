"""Dots in the figure of the rules, Hadamard edges and the sign of a discard."""

import re
from itertools import combinations, product
from math import atan2, degrees
from xml.etree import ElementTree

import networkx as nx
import pytest

from deczx_proofs import render
from deczx_proofs.calculi import decohered, discard
from deczx_proofs.exact.errors import InputError
from deczx_proofs.formats.dzx import Scope
from deczx_proofs.render.rules import _equation

from ..interface.command import deczx
from .members import are_alike, join, member
from .support import SVG, proofs, svg_pictures, write

STYLES = {"green": "dvert", "red": "drouge", "zspider": "vert", "xspider": "rouge"}
DOTTED = [r for r in (*decohered.RULES.values(), *discard.RULES.values()) if not r.spectrum and r.name != "embed_wire"]
CZ = "(zspider(1, 2) * id ; id * hadamard * id ; id * zspider(2, 1))"


def diagram(text):
    return Scope().diagram(text, "test")


def by_its_forms(rule, is_right, sizes):
    side, graph = rule.right if is_right else rule.left, nx.MultiGraph()
    forms = {form.name: form for form in side.nodes}
    members = {name: [(name, k) for k in range(sizes[form.over] if form.over else 1)] for name, form in forms.items()}
    for name, form in forms.items():
        graph.add_nodes_from(members[name], kind=STYLES.get(form.colour, form.colour))
    for edge in side.edges:
        is_like = forms[edge.first].over == forms[edge.second].over
        graph.add_edges_from((zip if is_like else product)(members[edge.first], members[edge.second]))
    for toggle in rule.toggles * is_right:
        first, second = members[toggle.first], members[toggle.second]
        for u, v in combinations(first, 2) if first is second else product(first, second):
            join(graph, u, v, through_hadamard=True)
    legs = [
        (bundle.right if is_right else bundle.left, sizes[bundle.over] if bundle.over else 1) for bundle in rule.bundles
    ]
    for name, count in legs + [(name, sizes[form.over]) for name, form in forms.items() if form.open]:
        for k in range(count):
            graph.add_node(end := object(), kind="end")
            graph.add_edge(end, (name, k if forms[name].over else 0))
    for point in [v for v, kind in graph.nodes(data="kind") if kind == "wire"]:
        graph.add_edge(*graph[point])
        graph.remove_node(point)
    return graph


@pytest.mark.parametrize("rule", DOTTED, ids=lambda rule: rule.name)
def test_the_dots_of_a_rule_stand_for_the_rule_at_other_sizes(rule):
    story, _ = _equation(rule.name, rule)
    for counts in ((3, 1, 0, 2, 1), (0, 3, 1, 1, 3)):
        sizes = dict(zip(("n", "m", "l", "k", None), counts, strict=True))
        for is_right, scene in enumerate(story.scenes):
            shown = member(scene, lambda size, sizes=sizes: sizes[size and size.name])
            nx.set_node_attributes(shown, {v: "end" for v in shown if type(shown.nodes[v]["kind"]) is tuple}, "kind")
            assert are_alike(shown, by_its_forms(rule, is_right, sizes))


def test_fusion_has_dots_on_both_sides_of_both_diagrams():
    figure = render.rule_figure([decohered.RULES["F1"]])
    assert figure.count(r"\vdots") == 4 and figure.count("brace edge") == figure.count("{$n$}") == 2


def test_several_hadamards_between_z_spiders_are_edges_that_read_back(tmp_path):
    assert "hadamard edge" not in render.diagram_tikz(diagram(CZ))
    source = f"{CZ} * id ; hadamard * {CZ} ; zspider(1, 2) * id(2) ; id * hadamard * id(2) ; zspider(2, 1) * id(2)"
    text = render.diagram_tikz(diagram(source))
    assert (text.count("hadamard edge"), text.count("style=hadamard]")) == (4, 0)
    write(tmp_path, {"a.tikz": text, "a.dzx": f'prove same: tikz("a.tikz") = {source}'})
    assert deczx("prove", tmp_path / "a.dzx").status == 0
    assert render.diagram_svg(diagram(source)).count("stroke-dasharray") == 4


@pytest.mark.parametrize(
    "further", ["h -- i; k -- j", "h -- y; k -- z; y -- i; z -- j", "h -- h; k -- k; y -- i; z -- j"]
)
def test_an_h_box_with_a_further_leg_is_no_hadamard_edge(further):
    nodes = "in i, j; out a, b; y = zspider; z = zspider; h = hbox; k = hbox"
    text = render.diagram_tikz(diagram(f"graph {{ {nodes}; a -- y -- h -- z -- b; y -- k -- z; {further} }}"))
    assert (text.count("hadamard edge"), text.count("style=hadamard]")) == (0, 2)


def test_a_template_that_would_lose_a_hadamard_edge_is_refused(tmp_path):
    (tmp_path / "picture.tikz.j2").write_text(r"((* for edge in edges *))\draw (0) to (1);((* endfor *))")
    options = render.LatexOptions(templates=tmp_path, rules=False)
    assert render.latex(proofs("prove a: green(1, 1) = id"), options)
    with pytest.raises(InputError, match="hadamard edge"):
        render.latex(proofs(f"prove a: {CZ} ; {CZ} = id(2)"), options)


@pytest.mark.parametrize(
    "source", ["discard", "cup ; id * discard", "zspider(1, 5) ; discard^2 * id * discard^2", "cup ; discard^2"]
)
def test_a_discard_points_the_way_its_wire_runs(source):
    svg = render.diagram_svg(diagram(source))
    ((_, wires),) = svg_pictures(svg)
    turns = []
    for sign in ElementTree.fromstring(svg).iterfind(f".//{SVG}path[@class='discard']"):
        x, y, turn = [*map(float, re.findall(r"-?[0-9.]+", sign.get("transform"))), 0][:3]
        ends = (wire[side] for wire in wires for side in (0, -1))
        u, v = min(ends, key=lambda end: (end[0] - x) ** 2 + (end[1] - y) ** 2)
        assert abs((degrees(atan2(y - v, x - u)) - turn + 180) % 360 - 180) < 3
        turns += [-turn] * bool(turn)
    assert sorted(map(float, re.findall(r"rotate=(-?\d+)", render.diagram_tikz(diagram(source))))) == sorted(turns)
