"""Stored certificates, and ones written here by hand, with each fault that the checker must find. No prover is used."""

import json
import re
from copy import deepcopy
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from deczx_proofs.calculi import check, decohered, discard
from deczx_proofs.calculi.notation import green, side
from deczx_proofs.diagram.bridges import decohere
from deczx_proofs.diagram.graph import Graph
from deczx_proofs.diagram.table import Calculus
from deczx_proofs.exact.errors import InputError, TooLarge
from deczx_proofs.exact.field import Field
from deczx_proofs.kernel import checker, records
from deczx_proofs.kernel.checker import InvalidCertificate
from deczx_proofs.kernel.claim import Claim
from deczx_proofs.kernel.ending import check_sameness, closing_argument
from deczx_proofs.kernel.forms import Rule
from deczx_proofs.kernel.lemma import lemma_rule
from deczx_proofs.kernel.rewrite import Match, apply
from deczx_proofs.kernel.untrusted import Rejected
from tests.trusted.support import POINT, angle, domain, drawn, e, graph, n, quantum, shape

STORED = Path(__file__).parents[1] / "core/version_1"
GONE = object()


def proof(claim, ending, argument, steps=(), point=None, **more):
    """`steps` are what `apply` takes, on the left side."""
    point = {name: str(POINT[name]) for name in claim.domain.kinds} | (point or {})
    start = Graph.of(claim.for_rewriting().lhs, Field.near({name: POINT[name] for name in claim.domain.kinds}))
    made = [apply(start, *step) for step in steps]
    return {
        "name": claim.name,
        "verdict": "proved" if (ending["kind"] == "entries") == (claim.relation == "!=") else "refuted",
        "claim": records.claim_record(claim),
        "steps": [records.step_record("left", step) for step in made],
        "ending": ending,
        "closing": {"argument": argument, "point": point},
        "obligations": records.obligation_records([step.rule for step in made], decohered.THEORY.proofs),
    } | more


def mapped(*images, **more):
    return {"kind": "isomorphism", "mapping": [[u, v] for u, v in enumerate(images) if v is not None], **more}


def entries(*written):
    keys = "inputs", "outputs", "left", "right"
    return {"kind": "entries", "entries": [dict(zip(keys, entry, strict=True)) for entry in written]}


def scalars(left, relation, right, where, argument, closing=None, **ending):
    claim = Claim("x", drawn(0, 0, scalars=[left]), relation, drawn(0, 0, scalars=[right]), where)
    written = proof(claim, mapped(**ending), argument)
    return written | {"closing": written["closing"] | (closing or {})}


def cascade():
    claim = Claim("x", drawn(1, 1, "red p, red q", "0-2-3-1"), "=", drawn(1, 1, "red p xor q", "0-2-1"), domain("p q"))
    return proof(claim, mapped(0, 1, 2), "rational", [(decohered.F2, Match({"kept": 2, "fused": 3}))])


def coins(relation, *written):
    claim = Claim("x", drawn(0, 1, "red p", "0-1"), relation, drawn(0, 1, "red 1/4", "0-1"), domain("p"))
    return proof(claim, entries(*written), "counterexample")


def by_lemma(lhs, rhs, use, images):
    lemma = Claim("same", lhs, "=", lhs, angles=("a",))
    steps = [(lemma_rule(lemma), Match({"left1": 1}), False, {"a": angle("pi")})]
    return proof(
        Claim("x", use, "=", rhs), mapped(*images), "numeric", steps, lemmas=[proof(lemma, mapped(0, 1), "numeric")]
    )


def phases():
    lhs, rhs = quantum(0, 1, "zspider a, zspider pi", "0-1-2"), quantum(0, 1, "zspider a + pi", "0-1")
    steps = [(discard.FUSE_Z, Match({"kept": 1, "fused": 2}))]
    return proof(Claim("x", lhs, "=", rhs, angles=("a",)), mapped(0, 1), "numeric", steps)


