"""Gathers the evidence for a statement. A check that fails raises Counterexample, whatever was expected of it."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ..calculi.decohered import RULES
from ..diagram.diagram import Diagram
from ..diagram.graph import Graph
from ..diagram.matrix import matrix
from ..evaluation.maps import CPMap
from ..evaluation.number import as_complex
from ..evaluation.spelling import spell as spell_complex
from ..exact.budget import Options
from ..exact.domain import Domain, point_text
from ..exact.errors import Undecided
from ..exact.expr import Expr, Operand, as_expr, brief
from ..exact.field import Field
from ..exact.points import inner_points
from ..exact.spelling import spell, to_expr
from ..families.checker import CheckedFamily
from ..families.checker import check as replay
from ..families.claim import FamilyClaim, Statement
from ..families.records import claim_record
from ..families.summary import ALL_SIZES
from ..families.terms import SIZE
from ..formats.dzx import read_claims
from ..kernel.checker import Checked
from ..kernel.claim import Claim
from ..methods import WINDOWS, method_of
from ..prover.outcome import Outcome
from ..scalable.binary import bits, word
from ..soundness import TIMEOUT, RuleReport
from ..soundness.obligation import Obligation, Solver
from ..soundness.prove import prove_rule
from ..verdicts import PROVED, REFUTED
from ..workflow.proving import decide_claim
from .finding import AS_PRINTED, DERIVATION, EVALUATION, SOLVER

NO_PARAMETERS = Domain()
_SHORTEST = Options()
DIRECT = Options(normal_form=True, shorten=False)  # for instances, whose derivations are checked and never read


class Counterexample(Exception):
    """The statement fails. The message says where."""


class Derivation(NamedTuple):
    """`path` is where the certificate goes, below the folder of certificates and without its ending."""

    path: str
    certificate: dict[str, Any]
    checked: Checked | CheckedFamily | None  # kept for the claims that are written in files, which the report shows


def claims_folder() -> Path:
    package = Path(__file__).resolve().parents[1]
    installed = package / "certificates" / "paper"
    return installed if installed.is_dir() else package.parent / "certificates" / "paper"


class Sources:
    """What several statements draw on. Each part is worked out once, when it is first asked for."""

    def __init__(self) -> None:
        self.soundness = cache(lambda name: prove_rule(RULES[name]))

    @cached_property
    def claims(self) -> dict[str, tuple[str, Statement]]:
        """The written claims by name, each with the stem of its file."""
        files = sorted(claims_folder().glob("*.dzx"))
        return {claim.name: (file.stem, claim) for file in files for claim in read_claims(file)}


class Evidence:
    """`methods` are those by which something has been established so far. The verdict is drawn from them.

    They include ALL_SIZES once a family has been proved.
    """

    def __init__(self, name: str, sources: Sources) -> None:
        self.methods: set[str] = set()
        self.derivations: list[Derivation] = []
        self.pictures: list[tuple[Diagram, ...]] = []
        self._name, self._sources = name, sources

    def require(self, holds: object, counterexample: str) -> None:
        if not holds:
            raise Counterexample(counterexample)
        self.methods.add(EVALUATION)

    def equal(self, case: str, left: object, right: object) -> None:
        """Compare two CP maps, numbers, matrices or truth values exactly. `case` names them in a counterexample."""
        if left != right:
            raise Counterexample(f"For {case}, {_contrast(left, right)}.")
        self.methods.add(EVALUATION)

    def written(self, *names: str) -> None:
        """Prove these claims of certificates/paper."""
        for name in names:
            if name not in self._sources.claims:
                raise Undecided(f"the claim {name} is missing from {claims_folder()}")
            stem, claim = self._sources.claims[name]
            path = f"{stem}/{name}"
            checked = self._record(_stored(claim, path) or decide_claim(claim, _SHORTEST, {}), claim, path)
            if checked.verdict != PROVED:
                # Beside a printed slip, a claim stands for the counterexample, so its failure refutes nothing.
                raise (Undecided if self._name.endswith(AS_PRINTED) else Counterexample)(f"The claim {name} is false.")

    def prove(self, claim: Claim, options: Options = _SHORTEST, folder: str | None = None) -> None:
        """Keep a checked certificate of this claim. If an equation is false, it proves that the sides differ.

        With a `folder`, it is kept and shown under its own name, as a written claim is.
        """
        outcome = decide_claim(claim, options, {})
        is_false = outcome.verdict == REFUTED
        if is_false and claim.relation == "=":
            claim = replace(claim, relation="!=")
            outcome = decide_claim(claim, options, {})
        if self._record(outcome, claim, folder and f"{folder}/{claim.name}").verdict != PROVED or is_false:
            found = outcome.counterexample
            raise Counterexample(_difference(found) if found else f"The two sides of {claim.name} are equal.")

    def derive(self, sides: Sequence[Diagram], domain: Domain = NO_PARAMETERS) -> None:
        """Prove one instance through the normal form."""
        lhs, rhs = sides
        self.prove(Claim(self._instance(), lhs, "=", rhs, domain.around(lhs.variables() | rhs.variables())), DIRECT)

    def show(self, sides: Sequence[Diagram], domain: Domain = NO_PARAMETERS) -> None:
        """Prove one instance, and have the report draw it."""
        self.derive(sides, domain)
        self.pictures.append(tuple(sides))

    def accept(self, certificate: dict[str, Any] | None, lhs: Diagram, rhs: Diagram) -> None:
        """Replay the certificate that a normal form came with. It must prove that these two are equal."""
        if self._record(Outcome(PROVED, certificate), Claim("normal form", lhs, "=", rhs)).verdict != PROVED:
            raise Undecided("a normal form came with a certificate that refutes it")

    def _record(self, outcome: Outcome, claim: Statement, path: str | None = None) -> Checked | CheckedFamily:
        """Every certificate comes through here, and the verdict that counts is the checker's."""
        if (certificate := outcome.certificate) is None:
            raise Undecided(f"{claim.name}: {outcome.reason or 'there is no certificate'}")
        checked = replay(certificate)
        if claim_record(checked.claim) != claim_record(claim):
            raise Undecided(f"{claim.name} came with the certificate of something else")
        instance = f"{self._name.replace(':', '-').replace('/', '-')}/{self._instance()}"
        self.derivations.append(Derivation(path or instance, certificate, checked if path else None))
        self.methods.add(EVALUATION if method_of(certificate) in ("evaluation", WINDOWS) else DERIVATION)
        if isinstance(claim, FamilyClaim) and claim.of_kind(SIZE) and claim.relation != "!=":
            self.methods.add(ALL_SIZES)
        return checked

    def _instance(self) -> str:
        return f"instance_{1 + sum(derivation.checked is None for derivation in self.derivations)}"

    def sound(self, rule: str) -> None:
        """The kernel's rule of this name holds at every arity."""
        self.agree(self._sources.soundness(rule))

    def agree(self, report: RuleReport) -> None:
        if report.verdict != PROVED:
            raise (Counterexample if report.verdict == REFUTED else Undecided)(report.reason)
        self.methods.add(SOLVER)

    def solve(self, obligations: Iterable[Obligation]) -> None:
        solver = Solver(TIMEOUT)
        for obligation in obligations:
            if (point := solver.objection(obligation)) is not None:
                raise Counterexample(f"z3 finds `{obligation.name}` false at {point_text(point)}.")
            self.methods.add(SOLVER)

    def same(self, found: Sequence[Expr], wanted: Sequence[Expr], domain: Domain) -> None:
        """These are the same functions of the parameters, one by one."""
        numbers = symbols(domain.around(name for expr in (*found, *wanted) for name in expr.variables()))
        for value, other in zip(map(numbers.evaluate, found), wanted, strict=True):
            self.require(
                value == numbers.evaluate(other), f"It gives {brief(spell(value))} in place of {brief(other)}."
            )

    def has_matrix(self, diagram: Diagram, rows: Sequence[Sequence[Operand]], domain: Domain = NO_PARAMETERS) -> None:
        """Compare entries exactly: as numbers, or as functions of the parameters."""
        numbers = symbols(domain)
        for i, (found, wanted) in enumerate(zip(matrix(Graph.of(diagram, numbers)), rows, strict=True)):
            for j, (value, entry) in enumerate(zip(found, wanted, strict=True)):
                if value != (expected := numbers.evaluate(as_expr(entry))):
                    place = _place(word(bits(j, diagram.inputs)), word(bits(i, diagram.outputs)))
                    raise Counterexample(
                        f"The {place} is {brief(spell(value))}, and the formula gives {brief(spell(expected))}."
                    )
                self.methods.add(EVALUATION)


