"""`apply`: what it makes of a match, and each reason for which it refuses one."""

from fractions import Fraction
from functools import partial
from random import Random

import pytest

from deczx_proofs.calculi import decohered, discard
from deczx_proofs.calculi.notation import any_spider, green, red, side
from deczx_proofs.diagram.graph import Graph
from deczx_proofs.diagram.table import GENERATORS, Calculus
from deczx_proofs.exact.errors import TooLarge
from deczx_proofs.exact.expr import var
from deczx_proofs.exact.field import Field
from deczx_proofs.kernel import forms, rewrite
from deczx_proofs.kernel.claim import Claim
from deczx_proofs.kernel.forms import Bundle, Node, Parameter, Rule, Side, Toggle
from deczx_proofs.kernel.instance import instance
from deczx_proofs.kernel.lemma import lemma_rule
from deczx_proofs.kernel.rewrite import Match, RuleError, apply, repeat
from tests.core.test_rewriting import random_lemma, try_rule
from tests.reference import matrix_of, same_matrix
from tests.trusted.support import angle, comparison, domain, drawn, e, graph, n, quantum, shape

RULES = decohered.RULES | discard.RULES
SIZES = {"m": 2, "n": 2, "h": 1, "k": 2, "l": 1}
ROWS = {"LA": [0b11, 0b10], "LT": [0b101, 0b110]}
qubits = partial(graph, calculus=Calculus.DISCARD)


def sides(name):
    rule, numbers, angles = RULES[name], map(n, ["1/3", "1/5", "2/7"]), map(angle, ["pi/3", "a", "b", "c", "d"])

    def value(range):
        return n(1) if range == forms.BIT else next(angles if range == forms.ANGLE else numbers)

    given = {
        p.name: [value(p.range) for _ in range(SIZES[p.over])] if p.over else value(p.range) for p in rule.parameters
    }
    opened = [(node, SIZES.get(node.over, 1)) for node in rule.left.nodes if node.open]
    held = {"green": n(2), "red": n("1/4")}
    kept = {node.name: [held.get(node.colour, angle("pi/4"))] * size for node, size in opened}
    further = {node.name: [1] * size for node, size in opened}
    calculus = Calculus.DECOHERED if name in decohered.RULES else Calculus.DISCARD
    return instance(rule, SIZES, given, further, kept, ROWS.get(name, ()), calculus), given


@pytest.mark.parametrize("rules", [decohered.RULES, discard.RULES], ids=["decohered", "discard"])
def test_each_side_of_each_rule_becomes_the_other(rules):
    for name, rule in rules.items():
        (left, right, left_match, right_match), given = sides(name)
        for backward, (old, new, match) in enumerate([(left, right, left_match), (right, left, right_match)]):
            made = old.copy()
            step = apply(made, rule, match, bool(backward), given)
            assert shape(made) == shape(new) and made.scalar == new.scalar == old.scalar * step.scalar, name
            assert made.scalar.is_zero == rule.needs_zero_scalar, name
            if "wire" not in {*match.spiders, *(node.name for node in rule.left.nodes + rule.right.nodes)}:
                assert step.new_edges == len(list(made.edges())) - len(list(old.edges())), name


def test_both_sides_of_each_decohered_rule_have_one_matrix():
    for name in decohered.RULES:
        left, right, *_ = sides(name)[0]
        assert same_matrix(matrix_of(left.to_diagram()), matrix_of(right.to_diagram())), name


@pytest.mark.parametrize("rules", [decohered.RULES, discard.RULES], ids=["decohered", "discard"])
def test_no_rule_matches_a_spider_of_another_colour(rules):
    """Without this, V1 would take red(1, 1, 1) for green(1, 1, 1), and NOT would be the identity."""
    for name, rule in rules.items():
        (left, _, match, _), given = sides(name)
        for vertex, colour in left.colour.items():
            wrong = left.copy()
            wrong.colour[vertex] = next(other for other in GENERATORS if other != colour)
            with pytest.raises(RuleError, match=f"must be a {colour} spider, and vertex {vertex} is not"):
                apply(wrong, rule, match, False, given)


