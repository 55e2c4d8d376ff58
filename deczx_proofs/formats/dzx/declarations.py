"""Reads the statements that change the scope: declarations, `assume` and `let`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...exact.domain import SIGNS, Comparison
from ...exact.errors import InputError, Location
from ...exact.expr import Expr
from ...families.claim import Condition
from ...families.terms import Term
from ..scope.names import DECLARATIONS, FOR_LATER, RESERVED, STATEMENTS, is_name
from . import families, faults, hints
from .builtins import BUILTINS
from .source import END, is_numeral
from .values import Value

if TYPE_CHECKING:
    from .expressions import Reader

_STRAY = {
    ")": "It closes nothing: remove it, or add the `(`.",
    "]": "It closes nothing: remove it, or add the `[`.",
    "}": "It closes nothing: remove it, or add `graph {`.",
    ";": "A statement runs to the next keyword, so it needs no `;` at its end.",
    ",": "Each statement starts with its own keyword.",
    "by": "One `by` follows each link of a claim, as in `A = B by F1, M`.",
    **dict.fromkeys(("=", "~", "!="), "A claim is written `prove name: A = B`."),
    **dict.fromkeys(("<", "<=", ">", ">="), "A comparison of numbers goes after `assume`."),
    **dict.fromkeys(("in", "out"), "It belongs inside `graph { }`."),
}


def read_all(reader: Reader, index: int, before_expression: bool = False) -> int:
    """Reads such statements while there are any."""
    source, tokens = reader.source, reader.source.tokens
    while (keyword := tokens[index]) in (*DECLARATIONS, "assume", "let") or source.declares_family(index):
        value = None
        if keyword == "let":
            value, index = _definition(reader, index + 1)
        else:
            index = (_assumptions if keyword == "assume" else _parameters)(reader, index)
        if before_expression and tokens[index] == ";":
            index += 1
        elif not (before_expression and source.starts_line(index)):
            require_next_statement(reader, index, value)
    return index


def require_next_statement(reader: Reader, index: int, last: Value | None = None) -> None:
    """`last` is the value that the statement before ends with, if it could go on."""
    if reader.source.tokens[index] not in (END, *STATEMENTS) and not reader.source.declares_family(index):
        raise hints.misspelt_statement(reader.source, index) or _stray(reader, index, last, "a statement")


def require_end(reader: Reader, index: int, last: Value) -> None:
    if reader.source.tokens[index] != END:
        raise _stray(reader, index, last, "an operator or the end")


def _stray(reader: Reader, index: int, last: Value | None, expected: str) -> InputError:
    source, token = reader.source, reader.source.tokens[index]
    if token in FOR_LATER and source.starts_line(index):
        return source.error(index, f"`{token}` is reserved for a later version, and does nothing yet. Remove it.")
    is_known = token in reader.scope.kinds or reader.bound(token) is not None or token in BUILTINS
    if is_name(token) and source.tokens[index + 1] == "=" and not is_known:
        return source.error(index, f"this definition has no keyword. Write `let {source.quoted(index)[1:-1]} = …`.")
    if last is not None and faults.begins_operand(source, index):
        return faults.missing_operator(source, index, last)
    remedy = _STRAY.get(
        token, f"Each one starts with {', '.join(STATEMENTS[:-1])} or prove; a comment starts with `#`."
    )
    return hints.unexpected(source, index, expected if last is None else "an operator or a new statement", remedy)


def _name(reader: Reader, index: int, example: str) -> str:
    source, token = reader.source, reader.source.tokens[index]
    if token in RESERVED and not (token in STATEMENTS and source.starts_line(index)):
        raise source.error(index, f"`{token}` is a reserved word. Choose another name.")
    if not is_name(token):
        raise hints.unexpected(source, index, "a name", f"Write `{example}`; a name starts with a letter.")
    return token


def _parameters(reader: Reader, index: int) -> int:
    source, tokens = reader.source, reader.source.tokens
    kind = tokens[index]
    while True:
        name = _name(reader, index + 1, f"{kind} a, b")
        where = source.where(index + 1)
        dimensions, index = _dimensions(reader, index + 2)
        reader.scope.declare(name, kind, where, dimensions)
        if tokens[index] != ",":
            break
    if not source.starts_line(index) and not source.declares_family(index):
        if is_name(tokens[index]):
            meant = " Did you mean `prove`?" * (tokens[index + 1] == ":")
            raise source.error(index, f"a comma is missing. Write `{kind} {name}, {tokens[index][:40]}`.{meant}")
        if tokens[index] == "=":
            raise source.error(index, f"a parameter has no one value. For that, write `let {name} = …` instead.")
        if tokens[index] in (*SIGNS, "in", "∈"):
            raise source.error(index, f"a narrower range is a statement of its own, such as `assume {name} < 1/2`.")
        if tokens[index] == ":":
            raise source.error(index, f"`{kind}` declares parameters, and takes only names. Did you mean `prove`?")
    return index


def _dimensions(reader: Reader, bracket: int) -> tuple[list[Expr], int]:
    """Reads `[m, n]`, if it is there."""
    source, index = reader.source, bracket
    dimensions: list[Expr] = []
    if source.tokens[bracket] != "[":
        return dimensions, index
    while source.tokens[index] == ("," if dimensions else "["):
        start = index + 1
        length, index = reader.number(start, "count")
        if not isinstance(length, Expr):
            raise source.error(start, "a dimension is a polynomial in sizes, such as `n` or `2*n + 1`.")
        dimensions.append(length)
    if source.tokens[index] != "]":
        raise source.error(bracket, "this `[` is never closed. Add `]`.")
    return dimensions, index + 1


def _definition(reader: Reader, index: int) -> tuple[Value, int]:
    source = reader.source
    name = _name(reader, index, "let name = …")
    if source.tokens[index + 1] != "=":
        takes_arguments = source.tokens[index + 1] == "("
        remedy = "A definition takes no arguments: declare a parameter, and use it." * takes_arguments
        raise hints.unexpected(source, index + 1, "`=`", remedy or f"Write `let {name[:40]} = …`.")
    reader.notes = {}
    value, stop = reader.value(index + 2)
    reader.notes_of[name] = reader.notes
    reader.scope.bind(name, value, source.where(index))
    return value, stop


def _assumptions(reader: Reader, index: int) -> int:
    """`assume a < b <= c, d != e` is three assumptions."""
    source, tokens = reader.source, reader.source.tokens
    where = source.where(index)
    while True:
        start = index + 1
        left, index = reader.number(start)
        is_whole = left.polynomial if isinstance(left, Term) else families.is_variable_count(left, reader.scope)
        allowed = (*SIGNS, "=") if is_whole else SIGNS
        if tokens[index] not in allowed:
            raise _no_comparison(reader, start, index)
        signs = []
        while (sign := tokens[index]) in allowed:
            signs.append(sign)
            if len(signs) > 1 and "!=" in signs:
                raise source.error(index, "a chain with `!=` in it is unclear. Write each comparison, with commas.")
            right, index = reader.number(index + 1)
            if tokens[index] == "," and tokens[index + 2] in (END, *STATEMENTS) and is_numeral(tokens[index + 1]):
                # Before the assumption is judged: cut short at the comma, `p < 0,5` would seem to leave no value.
                raise _no_comparison(reader, index + 1, index + 2)
            try:
                for op in ("<=", ">=") if sign == "=" else (sign,):
                    reader.scope.assume(_comparison(reader, left, op, right, where))
            except InputError as error:
                raise hints.seen_from(error, where, where) from None
            left = right
        if tokens[index] != ",":
            return index
        where = source.where(index + 1)


def _comparison(
    reader: Reader, left: Expr | Term, op: str, right: Expr | Term, where: Location
) -> Comparison | Condition:
    if isinstance(left, Expr) and isinstance(right, Expr):
        return Comparison(left, op, right, where)
    term = reader.scope.builder(where).term
    return Condition(term(left), op, term(right), where)


def _no_comparison(reader: Reader, start: int, index: int) -> InputError:
    source = reader.source
    if source.tokens[index] in ("=", "=="):
        return source.error(
            index, "an equation cannot be assumed, since it leaves no interior. Substitute the value, or use `let`."
        )
    for comma in (start - 1, index):
        if advice := hints.decimal_comma(source, comma):
            return source.error(comma - 1, f"a comma separates assumptions. {advice}")
    return hints.unexpected(source, index, "one of < <= > >= !=", "Write each comparison whole: `assume p > 0, q > 0`.")
