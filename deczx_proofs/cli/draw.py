"""`deczx draw`: a diagram, a figure as it is read, or a certificate's derivation, as SVG or TikZ."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from xml.etree import ElementTree

from .. import render
from ..diagram.diagram import Diagram
from ..exact.errors import InputError
from ..formats.text import write_atomically
from ..workflow.checking import replay_file
from ..workflow.sources import read_lone_figure
from . import check
from .console import Report, complain, print_verbatim
from .expression import START, is_figure, read_diagram, scope_of, typed_text
from .inputs import require_not_an_input

_FORMATS = {".svg": "svg", ".tikz": "tikz"}


def run(arguments: Namespace, report: Report) -> None:
    out: Path | None = arguments.out
    as_tikz = arguments.compact or (arguments.format or _format_of(out)) == "tikz"
    picture: str | None
    if arguments.compact:
        picture = _compact(arguments)
    elif arguments.expression.lower().endswith(".json"):
        picture = _derivation(arguments, as_tikz, report)
    else:
        picture = _figure(arguments, as_tikz) if is_figure(arguments) else _diagram(arguments, as_tikz)
    if picture and out:
        require_not_an_input([out], [Path(arguments.expression)])
        write_atomically(out, picture)
    elif picture:
        print_verbatim(picture)


def _format_of(out: Path | None) -> str:
    if out and out.suffix.lower() not in _FORMATS:
        raise InputError(f"{out} ends in neither .svg nor .tikz. Rename it, or add --format.")
    return _FORMATS[out.suffix.lower()] if out else "svg"


def _diagram(arguments: Namespace, as_tikz: bool) -> str:
    if not as_tikz:
        return render.diagram_svg(scope_of(arguments).side(typed_text(arguments), START.file))
    diagram, domain, _ = read_diagram(arguments)
    return render.diagram_tikz(diagram, domain)


def _compact(arguments: Namespace) -> str:
    from ..render.thick import thick_document

    diagram, out = read_diagram(arguments)[0], arguments.out
    if arguments.format or (out and out.suffix != ".tex"):
        raise InputError("--compact writes a LaTeX document. Give -o a name that ends in .tex, and no --format.")
    if not diagram.is_decohered:
        raise InputError("only decohered diagrams have thick wires, and this one involves discard ZX.")
    return thick_document(diagram)


def _figure(arguments: Namespace, as_tikz: bool) -> str:
    scope = scope_of(arguments)
    figure = read_lone_figure(Path(arguments.expression), scope)
    for note in figure.notes:
        complain(f"note: {note}")
    if not figure.links:
        diagram = figure.diagrams[0]
        domain = scope.domain.around(diagram.variables())
        return render.diagram_tikz(diagram, domain) if as_tikz else render.diagram_svg(diagram)
    if as_tikz:
        raise InputError("this figure shows an equation, which is drawn only as SVG. Write it to a .svg file.")
    # A figure can hold several equations, which need not be of one type.
    chains: list[tuple[list[Diagram], list[str]]] = []
    for link in figure.links:
        if not chains or chains[-1][0][-1] is not link.lhs:
            chains.append(([link.lhs], []))
        chains[-1][0].append(link.rhs)
        chains[-1][1].append(link.relation)
    return _stacked([render.chain_svg(*chain) for chain in chains])


def _stacked(pictures: list[str]) -> str:
    if len(pictures) == 1:
        return pictures[0]
    rows, width, height = [], 0.0, 0.0
    for picture in pictures:
        size = ElementTree.fromstring(picture).attrib
        # The style fits a picture to a notebook's cell. Inside another picture it would override the height.
        fixed = picture.replace(f' style="{size.get("style")}"', "", 1)
        rows.append(f'<g transform="translate(0 {height:g})">\n{fixed}</g>\n')
        width, height = max(width, float(size["width"])), height + float(size["height"])
    rows.insert(0, '<rect width="100%" height="100%" rx="6" fill="white"/>\n')
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}">\n{"".join(rows)}</svg>\n'


def _derivation(arguments: Namespace, as_tikz: bool, report: Report) -> str | None:
    if as_tikz:
        raise InputError("a derivation is drawn only as SVG. For TikZ, use `deczx latex --separate-figures`.")
    finding, checked = replay_file(Path(arguments.expression))
    if checked is None:
        check.show(finding, report)
        return None
    return render.derivation_svg(checked, arguments.detail, arguments.highlight)
