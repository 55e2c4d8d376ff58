"""Reads one expression, a number or a diagram, and evaluates it on the way.

This is the shunting-yard algorithm: operands and pending operators wait on explicit stacks, so nothing recurses.
"""

from __future__ import annotations

from ...diagram.diagram import Diagram
from ...exact.errors import InputError, OutOfTime, Undecided
from ...exact.expr import Expr
from ...families.terms import Term
from ..scope import PI, Scope
from ..scope.limits import MAX_NESTING, MAX_NUMERALS
from ..scope.names import RESERVED
from ..scope.numbers import numeral
from ..table import FILE_READERS
from . import faults, files, graphs, operators
from .builtins import CONSTANTS, FUNCTIONS, Call, result_of
from .context import Context
from .operators import BINARY, NEGATION, POWER, SEQUENCE
from .source import Source, is_numeral
from .values import CLOSER, DIAGRAM_ROLES, Argument, Bracket, Value, is_diagram, kind_of

_BARRIER = -1, 0  # on the stack of operators: nothing below it may be applied yet
_BITS_OF_ONE = 66  # 20 digits
_LONGEST_LAYER, _LONGEST_CALL = 400, 16  # in tokens, of those that are remembered


class Reader(Context):
    """Each method takes the index of a token, and returns what it read with the index of the next token."""

    def __init__(self, source: Source, scope: Scope) -> None:
        super().__init__(source, scope)
        self.notes_of: dict[str, dict[str, None]] = {}  # the same for each `let` name
        self._numerals = 0

    def counted(self, leaf: Expr) -> Expr:
        self._numerals += 1 + (leaf.value.numerator.bit_length() + leaf.value.denominator.bit_length()) // _BITS_OF_ONE
        if self._numerals > MAX_NUMERALS:
            raise InputError(
                f"this text is past the limit of {MAX_NUMERALS:,} numbers (a long one counts as several). Split it.",
                leaf.where,
            )
        return leaf

    def diagram(self, start: int) -> tuple[Diagram | Term, int]:
        value, stop = self.value(start, "diagram")
        if isinstance(value, Expr) or not is_diagram(value):
            raise operators.number_for_diagram(self.source, start, stop)
        return value, stop

    def number(self, start: int, role: str = "prob") -> tuple[Expr | Term, int]:
        """A term may also be a vector or a matrix."""
        value, stop = self.value(start, role)
        if isinstance(value, Diagram) or is_diagram(value):
            quoted = self.source.quoted(start, stop)
            raise self.source.error(start, f"{quoted} is {kind_of(value)}. Write a number here, such as 1/3.")
        return value, stop

    def value(self, start: int, role: str = "") -> tuple[Expr | Diagram | Term, int]:
        """`role` is "diagram", the kind of parameter that is wanted, or "" for anything."""
        value, stop = _Evaluation(self, role).run(start)
        if isinstance(value, list):
            raise operators.misplaced_list(self.source.where(start))
        if faults.begins_operand(self.source, stop) and not self.source.starts_line(stop):
            raise faults.missing_operator(self.source, stop, value)
        return value, stop


