"""Says what the user probably meant, where the text cannot be read."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection

from ...exact.errors import InputError, Location
from ..scope.names import FAMILY_DECLARATIONS, FOR_LATER, RESERVED, STATEMENTS, closest, is_name
from .source import END, QUOTES, Source, is_numeral, is_string

_SIGNS = {
    "==": "Write `=`.",
    "≡": "Write `=`.",
    "<>": "Write `!=`.",
    "!": "For `differs`, write `!=` with no space. There is no factorial.",
    "~=": "Write `~` for equality up to a positive factor, or `!=` for `differs`.",
    **dict.fromkeys("≈≃≅", "Numbers are exact: write `=`, or `~` for equality up to a positive factor."),
    "=<": "Write `<=`.",
    "=>": "Write `>=`.",
    ">>": "Diagrams compose with `;` here; `>>` is for Python.",
    "@": "Diagrams stack with `*` here; `@` is for Python.",
    "∘": "Compose with `;`, which runs the other way: B ∘ A is `A ; B`.",
    **dict.fromkeys(("->", "→", "—"), "Diagrams compose with `;`, and an edge of a graph is `--`."),
    "--": "An edge belongs inside `graph { }`. To subtract, write one `-`.",
    "%": "A comment starts with `#`. For 5%, write 0.05.",
    "//": "A comment starts with `#`. To divide, write `/`.",
    "$": "This is not LaTeX: leave out the dollar signs.",
    "&": "This is not LaTeX: leave out the `&`. Several assumptions are separated by commas.",
    "√": "Write `sqrt(x)`.",
    "∞": "Numbers are finite. A `weight` has no upper bound unless you assume one.",
    "|": "There are no kets or absolute values: the states 0 and 1 are `red(0, 1)` and `red(0, 1, 1)`.",
    "†": "There is no adjoint. `mirror(D)` exchanges the inputs and outputs, and leaves the angles alone.",
    **dict.fromkeys("'’′‘", 'A name has no primes, so write `p_1`; and a file name takes double quotes, "like this".'),
    **dict.fromkeys(QUOTES, "Close the quotes on the same line."),
    "{": "Braces belong to `graph { }`. Group with ( ), as in `2^(1/3)`.",
    ".": "Remove it. Diagrams compose with `;`, and numbers multiply with `*`.",
    "…": "For any number of legs, declare `size n` and write `green(1, n)` or `D^n`.",
    "\ufffd": "The file's encoding has lost a character here. Type it again, and save as UTF-8.",
}
_LATEX = {
    **dict.fromkeys(("frac", "tfrac", "dfrac"), "(a)/(b)"),
    **dict.fromkeys(("cdot", "times", "otimes"), "*"),
    **{"sqrt": "sqrt(x)", "oplus": "xor", "circ": ";` with the parts in the other order, as in `A ; B"},
    **{"le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=", "neq": "!=", "sim": "~", "propto": "~"},
    **{"left": "(", "right": ")"},
}
_STATEMENT_HABITS = {
    **dict.fromkeys(("theorem", "lemma", "claim", "assert", "check", "show", "proof", "proposition"), "prove"),
    **dict.fromkeys(("def", "define", "const", "set"), "let"),
    **dict.fromkeys(("var", "param", "real", "probability"), "prob` or `weight"),
    **dict.fromkeys(("nat", "int", "integer"), "size"),
    **dict.fromkeys(("bool", "boolean"), "bit"),
    "matrix": "binary",
    **dict.fromkeys(("suppose", "given", "where", "if"), "assume"),
}
_NAME_HABITS = {
    **dict.fromkeys(("cnot", "cx"), "Define it first: `let cnot = green(1, 2) * id ; id * red(2, 1)`."),
    **dict.fromkeys(("identity", "wire"), "A wire is `id`."),
    **dict.fromkeys(
        ("exp", "log", "ln", "sin", "cos", "tan", "abs", "min", "max"),
        "The functions of numbers are `sqrt`, `prod` and `sum`.",
    ),
    "pow": "Write a power as `x^2`.",
}
_CALL_HABITS = {"z": "`green` (or `zspider` in discard ZX)", "x": "`red` (or `xspider` in discard ZX)"}


def unexpected(source: Source, index: int, expected: str, remedy: str = "") -> InputError:
    """`remedy` is used when nothing more specific is known."""
    if index and source.tokens[index] in (END, *STATEMENTS) and source.starts_line(index):
        # The fault is on the line that stops short, not on the next one.
        return source.error(index - 1, f"expected {expected} after {source.quoted(index - 1)}. {remedy}".rstrip())
    advice = hint(source, index) or remedy
    return source.error(index, f"expected {expected}, but found {source.quoted(index)}. {advice}".rstrip())


def hint(source: Source, index: int) -> str | None:
    token = source.tokens[index]
    if token == "\\":
        return _for_latex(source, index)
    if token in FOR_LATER:
        return f"The word `{token}` is reserved for a later version. Choose another name."
    if token in _SIGNS:
        return _SIGNS[token]
    if is_string(token):
        return "Quotes go only around the file name in `tikz` and `pyzx`."
    if len(token) == 1 and not token.isprintable():
        return "It is a control character, which most editors hide. Remove it, or save the file as plain text."
    if len(token) == 1 and not token.isascii():
        return _for_character(token)
    return decimal_comma(source, index)


def decimal_comma(source: Source, index: int) -> str | None:
    """Advice, if this token is the comma of something like 0,5."""
    if source.tokens[index] != "," or not (source.is_attached(index) and source.is_attached(index + 1)):
        return None
    whole, _, decimals = source.tokens[index - 1 : index + 2]
    if not (whole.isdecimal() and is_numeral(decimals) and "." not in decimals and len(whole + decimals) < 40):
        return None
    thousands = f", or {whole}{decimals} with no separator" if len(decimals) == 3 and int(whole) else ""
    return f"If {whole},{decimals} is one number, write it with a point: {whole}.{decimals}{thousands}."


def _for_latex(source: Source, index: int) -> str:
    command = source.tokens[index + 1]
    if not (source.is_attached(index + 1) and command.isidentifier()):
        return "Line breaks and spaces are free, so leave out the backslash."
    return f"This is not LaTeX: for `\\{command[:40]}`, write `{_LATEX.get(command, command[:40])}`."


def _for_character(character: str) -> str | None:
    plain = unicodedata.normalize("NFKC", character).replace("⁄", "/").replace("−", "-")
    if unicodedata.decomposition(character).startswith("<super>"):
        return "Write a power with `^`, as in `p^2`."
    if plain.isascii():
        return f"Write `{plain}`."
    if character.isidentifier() or character in "⊗×·":
        return None
    code_page = " If your editor shows another, save the file as UTF-8." * bool(character.encode("cp1252", "ignore"))
    return f"The character {unicodedata.name(character, '')} has no meaning here. Remove or replace it.{code_page}"


def misspelt_statement(source: Source, index: int) -> InputError | None:
    """An error, if a line starts here that looks like a statement with a wrong or missing keyword."""
    word, following = source.tokens[index : index + 2]
    if not (source.starts_line(index) and word.isidentifier()):
        return None
    if word not in RESERVED and following == ":":
        keyword = f"let {word} = …" if source.tokens[index + 2] == "=" else f"prove {word}: …"
        return source.error(index, f"this statement has no keyword. Write `{keyword}`.")
    meant = _STATEMENT_HABITS.get(word.lower()) or closest(word, (*STATEMENTS, *FAMILY_DECLARATIONS))
    if meant and word not in STATEMENTS and (is_name(following) or is_numeral(following)):
        return source.error(index, f"{source.quoted(index)} starts no statement. Did you mean `{meant}`?")
    return None


def unknown_name(
    source: Source, index: int, users: Collection[str], builtins: Collection[str], role: str
) -> InputError:
    """`role` is what the name would best be: prob, weight, angle, "count", "diagram", or "" if that is not known."""
    return source.error(
        index, f"{source.quoted(index)} is not declared. {_for_name(source, index, users, builtins, role)}"
    )


def _for_name(source: Source, index: int, users: Collection[str], builtins: Collection[str], role: str) -> str:
    name, following = source.tokens[index : index + 2]
    shown = source.quoted(index).strip("`")
    if name.endswith("_") and following == "{":
        return "Write a subscript with no braces, as in `mu_1`."
    if name.lower() in _NAME_HABITS:
        return _NAME_HABITS[name.lower()]
    if following == "(" and not source.starts_line(index + 1):
        meant = _CALL_HABITS.get(name.lower()) or ((match := closest(name, builtins)) and f"`{match}`")
        if meant:
            return f"Did you mean {meant}?"
        if len(name) > 2:
            return f"The built-ins are {', '.join(builtins)}."
    if factors := _as_product(name, users):
        return f"A product needs its sign: write `{'*'.join(factors)}`."
    if _is_declared_later(source, index):
        return "It is declared further down: move that above its first use."
    match = closest(name, [*builtins, *users] if role in ("diagram", "") and len(name) > 1 else users)
    guess = f"Did you mean `{match}`? Otherwise add" if match else "Add"
    if role == "diagram":
        return f"{guess} `let {shown} = …` above."
    if role == "count":
        return f"Add `size {shown}` above for any number of wires, or `let {shown} = 2` for one."
    if role == "angle":
        return f"{guess} `angle {shown}` above."
    ways = [f"`prob {shown}` (for 0 <= {shown} <= 1)", f"`weight {shown}` (for {shown} >= 0)"]
    first, second = reversed(ways) if role == "weight" else ways
    return f"{guess} {first} or {second} before it, or define it with `let`."


def _as_product(name: str, users: Collection[str]) -> list[str] | None:
    """Declared names that spell this one when they are run together."""
    spelled: dict[int, list[str]] = {0: []}
    for stop in range(1, min(len(name), 40) + 1):
        for start in [start for start in spelled if name[start:stop] in users][:1]:
            spelled[stop] = [*spelled[start], name[start:stop]]
    return spelled.get(len(name))


def _is_declared_later(source: Source, index: int) -> bool:
    tokens, name = source.tokens, source.tokens[index]
    keyword = ""
    for token in tokens[index + 1 : index + 100_000]:
        if token == name and keyword:
            return True
        if token in ("prob", "weight", "angle", "let", *FAMILY_DECLARATIONS):
            keyword = token
        elif keyword == "let" or not (token == "," or is_name(token)):
            keyword = ""
    return False


def seen_from(error: InputError, statement: Location, place: Location) -> InputError:
    """Whether a number is in range depends on the assumptions where it is used, so blame that place, not its `let`."""
    origin = error.where
    if origin is None or origin.file != statement.file or origin >= statement:
        return error.at(place)
    return InputError(f"{error.message} The number is written at {origin}.", place)