def in_context():
    claim = Claim("x", quantum(1, 1, "zspider a", "0-2-1"), "=", quantum(1, 1, "", "0-1"), angles=("a",))
    context = records.context_record(quantum(0, 1, "zspider", "0-1"), quantum(1, 1, "hadamard", "0-2-1"))
    return proof(claim, entries(("", "0", "0", "1")), "counterexample", point={"a": "pi"}, context=context)


def evaluated(ending, verdict, other):
    claim = Claim("x", quantum(0, 1, "xspider a", "0-1"), "=", quantum(0, 1, other, "0-1"), domain("p"), angles=("a",))
    written = proof(claim, ending, "", method="evaluation", verdict=verdict)
    return {key: value for key, value in written.items() if key != "closing"}


def classical_lemma():
    """A wire that carries a bit is not one that carries a qubit."""
    wire = Claim("wire", drawn(1, 1, "green", "0-2-1"), "=", drawn(1, 1, "", "0-1"))
    lemma = proof(wire, mapped(0, 1), "numeric", [(decohered.V1, Match({"spider": 2}))])
    return proof(wire, mapped(0, 1), "numeric", [(lemma_rule(wire), Match({"left2": 2}))], lemmas=[lemma])


ABS, STATE, FLIPPED = "sqrt((2*p - 1)^2)", (0, 1, "zspider a", "0-1"), (0, 1, "zspider pi", "0-1")
MEASURED = decohere(quantum(0, 1, "xspider", "0-1"))
CROSSED = drawn(1, 1, "green 2, green 2, red", "0-2-4-3-1")
WRITTEN = {
    "cascade": cascade,
    "same": lambda: proof(Claim("x", CROSSED, "=", CROSSED), mapped(0, 1, 2, 3, 4), "numeric"),
    "unequal": lambda: coins("=", ("", "1", "1/3", "1/4")),
    "apart": lambda: coins("!=", ("", "1", "1/3", "1/4")),
    "unlike": lambda: coins("~", ("", "0", "2/3", "3/4"), ("", "1", "1/3", "1/4")),
    "multiple": lambda: scalars("2 + 2*p", "~", "1 + p", domain("p"), "rational", factor="2"),
    "factor": lambda: scalars("2", "~", "1", domain("p"), "analytic", factor="2*sqrt(1 + p)^0"),
    "together": lambda: scalars("p^2", "~", "p", domain("p"), "rational", factor="p", vanish_together=True),
    "root": lambda: scalars("sqrt(p)^2", "=", "p", domain("p"), "analytic"),
    "half": lambda: scalars(f"1 + {ABS}", "=", "2 - 2*p", domain("p", "p <= 1/2"), "analytic"),
    "free": lambda: scalars(ABS, "=", ABS, domain("p"), "algebraic", {"roots": {ABS: "1/7"}}),
    "disc": lambda: scalars("sqrt(1 - 2*p^2)^2", "=", "1 - 2*p^2", domain("p", "2*p^2 < 1"), "algebraic"),
    "phases": phases,
    "measured": lambda: proof(Claim("x", MEASURED, "=", MEASURED), mapped(0, 1, 2), "numeric"),
    "lemma": lambda: by_lemma(quantum(*STATE), quantum(*FLIPPED), quantum(*FLIPPED), [0, None, 1]),
    "wire": classical_lemma,
    "context": in_context,
    "evaluated": lambda: evaluated({"kind": "equal"}, "proved", "xspider a + 2*pi"),
    "sampled": lambda: evaluated(
        entries(("", "1", "1", "0")) | {"point": {"a": "pi", "p": "1/2"}}, "refuted", "xspider"
    ),
}


@cache
def certificate(name):
    if name in WRITTEN:
        return json.loads(json.dumps(records.sealed(WRITTEN[name]())))
    return json.loads((STORED / f"{name}.json").read_text())


def forged(name, changes):
    """`changes` gives new values by their paths, such as "steps/0/rule". The digest is made to fit."""
    result = deepcopy(certificate(name))
    for path, value in changes.items():
        *way, last = (int(key) if key.isdigit() else key for key in path.split("/"))
        place = result
        for key in way:
            place = place[key]
        if value is GONE:
            del place[last]
        else:
            place[last] = value
    return result | {"digest": records.digest(result)}


