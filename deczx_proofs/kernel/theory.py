"""All that the checker is told about a calculus."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..diagram.graph import Graph
from .claim import Claim
from .forms import Rule
from .untrusted import Json


class Entry(NamedTuple):
    """As a certificate states it: a state for each input and then each output, and the value of either side there."""

    states: str
    left: str
    right: str


class Theory(NamedTuple):
    rules: Mapping[str, Rule]
    # What discharged the soundness of a rule, by the digest of its statement. Nothing else vouches for a rule.
    proofs: Mapping[str, str]
    # Raises Rejected unless the graphs have these entries, and they rule out the relation `=` or `~`.
    require_difference: Callable[[Graph, Graph, Sequence[Entry], str], None]
    # Raises Rejected unless evaluating the claim bears out this ending. None where claims are only ever derived.
    require_evaluation: Callable[[Claim, Json], None] | None = None
