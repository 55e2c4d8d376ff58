"""Reads back the text that `str(Expr)` writes. Certificates hold their numbers in this form.

It refuses whatever a claims file would read in another way: a power of a power without brackets, or `μ` for `mu`.
"""

from __future__ import annotations

import re
from fractions import Fraction

from flint import fmpz

from .errors import InputError
from .expr import PRECEDENCE, Expr, brief, num, var
from .limits import MAX_DIGITS, MAX_EXPRESSION_NODES
from .names import canonical_name, is_canonical

_TOKEN = re.compile(
    r" *(?:(?P<integer>[0-9]+)|(?P<open>sqrt\(|\()|(?P<close>\))|(?P<operator>[-+*/]|xor(?= ))"
    r"|(?P<name>(?:[0-9A-Za-z_]|[^\0-\x7f])+)"  # a digit cannot come first, since that is an integer
    r"|\^(?:(?P<power>[0-9]{1,9})|\((?P<ratio>-?[0-9]{1,9}(?:/[1-9][0-9]{0,8})?)\))(?![0-9]| *\^))"
)


def read_expr(text: str) -> Expr:
    operands: list[Expr] = []
    pending: list[str] = []
    malformed = InputError(f"`{brief(text)}` is not a number.")

    def reduce(lowest: int) -> None:
        while pending and PRECEDENCE.get(pending[-1], 0) >= lowest:
            op = pending.pop()
            last = operands.pop()
            operands.append(-last if op == "neg" else Expr(op, (operands.pop(), last)))

    position, wants_operand = 0, True
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None or token.lastgroup is None or len(pending) > MAX_EXPRESSION_NODES:
            raise malformed
        position, kind = token.end(), token.lastgroup
        word = token[kind]
        if wants_operand:
            if kind == "open" or word == "-":
                pending.append("neg" if word == "-" else word)
                continue
            if kind not in ("integer", "name") or len(word) > MAX_DIGITS:
                raise malformed
            if kind == "name" and not is_canonical(word):
                advice = f" Write it `{canonical_name(word)}`." if is_canonical(canonical_name(word)) else ""
                raise InputError(f"`{brief(word)}` is not a name as a claims file reads it.{advice}")
            operands.append(num(int(fmpz(word))) if kind == "integer" else var(word))
            wants_operand = False
        elif kind in ("power", "ratio"):
            operands.append(operands.pop() ** Fraction(word))
        elif kind == "operator":
            reduce(PRECEDENCE[word])
            pending.append(word)
            wants_operand = True
        elif kind == "close":
            reduce(1)
            if not pending:
                raise malformed
            if pending.pop() == "sqrt(":
                operands.append(operands.pop() ** Fraction(1, 2))
        else:
            raise malformed
    if wants_operand:
        raise malformed
    reduce(1)
    if pending:
        raise malformed
    return operands[0]
