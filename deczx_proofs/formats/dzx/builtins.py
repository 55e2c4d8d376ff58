"""The built-in names, and the arguments that each one takes."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ...diagram import generators
from ...diagram.bridges import decohere, embed
from ...diagram.diagram import Diagram
from ...diagram.table import GREEN, H_BOX, RED, X_SPIDER, Z_SPIDER
from ...exact.errors import InputError, Location
from ...exact.expr import Expr, brief, rational_text
from ...exact.limits import MAX_WIRES
from ...families.meaning import mirror, register
from ...families.terms import Term
from ...stopping import while_reading
from ..scope import PI, Scope
from ..scope.numbers import rational_constant
from ..table import FILE_READERS
from . import families
from .values import Argument, Value, kind_of


class Call(NamedTuple):
    name: str
    arguments: list[Argument]
    where: Location
    scope: Scope


class Function(NamedTuple):
    usage: str
    counts: tuple[int, ...]  # of arguments
    build: Callable[[Call], Value]
    role: str = ""  # what an undeclared name among the arguments should most likely be


def _wrong(argument: Argument, wanted: str, remedy: str) -> InputError:
    return InputError(f"expected {wanted}, but this is {kind_of(argument.value)}. {remedy}", argument.where)


def _number(argument: Argument) -> Expr:
    if not isinstance(argument.value, Expr):
        raise _wrong(argument, "a number", "Write one such as 1/3, or a parameter.")
    return argument.value


def _diagram(argument: Argument) -> Diagram:
    if not isinstance(argument.value, Diagram):
        raise _wrong(argument, "a diagram", "A number becomes one with `scalar`.")
    return argument.value


def _wire_count(call: Call, position: int) -> int:
    argument = call.arguments[position]
    usage = f"Write {FUNCTIONS[call.name].usage}."
    if not isinstance(argument.value, Expr):
        raise _wrong(argument, "a number of wires", usage)
    count = rational_constant(argument.value, argument.where)
    if count is None or count.denominator != 1 or count < 0:
        found = "neither constant nor made of sizes" if not argument.value.is_constant else brief(argument.value)
        raise InputError(f"a number of wires is 0, 1, 2, …, but this is {found}. {usage}", argument.where)
    if count > MAX_WIRES:
        raise InputError(
            f"{brief(rational_text(count))} is past the limit of {MAX_WIRES:,} wires on one side. Use fewer.",
            argument.where,
        )
    return int(count)


def _rows(call: Call) -> list[list[Argument]]:
    usage = f"Write {FUNCTIONS[call.name].usage}."
    table = call.arguments[0]
    if not isinstance(table.value, list):
        raise _wrong(table, "a list of rows", usage)
    rows: list[list[Argument]] = []
    for row in table.value:
        if not isinstance(row.value, list):
            raise _wrong(row, "a row in [ ]", usage)
        if rows and len(row.value) != len(rows[0]):
            raise InputError(
                f"this row has length {len(row.value)}, but the first has {len(rows[0])}. Make them equally long; "
                "a decimal takes a point, as in 0.5.",
                row.where,
            )
        rows.append(row.value)
    return rows


def _spider(colour: str, call: Call) -> Diagram:
    inputs, outputs = _wire_count(call, 0), _wire_count(call, 1)
    if len(call.arguments) == 2:
        return generators.spider(colour, inputs, outputs)
    parameter = call.arguments[2]
    if not isinstance(parameter.value, list):
        return generators.spider(colour, inputs, outputs, _number(parameter))
    if colour not in (GREEN, RED):
        return register(colour, inputs, outputs, list(map(_number, parameter.value)))
    from ...scalable import register_spider

    return register_spider(colour, inputs, outputs, list(map(_number, parameter.value)))


def _bit(entry: Argument) -> int:
    value = rational_constant(_number(entry), entry.where)
    if value not in (0, 1):
        raise InputError("each entry of an arrow is 0 or 1. For a matrix of weights, use `matrix`.", entry.where)
    return int(value == 1)


def _arrow(call: Call) -> Diagram:
    from ...scalable import arrow

    return arrow([list(map(_bit, row)) for row in _rows(call)])


def _matrix(call: Call) -> Diagram:
    from ...scalable import from_matrix

    entries = [list(map(_number, row)) for row in _rows(call)]
    flat = [entry for row in entries for entry in row]
    call.scope.admit(flat, call.where)
    call.scope.require_no_angle(flat, call.where)
    return while_reading(from_matrix, entries, call.scope.domain)


def _root(call: Call) -> Expr:
    return Expr("^", (_number(call.arguments[0]),), Fraction(1, 2), where=call.where)


def _of_family(call: Call) -> Term:
    return families.call(call.name, [argument.value for argument in call.arguments], call.scope.builder(call.where))


def result_of(call: Call) -> Value:
    function, values = FUNCTIONS[call.name], [argument.value for argument in call.arguments]
    counts = values[:2] if call.name == "id" or 3 in function.counts else []
    if families.has_term(values) or any(families.is_variable_count(count, call.scope) for count in counts):
        return _of_family(call)
    return function.build(call)


FUNCTIONS = {
    "green": Function(
        "`green(inputs, outputs)` or `green(inputs, outputs, weight)`", (2, 3), partial(_spider, GREEN), "weight"
    ),
    "red": Function(
        "`red(inputs, outputs)` or `red(inputs, outputs, probability)`", (2, 3), partial(_spider, RED), "prob"
    ),
    "id": Function("`id` or `id(wires)`", (1,), lambda call: generators.identity(_wire_count(call, 0))),
    "scalar": Function("`scalar(number)`", (1,), lambda call: generators.scalar(_number(call.arguments[0])), "weight"),
    "sqrt": Function("`sqrt(number)`", (1,), _root),
    "arrow": Function("`arrow([[1, 1], [0, 1]])`", (1,), _arrow),
    "matrix": Function("`matrix([[0.9, 0.1], [0.1, 0.9]])`", (1,), _matrix, "prob"),
    "zspider": Function("`zspider(inputs, outputs, angle)`", (2, 3), partial(_spider, Z_SPIDER), "angle"),
    "xspider": Function("`xspider(inputs, outputs, angle)`", (2, 3), partial(_spider, X_SPIDER), "angle"),
    "hbox": Function("`hbox(inputs, outputs, label)`", (2, 3), partial(_spider, H_BOX), "weight"),
    "embed": Function("`embed(diagram)`", (1,), lambda call: embed(_diagram(call.arguments[0])), "diagram"),
    "decohere": Function("`decohere(diagram)`", (1,), lambda call: decohere(_diagram(call.arguments[0])), "diagram"),
    "mirror": Function("`mirror(diagram)`", (1,), lambda call: mirror(_diagram(call.arguments[0])), "diagram"),
    "fill": Function("`fill(length, number)`", (2,), _of_family),
    "prod": Function("`prod(vector)`", (1,), _of_family),
    "sum": Function("`sum(vector)`", (1,), _of_family),
    "transpose": Function("`transpose(matrix)`", (1,), _of_family),
    "rank": Function("`rank(matrix)`", (1,), _of_family),
}

CONSTANTS: dict[str, Callable[[], Value]] = {
    "id": generators.identity,
    "swap": lambda: generators.SWAP,
    "cup": lambda: generators.CUP,
    "cap": lambda: generators.CAP,
    "empty": lambda: generators.EMPTY,
    "hadamard": lambda: generators.HADAMARD,
    "discard": lambda: generators.DISCARD,
}

BUILTINS = tuple(dict.fromkeys((*FUNCTIONS, *CONSTANTS, PI, *FILE_READERS, "graph")))
