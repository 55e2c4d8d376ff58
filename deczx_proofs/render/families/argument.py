"""Tells the proof of a family as a row of blocks, for LaTeX and SVG alike. The words are in argument.j2."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from ...diagram.diagram import Diagram
from ...exact.expr import Expr, brief, num, var
from ...families.arrows.method import ARROWS
from ...families.cases import name_in, values_in
from ...families.checker import COUNTEREXAMPLE, CheckedFamily, Proof
from ...families.claim import FamilyClaim
from ...families.meaning import Meaning, Values, literal
from ...families.records import read_number, read_values
from ...families.terms import BINARY, BIT, Term
from ...kernel.checker import Checked
from ...kernel.records import DERIVATION
from ..limits import MAX_PARTS_OF_A_PROOF, MAX_PRINTED_NUMBER
from ..story import Link, Story
from .arrows import derivation
from .lifting import is_nothing, lifted
from .numbers import expr_of, tidied
from .sides import scenes_of

Setting = tuple[Expr, Expr]  # a name and its value


class Phrase(NamedTuple):
    """With a `number` it is a heading, and starts a paragraph."""

    kind: str
    about: Mapping[str, Any] = {}
    number: str = ""
    is_first: bool = True  # no method of its kind has been explained above it


class Shown(NamedTuple):
    """`text` takes the place of a story that cannot be drawn, with the `laws` that it uses."""

    story: Story | None
    text: str
    laws: Sequence[str] = ()


Block = Phrase | Shown | Checked


def relation_shown(proof: Proof) -> str:
    return "!=" if proof.step["method"] == COUNTEREXAMPLE else proof.goal.relation


def statement(proof: Proof) -> Shown:
    """What it shows of its goal, in the notation that suits the proof."""
    claim, relation = proof.goal, relation_shown(proof)
    assert isinstance(claim, FamilyClaim)
    scenes = scenes_of([claim.lhs, claim.rhs], claim.calculus, proof.step["method"] in ("registers", ARROWS))
    text = f"{brief(claim.lhs, MAX_PRINTED_NUMBER)} {relation} {brief(claim.rhs, MAX_PRINTED_NUMBER)}"
    return Shown(Story(scenes, [Link(relation)]) if scenes else None, text)


def argument(checked: CheckedFamily, detail: str, highlight: bool, explained: set[str]) -> list[Block]:
    """`explained` has the methods that the reader has met, and gains those of this proof."""
    return list(_Teller(detail, highlight, explained).proof(checked.proof, ""))


class _Part(NamedTuple):
    """The last `hubs` inputs of its goal stand for spiders. If `is_routine`, no steps means no picture."""

    heading: Phrase
    proof: Proof
    hubs: int = 0
    is_routine: bool = False


class _Teller:
    def __init__(self, detail: str, highlight: bool, explained: set[str]) -> None:
        self.detail, self.highlight, self.explained = detail, highlight, explained
        self.numbers: dict[object, str] = {}  # of the goals that have been proved
        self.room = MAX_PARTS_OF_A_PROOF

    def proof(self, proof: Proof, number: str, hubs: int = 0, is_stated: bool = True) -> Iterator[Block]:
        goal, step = proof.goal, proof.step
        assert isinstance(goal, FamilyClaim)
        if proof.checked:
            if step["method"] == COUNTEREXAMPLE:
                yield Phrase(COUNTEREXAMPLE, {"settings": _settings(goal, read_values(step["at"], goal))})
            yield _presentable(proof.checked, hubs)
            return
        if story := lifted(proof, self.detail, self.highlight):
            yield Shown(story, statement(proof).text)
            return
        if not is_stated and step["method"] not in ("vacuous", "forget", ARROWS):
            yield statement(proof)
        phrase, parts = _reduction(proof, goal, hubs)
        if step["method"] == ARROWS:
            story, laws, ranks = derivation(proof)
            yield Shown(story, statement(proof).text, laws)
            phrase = Phrase(ARROWS, {"ranks": ranks, "parts": len(parts)})
        if phrase.kind != ARROWS or any(phrase.about.values()):
            yield phrase._replace(is_first=phrase.kind not in self.explained)
            self.explained.add(phrase.kind)
        if len(parts) == 1 and not parts[0].heading.kind:
            is_alike = step["method"] == "relax" or (step["method"] == "forget" and is_stated)
            yield from self.proof(parts[0].proof, number, is_stated=is_alike)
            return
        for k, part in enumerate(parts):
            if self.room <= 0:
                yield Phrase("left out", {"parts": len(parts) - k})
                return
            yield from self.part(part, f"{number}.{k + 1}".lstrip("."))

    def part(self, part: _Part, number: str) -> Iterator[Block]:
        self.room -= 1
        yield part.heading._replace(number=number)
        goal, leaf = part.proof.goal, part.proof.checked
        assert isinstance(goal, FamilyClaim)
        key = goal.lhs, goal.relation, goal.rhs, goal.assumptions
        is_empty = is_nothing(part.proof)
        if is_empty or (part.is_routine and leaf and leaf.method == DERIVATION and not any(leaf.steps)):
            yield Phrase("empty" if is_empty else "no step")
        elif self.numbers.setdefault(key, number) != number:
            yield Phrase("again", {"number": self.numbers[key]})
        else:
            yield from self.proof(part.proof, number, part.hubs, is_stated=False)


def _reduction(proof: Proof, goal: FamilyClaim, hubs: int) -> tuple[Phrase, list[_Part]]:
    """What a step does, and what each of the goals that it leaves is for."""
    step, parts = proof.step, proof.parts
    method, about = step["method"], {"size": var(str(step.get("size", "n")))}
    size = about["size"]
    match method:
        case "cases":
            return Phrase(method), [_Part(_case(settings), part, hubs) for settings, part in _cases(proof)]
        case "split":
            headings = [_case([(size, num(k))]) for k in range(step["at"])]
            headings.append(Phrase("case from", about | {"least": num(step["at"])}))
        case "cutoff":
            sizes, below = list(map(var, step["below"])), list(step["below"].values())
            grid = sorted(product(*map(range, below)), key=sum)
            headings = [_case(list(zip(sizes, map(num, values), strict=True))) for values in grid]
            return Phrase(method, {"below": list(zip(sizes, map(num, below), strict=True))}), _headed(headings, parts)
        case "induction":
            bases = _headed([Phrase("base", {"settings": [(size, num(k))]}) for k in (0, 1)], parts[:2])
            wires = len(step["context"]["legs"])
            steps = [
                _Part(Phrase("step", about | {"side": side}), part, max(_boundary(part) - wires, 0))
                for side, part in zip(("left", "right"), parts[2:], strict=True)
            ]
            return Phrase(method, about | {"least": num(1)}), bases + steps
        case "members":
            one = _Part(Phrase("member"), parts[0], len(step["directions"]), is_routine=True)
            return Phrase(method, about), [one, _Part(Phrase("rest"), parts[1], is_routine=True)]
        case "registers":
            scalars = _Part(Phrase("no wire", about), parts[1], is_routine=True)
            return Phrase(method, about), [_Part(Phrase("one wire"), parts[0]), scalars]
        case "shift" | "factor":
            about["value"] = expr_of(read_number(step["by" if method == "shift" else method], goal))
            headings = [Phrase("")]
        case "relax":
            return Phrase(method, {"names": list(map(var, step["names"]))}), _headed([Phrase("")], parts)
        case _:
            headings = [Phrase("goal" if len(parts) > 1 else "")] * len(parts)
            return Phrase(method, step | {"parts": len(parts)}), _headed(headings, parts)
    return Phrase(method, about), _headed(headings, parts)


def _headed(headings: Sequence[Phrase], proofs: Sequence[Proof]) -> list[_Part]:
    return [_Part(*pair) for pair in zip(headings, proofs, strict=True)]


def _case(settings: list[Setting]) -> Phrase:
    return Phrase("case", {"settings": settings})


def _cases(proof: Proof) -> Iterator[tuple[list[Setting], Proof]]:
    """Cases within cases are one list."""
    if proof.step["method"] != "cases":
        yield [], proof
        return
    assert isinstance(proof.goal, FamilyClaim)
    name = name_in(proof.goal, proof.step["name"], BIT, BINARY)
    for value, part in zip(values_in(list(map(Meaning().whole, name.args))), proof.parts, strict=True):
        for settings, inner in _cases(part):
            yield [(expr_of(name), expr_of(literal(value))), *settings], inner


def _settings(claim: FamilyClaim, values: Values) -> list[Setting]:
    names = {name.name: name for name in claim.names}
    return [(expr_of(names[name]), expr_of(literal(value))) for name, value in values.items()]


def _boundary(proof: Proof) -> int:
    """The open wires of its goal that there are at every size."""
    assert isinstance(proof.goal.lhs, Term)
    return int(sum(count.terms.get((), 0) for count in proof.goal.lhs.shape))


def _presentable(checked: Checked, hubs: int) -> Checked:
    """The same graphs and steps. Where all wires are inputs, those that stand for spiders leave to the right."""

    def shown(side: Diagram) -> Diagram:
        turned = 0 if side.outputs else hubs if hubs < side.inputs else side.inputs // 2 * bool(hubs)
        wiring = side.wiring._replace(inputs=side.inputs - turned, outputs=side.outputs + turned)
        return tidied(Diagram.of(*wiring, side.calculus))

    claim, rewritten = (
        replace(each, lhs=shown(each.lhs), rhs=shown(each.rhs), cites=()) for each in (checked.claim, checked.rewritten)
    )
    return replace(checked, claim=claim, rewritten=rewritten)
