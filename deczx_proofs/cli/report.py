"""`deczx report`: one page with each equation of a paper, what was read of it, and its verdict."""

from __future__ import annotations

import os
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from .. import __version__, render
from ..diagram.table import Calculus
from ..exact.errors import InputError, Undecided
from ..families.checker import check as replay
from ..formats.text import write_atomically
from ..render.originals import typeset
from ..render.report import Cause, Row, Side, report_html
from ..workflow.certificate_files import is_too_large, parse_certificate
from ..workflow.proving import Decision
from ..workflow.showing import shown_sides
from ..workflow.sources import Entry, Source
from ..workflow.summary import describe_account, skip_groups
from ..workflow.wording import describe
from . import prove
from .console import Report, complain, printable
from .inputs import read_sources, require_not_an_input
from .summary import show_summary

_ON_BITS = "the derivation is in the decohered calculus, where a red spider with the phase π is written with a 1"


def run(arguments: Namespace, report: Report) -> None:
    out: Path = arguments.out
    if out.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"-o names an .html file, as in -o {out.stem or 'report'}.html.")
    require_not_an_input([out], arguments.files)
    options = prove.search_options(arguments, report)
    sources = read_sources(arguments.files, arguments, report)
    rows, results = [], []
    for source, entry, decision in prove.decisions(sources, options, arguments.jobs, True, report):
        prove.show(source, entry, decision.outcome, arguments, report)
        results.append((entry, decision.outcome))
        rows.append(_row(source, entry, decision))
    show_summary(sources, results, report)
    report.summarise()
    if not rows:
        complain(f"deczx: {out} was not written.")
        return
    figures = {} if arguments.no_tex else typeset([row.original for row in rows if row.original])
    for complaint in dict.fromkeys(figure.complaint for figure in figures.values() if not figure.svg):
        complain(f"note: the source is shown in place of a figure, since {complaint}")
    position = {id(entry): k for k, (entry, _) in enumerate(results)}
    causes = [
        Cause(group.cause, group.setting, [position[id(entry)] for entry in group.entries])
        for group in skip_groups(results)
    ]
    names = [printable(source.path.name) for source in sources]
    title = arguments.title or ", ".join(names[:3]) + f" and {len(names) - 3} more" * (len(names) > 3)
    remarks = [f"{source.path.name}: {describe_account(source.account)}." for source in sources if source.account]
    remarks += [f"Not checked: {_relative(text, sources[0])}" for text in report.complaints]
    write_atomically(out, report_html(title, rows, figures, causes, [*remarks, f"Made by deczx {__version__}."]))
    report.say(f"wrote {out}")


def _relative(text: str, source: Source) -> str:
    """The page goes to other people, who have no use for the author's folders."""
    folder = os.path.dirname(source.path)
    return printable(text.replace(os.path.join(folder, ""), "") if len(folder) > 1 else text)


def _row(source: Source, entry: Entry, decision: Decision) -> Row:
    claim, outcome = entry.claim, decision.outcome
    notes = list(entry.notes)
    if claim and (ranges := ", ".join(claim.describe_domain())) and not any(ranges in note for note in notes):
        notes.insert(0, f"it is claimed wherever {ranges}")
    sides, derivation = list[Side](), ""
    with suppress(Undecided):
        sides = shown_sides(claim, entry.usual, notes) if claim else []
        if claim and decision.text and outcome.steps and not is_too_large(decision.text):
            derivation = render.derivation_svg(replay(parse_certificate(decision.text, entry.name)))
            notes += [_ON_BITS] * bool(entry.usual and claim.calculus is Calculus.DECOHERED)
    return Row(
        printable(entry.name),
        _relative(f"{entry.where.file}:{entry.where.line}", source),
        outcome.verdict,
        [_relative(line, source) for line in describe(claim, outcome, outcome.usual)],
        [_relative(note, source) for note in notes],
        entry.original,
        sides,
        claim.relation if claim else "",
        derivation,
    )
