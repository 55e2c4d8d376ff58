"""`prove` and `check`, and the result that both give."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from ..calculi.citations import are_decohered, citable, rules_cited
from ..counterexamples import counterexample_of
from ..diagram.table import Calculus
from ..exact.errors import InputError, Undecided
from ..families.checker import CheckedFamily
from ..families.checker import check as replay
from ..families.claim import INSTANCES, Statement
from ..families.summary import summary
from ..formats.text import write_atomically
from ..kernel.checker import Checked
from ..kernel.claim import Claim
from ..kernel.lemma import LEMMA
from ..kernel.records import DERIVATION
from ..kernel.untrusted import Json
from ..methods import method_of
from ..stopping import reading_within
from ..verdicts import PROVED
from ..workflow.certificate_files import parse_certificate, read_certificate
from ..workflow.checking import audit
from ..workflow.wording import describe
from .diagrams import Diagram, joint_kinds, side_of
from .numbers import scope_assuming


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A decided claim. It is true only when `verdict` is "proved", so `assert prove(a, b)` is a safe test.

    The fields are those of `deczx prove --json`, except that `certificate` is the certificate itself.
    """

    _claim: Statement
    verdict: str
    certificate: Json | None = None
    steps: int = 0
    reason: str | None = None
    counterexample: dict[str, Any] | None = None
    factor: str | None = None
    citation: str | None = None
    rules: tuple[str, ...] = ()
    audits: Json = field(default_factory=dict)
    scope: str | None = None
    argument: str | None = None
    method: str = DERIVATION

    def __bool__(self) -> bool:
        return self.verdict == PROVED

    @property
    def name(self) -> str:
        return self._claim.name

    @property
    def lhs(self) -> Diagram:
        return self._side(self._claim.lhs)

    @property
    def relation(self) -> str:
        return self._claim.relation

    @property
    def rhs(self) -> Diagram:
        return self._side(self._claim.rhs)

    @property
    def domain(self) -> list[str]:
        return self._claim.describe_domain()

    def _side(self, diagram: Any) -> Diagram:
        if not isinstance(self._claim, Claim):
            return Diagram(diagram)
        angles = dict.fromkeys(self._claim.angles, "angle")
        return Diagram(diagram, {**self._claim.domain.kinds, **angles})

    def _certified(self) -> Json:
        if self.certificate is None:
            raise Undecided(f"this claim is {self.verdict}, so it has no certificate: {self.reason}")
        return self.certificate

    @cached_property
    def _checked(self) -> Checked | CheckedFamily:
        return replay(self._certified())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, as `deczx prove --out` does."""
        from ..workflow.proving import certificate_text

        write_atomically(path, certificate_text(self._certified()))

    def latex(self, *, fragment: bool = False, detail: str = "runs", highlight: bool = False) -> str:
        """The derivation as a whole document, or as a fragment for the preamble of `deczx latex --fragment`."""
        from ..render import LatexOptions, latex

        main_file, *_ = latex(
            [self._checked], LatexOptions(fragment=fragment, detail=detail, highlight=highlight)
        ).values()
        return main_file

    def svg(self, *, detail: str = "runs", highlight: bool = False) -> str:
        from ..render import derivation_svg

        return derivation_svg(self._checked, detail, highlight)

    def _repr_svg_(self) -> str | None:
        return self.svg() if self.certificate else None

    def __str__(self) -> str:
        return f"{self.verdict}: " + "\n".join(describe(self._claim, self))

    def __repr__(self) -> str:
        return f"<Result {'; '.join(str(self).splitlines())}>"


def prove(
    lhs: Diagram,
    rhs: Diagram,
    relation: str = "=",
    *,
    assume: Any = None,
    by: str | Result | Iterable[str | Result] = (),
    name: str = "claim",
    normal_form: bool = False,
    timeout: float | None = None,
    max_width: int | None = None,
) -> Result:
    """Decide `lhs = rhs`, `lhs ~ rhs` (up to a positive scalar) or `lhs != rhs`, for all values of the parameters.

    `assume` narrows those values: a comparison, as a string or from sympy, or a list of them. `by` cites rules by name,
    and earlier results as lemmas.
    """
    from ..workflow.proving import decide_in_time, prover_options

    left, right = side_of(lhs), side_of(rhs)
    calculus = Calculus.DECOHERED if are_decohered(left, right) else Calculus.DISCARD
    cites, lemmas = _citations([by] if isinstance(by, str | Result) else by, calculus)
    options = prover_options(timeout, max_width, normal_form)
    with reading_within(timeout) as spent:
        claim = scope_assuming(assume, dict(joint_kinds(lhs, rhs))).claim(str(name), left, relation, right, cites)
    outcome = decide_in_time(claim, options, lemmas, spent=sum(spent.values()))
    return Result(claim, **{key: value for key, value in vars(outcome).items() if key != "usual"})  # figures have that


def _citations(cited: Iterable[str | Result], calculus: Calculus) -> tuple[list[str], dict[str, Json]]:
    cites, lemmas = [], {}
    claims: dict[str, Json] = {}
    for item in cited:
        if not isinstance(item, Result):
            if item != INSTANCES:
                rules_cited(item, citable(calculus))
            cites.append(item)
            continue
        if not item or item.relation != "=":
            raise InputError(f"a lemma is an `=` that was proved, and {item.name} is not.")
        lemmas[item.name] = certificate = item._certified()
        cites.append(LEMMA + item.name)
        for proof in (certificate, *certificate.get("lemmas", ())):
            if claims.setdefault(proof["name"], proof["claim"]) != proof["claim"]:
                raise InputError(f"two lemmas are called {proof['name']}. Give each its own: prove(..., name=...).")
    return cites, lemmas


def check(certificate: Any, *, deep: bool = False, axioms_only: bool = False) -> Result:
    """Replay a certificate: a dict, a path or a Result. Raises InvalidCertificate, with the `step` and the `reason`.

    The result is true only if the certificate is valid and proves its claim. Its `lhs` and `rhs` say which claim.
    """
    if isinstance(certificate, str) and certificate.lstrip().startswith("{"):
        certificate = parse_certificate(certificate, "<certificate>")
    elif isinstance(certificate, str | os.PathLike):
        certificate = read_certificate(Path(certificate))
    else:
        given = certificate._certified() if isinstance(certificate, Result) else certificate
        # A copy, held to the same rules as a file.
        certificate = parse_certificate(json.dumps(given, default=repr), "<certificate>")
    checked = replay(certificate)
    if isinstance(checked, CheckedFamily):
        audits = audit(checked, deep, axioms_only)
        return Result(checked.claim, checked.verdict, certificate, audits=audits, **summary(certificate))
    ending = certificate["ending"]
    return Result(
        checked.claim,
        checked.verdict,
        certificate,
        len(certificate["steps"]),
        counterexample=counterexample_of(certificate),
        method=method_of(certificate),
        factor=None if ending.get("factor") == "1" else ending.get("factor"),
        rules=tuple(dict.fromkeys(step["rule"] for step in certificate["steps"])),
        audits=audit(checked, deep, axioms_only),
    )
