"""Pairs of random families that agree at the smallest sizes, so that the false ones are hard to tell from the true."""

import os
from collections import Counter, defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

from deczx_proofs.exact.errors import InputError, Undecided
from deczx_proofs.families.checker import check
from deczx_proofs.families.claim import FamilyClaim
from deczx_proofs.families.meaningful import require_meaningful
from deczx_proofs.families.points import choices, least_sizes, shell
from deczx_proofs.families.terms import ONE, Term
from deczx_proofs.formats.dzx import parse_claims, read_claims

from ..interface.command import CASES
from ..reference import matrix_of
from .dense import DECLARED, Families, normalised, point, related
from .support import decided, searched

SEEDS = range(int(os.environ.get("DECZX_FAMILY_SEEDS", "1")))
TYPES = [("1", "n"), ("n", "0"), ("1", "1"), ("0", "0"), ("n", "n"), ("n + 1", "1"), ("m", "n"), ("0", "2*n")]


def lookalikes(random, on_qubits, count):
    """Each pair is equal, or in proportion, for n <= 1 and m <= 1."""
    families, pairs = Families(random, on_qubits), []
    points = [point(random, *values) for values in product((0, 1), repeat=3)]
    for inputs, outputs in TYPES:
        alike = defaultdict(dict)
        for side in (families.between(inputs, outputs, 2) for _ in range(60)):
            matrices = [side.matrix(at) for at in points]
            for relation, shown in (("=", matrices), ("~", map(normalised, matrices))):
                key = tuple((np.round(matrix, 7) + 0j).tobytes() for matrix in shown)
                alike[relation, key][side.text] = side
        found = [(relation, list(sides.values())) for (relation, _), sides in alike.items() if len(sides) > 1]
        for relation, sides in random.sample(found, min(len(found), count)):
            left, right = random.sample(sides, 2)
            pairs.append((left, relation, right))
    return pairs


def failures(random, left, relation, right, largest):
    sizes = product(range(largest + 1), range(3), (0, 1))
    points = (point(random, *values) for values in sizes if values[0] + values[1] <= largest + 1)
    return [at for at in points if not related(left.matrix(at), relation, right.matrix(at))]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("on_qubits", [False, True], ids=["bits", "qubits"])
def test_what_is_proved_holds_and_what_fails_is_never_proved(seed, on_qubits):
    random, verdicts = Random(seed), Counter()
    for left, relation, right in lookalikes(random, on_qubits, 2 if on_qubits else 3):
        text = f"{left.text} {relation} {right.text}"
        (claim,) = parse_claims(f"{DECLARED}prove x: {text}", "random.dzx")
        if not isinstance(claim, FamilyClaim):
            continue
        wrong = failures(random, left, relation, right, 2 if on_qubits else 4)
        assert not wrong or searched(claim) is None, text
        outcome = decided(claim)
        verdicts[outcome.verdict] += 1
        assert not wrong or outcome.verdict == "refuted", text
        if outcome.certificate:
            assert check(outcome.certificate).verdict == outcome.verdict, text
        if outcome.verdict == "refuted" and relation == "=":
            total = sum(int(outcome.counterexample["at"].get(size, 0)) for size in "nm")
            assert total == min(at["n"] + at["m"] for at in wrong) if wrong else total > 2, text
    assert verdicts["proved"] >= 3


def changed(random, term):
    """With another colour, or another number, in one place."""
    if term.args and term.op != "name" and random.random() < 0.8:
        k = random.randrange(len(term.args))
        return term.with_args(*term.args[:k], changed(random, term.args[k]), *term.args[k + 1 :])
    if term.op in ("spider", "vertex") and term.data in ("green", "red"):
        return Term(term.op, *term.args, data="red" if term.data == "green" else "green")
    return random.choice([Term("+", term, ONE), Term("*", term, term), Term("-", ONE, term), Term("+", term, term)])


def fails_somewhere(random, claim):
    for sizes in (sizes for excess in range(4) for sizes in shell(least_sizes(claim), excess)):
        for values in choices(claim, sizes, 4, 2)[0]:
            if (member := claim.instance(values)) and member.lhs.inputs + member.lhs.outputs <= 7:
                at = {name: Fraction(random.randrange(1, 17), 17) for name in member.domain.kinds}
                left, right = (np.array(matrix_of(side, at), dtype=float) for side in (member.lhs, member.rhs))
                if not related(left, claim.relation, right):
                    return True
    return False


@pytest.mark.parametrize("seed", SEEDS)
def test_a_true_family_that_is_changed_to_a_false_one_is_never_proved(seed):
    random, tried = Random(seed), 0
    files = (CASES / "families" / "true" / f"{name}.dzx" for name in ("legs", "vectors", "bits", "classical"))
    claims = [claim for file in files for claim in read_claims(file)]
    while tried < 25:
        claim, side = random.choice(claims), random.choice(["lhs", "rhs"])
        try:
            mutant = replace(claim, **{side: changed(random, getattr(claim, side))})
            require_meaningful(mutant)
        except (InputError, Undecided):
            continue
        if fails_somewhere(random, mutant):
            tried += 1
            assert searched(mutant) is None, str(mutant)