def assert_rejected(name, changes, reason):
    with pytest.raises(InvalidCertificate) as caught:
        check(forged(name, changes))
    assert re.search(reason, str(caught.value))


@pytest.mark.parametrize("name", ["cascade", "same", "unequal", "apart", "unlike", "multiple", "phases", "measured"])
def test_a_plain_certificate_is_valid(name):
    checked = check(certificate(name))
    assert checked.verdict == ("refuted" if name in ("unequal", "unlike") else "proved")
    assert (checked.method, checked.entries) == ("derivation", certificate(name)["ending"].get("entries", []))


@pytest.mark.parametrize("name", ["factor", "together", "root", "half", "free", "disc"])
def test_each_closing_argument_is_accepted_where_it_applies(name):
    assert check(certificate(name)).closing == certificate(name)["closing"]["argument"]


def test_lemmas_contexts_and_evaluations_are_accepted():
    assert [len(check(certificate(name)).lemmas) for name in ("lemma", "wire")] == [1, 1]
    assert check(certificate("evaluated")).at == {}
    assert list(check(certificate("sampled")).at.items()) == [("a", e("pi")), ("p", e("1/2"))]
    refuted = check(certificate("context"))
    assert (refuted.verdict, refuted.claim.lhs.inputs, refuted.rewritten.lhs.inputs) == ("refuted", 1, 0)
    assert check(forged("evaluated", {"lemmas": certificate("lemma")["lemmas"]})).verdict == "proved"


@pytest.mark.parametrize("name", ["L", "LA", "Z", "by_lemma", "not_proportional", "proportional", "numeric"])
def test_a_stored_certificate_is_written_again_as_it_was_released(name):
    stored = certificate(name)
    checked = check(stored)
    steps = [records.step_record(side, s) for side, own in zip(records.SIDES, checked.steps, strict=True) for s in own]
    written = {
        "claim": records.claim_record(checked.claim),
        "steps": json.loads(json.dumps(steps)),
        "closing": records.closing_record(checked.closing, checked.point, checked.claim.domain),
    }
    assert written == {key: stored[key] for key in written}
    assert records.sealed({key: value for key, value in stored.items() if key != "digest"}) == stored


