"""Statements about real numbers. z3 reads the same SMT-LIB text that `--smtlib` writes."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..exact.domain import Comparison
from ..exact.errors import TooLarge, Undecided
from ..exact.expr import Expr

_MAX_POWER = 1_000
_LONGEST_WAIT_MS = 2**31 - 1


@dataclass(frozen=True, eq=False)
class Obligation:
    """For all real values of the variables: if the hypotheses hold, so do the goals."""

    name: str
    hypotheses: Sequence[Comparison]
    goals: Sequence[Comparison]

    @cached_property
    def smtlib(self) -> str:
        """A script that is unsatisfiable just when the obligation holds."""
        script = _Script()
        hypotheses = [f"(assert {script.comparison(hypothesis)})" for hypothesis in self.hypotheses]
        goals = "".join(f"\n  {script.comparison(goal)}" for goal in self.goals)
        head = [f"; {self.name}", "; The obligation holds if the answer is unsat.", "(set-logic QF_NRA)"]
        return "\n".join(
            [*head, *script.declarations, *hypotheses, f"(assert (not (and true{goals})))", "(check-sat)\n"]
        )


class _Script:
    """Variables get a `$`, since a parameter may be called `lambda` or `abs`.

    SMT-LIB leaves x/0 unspecified, so nothing follows from it. That no divisor is 0 is an obligation of its own.
    """

    def __init__(self) -> None:
        self.declarations: list[str] = []
        self._declared: set[str] = set()

    def comparison(self, comparison: Comparison) -> str:
        op = "distinct" if comparison.op == "!=" else comparison.op
        return f"({op} {comparison.left.fold(self._term)} {comparison.right.fold(self._term)})"

    def _term(self, node: Expr, operands: list[str]) -> str:
        if node.op == "num":
            top, bottom = node.value.as_integer_ratio()
            return f"{top}.0" if bottom == 1 else f"(/ {top}.0 {bottom}.0)"
        if node.op == "var":
            return self._declare(node.name)
        if node.op == "^":
            base = self._root(node, operands[0]) if node.is_root else operands[0]
            power = _power(base, abs(node.value.numerator))
            return power if node.value >= 0 else f"(/ 1.0 {power})"
        both = " ".join(operands)
        return f"(- (+ {both}) (* 2.0 {both}))" if node.op == "xor" else f"({node.op.replace('neg', '-')} {both})"

    def _declare(self, name: str) -> str:
        if name not in self._declared:
            self._declared.add(name)
            self.declarations.append(f"(declare-const |${name}| Real)")
        return f"|${name}|"

    def _root(self, node: Expr, base: str) -> str:
        index = node.value.denominator
        root = self._declare(f"root {index} of {node.args[0]}")
        self.declarations.append(
            f"(assert (=> (>= {base} 0.0) (and (>= {root} 0.0) (= {_power(root, index)} {base}))))"
        )
        return root


def _power(base: str, exponent: int) -> str:
    if exponent > _MAX_POWER:
        raise TooLarge(f"an obligation may hold no power above {_MAX_POWER:,}")
    return f"(* 1.0{f' {base}' * exponent})" if exponent else "1.0"


class Solver:
    """Solves obligations within one allowance of time."""

    def __init__(self, seconds: float) -> None:
        self._allowed = self._left = seconds

    def objection(self, obligation: Obligation) -> dict[str, Fraction] | None:
        """None if the obligation holds; if it is false, the rational values in z3's model. Or raises Undecided."""
        import z3

        if self._left <= 0:
            raise Undecided(f"z3 used up its {self._allowed:g} s before `{obligation.name}`")
        started = time.monotonic()
        solver = z3.Then("simplify", "propagate-values", "solve-eqs", "qfnra-nlsat").solver()
        solver.set("timeout", int(min(1000 * self._left + 1, _LONGEST_WAIT_MS)))
        solver.set("ctrl_c", False)  # or z3 would swallow an interrupt, and answer unknown
        try:
            solver.from_string(obligation.smtlib)
            answer = solver.check()
        except z3.Z3Exception as error:
            raise Undecided(f"z3 failed on `{obligation.name}` ({error})") from None
        self._left -= time.monotonic() - started
        if answer == z3.unsat:
            return None
        if answer != z3.sat:
            raise Undecided(f"z3 answered unknown to `{obligation.name}` ({solver.reason_unknown()})")
        model = solver.model()
        rational = [name for name in model.decls() if not name.arity() and z3.is_rational_value(model[name])]
        return {name.name().removeprefix("$"): model[name].as_fraction() for name in rational}
