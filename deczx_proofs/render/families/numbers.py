"""The numbers, vectors and matrices of a family, as expressions that can be typeset."""

from __future__ import annotations

import re
from itertools import chain, count

from ...diagram.diagram import Diagram, Spider
from ...exact.expr import ARITHMETIC, ATOM, PRECEDENCE, Expr, num, var
from ...families.counts import Count
from ...families.terms import VECTOR, Term, term_of
from ..escaping import GREEK
from ..formulas import Formula, Notation, at_least, plain, raised, typeset

IDENTITY = Notation("I", Formula(r"\mathrm{I}", 3))


def index_for(term: Term) -> Expr:
    taken = {name.name for name in term.names}
    return var(next(name for name in chain("ijkl", (f"i_{k}" for k in count())) if name not in taken))


def size_of(size: Count) -> Expr:
    """With its negative terms last."""
    positive = Count((monomial, c) for monomial, c in size.terms.items() if c > 0)
    written = expr_of(term_of(positive))
    for term in (positive - size).terms.items():
        written = Expr("-", (written, expr_of(term_of(Count([term])))))
    return written


def expr_of(term: Term, index: Expr | None = None) -> Expr:
    """With an `index`, a vector gives that entry."""
    op, args = term.op, term.args
    if op == "num":
        return num(term.data)
    if op in ARITHMETIC:
        return _simplest(Expr(op, tuple(expr_of(arg, index) for arg in args)))
    if op == "^":
        base, exponent = expr_of(args[0], index), args[1].polynomial
        if exponent is not None and exponent.constant is not None:
            return _simplest(Expr("^", (base,), exponent.constant))
        return power(base, size_of(exponent) if exponent else expr_of(args[1]))
    if op == "fill":
        return expr_of(args[1], index)
    if op in ("prod", "sum"):
        return _total(op, args[0])
    if op == "list" and index is not None and index.op == "num":
        return expr_of(args[int(index.value) - 1])
    whole = _whole(term, index is None)
    return entry(whole, index) if term.sort == VECTOR and index is not None else whole


def _whole(term: Term, is_bold: bool) -> Expr:
    parts = [expr_of(arg) for arg in term.args]
    match term.op:
        case "name":
            return bold(var(term.name)) if term.sort == VECTOR and is_bold else var(term.name)
        case "plus":
            return parts[0] + parts[1]
        case "times":
            return beside(*parts)
        case "transpose":
            return transposed(parts[0])
        case "unit":
            return entry(IDENTITY, parts[0])
        case "rank":
            return rank(parts[0])
        case "list":
            each = list(map(typeset, parts))
            text = ",\\allowbreak ".join(formula.text for formula in each)
            formula = Formula(f"({text})", sum(f.width + 4 for f in each) + 3, max([7, *(f.height for f in each)]))
            return Notation(f"({','.join(map(plain, parts))})", formula)
    return table([list(map(num, row)) for row in term.data[1]])


def bold(name: Expr) -> Expr:
    formula = typeset(name)
    return Notation(plain(name), formula._replace(text=rf"\boldsymbol{{{formula.text}}}", width=1.15 * formula.width))


def transposed(matrix: Expr) -> Expr:
    return power(matrix, Notation("T", Formula(r"\mathsf{T}", 5)))


def rank(matrix: Expr) -> Expr:
    formula = typeset(matrix)
    text = rf"\operatorname{{rank}}({formula.text})"
    return Notation(f"rank({plain(matrix)})", Formula(text, formula.width + 22, max(formula.height, 7)))


def table(rows: list[list[Expr]]) -> Expr:
    cells = [list(map(typeset, row)) for row in rows]
    text = r"\\".join("&".join(cell.text for cell in row) for row in cells)
    width = max((sum(cell.width + 3 for cell in row) for row in cells), default=0) + 8
    formula = Formula(rf"\left(\begin{{smallmatrix}}{text}\end{{smallmatrix}}\right)", width, 6 * max(len(rows), 1))
    return Notation(f"[{';'.join(','.join(map(plain, row)) for row in rows)}]", formula)


