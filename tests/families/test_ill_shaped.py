"""Certificates with terms that stand for nothing at some size."""

import pytest

from deczx_proofs.exact.budget import Options
from deczx_proofs.families import records
from deczx_proofs.families.checker import check, reduced
from deczx_proofs.families.terms import ONE, SIZE, ZERO, Term, named, number
from deczx_proofs.formats.dzx import parse_claims
from deczx_proofs.kernel.checker import InvalidCertificate
from deczx_proofs.kernel.untrusted import Rejected
from deczx_proofs.workflow.proving import decide_claim

N = named("n", SIZE)
SENSELESS = [
    Term("rank", Term("unit", number(-1))),
    Term("sum", Term("fill", Term("-", N, number(5)), ONE)),
    Term("prod", Term("+", Term("fill", N, ONE), Term("list", ONE))),
]


def claim(text):
    return parse_claims(f"size n, m\nprove x: {text}", "x.dzx")[0]


@pytest.mark.parametrize("term", SENSELESS, ids=str)
def test_a_factor_is_well_shaped_at_every_size(term):
    # With the exponent 0 no instance evaluates it, so only its bounds would be heard, and they contradict each other.
    factor = Term("*", ZERO, Term("^", term, Term("-", N, N)))
    with pytest.raises(Rejected, match="negative|lengths differ"):
        reduced(
            claim("scalar(0) * green(n, 1) ~ green(n, 1)"),
            {"method": "factor", "factor": records.number_record(factor)},
        )


def test_so_is_a_shift():
    by = records.number_record(Term("*", ZERO, SENSELESS[0]))
    with pytest.raises(Rejected, match="negative"):
        reduced(claim("green(n, 1) = red(n, 1)"), {"method": "shift", "size": "n", "by": by})


def test_a_counterexample_is_about_a_well_shaped_family():
    certificate = decide_claim(claim("green(n, 1) = red(n, 1)"), Options(), {}).certificate
    assert check(certificate).verdict == "refuted"
    written = certificate["claim"]
    written["terms"].append(["wires", None, written["terms"].index(["name", ["n", "size"]])])
    written["rhs"], written["text"] = len(written["terms"]) - 1, "green(n, 1) = id(n)"
    with pytest.raises(InvalidCertificate, match="the right side is n -> n"):
        check(certificate)


def test_an_edge_that_leads_nowhere_is_blamed_on_the_file():
    certificate = decide_claim(claim("graph { in a[n]; g = green; a -- g } = green(n, 0)"), Options(), {}).certificate
    (edge,) = (row for row in certificate["claim"]["terms"] if row[0] == "edge")
    edge[1][1] = 2
    with pytest.raises(InvalidCertificate, match="ends on no vertex"):
        check(certificate)