def test_steps_among_loops_and_parallel_edges_keep_the_matrix():
    random = Random(0)
    rules = [*(RULES[name] for name in ("F1", "F2", "V1", "B", "copy")), *(random_lemma(random) for _ in range(3))]
    assert sum(try_rule(random, rule, backward) for rule in rules for backward in (False, True) * 2) >= 16


TWO_GREENS = (1, 1, "green 2, green 3", "0-2-3-1")
FUSED = {"kept": 2, "fused": 3}
GADGET = (0, 1, "green, green 2, red, green 3", "0-1-3-2 3-4")
SUMMED = {"bits": [1], "hidden": 2, "reds": [3], "leaves": [4]}
TWO_GADGETS = (0, 1, "green, green 2, red, green 3, red, green 0", "0-1-3-2-5-1 3-4 5-6")
BOTH_SUMMED = SUMMED | {"reds": [3, 5], "leaves": [4, 6]}
BLOCK = (0, 1, "green, green 2, red 1/3", "0-1-3-2")


@pytest.mark.parametrize(
    ("start", "rule", "match", "given", "reason"),
    [
        ((1, 1, "red 1", "0-2-1"), "V1", Match({"spider": 2}), {}, "must be a green spider"),
        ((1, 1, "green 2", "0-2-1"), "V1", Match({"spider": 2}), {}, "parameter that the rule needs"),
        ((1, 2, "green", "0-3-1 3-2"), "V1", Match({"spider": 3}), {}, "has a leg"),
        ((0, 1, "green", "0-1"), "V1", Match({"spider": 1}), {}, "lacks a leg"),
        (TWO_GREENS, "F1", Match({"kept": 2}), {}, "names kept, fused, and nothing else"),
        (TWO_GREENS, "F1", Match(FUSED | {"more": 2}), {}, "and nothing else"),
        (TWO_GREENS, "F1", Match(FUSED, {"other": []}), {}, "and nothing else"),
        (TWO_GREENS, "-S1", Match(FUSED), {}, "names no spider,"),
        (TWO_GREENS, "F1", Match({"kept": [2], "fused": 3}), {}, "must be one vertex"),
        (TWO_GREENS, "F1", Match({"kept": 2, "fused": 2}), {}, "matched twice"),
        (TWO_GREENS, "F1", Match({"kept": 0, "fused": 2}), {}, "vertex 0 is not"),
        (TWO_GREENS, "F1", Match(FUSED, {"moved": [0]}), {}, "lacks a leg"),
        (TWO_GREENS, "F1", Match(FUSED, {"moved": []}), {}, "has a leg"),
        (TWO_GREENS, "F1", Match(FUSED), {"p": "1"}, "parameters are mu, nu"),
        (TWO_GREENS, "F1", Match(FUSED), {"mu": "3"}, "does not have the parameter mu"),
        (TWO_GREENS, "-F1", Match({"kept": 2}, {"moved": []}), {"mu": "2"}, "nu must be given"),
        (TWO_GREENS, "-F1", Match({"kept": 2}, {"moved": []}), {"mu": "2", "nu": "2"}, "that the rule needs"),
        (TWO_GREENS, "-F1", Match({"kept": 2}, {"moved": []}), {"mu": "-2", "nu": "-1"}, "mu >= 0 fails"),
        (TWO_GREENS, "-F1", Match({"kept": 2}, {"moved": []}), {"mu": ["2"], "nu": "1"}, "must be one number"),
        (TWO_GREENS, "-V1", Match({"wire": [0, 1]}), {}, "one more edge between 0 and 1"),
        (TWO_GREENS, "-V1", Match({"wire": [0, 2, 3]}), {}, "two ends of an edge"),
        (TWO_GREENS, "-V1", Match({"wire": [0, 2]}, {"first": [0, 2]}), {}, "must have 1 legs"),
        (TWO_GREENS, "Z", Match({"wire": [0, 2]}), {}, "scalar is not 0"),
        (TWO_GREENS, "-S2", Match({}), {"p": "1"}, "side to be replaced is 0"),
        ((1, 1, "green, red", "0-2-3-1"), "Hopf", Match({"green": 2, "red": 3}), {}, "one more edge"),
        (GADGET, "L", Match(SUMMED | {"bits": 1}), {}, "must be a list of vertices"),
        (GADGET, "L", Match(SUMMED | {"bits": []}), {}, "gives n two sizes"),
        (GADGET, "L", Match(SUMMED, {}, [1]), {}, "takes no matrix"),
        (TWO_GREENS, "F1", Match(FUSED, {}, [1]), {}, "takes no matrix"),
        (GADGET, "LA", Match(SUMMED, {}, [1, 1]), {}, "gives m two sizes"),
        (
            (0, 1, TWO_GADGETS[2].replace("green 0", "green"), TWO_GADGETS[3]),
            "LA",
            Match(BOTH_SUMMED, {}, [1, 3]),
            {},
            "not matched",
        ),
        (TWO_GADGETS, "LA", Match(BOTH_SUMMED, {}, [1, 1]), {}, "mu > 0 fails"),
        (GADGET, "LA", Match(SUMMED, {}, [3]), {}, "not matched"),
        (GADGET, "LA", Match(SUMMED, {}, [-1]), {}, "not matched"),
        (GADGET, "LA", Match(SUMMED, {}, [0]), {}, "has a leg"),
        (BLOCK, "LT", Match({"bits": [1], "hidden": [2], "reds": [3]}, {}, [7]), {}, "not matched"),
        (
            GADGET,
            "-L",
            Match({"bits": [1], "new_reds": [], "new_leaves": []}),
            {"lambda": "2", "mu": ["3"]},
            "gives x two sizes",
        ),
        (
            GADGET,
            "-L",
            Match({"bits": [1], "new_reds": [3], "new_leaves": [4]}),
            {"lambda": "2", "mu": ["3", "3"]},
            "gives n two sizes",
        ),
        (
            (0, 1, "green, red, red 1", "0-1 2-1-3"),
            "merge_red",
            Match({"bits": [1], "red": 2, "other_red": 3}),
            {},
            "!= 0 fails",
        ),
    ],
)
def test_a_wrong_match_is_refused(start, rule, match, given, reason):
    given = {name: list(map(n, value)) if isinstance(value, list) else n(value) for name, value in given.items()}
    with pytest.raises(RuleError, match=reason):
        apply(graph(*start), RULES[rule.lstrip("-")], match, rule.startswith("-"), given)


