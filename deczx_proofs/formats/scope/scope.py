"""The parameters, assumptions and definitions that are in force at one place in a file."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from typing import Self

from ...diagram.diagram import Diagram
from ...diagram.ranges import require_parameters_in_range
from ...exact.angles import require_angle
from ...exact.domain import PROB, WEIGHT, Comparison, Domain
from ...exact.errors import InputError, Location, TooLarge, Undecided
from ...exact.expr import Expr, brief, var
from ...exact.limits import MAX_PARAMETERS
from ...exact.names import PI, canonical_name
from ...exact.points import require_interior
from ...exact.ranges import require_defined
from ...families.build import Builder
from ...families.claim import INSTANCES, Condition, FamilyClaim, Statement, bearing_on, comparisons_left
from ...families.faults import require_no_fault
from ...families.integers import constraints_of, solve
from ...families.meaning import Meaning
from ...families.terms import BINARY, BIT, CONSTANT, DIMENSIONS, SIZE, Term, named
from ...kernel.claim import Claim
from ...stopping import charged_to, while_reading
from .limits import MAX_ASSUMPTIONS, MAX_EXPANDED_SIZE, MAX_NAME_BYTES
from .names import DECLARATIONS, FAMILY_DECLARATIONS, RESERVED
from .numbers import require_computable, require_short, written_length
from .reading import FigureOptions

ANGLE = "angle"
_AS_REAL = {PROB: PROB, WEIGHT: WEIGHT, BIT: PROB, SIZE: WEIGHT}


class Scope(ABC):
    """`kinds` maps each parameter to the word that declared it, and `bindings` each `let` name to its value.

    `terms` has what only a family can hold: the vectors and matrices, and each `let` name that stands for a term.

    `let` can name a file of any format, so readers are handed a scope, and `dzx.Scope` supplies the language.
    """

    def __init__(self, figure_options: FigureOptions | None = None) -> None:
        self.kinds: dict[str, str] = {}
        self.bindings: dict[str, Expr | Diagram] = {}
        self.assumptions: list[Comparison] = []
        self.terms: dict[str, Term] = {}
        self.conditions: list[Condition] = []  # the assumptions that mention a size, a bit or a term
        self._order: list[Comparison | Condition] = []
        self.rule_names: Mapping[str, tuple[str, ...]] = {}  # the author's own, as they are cited over signs
        # Each figure in ordinary ZX as it was read, and on qubits with PyZX's values. All copies share the list.
        self.ordinary: list[tuple[Diagram, Diagram]] = []
        self.figure_options = figure_options or FigureOptions()
        self._uses_pi = False
        self._expanded_size = 0

    def copy(self) -> Self:
        inner = copy(self)
        inner.kinds, inner.bindings = self.kinds.copy(), self.bindings.copy()
        inner.assumptions, inner.terms = self.assumptions.copy(), self.terms.copy()
        inner.conditions, inner._order = self.conditions.copy(), self._order.copy()
        return inner

    def among_ordinary(self) -> Self:
        """For a box among ordinary spiders. By itself, a figure with no phases is read as a decohered diagram."""
        inner, twins = self.copy(), {id(read): usual for read, usual in self.ordinary}
        inner.bindings = {name: twins.get(id(value), value) for name, value in self.bindings.items()}
        return inner

    @property
    def domain(self) -> Domain:
        """That of the single real parameters. A bit counts as a prob here, and a size as a weight."""
        kinds = {name: _AS_REAL[kind] for name, kind in self.kinds.items() if kind in _AS_REAL}
        return Domain({name: kinds[name] for name in kinds if name not in self.terms}, tuple(self.assumptions))

    def builder(self, where: Location | None = None) -> Builder:
        return Builder(self.kinds, self.terms, where)

    def varies(self, names: Iterable[str]) -> bool:
        """Whether one of these is a size, a bit, a vector or a matrix."""
        return any(name in self.terms or self.kinds.get(name) in FAMILY_DECLARATIONS for name in names)

    @abstractmethod
    def run(self, text: str, file: str, line: int = 1, column: int = 1) -> None:
        """Carry out `prob`, `weight`, `angle`, `assume` and `let` statements, such as those in a figure's comments."""

    def variable(self, name: str, where: Location | None) -> Expr:
        """A parameter, or the angle `pi`. The two are written alike, so one file cannot have both."""
        self._uses_pi |= name not in self.kinds
        return var(name, where)

    def declare(self, name: str, kind: str, where: Location | None = None, dimensions: Sequence[Expr] = ()) -> None:
        name = _usable(name, where)
        if kind not in (*DECLARATIONS, *FAMILY_DECLARATIONS):
            raise InputError(f"a parameter is a prob, a weight or an angle, not {brief(kind)}.", where)
        if len(dimensions) not in DIMENSIONS[kind]:
            usage = {SIZE: f"`size {name}`", BINARY: f"`binary {name}[rows, columns]`"}
            raise InputError(f"write {usage.get(kind, f'`{kind} {name}`, or `{kind} {name}[n]` for a vector')}.", where)
        if name in self.kinds or name in self.bindings or name in self.terms:
            before = f"declared by `{self.kinds[name]}`" if name in self.kinds else "defined by `let`"
            raise InputError(f"`{name}` is already {before}. Remove one of the two, or choose another name.", where)
        if name == PI and self._uses_pi:
            raise InputError("`pi` is used above as the angle π. Give the parameter another name.", where)
        if len(self.kinds) >= MAX_PARAMETERS:
            raise InputError(f"this is past the limit of {MAX_PARAMETERS:,} parameters. Split the file.", where)
        if dimensions:
            self.terms[name] = named(name, kind, *map(self.builder(where).term, dimensions), where=where)
        self.kinds[name] = kind

    def bind(self, name: str, value: Expr | Diagram | Term, where: Location | None = None) -> None:
        """What was built from an earlier `let` of this name keeps the earlier value."""
        name = _usable(name, where)
        if name in self.kinds:
            raise InputError(
                f"`{name}` is a parameter, declared by `{self.kinds[name]}`, so `let` cannot give it a value. "
                "Remove the declaration, or choose another name.",
                where,
            )
        if isinstance(value, Term):
            self.bindings.pop(name, None)
            self.terms[name] = value
        else:
            self.terms.pop(name, None)
            self.bindings[name] = value

    def substituted(self, value: Expr) -> Expr:
        """`value` with the names that `let` binds replaced."""

        def combine(node: Expr, operands: list[Expr]) -> Expr:
            bound = self.bindings.get(node.name) if node.op == "var" else None
            if bound is not None and not isinstance(bound, Expr):
                raise InputError(f"`{node.name}` is a diagram and not a number; draw it as a box")
            return bound or Expr(node.op, tuple(operands), node.value, node.name, node.where)

        return value.fold(combine) if value.variables() & self.bindings.keys() else value

    def assume(self, assumption: Comparison | Condition) -> None:
        if len(self._order) >= MAX_ASSUMPTIONS:
            raise InputError(
                f"this is past the limit of {MAX_ASSUMPTIONS:,} assumptions. Split the file.", assumption.where
            )
        if isinstance(assumption, Condition) or self.varies(assumption.variables()):
            self._assume_of_family(self._condition(assumption))
        else:
            self._assume_of_reals(assumption)
        self._order.append(assumption)

    def _condition(self, assumption: Comparison | Condition) -> Condition:
        term = self.builder(assumption.where).term
        return Condition(term(assumption.left), assumption.op, term(assumption.right), assumption.where)

    def _assume_of_family(self, condition: Condition) -> None:
        where = condition.where
        if angles := sorted(name.name for name in condition.gap.names if name.kind in (ANGLE, CONSTANT)):
            raise InputError(f"`{angles[0]}` is an angle, and nothing can be assumed about angles. Remove this.", where)
        with _checking(where):
            if solve(constraints_of([*self.conditions, condition])) is None:
                raise InputError(
                    f"no size satisfies `assume {condition}` together with the assumptions above it, so anything "
                    "would follow. Correct or remove it."
                )
        if not condition.gap.names and comparisons_left([condition], Meaning()) is None:
            raise InputError(f"`assume {condition}` is false, so anything would follow. Correct or remove it.", where)
        self.conditions.append(condition)

    def _assume_of_reals(self, assumption: Comparison) -> None:
        where, sides = assumption.where, (assumption.left, assumption.right)
        names = self.admit(sides, where)
        if angles := self._angles(names):
            raise InputError(f"`{angles[0]}` is an angle, and nothing can be assumed about angles. Remove this.", where)
        before = self.domain.around(names)
        with _checking(where):
            for side in sides:
                while_reading(require_defined, side, before)
            while_reading(require_interior, Domain(before.kinds, (*before.assumptions, assumption)))
        self.assumptions.append(assumption)

    def claim(
        self,
        name: str,
        lhs: Diagram | Term,
        relation: str,
        rhs: Diagram | Term,
        cites: Sequence[str] = (),
        where: Location | None = None,
    ) -> Statement:
        """The claim on the part of the domain that bears on it. Its parameters are in range."""
        accepts_instances, cites = INSTANCES in cites, [cite for cite in cites if cite != INSTANCES]
        if isinstance(lhs, Diagram) and isinstance(rhs, Diagram) and not self._is_family(lhs, rhs):
            with charged_to(name, where):
                domain, angles = self.domain_of([lhs, rhs], where)
            return Claim(name, lhs, relation, rhs, domain, tuple(cites), where, angles)
        try:
            left, right = self.builder(where).sides(lhs, rhs)
            self.spend(left.weight + right.weight, where)
            assumptions = bearing_on(left.names | right.names, list(map(self._condition, self._order)))
            family = FamilyClaim(name, left, relation, right, assumptions, tuple(cites), where, accepts_instances)
            with charged_to(name, where), _checking(where):
                while_reading(require_no_fault, family)
            return (family.is_ordinary and family.instance()) or family
        except InputError as error:
            raise error.at(where) from None

    def _is_family(self, *sides: Diagram) -> bool:
        if not self.conditions and not self.varies(self.kinds):
            return False
        names = set().union(*(side.variables() for side in sides))
        names |= self.domain.around(names).kinds.keys()
        return self.varies(names) or any(name.name in names for each in self.conditions for name in each.gap.names)

    def domain_of(self, sides: Sequence[Diagram], where: Location | None) -> tuple[Domain, tuple[str, ...]]:
        names: set[str] = set()
        for side in sides:
            self.spend(len(side.wiring.edges), where)
            names |= self.admit(side.expressions(), where)
        domain = self.domain.around(names)
        for side in sides:
            if self._angles(names):
                self.require_no_angle(side.magnitudes(), where)
            with _checking(where):
                while_reading(require_parameters_in_range, side, domain)
            _require_angles_defined(side.angles(), where)
        return domain, tuple(name for name in self._angles(names) if name in self.kinds)

    def admit(self, numbers: Iterable[Expr], where: Location | None) -> set[str]:
        """Refuse numbers that are past a limit, before anything writes them out. Returns the parameters in them."""
        listed = list(numbers)
        self.spend(sum(number.size for number in listed), where)
        uses = Counter(map(id, listed))
        distinct = {id(number): number for number in listed}.values()
        require_short(sum(written_length(number, where) * uses[id(number)] for number in distinct), where)
        names: set[str] = set()
        for number in dict.fromkeys(distinct):
            require_computable(number, where)
            names |= number.variables()
        return names

    def require_no_angle(self, numbers: Iterable[Expr], where: Location | None) -> None:
        for number in dict.fromkeys(numbers):
            if angles := self._angles(number.variables()):
                raise InputError(
                    f"`{angles[0]}` is an angle, and a weight, a probability or a scalar cannot depend on one. For a "
                    "phase, use `zspider` or `xspider`; for a number, declare a `weight` or a `prob`.",
                    number.where or where,
                )

    def _angles(self, names: Iterable[str]) -> list[str]:
        return sorted(name for name in names if self.kinds.get(name, ANGLE if name == PI else "") == ANGLE)

    def spend(self, size: int, where: Location | None) -> None:
        """A short file can ask for the same large diagram any number of times, so the total is limited too."""
        self._expanded_size += size
        if self._expanded_size > MAX_EXPANDED_SIZE:
            raise InputError(
                f"with `let` expanded, the diagrams up to here are past the limit of {MAX_EXPANDED_SIZE:,} spiders, "
                "edges and terms of numbers in one file. Split the file.",
                where,
            )


def _require_angles_defined(angles: list[Expr], where: Location | None) -> None:
    for angle in dict.fromkeys(angles):
        with _checking(angle.where or where):
            require_angle(angle)


def _usable(name: str, where: Location | None) -> str:
    name = canonical_name(name)
    if name in RESERVED:
        raise InputError(f"`{name}` is a reserved word. Choose another name.", where)
    if not name.isidentifier():
        raise InputError(f"{brief(name)!r} is not a name. Use letters, digits and `_`, with a letter first.", where)
    if len(name.encode()) > MAX_NAME_BYTES:
        raise InputError(f"this name is past the limit of {MAX_NAME_BYTES} bytes. Shorten it.", where)
    return name


@contextmanager
def _checking(where: Location | None) -> Iterator[None]:
    """Give errors a place. What the solver cannot settle is left to the prover, which asks again and reports it."""
    try:
        yield
    except InputError as error:
        raise error.at(where) from None
    except TooLarge as error:
        raise InputError(f"this is past a limit: {error}. Use simpler numbers.", where) from None
    except Undecided:
        return
