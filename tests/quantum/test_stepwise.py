"""One rewrite of discard ZX at a time, from Python."""

import pytest
import sympy

from deczx_proofs import (
    InputError,
    angle,
    check,
    decohere,
    discard,
    embed,
    hadamard,
    identity,
    prob,
    red,
    xspider,
    zspider,
)

a, b, pi = angle("a"), angle("b"), sympy.pi


def stepped(diagram, rule, parameters=None, backward=False):
    after, certificate = diagram.rewrite(diagram.matches(rule, backward=backward)[0], parameters)
    step = check(certificate, deep=True, axioms_only=True)
    assert step and (step.rhs, step.rules) == (after, (rule,))
    assert after.cp_map() == step.lhs.cp_map()
    return after


def test_a_textbook_derivation_step_by_step():
    diagram = hadamard >> zspider(1, 1, a) >> hadamard >> xspider(1, 1, b)
    assert diagram.matches("fuse_x") == []
    assert stepped(stepped(diagram, "colour", backward=True), "fuse_x") == xspider(1, 1, a + b)
    assert stepped(hadamard >> discard, "discard_hadamard") == discard


def test_a_spider_is_split_by_the_angles_that_are_given():
    whole = zspider(1, 1, a)
    split = stepped(whole, "fuse_z", {"alpha": a - b - pi / 4, "beta": b + pi / 4}, backward=True)
    assert stepped(split, "fuse_z") == whole
    (match,) = whole.matches("fuse_z", backward=True)
    with pytest.raises(InputError, match="does not apply"):
        whole.rewrite(match, {"alpha": a, "beta": b})
    with pytest.raises(InputError, match="no parameter mu"):
        whole.rewrite(match, {"mu": 1})
    with pytest.raises(InputError):
        whole.rewrite(match, {"alpha": a - 1 / b, "beta": 1 / b})


def test_a_bare_wire_is_read_in_the_calculus_of_the_rule():
    assert stepped(identity(1), "hh", backward=True) == hadamard >> hadamard


def test_an_embedded_spider_keeps_its_parameter():
    assert set(stepped(embed(red(1, 1, prob("p"))), "embed_coin").parameters) == {"p"}


def test_a_rule_of_the_other_calculus_is_refused():
    for diagram, rule in ((hadamard, "F1"), (red(1, 1), "hh")):
        with pytest.raises(InputError, match=f"there is no rule {rule}"):
            diagram.matches(rule)
    with pytest.raises(InputError, match="decohere"):
        decohere(hadamard >> hadamard).matches("hh")