def _stored(claim: Statement, path: str) -> Outcome | None:
    """A family's certificate is far quicker to replay than to find again."""
    file = claims_folder() / f"{path}.json"
    if not isinstance(claim, FamilyClaim) or not file.is_file():
        return None
    certificate = json.loads(file.read_bytes())
    return Outcome(certificate["verdict"], certificate) if certificate["claim"] == claim_record(claim) else None


def symbols(domain: Domain) -> Field:
    return Field.near(next(inner_points(domain)))


def numeric_matrix(diagram: Diagram) -> list[list[Expr]]:
    return [list(map(to_expr, row)) for row in matrix(Graph.of(diagram, Field()))]


def _contrast(left: object, right: object) -> str:
    if isinstance(left, CPMap) and isinstance(right, CPMap):
        for key in sorted(left.entries | right.entries):
            ours, theirs = (as_complex(side.entries.get(key, 0)) for side in (left, right))
            if ours != theirs:
                return f"an entry is {spell_complex(ours)} on the left and {spell_complex(theirs)} on the right"
    return f"the left side is {left} and the right side is {right}"


def _place(inputs: str, outputs: str) -> str:
    return f"entry {f'{inputs} → ' * bool(inputs)}{outputs or '()'}" if inputs or outputs else "value"


def _difference(found: Mapping[str, Any]) -> str:
    point = ", ".join(f"{name} = {value}" for name, value in found["at"].items())
    place, left, right = _place(found["inputs"], found["outputs"]), brief(found["left"]), brief(found["right"])
    return f"The {place} is {left} on the left and {right} on the right{f' at {point}' * bool(point)}."