def _bracketed(expr: Expr, precedence: float) -> tuple[str, Formula]:
    formula = typeset(expr)
    return plain(expr) if formula.precedence >= precedence else f"({plain(expr)})", at_least(formula, precedence)


def beside(first: Expr, second: Expr) -> Expr:
    (a, left), (b, right) = (_bracketed(part, PRECEDENCE["*"]) for part in (first, second))
    height = max(left.height, right.height)
    return Notation(a + b, Formula(f"{left.text} {right.text}", left.width + right.width, height, PRECEDENCE["*"]))


def power(base: Expr, exponent: Expr) -> Expr:
    (text, formula), small = _bracketed(base, ATOM), typeset(exponent)
    width = formula.width + _in_script(small)
    power = Formula(f"{formula.text}^{{{small.text}}}", width, formula.height + 1.6, PRECEDENCE["^"])
    return Notation(text + raised(plain(exponent), "^"), power)


def entry(vector: Expr, index: Expr) -> Expr:
    position = str(index) if index.op in ("num", "var") and not isinstance(index, Notation) else ""
    is_plain = not isinstance(vector, Notation) and (len(vector.name) == 1 or vector.name in GREEK)
    if is_plain and re.fullmatch("[0-9]{1,8}|[A-Za-z]", position):
        return var(f"{vector.name}_{position}")
    (text, formula), small = _bracketed(vector, ATOM), typeset(index)
    stem = f"{{{formula.text}}}"
    indexed = Formula(f"{stem}_{{{small.text}}}", formula.width + _in_script(small), formula.height)
    return Notation(text + raised(plain(index), "_"), indexed)


def _in_script(formula: Formula) -> float:
    return 0.85 * formula.width - 2.9 * sum(map(formula.text.count, "+-")) + 0.5


def _total(op: str, vector: Term) -> Expr:
    """It binds like a sum, so that a factor after it is not taken to be under it."""
    index, length = index_for(vector), size_of(vector.shape[0])
    text, formula = _bracketed(expr_of(vector, index), PRECEDENCE["*"])
    if any(name.shape == vector.shape for name in vector.names if name.sort == VECTOR):
        below, words, width = typeset(index).text, raised(plain(index), "_"), 12.5
    else:
        below, words = rf"{typeset(index).text} \leq {typeset(length).text}", f"_({plain(index)}≤{plain(length)})"
        width = 18 + _in_script(typeset(length))
    whole = Formula(
        rf"\{op}_{{{below}}} {formula.text}", formula.width + width, max(formula.height, 9), PRECEDENCE["*"] - 0.5
    )
    return Notation(("∏" if op == "prod" else "∑") + words + text, whole)


def _simplest(node: Expr) -> Expr:
    """Without the 0s and 1s that are left where a bit or a size was given a value."""
    zero, one, args = num(0), num(1), node.args
    if node.op == "^" and node.value in (0, 1):
        return args[0] if node.value else one
    if node.op in ("*", "neg") and zero in args:
        return zero
    unit = one if node.op in ("*", "/") else zero
    if len(args) == 2 and args[1] == unit:
        return args[0]
    return args[1] if node.op in ("*", "+", "xor") and args[0] == unit else node


def tidied(diagram: Diagram) -> Diagram:
    def tidy(expr: Expr) -> Expr:
        return expr.fold(lambda node, args: _simplest(Expr(node.op, tuple(args), node.value)) if args else node)

    wiring = diagram.wiring
    spiders = [Spider(colour, tidy(parameter)) for colour, parameter in wiring.spiders]
    scalars = [value for value in map(tidy, wiring.scalars) if value != num(1)]
    return Diagram.of(wiring.inputs, wiring.outputs, spiders, wiring.edges, scalars, diagram.calculus)
