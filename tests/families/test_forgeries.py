"""Certificates for false families. Every ordinary certificate inside them is genuine, and each is sealed afresh."""

from contextlib import suppress
from copy import deepcopy
from random import Random

import pytest

from deczx_proofs.diagram.table import Calculus
from deczx_proofs.exact.errors import Undecided
from deczx_proofs.families.build import Builder, Vertex
from deczx_proofs.families.checker import check, reduced
from deczx_proofs.families.claim import FamilyClaim
from deczx_proofs.families.records import claim_record, number_record
from deczx_proofs.families.terms import Term, named, number
from deczx_proofs.kernel.checker import InvalidCertificate
from deczx_proofs.kernel.records import sealed

from .support import claim_of, decided, searched

LATE = "scalar(1 + (n*(n - 1)*(n - 2))^2) * green(1, n) = green(1, n)"  # false from n = 3
NOT_AT_ZERO = "green(1, n) ; green(n, 1) = scalar(2^(n - 1)) * id"
N, M = named("n", "size"), named("m", "size")


def proof_of(claim, steps, verdict="proved"):
    return {"name": claim.name, "verdict": verdict, "claim": claim_record(claim), "proof": steps}


def certificate(claim, steps, lemmas=(), verdict="proved"):
    return sealed(proof_of(claim, steps, verdict) | {"method": "family", "lemmas": list(lemmas)})


def refusal(*arguments, **options):
    with pytest.raises(InvalidCertificate) as caught:
        check(certificate(*arguments, **options))
    return caught.value.reason


def leaves(claim, sizes):
    return [step for size in sizes for step in searched(claim.substituted({"n": number(size)}))]


def rewriting(lemma, direction="forward", path=(), **values):
    written = {name: number_record(value) for name, value in values.items()}
    where = {"side": "left", "direction": direction, "path": list(path)}
    return {"method": "lemma", "lemma": lemma, "values": written, **where}


def lemma(equation, assume=None):
    claim = claim_of(equation, assume, "known")
    return proof_of(claim, searched(claim))


SAME = {"method": "same"}


def test_the_forgers_tools_make_a_valid_certificate_of_a_true_claim():
    claim = claim_of("green(1, m + 2) ; green(m + 2, 1) = scalar(2^(m + 1)) * id")
    steps = [rewriting("known", n=claim.lhs.args[0].args[1]), SAME]
    assert check(certificate(claim, steps, [lemma(NOT_AT_ZERO, "n >= 1")])).verdict == "proved"


def test_too_few_instances_for_the_cutoff():
    claim = claim_of(LATE)
    steps = [{"method": "cutoff", "layouts": {}, "below": {"n": 3}}, *leaves(claim, range(3))]
    assert "it takes the first" in refusal(claim, steps)


def test_a_cutoff_that_repeats_an_instance():
    claim = claim_of(LATE)
    steps = [{"method": "cutoff", "layouts": {}, "below": {"n": 30}}, *leaves(claim, [0, 1, 2] * 10)]
    assert "about another claim" in refusal(claim, steps)


def test_one_instance_fewer_than_the_prover_took():
    claim = claim_of("red(0, 1, p)^n ; red(n, 1) = red(0, 1, (1 - (1 - 2*p)^n)/2)")
    cutoff, *instances = searched(claim)
    assert "leaves out 1" in refusal(claim, [cutoff, *instances[:-1]])
    assert "it takes the first" in refusal(claim, [cutoff | {"below": {"n": len(instances) - 1}}, *instances[:-1]])


def test_a_step_that_uses_the_claim_at_the_next_size():
    claim = claim_of(LATE)
    base = [{"method": "split", "size": "n", "at": 1}, *leaves(claim, [0])]
    successor = reduced(claim, base[0])[1].rhs.args[1]
    circular = [*base, rewriting("x", n=successor), SAME]
    assert "is proved above" in refusal(claim, circular)
    assert "is proved above" in refusal(claim, circular, [proof_of(claim, circular)])
    generalise = {"method": "generalise", "claim": claim_record(claim), "values": {"n": number_record(successor)}}
    assert "leaves out 1" in refusal(claim, [*base, generalise])