def test_the_frames_of_a_side_lead_from_it_to_its_last_graph():
    checked = check(certificate("not_proportional"))
    for k, flip in enumerate(("1/3", "1/4")):
        assert checked.start(k).value == {1: n(flip)}
        *_, (_, last) = checked.frames(k)
        assert shape(last) == shape(checked.final[k])


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("cascade", {"format": "other"}, "^the file: not a deczx certificate"),
        ("cascade", {"version": True}, "not a whole number"),
        ("cascade", {"version": 2}, "upgrade"),
        ("cascade", {"more": 1}, "^the file: expected an object with format, version, .*found format, version"),
        ("cascade", {"closing": GONE}, "expected an object"),
        ("cascade", {"name": 1}, "expected str, found 1"),
        ("cascade", {"verdict": "refuted"}, "the derivation shows that the claim is proved"),
        ("cascade", {"claim/relation": "!="}, "is refuted"),
        ("cascade", {"obligations": []}, "^the obligations"),
        ("cascade", {"claim": 7}, "expected an object with lhs.*found 7"),
        ("cascade", {"claim/relation": "<"}, "the relation is one of"),
        ("cascade", {"claim/parameters/p": "weight"}, "needs a probability"),
        ("cascade", {"claim/parameters/p": "bit"}, "a prob or a weight"),
        ("cascade", {"claim/parameters/μ": "prob"}, "not a name"),
        ("phases", {"claim/angles": ["a", "μ"]}, "not a name"),
        ("phases", {"claim/wires": "trits"}, "qubits or bits"),
        ("cascade", {"claim/assumptions": [["p", "=", "q"]]}, "not a comparison"),
        ("cascade", {"claim/assumptions": [["p", "<"]]}, "a list of 3 str"),
        ("cascade", {"claim/by": "F2"}, "a list of str"),
        ("cascade", {"claim/lhs/edges/0": [0, True]}, "a list of 2 int"),
        ("cascade", {"claim/rhs/scalars": ["-1", "-1"]}, "must not be negative"),
        ("cascade", {"lemmas": [7]}, "expected an object"),
        ("evaluated", {"context": {}}, "expected an object"),
        ("evaluated", {"method": "trust"}, "method trust is unknown"),
        ("evaluated", {"steps": [{}]}, "has no steps"),
        ("evaluated", {"claim/rhs/spiders/0/1": "a + pi"}, "does not show the sides to be equal"),
        ("same", {"method": "evaluation", "closing": GONE}, "not decided by evaluation"),
    ],
)
def test_a_fault_in_the_file_or_its_claim(name, changes, reason):
    assert_rejected(name, changes, reason)


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("cascade", {"steps/0/side": "top"}, "^step 1: the side is left or right"),
        ("cascade", {"steps/0/side": "right"}, "F2 does not apply"),
        ("cascade", {"steps/0/rule": "magic"}, "no rule magic"),
        ("cascade", {"steps/0/direction": "up"}, "forward or backward"),
        ("cascade", {"steps/0/parameters/p": "1/3"}, "does not have the parameter"),
        ("cascade", {"steps/0/parameters/p": GONE}, "a parameter of the rule is not recorded"),
        ("cascade", {"steps/0/parameters/p": "@0"}, "@0 names no spider"),
        ("cascade", {"steps/0/parameters/p": "@ 2"}, "names no spider"),
        ("cascade", {"steps/0/parameters/p": "@3"}, "does not have the parameter"),
        ("cascade", {"steps/0/match/legs": GONE}, "a bundle of legs is not recorded"),
        ("cascade", {"steps/0/match/legs/moved": [True]}, "a list of int"),
        ("cascade", {"steps/0/match/spiders/kept": "2"}, "a list of int"),
        ("cascade", {"steps/0/soundness/conditions": []}, "side conditions"),
        ("cascade", {"steps/0/scalar": "2"}, "scalar is misstated"),
        ("proportional", {"steps/0/scalar": GONE}, "scalar is not recorded"),
        ("not_proportional", {"steps/3/scalar": "1"}, "^step 4: "),
        ("lemma", {"lemmas": []}, "no rule lemma same"),
        ("lemma", {"lemmas/0/ending/mapping": []}, "^lemma same: the ending"),
        ("lemma", {"lemmas/0/claim/relation": "!=", "lemmas/0/verdict": "refuted"}, "not a proved equation"),
        ("wire", {"claim/wires": "qubits", "claim/angles": []}, "no rule lemma wire"),
    ],
)
def test_a_fault_in_a_step(name, changes, reason):
    assert_rejected(name, changes, reason)


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("cascade", {"ending/kind": "trust"}, "no known kind"),
        ("cascade", {"ending/factor": "1"}, "expected an object"),
        ("cascade", {"claim/rhs/scalars": ["2"]}, "different scalars"),
        ("cascade", {"claim/rhs/spiders/0/1": "p*q"}, "different parameters"),
        ("cascade", {"claim/rhs/spiders/0/0": "green"}, "differ in colour"),
        ("cascade", {"closing/argument": "numeric"}, "that applies is `rational`"),
        ("cascade", {"closing/point/p": GONE}, "give each parameter a value"),
        ("cascade", {"closing/point/p": "sqrt(4)/6"}, "one over another"),
        ("cascade", {"closing/point/p": "2"}, "outside the domain: p < 1 fails"),
        ("cascade", {"closing/point/p": "1"}, "strictly inside"),
        ("cascade", {"claim/assumptions": [["p", "<=", "p"]]}, "p < p fails"),
        ("phases", {"claim/parameters": {"pi": "prob"}}, "pi is the constant"),
        ("same", {"ending/mapping/4": GONE}, "mapped once"),
        ("same", {"ending/mapping": [[0, 0], [1, 1], [2, 2], [3, 3], [4, 3], [4, 4]]}, "mapped once"),
        ("same", {"ending/mapping/3": [3, 2]}, "image of one left vertex"),
        ("same", {"ending": mapped(1, 0, 3, 2, 4)}, "permutes the boundary"),
        ("same", {"ending": mapped(0, 1, 3, 2, 4)}, "different edges"),
        ("unequal", {"closing/point/p": "2"}, "outside the domain: p <= 1 fails"),
        ("unequal", {"ending/entries/0/left": "1/5"}, "left entry is misstated"),
        ("unequal", {"ending/entries/0/right": "1/5"}, "right entry is misstated"),
        ("unequal", {"closing/point/p": "1/4", "ending/entries/0/left": "1/4"}, "agree at this entry"),
        ("unequal", {"ending/entries": []}, "number of entries"),
        ("unlike", {"claim/relation": "="}, "number of entries"),
        ("unlike", {"ending": entries(*[("", "1", "1/3", "1/4")] * 3)}, "number of entries"),
        ("unlike", {"ending/entries/1": GONE}, "in proportion"),
        (
            "unlike",
            {
                "claim/lhs/scalars": ["2"],
                "closing/point/p": "1/4",
                "ending": entries(("", "0", "3/2", "3/4"), ("", "1", "1/2", "1/4")),
            },
            "in proportion",
        ),
        ("unequal", {"ending": entries(("1", "", "1/3", "1/4"))}, "for each boundary wire"),
        ("unequal", {"ending": entries(("", "2", "1/3", "1/4"))}, "one bit for each"),
        ("unequal", {"claim/lhs": records.diagram_record(drawn(0, 1, "red p, red 1/2", "0-1-2"))}, "still a sum"),
        ("unequal", {"claim/rhs/scalars": ["sqrt(p)"], "closing/roots": {"sqrt(p)": "1"}}, "its own value"),
        ("multiple", {"ending/factor": "3"}, "another factor"),
        ("together", {"ending/vanish_together": GONE}, "factor must be positive"),
        ("together", {"claim/lhs/scalars": ["p*(1 - p)"], "ending/factor": "1 - p"}, "is 0 where p is not"),
        ("together", {"claim/rhs/scalars": ["1"], "ending/factor": "p^2"}, "is 0 where 1 is not"),
        ("together", {"claim/lhs/scalars": ["1"], "ending/factor": "1/p"}, "p is 0 where 1 is not"),
        ("half", {"claim/assumptions": []}, r"\(2\*p - 1\)\^2 stands under a root .* does not extend"),
        ("half", {"claim/assumptions": [], "closing/roots": {ABS: "1/3"}}, "different scalars"),
        ("free", {"closing/roots": {"sqrt(p)": "1"}}, "only a root that is written"),
        ("context", {"closing/point/a": "a"}, "not a constant"),
        ("context", {"closing/point/a": "sqrt(2)"}, "cannot stand in an angle"),
        ("context", {"context/before/scalars": ["-1"]}, "^the context: a scalar must not be negative"),
        ("context", {"context/before": records.diagram_record(drawn(0, 0))}, "feed every input"),
        ("same", {"context": {}}, "may differ in another"),
    ],
)
def test_a_fault_in_the_ending(name, changes, reason):
    assert_rejected(name, changes, reason)


