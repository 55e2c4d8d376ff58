"""The grammar: sums of tensor products of products. A name that the author has bound outweighs the usual meaning."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from itertools import product
from operator import add, matmul

from ....diagram.diagram import Diagram
from ....diagram.generators import PI, identity
from ....diagram.table import Calculus
from ....exact.domain import Domain
from ....exact.errors import InputError, Location
from ....exact.expr import Expr, num, var
from ...scope import Scope
from ..coordinates import exact_value
from ..labels import read_number
from ..limits import PastLimit, require_shallow
from ..source import quoted
from . import amplitudes
from .amplitudes import IMAGINARY, MINUS, ZERO, Term
from .gates import CLASSICAL_GATES, GATES, KETS, PAULI_PHASES, ROTATIONS, ket_of_bit, phase
from .operators import MAX_FACTORS, Operator, number, of_diagram, of_entries, of_rows
from .tokens import MATRIX, ROW, Tokens, split, text_of, tokens_of, unbraced

_MAX_TOKENS = 4000
_DIGITS = frozenset("0123456789.")
_ENDS_PRODUCT = {"", "+", "-", r"\otimes"}
_TRANSPOSE = (["T"], [r"\top"], [r"\intercal"], [r"\transpose"])
_BIT_NAME = re.compile(r"[a-z](?:_\w+)?")
_RUN = re.compile(r"([01+-])\1*(?:\.{2,}|\\[lc]?dots[bc]?|[…⋯])\1+")
_OVER_BITS = re.compile(r"([a-z](?:,[a-z])*)(?:\^|=0\^1|=0,1\^|\\in(?:\\\{0,1\\\}|\\mathbb[BF](?:_2)?|\\mathbbZ_2)\^)")
_MAX_SUMMED = 6
_CALLS = ("cos", "sin", "exp")
_AMBIGUOUS = ("SX", "SY")  # the root of a gate, or a product


class Unbound(InputError):
    """The text holds a name that has no usual meaning, and that the author has not bound."""

    def __init__(self, name: str, is_whole_text: bool = False) -> None:
        super().__init__(f"`{name}` is not bound to a diagram")
        self.name, self.is_whole_text = name, is_whole_text


@dataclass
class Written:
    """What a text says, and what that rests on."""

    operator: Operator = number([])
    bits: set[str] = field(default_factory=set)  # the names that must be bits
    angles: set[str] = field(default_factory=set)
    magnitudes: set[str] = field(default_factory=set)
    gates: dict[str, None] = field(default_factory=dict)  # that have their usual meaning
    bound: list[Diagram] = field(default_factory=list)  # that the author has given names
    wires: tuple[int, int] | None = None  # of the diagram that it is compared with
    summed: int = 0  # the bits of the sums that are being read
    is_instance: bool = False  # it stands for any number of wires, and was read with those
    needs_qubits: bool = False
    has_number: bool = False  # which is an amplitude, so that its square multiplies the map
    is_name: bool = False  # it holds only the author's names, or is H

    @property
    def letters(self) -> set[str]:
        return self.bits | self.angles | self.magnitudes

    def on_bits(self, domain: Domain) -> Diagram:
        """In the decohered calculus, a matrix or a sum of kets is that of the weights."""
        from ....scalable import from_matrix

        rows = [[amplitudes.as_real(value) for value in row] for row in self.operator.rows()]
        entries = [[entry for entry in row if entry is not None] for row in rows]
        if self.needs_qubits or entries != rows:
            raise InputError("it is a map on qubits, and the diagrams beside it are decohered")
        return from_matrix(entries, domain)


def read_written(text: str, where: Location, scope: Scope, wires: tuple[int, int] | None = None) -> Written:
    """0, I and |0…0> take the `wires`, if they are given. Errors are clauses, for the caller to put in a sentence."""
    tokens, written = tokens_of(text), Written(wires=wires)
    if len(tokens) > _MAX_TOKENS:
        raise InputError(f"it has more than {_MAX_TOKENS:,} symbols")
    reader = _Reader(tokens, where, scope, written, 0)
    if name := reader.lone_unbound_name():
        raise Unbound(name, is_whole_text=True)
    written.operator = reader.whole()
    if written.has_number and not all(diagram.can_be(Calculus.DISCARD) for diagram in written.bound):
        raise InputError("a number multiplies a name of a decohered diagram; put it in the `let`, as `scalar(…)`")
    written.is_name = bool(written.bound) and not written.gates or "".join(unbraced(tokens)) == "H"
    if wires and unbraced(tokens) == ["0"]:
        written.operator = of_entries(*wires, {})
    elif wires and wires[0] == wires[1] <= MAX_FACTORS and "".join(unbraced(tokens)) in written.gates.keys() & {"I"}:
        written.operator = reduce(matmul, [GATES["I"]] * wires[0], number([Term()])).drawn_as(identity(wires[0]))
    return written


class _Reader(Tokens):
    def __init__(self, tokens: list[str], where: Location, scope: Scope, written: Written, depth: int) -> None:
        require_shallow(2 * depth, "the groups of this formula", where)
        super().__init__(tokens, where)
        self.scope, self.written, self.depth = scope, written, depth
        self.known = scope.kinds.keys() | scope.bindings.keys()
        self.composes = False

    def lone_unbound_name(self) -> str:
        """The name that all of the text is, as in U, E_1, Enc or |ψ>, if it has no meaning yet."""
        tokens = self.pending[::-1]
        if tokens[:1] + tokens[-1:] == ["|", "⟩"] or tokens[:2] + tokens[-1:] == [r"\ket", "{", "}"]:
            name = self.name_of(tokens[1:-1] if tokens[0] == "|" else tokens[1:])
            return "" if name in self.known or _BIT_NAME.fullmatch(name) else name
        word = "".join(unbraced(tokens))
        name = word if re.fullmatch("[A-Za-z][A-Za-z0-9]+", word) else self.name_of(tokens)
        if name in self.known or name in GATES or name in ("i", "pi") or _is_product(name, {*GATES, *self.known}):
            return ""
        return "" if word[:1] in PAULI_PHASES and word[1:3] == "_\\" else name

    def _inner(self, tokens: list[str]) -> Operator:
        return _Reader(tokens, self.where, self.scope, self.written, self.depth + 1).whole()

    def _real(self, tokens: list[str]) -> Expr:
        return self.scope.substituted(read_number(text_of(tokens), self.where, self.known))

    def _angle(self, tokens: list[str]) -> Expr:
        return self._as_angle(self._real(tokens))

    def _as_angle(self, angle: Expr) -> Expr:
        if angle.is_constant and angle != ZERO:
            raise InputError(f"the angle {angle} has no π, and may count degrees or half turns")
        self.written.angles |= angle.variables()
        return angle

    def _magnitude(self, name: str) -> Operator:
        value = self.scope.substituted(var(name, self.where))
        if "pi" in value.variables() - self.scope.kinds.keys():
            raise InputError("π stands outside an angle")
        self.written.magnitudes |= value.variables()
        return number([Term(value)])

    def _parity(self, tokens: list[str]) -> Expr:
        """aπ, for a sum or a product of bits."""
        value = self._real(["+" if token == r"\oplus" else token for token in tokens])
        if any(node.op in ("/", "^") or node.value.denominator > 1 or node.name == "pi" for node in value.nodes()):
            raise InputError(f"{quoted(text_of(tokens))} is not a whole number")
        self.written.bits |= value.variables()
        return value * PI

    def whole(self) -> Operator:
        terms: list[Operator] = []
        while (sign := self.take({"+", "-"})) or not terms:
            term = self._tensor()
            terms.append(number([MINUS]).after(term) if sign == "-" else term)
        return reduce(add, terms)

    def _tensor(self) -> Operator:
        parts = [self._product()]
        while self.take({r"\otimes"}):
            parts.append(self._product())
        if len(parts) > 1 and self.composes:
            raise InputError("it mixes \\otimes with \\circ or \\cdot between maps; add brackets")
        return reduce(matmul, parts)

    def _product(self) -> Operator:
        """Kets in a row, or bras in a row, are a tensor product. All else is composed from right to left."""
        factors, after_slash = [self._postfixed()], False
        while self.peek() not in _ENDS_PRODUCT:
            operator = self.take({"/", r"\cdot", r"\circ"})
            start, last, factor = self.peek(), factors[-1], self._postfixed()
            self.composes |= bool(operator) and not (last.is_number or factor.is_number)
            if not operator and factor.is_number and (after_slash or start in _DIGITS):
                raise InputError("it is unclear how two numbers that stand side by side are meant; add \\cdot")
            after_slash = operator == "/"
            if after_slash:
                factors.append(number(amplitudes.power(factor.value, Fraction(-1))))
            elif not operator and (last.inputs == factor.inputs == 0 or last.outputs == factor.outputs == 0):
                factors[-1] = last @ factor
            else:
                factors.append(factor)
        return reduce(Operator.after, factors)

    def _postfixed(self) -> Operator:
        names, base = len(self.written.bound), self._atom()
        self.written.has_number |= base.is_number and len(self.written.bound) == names
        return self._raised(base, self.argument()) if self.take({"^"}) else base

    def _raised(self, base: Operator, exponent: list[str]) -> Operator:
        bare = unbraced(exponent)
        if bare == [r"\dagger"]:
            return base.adjoint()
        if bare == ["*"]:
            return base.conjugate()
        if bare in _TRANSPOSE:
            return base.transpose()
        is_tensor = bare[:1] == [r"\otimes"]
        times = exact_value(self._real(bare[1:] if is_tensor else exponent))
        if is_tensor and bare[1:] in (["n"], ["m"], ["k"], ["N"]) and times is None and base.inputs + base.outputs == 1:
            return self._repeated(base, is_bra=bool(base.inputs))
        if base.is_number and not is_tensor:
            if base.value == [MINUS] and times is None:
                return phase(self._parity(exponent))
            if base.value == [IMAGINARY] and times is None:
                self._parity(exponent)  # for its checks: here ⊕ is not +, since i has the period 4
                return phase(self._real(exponent) * PI / 2)
            if times is not None:
                return number(amplitudes.power(base.value, times))
        if times is None or times.denominator > 1 or not 1 <= times <= MAX_FACTORS:
            raise InputError(f"the exponent {quoted(text_of(exponent))} is not a whole number from 1 to {MAX_FACTORS}")
        return reduce(matmul if is_tensor else Operator.after, [base] * int(times))

    def _atom(self) -> Operator:
        token = self.peek()
        if token in ("(", "["):
            return self._inner(self.enclosed())
        if token == MATRIX:
            rows = [row for row in split(self.enclosed(), ROW) if unbraced(row)]
            return of_rows([[self._inner(cell or ["0"]).value for cell in split(row, "&")] for row in rows])
        if token in _DIGITS:
            digits = []
            while digit := self.take(_DIGITS):
                digits.append(digit)
            if self.peek() == r"\frac":
                raise InputError("it may be a mixed number or a product; write + or \\cdot")
            value = self._real(digits)
            return number([] if exact_value(value) == 0 else [Term(value)])
        if self.take({r"\frac"}):
            top, bottom = self._inner(self.argument()), self._inner(self.argument())
            return number(amplitudes.power(bottom.value, Fraction(-1))).after(top)
        if self.take({r"\sum"}):
            return self._sum()
        if self.take({r"\sqrt"}):
            return self._root(self.argument())
        if token in ("|", "⟨", r"\ket", r"\bra", r"\braket", r"\ketbra"):
            return self._dirac(self.pending.pop())
        return self._named()

    def _sum(self) -> Operator:
        """Over bits. It reaches as far as the next + or -."""
        below, above = ("".join(unbraced(self._script(mark))) for mark in "_^")
        found = _OVER_BITS.fullmatch(f"{below}^{above}")
        if found is None:
            raise InputError("a sum is read only over bits, as \\sum_{x,y} and \\sum_{x=0}^1 are")
        names, summand, terms = found[1].split(","), self.pending[::-1], []
        self.written.summed += len(names)
        if self.written.summed > _MAX_SUMMED or self.known.intersection(names):
            raise InputError(f"a sum runs over a name that is in use, or over more than {_MAX_SUMMED} bits")
        summed = self.written.summed
        for bits in product((0, 1), repeat=len(names)):
            scope, self.written.summed = self.scope.copy(), summed
            scope.bindings |= zip(names, map(num, bits), strict=True)
            reader = _Reader(summand, self.where, scope, self.written, self.depth + 1)
            terms.append(reader._tensor())
            self.pending = reader.pending
        self.written.summed = summed - len(names)
        return reduce(add, terms)

    def _root(self, tokens: list[str]) -> Operator:
        name = "".join(unbraced(tokens))
        if name in ("X", "Y", "Z", "NOT") and name not in self.known:
            self._use(f"√{name}")
            return PAULI_PHASES.get(name, PAULI_PHASES["X"])(PI / 2)
        return number(amplitudes.power(self._inner(tokens).value, Fraction(1, 2)))

    def _dirac(self, opener: str) -> Operator:
        if opener in ("|", r"\ket"):
            return self._ket(self.until("⟩") if opener == "|" else self.argument())
        if opener == "⟨":
            bra = self._bra(self.until("|"))
            return bra.after(self._ket(self.until("⟩"))) if self.first_of({"|", "⟨", "⟩"}) == "⟩" else bra
        first = self.argument()
        if opener == r"\bra":
            return self._bra(first)
        if opener == r"\braket" and "|" in first:
            return self._inner(["⟨", *first, "⟩"])
        if self.pending[-1:] != ["{"] and len(first) > 1:
            raise InputError(f"{quoted(opener)} lacks its second argument")
        if opener == r"\braket":
            return self._bra(first).after(self._ket(self.argument()))
        return self._ket(first).after(self._bra(self.argument()))

    def _bra(self, label: list[str]) -> Operator:
        return self._ket(label, is_bra=True).adjoint()

    def _repeated(self, state: Operator, is_bra: bool) -> Operator:
        if self.written.wires is None:
            raise InputError("it is unclear how many wires it has")
        self.written.is_instance = True
        return reduce(matmul, [state] * self.written.wires[not is_bra], number([Term()]))

    def _ket(self, label: list[str], is_bra: bool = False) -> Operator:
        if run := _RUN.fullmatch("".join(unbraced(label)).replace(",", "")):
            return self._repeated(self._ket([run[1]]), is_bra)
        name = self.name_of(label)
        if (bound := self._bound(name)) is not None:
            if bound.inputs:
                raise InputError(f"`{name}` is {bound}, and so it is no ket")
            return bound
        if name and name not in self.known and not _BIT_NAME.fullmatch(name):
            raise Unbound(name)
        parts = split([token for token in label if token != "␣"], ",")
        return reduce(matmul, [qubit for part in parts for qubit in self._qubits(part, len(parts) == 1)])

    def _qubits(self, label: list[str], is_whole: bool) -> list[Operator]:
        shown = "".join(unbraced(label))
        if shown in KETS and shown not in self.known or re.fullmatch("[01+-]+", shown):
            self.written.needs_qubits |= bool(shown.strip("01"))
            return [KETS[symbol] for symbol in ([shown] if shown in KETS else shown)]
        if re.search(r"\.\.|dots|…|⋯", shown):
            raise InputError("a ket or a bra holds an ellipsis")
        if is_whole and re.fullmatch("[01a-z]{2,}", shown):
            return [qubit for symbol in shown for qubit in self._qubits([symbol], is_whole=False)]
        if not re.fullmatch(r"(?:[01a-z_]|(?<=[_0-9])[0-9]|\\oplus|\\cdot|[()])+", shown):
            raise InputError(f"the ket {quoted(shown)} is not made of 0, 1, +, -, ±i and bits")
        angle = self._parity(label)
        known = exact_value(angle.args[0])
        return [ket_of_bit(angle) if known is None else KETS[str(known % 2)]]

    def name_of(self, tokens: list[str]) -> str:
        with suppress(InputError):
            return read_number(text_of(tokens), self.where, self.known).name
        return ""

    def _bound(self, name: str) -> Operator | None:
        diagram = self.scope.bindings.get(name)
        if not isinstance(diagram, Diagram):
            return None
        self.written.bound.append(diagram)
        return of_diagram(name, diagram)

    def _use(self, gate: str) -> None:
        self.written.gates[gate] = None
        self.written.needs_qubits |= gate not in CLASSICAL_GATES

    def _word(self) -> str:
        """The longest known name that the letters ahead start with, or else one letter or command."""
        letters = ""
        while re.fullmatch("[A-Za-z]", self.peek()) and len(letters) < MAX_FACTORS:
            letters += self.pending.pop()
        if letters in _AMBIGUOUS and letters not in self.known:
            raise Unbound(letters)
        words = (letters[:size] for size in range(len(letters), 1, -1))
        word = next((w for w in words if w in self.known or w in GATES or w in ROTATIONS or w in _CALLS), letters[:1])
        if len(word) > 1 and word not in self.known and isinstance(self.scope.bindings.get(word[0]), Diagram):
            raise InputError(f"`{word}` may be one gate, or a product that starts with `{word[0]}`")
        self.pending += letters[len(word) :][::-1]
        if not word and not self.pending:
            raise InputError("it stops short")
        return word or self.pending.pop()

    def _script(self, mark: str) -> list[str]:
        return self.argument() if self.take({mark}) else []

    def _named(self) -> Operator:
        word = self._word()
        if word.lstrip("\\") in _CALLS and word not in self.known:
            return self._call(word.lstrip("\\"))
        subscript, exponent = self._script("_"), self._script("^")
        subscript = subscript or self._script("_")
        spelled = [r"\mathit", "{", word, "}"] if word.isalpha() and len(word) > 1 else [word]
        spelled += ["_", "{", *subscript, "}"] * bool(subscript)
        while self.take({"'"}):
            spelled.append("'")
        name = self.name_of(spelled)
        if exponent:
            is_map = name in GATES or name in ROTATIONS or isinstance(self.scope.bindings.get(name), Diagram)
            # R^†(α) is R(α)^†, but in X^a (-1)^b the brackets hold a factor.
            is_call = is_map and not any(map(_BIT_NAME.fullmatch, exponent)) and self._holds_number()
            self.pending += [*(["(", *self.enclosed(), ")"] if is_call else []), "^", "{", *exponent, "}"][::-1]
        if (bound := self._bound(name)) is not None:
            if self._holds_number():
                raise InputError(f"`{name}` is bound to a diagram, and takes no argument")
            return bound
        if name in self.known:
            return self._magnitude(name)
        if subscript and word in PAULI_PHASES and word not in self.known and "\\" in text_of(subscript):
            self._use(f"{word}(…)")
            return PAULI_PHASES[word](self._angle(subscript))
        return self._usual(name, word)

    def _usual(self, name: str, word: str) -> Operator:
        if name in ROTATIONS and self._holds_number():
            self._use(f"{name}(…)")
            return ROTATIONS[name](self._angle(self.enclosed()))
        if name in GATES:
            if self._holds_number():
                raise InputError(f"the gate `{name}` takes no argument")
            self._use(name)
            return self._gate_power(name, self.argument()) if self.take({"^"}) else GATES[name]
        if name == "e" and self.take({"^"}):
            return self._exponential(self.argument())
        if name == "i":
            return number([IMAGINARY])
        if not name:
            raise InputError(f"{quoted(word)} is not understood")
        if name[0].isupper():
            raise Unbound(name)
        return self._magnitude(name)

    def _holds_number(self) -> bool:
        """Whether brackets follow that hold an argument, and not a map to multiply by."""
        if self.peek() not in ("(", "["):
            return False
        try:
            names = self._real(Tokens(self.pending[::-1], self.where).enclosed()).variables()
        except PastLimit:
            raise
        except InputError:
            return False
        return not any(name[0].isupper() and name not in self.scope.kinds for name in names)

    def _gate_power(self, name: str, exponent: list[str]) -> Operator:
        bare = unbraced(exponent)
        if bare[:1] == ["("]:
            raise InputError(f"{quoted(text_of(exponent))} may number a qubit")
        if bare == ["-", "1"]:
            return GATES[name].adjoint()
        is_number = bare not in (*_TRANSPOSE, ["*"], [r"\dagger"]) and r"\otimes" not in bare
        if name in PAULI_PHASES and is_number:
            value = self._real(exponent)
            self.written.needs_qubits = True
            return PAULI_PHASES[name](value * PI if value.is_constant else self._parity(exponent))
        return self._raised(GATES[name], exponent)

    def _call(self, function: str) -> Operator:
        is_enclosed = self.pending[-1:] in (["("], ["["], ["{"])
        if is_enclosed:
            tokens = self.enclosed()
        elif self.take({r"\frac"}):
            tokens = [r"\frac", "{", *self.argument(), "}", "{", *self.argument(), "}"]
        else:
            tokens = self.argument() + (["_", "{", *self.argument(), "}"] if self.take({"_"}) else [])
        if not is_enclosed and (self.peek() in ("/", "^") or self.name_of([self.peek()]) not in ("", "e", *GATES)):
            raise InputError(f"it is unclear how far the argument of {function} reaches; add brackets")
        if function == "exp":
            return self._exponential(tokens)
        return number((amplitudes.cosine if function == "cos" else amplitudes.sine)(self._angle(tokens)))

    def _exponential(self, exponent: list[str]) -> Operator:
        """e^(iθ), or e^(iθP) = cos θ + i sin θ P for a product of Paulis P."""
        places = [k for k, token in enumerate(exponent) if token in ("I", *PAULI_PHASES) and token not in self.known]
        start, end = (places[0], places[-1] + 1) if places else (0, 0)
        if not places:
            return phase(self._as_angle(amplitudes.divided(self._real(exponent), "i")))
        paulis = [token for token in exponent[start:end] if token != r"\otimes"]
        if exponent[start - 1 : start] + exponent[end : end + 1] == ["(", ")"]:
            start, end = start - 1, end + 1
        if len(paulis) != len(places):
            raise InputError("the exponent of e is not i times an angle times a product of Paulis")
        multiple = self._real([*exponent[:start], "Z", *exponent[end:]])
        angle = self._as_angle(amplitudes.divided(amplitudes.divided(multiple, "Z"), "i"))
        for pauli in paulis:
            self._use(pauli)
        unit, string = (reduce(matmul, [GATES[name] for name in names]) for names in ("I" * len(paulis), paulis))
        self.written.needs_qubits = True
        sine = amplitudes.product([IMAGINARY], amplitudes.sine(angle))
        return number(amplitudes.cosine(angle)).after(unit) + number(sine).after(string)


def _is_product(word: str, names: set[str]) -> bool:
    return word not in _AMBIGUOUS and all(letter in names for letter in word.removeprefix("i"))
