"""`deczx normalize`: the normal form of a diagram, as `.dzx` text."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import Any

from ..diagram.diagram import Diagram
from ..exact.budget import Options
from ..exact.domain import Domain, point_text
from ..exact.errors import InputError, Undecided
from ..formats.dzx import write_diagram
from ..formats.text import write_atomically
from ..kernel.records import point_record
from ..stopping import reading_within, within
from ..workflow.evaluating import NO_NORMAL_FORM, normal_form
from ..workflow.proving import certificate_text
from .console import Report
from .expression import START, read_diagram
from .prove import search_options


def run(arguments: Namespace, report: Report) -> None:
    with reading_within(arguments.timeout):
        diagram, declared, notes = read_diagram(arguments)
    if not diagram.is_decohered:
        raise InputError(NO_NORMAL_FORM, START)
    question = diagram, declared, search_options(arguments, report), arguments.out, arguments.compact
    try:
        record, validity, files = within(arguments.timeout, _answer, *question)
    except InputError as error:
        raise error.at(START) from None
    for path, text in files.items():
        write_atomically(path, text)
    report.answer(record, [*notes, *validity], record["normal_form"])
    if arguments.out and "near" in record:
        raise Undecided(f"{arguments.out} was not written: a certificate needs a domain. Narrow it with --assume")


def _answer(
    diagram: Diagram, declared: Domain, options: Options, out: Path | None, compact: Path | None
) -> tuple[dict[str, Any], list[str], dict[Path, str]]:
    """The record for scripts, a note on where the form is valid, and the files to write."""
    normal, domain = normal_form(diagram, declared, options)
    record = {"normal_form": write_diagram(normal.diagram), "steps": normal.steps}
    if normal.certificate is None:
        record["near"] = point_record(normal.point)
        validity = [f"shown to be valid only near {point_text(normal.point)}"]
    else:
        record["domain"] = domain.describe()
        validity = [f"valid where {', '.join(domain.describe())}"] if domain.kinds else []
    files = {out: certificate_text(normal.certificate)} if out and normal.certificate else {}
    if compact:
        from ..prover.decohered.paper_forms import from_normalised
        from ..render.thick import thick_document

        files[compact] = thick_document(from_normalised(normal).compact)
    return record, validity, files
