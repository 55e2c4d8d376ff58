"""The small faults that are put into a source file, one at a time."""

import ast
from collections import Counter
from copy import copy
from typing import NamedTuple


def _both_ways(*pairs):
    return dict(pairs) | {b: a for a, b in pairs}


BOUNDARIES = _both_ways((ast.Lt, ast.LtE), (ast.Gt, ast.GtE))
NEGATIONS = _both_ways((ast.Eq, ast.NotEq), (ast.Is, ast.IsNot), (ast.In, ast.NotIn))
ARITHMETIC = _both_ways((ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.LShift, ast.RShift), (ast.BitAnd, ast.BitOr))
ARITHMETIC |= {ast.FloorDiv: ast.Mult, ast.Mod: ast.FloorDiv, ast.Pow: ast.Mult, ast.BitXor: ast.BitOr}
NAMES = _both_ways(("min", "max"), ("any", "all"), ("ZERO", "ONE"), ("lcm", "gcd"), ("GREEN", "RED"), ("green", "red"))
ATTRIBUTES = _both_ways(
    *(("left", "right"), ("lhs", "rhs"), ("inputs", "outputs"), ("old", "new"), ("first", "second")),
    *(("low", "high"), ("numerator", "denominator"), ("even", "odd"), ("is_zero", "is_one")),
)
SIGNS = _both_ways(("<", "<="), (">", ">="))
DROPPED_CALLS = ("abs", "sorted", "reversed")
DROPPED_METHODS = ("copy", "strict", "complement", "trimmed")
CONDITIONALS = (ast.If, ast.IfExp)


class Mutant(NamedTuple):
    name: str  # it holds no line number, so that it outlasts edits elsewhere
    start: int  # in bytes
    end: int
    text: str
    lines: range  # a test that runs none of these cannot notice it
    function: ast.FunctionDef | None  # the outermost one whose body holds it

    def applied(self, source):
        return source[: self.start] + self.text.encode() + source[self.end :]


def mutants_of(label, source):
    """`source` is bytes, in which `ast` counts its columns."""
    starts, seen = [0], Counter()
    for line in source.splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    for node, parent, statement, function, scope in _walk(ast.parse(source)):
        for text in dict.fromkeys(_replacements(node, parent)):
            start, end = starts[node.lineno - 1] + node.col_offset, starts[node.end_lineno - 1] + node.end_col_offset
            before, old, after = (
                source[a:b].decode()
                for a, b in ((starts[node.lineno - 1], start), (start, end), (end, starts[node.end_lineno]))
            )
            change = f"«{_clipped(old)} → {_clipped(text)}»"
            name = f"{label} {scope}: {before[-24:].lstrip()}{change}{after.split('  #')[0][:24]}".rstrip()
            seen[name] += 1
            yield Mutant(
                name if seen[name] == 1 else f"{name} ({seen[name]})",
                start,
                end,
                text if isinstance(node, ast.stmt) else f"({text})",
                range(statement.lineno, node.end_lineno + 1),
                function,
            )


def _clipped(text):
    text = " ".join(text.split())
    return text if len(text) <= 60 else f"{text[:35]}…{text[-24:]}"


def _walk(parent, statement=None, function=None, scope="module"):
    for field, value in ast.iter_fields(parent):
        for node in value if isinstance(value, list) else [value]:
            if isinstance(node, ast.AST) and not _is_left_alone(node, field, parent):
                in_body = isinstance(parent, ast.FunctionDef) and field == "body"
                place = node if isinstance(node, ast.stmt) else statement, function or (parent if in_body else None)
                yield node, parent, *place, scope
                if not isinstance(node, ast.Raise):
                    is_scope = isinstance(node, ast.FunctionDef | ast.ClassDef) and not place[1]
                    yield from _walk(node, *place, node.name if is_scope else scope)


def _is_left_alone(node, field, parent):
    """Types, decorators, assertions and the wording of messages."""
    return (
        field in ("annotation", "returns", "decorator_list")
        or isinstance(node, ast.JoinedStr | ast.Assert)
        or (isinstance(node, ast.FunctionDef) and node.name == "__repr__")
        or (isinstance(node, ast.keyword) and node.arg == "strict")
        or (isinstance(parent, ast.AnnAssign) and ast.unparse(parent.annotation) == "TypeAlias")
    )


def _replacements(node, parent):
    if _is_deletable(node, parent):
        yield "pass"
    is_condition = isinstance(parent, CONDITIONALS) and node is parent.test
    if is_condition:
        yield "False"
        if not (isinstance(parent, ast.If) and isinstance(parent.body[-1], ast.Raise)):  # any use would notice
            yield "True"
    if isinstance(parent, ast.comprehension) and node in parent.ifs:
        yield "True"
    for changed in _changes(node, is_condition):
        yield ast.unparse(changed)


def _is_deletable(node, parent):
    if isinstance(parent, ast.If) and parent.body == [node] and not parent.orelse:
        return False  # the same as a false condition
    if isinstance(node, ast.Assign):
        return isinstance(node.targets[0], ast.Subscript | ast.Attribute)
    if isinstance(node, ast.Expr):
        return not isinstance(node.value, ast.Constant)
    return isinstance(node, ast.AugAssign | ast.Delete | ast.Raise | ast.Break | ast.Continue)


def _changes(node, is_condition):
    match node:
        case ast.Compare(ops=ops):
            swaps = BOUNDARIES if is_condition else BOUNDARIES | NEGATIONS
            for k, op in enumerate(ops):
                if type(op) in swaps:
                    yield _with(node, ops=[*ops[:k], swaps[type(op)](), *ops[k + 1 :]])
        case ast.BoolOp(values=values):
            yield from (_with(node, values=values[:k] + values[k + 1 :]) for k in range(len(values)))
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in ARITHMETIC:
            yield _with(node, op=ARITHMETIC[type(op)]())
        case ast.UnaryOp(operand=operand) if not is_condition:
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)) if value <= 4:  # larger ones are limits and thresholds
            yield ast.Constant(value + 1)
        case ast.Constant(value=str(value)) if value in SIGNS:
            yield ast.Constant(SIGNS[value])
        case ast.Name(id=name, ctx=ast.Load()) if name in NAMES:
            yield ast.Name(NAMES[name])
        case ast.Attribute(attr=name, ctx=ast.Load()) if name in ATTRIBUTES:
            yield _with(node, attr=ATTRIBUTES[name])
        case ast.Call(func=ast.Name(id=name), args=[argument]) if name in DROPPED_CALLS:
            yield argument if name == "abs" else ast.Call(ast.Name("list"), [argument], [])
        case ast.Call(func=ast.Attribute(value=owner, attr=name), args=[]) if name in DROPPED_METHODS:
            yield owner


def _with(node, **fields):
    changed = copy(node)
    vars(changed).update(fields)
    return changed
