"""`deczx latex`: typesets the derivations of claims files, or of certificates."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from .. import render
from ..exact.errors import InputError
from ..families.checker import CheckedFamily
from ..families.checker import check as replay
from ..formats.text import write_atomically
from ..kernel.checker import Checked
from ..verdicts import Status
from ..workflow.certificate_files import find_certificates, parse_certificate
from ..workflow.checking import replay_file
from . import check, prove
from .console import Report, complain
from .inputs import read_sources, require_not_an_input


def run(arguments: Namespace, report: Report) -> None:
    out: Path = arguments.out
    if out.suffix != ".tex":
        raise InputError(f"-o names a .tex file, as in -o {out.stem or 'derivations'}.tex. For a PDF, add --pdf.")
    if arguments.templates and not arguments.templates.is_dir():
        raise InputError(f"--templates names a folder, and {arguments.templates} is not one.")
    require_not_an_input([out], arguments.files)
    items: list[Checked | CheckedFamily] = []
    all_valid = True
    for path in dict.fromkeys(arguments.files):
        if path.is_dir() or path.suffix.lower() == ".json":
            replayed = list(_from_certificates(path, arguments, report))
            items += filter(None, replayed)
            all_valid &= None not in replayed
        else:
            items += _from_claims(path, arguments, report)
    report.summarise()
    if report.status == Status.BAD_INPUT or not all_valid or not items:
        complain(f"deczx: {out} was not written.")
        return
    files = {out.parent / name: text for name, text in render.latex(items, _options(arguments)).items()}
    require_not_an_input(files, arguments.files)
    # The main file comes last, so that it never names a figure that is not there.
    for path in reversed(files):
        write_atomically(path, files[path])
    report.say(f"wrote {out}" + f" and {len(files) - 1:,} more beside it" * (len(files) > 1))
    if arguments.pdf:
        report.say(f"wrote {render.compile_pdf(out)}")


def _from_claims(path: Path, arguments: Namespace, report: Report) -> Iterator[Checked | CheckedFamily]:
    options = prove.search_options(arguments, report)
    sources = read_sources([path], arguments, report)
    for source, entry, decision in prove.decisions(sources, options, arguments.jobs, True, report):
        prove.show(source, entry, decision.outcome, arguments, report)
        if decision.text:
            yield replay(parse_certificate(decision.text, str(path)))


def _from_certificates(path: Path, arguments: Namespace, report: Report) -> Iterator[Checked | CheckedFamily | None]:
    """None stands for a certificate that did not check."""
    if arguments.normal_form:
        raise InputError("--normal-form needs the claims file: a certificate already holds its derivation.")
    paths = find_certificates([path])
    if not paths:
        raise check.no_certificates([path])
    report.expect(path.stem for path in paths)
    for file in paths:
        finding, checked = replay_file(file)
        check.show(finding, report)
        yield checked


def _options(arguments: Namespace) -> render.LatexOptions:
    return render.LatexOptions(
        stem=arguments.out.stem,
        fragment=arguments.fragment,
        detail=arguments.detail,
        highlight=arguments.highlight,
        normal_form=arguments.normal_form,
        templates=arguments.templates,
        separate_figures=arguments.separate_figures,
        two_columns=arguments.two_columns,
        rules=not arguments.no_rules,
        title=arguments.title,
    )