def test_a_step_is_complete_enough_to_repeat():
    start = graph(1, 1, "green 2, green 3", "0-2-3-1 3-3 3-3 2-3")
    first, second = start.copy(), start.copy()
    step = apply(first, decohered.F1, Match(FUSED), given={"mu": n("4/2")})
    assert (step.parameters, step.sizes, step.result) == ({"mu": n(2), "nu": n(3)}, {"n": 6}, {"kept": (2,)})
    repeat(second, step)
    assert shape(first) == shape(second) == shape(graph(1, 1, "green 6", "0-2-1 2-2-2-2"))


@pytest.mark.parametrize(
    ("build", "rule", "spider", "loop"), [(graph, "V1", "green", 2), (qubits, "id_z", "zspider", 4)]
)
def test_a_wire_that_closes_is_the_dimension_of_its_space(build, rule, spider, loop):
    closed = build(0, 0, spider, "0-0", ["3"])
    step = apply(closed, RULES[rule], Match({"spider": 0}))
    assert (step.scalar, step.sizes, step.result) == (n(loop), {}, {})
    assert (closed.links, closed.scalar) == ({}, n(3 * loop))


def test_the_parameter_of_an_empty_family_must_be_given():
    start, match = graph(0, 0), Match({"reds": []})
    with pytest.raises(RuleError, match="b must be given"):
        apply(start.copy(), decohered.COPY, match, True, {"mu": n(2)})
    apply(start, decohered.COPY, match, True, {"b": n(1), "mu": n(2)})
    assert shape(start) == shape(graph(0, 0, "red 1, green 2", "0-1")) and start.scalar == n("1/2")


def test_an_empty_family_of_parameters_need_not_be_given():
    step = apply(graph(0, 0, "green 2"), decohered.L, Match({"hidden": 0, "bits": [], "reds": [], "leaves": []}))
    assert (step.parameters["mu"], step.scalar) == ([], n("3/2"))


