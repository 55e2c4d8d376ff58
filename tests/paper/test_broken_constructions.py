"""Each statement rests on a construction. When that is broken, the statement must stop holding."""

from dataclasses import replace
from fractions import Fraction
from importlib import import_module

import pytest

from deczx_proofs.calculi.decohered import M
from deczx_proofs.diagram.generators import scalar
from deczx_proofs.evaluation import maps
from deczx_proofs.evaluation.number import I
from deczx_proofs.families.terms import Term, number, stacked
from deczx_proofs.paper import discard
from deczx_proofs.paper.evidence import Evidence, Sources
from deczx_proofs.paper.verification import STATEMENTS
from tests.soundness.mutants import scaled

BY_NAME = {statement.name: statement for statement in STATEMENTS}
SOURCES = Sources()


def then(change):
    return lambda function: lambda *arguments, **named: change(function(*arguments, **named))


def with_field(name, change):
    return then(lambda record: replace(record, **{name: change(getattr(record, name))}))


def first_bit_flipped(word):
    return tuple(bit ^ (k == 0) for k, bit in enumerate(word))


doubled = then(lambda diagram: scalar(2) @ diagram)
right_doubled = then(lambda law: law._replace(rhs=scalar(2) @ law.rhs))
reversed_list = then(lambda items: items[::-1])
halved_map = then(lambda channel: channel.scaled(Fraction(1, 2)))
times_i = then(lambda rows: [[I * entry for entry in row] for row in rows])


def turned(spider):
    return lambda inputs, outputs, angle=0: spider(inputs, outputs, 1 + angle)


def not_conjugated(_):
    def pure(rows):
        kets = [(y, x, entry * maps.ONE) for y, row in enumerate(rows) for x, entry in enumerate(row)]
        terms = (((y, y2, x, x2), a * b) for y, x, a in kets for y2, x2, b in kets)
        return maps.CPMap(maps.wires(len(rows[0])), maps.wires(len(rows)), terms)

    return pure


