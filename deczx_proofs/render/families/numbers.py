"""The numbers, vectors and matrices of a family, as expressions that can be typeset."""

from __future__ import annotations

from itertools import chain, count

from ...diagram.diagram import Diagram, Spider
from ...exact.expr import ARITHMETIC, ATOM, PRECEDENCE, Expr, num, var
from ...families.counts import Count
from ...families.terms import VECTOR, Term, term_of
from ..formulas import Formula, Notation, at_least, plain, raised, typeset


def index_for(term: Term) -> Expr:
    taken = {name.name for name in term.names}
    return var(next(name for name in chain("ijkl", (f"i_{k}" for k in count())) if name not in taken))


def size_of(size: Count) -> Expr:
    """With its negative terms last."""
    positive = Count((monomial, c) for monomial, c in size.terms.items() if c > 0)
    total = expr_of(term_of(positive))
    for term in (positive - size).terms.items():
        total = Expr("-", (total, expr_of(term_of(Count([term])))))
    return total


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
    return _entry(whole, index) if term.sort == VECTOR and index is not None else whole


def _whole(term: Term, is_bold: bool) -> Expr:
    parts = [expr_of(arg) for arg in term.args]
    match term.op:
        case "name" if term.sort == VECTOR and is_bold:
            name = typeset(var(term.name))
            return Notation(plain(var(term.name)), name._replace(text=rf"\boldsymbol{{{name.text}}}"))
        case "name":
            return var(term.name)
        case "plus":
            return Expr("+", tuple(parts))
        case "times":
            return _beside(*parts)
        case "transpose":
            return power(parts[0], Notation("T", Formula(r"\mathsf{T}", 5)))
        case "unit":
            return _entry(var("I"), parts[0])
        case "rank":
            matrix = at_least(typeset(parts[0]), ATOM)
            formula = Formula(rf"\operatorname{{rank}} {matrix.text}", matrix.width + 18, matrix.height)
            return Notation(f"rank({plain(parts[0])})", formula)
        case "list":
            each = list(map(typeset, parts))
            text = ",\\allowbreak ".join(formula.text for formula in each)
            formula = Formula(f"({text})", sum(f.width + 4 for f in each) + 3, max([7, *(f.height for f in each)]))
            return Notation(f"({','.join(map(plain, parts))})", formula)
    columns, rows = term.data
    text = r"\\".join("&".join(map(str, row)) for row in rows)
    formula = Formula(rf"\left(\begin{{smallmatrix}}{text}\end{{smallmatrix}}\right)", 7 * columns + 8, 6 * len(rows))
    return Notation(f"[{';'.join(''.join(map(str, row)) for row in rows)}]", formula)


def _bracketed(expr: Expr, precedence: float) -> tuple[str, Formula]:
    formula = typeset(expr)
    return plain(expr) if formula.precedence >= precedence else f"({plain(expr)})", at_least(formula, precedence)


def _beside(first: Expr, second: Expr) -> Expr:
    (a, left), (b, right) = (_bracketed(part, PRECEDENCE["*"]) for part in (first, second))
    height = max(left.height, right.height)
    return Notation(a + b, Formula(f"{left.text} {right.text}", left.width + right.width, height, PRECEDENCE["*"]))


def power(base: Expr, exponent: Expr) -> Expr:
    (text, formula), small = _bracketed(base, ATOM), typeset(exponent)
    width = formula.width + _in_script(small)
    power = Formula(f"{formula.text}^{{{small.text}}}", width, formula.height + 1.6, PRECEDENCE["^"])
    return Notation(text + raised(plain(exponent), "^"), power)


def _entry(vector: Expr, index: Expr) -> Expr:
    position = str(index)
    is_plain = vector.op == "var" and not isinstance(vector, Notation) and "_" not in vector.name
    if is_plain and (position.isdigit() or len(position) == 1):
        return var(f"{vector.name}_{position}")
    (text, formula), small = _bracketed(vector, ATOM), typeset(index)
    stem = f"({formula.text})" if "_" in formula.text and formula.text[-1] != ")" else formula.text
    entry = Formula(f"{stem}_{{{small.text}}}", formula.width + _in_script(small), formula.height)
    return Notation(text + raised(plain(index), "_"), entry)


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
    total = Formula(
        rf"\{op}_{{{below}}} {formula.text}", formula.width + width, max(formula.height, 9), PRECEDENCE["+"]
    )
    return Notation(("∏" if op == "prod" else "∑") + words + text, total)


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
