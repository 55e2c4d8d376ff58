"""How a claim was decided, read off its certificate."""

from __future__ import annotations

from .kernel.records import DERIVATION, EVALUATION
from .kernel.untrusted import Json

WINDOWS = "windows"  # a derivation in which some steps apply a lemma that was decided by evaluation


def method_of(certificate: Json) -> str:
    if any(lemma.get("method") == EVALUATION for lemma in certificate.get("lemmas", ())):
        return WINDOWS
    return certificate.get("method", DERIVATION)
