"""Replays certificates of either kind. Nothing here imports the prover."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path

from ..exact.errors import InputError, Location, TooLarge
from ..families.checker import CheckedFamily, Proof, check
from ..kernel.checker import Checked, InvalidCertificate
from ..kernel.records import DERIVATION, EVALUATION
from ..kernel.untrusted import Json
from ..methods import method_of
from ..verdicts import INVALID, PROVED, REFUTED, STATUS_OF, UNDECIDED, Status
from .certificate_files import read_certificate
from .status import why_stopped


@dataclass(frozen=True)
class Finding:
    """What became of one certificate. `verdict` is the certificate's own only when it is valid."""

    name: str
    verdict: str
    certificate: Path | None = None
    reason: str | None = None
    step: int | None = None
    steps: int | None = None
    claim: Json | None = None
    audits: Json = field(default_factory=dict)
    error: InputError | None = None
    method: str = DERIVATION

    @property
    def valid(self) -> bool:
        return self.verdict in (PROVED, REFUTED)

    @property
    def status(self) -> Status:
        return STATUS_OF[self.verdict]


def _derivations(checked: Checked | CheckedFamily) -> list[Checked]:
    replays = checked.leaves if isinstance(checked, CheckedFamily) else [checked]
    return [replay for replay in replays if replay.method == DERIVATION]


def _arrows(checked: Checked | CheckedFamily) -> list[Proof]:
    if not isinstance(checked, CheckedFamily):
        return []
    from ..families.arrows.method import ARROWS

    return [part for each in (*checked.lemmas, checked) for part in each.proof.walk() if part.step["method"] == ARROWS]


def audit(checked: Checked | CheckedFamily, deep: bool, axioms_only: bool) -> Json:
    """The further checks that were asked for, each with its figures. An evaluation has no steps to audit."""
    audits: Json = {}
    derivations, arrows = _derivations(checked), _arrows(checked)
    if deep and (derivations or arrows):
        from ..soundness import deep_arrows
        from ..soundness.deep import audit as solve_again
        from ..soundness.deep import together

        solved = solve_again(derivations[0]) if len(derivations) == 1 else together(list(map(solve_again, derivations)))
        if arrows:
            laws = deep_arrows.audit(arrows)
            solved = replace(solved, rules=solved.rules + laws.rules, instances=laws.instances)
        audits["deep"] = solved.to_json() | {"summary": str(solved)}
    if axioms_only and (derivations or arrows):
        from ..expansion import audit as expand

        expansions = list(map(expand, derivations))
        kept_whole = [step for expansion in expansions for step in expansion.kept_whole]
        kept_whole += ["the laws of arrows, which are proved by themselves and not from the axioms"] * bool(arrows)
        audits["axioms_only"] = {"steps": sum(each.axiom_steps for each in expansions), "kept_whole": kept_whole}
    return audits


def replay_file(
    path: Path, deep: bool = False, axioms_only: bool = False
) -> tuple[Finding, Checked | CheckedFamily | None]:
    """Never raises. The replay comes too, if the certificate is valid."""
    name, start = path.stem, Location(str(path), 1, 1)
    try:
        certificate = read_certificate(path)
        if isinstance(certificate, dict) and isinstance(certificate.get("name"), str):
            name = certificate["name"]
        try:
            checked = check(certificate)
        except TooLarge as error:
            raise InputError(f"this certificate is past a limit: {error}.") from None
        counts = [len(side) for each in _derivations(checked) for side in each.steps]
        if arrows := _arrows(checked):
            from ..families.arrows.method import laws_in

            counts += [len(laws_in(part.step)) for part in arrows]
        steps, method = (sum(counts), method_of(certificate)) if counts else (None, EVALUATION)
        audits = audit(checked, deep, axioms_only)
        return Finding(name, checked.verdict, path, steps=steps, audits=audits, method=method), checked
    except InvalidCertificate as error:
        return Finding(name, INVALID, path, error.reason, error.step), None
    except InputError as error:
        return Finding(name, INVALID, path, error.message, error=error.at(start)), None
    except Exception as error:
        return Finding(name, UNDECIDED, path, why_stopped(error)), None