def test_legs_move_in_the_order_of_their_edges_with_the_ends_of_a_loop_together():
    start = graph(0, 1, "red, green, green", "0-1-2 1-1 1-3")
    step = apply(start, decohered.B, Match({"red": 1, "green": 2}))
    assert (step.match.legs["summed"], step.result["greens"]) == ([0, 1, 5, 3], [4, 5, 6, 7])
    assert start.links[5] == {6: 1}


def test_local_complementation_takes_away_the_oldest_link_and_adds_the_missing_ones():
    spiders = "zspider pi/2, zspider a, zspider b, zspider c" + ", hadamard" * 5
    start = qubits(0, 0, spiders, "0-4-1 0-5-2 0-6-3 1-7-2-8-1")
    step = apply(start, discard.LCOMP, Match({"centre": 0, "around": [1, 2, 3], "links": [4, 5, 6]}), given={"b": n(0)})
    spiders = "zspider a - pi/2, zspider b - pi/2, zspider c - pi/2" + ", hadamard" * 3
    assert shape(start) == shape(qubits(0, 0, spiders, "0-3-1-4-2-5-0"))
    assert 8 in start.links and step.new_edges == -4


def test_pivoting_links_each_neighbourhood_to_the_others_and_not_within_itself():
    spiders = "zspider, zspider, zspider a, zspider b, zspider c" + ", hadamard" * 4
    start = qubits(0, 0, spiders, "0-5-1 0-6-2 0-7-3 1-8-4")
    named = {"u": 0, "v": 1, "link": 5, "of_u": [2, 3], "u_links": [6, 7], "of_v": [4], "v_links": [8]}
    match = Match(named | {"of_both": [], "u_shared": [], "v_shared": []})
    apply(start, discard.PIVOT, match, given={"a": n(0), "b": n(0)})
    assert shape(start) == shape(qubits(0, 0, "zspider a, zspider b, zspider c, hadamard, hadamard", "0-3-2-4-1"))


def test_a_cosine_may_stand_anywhere_in_a_rule():
    spider, cosine = discard.z("spider", var("alpha")), var("cos(alpha)")
    for left, right, values, scalar in [
        (side(spider, scalar=cosine), Side(), [], 2),
        (side(spider), side(red("coin", cosine)), [n("1/2")], 1),
    ]:
        start = qubits(0, 0, "zspider pi/3")
        apply(start, Rule("", "", (discard.ALPHA,), left, right), Match({"spider": 0}))
        assert (list(start.value.values()), start.scalar) == (values, n(scalar))


def test_a_cosine_must_be_exact():
    with pytest.raises(RuleError, match="undefined: a cosine"):
        apply(qubits(0, 0, "zspider a"), discard.SCALAR_Z, Match({"spider": 0}))
    assert apply(qubits(0, 0, "zspider pi/3"), discard.SCALAR_Z, Match({"spider": 0})).scalar == n("3/2")


def test_a_rule_may_mention_a_size_in_a_scalar_a_parameter_or_a_condition():
    legs, size = (Bundle("legs", "old", "new", "n"),), var("n")
    for right, conditions, weight, scalar in [
        (side(green("new"), scalar=size), (), 1, 3),
        (side(green("new", size)), (), 3, 1),
        (side(green("new")), (comparison("n > 2"),), 1, 1),
        (side(green("new")), (comparison("2 < n"),), 1, 1),
    ]:
        start = graph(0, 3, "green", "0-3-1 3-2")
        apply(start, Rule("", "", (), side(green("old")), right, legs, conditions), Match({"old": 3}))
        assert (start.value, start.scalar) == ({4: n(weight)}, n(scalar))


@pytest.mark.parametrize("name", ["B", "LA", "lcomp"])
def test_a_step_is_refused_past_the_limit_on_edges(monkeypatch, name):
    (left, _, match, _), given = sides(name)
    monkeypatch.setattr(rewrite, "MAX_EDGES", 4)
    apply(left.copy(), RULES[name], match, False, given)
    monkeypatch.setattr(rewrite, "MAX_EDGES", 3)
    with pytest.raises(TooLarge):
        apply(left, RULES[name], match, False, given)