def test_a_leaf_that_uses_the_claim():
    claim = claim_of("green(1, n) ; green(1, 0)^n = green(1, 0)")
    *steps, last = searched(claim)
    assert "no lemma above" in refusal(claim, [*steps, last | {"using": [{"lemma": "x", "at": {"n": 2}}]}])


def test_a_base_left_out():
    claim = claim_of(NOT_AT_ZERO)
    context = {"spiders": [], "edges": [], "legs": []}
    induction = {"method": "induction", "size": "n", "layouts": {}, "context": context}
    induction["scalar"] = number_record(number(2))
    at_zero, *others = (searched(goal) for goal in reduced(claim, induction))
    assert at_zero is None and all(others)
    rest = [step for steps in others for step in steps]
    assert "about another claim" in refusal(claim, [induction, *rest])
    assert "about another claim" in refusal(claim, [induction, *others[0], *rest])
    assert "allow this case" in refusal(claim, [induction, {"method": "vacuous"}, *rest])
    assert "assumptions allow n below 1" in refusal(claim, searched(claim_of(NOT_AT_ZERO, "n >= 1")))


def test_a_bit_case_left_out():
    equation = "red(1, 1, a) ; red(1, 1, b) = red(1, 1, a + b - a*b)"  # false at a = b = 1
    *steps, last = searched(claim_of(equation, "a + b <= 1"))
    claim = claim_of(equation)
    assert last == {"method": "vacuous"}
    at = [claim.substituted({"a": number(a), "b": number(b)}) for a, b in ((0, 0), (0, 1), (1, 0))]
    first, second, third = (searched(goal)[0] for goal in at)
    steps = [steps[0], steps[1], first, second, steps[1], third]
    assert "leaves out 1" in refusal(claim, steps)
    assert "allow this case" in refusal(claim, [*steps, last])
    assert "about another claim" in refusal(claim, [*steps, third])


def test_a_factor_that_vanishes():
    claim = claim_of("scalar(n) * green(1, n) ~ green(1, n)")
    step = {"method": "factor", "factor": number_record(N)}
    with pytest.raises(Undecided, match="positive"):
        check(certificate(claim, [step, SAME]))


def test_a_counterexample_outside_the_domain():
    steps = decided(claim_of(NOT_AT_ZERO)).certificate["proof"]
    assert "outside the domain" in refusal(claim_of(NOT_AT_ZERO, "n >= 1"), steps, verdict="refuted")
    assert "claim is refuted" in refusal(claim_of(NOT_AT_ZERO), steps)


def test_a_lemma_without_its_assumption():
    steps = [rewriting("known", n=N), SAME]
    assert "is not assumed" in refusal(claim_of(NOT_AT_ZERO), steps, [lemma(NOT_AT_ZERO, "n >= 1")])


def test_a_lemma_about_bits_at_a_probability():
    claim = claim_of("red(0, 1, p) ; green(1, n) = red(0, 1, p)^n")
    steps = [rewriting("known", n=N, a=named("p", "prob")), SAME]
    assert "not made of bits" in refusal(claim, steps, [lemma("red(0, 1, a) ; green(1, n) = red(0, 1, a)^n")])


def test_a_lemma_at_a_negative_size():
    claim = claim_of(NOT_AT_ZERO)
    steps = [rewriting("known", n=claim.rhs.args[0].args[0].args[1]), SAME]
    assert "negative" in refusal(claim, steps, [lemma("green(1, n + 1) ; green(n + 1, 1) = scalar(2^n) * id")])


