"""Whatever the text, reading ends in claims or in an error with a place. DECZX_FUZZ_ROUNDS makes the run longer."""

import os
import re
from random import Random

from deczx_proofs.exact.errors import InputError
from deczx_proofs.formats.dzx import Scope, parse_claims, read_claims, write_diagram
from deczx_proofs.formats.dzx.builtins import BUILTINS
from deczx_proofs.formats.scope.names import RESERVED
from deczx_proofs.kernel.records import claim_record, read_claim

from .reading import CASES
from .test_errors import MISTAKES

ROUNDS = int(os.environ.get("DECZX_FUZZ_ROUNDS", "1500"))
WORDS = [
    *sorted(RESERVED),
    *BUILTINS,
    *"()[]{},;:=~<>*/+-^.#\n\"'\\$_⊗⊕≤²₁λ٣\u0301\ud800\x00",
    *("--", "**", "!=", "0", "1", "2", "0.5", "1e9", "1e-9", "9" * 30, "p", "q", "mu", "x", "F1", '"f"', "[]", "()"),
]
HEADER = "prob p, q, r weight mu, nu let cnot = swap\n"


def _seeds():
    texts = [path.read_text("utf-8") for path in sorted([*CASES.glob("true/*"), *CASES.glob("false/*")])]
    claims = [HEADER + part for text in texts for part in re.split(r"\n(?=prove|let)", text) if part[:5] == "prove"]
    return claims + [marked.replace("»", "") for marked in MISTAKES]


def _mutated(random, text):
    words = re.findall(r"\w+\s*|--|.\s*", text, re.DOTALL)
    for _ in range(random.choice([1, 1, 2, 4])):
        at = random.randint(0, len(words))
        new = random.choice([[], [random.choice(WORDS)], [f" {random.choice(WORDS)} "], words[at - 3 : at]])
        words[at : at + random.choice([0, 1, 1, 2, 999])] = new
    return "".join(words)


def _outcome(read, lines):
    try:
        claims = read()
    except InputError as error:
        assert 1 <= error.where.line <= lines and error.where.column >= 1
        assert error.message.isprintable()
        return "refused"
    for claim in claims:
        if claim.lhs.is_decohered:
            assert claim_record(read_claim(claim.name, claim_record(claim))) == claim_record(claim)
            scope = Scope()
            scope.kinds, scope.assumptions = dict(claim.domain.kinds), list(claim.domain.assumptions)
            assert scope.diagram(write_diagram(claim.lhs), "written").wiring == claim.lhs.wiring
    return "read"


def test_mutated_claims():
    random, seeds, outcomes = Random(5), _seeds(), set()
    for _ in range(ROUNDS):
        text = _mutated(random, random.choice(seeds))
        outcomes.add(_outcome(lambda text=text: parse_claims(text, "f"), text.count("\n") + 1))
    assert outcomes == {"read", "refused"}


def test_random_words():
    random, outcomes = Random(6), set()
    for _ in range(ROUNDS):
        opening = random.choice(["", "prove x: ", "prove x: id = id by ", "let a = ", "assume ", "let g = graph { "])
        text = HEADER + opening + random.choice(["", " "]).join(random.choices(WORDS, k=random.randint(0, 6)))
        outcomes.add(_outcome(lambda text=text: parse_claims(text, "f"), text.count("\n") + 1))
    assert "refused" in outcomes


def test_damaged_bytes(tmp_path):
    random, path, outcomes = Random(7), tmp_path / "f.dzx", set()
    for _ in range(ROUNDS // 5):
        encoding = random.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1253"])
        data = bytearray("# a comment\nweight λ\nprove x: green(1, 1, λ) = id\n".encode(encoding))
        at = random.randrange(len(data))
        data[at : at + random.randint(0, 2)] = random.randbytes(random.randint(0, 2))
        path.write_bytes(data)
        outcomes.add(_outcome(lambda: read_claims(path), 5))
    assert outcomes == {"read", "refused"}
