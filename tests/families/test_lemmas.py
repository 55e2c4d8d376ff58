import json

import pytest

from ..core.test_format import SCHEMA
from .support import DECLARED, proved_and_checked

LEMMAS = """
prove piling: red(0, 1, p)^n ; red(n, 1) = red(0, 1, (1 - (1 - 2*p)^n)/2)
prove piles: red(0, 1, r) ; red(n, 1) = red(0, 1, (1 - prod(1 - 2*r))/2)
prove fusion: green(n, 1, mu) ; green(1, m, nu) = green(n, m, mu*nu)
prove pauli: xspider(1, 1, pi) ; zspider(1, n, t) = zspider(1, n, -t) ; xspider(1, 1, pi)^n
prove flip: red(1, 1, 1) ; green(1, n) = green(1, n) ; red(1, 1, 1)^n
"""
AT_A_SIZE = {
    "wide": "green(7, 1, 2) ; green(1, 9, 3) = green(7, 9, 6) by lemma fusion",
    "long": "red(0, 1, q)^30 ; red(30, 1) ; red(1, 2) = red(0, 1, (1 - (1 - 2*q)^30)/2) ; red(1, 2) by lemma piling",
    "qubits": "xspider(1, 1, pi) ; zspider(1, 12, 1) = zspider(1, 12, -1) ; xspider(1, 1, pi)^12 by lemma pauli",
    "listed": "red(0, 1, [1/3, p, q]) ; red(3, 1) = red(0, 1, 1/3 xor p xor q) by lemma piles",
}
AT_EVERY_SIZE = {
    "other_sizes": "green(2*n, 1, 2) ; green(1, m + 1, mu) = green(2*n, m + 1, 2*mu) by lemma fusion",
    "numbers_left": "green(m, 1, nu) ; green(1, n, mu) = green(m, n, mu*nu) by lemma fusion",
    "product": "red(1, 1, 1) ; green(1, n*m) = green(1, m*n) ; red(1, 1, 1)^(n*m) by lemma flip",
    "inside": "(red(1, 1, 1) ; green(1, n) ; red(n, 1))^m = (green(1, n) ; red(1, 1, 1)^n ; red(n, 1))^m by lemma flip",
    "vector": "red(0, 1, r*r) ; red(n, 1) = red(0, 1, (1 - prod(1 - 2*(r*r)))/2) by lemma piles",
    "angles": "xspider(1, 1, pi) ; zspider(1, m, m*t) = zspider(1, m, -(m*t)) ; xspider(1, 1, pi)^m by lemma pauli",
    "twice": "green(m, 1) ; red(1, 1, 1) ; green(1, n) = green(m, n) ; red(1, 1, 1)^n by lemma fusion, lemma flip",
}


def claims(equations):
    return "".join(f"prove {name}: {equation}\n" for name, equation in equations.items())


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    text = DECLARED + LEMMAS + claims(AT_A_SIZE | AT_EVERY_SIZE)
    return proved_and_checked(tmp_path_factory.mktemp("lemmas"), text, "--strict").results


@pytest.mark.parametrize("name", AT_A_SIZE)
def test_a_family_rewrites_at_a_given_size(name, results):
    assert [results[name][key] for key in ("verdict", "citation", "steps")] == ["proved", "confirmed", 1]


@pytest.mark.parametrize("name", AT_EVERY_SIZE)
def test_a_family_rewrites_at_every_size(name, results):
    assert [results[name][key] for key in ("verdict", "citation", "scope")] == ["proved", "confirmed", "all sizes"]
    with open(results[name]["certificate"], encoding="utf-8") as file:
        certificate = json.load(file)
    assert certificate["proof"][0]["method"] == "lemma"
    assert name != "product" or SCHEMA.is_valid(certificate)


def test_a_lemma_proves_nothing_outside_its_domain(tmp_path):
    text = """
    size n, m
    assume n >= 1
    prove special: green(1, n) ; green(n, 1) = scalar(2^(n - 1)) * id
    prove any: green(1, m) ; green(m, 1) = scalar(2^(m - 1)) * id by lemma special
    prove none: green(1, 0) ; green(0, 1) = scalar(1/2) * id by lemma special
    """
    assert proved_and_checked(tmp_path, text).verdicts == {"special": "proved", "any": "refuted", "none": "refuted"}


def test_a_family_that_is_only_checked_is_no_lemma(tmp_path):
    text = """
    size n, m
    prove unproved: scalar(1 + (n - 1000)^2) * green(1, n) ; green(1, m)^n = scalar(1 + (n - 1000)^2) * green(1, n*m)
    prove again: scalar(1 + (n - 1000)^2) * green(1, n) ; green(1, m)^n = scalar(1 + (n - 1000)^2) * green(1, n*m)
      by lemma unproved
    """
    assert proved_and_checked(tmp_path, text).verdicts == {"unproved": "checked", "again": "checked"}
