"""What a family's certificate comes to, for the report. It is read off the file, so it counts once that is checked."""

from __future__ import annotations

from typing import Any

from ..counterexamples import counterexample_of
from ..kernel.untrusted import Json
from ..methods import method_of
from .arrows.method import laws_in
from .checker import COUNTEREXAMPLE, ORDINARY
from .records import read_terms

ALL_SIZES = "all sizes"
_WORDS = {
    "cases": "cases",
    "arrows": "a derivation with arrows",
    "lemma": "rewriting",
    "generalise": "a more general claim",
    "registers": "a derivation on thick wires",
    "members": "a derivation with dots",
    "induction": "induction",
    "cutoff": "a cut-off",
}


def summary(certificate: Json) -> dict[str, Any]:
    """Fields of an outcome."""
    proof = certificate["proof"]
    leaves = [step["certificate"] for step in proof if step["method"] in (ORDINARY, COUNTEREXAMPLE)]
    rules = [step["rule"] for leaf in leaves for step in leaf["steps"]]
    rules += [law for step in proof for law in laws_in(step)]
    found: dict[str, Any] = {"steps": len(rules), "rules": tuple(dict.fromkeys(rules))}
    if proof[0]["method"] == COUNTEREXAMPLE:
        example = counterexample_of(leaves[0]) or {}
        at = {name: str(value) for name, value in proof[0]["at"].items()} | example["at"]
        return found | {"counterexample": example | {"at": at}, "method": method_of(leaves[0])}
    if "terms" not in certificate["claim"]:
        return found
    methods = [*dict.fromkeys(_WORDS[step["method"]] for step in proof if step["method"] in _WORDS)]
    argument = ", then ".join(methods) or "a derivation"
    return found | {"scope": ALL_SIZES, "argument": argument, "factor": factor_in(proof)}


def factor_in(proof: list[Json]) -> str | None:
    """The one that a proof of `~` states for all sizes, unless it is 1."""
    factor = str(read_terms(proof[0]["factor"])[-1]) if proof[0]["method"] == "factor" else "1"
    return None if factor == "1" else factor
