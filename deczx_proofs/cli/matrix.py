"""`deczx matrix`: the exact matrix of a diagram."""

from __future__ import annotations

from argparse import Namespace

from ..exact.errors import InputError
from ..workflow.evaluating import exact_matrix, quantum_matrix
from .console import Report
from .expression import START, read_diagram


def run(arguments: Namespace, report: Report) -> None:
    diagram, declared, notes = read_diagram(arguments)
    try:
        if diagram.is_decohered:
            entries, domain = exact_matrix(diagram, declared)
            rows = [list(map(str, row)) for row in entries]
        else:
            from ..evaluation.spelling import spell

            rows, domain = [list(map(spell, row)) for row in quantum_matrix(diagram)], declared
    except InputError as error:
        raise error.at(START) from None
    if not diagram.is_classical:
        notes += ("this acts on density matrices: row (y, y') and column (x, x') take |x><x'| to |y><y'|",)
    if domain != declared:
        notes += (f"as written, the entries need {', '.join(domain.describe())}",)
    record = {"inputs": diagram.inputs, "outputs": diagram.outputs, "matrix": rows, "domain": domain.describe()}
    report.answer(record, notes, _table(rows))


def _table(rows: list[list[str]]) -> str:
    """In the form that `matrix(...)` takes, with the columns lined up."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "[" + ",\n ".join(f"[{', '.join(map(str.rjust, row, widths))}]" for row in rows) + "]"
