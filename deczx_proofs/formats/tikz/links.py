"""Turns each sign of a chain into a claim, a definition, or the reason why it is neither."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from ...exact.errors import InputError, Undecided, Undefined
from ...verdicts import DEFINED
from ..scope import PI, Entry, Scope, Skip, skipped
from ..scope.conventions import Convention
from .boxes import Box
from .building import Built, build
from .definitions import Definition, Definitions, box_name, fits, mentions, require_definable
from .dirac import Unbound, read_written
from .families import family_of
from .labels import LOWER_SIGN
from .limits import Budget, PastLimit
from .signs import RELATIONS, Sign
from .sketch import Sketch, Term
from .source import quoted
from .texts import is_condition, is_separator, may_weaken
from .totals import require_no_total, total_named
from .vocabulary import read_label

_MAX_RECALLED = 30  # spiders
_ROTATION = re.compile(r"[RXYZ][^&]*[(\[_^]|\\sqrt\s*\{?\s*[A-Z]")
_NAME = r"(?:\\[a-z]+ (?=\\|[A-Za-z]))?(?:[^\W\d_]+|\\[A-Za-z]+ )(?:_[\w\\ ]+)?'*"
_OTHER_NAME = re.compile(rf"(?!\\sqrt)(?:{_NAME}(?:\([^()]*\))?|⟨{_NAME}\|)")
_DRESS = re.compile(  # what a name loses, though it may make another map of it
    r"\\(?:mathbf|textbf|bm|boldsymbol)\b"
    r"|(?:\\(?:overline|bar|(?:wide)?(?:tilde|hat))|[_^])\s*\{\s*[^{}\\\s][^{}\s][^{}]*\}"
)
_QUDITS = re.compile("qu(?:tr|d|p)it", re.IGNORECASE)
_STATE_IT = "State the family in a claims file."
_SOME_SIZES = "it fails at some sizes, but the picture may not allow those"
_AS_DRAWN = "it is not clear what the dots stand for, and the equation does not hold as it is drawn"


@dataclass
class _Reading:
    """Some sides of a chain, with their defined boxes written out."""

    terms: dict[int, Term]
    used: dict[int, list[Definition]]
    built: Built
    scope: Scope


@dataclass
class Links:
    """The sides of a chain share one calculus and one range for each parameter, unless they cannot.

    There is one more side than there are signs. Ask for the entries in order, since one may define a box.
    """

    sides: Sequence[Term | InputError]
    signs: Sequence[Sign]
    scope: Scope
    definitions: Definitions
    size: Budget
    conditions: tuple[str, ...] = ()
    nearby: tuple[str, ...] = ()  # from the prose, so that they may be about something else
    _together: list[_Reading | None] = field(default_factory=list)

    def entry(self, k: int) -> Entry:
        try:
            return self._definition(k) or self._claim(k)
        except PastLimit:
            raise
        except (InputError, Undecided) as error:
            return skipped("", self.signs[k].where, error)

    def _read(self, positions: Sequence[int]) -> _Reading:
        terms, used, scope = dict[int, Term](), dict[int, list[Definition]](), self.scope.copy()
        for k in positions:
            side = self.sides[k]
            if isinstance(side, InputError):
                raise side
            expanded = {sketch: self.definitions.expanded(sketch) for sketch in side.sketches}
            operands = [[expanded[factor][0] for factor in factors] for factors in side.operands]
            terms[k], used[k] = Term(operands, side.operator), [d for _, found in expanded.values() for d in found]
        built = build([sketch for term in terms.values() for sketch in term.sketches], scope, True)
        return _Reading(terms, used, built._replace(conditions=(*built.conditions, *self.conditions)), scope)

    def _pair(self, k: int) -> _Reading:
        if not self._together:
            self._together.append(None)
            with suppress(InputError):
                self._together[0] = self._read([j for j, side in enumerate(self.sides) if isinstance(side, Term)])
        whole = self._together[0]
        return whole if whole and k in whole.terms and k + 1 in whole.terms else self._read([k, k + 1])

    def _claim(self, k: int) -> Entry:
        try:
            return self._stated(k, self._pair(k))
        except PastLimit:
            raise
        except InputError as error:
            with suppress(InputError):
                return self._for_every_box(k, error)
            raise

    def _for_every_box(self, k: int, error: InputError) -> Entry:
        """Boxes with no known meaning are cut out of both sides. What holds without them holds whatever they are."""
        sides = [side.sketches for side in self.sides[k : k + 2] if isinstance(side, Term)]
        if list(map(len, sides)) != [1, 1] or self.signs[k].relation == "!=":
            raise error
        (left,), (right,) = sides
        one, other = self._unknown_boxes(left), self._unknown_boxes(right)
        typed = [[(box_name(box.label), _DRESS.findall(box.label)) for box in boxes] for boxes in (one, other)]
        if not one or typed[0] != typed[1] or not all(map(fits, one, other)):
            raise error
        opened = [Term([[left.opened(one)]]), Term([[right.opened(other)]])]
        links = Links(opened, self.signs[k : k + 1], self.scope, self.definitions, self.size, self.conditions)
        entry, skip = links._stated(0, links._read([0, 1])), skipped("", self.signs[k].where, error)
        listed = ", ".join(map(quoted, dict.fromkeys(box_name(box.label) for box in one)))
        notes = (f"the claim is for any map in place of {listed}, whose wires are its last outputs", *entry.notes)
        return replace(entry, notes=notes, excuse=skip.reason or "", cause=skip.cause, setting=skip.setting)

    def _unknown_boxes(self, sketch: Sketch) -> list[Box]:
        def is_unknown(box: Box) -> bool:
            is_named = any(map(str.isalpha, box_name(box.label)))
            try:
                return is_named and not (
                    box.let_in(sketch.scope) or self.definitions.of(box) or _has_meaning(box, sketch)
                )
            except InputError:
                return is_named

        return sorted(
            filter(is_unknown, sketch.boxes), key=lambda box: (box_name(box.label), -box.node.at.y, box.node.at.x)
        )

    def _stated(self, k: int, read: _Reading) -> Entry:
        sign = self.signs[k]
        if sign.relation not in RELATIONS.values():
            raise InputError(f"the sign {quoted(sign.relation)} is unknown. Write =, or a plain macro for it.")
        _require_qubits(sign, read.terms[k].sketches + read.terms[k + 1].sketches)
        return self._family(k, read) or self._as_drawn(k, read)

    def _family(self, k: int, read: _Reading) -> Entry | None:
        sign, left, right, built = self.signs[k], read.terms[k], read.terms[k + 1], read.built
        sketches = left.sketches + right.sketches
        is_exact = built.usual is not None and built.usual.demand not in (None, Convention.ANY_SCALAR)
        if len(sketches) != 2 or not any(sketch.dots for sketch in sketches) or left.boxes + right.boxes or is_exact:
            return None
        link, notes = built.link(left, sign, right, may_differ=True)
        try:
            family = family_of(sketches[0], link, sketches[1], read.scope)
        except PastLimit:
            raise
        except InputError:  # a label is out of range at some size, say
            return None
        if family is None:
            return None
        notes = [*built.notes, *(note for sketch in sketches for note in sketch.notes), *notes, *family.notes]
        entry = self._excused(k, read, Entry("", sign.where, family.claim, notes=tuple(dict.fromkeys(notes))))
        if not family.is_exact or built.conditions or any(map(is_condition, sign.remarks)):
            entry = replace(entry, cause=_SOME_SIZES, excuse=f"{_SOME_SIZES}. {_STATE_IT}")
        with suppress(InputError):
            entry = replace(entry, fallback=self._as_drawn(k, read))
        return entry

    def _as_drawn(self, k: int, read: _Reading) -> Entry:
        sign, left, right, built = self.signs[k], read.terms[k], read.terms[k + 1], read.built
        link, notes = built.link(left, sign, right)
        require_no_total(link.lhs.variables() | link.rhs.variables(), sign.where)
        self.size.spend(len(link.lhs.wiring.edges) + len(link.rhs.wiring.edges), sign.where)
        claim = read.scope.copy().claim("equation", link.lhs, link.relation, link.rhs, link.cites, sign.where)
        sketches, used = left.sketches + right.sketches, read.used[k] + read.used[k + 1]
        notes = [*built.notes, *(note for sketch in sketches for note in sketch.notes), *notes]
        notes += [f"{quoted(definition.box.label)} is as defined at {definition.where}" for definition in used]
        entry = Entry("", sign.where, claim, notes=tuple(dict.fromkeys(notes)), usual=link.usual)
        if any(sketch.dots for sketch in sketches):
            excuse = f"{_AS_DRAWN}. The drawing may be no instance of what is meant. {_STATE_IT}"
            return replace(entry, is_instance=True, cause=_AS_DRAWN, excuse=excuse)
        return self._excused(k, read, entry)

    def _excused(self, k: int, read: _Reading, entry: Entry) -> Entry:
        """A sign that may be a definition is not refuted, nor is one with a name that may have another."""
        sign, left, right = self.signs[k], read.terms[k], read.terms[k + 1]
        labels = [box.label for side in self.sides[k : k + 2] if isinstance(side, Term) for box in side.boxes]
        labels += [box.label for box in left.boxes + right.boxes]
        for name, where in self.definitions.doubted.items():
            if any(mentions(label, name) for label in labels):
                cause = f"it fails, but {quoted(name)} may have another meaning"
                return replace(entry, cause=cause, excuse=f"{cause}, as at {where}. Define it with `:=` above.")
        if tie := next((sketch.tie for sketch in left.sketches + right.sketches if sketch.tie), None):
            skip = skipped("", sign.where, tie)
            return replace(entry, cause=skip.cause, excuse=skip.reason or "")
        names = {name for sketch in left.sketches + right.sketches for name in sketch.names} - {PI}
        for text in filter(is_condition, (*read.built.conditions, *sign.remarks, *self.nearby)):
            if may_weaken(text, names - self.scope.kinds.keys() if text in self.nearby else names):
                cause = f"it fails, but {quoted(text)} is not read, and may make it hold"
                return replace(entry, cause=cause, excuse=f"{cause}. Say that with `assume`, `let` or in the diagrams.")
        if any(box.is_controlled and _ROTATION.search(box.label) for box in left.boxes + right.boxes):
            cause = "it fails, but authors differ on the global phase of a rotation, and a control makes that matter"
            return replace(entry, cause=cause, excuse=f"{cause}. Write its matrix in the box.")
        if _has_own_parameters(left, right):
            cause = "it fails, but the sides share no parameter, so those of one may depend on those of the other"
            return replace(
                entry, cause=cause, excuse=f"{cause}. Bind them with `let`, or declare them if they are free."
            )
        if sign.defines and not any(_is_let(side) for side in self.sides[k : k + 2]):
            cause = "the sides of `:=` differ in their usual meanings, and neither is a box that it could define"
            return replace(entry, cause=cause, excuse=f"{cause}. Write = if it is a claim.")
        return entry

    # Definitions

    def _definition(self, k: int) -> Entry | None:
        sign, subject = self.signs[k], self._subject(k)
        if subject is None:
            return None
        box, other = subject
        name = box_name(box.label)
        self.definitions.subjects.add(name)
        self._together.clear()
        if not sign.defines and (earlier := self.definitions.by_name.get(name)) and fits(earlier.box, box):
            self.definitions.doubted[name] = sign.where  # this may be a claim, or a new definition
            return None
        try:
            body = self._body(box, other, sign)
        except InputError:
            if sign.defines:  # its usual meaning, or its earlier one, no longer holds
                self.definitions.by_name[name] = Definition(box, None, sign.where)
            raise
        self.definitions.doubted.pop(name, None)
        self.definitions.by_name[name] = Definition(box, body, sign.where)
        if is_as_usual(self.sides[2 * k + 1 - other], body, self.scope):
            del self.definitions.by_name[name]
        return Entry("", sign.where, reason=f"it defines {quoted(box.label)}", marked=True, listed_as=DEFINED)

    def _subject(self, k: int) -> tuple[Box, int] | None:
        """The box that the sign may define, and the position of the other side.

        A plain `=` defines only a box that opens the chain and has no usual meaning.
        """
        sign = self.signs[k]
        first, second = (k + 1, k) if sign.defines == "=:" else (k, k + 1)
        for here, other in ((first, second), (second, first)):
            box, sketch = _lone_box(self.sides[here])
            if box is None or sketch is None or box.let_in(sketch.scope) or sign.relation != "=":
                continue
            if sign.defines and here == first:
                return box, other
            is_new = box_name(box.label) not in self.definitions.by_name
            if (here == 0 or (sign.defines and is_new)) and _is_free_name(box, sketch):
                return box, other
        return None

    def _body(self, box: Box, k: int, sign: Sign) -> Sketch:
        read = self._read([k])
        term = read.terms[k]
        body = max(term.sketches, key=lambda sketch: len(sketch.edges) + len(sketch.items), default=None)
        factors = [sketch for sketch in term.sketches if sketch is not body]
        is_product = len(term.operands) == 1
        if body is None or not is_product or any(factor.items or factor.boxes or factor.loops for factor in factors):
            raise InputError(f"{quoted(box.label)} can only be defined by one picture. Bind it with `let`.")
        if (body.inputs, body.outputs) != (box.inputs, box.outputs):
            raise InputError(
                f"{quoted(box.label)} is drawn as {box.inputs} -> {box.outputs}, and its definition as {body.inputs} "
                f"-> {body.outputs}. Give both the same inputs and outputs."
            )
        if condition := next(filter(is_condition, (*read.built.conditions, *sign.remarks)), None):
            raise InputError(f"{quoted(condition)} may limit the definition of {quoted(box.label)}. Use `let`.")
        require_definable(body)
        return replace(body, scalars=[item for sketch in (*factors, body) for item in sketch.scalars])


def _require_qubits(sign: Sign, sketches: list[Sketch]) -> None:
    """Qudit rules are drawn in the same styles, so only the name of a file can tell."""
    places = [sign.where, *(sketch.where for sketch in sketches)]
    names = (part for place in places for part in PurePath(place.file).parts[-3:])
    name = next(filter(_QUDITS.search, names), None)
    if name and not any(Convention.QUBITS in sketch.conventions.stated for sketch in sketches):
        cause = f"{quoted(name)} may hold qudit diagrams, and only qubits are read"
        advice = f"If these are qubits, write `% deczx: {Convention.QUBITS}`."
        raise Skip(f"{cause}. {advice}", sign.where, cause, f"{Convention.QUBITS}  # if they are")


def _has_own_parameters(left: Term, right: Term) -> bool:
    """As in the Euler rule, where the prose gives the angles of one side. One name for another may be a slip."""
    one, other = (
        {name for sketch in side.sketches for name in sketch.names - sketch.scope.kinds.keys()} - {PI, LOWER_SIGN}
        for side in (left, right)
    )
    return (
        bool(one and other)
        and len(one | other) > 2
        and one.isdisjoint(other)
        and not any(map(total_named, one | other))
    )


def _lone_box(side: Term | InputError) -> tuple[Box | None, Sketch | None]:
    factors = side.sketches if isinstance(side, Term) else []
    if len(factors) == 1 and not factors[0].dots and not any(is_separator(box.node) for box in factors[0].boxes):
        return factors[0].lone_box, factors[0]
    return None, None


def _is_let(side: Term | InputError) -> bool:
    box, sketch = _lone_box(side)
    return bool(box and sketch and box.let_in(sketch.scope))


def is_as_usual(side: Term | InputError, body: Sketch, scope: Scope) -> bool:
    """Whether a definition only recalls a usual gate or ket. Formulas that hold the name can then still be read."""
    with suppress(InputError, Undecided, Undefined):
        if isinstance(side, Term) and len(body.items) <= _MAX_RECALLED:
            usual = build([*side.sketches, body], scope.copy(), True).usual
            return usual is not None and usual.agree(side, Term([[body]]))
    return False


def _is_free_name(box: Box, sketch: Sketch) -> bool:
    """A formula that cannot be read is no name, so an equation about it is a claim."""
    try:
        read_written(box.label, box.node.where, sketch.scope)
    except InputError as error:
        return (isinstance(error, Unbound) and error.is_whole_text) or bool(_OTHER_NAME.fullmatch(box_name(box.label)))
    return False


def _has_meaning(box: Box, sketch: Sketch) -> bool:
    try:
        read_label(box.label, box.node, sketch.scope)
    except InputError:
        return False
    return True
