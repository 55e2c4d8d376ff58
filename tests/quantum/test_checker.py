"""Forged certificates, with their digests recomputed."""

import copy
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from deczx_proofs.calculi import check
from deczx_proofs.diagram.bridges import decohere, embed
from deczx_proofs.diagram.generators import HADAMARD, identity, red, scalar
from deczx_proofs.exact.errors import Undecided
from deczx_proofs.exact.reading import read_expr as e
from deczx_proofs.kernel.checker import InvalidCertificate
from deczx_proofs.kernel.records import digest
from tests.quantum.claims import settled, z

SOURCES = {
    "equal": (z(1, 1, "a") >> z(1, 1, "b"), "=", z(1, 1, "a + b")),
    "bits": (decohere(z(1, 1, "a")), "=", identity()),
    "multiple": (scalar(e("p")) @ HADAMARD, "~", HADAMARD, [("p", ">", "0")]),
    "different": (z(1, 1, "a") >> embed(red(1, 1, e("p"))), "=", z(1, 1, "a"), [("p", "<", "1/2")]),
    "unrelated": (embed(red(0, 1, e("1/3"))), "~", embed(red(0, 1, e("1/4")))),
}


@pytest.fixture(scope="module")
def certificates():
    return {name: settled(*source).certificate for name, source in SOURCES.items()}


def forged(certificate, path, value):
    result = place = copy.deepcopy(certificate)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return result | {"digest": digest(result)}


@pytest.mark.parametrize(
    ("source", "path", "value", "reason"),
    [
        ("equal", ("verdict",), "refuted", "the claim is proved"),
        ("equal", ("method",), "trust", "method"),
        ("equal", ("version",), 2, "version"),
        ("equal", ("steps",), [{}], "no steps"),
        ("equal", ("claim", "relation"), "!=", "the claim is refuted"),
        ("equal", ("claim", "rhs", "spiders", 0, 1), "a - b", "does not show the sides to be equal"),
        ("equal", ("claim", "rhs", "spiders", 0, 1), "a*a/a + b", "cannot stand in an angle"),
        ("equal", ("claim", "rhs", "spiders", 0, 0), "xspider", "does not show the sides to be equal"),
        ("equal", ("claim", "rhs", "spiders", 0, 0), "discard", "wire ends"),
        ("equal", ("claim", "rhs", "spiders", 0, 0), "oracle", "a node is one of"),
        ("equal", ("claim", "rhs", "scalars"), ["2"], "does not show the sides to be equal"),
        ("equal", ("claim", "rhs", "scalars"), ["-1", "-1"], "must not be negative"),
        ("equal", ("claim", "angles"), ["a"], "b is not declared"),
        ("equal", ("claim", "parameters"), {"a": "prob"}, "declared both"),
        ("equal", ("claim", "assumptions"), [["1", "<", "0"]], "no values satisfy"),
        ("bits", ("claim", "lhs", "spiders", 0), ["xspider", "a"], "does not show the sides to be equal"),
        ("bits", ("claim", "wires"), "qubits", "does not show the sides to be equal"),
        ("multiple", ("claim", "assumptions"), [], "positive multiples"),
        ("multiple", ("claim", "relation"), "=", "expected an object"),
        ("multiple", ("ending", "factor"), "2*p", "the factor is wrong"),
        ("different", ("verdict",), "proved", "the claim is refuted"),
        ("different", ("ending",), {"kind": "equal"}, "does not show the sides to be equal"),
        ("different", ("ending", "point", "p"), "1/2", "outside the domain"),
        ("different", ("ending", "point", "a"), "p", "not a constant"),
        ("different", ("ending", "entries", 0, "left"), "1/7", "the left entry is misstated"),
        ("different", ("ending", "entries", 0, "inputs"), ".", "an entry needs"),
        ("different", ("ending", "entries"), [], "number of entries"),
        (
            "unrelated",
            ("ending", "entries", 1),
            {"inputs": "", "outputs": "0", "left": "2/3", "right": "3/4"},
            "show no",
        ),
    ],
)
def test_forgeries_fail(certificates, source, path, value, reason):
    with pytest.raises(InvalidCertificate, match=reason):
        check(forged(certificates[source], path, value))


def test_an_edit_without_a_new_digest_fails(certificates):
    with pytest.raises(InvalidCertificate, match="edited"):
        check(certificates["equal"] | {"name": "other"})


def test_a_number_may_be_spelled_another_way(certificates):
    assert check(forged(certificates["multiple"], ("ending", "factor"), "p*(cos(1)^2 + sin(1)^2)")).verdict == "proved"


def paths(value, prefix=()):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield (*prefix, key)
        yield from paths(value[key], (*prefix, key))


def test_junk_anywhere_fails_cleanly_or_changes_nothing(certificates):
    random, rejected = Random(0), 0
    junk = [None, True, -1, 10**9, 0.5, "", "(", "1/0", "cos(", "sqrt(-1)", [], [[]], {}, {"kind": []}]
    for certificate in certificates.values():
        for path in paths(certificate):
            try:
                checked = check(forged(certificate, path, random.choice(junk)))
            except (InvalidCertificate, Undecided):
                rejected += 1
            else:
                assert checked.verdict == certificate["verdict"]
    assert rejected > 200


def test_the_checker_imports_neither_the_prover_nor_the_search():
    # The package's own __init__ is left out, as it serves users and is no part of the checker.
    script = (
        "import sys, types; package = sys.modules['deczx_proofs'] = types.ModuleType('deczx_proofs');"
        "package.__path__ = ['deczx_proofs']; import deczx_proofs.calculi.discard; print(*sys.modules)"
    )
    root = Path(__file__).parents[2]
    loaded = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True, check=True).stdout
    assert "deczx_proofs.calculi.discard" in loaded
    assert not [word for word in ("deczx_proofs.prover", "sympy") if word in loaded]
