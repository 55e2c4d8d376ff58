"""Sections 2 and 3 of the paper, and the start of section 4. The package `quantum` evaluates these statements."""

from __future__ import annotations

from ..exact.errors import Undecided
from ..quantum import statements
from .evidence import Evidence
from .finding import REFUTED, SKIPPED, UNDECIDED
from .statement import Statement

# The claims of certificates/paper/discard.dzx that go with each statement.
_WRITTEN = {
    "rule:discard/fusion": ("fusion",),
    "rule:discard/identity": ("green_identity", "red_identity"),
    "rule:discard/copy": ("copy",),
    "rule:discard/bialgebra": ("bialgebra",),
    "rule:discard/colour-change": ("colour_change",),
    "rule:discard/euler": ("euler",),
    "rule:discard/isometries": ("discard_state", "discard_hadamard", "discard_phase"),
    "rule:D4": ("discard_cnot",),
    "eq:decohered-green/as-printed": ("legless_green_as_printed",),
    "eq:decohered-green": ("decohered_green",),
    "eq:decohered-hadamard": ("decohered_hadamard",),
    "eq:decohered-discard": ("decohered_discard",),
    "remark:M/as-printed": ("M_as_printed",),
    "remark:M": ("quarter_turns",),
}


def quantum_statements() -> list[Statement]:
    return list(map(_restated, statements.verify()))


def _restated(result: statements.Result) -> Statement:
    def check(evidence: Evidence) -> None:
        evidence.written(*_WRITTEN.get(result.name, ()))
        for certificate in result.certificates:
            evidence.keep(certificate)
        if result.verdict == UNDECIDED:
            raise Undecided(result.reason)
        evidence.require(result.verdict != REFUTED, result.counterexample or "")

    described = result.name, result.section, result.statement, result.method, result.scope
    return Statement(*described, None if result.verdict == SKIPPED else check, result.inferred, result.note)
