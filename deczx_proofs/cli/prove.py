"""`deczx prove`: decides each claim, and writes its certificate."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..exact.budget import Options
from ..families.claim import FamilyClaim
from ..formats.table import is_document
from ..prover.outcome import Outcome
from ..workflow.certificate_files import is_too_large
from ..workflow.proving import Decision, decide_all, prover_options, status_of
from ..workflow.sources import Entry, Source
from ..workflow.store import Store
from ..workflow.wording import describe
from .console import Report
from .inputs import read_sources
from .summary import show_summary

if TYPE_CHECKING:
    from ..evaluation.comparison import Comparison


def run(arguments: Namespace, report: Report) -> None:
    options = search_options(arguments, report)
    sources = read_sources(arguments.files, arguments, report)
    store = Store(arguments.out, sources) if arguments.out and sources else None
    results = []
    for source, entry, decision in decisions(sources, options, arguments.jobs, store is not None, report):
        results.append((entry, decision.outcome))
        written, notes = None, list(entry.notes)
        if store and decision.text:
            written = store.save(source, entry, decision.text)
            if is_too_large(decision.text):
                notes.append("the certificate is past the size that `deczx check` reads. Split the claim")
        elif store and (withdrawn := store.withdraw(source, entry)):
            notes.append(f"removed {withdrawn}, which was about an earlier form of the claim")
        show(source, replace(entry, notes=tuple(notes)), decision.outcome, arguments, report, written)
    show_summary(sources, results, report)
    report.summarise()


def search_options(arguments: Namespace, report: Report) -> Options:
    options = prover_options(arguments.timeout, arguments.max_width, getattr(arguments, "normal_form", False))
    return replace(options, progress=report.progress())


def decisions(
    sources: Sequence[Source], options: Options, jobs: int, with_text: bool, report: Report
) -> Iterator[tuple[Source, Entry, Decision]]:
    """Each entry as it is decided. A claim that turns out to be at fault is reported instead."""
    with closing(decide_all(sources, options, jobs, with_text)) as decided:
        for source in sources:
            report.expect(entry.name for entry in source.entries)
            if len(sources) > 1:
                report.say(f"{source.path}:")
            for entry in source.entries:
                decision = next(decided)
                if decision.error:
                    report.error(decision.error)
                else:
                    yield source, entry, decision


def show(
    source: Source, entry: Entry, outcome: Outcome, arguments: Namespace, report: Report, written: Path | None = None
) -> None:
    lines = describe(entry.claim, outcome, outcome.usual) + [f"note: {note}" for note in entry.notes]
    if is_document(source.path):
        lines[0] = f"{entry.where.file}:{entry.where.line}: {lines[0]}"
    record = _record(entry, outcome, written)
    status = status_of(entry, outcome, arguments.strict, arguments.accept_checked)
    report.result(record, status, outcome.verdict, entry.name, lines)


def _without_blanks(usual: Comparison) -> dict[str, Any]:
    fields = asdict(usual)
    return {"exact": fields.pop("is_exact")} | {
        key: value for key, value in fields.items() if value and key != "is_phase"
    }


def _record(entry: Entry, outcome: Outcome, written: Path | None) -> dict[str, Any]:
    claim = entry.claim
    return {
        "name": entry.name,
        "verdict": outcome.verdict,
        "steps": outcome.steps,
        "certificate": written and str(written),
        "file": entry.where.file,
        "line": entry.where.line,
        "relation": claim and claim.relation,
        "domain": claim and claim.describe_domain(),
        "method": claim and ("family" if isinstance(claim, FamilyClaim) else outcome.method),
        "scope": outcome.scope,
        "reason": outcome.reason,
        "marked": entry.marked if claim is None and outcome.verdict == "skipped" else None,
        "factor": outcome.factor,
        "usual": outcome.usual and _without_blanks(outcome.usual),
        "counterexample": outcome.counterexample,
        "citation": outcome.citation,
        "rules": list(outcome.rules) or None,
        "notes": list(entry.notes) or None,
    }
