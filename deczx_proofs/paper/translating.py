"""The paper's remark on its rules: each can be translated into discard ZX, and derived there with more or less ease."""

from __future__ import annotations

from collections.abc import Callable

from ..diagram.bridges import embed
from ..diagram.diagram import Diagram
from ..diagram.generators import EMPTY, SWAP, green, identity, red, scalar
from ..exact.domain import PROB, WEIGHT, Domain
from ..exact.errors import Undecided
from ..exact.expr import var, xor
from ..kernel.claim import Claim
from .evidence import Evidence
from .finding import DERIVATION, EVALUATION
from .statement import Section

section = Section("The rules, translated into discard ZX")

p, q, mu, nu = map(var, ("p", "q", "mu", "nu"))
_DOMAIN = Domain({"p": PROB, "q": PROB, "mu": WEIGHT, "nu": WEIGHT})
_WIRE = identity()


def _translated(
    name: str, text: str, sides: Callable[[], tuple[Diagram, Diagram]], method: str = DERIVATION, note: str = ""
) -> None:
    @section.states(f"remark:translated/{name}", text, method, "one arity, all parameters", True, note)
    def check(evidence: Evidence) -> None:
        lhs, rhs = map(embed, sides())
        domain = _DOMAIN.around(lhs.variables() | rhs.variables())
        evidence.prove(Claim(f"translated_{name.replace('-', '_')}", lhs, "=", rhs, domain), folder="translations")
        if method == DERIVATION and EVALUATION in evidence.methods:
            raise Undecided("it holds, but no derivation was found")


def _derived(name: str, sides: Callable[[], tuple[Diagram, Diagram]]) -> None:
    _translated(name, f"The translation of rule {name} follows from the rules of discard ZX.", sides)


def _evaluated(name: str, sides: Callable[[], tuple[Diagram, Diagram]], note: str) -> None:
    _translated(name, f"The translation of rule {name} holds of CP maps.", sides, EVALUATION, note)


_OPAQUE = "A biased coin is the red state of an arccosine, and no rule here computes with that angle."

_evaluated("F1", lambda: (green(2, 1, mu) >> green(1, 2, nu), green(2, 2, mu * nu)), _OPAQUE)
_translated(
    "F1-plain",
    "If one of its weights is $1$, the translation of rule F1 follows from the rules of discard ZX.",
    lambda: (green(2, 1) >> green(1, 2, mu), green(2, 2, mu)),
)
_evaluated(
    "F2",
    lambda: (red(2, 1, p) >> red(1, 1, q), red(2, 1, xor(p, q))),
    "The paper leaves its derivation as an open problem, and it stays open here.",
)
_translated(
    "F2-plain",
    "If one of its probabilities is $0$, the translation of rule F2 follows from the rules of discard ZX.",
    lambda: (red(2, 1, p) >> red(1, 1), red(2, 1, p)),
)
_derived("V1", lambda: (green(1, 1), _WIRE))
_derived("V2", lambda: (red(1, 1), _WIRE))
_derived(
    "B1",
    lambda: (red(2, 1) >> green(1, 2), green(1, 2) @ green(1, 2) >> _WIRE @ SWAP @ _WIRE >> red(2, 1) @ red(2, 1)),
)
_derived("B2", lambda: (red(0, 1) >> green(1, 2), red(0, 1) @ red(0, 1)))
_derived("B3", lambda: (red(2, 1) >> green(1, 0), green(1, 0) @ green(1, 0)))
_derived("B4", lambda: (red(0, 1) >> green(1, 0), EMPTY))
_derived("M", lambda: (green(0, 1, mu), scalar((1 + mu) / 2) @ red(0, 1, mu / (1 + mu))))
_evaluated("S1", lambda: (green(0, 0, mu), scalar((1 + mu) / 2)), _OPAQUE)
_evaluated("S2", lambda: (red(0, 0, p), scalar(2 * (1 - p))), _OPAQUE)
_derived("Z", lambda: (scalar(0) @ _WIRE, scalar(0) @ (green(1, 0) >> green(0, 1))))
