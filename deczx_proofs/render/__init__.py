"""Pictures of diagrams and derivations: LaTeX, TikZ and SVG. A derivation is always a view of a checked certificate."""

from .document import latex, preamble
from .options import DETAILS, LatexOptions
from .pdf import compile_pdf
from .rules import rule_figure
from .svg import chain_svg, derivation_svg, diagram_svg
from .tikz import diagram_tikz

__all__ = [
    "DETAILS",
    "LatexOptions",
    "chain_svg",
    "compile_pdf",
    "derivation_svg",
    "diagram_svg",
    "diagram_tikz",
    "latex",
    "preamble",
    "rule_figure",
]