def test_one_entry_refutes_a_proportion_if_only_one_side_is_zero_there():
    changes = {"closing/point/p": "0", "ending": entries(("", "1", "0", "1/4"))}
    assert check(forged("unlike", changes)).verdict == "refuted"


def test_an_entry_is_read_at_its_inputs_and_outputs():
    claim = Claim("x", drawn(1, 1, "red 1/3, green 2", "0-2-3-1"), "=", drawn(1, 1, "", "0-1"))
    assert check(records.sealed(proof(claim, entries(("0", "1", "2/3", "0")), "counterexample"))).verdict == "refuted"


def test_a_decohered_claim_may_call_a_parameter_pi():
    changes = {"claim/parameters": {"pi": "prob"}, "closing/point": {"pi": "1/2"}}
    assert check(forged("same", changes)).verdict == "proved"


FREE_ROOT = {"p": Fraction(1, 3), "sqrt(p)": Fraction(2)}


def test_a_free_root_leaves_only_the_algebraic_argument():
    assert closing_argument([e("sqrt(p)")], domain("p")) == "analytic"
    assert closing_argument([e("sqrt(p)")], domain("p"), Field.near(FREE_ROOT)) == "algebraic"
    for numbers in (None, Field.near(FREE_ROOT)):
        with pytest.raises(Rejected, match=r"^\(2\*p - 1\)\^2 stands under a root"):
            closing_argument([e(f"sqrt(p) + {ABS}")], domain("p"), numbers)


