"""Writes small figures, and compares what is read with diagrams typed in the claims language."""

from collections import Counter
from fractions import Fraction

import networkx

from deczx_proofs.formats.dzx import Scope
from deczx_proofs.formats.tex import read_document
from deczx_proofs.formats.tikz import FigureOptions, read_figure

from ..reference import real, value_of

DECLARATIONS = (
    "prob p, q  weight mu, nu  angle alpha  let D = red(1, 1, p)  let cnot = green(1, 2) * id ; id * red(2, 1)"
)
POINT = {"p": Fraction(2, 7), "q": Fraction(3, 11), "mu": Fraction(5, 3), "nu": Fraction(13, 2), "alpha": 17, "pi": 19}


def picture(body, options=""):
    return f"\\begin{{tikzpicture}}{options}\n{body}\n\\end{{tikzpicture}}\n"


def declared():
    scope = Scope()
    scope.run(DECLARATIONS, "declarations")
    return scope


def read_equations(path, options=None):
    return read_document(path, Scope(options))


def typed(text):
    return declared().diagram(text, "expected")


def read(folder, body, before="", picture_options="", **options):
    path = folder / "figure.tikz"
    path.write_text(before + picture(body, picture_options), encoding="utf-8")
    return read_figure(path, declared(), FigureOptions(**options))


def _value(expr):
    return f"{float(real(value_of(expr, POINT))):.12g}"


def _graph(diagram):
    inputs, outputs, spiders, edges, _ = diagram.wiring
    graph = networkx.MultiGraph(edges)
    labels = [*range(inputs + outputs), *((kind, _value(parameter)) for kind, parameter in spiders)]
    graph.add_nodes_from((vertex, {"label": label}) for vertex, label in enumerate(labels))
    return graph


def same_diagram(a, b):
    """The same open graph, with the same parameters and scalars at a generic point. Equal matrices are not enough."""
    scalars = [Counter(map(_value, diagram.wiring.scalars)) - Counter({"1": 10**6}) for diagram in (a, b)]
    return (
        (type(a), a.inputs, a.outputs, scalars[0]) == (type(b), b.inputs, b.outputs, scalars[1])
        and getattr(a, "is_classical", None) == getattr(b, "is_classical", None)
        and networkx.vf2pp_is_isomorphic(_graph(a), _graph(b), node_label="label")
        or (not _graph(a) and not _graph(b) and scalars[0] == scalars[1])
    )


def flip(x, y=0, label="p", style="drouge"):
    """A spider at (x, y), laid on a wire that reaches one unit to each side."""
    return f"\\node[{style}] at ({x},{y}) {{${label}$}}; \\draw ({x - 1},{y}) -- ({x + 1},{y});"


def text(x, y, content, style="none"):
    return f"\\node[style={style}] at ({x},{y}) {{{content}}};"
