"""`check --deep` proves the rules again and evaluates the steps."""

from dataclasses import replace

import pytest

from deczx_proofs.calculi import check
from deczx_proofs.calculi.decohered import F2, RULES, THEORY
from deczx_proofs.calculi.discard import FUSE_X, LCOMP
from deczx_proofs.exact.errors import Undecided
from deczx_proofs.exact.number import TWO, ZERO
from deczx_proofs.formats.dzx import parse_claims
from deczx_proofs.kernel import checker, records, rewrite
from deczx_proofs.kernel.checker import Checked, InvalidCertificate
from deczx_proofs.kernel.rewrite import Match
from deczx_proofs.prover.decohered.decide import decide
from deczx_proofs.soundness import deep

from ..interface.command import CASES, deczx
from .mutants import scaled

CASCADE = "prob p, q  prove cascade: red(1, 1, p) ; red(1, 1, q) = red(1, 1, p xor q)"
WITH_LEMMA = CASCADE + "  prove use: red(1, 1, 1/3) ; red(1, 1, 1/4) = red(1, 1, 5/12) by lemma cascade"


def certificate_of(text):
    certificates = {}
    for claim in parse_claims(text, "test.dzx"):
        certificates[claim.name] = decide(claim, lemmas=certificates).certificate
    return certificates[claim.name]


def audit(text):
    return deep.audit(check(certificate_of(text)))


def counts(report):
    return report.evaluated, report.evaluated_locally, report.not_evaluated


def test_the_certificates_of_the_true_cases_pass(tmp_path):
    assert deczx("prove", *sorted((CASES / "true").glob("*.dzx")), "--out", tmp_path).status == 0
    run = deczx("check", tmp_path, "--deep", "--json")
    assert run.status == 0
    results = run.json["results"]
    assert len(results) == len(list(tmp_path.rglob("*.json"))) > 50
    assert all(result["valid"] and result["deep"]["evaluated"] == result["steps"] for result in results)


def test_a_small_step_is_evaluated_whole():
    report = audit(CASCADE)
    assert (report.rules, counts(report)) == (["F2"], (1, 0, 0))


def test_a_small_step_in_a_wide_diagram_is_evaluated_around_its_match():
    report = audit("prove wide: (red(1, 1, 1/3) ; red(1, 1, 1/4)) * id(20) = red(1, 1, 5/12) * id(20)")
    assert counts(report) == (1, 1, 0)


def test_a_wide_step_is_counted_as_not_evaluated():
    report = audit("prove wide: green(20, 1, 2) ; green(1, 20, 3) = green(20, 20, 6)")
    assert counts(report) == (0, 0, 1)
    assert "too large to evaluate: 1" in str(report)


def test_the_rules_and_steps_of_a_lemma_are_audited():
    checked = check(certificate_of(WITH_LEMMA))
    assert [step.rule.name for side in checked.steps for step in side] == ["lemma cascade"]
    report = deep.audit(checked)
    assert (report.rules, counts(report)) == (["F2"], (2, 0, 0))


def test_the_table_of_proved_rules_is_not_believed(monkeypatch):
    certificate = certificate_of(CASCADE)
    wrong = scaled(F2, 2)
    monkeypatch.setitem(RULES, "F2", wrong)
    monkeypatch.setitem(THEORY.proofs, wrong.digest, "z3")
    (step,) = certificate["steps"]
    step["scalar"] = "2"
    certificate["claim"]["rhs"]["scalars"] = ["2"]
    certificate["obligations"] = records.obligation_records([wrong], THEORY.proofs)
    certificate["digest"] = records.digest(certificate)
    checked = check(certificate)
    assert checked.verdict == "proved"
    with pytest.raises(InvalidCertificate, match="rule F2 is not sound"):
        deep.audit(checked)


def test_a_step_that_the_kernel_gets_wrong_is_caught(monkeypatch):
    def faulty(graph, step):
        repeated = rewrite.repeat(graph, step)
        graph.scalar *= TWO
        return repeated

    checked = check(certificate_of(WITH_LEMMA))
    monkeypatch.setattr(checker, "repeat", faulty)
    with pytest.raises(InvalidCertificate, match="step 1 on the left side of lemma cascade: this use of F2 changes"):
        deep.audit(checked)


