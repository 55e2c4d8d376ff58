"""`deczx check`: replays certificates."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..exact.errors import InputError
from ..exact.expr import brief
from ..families.records import claim_record
from ..verdicts import SKIPPED, Status
from ..workflow.certificate_files import find_certificates
from ..workflow.checking import Finding, replay_file
from ..workflow.wording import counted, in_words
from ..workflow.workers import in_order
from .console import Report

if TYPE_CHECKING:
    from ..workflow.sources import Source


def run(arguments: Namespace, report: Report) -> None:
    sources, expectations = [], None
    if arguments.against:  # only then is any reader loaded
        from ..workflow.against import Expectations
        from .inputs import read_sources

        sources = read_sources(arguments.against, arguments, report)
        expectations = Expectations(sources) if sources else None
    if report.status != Status.HOLDS:
        return
    paths = find_certificates(arguments.certificates)
    if not paths and not expectations:
        raise no_certificates(arguments.certificates)
    progress = report.progress()

    def work(index: int, _: Mapping[int, Finding]) -> Finding:
        if progress:
            progress(f"[{index + 1}/{len(paths)}] {paths[index]}")
        finding, checked = replay_file(paths[index], arguments.deep, arguments.axioms_only)
        return replace(finding, claim=claim_record(checked.claim)) if checked and expectations else finding

    report.expect(path.stem for path in paths)
    with closing(in_order(work, [()] * len(paths), arguments.jobs)) as findings:
        for finding in findings:
            show(expectations.judge(finding) if expectations else finding, report)
    if expectations:
        for finding in expectations.missing():
            show(finding, report)
        _show_skipped(sources, report)
    report.summarise()


def no_certificates(folders: Sequence[Path]) -> InputError:
    names = ", ".join(map(str, folders))
    return InputError(f"there is no certificate in {names}. Write some with `deczx prove FILE --out DIR`.")


def show(finding: Finding, report: Report) -> None:
    record = {
        "name": finding.name,
        "verdict": finding.verdict,
        "valid": finding.valid,
        "certificate": finding.certificate and str(finding.certificate),
        "steps": finding.steps,
        "step": finding.step,
        "reason": finding.reason,
    } | finding.audits
    if finding.error:
        report.error(finding.error)
        if not report.as_json:
            return
    report.result(record, finding.status, finding.verdict, brief(finding.name), _lines(finding))


def _lines(finding: Finding) -> list[str]:
    if finding.reason or not finding.valid:
        reason = f"step {finding.step}: " * (finding.step is not None) + str(finding.reason)
        return [str(finding.certificate), reason] if finding.certificate else [reason]
    method = in_words(finding.method, finding.steps or 0)
    lines = [f"{finding.certificate} is valid: {method}"]
    if deep := finding.audits.get("deep"):
        lines.append(f"deep: {deep['summary']}")
    if expansion := finding.audits.get("axioms_only"):
        lines.append(f"axioms only: {counted(expansion['steps'], 'step')} replayed")
        lines += [f"kept whole: {step}" for step in expansion["kept_whole"]]
    return lines


def _show_skipped(sources: Sequence[Source], report: Report) -> None:
    """An equation that could not be read has no certificate, and the run must not pass as if it had."""
    for entry in (entry for source in sources for entry in source.entries if not entry.marked):
        if entry.claim is None or entry.is_instance:
            reason = entry.reason or "its dots are not read, so it can be checked as drawn but has no certificate"
            show(Finding(entry.name, SKIPPED, reason=f"{entry.where}: {reason}"), report)
