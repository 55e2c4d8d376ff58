"""The LaTeX report: the results, the rules, the errata, and the derivations of the written claims."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from .. import render
from ..calculi import discard
from ..calculi.decohered import AXIOMS, DERIVED
from ..kernel.checker import Checked
from ..render.chains import safe_name
from ..render.templating import fill
from ..render.thick import thick_latex
from .evidence import Evidence
from .finding import AS_PRINTED, Finding, summary
from .prose import link, prose

REPORT = "report.tex"

# The propositions by their labels, in the order in which the paper numbers them.
_PROPOSITIONS = (
    "cpmstruct decpure wavecomp univcpm compcpm matrules uniquefnf lfnf perm sanf interpgaa banf mapstate diagtonf "
    "paramaff uniquenf"
)
_NUMBERS = {f"prop:{label}": f"Proposition~{k}" for k, label in enumerate(_PROPOSITIONS.split(), 1)}
_NUMBERS["thm"] = "Theorem~1"


class Entry(NamedTuple):
    """`pictures` are LaTeX, and `claims` name the derivations in the appendix."""

    finding: Finding
    pictures: list[str]
    claims: list[str]


def report(results: Sequence[tuple[Finding, Evidence]]) -> str:
    entries = [_entry(finding, evidence) for finding, evidence in results]
    by_name = {entry.finding.name: entry for entry in entries}
    derived = [d.checked for _, evidence in results for d in evidence.derivations if isinstance(d.checked, Checked)]
    appendix = render.latex(derived, render.LatexOptions(stem="appendix", fragment=True, rules=False))
    used = {step.rule for checked in derived for side in checked.steps for step in side}
    return fill(
        "paper/report.tex.j2",
        preamble=render.preamble(),
        sections=[(title, list(group)) for title, group in groupby(entries, lambda entry: entry.finding.section)],
        errata=[(by_name[name], by_name[correction(name, by_name)]) for name in by_name if name.endswith(AS_PRINTED)],
        counts=Counter(entry.finding.verdict for entry in entries),
        summary=summary([entry.finding for entry in entries]),
        unexpected=[name for name, entry in by_name.items() if not entry.finding.as_expected],
        axioms=render.rule_figure(AXIOMS),
        derived_rules=render.rule_figure(DERIVED),
        discard_rules=render.rule_figure(rule for rule in discard.RULES.values() if rule in used),
        appendix=appendix["appendix.tex"],
        claim_keys={c.claim.name: f"{k}-{safe_name(c.claim.name)}" for k, c in enumerate(derived, 1)},
        prose=partial(prose, names=by_name),
        plain=partial(prose, names=by_name, find_formulas=True),
        link=link,
        number=_number,
        anchor=safe_name,
    )


def correction(slip: str, names: Collection[str]) -> str:
    """The statement that holds in place of a slip: the one whose name is the longest start of the slip's."""
    return max((name for name in names if slip.startswith(f"{name}/")), key=len)


def _entry(finding: Finding, evidence: Evidence) -> Entry:
    claims = [each.checked.claim.name for each in evidence.derivations if isinstance(each.checked, Checked)]
    return Entry(finding, [thick_latex(*sides) for sides in evidence.pictures], claims)


def _number(name: str) -> str:
    """What the paper calls the proposition that this result is about, if there is one."""
    label = name.split("/")[0]
    if label.startswith("proof:"):
        return f"Proof of {_NUMBERS[label.replace('proof:', 'prop:')]}"
    return _NUMBERS.get(label, "")