LAWS = {
    "eq:arrow": "arrow_of_rows arrow_of_columns",
    "prop:matrules": "arrow_copy arrow_discard arrow_xor arrow_word arrow_product arrow_sum arrow_injective "
    "arrow_surjective",
    "rule:sF1": "sF1",
    "rule:sF2": "sF2",
    "rule:sM": "sM",
}
REDUCTIONS = {
    "rule:L": "L",
    "prop:lfnf": "fourier_of_bits fourier_translated fourier_conditioned fourier_marginal",
    "prop:perm": "fourier_permuted subsets_permuted",
}
FAULTS = [
    *((name, f"scalable.laws:{law}", right_doubled) for name, laws in LAWS.items() for law in laws.split()),
    *((name, f"scalable.fourier:{law}", right_doubled) for name, laws in REDUCTIONS.items() for law in laws.split()),
    ("eq:generator-matrices", "paper.calculus:green", doubled),
    *((name, "paper.calculus:red", doubled) for name in ("eq:red-spider", "example:red-states", "example:flip")),
    ("example:not", "paper.calculus:red", doubled),
    ("example:coin", "paper.calculus:green", doubled),
    ("eq:xor", "paper.calculus:xor", lambda _: lambda p, q: p + q - p * q),
    ("eq:register-spider", "paper.scaling:spider", doubled),
    ("eq:arrow", "paper.scaling:arrow", lambda arrow: lambda rows: arrow(rows[::-1])),
    ("eq:scaled-rules", "paper.scaling:reds", doubled),
    ("rule:L", "scalable.fourier:fourier_weights", reversed_list),
    ("def:fourier-form", "paper.transform:fourier_form", with_field("weights", lambda _: {})),
    ("eq:fourier-interpretation", "paper.transform:fourier_state", doubled),
    ("prop:uniquefnf", "paper.transform:is_odd", lambda _: lambda x, y: bool(x & y)),
    *(
        (name, "paper.transform:fourier_weights", reversed_list)
        for name in ("eq:fourier-weights", "eq:fourier-entries")
    ),
    ("eq:subset-induction", "scalable.laws:subset_matrix", then(lambda rows: tuple(row[::-1] for row in rows))),
    ("proof:lfnf", "paper.reductions:xor", lambda _: lambda a, b: a | b),
    ("prop:perm", "paper.permutations:subset_permutation", then(lambda rows: tuple(zip(*rows, strict=True)))),
    ("prop:sanf", "paper.affine:affine_state_form", with_field("diagram", lambda diagram: scalar(2) @ diagram)),
    ("prop:interpgaa", "paper.affine:affine_state_form", with_field("x", first_bit_flipped)),
    ("prop:interpgaa", "paper.affine:affine_state_form", with_field("s", lambda s: 2 * s)),
    ("prop:banf", "paper.affine:affine_map_form", with_field("P", lambda rows: rows[::-1])),
    ("prop:banf", "paper.affine:affine_map_form", with_field("rank", lambda rank: max(rank - 1, 0))),
    ("prop:mapstate", "paper.completeness:as_state", doubled),
    ("def:normal-form", "paper.completeness:normal_form", with_field("x", first_bit_flipped)),
    ("def:normal-form", "paper.completeness:normal_form", with_field("compact", lambda diagram: scalar(2) @ diagram)),
    ("prop:diagtonf", "paper.completeness:normal_form", with_field("weights", lambda _: {})),
    ("eq:normal-form-interpretation", "paper.completeness:fourier_state", doubled),
    ("example:and", "paper.completeness:stray_triple", lambda _: lambda points: None),
    ("prop:paramaff", "paper.parametrising:zero_on_pivots", lambda _: lambda columns, x: True),
    ("prop:paramaff", "scalable.support:bits", reversed_list),
    ("prop:uniquenf", "paper.completeness:normal_form", with_field("Lambda", lambda entry: 2 * entry)),
    *((name, "paper.completeness:from_matrix", doubled) for name in ("prop:uniquenf", "eq:universality", "thm")),
    ("remark:affmat", "paper.completeness:numeric_matrix", then(lambda rows: [rows[-1], *rows[1:]])),
    *(
        (name, "paper.mixed_states:pure", not_conjugated)
        for name in ("eq:pure-embedding", "prop:decpure", "proof:decpure", "eq:decohered-purification")
    ),
    ("eq:pure-phase", "paper.mixed_states:connecting_isometry", times_i),
    ("eq:pure-trace", "paper.mixed_states:discard", halved_map),
    ("prop:cpmstruct", "paper.mixed_states:purify", reversed_list),
    ("prop:cpmstruct", "paper.mixed_states:connecting_isometry", times_i),
    *((name, "evaluation.maps:decoherence", lambda _: maps.identity) for name in ("eq:decoherence", "eq:decohering")),
    ("eq:decohering-is-no-functor", "evaluation.maps:decoherence", lambda _: maps.identity),
    ("remark:stochastic", "paper.mixed_states:squared_moduli", lambda _: lambda rows: rows),
    *(
        (name, "paper.mixed_states:classical", halved_map)
        for name in ("eq:embedding-by-roots", "prop:wavecomp", "proof:wavecomp", "example:embedded-vectors")
    ),
    *(
        (name, "paper.discard:interpret", halved_map)
        for name in (
            "eq:discard-interpretation",
            "eq:discard-composition",
            "eq:discard-topology",
            "eq:picturing-decoherence",
        )
    ),
    ("eq:picturing-decohered-maps", "paper.discard:DECOHERENCE", lambda _: discard.WIRE),
    *(
        (f"rule:discard/{name}", "paper.discard:xspider", turned)
        for name in ("copy", "bialgebra", "euler", "euler-degenerate")
    ),
    ("rule:discard/identity", "paper.discard:_SPIDERS", lambda both: {"z": turned(both["z"])}),
    *(
        (name, "paper.discard:DISCARD", lambda _: discard.zspider(1, 0, 1))
        for name in ("rule:discard/isometries", "rule:D4")
    ),
    *(
        (name, "paper.decohering:decohere", doubled)
        for name in ("eq:decohered-wires", "eq:decohered-green", "example:biased-coin", "eq:green-from-red", "remark:M")
    ),
    *(
        (name, "paper.decohering:interpret", halved_map)
        for name in ("eq:decohered-hadamard", "eq:decohered-discard", "eq:decohered-red")
    ),
    *(
        (f"remark:translated/{name}", f"paper.translating:{spider}", breaking)
        for spider, breaking, names in (
            ("green", doubled, "F1 F1-plain V1 B1 B2 B3 B4 M S1"),
            ("red", doubled, "F2 F2-plain V2 S2"),
        )
        for name in names.split()
    ),
    ("remark:translated/Z", "paper.translating:scalar", lambda _: lambda _: scalar(1)),
    ("eq:embedded-generators", "paper.decohering:embed", doubled),
]


@pytest.mark.parametrize(("name", "target", "breaking"), FAULTS, ids=[f"{name} {target}" for name, target, _ in FAULTS])
def test_a_statement_fails_when_its_construction_is_broken(monkeypatch, name, target, breaking):
    path, attribute = target.split(":")
    module = import_module(f"deczx_proofs.{path}")
    monkeypatch.setattr(module, attribute, breaking(getattr(module, attribute)))
    result = BY_NAME[name].settle(Evidence(name, SOURCES))
    assert result.verdict in ("refuted", "undecided")


# Each of these rests on written claims alone, so it is a claim that is broken.
WRITTEN = {"rule:discard/fusion": "any_x_fusion", "rule:discard/colour-change": "any_colour_change"}


@pytest.mark.parametrize(("name", "written"), [*WRITTEN.items(), ("prop:matrules", "any_surjective")])
def test_a_statement_fails_when_its_general_claim_is_broken(name, written):
    sources, (stem, claim) = Sources(), SOURCES.claims[written]
    broken = replace(claim, rhs=stacked(Term("scalar", number(2)), claim.rhs))
    sources.claims = SOURCES.claims | {written: (stem, broken)}
    assert BY_NAME[name].settle(Evidence(name, sources)).verdict == "refuted"


def test_a_rule_is_refuted_when_the_kernels_rule_is_broken(monkeypatch):
    monkeypatch.setattr("deczx_proofs.paper.evidence.RULES", {"M": scaled(M, 2)})
    assert BY_NAME["rule:M"].settle(Evidence("rule:M", Sources())).verdict == "refuted"


def test_each_statement_is_broken_here_or_is_left_to_the_mutants_of_the_soundness_tests():
    left = BY_NAME.keys() - {name for name, _, _ in FAULTS} - WRITTEN.keys()
    methods = {BY_NAME[name].method for name in left if "as-printed" not in name}
    assert methods == {"solver proof", "cited"}
