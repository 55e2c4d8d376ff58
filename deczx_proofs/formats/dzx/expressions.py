"""Reads one expression, a number or a diagram, and evaluates it on the way.

This is the shunting-yard algorithm: operands and pending operators wait on explicit stacks, so nothing recurses.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ...exact.errors import InputError, Undecided
from ...exact.expr import Expr, var
from . import files, graphs, hints, operators
from .builtins import BUILTINS, CONSTANTS, FILE_READERS, FUNCTIONS, Call
from .limits import MAX_NESTING
from .names import RESERVED, STATEMENTS, is_name
from .numbers import numeral
from .operators import BINARY, NEGATION, POWER, SEQUENCE
from .source import END, Source, is_numeral
from .values import AnyDiagram, Argument, Value, kind_of

if TYPE_CHECKING:
    from .scope import Scope

_CLOSER = {"(": ")", "[": "]"}
_OUTSIDE_BRACKETS = frozenset((END, *STATEMENTS, "by", "=", "~", "!=", "<", "<=", ">", ">=", "}", ";"))
_DIAGRAM_ROLES = ("diagram", "")
_BARRIER = -1, 0  # on the stack of operators: nothing below it may be applied yet


class _Bracket(NamedTuple):
    at: int
    function: str  # "" for a group or a list
    items: list[tuple[Value, int]]  # the finished ones, each with its first token


class Reader:
    """Each method takes the index of a token, and returns what it read with the index of the next token."""

    def __init__(self, source: Source, scope: Scope) -> None:
        self.source, self.scope = source, scope
        self._plain_calls: dict[tuple[str, ...], Value] = {}  # such as id(3), which a circuit repeats very often
        self._constants: dict[str, Value] = {}
        self.notes: dict[str, None] = {}  # on how the figures in the current statement were read
        self.notes_of: dict[str, dict[str, None]] = {}  # the same for each `let` name

    def diagram(self, start: int) -> tuple[AnyDiagram, int]:
        value, stop = self.value(start, "diagram")
        if isinstance(value, Expr):
            raise operators.number_for_diagram(self.source, start, stop)
        return value, stop

    def number(self, start: int, role: str = "prob") -> tuple[Expr, int]:
        value, stop = self.value(start, role)
        if not isinstance(value, Expr):
            quoted = self.source.quoted(start, stop)
            raise self.source.error(start, f"{quoted} is {kind_of(value)}. Write a number here, such as 1/3.")
        return value, stop

    def value(self, start: int, role: str = "") -> tuple[Expr | AnyDiagram, int]:
        """`role` is "diagram", the kind of parameter that is wanted, or "" for anything."""
        value, stop = self._expression(start, role)
        if isinstance(value, list):
            raise operators.misplaced_list(self.source.where(start))
        if self.begins_operand(stop) and not self.source.starts_line(stop):
            raise self.missing_operator(stop, value)
        return value, stop

    def _expression(self, index: int, role: str) -> tuple[Value, int]:
        source, tokens = self.source, self.source.tokens
        lefts: list[tuple[Value, int]] = []  # the left operand of each pending binary operator, and its first token
        pending = [_BARRIER]  # precedence and token of each operator
        brackets: list[_Bracket] = []
        while True:
            start = index
            value, index = self._operand(index, brackets, role)
            if value is None:
                pending.append((NEGATION, start) if tokens[start] == "-" else _BARRIER)
                if len(pending) > MAX_NESTING:
                    raise source.error(
                        start, f"this is past the limit of {MAX_NESTING:,} levels of nesting. Flatten it."
                    )
                continue
            while True:
                token = tokens[index]
                level = BINARY.get(token, SEQUENCE)
                while pending[-1][0] >= level and level != POWER:
                    waiting, at = pending.pop()
                    if waiting == NEGATION:
                        value, start = operators.negated(source, at, value), at
                    else:
                        left, start = lefts.pop()
                        value = operators.combined(source, tokens[at], (start, at, index), left, value)
                # Where a number is wanted, `;` ends an item of a graph.
                if token in BINARY and (level != SEQUENCE or role in _DIAGRAM_ROLES):
                    lefts.append((value, start))
                    pending.append((level, index))
                    index += 1
                    break
                if not brackets:
                    return value, index
                bracket = brackets[-1]
                bracket.items.append((value, start))
                closer = _CLOSER[tokens[bracket.at]]
                if token == "," and (bracket.function or closer == "]"):
                    index += 1
                    if tokens[index] != closer:
                        break
                elif token != closer:
                    raise self._not_closed(bracket, index, value)
                pending.pop()
                value, start = self._closed(brackets.pop(), index), bracket.at - bool(bracket.function)
                index += 1

    def _operand(self, index: int, brackets: list[_Bracket], role: str) -> tuple[Value | None, int]:
        """None, after an opening bracket or a minus sign: the operand is still to come."""
        source, scope, tokens = self.source, self.scope, self.source.tokens
        token, following = tokens[index], tokens[index + 1]
        if following == "(" and is_name(token):
            return self._call(index, brackets, role)
        if (value := scope.bindings.get(token)) is not None:
            if token in self.notes_of:
                self.notes |= self.notes_of[token]
            return value, index + 1
        if token in scope.kinds:
            return var(token, source.where(index)), index + 1
        if token in CONSTANTS:
            if token not in self._constants:
                self._constants[token] = scope.constant(token)
            return self._constants[token], index + 1
        if is_numeral(token):
            return numeral(token, source.where(index)), index + 1
        if token == "[" and following == "]":
            return [], index + 2
        if token in _CLOSER:
            brackets.append(_Bracket(index, "", []))
        elif token == "graph" and role in _DIAGRAM_ROLES:
            return graphs.read_graph(self, index)
        elif token != "-":
            raise self._no_operand(index, brackets, role)
        return None, index + 1

    def _call(self, index: int, brackets: list[_Bracket], role: str) -> tuple[Value | None, int]:
        source, tokens = self.source, self.source.tokens
        name = tokens[index]
        bound = self.scope.bindings.get(name)
        if bound is not None and not isinstance(bound, Expr):
            shadows = ", and hides the built-in of that name" * (name in BUILTINS)
            raise source.error(
                index + 1,
                f"{source.quoted(index)} is a diagram bound by `let`{shadows}, so it takes no arguments. "
                f"{'Rename it' if shadows else 'Write another `let`'}, or put `;` or `*` before the bracket.",
            )
        if name in FUNCTIONS:
            stop = index + (4 if tokens[index + 3] == ")" else 6)
            if (known := self._plain_calls.get(tuple(tokens[index:stop]))) is not None:
                return known, stop
            if tokens[index + 2] == ")":
                raise source.error(index, f"`{name}` needs arguments. Write {FUNCTIONS[name].usage}.")
            brackets.append(_Bracket(index + 1, name, []))
            return None, index + 2
        if name in FILE_READERS:
            return files.read_diagram(self, index)
        if bound is not None or name in self.scope.kinds or name == "pi":
            raise self.missing_operator(index + 1, var(name))
        if name in CONSTANTS:
            raise source.error(index + 1, f"`{name}` takes no arguments. Remove them, or put `;` or `*` before them.")
        raise self._no_operand(index, brackets, role)

    def _closed(self, bracket: _Bracket, index: int) -> Value:
        source, name = self.source, bracket.function
        if not name and source.tokens[index] == ")":
            return bracket.items[0][0]
        arguments = [Argument(value, source.where(start)) for value, start in bracket.items]
        if not name:
            return arguments
        if len(arguments) not in FUNCTIONS[name].counts:
            raise self._wrong_count(bracket)
        where = source.where(bracket.at - 1)
        try:
            value = FUNCTIONS[name].build(Call(name, arguments, where, self.scope))
        except InputError as error:
            raise error.at(where) from None
        except Undecided as error:
            raise InputError(f"this diagram cannot be built: {error}. Use simpler numbers.", where) from None
        words = tuple(source.tokens[bracket.at - 1 : min(index + 1, bracket.at + 6)])
        if name in ("id", "green", "red") and len(words) <= 6 and all(map(str.isdecimal, words[2::2])):
            self._plain_calls[words] = value
        return value

    def _wrong_count(self, bracket: _Bracket) -> InputError:
        function, given = FUNCTIONS[bracket.function], len(bracket.items)
        takes = f"`{bracket.function}` takes {' or '.join(map(str, function.counts))}"
        fault = f"{takes} argument{'s' * (function.counts != (1,))}, not {given}."
        for _, start in reversed(bracket.items[max(function.counts) :]):
            if advice := hints.decimal_comma(self.source, start - 1):
                return self.source.error(start - 2, f"{fault} {advice}")
        return self.source.error(bracket.at - 1, f"{fault} Write {function.usage}.")

    def _not_closed(self, bracket: _Bracket, index: int, last: Value) -> InputError:
        source = self.source
        opener, token = source.tokens[bracket.at], source.tokens[index]
        if token in _OUTSIDE_BRACKETS or token in _CLOSER.values():
            before = "" if token == END else f" before the {source.quoted(index)} on line {source.where(index).line}"
            if token == "=" and bracket.function and is_name(source.tokens[index - 1]):
                before += "; arguments have no names"
            return source.error(bracket.at, f"this `{opener}` is never closed. Add `{_CLOSER[opener]}`{before}.")
        if self.begins_operand(index):
            if opener == "[" or bracket.function and isinstance(last, Expr) and not source.is_attached(index):
                return hints.unexpected(source, index, "`,` or an operator", "Add one: a product is written `2*p`.")
            return self.missing_operator(index, last)
        return hints.unexpected(source, index, f"an operator or `{_CLOSER[opener]}`", "Correct or remove it.")

    def knows(self, name: str) -> bool:
        return name in self.scope.kinds or name in self.scope.bindings or name in BUILTINS

    def begins_operand(self, index: int) -> bool:
        token = self.source.tokens[index]
        return token in ("(", "[", "graph") or is_name(token) or is_numeral(token)

    def missing_operator(self, index: int, left: Value) -> InputError:
        source = self.source
        token = source.tokens[index]
        if token in ("and", "or"):
            remedy = "Separate assumptions with commas, and give each claim its own `prove`."
        elif token == "XOR":
            remedy = "Write `xor` in lower case."
        elif token.startswith("_") or is_numeral(token) and is_numeral(source.tokens[index - 1]):
            remedy = "A number has no spaces or separators in it, and at most one point."
        elif isinstance(left, Expr):
            remedy = "A product needs its sign, as in `2*p` or `p*(1 - p)`."
        else:
            remedy = "Put `;` there to compose, or `*` to stack."
        between = f"between {source.quoted(index - 1)} and {source.quoted(index)}"
        return source.error(index, f"an operator is missing {between}. {remedy}")

    def _no_operand(self, index: int, brackets: list[_Bracket], role: str) -> InputError:
        source, token = self.source, self.source.tokens[index]
        if token in FUNCTIONS:
            return source.error(index, f"`{token}` needs arguments in ( ). Write {FUNCTIONS[token].usage}.")
        if token in FILE_READERS:
            return source.error(index, f'`{token}` needs a file. Write `{token}("file")`.')
        if is_name(token):
            inner = (FUNCTIONS[bracket.function].role for bracket in reversed(brackets) if bracket.function)
            users = self.scope.kinds.keys() | self.scope.bindings.keys()
            return hints.unknown_name(source, index, sorted(users), BUILTINS, next(filter(None, inner), role))
        wanted = "a number" if role not in _DIAGRAM_ROLES else "a diagram or a number"
        if token == "xor":
            remedy = "It stands between numbers, as in `p xor q`; the XOR gate is `red(2, 1)`."
        elif token in RESERVED and not source.starts_line(index):
            remedy = "That word is reserved."
        else:
            remedy = "Add one, or remove the sign."
        return hints.unexpected(source, index, wanted, remedy)