class _Evaluation:
    def __init__(self, reader: Reader, role: str) -> None:
        self.reader, self.role = reader, role
        self.source, self.scope, self.tokens = reader.source, reader.scope, reader.source.tokens
        self.lefts: list[tuple[Value, int]] = []  # the left operand of each pending operator, and its first token
        self.pending = [_BARRIER]  # the precedence and the token of each operator
        self.brackets: list[Bracket] = []
        # A circuit repeats a few layers and calls very often. Within one expression, equal tokens have equal values.
        self.seen: dict[tuple[str, ...], Value] = {}

    def run(self, index: int) -> tuple[Value, int]:
        source, tokens, pending, brackets = self.source, self.tokens, self.pending, self.brackets
        while True:
            start = index
            value, index = self._operand(index)
            if len(pending) > MAX_NESTING:
                raise source.error(start, f"this is past the limit of {MAX_NESTING:,} levels of nesting. Flatten it.")
            while value is not None:
                level = BINARY.get(tokens[index], SEQUENCE)
                while pending[-1][0] >= level and level != POWER:
                    value, start = self._apply(value, start, index)
                if self._is_operator(index, value):
                    self.lefts.append((value, start))
                    pending.append((level, index))
                    if tokens[index] == "--":
                        pending.append((NEGATION, index))
                    value, index = None, index + 1
                elif brackets:
                    value, start, index = self._end_item(value, start, index)
                else:
                    return value, index

    def _is_operator(self, index: int, left: Value) -> bool:
        token = self.tokens[index]
        if token == ";":  # after a number it more likely ends an item of a graph, or follows a forgotten bracket
            in_group = not self.brackets or self.brackets[-1].is_group
            return self.role in DIAGRAM_ROLES and (in_group or is_diagram(left))
        if token == "--":  # 1--p is 1 + p, but with a space it may be TeX's dash
            return not isinstance(left, list) and not is_diagram(left) and self.source.is_attached(index + 1)
        return token in BINARY

    def _apply(self, right: Value, start: int, stop: int) -> tuple[Value, int]:
        """Applies the last pending operator. Returns the result and its first token."""
        level, at = self.pending.pop()
        if level == NEGATION:
            return operators.negated(self.reader, at, right), at
        if level == SEQUENCE:
            self._remember(right, start, stop, _LONGEST_LAYER)
        left, start = self.lefts.pop()
        value = operators.combined(self.reader, (start, at, stop), left, right)
        if isinstance(value, Diagram) and isinstance(right, Diagram):
            value.origin = self.source.places((start, at + 1))
        return value, start

    def _remember(self, value: Value, start: int, stop: int, longest: int) -> None:
        # In a graph, line breaks matter too.
        if stop - start <= longest and "graph" not in (words := tuple(self.tokens[start:stop])):
            self.seen[words] = value

    def _next(self, token: str, start: int, within: int) -> int:
        try:
            return self.tokens.index(token, start, start + within)
        except ValueError:
            return start

    def _operand(self, index: int) -> tuple[Value | None, int]:
        """None, after an opening bracket or a minus sign: the operand is still to come."""
        source, scope, tokens = self.source, self.scope, self.tokens
        if self.pending[-1][0] == SEQUENCE:
            stop = self._next(";", index, _LONGEST_LAYER)
            if (value := self.seen.get(tuple(tokens[index:stop]))) is not None:
                return value, stop
        token, following = tokens[index], tokens[index + 1]
        if following == "(" and token.isidentifier() and token not in RESERVED:
            return self._call(index)
        if (value := self.reader.bound(token)) is not None:
            self.reader.notes.update(self.reader.notes_of.get(token, ()))
            return value, index + 1
        if token in scope.kinds or token == PI:
            return self.reader.counted(scope.variable(token, source.where(index))), index + 1
        if token in CONSTANTS:
            return CONSTANTS[token](), index + 1
        if is_numeral(token):
            return self.reader.counted(numeral(token, source.where(index))), index + 1
        if token == "[" and following == "]":
            return [], index + 2
        if token == "graph" and self.role in DIAGRAM_ROLES:
            return graphs.read_graph(self.reader, self.reader.number, index)
        if token in CLOSER:
            return self._open(index, "")
        if token in ("-", "--"):
            self.pending += [(NEGATION, index)] * len(token)
            return None, index + 1
        raise faults.no_operand(self.reader, index, self.brackets, self.role)

    def _call(self, index: int) -> tuple[Value | None, int]:
        """A number cannot be called, so only a diagram hides the function of the same name."""
        name = self.tokens[index]
        bound = self.reader.bound(name)
        if bound is None or not is_diagram(bound):
            if name in FILE_READERS:
                return files.read_diagram(self.reader, index)
            if name in FUNCTIONS and self.tokens[index + 2] != ")":
                stop = self._next(")", index, _LONGEST_CALL) + 1
                known = self.seen.get(tuple(self.tokens[index:stop]))
                return self._open(index + 1, name) if known is None or stop == index + 1 else (known, stop)
        raise faults.not_callable(self.reader, index, self.brackets, self.role)

    def _open(self, index: int, function: str) -> tuple[None, int]:
        self.brackets.append(Bracket(index, function, not function and self.tokens[index] == "(", []))
        self.pending.append(_BARRIER)
        return None, index + 1

    def _end_item(self, value: Value, start: int, index: int) -> tuple[Value | None, int, int]:
        """At a comma or a closing bracket. Returns the bracket's value if it is closed, and its first token."""
        bracket, tokens = self.brackets[-1], self.tokens
        bracket.items.append((value, start))
        closer = CLOSER[tokens[bracket.at]]
        if tokens[index] == "," and not bracket.is_group:
            index += 1
            if tokens[index] != closer:
                return None, start, index
        elif tokens[index] != closer:
            raise faults.not_closed(self.source, bracket, index, value)
        self.pending.pop()
        self.brackets.pop()
        if bracket.is_group:
            return value, bracket.at, index + 1
        arguments = [Argument(item, self.source.where(first)) for item, first in bracket.items]
        if not bracket.function:
            return arguments, bracket.at, index + 1
        value = self._result(bracket, arguments)
        self._remember(value, bracket.at - 1, index + 1, _LONGEST_CALL)
        return value, bracket.at - 1, index + 1

    def _result(self, bracket: Bracket, arguments: list[Argument]) -> Value:
        function, where = FUNCTIONS[bracket.function], self.source.where(bracket.at - 1)
        if len(arguments) not in function.counts:
            raise faults.wrong_count(self.source, bracket)
        try:
            value = result_of(Call(bracket.function, arguments, where, self.scope))
        except InputError as error:
            raise error.at(where) from None
        except OutOfTime as error:
            raise OutOfTime(f"on line {where.line}, {error}") from None
        except Undecided as error:
            raise InputError(f"this diagram cannot be built: {error}. Use simpler numbers.", where) from None
        if bracket.function != "id" and isinstance(value, Diagram):
            self.scope.spend(len(value.wiring.edges) + len(value.wiring.spiders), where)
        return value
