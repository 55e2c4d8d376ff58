"""Families with their dots and thick wires, in LaTeX and SVG."""

from xml.etree import ElementTree

import networkx as nx
import pytest

import deczx_proofs as zx
from deczx_proofs.formats.dzx import read_claims
from deczx_proofs.render.families.sides import scenes_of

from ..interface.command import deczx
from .members import are_alike, member
from .support import CASES, SVG, faults, needs_tex
from .test_signs import STYLES

FAMILIES = CASES / "families"
WITH_DOTS = [claim for name in ("legs", "qubits") for claim in read_claims(FAMILIES / "true" / f"{name}.dzx")]
# Parallel edges have their number written between them, and are no part that `member` repeats.
PARALLEL = ("special", "odd_hopf", "even_hopf", "up_to_size")


def graph_of(diagram):
    inputs, outputs, spiders, edges, _ = diagram.wiring
    kinds = [("in", k) for k in range(inputs)] + [("out", k) for k in range(outputs)]
    graph = nx.MultiGraph(edges)
    kinds += [STYLES.get(colour, colour) for colour, _ in spiders]
    graph.add_nodes_from((vertex, {"kind": kind}) for vertex, kind in enumerate(kinds))
    return graph


@pytest.mark.parametrize("claim", [c for c in WITH_DOTS if c.name not in PARALLEL], ids=lambda claim: claim.name)
def test_the_dots_stand_for_the_members_at_other_sizes(claim):
    scenes = scenes_of([claim.lhs, claim.rhs], claim.calculus)
    for sizes in ({"n": 3, "m": 1, "c": 1}, {"n": 0, "m": 4, "c": 0}):
        instance = claim.instance(sizes)
        for scene, side in zip(scenes, (instance.lhs, instance.rhs), strict=True):
            assert are_alike(member(scene, lambda size, sizes=sizes: eval(str(size), {}, sizes)), graph_of(side))


@needs_tex
@pytest.mark.parametrize(
    ("names", "status"), [("true/bits true/arrows true/surjective true/vectors", 0), ("false/sizes", 1)]
)
def test_an_appendix_of_families_compiles_and_prints_no_false_link(tmp_path, names, status):
    out = tmp_path / "appendix.tex"
    assert deczx("latex", *(FAMILIES / f"{name}.dzx" for name in names.split()), "-o", out).status == status
    assert faults(out) == []
    again = deczx("prove", out, "--json")
    assert again.status == 0 and "proved" in again.verdicts.values()


def test_an_induction_reads_as_bases_and_a_step():
    n = zx.size("n")
    flip = zx.red(1, 1, 1)
    tex = zx.prove(flip >> zx.green(1, n), zx.green(1, n) >> flip**n).latex()
    assert (tex.count("By induction"), tex.count("Base"), tex.count("Step from")) == (1, 2, 2)


def test_a_family_is_drawn_with_the_size_of_each_part():
    n, m = zx.size("n"), zx.size("m")
    drawn = deczx("draw", "size n, m; green(n, 1) ; red(1, m)").out
    for svg in (drawn, (zx.green(n, 1) >> zx.red(1, m))._repr_svg_()):
        assert sorted(text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")) == ["m", "n"]
