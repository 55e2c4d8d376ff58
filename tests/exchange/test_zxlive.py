"""Proofs and rules that ZXLive 1.0.0 saved, through the command.

Which steps hold was worked out apart from deczx, by contracting each graph with numpy. `altered.zxp` is `listed.zxp`
with a wrong phase after its first step. `drawn.zxp` lists no inputs or outputs, was saved again after loading, which
renumbers its vertices, and has two steps in a group. `drawn.tikz` is its export.
"""

import json
from pathlib import Path

import pytest

from tests.interface.command import deczx, write

SAVED = Path(__file__).parent / "zxlive"


def verdicts(path):
    return list(deczx("prove", path, "--json").verdicts.values())


def edited(tmp_path, name, edit):
    proof = json.loads((SAVED / name).read_text("utf-8"))
    edit([proof["initial_graph"], *(step["graph"] for step in proof["proof_steps"])])
    return write(tmp_path / name, json.dumps(proof))


def in_claims(tmp_path, text):
    for saved in SAVED.iterdir():
        if not (tmp_path / saved.name).exists():
            (tmp_path / saved.name).write_bytes(saved.read_bytes())
    return deczx("prove", write(tmp_path / "claims.dzx", text), "--json")


@pytest.mark.parametrize(
    ("name", "steps"), [("listed.zxp", 4), ("drawn.zxp", 4), ("drawn.tikz", 4), ("boolean.zxp", 4), ("fusion.zxr", 1)]
)
def test_each_step_is_a_claim(name, steps):
    assert verdicts(SAVED / name) == ["proved"] * steps


def test_a_wrong_graph_refutes_the_steps_before_and_after_it():
    assert verdicts(SAVED / "altered.zxp") == ["refuted", "refuted", "proved", "proved"]


def test_a_graph_that_cannot_be_read_costs_only_its_own_steps(tmp_path):
    def with_a_w_node(graphs):
        next(vertex for vertex in graphs[1]["vertices"] if vertex["t"])["t"] = 4

    run = deczx("prove", edited(tmp_path, "listed.zxp", with_a_w_node), "--json")
    assert list(run.verdicts.values()) == ["skipped", "skipped", "proved", "proved"]
    assert "the graph after step 1" in run.results["listed.1"]["reason"] and "W node" in run.out


def test_moving_a_boundary_does_not_reorder_the_wires(tmp_path):
    def upside_down(graphs):
        for vertex in graphs[-1]["vertices"]:
            vertex["pos"] = [-x for x in vertex["pos"]]

    assert verdicts(edited(tmp_path, "drawn.zxp", upside_down)) == ["proved"] * 4


def test_crossing_two_wires_is_refuted(tmp_path):
    def crossed(graphs):
        a, b, *_ = (vertex["id"] for vertex in graphs[-1]["vertices"] if vertex["t"] == 0)
        for edge in graphs[-1]["edges"]:
            edge[:2] = [{a: b, b: a}.get(end, end) for end in edge[:2]]

    assert verdicts(edited(tmp_path, "drawn.zxp", crossed)) == ["proved", "proved", "proved", "refuted"]


def test_scalars_count_only_with_exact(tmp_path):
    def doubled(graphs):
        graphs[-1]["scalar"]["power2"] += 2

    edited(tmp_path, "drawn.zxp", doubled)
    run = in_claims(tmp_path, 'angle a\nprove loose: zxlive("drawn.zxp")\nprove exact: zxlive("drawn.zxp", exact)')
    assert list(run.verdicts.values()) == ["proved"] * 7 + ["refuted"]


def test_steps_that_need_a_boolean_variable_fail_for_a_real_one(tmp_path):
    def with_real_variables(graphs):
        for graph in graphs:
            graph["variable_types"] = dict.fromkeys(graph["variable_types"], False)

    assert "refuted" in verdicts(edited(tmp_path, "boolean.zxp", with_real_variables))


def test_a_boolean_variable_is_declared_as_a_bit(tmp_path):
    claim = 'prove steps: zxlive("boolean.zxp")'
    assert in_claims(tmp_path, f"angle a\nbit k, m\n{claim}").status == 0
    assert "Declare it by `bit k`" in in_claims(tmp_path, f"angle a, k\nbit m\n{claim}").err


def test_a_zero_scalar_is_no_multiple(tmp_path):
    path = edited(tmp_path, "listed.zxp", lambda graphs: graphs[-1]["scalar"].update(is_zero=True))
    assert verdicts(path)[-1] == "refuted"


@pytest.mark.parametrize(("declaration", "advice"), [("", "Add `angle a`"), ("prob a", "Declare it by `angle a`")])
def test_a_claims_file_declares_the_variables(tmp_path, declaration, advice):
    run = in_claims(tmp_path, f'{declaration}\nprove fusion: zxlive("fusion.zxr")')
    assert run.status == 2 and advice in run.out + run.err


def test_a_proof_is_certified_and_typeset(tmp_path):
    assert deczx("prove", SAVED / "drawn.zxp", "--out", tmp_path).status == 0
    assert deczx("check", tmp_path / "drawn", "--against", SAVED / "drawn.zxp").status == 0
    assert deczx("check", tmp_path / "drawn", "--against", SAVED / "listed.zxp").status != 0
    assert deczx("latex", SAVED / "drawn.zxp", "-o", tmp_path / "proof.tex").status == 0
    text = (tmp_path / "proof.tex").read_text("utf-8")
    assert text.count(r"\deczxclaim{") == 1 and text.count(r"\deczxnext{\sim}") == 4  # one chain, with each step


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "this is not JSON"),
        ("[]", "neither a proof nor a rule"),
        ('{"proof_steps": []}', "`initial_graph` is missing"),
        ('{"initial_graph": {}, "proof_steps": []}', "has no step yet"),
        ('{"initial_graph": {}, "proof_steps": [3]}', "a step must be an object"),
        ('{"lhs_graph": "{", "rhs_graph": "{}"}', "`lhs_graph`: this is not JSON"),
    ],
)
def test_faults_are_named(tmp_path, text, message):
    run = deczx("prove", write(tmp_path / "bad.zxp", text))
    assert run.status == 2 and "bad.zxp:1:" in run.err and message in run.err


@pytest.mark.parametrize(("is_dragged", "verdict"), [(True, "proved"), (False, "refuted")])
def test_lists_that_zxlive_remakes_from_positions_do_not_reorder_the_wires(tmp_path, is_dragged, verdict):
    def relisted(graphs):
        graphs[1].update(json.loads(json.dumps(graphs[0])))
        upper, lower = (vertex for vertex in graphs[1]["vertices"] if vertex["id"] in graphs[1]["outputs"][:2])
        graphs[1]["outputs"][:2] = graphs[1]["outputs"][1::-1]
        if is_dragged:
            upper["pos"], lower["pos"] = lower["pos"], upper["pos"]

    assert verdicts(edited(tmp_path, "listed.zxp", relisted))[0] == verdict
