"""Diagrams and derivations as SVG, which needs no TeX."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..diagram.diagram import Diagram
from ..diagram.table import Calculus
from ..exact.expr import Expr, brief, var
from ..families.checker import CheckedFamily
from ..families.claim import FamilyClaim
from ..families.terms import Term
from ..kernel.checker import Checked
from ..kernel.records import DERIVATION
from .families.argument import Phrase, Shown, argument, relation_shown, statement
from .families.sides import LEEWAY, scenes_of
from .formulas import plain
from .labels import Labels, plain_label
from .limits import ALONE, MAX_PRINTED_NUMBER, WIDEST_ALONE
from .options import RUNS, require_detail
from .order import Item, plainest
from .sheet import SIGNS, Sheet
from .story import Story, as_drawn, has_context, tell
from .strip import draw_story
from .templating import environment


def diagram_svg(diagram: Diagram | Term) -> str:
    return _family_svg(diagram) if isinstance(diagram, Term) else chain_svg([diagram], [])


def chain_svg(diagrams: Sequence[Diagram], relations: Sequence[str]) -> str:
    """Diagrams with these signs between them, whether or not they hold."""
    _show_diagrams(sheet := Sheet(), _side_by_side(diagrams, relations), diagrams)
    return sheet.svg()


def story_svg(story: Story) -> str:
    _show(sheet := Sheet(), story, (), "Too large to draw.", LEEWAY)
    return sheet.svg()


def _family_svg(term: Term) -> str:
    """With dots or thick wires, or failing those as text."""
    scenes = scenes_of([term], term.calculus or Calculus.DECOHERED)
    story, names = Story(scenes, []) if scenes else None, [name.name for name in term.names]
    _show(sheet := Sheet(), story, names, brief(term, MAX_PRINTED_NUMBER), LEEWAY)
    return sheet.svg()


def derivation_svg(checked: Item, detail: str = RUNS, highlight: bool = False) -> str:
    require_detail(detail)
    sheet, checked = Sheet(), plainest(checked)
    claim = checked.claim
    if isinstance(checked, Checked):
        method, differ = " by evaluation" * (checked.method != DERIVATION), bool(checked.entries)
    else:
        method, differ = "", relation_shown(checked.proof) == "!="
    ranges = ", ".join(claim.describe_domain()).replace("<=", "≤").replace(">=", "≥").replace("!=", "≠")
    scope = f" {'for' if isinstance(checked, Checked) else 'where'} {ranges}" if ranges and not differ else ""
    sheet.say(f"{brief(claim.name).replace('_', ' ')}: {checked.verdict}{method}{scope}")
    if isinstance(checked, Checked):
        _show_proof(sheet, checked, detail, highlight)
    else:
        _show_family(sheet, checked, detail, highlight)
    return sheet.svg()


def _show_proof(sheet: Sheet, checked: Checked, detail: str, highlight: bool) -> None:
    claim, entries = checked.claim, checked.entries
    sides = claim.lhs, claim.rhs
    if checked.method != DERIVATION or has_context(checked):
        holds = "!=" if entries else "=" if claim.relation == "!=" else claim.relation
        _show_diagrams(sheet, _side_by_side(sides, [holds]), sides)
    if checked.method == DERIVATION:
        sheet.say("With both sides in the same context:" * has_context(checked))
        _show_diagrams(sheet, tell([checked], detail, highlight), (checked.rewritten.lhs, checked.rewritten.rhs))
    point = ", ".join(f"{plain(var(name))} = {plain(value)}" for name, value in checked.at.items())
    for entry in entries:
        place = f"entry {entry['inputs'] or '()'} → {entry['outputs'] or '()'}"
        place = place if entry["inputs"] or entry["outputs"] else "the value"
        place = f"At {point}, {place}" if point else place[0].upper() + place[1:]
        sheet.say(f"{place} is {brief(entry['left'])} on the left and {brief(entry['right'])} on the right.")


def _show_family(sheet: Sheet, checked: CheckedFamily, detail: str, highlight: bool) -> None:
    claim, blocks = checked.claim, argument(checked, detail, highlight, set())
    assert isinstance(claim, FamilyClaim)
    words = vars(environment().get_template("argument.j2").module)
    paragraph: list[str] = []
    for block in blocks if isinstance(blocks[0], Shown) else [statement(checked.proof), *blocks]:
        if not isinstance(block, Phrase) or block.number:
            sheet.say(" ".join(paragraph))
            paragraph = []
        if isinstance(block, Shown):
            _show(sheet, block.story, [name.name for name in claim.names], block.text, LEEWAY)
        elif isinstance(block, Checked):
            _show_proof(sheet, block, detail, highlight)
            sheet.say("By evaluation." * (block.method != DERIVATION))
        else:
            text = words["heading" if block.number else "sentence"](block, _inline).strip()
            paragraph += (f"{block.number}. {text}." if block.number else text).split()
    sheet.say(" ".join(paragraph))


def _inline(*items: Expr | str) -> str:
    return " ".join(SIGNS[item] if isinstance(item, str) else plain(item) for item in items)


def _side_by_side(diagrams: Sequence[Diagram], relations: Sequence[str]) -> Story | None:
    return as_drawn(diagrams, relations) if all(map(ALONE.holds, diagrams)) else None


def _show_diagrams(sheet: Sheet, story: Story | None, diagrams: Sequence[Diagram]) -> None:
    sizes = " and ".join(f"{len(diagram.wiring.spiders):,}" for diagram in diagrams)
    instead = f"Too large to draw: {diagrams[0].inputs} → {diagrams[0].outputs} wires, {sizes} spiders."
    _show(sheet, story, [name for diagram in diagrams for name in diagram.variables()], instead, 1.4)


def _show(sheet: Sheet, story: Story | None, taken: Iterable[str], instead: str, leeway: float) -> None:
    labels = Labels(plain_label, taken, leeway)
    strip = draw_story(story, labels, WIDEST_ALONE)
    if strip is None:
        sheet.say(instead)
        return
    sheet.show(strip)
    for name, value in labels.abbreviations(strip.pictures).items():
        sheet.say(f"{plain(name)} = {brief(plain(value), MAX_PRINTED_NUMBER)}")
    sheet.say(f"Pictures left out as too large: {strip.left_out}." * bool(strip.left_out))