def test_last_diagrams_whose_scalars_vanish_together_must_be_what_their_text_says():
    numbers, claim = Field.near(FREE_ROOT), Claim("x", quantum(0, 0), "~", quantum(0, 0), domain("p"))

    def end_with(colour, value):
        last = Graph(calculus=Calculus.DISCARD)
        last.add_spider(colour, value)
        return check_sameness(claim, last, last, mapped(0, factor="1", vanish_together=True), numbers)

    assert end_with("zspider", angle("pi")) == ("proved", "numeric")
    with pytest.raises(Rejected, match="two meanings"):
        end_with("green", numbers.values["p"] ** Fraction(1, 2))
    with pytest.raises(InputError, match="divides by zero"):
        end_with("green", numbers.values["p"] ** -1)


def test_the_digest_shows_an_edit_but_not_the_order_of_keys():
    with pytest.raises(InvalidCertificate, match="not a deczx certificate"):
        check([])
    with pytest.raises(InvalidCertificate, match="the digest: the file was edited"):
        check(certificate("same") | {"name": "other"})
    assert check(dict(reversed(certificate("same").items()))).verdict == "proved"


def test_two_lemmas_do_not_share_a_name():
    assert_rejected("lemma", {"lemmas": certificate("lemma")["lemmas"] * 2}, "two lemmas")


def test_a_long_value_may_be_left_to_the_checker():
    assert check(forged("cascade", {"steps/0/parameters/p": "@2", "steps/0/scalar": None})).verdict == "proved"


def test_a_rule_with_no_proof_is_not_believed(monkeypatch):
    written = certificate("cascade")
    monkeypatch.delitem(decohered.THEORY.proofs, decohered.F2.digest)
    with pytest.raises(InvalidCertificate, match="no soundness proof of F2"):
        check(written)


def test_the_steps_may_add_only_so_many_edges(monkeypatch):
    grow = (decohered.O1, Match({"green": 0}), True)
    spider = drawn(0, 0, "green")
    written = records.sealed(
        proof(Claim("x", spider, "=", drawn(0, 0, "green", "0-0-0-0-0", ["1/16"])), mapped(0), "numeric", [grow] * 4)
    )
    monkeypatch.setattr(checker, "MAX_EDGES", 2)
    assert check(json.loads(json.dumps(written))).verdict == "proved"
    monkeypatch.setattr(checker, "MAX_EDGES", 1.5)
    with pytest.raises(TooLarge):
        check(json.loads(json.dumps(written)))


def test_the_number_of_parameters_is_limited(monkeypatch):
    written = certificate("cascade")
    monkeypatch.setattr(records, "MAX_PARAMETERS", 2)
    check(written)
    assert_rejected("phases", {"claim/angles": ["a", "b", "c"]}, "more than 2 parameters")


def test_the_rows_of_a_match(monkeypatch):
    spiders = {"bits": [7, 8], "hidden": [9], "other": 5}
    monkeypatch.setattr(records, "MAX_TABLE_BITS", 3)
    assert records.read_match({"spiders": spiders, "rows": [[0, 2], [], [1]]}).rows == [0b101, 0, 0b010]
    for rows, reason in [([[3]], "no matched spider"), ([[0, -1]], "no matched spider"), ([[0], [1, 1]], "twice")]:
        with pytest.raises(Rejected, match=reason):
            records.read_match({"spiders": spiders, "rows": rows})
    with pytest.raises(TooLarge):
        records.read_match({"spiders": spiders, "rows": [[0, 2], [2]]})


