"""Every way in which a proof may reduce a family claim. The claim holds if all the goals that one returns do."""

from __future__ import annotations

from collections.abc import Callable

from ..kernel.untrusted import Json
from . import cases, dots, registers, substitution
from .arrows.method import arrows
from .claim import FamilyClaim

# A method raises Rejected where it does not apply. Its goal is `=` or `~`, and is well shaped at every size.
METHODS: dict[str, Callable[[FamilyClaim, Json], list[FamilyClaim]]] = {
    "cases": cases.cases,
    "split": cases.split,
    "shift": cases.shift,
    "forget": cases.forget,
    "factor": cases.factor,
    "relax": cases.relax,
    "vacuous": cases.vacuous,
    "same": substitution.same,
    "generalise": substitution.generalise,
    "registers": registers.registers,
    "members": dots.members,
    "induction": dots.induction,
    "cutoff": dots.cutoff,
    "arrows": arrows,
}
