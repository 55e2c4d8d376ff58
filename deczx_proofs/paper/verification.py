"""Settles every statement, and writes the certificates and the report."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ..formats.text import write_atomically
from ..prover.certify import dumps
from . import (
    affine,
    calculus,
    completeness,
    decohering,
    discard,
    mixed_states,
    permutations,
    reductions,
    scaling,
    transform,
    translating,
)
from .evidence import Evidence, Sources, claims_folder
from .finding import Finding
from .report import REPORT, report

SECTIONS = (
    mixed_states.section,
    discard.section,
    decohering.section,
    calculus.section,
    translating.section,
    scaling.section,
    transform.section,
    reductions.section,
    permutations.section,
    affine.section,
    completeness.section,
    scaling.derived_rules,
)
STATEMENTS = [statement for section in SECTIONS for statement in section.statements]
CERTIFICATES = "certificates"


def verify(out: Path | None = None) -> list[Finding]:
    """One finding for each statement, in the order of the paper. Raises InputError if `out` cannot be written."""
    if out is None:
        return [finding for finding, _ in _results()]
    # The claims go first, so that a folder that cannot be written is refused before the work is done.
    for claims in sorted(claims_folder().glob("*.dzx")):
        write_atomically(out / CERTIFICATES / claims.name, claims.read_bytes())
    results = list(_results())
    write_atomically(out / REPORT, report(results))
    return [replace(finding, certificates=tuple(_written(evidence, out))) for finding, evidence in results]


def _results() -> Iterator[tuple[Finding, Evidence]]:
    sources = Sources()
    for statement in STATEMENTS:
        evidence = Evidence(statement.name, sources)
        yield statement.settle(evidence), evidence


def _written(evidence: Evidence, out: Path) -> Iterator[str]:
    for derivation in evidence.derivations:
        path = out / CERTIFICATES / f"{derivation.path}.json"
        write_atomically(path, dumps(derivation.certificate))
        yield str(path)