def test_a_lemma_about_the_loop_of_a_bit_among_qubits():
    known = lemma("(cup ; cap)^n = scalar(2^n)")
    claim = claim_of("(cup ; cap)^n * hadamard = scalar(2^n) * hadamard")
    assert "of this calculus" in refusal(claim, [rewriting("known", path=[[0, 1]], n=N), SAME], [known])
    claim = claim_of("decohere((cup ; cap)^n) = decohere(scalar(2^n))")
    assert "of this calculus" in refusal(claim, [rewriting("known", path=[[0, 1]], n=N), SAME], [known])


def test_a_lemma_that_takes_the_last_qubit_spider():
    claim = claim_of("(cup ; cap)^n * (hadamard ; hadamard)^n = scalar(2^n) * id(n)")
    rest = searched(claim_of("(cup ; cap)^n * id(n) = scalar(2^n) * id(n)"))
    steps = [rewriting("known", path=[[1, 2]], n=N), *rest]
    assert "leave the calculus" in refusal(claim, steps, [lemma("(hadamard ; hadamard)^n = id(n)")])


def test_a_lemma_about_a_graph_that_does_not_measure_its_bits():
    # By itself it is a fair flip. But two in a row are glued with nothing between them, and so are the identity.
    vertices = [Vertex("in"), Vertex("out"), Vertex("hadamard")]
    bare = Term("copies", Builder({}).graph(vertices, [(0, 2), (1, 2)], calculus=Calculus.MEASURED), N)
    flips = claim_of("decohere(hadamard)^n = id(n)").lhs
    known = FamilyClaim("known", bare, "=", flips)
    claim = FamilyClaim("x", Term("then", bare, bare), "=", Term("then", flips, flips))
    steps = [rewriting("known", path=[[k, k + 1]], n=N) for k in (0, 1)]
    assert "nothing measures it" in refusal(claim, [*steps, SAME], [proof_of(known, searched(known))])


def test_a_general_claim_of_which_the_goal_is_no_case():
    general = claim_of("green(1, m) ; green(1, 1, mu)^m = green(1, m, mu^m)")
    claim = claim_of("green(1, n) ; green(1, 1, mu)^n = green(1, n, mu)")
    values = {"m": number_record(N), "mu": number_record(named("mu", "weight"))}
    step = {"method": "generalise", "claim": claim_record(general), "values": values}
    assert "no case of it" in refusal(claim, [step, *searched(general)])


def places(value, path=()):
    """Every place in a certificate, but none inside its ordinary certificates."""
    items = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, inner in items:
        yield (*path, key)
        if key != "certificate":
            yield from places(inner, (*path, key))


def test_damage_is_refused_and_never_a_crash():
    random, refused = Random(0), 0
    equations = [
        "green(n, 1, mu) ; green(1, m) = green(n, m, mu)",
        "red(1, 1, a) ; green(1, n) ~ green(1, n) ; red(1, 1, a)^n",
        "red(1, 1, 1/(n + 1)) ; red(1, n) = red(1, n, 1/(n + 1))",
        "red(1, 1, r) ; red(1, 1, r) = red(1, 1, r)",
    ]
    originals = [decided(claim_of(equation)).certificate for equation in equations]
    claim = claim_of("green(1, m + 1) ; green(m + 1, 1) = scalar(2^m) * id")
    known = lemma("green(1, n + 1) ; green(n + 1, 1) = scalar(2^n) * id")
    for original in [*originals, certificate(claim, [rewriting("known", n=M), SAME], [known])]:
        del original["digest"]
        for *path, last in random.choices(list(places(original)), k=80):
            holder = damaged = deepcopy(original)
            for key in path:
                holder = holder[key]
            holder[last] = random.choice([None, -1, 0, 1, 99, True, "n", "", [], {}, [[]], [0], 1.5])
            refused += 1
            with suppress(InvalidCertificate):
                checked = check(sealed(damaged))
                assert (claim_record(checked.claim)["text"], checked.verdict) == (
                    original["claim"]["text"],
                    original["verdict"],
                )
                refused -= 1
    assert refused > 300