LONG = 2**300 + 1


def test_a_long_parameter_is_written_as_the_spider_that_holds_it():
    def written(start, *step):
        record = records.step_record("left", apply(start, *step))
        return record["parameters"], record.get("scalar", "absent")

    assert written(graph(0, 0, f"green {LONG}"), decohered.S1, Match({"spider": 0})) == ({"mu": "@0"}, None)
    assert written(graph(0, 0), decohered.S1, Match({}), True, {"mu": n(LONG)}) == ({"mu": str(LONG)}, None)
    for p, q, texts in ((0, f"1/{LONG}", ("0", "@0")), ("1/3", f"1/{LONG}", ("1/3", f"1/{LONG}"))):
        whole, given = graph(0, 0, f"red {p} xor ({q})"), {"p": n(p), "q": n(q)}
        assert tuple(written(whole, decohered.F2, Match({"kept": 0}), True, given)[0].values()) == texts
    star = graph(0, 0, f"green 2, green, green, red, red, green 3, green {LONG}", "1-3-0-4-2 3-5 4-6")
    match = Match({"hidden": 0, "bits": [1, 2], "reds": [3, 4], "leaves": [5, 6]})
    step = apply(star, decohered.L, match)
    assert records.step_record("left", step)["parameters"] == {"lambda": "2", "mu": ["3", "@6"]}
    back = written(star, decohered.L, Match(step.result), True, step.parameters)
    assert back[0] == {"lambda": "2", "mu": ["3", str(LONG)]}
    sized = Rule(
        "", "", (decohered.MU,), side(green("count", e("n")), green("all", 1, "n"), green("it", e("mu"))), side()
    )
    match = Match({"count": 0, "all": [1], "it": 2})
    assert written(graph(0, 0, f"green, green, green {LONG}"), sized, match)[0] == {"mu": "@2"}
    alike = Rule("", "", (decohered.MU,), side(green("greens", e("mu"), "n")), side())
    assert written(graph(0, 0, f"green {LONG}"), alike, Match({"greens": [0]})) == ({"mu": str(LONG)}, "absent")


def test_what_is_short_enough_to_be_spelled():
    primes = [str(k) for k in range(2, 54) if all(k % d for d in range(2, k))]
    assert all(
        map(records.is_short, [n("2^240"), n("2^(119/2)"), n("*".join(primes)), angle("+".join("abcdefghijklmnop"))])
    )
    assert not any(
        map(
            records.is_short,
            [n("2^241"), n("2^(243/2)"), n("*".join([*primes, "59"])), angle("+".join("abcdefghijklmnopq"))],
        )
    )


def test_a_closing_record_keeps_roots_and_angles_apart_from_parameters():
    point = {"q": Fraction(1, 2), "p": Fraction(2), "sqrt(p)": Fraction(3)}
    record = records.closing_record("x", point, domain("q p"), {"a": e("pi")})
    assert (
        json.dumps(record) == '{"argument": "x", "point": {"a": "pi", "p": "2", "q": "1/2"}, "roots": {"sqrt(p)": "3"}}'
    )


def test_a_claim_is_read_as_it_was_written():
    claim = Claim("x", MEASURED, "~", decohere(quantum(*STATE)), domain("q p", "p < q"), ("F1",), angles=("a",))
    record = records.claim_record(claim)
    assert (record["wires"], list(record["parameters"])) == ("bits", ["p", "q"])
    read = records.read_claim("x", record | {"parameters": {"q": "prob", "p": "prob"}})
    assert (read.lhs.wiring, read.rhs.wiring, read.domain) == (claim.lhs.wiring, claim.rhs.wiring, claim.domain)
    assert (read.calculus, read.cites, list(read.domain.kinds)) == (Calculus.MEASURED, ("F1",), ["p", "q"])
