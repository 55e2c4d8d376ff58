"""Pairs of random families that agree at the smallest sizes, so that the false ones are hard to tell from the true."""

import os
from collections import Counter, defaultdict
from itertools import product
from random import Random

import numpy as np
import pytest

from deczx_proofs.exact.budget import Options
from deczx_proofs.families.checker import check
from deczx_proofs.families.claim import FamilyClaim
from deczx_proofs.formats.dzx import parse_claims
from deczx_proofs.prover.families.leaves import Leaves
from deczx_proofs.prover.families.search import Search
from deczx_proofs.prover.families.tactics import TACTICS
from deczx_proofs.workflow.proving import decide_claim

from .dense import DECLARED, Families, normalised, point, related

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
    for left, relation, right in lookalikes(random, on_qubits, 2 if on_qubits else 4):
        text = f"{left.text} {relation} {right.text}"
        (claim,) = parse_claims(f"{DECLARED}prove x: {text}", "random.dzx")
        if not isinstance(claim, FamilyClaim):
            continue
        wrong = failures(random, left, relation, right, 2 if on_qubits else 4)
        # The search by itself, so that it is the methods that refuse, and not the instances that are tried first.
        assert not wrong or Search(Leaves(decide_claim, Options(), {}), TACTICS).prove(claim) is None, text
        outcome = decide_claim(claim, Options(), {})
        verdicts[outcome.verdict] += 1
        assert not wrong or outcome.verdict == "refuted", text
        if outcome.certificate:
            assert check(outcome.certificate).verdict == outcome.verdict, text
        if outcome.verdict == "refuted" and relation == "=":
            total = sum(int(outcome.counterexample["at"].get(size, 0)) for size in "nm")
            assert total == min(at["n"] + at["m"] for at in wrong) if wrong else total > 2, text
    print(verdicts)
    assert verdicts["proved"] >= 3
