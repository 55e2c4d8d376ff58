"""The `.dzx` language of claims. docs/reference/language.md describes it."""

from ...exact.names import canonical_name
from .scope import Scope
from .statements import parse_claims, read_claims, read_claims_with_notes, read_scope
from .writing import write_diagram

__all__ = [
    "Scope",
    "canonical_name",
    "parse_claims",
    "read_claims",
    "read_claims_with_notes",
    "read_scope",
    "write_diagram",
]
