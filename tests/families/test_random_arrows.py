"""Pairs of random diagrams with arrows that agree on registers of one wire, where matrices commute."""

import os
from collections import Counter, defaultdict
from random import Random

import numpy as np
import pytest

from deczx_proofs.exact.budget import Options
from deczx_proofs.formats.dzx import parse_claims
from deczx_proofs.prover.families.leaves import Leaves
from deczx_proofs.prover.families.search import Search
from deczx_proofs.prover.families.tactics import TACTICS
from deczx_proofs.workflow.proving import decide_claim

from .dense import normalised, related
from .dense_arrows import ASSUMPTIONS, DECLARED, Arrows, point

SEEDS = range(int(os.environ.get("DECZX_FAMILY_SEEDS", "1")))
TYPES = [("n", "n"), ("n", "m"), ("m", "m"), ("", "m"), ("n", ""), ("n", "mm"), ("", "")]
WIDER = [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2), (2, 1), (2, 2), (2, 3), (3, 2)]


def points(random, assumption, sizes, count):
    tried = ([point(random, *each) for _ in range(4 * count)] for each in sizes)
    return [at for some in tried for at in list(filter(ASSUMPTIONS[assumption], some))[:count]]


def lookalikes(random, assumption):
    families, small = Arrows(random), points(random, assumption, [(1, 1)], 8)
    for inputs, outputs in random.sample(TYPES, 3):
        alike = defaultdict(dict)
        for side in (families.between(inputs, outputs, random.choice([1, 2, 2, 3])) for _ in range(70)):
            if "arrow" in side.text:
                matrices = [side.matrix(at) for at in small]
                for relation, shown in (("=", matrices), ("~", map(normalised, matrices))):
                    alike[relation, tuple((np.round(x, 7) + 0.0).tobytes() for x in shown)][side.text] = side
        found = [(relation, list(sides.values())) for (relation, _), sides in alike.items() if len(sides) > 1]
        for relation, sides in random.sample(found, min(len(found), 3)):
            left, right = random.sample(sides, 2)
            yield left, relation, right


@pytest.mark.parametrize("seed", SEEDS)
def test_what_is_proved_holds_at_every_instance_that_can_be_evaluated(seed):
    random, seen = Random(seed), Counter()
    for assumption in ASSUMPTIONS:
        wider = points(random, assumption, WIDER, 5)
        for left, relation, right in lookalikes(random, assumption):
            text = f"assume {assumption}\n" * bool(assumption) + f"prove x: {left.text} {relation} {right.text}"
            (claim,) = parse_claims(DECLARED + text, "random.dzx")
            holds = all(related(left.matrix(at), relation, right.matrix(at)) for at in wider)
            # The search by itself, so that it is the method that refuses, and not the instances that are tried first.
            is_proved = Search(Leaves(decide_claim, Options(), {}), TACTICS).prove(claim) is not None
            assert holds or not is_proved, text
            seen[holds, is_proved] += 1
            if holds and not is_proved:
                print(text)
    print(seen)
    assert min(seen[True, True], seen[False, False]) >= 5
