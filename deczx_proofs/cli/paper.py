"""`deczx paper`: verifies the paper, statement by statement."""

from __future__ import annotations

from argparse import Namespace

from ..exact.errors import InputError
from ..paper import Finding, summary, verify
from ..verdicts import UNDECIDED, Status
from .console import Report


def run(arguments: Namespace, report: Report) -> None:
    if arguments.pdf and not arguments.out:
        raise InputError("--pdf needs a folder to write in. Add --out DIR.")
    if progress := report.progress():
        progress("verifying the paper")
    findings = verify(arguments.out)
    report.expect(finding.name for finding in findings)
    for finding in findings:
        report.result(finding.to_json(), _status(finding), finding.verdict, finding.name, _lines(finding))
    report.summarise()
    for line in summary(findings):
        report.say(f"  {line}")
    unexpected = [finding.name for finding in findings if not finding.as_expected]
    report.say(f"not as expected: {', '.join(unexpected)}" if unexpected else "every result is the expected one")
    if arguments.out:
        report.say(f"wrote {arguments.out / 'report.tex'}, and the certificates beside it")
    if arguments.pdf:
        from ..render import compile_pdf

        report.say(f"wrote {compile_pdf(arguments.out / 'report.tex')}")


def _status(finding: Finding) -> Status:
    if finding.as_expected:
        return Status.HOLDS
    return Status.UNDECIDED if finding.verdict == UNDECIDED else Status.FAILS


def _lines(finding: Finding) -> list[str]:
    headline = f"{finding.method}; {finding.scope}" + "; the statement is inferred" * finding.inferred
    surprise = not finding.as_expected and f"this should have been {finding.expected}"
    return [line for line in (headline, finding.counterexample, finding.reason, surprise) if line]
