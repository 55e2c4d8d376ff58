"""The errors for an expression that cannot be read."""

from __future__ import annotations

from ...exact.errors import InputError
from ...exact.expr import var
from ..scope import PI
from ..scope.names import RESERVED, STATEMENTS, is_name
from ..table import FILE_READERS
from . import hints
from .builtins import BUILTINS, CONSTANTS, FUNCTIONS
from .context import Context
from .source import END, Source, is_numeral
from .values import CLOSER, DIAGRAM_ROLES, Bracket, Value, is_diagram

_NEVER_IN_BRACKETS = frozenset((END, *STATEMENTS, "by", "=", "~", "!=", "<", "<=", ">", ">=", ";", ")", "]", "}"))


def begins_operand(source: Source, index: int) -> bool:
    token = source.tokens[index]
    return token in ("(", "[", "graph") or (is_name(token) and not source.declares_family(index)) or is_numeral(token)


def missing_operator(source: Source, index: int, left: Value, in_list: bool = False) -> InputError:
    before, token = source.tokens[index - 1 : index + 1]
    if token in ("and", "or"):
        remedy = "Separate assumptions with commas, and give each claim its own `prove`."
    elif token == "XOR":
        remedy = "Write `xor` in lower case."
    elif is_numeral(before) and (token.startswith("_") or is_numeral(token)):
        remedy = "A number has no spaces or separators in it, and at most one point."
    elif isinstance(left, list):
        remedy = "Rows are separated by commas."
    elif not is_diagram(left):
        remedy = "A product needs its sign, as in `2*p` or `p*(1 - p)`."
    else:
        remedy = "Put `;` there to compose, or `*` to stack."
    missing = "a comma or an operator" if in_list else "an operator"
    return source.error(
        index, f"{missing} is missing between {source.quoted(index - 1)} and {source.quoted(index)}. {remedy}"
    )


def not_closed(source: Source, bracket: Bracket, index: int, last: Value) -> InputError:
    """The token at `index` neither continues nor closes the bracket."""
    opener, token = source.tokens[bracket.at], source.tokens[index]
    if token == ";" and opener == "[":
        return source.error(index, "`;` does not separate rows. Write `[[1, 0], [0, 1]]`, or add a missing `]`.")
    if token == "=" and bracket.function and is_name(source.tokens[index - 1]) and source.tokens[index - 2] in "(,":
        return source.error(index, f"arguments have no names. Write {FUNCTIONS[bracket.function].usage}.")
    if token in _NEVER_IN_BRACKETS:
        before = "" if token == END else f" before the {source.quoted(index)} on line {source.where(index).line}"
        return source.error(bracket.at, f"this `{opener}` is never closed. Add `{CLOSER[opener]}`{before}.")
    if begins_operand(source, index):
        return missing_operator(source, index, last, in_list=not bracket.is_group)
    return hints.unexpected(source, index, f"an operator or `{CLOSER[opener]}`", "Correct or remove it.")


def wrong_count(source: Source, bracket: Bracket) -> InputError:
    function = FUNCTIONS[bracket.function]
    takes = f"{' or '.join(map(str, function.counts))} argument{'s' * (function.counts != (1,))}"
    fault = f"`{bracket.function}` takes {takes}, not {len(bracket.items)}."
    for _, start in reversed(bracket.items[max(function.counts) :]):
        if advice := hints.decimal_comma(source, start - 1):
            return source.error(start - 2, f"{fault} {advice}")
    return source.error(bracket.at - 1, f"{fault} Write {function.usage}.")


def not_callable(reader: Context, index: int, brackets: list[Bracket], role: str) -> InputError:
    """A name stands before `(`, and the two do not make a call."""
    source, name = reader.source, reader.source.tokens[index]
    bound = reader.bound(name)
    if bound is not None and is_diagram(bound):
        hides = name in BUILTINS
        return source.error(
            index + 1,
            f"{source.quoted(index)} is a diagram bound by `let`{', which hides the built-in' * hides}, so it takes "
            f"no arguments. {'Rename it' if hides else 'Write another `let`'}, or put `;` or `*` before the bracket.",
        )
    if name not in FUNCTIONS and (bound is not None or name in reader.scope.kinds or name == PI):
        return missing_operator(source, index + 1, var(name))
    if name in CONSTANTS and name not in FUNCTIONS:
        return source.error(index + 1, f"`{name}` takes no arguments. Remove them, or put `;` or `*` before them.")
    return no_operand(reader, index, brackets, role)


def no_operand(reader: Context, index: int, brackets: list[Bracket], role: str) -> InputError:
    source, token = reader.source, reader.source.tokens[index]
    if token in FUNCTIONS:
        return source.error(index, f"`{token}` needs arguments in ( ). Write {FUNCTIONS[token].usage}.")
    if token in FILE_READERS:
        return source.error(index, f'`{token}` needs a file. Write `{token}("file")`.')
    role = next(filter(None, (_role_inside(bracket) for bracket in reversed(brackets))), role)
    if is_name(token):
        users = reader.scope.kinds.keys() | reader.scope.bindings.keys() | reader.scope.terms.keys()
        return hints.unknown_name(source, index, dict.fromkeys(sorted(users)), BUILTINS, role)
    if token == "xor":
        remedy = "It stands between numbers, as in `p xor q`; the XOR gate is `red(2, 1)`."
    elif token in RESERVED and not source.starts_line(index):
        remedy = "That word is reserved, and names nothing."
    else:
        remedy = "Add one, or remove the sign."
    wanted = "a number" if role not in DIAGRAM_ROLES else "a diagram" if role else "a diagram or a number"
    return hints.unexpected(source, index, wanted, remedy)


def _role_inside(bracket: Bracket) -> str:
    if not bracket.function:
        return ""
    function = FUNCTIONS[bracket.function]
    return (
        "count"
        if (bracket.function in ("id", "fill") and not bracket.items)
        or (3 in function.counts and len(bracket.items) < 2)
        else function.role
    )