@pytest.mark.parametrize(
    ("range", "admitted"),
    [
        (forms.WEIGHT, "0 1/2 1 2"),
        (forms.POSITIVE, "1/2 1 2"),
        (forms.PROBABILITY, "0 1/2 1"),
        (forms.UNCERTAIN, "1/2"),
        (forms.BIT, "0 1"),
        (forms.ANGLE, ""),
    ],
)
def test_the_range_of_a_parameter(range, admitted):
    parameter = Parameter("x", range)
    assert [text for text in ["-1", "0", "1/2", "1", "2"] if parameter.admits(n(text))] == admitted.split()
    assert parameter.admits(angle("0")) == (range == forms.ANGLE)


@pytest.mark.parametrize(
    ("left", "right", "more", "reason"),
    [
        (side(green("a", open=True)), side(), {}, "alike on both sides"),
        (side(), side(green("a", open=True)), {}, "alike on both sides"),
        (side(Node("a", "green")), side(), {}, "alike on both sides"),
        (side(green("a")), side(red("a")), {}, "alike on both sides"),
        (side(any_spider("a", "green")), side(green("a", open=True)), {}, "alike on both sides"),
        (side(green("a")), side(green("a")), {"bundles": (Bundle("leg", "a", "a"),)}, "both gives and takes"),
        (side(green("a", var("mu"))), side(), {}, "must be a family like its parameter"),
        *(
            (both, both, {"toggles": (Toggle(*ends, "hadamard"),)}, "only open spiders")
            for both in [side(green("a"), green("b", open=True))]
            for ends in ("ab", "ba")
        ),
    ],
)
def test_an_ill_formed_rule_is_not_applied(left, right, more, reason):
    rule = Rule("x", "", (Parameter("mu", forms.WEIGHT, "n"), Parameter("p", forms.BIT)), left, right, **more)
    with pytest.raises(ValueError, match=reason):
        apply(graph(0, 0), rule, Match({}))


def test_a_lemma_is_its_claim_as_a_rule():
    lhs = drawn(2, 2, "red p, green mu", "0-2 1-4-5-3", ["2", "mu"])
    rule = lemma_rule(Claim("x", lhs, "=", drawn(2, 2, "red p", "0-3 1-4-2"), domain("mu p", "p < 1/2")), "evaluation")
    assert (rule.name, rule.proved_by) == ("lemma x", "evaluation")
    assert rule.statement == (
        "(2*mu) {left4: red(p), left5: green(mu), left0: wire, left4 -- left5} = (1) {right4: red(p), right0: wire}; "
        "legs port0: left0 -> right0; legs port1: left4 -> right4; legs port2: left0 -> right4; "
        "legs port3: left5 -> right0; if mu >= 0; if 0 <= p <= 1; if p < 1/2"
    )


def test_a_lemma_applies_only_in_its_domain():
    claim = Claim("x", drawn(0, 1, "red p", "0-1"), "=", drawn(0, 1, "red p", "0-1", ["1/p"]), domain("p", "p < 1/2"))
    rule = lemma_rule(claim)
    assert apply(graph(0, 1, "red 1/3", "0-1"), rule, Match({"left1": 1})).scalar == n(3)
    for flip, reason in [("1/2", "p < 1/2 fails"), ("0", "undefined: division by zero")]:
        with pytest.raises(RuleError, match=reason):
            apply(graph(0, 1, f"red {flip}", "0-1"), rule, Match({"left1": 1}))


def test_a_probability_is_not_read_off_an_angle():
    side = quantum(0, 1, "zspider p", "0-1")
    rule = lemma_rule(Claim("x", side, "=", side, domain("p")))
    start = Graph.of(side, Field.at({"p": Fraction(1, 3)}))
    with pytest.raises(RuleError, match="p must be given"):
        apply(start.copy(), rule, Match({"left1": 1}))
    apply(start, rule, Match({"left1": 1}), given={"p": n("1/3")})
    assert start.value[2].written == e("1/3")
