"""`deczx normalize`: the normal form of a diagram, as `.dzx` text."""

from __future__ import annotations

from argparse import Namespace

from ..exact.domain import point_text
from ..exact.errors import InputError, Undecided
from ..formats.dzx import write_diagram
from ..formats.text import write_atomically
from ..kernel.records import point_record
from ..workflow.evaluating import NO_NORMAL_FORM, normal_form
from ..workflow.proving import certificate_text
from .console import Report
from .expression import START, read_diagram
from .prove import search_options


def run(arguments: Namespace, report: Report) -> None:
    diagram, declared, notes = read_diagram(arguments)
    if not diagram.is_decohered:
        raise InputError(NO_NORMAL_FORM, START)
    try:
        normal, domain = normal_form(diagram, declared, search_options(arguments, report))
    except InputError as error:
        raise error.at(START) from None
    text = write_diagram(normal.diagram)
    record = {"normal_form": text, "steps": normal.steps}
    if normal.certificate is None:
        record["near"] = point_record(normal.point)
        notes += (f"shown to be valid only near {point_text(normal.point)}",)
    else:
        record["domain"] = domain.describe()
        notes += (f"valid where {', '.join(domain.describe())}",) * bool(domain.kinds)
    if arguments.out and normal.certificate:
        write_atomically(arguments.out, certificate_text(normal.certificate))
    if arguments.compact:
        from ..prover.paper_forms import from_normalised
        from ..render.thick import thick_document

        write_atomically(arguments.compact, thick_document(from_normalised(normal).compact))
    report.answer(record, notes, text)
    if arguments.out and not normal.certificate:
        raise Undecided(f"{arguments.out} was not written: a certificate needs a domain. Narrow it with --assume")
