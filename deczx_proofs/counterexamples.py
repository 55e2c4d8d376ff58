"""A refutation as it is reported, read off its certificate. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .diagram.diagram import Diagram, Spider
from .diagram.generators import PI
from .diagram.table import GREEN, RED, X_SPIDER, Z_SPIDER, Calculus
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


def parity_context(word: str, read: Sequence[int], outputs: int) -> tuple[Diagram, Diagram]:
    """Feed in these bits, keep the parity of the outputs that are `read`, and discard the others."""
    before = Diagram.of(0, len(word), (Spider(RED, num(int(bit))) for bit in word), _one_each(word))
    discarded, parity = sorted(set(range(outputs)) - set(read)), outputs + 1
    spiders = [Spider(RED, num(0))] + [Spider(GREEN, num(1))] * len(discarded)
    edges = [(wire, parity) for wire in (*read, outputs)] + [(wire, parity + k) for k, wire in enumerate(discarded, 1)]
    return before, Diagram.of(outputs, 1, spiders, edges)


def counterexample_of(certificate: Json) -> dict[str, Any] | None:
    """The certificate must be valid. A context that closes each wire with a state is reported as that entry."""
    ending = certificate["ending"]
    if "entries" not in ending:
        return None
    first, *others = ending["entries"]
    point = (certificate.get("closing") or ending)["point"]
    context = certificate.get("context")
    closed = {} if context is None else _parity_in(context) or _states_in(context) or {"context": context}
    return {**first, **closed, "at": point, **({"second": others[0] | closed} if others else {})}


def _parity_in(context: Json) -> Json | None:
    word = "".join("1" if spider[1] == "1" else "0" for spider in context["before"]["spiders"])
    outputs = context["after"]["inputs"]
    read = sorted(min(edge) for edge in context["after"]["edges"] if max(edge) == outputs + 1 and min(edge) < outputs)
    if context != context_record(*parity_context(word, read, outputs)):
        return None
    return {"inputs": word, "parity": [wire + 1 for wire in read]}


def _states_in(context: Json) -> Json | None:
    inputs, outputs = (
        "".join(_LETTERS.get((spider[0], spider[1]), "") for spider in context[part]["spiders"])
        for part in ("before", "after")
    )
    outputs = outputs.translate(_TRANSPOSED)
    if context == context_record(preparation(inputs), test_for(outputs)):
        return {"inputs": inputs, "outputs": outputs}
    return None