def replayed(text, rule, choose):
    """One step on the left of a claim, as the checker hands it on. `choose` makes the match from the graph."""
    (claim,) = parse_claims(text, "test.dzx")
    checked = Checked(claim, "proved", "derivation", {}, claim)
    graph = checked.start(0)
    return replace(checked, steps=([rewrite.apply(graph, rule, *choose(graph))], []))


def first_two(graph):
    kept, fused = sorted(graph.colour)[:2]
    return (Match({"kept": kept, "fused": fused}),)


def first_star(graph):
    (centre,) = (vertex for vertex, value in graph.value.items() if str(value) == "pi/2")
    links = list(graph.links[centre])
    around = [far for link in links for far in graph.links[link] if far != centre]
    return Match({"centre": centre, "links": links, "around": around}), False, {"b": ZERO}


def beside(side, others):
    return f"angle a  prove wide: ({side}) * {others} * id(60) = ({side}) * {others} * id(60)"


STAR = "zspider(0, 2, pi/2) ; hadamard * hadamard ; zspider(1, 1, a) * zspider(1, 1, pi/4)"
WIDE = {
    "decohered": (beside("red(1, 1, 1/3) ; red(1, 1, 1/4)", "green(1, 1, 2) * green(1, 1, 3)"), F2, first_two),
    "fusion": (beside("xspider(1, 1, a) ; xspider(1, 2, pi/4)", "zspider(1, 1, a) * zspider(1, 1)"), FUSE_X, first_two),
    "toggle": (beside(STAR, "zspider(1, 1, a) * zspider(1, 1)"), LCOMP, first_star),
}


def swap_far_parameters(graph, *_):
    u, v = [spider for spider in sorted(graph.colour) if set(graph.links[spider]) <= set(graph.boundary)][-2:]
    graph.value[u], graph.value[v] = graph.value[v], graph.value[u]


def swap_far_wires(graph, *_):
    (a, b), (c, d) = zip(graph.inputs[-2:], graph.outputs[-2:], strict=True)
    graph.cut(a, b), graph.cut(c, d), graph.join(a, d), graph.join(c, b)


def double_the_scalar(graph, *_):
    graph.scalar *= TWO


def keep_the_old_parameters(graph, before):
    graph.value.update({vertex: before.value[vertex] for vertex in graph.value if vertex in before.value})


def lose_an_edge(graph, _):
    graph.cut(port := graph.outputs[0], *graph.links[port])


FAULTS = swap_far_parameters, swap_far_wires, double_the_scalar, keep_the_old_parameters, lose_an_edge


@pytest.mark.parametrize("name", WIDE)
def test_a_sound_step_in_a_wide_diagram_passes_in_either_calculus(name):
    assert counts(deep.audit(replayed(*WIDE[name]))) == (1, 1, 0)


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.__name__)
@pytest.mark.parametrize("name", WIDE)
def test_an_apply_that_is_faulty_only_in_wide_diagrams_is_caught(monkeypatch, name, fault):
    checked, apply = replayed(*WIDE[name]), rewrite.apply

    def faulty(graph, *arguments):
        before = graph.copy()
        step = apply(graph, *arguments)
        if len(graph.outputs) > 50:
            fault(graph, before)
        return step

    monkeypatch.setattr(rewrite, "apply", faulty)
    with pytest.raises(InvalidCertificate, match="step 1 on the left side: this use of .* changes the ma"):
        deep.audit(checked)


def test_a_toggle_that_adds_no_link_is_caught(monkeypatch):
    checked = replayed(*WIDE["toggle"])
    monkeypatch.setattr(rewrite._Rewrite, "toggle", lambda *_: None)
    with pytest.raises(InvalidCertificate, match="this use of lcomp changes the map"):
        deep.audit(checked)


def test_a_small_discard_step_is_evaluated_whole_with_its_angles_as_symbols():
    report = deep.audit(replayed(f"angle a  prove star: {STAR} = {STAR}", LCOMP, first_star))
    assert (report.rules, counts(report)) == (["lcomp"], (1, 0, 0))


def test_an_unproved_rule_is_undecided_and_is_not_remembered():
    checked = check(certificate_of(CASCADE))
    (step,) = checked.steps[0]
    fresh = replace(checked, steps=([step._replace(rule=replace(F2))], []))
    with pytest.raises(Undecided, match="rule F2 was not proved again"):
        deep.audit(fresh, timeout=0)
    assert deep.audit(fresh).rules == ["F2"]
