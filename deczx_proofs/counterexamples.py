"""A refutation as it is reported, read off its certificate. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .diagram.diagram import Diagram, Spider
from .diagram.generators import PI
from .diagram.table import X_SPIDER, Z_SPIDER, Calculus
from .exact.expr import num
from .kernel.records import context_record
from .kernel.untrusted import Json

# The six stabiliser states of a qubit, as spiders. `i` and `j` are (|0> + i|1>)/sqrt(2) and (|0> - i|1>)/sqrt(2).
_STATES = {
    "0": Spider(X_SPIDER, num(0)),
    "1": Spider(X_SPIDER, PI),
    "+": Spider(Z_SPIDER, num(0)),
    "-": Spider(Z_SPIDER, PI),
    "i": Spider(Z_SPIDER, PI / 2),
    "j": Spider(Z_SPIDER, -PI / 2),
}
_LETTERS = {(colour, str(angle)): letter for letter, (colour, angle) in _STATES.items()}
_TRANSPOSED = str.maketrans("ij", "ji")


def preparation(states: str) -> Diagram:
    return Diagram.of(0, len(states), map(_STATES.__getitem__, states), _one_each(states), (), Calculus.DISCARD)


def test_for(states: str) -> Diagram:
    """Its value on a state is the probability of finding these. A spider with one input is twice such a test."""
    spiders = map(_STATES.__getitem__, states.translate(_TRANSPOSED))
    scalars = [num(1) / 2 ** len(states)] if states else []
    return Diagram.of(len(states), 0, spiders, _one_each(states), scalars, Calculus.DISCARD)


def _one_each(states: str) -> Iterable[tuple[int, int]]:
    return ((wire, len(states) + wire) for wire in range(len(states)))


def counterexample_of(certificate: Json) -> dict[str, Any] | None:
    """The certificate must be valid. A context that closes each wire with a state is reported as that entry."""
    ending = certificate["ending"]
    if "entries" not in ending:
        return None
    first, *others = ending["entries"]
    point = (certificate.get("closing") or ending)["point"]
    found = {**first, "at": point, **({"second": others[0]} if others else {})}
    return found | _states_in(certificate["context"]) if "context" in certificate else found


def _states_in(context: Json) -> Json:
    inputs, outputs = (
        "".join(_LETTERS.get((spider[0], spider[1]), "") for spider in context[part]["spiders"])
        for part in ("before", "after")
    )
    outputs = outputs.translate(_TRANSPOSED)
    if context == context_record(preparation(inputs), test_for(outputs)):
        return {"inputs": inputs, "outputs": outputs}
    return {"context": context}
