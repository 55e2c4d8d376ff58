"""LaTeX files from checked certificates."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ..calculi import theory_of
from ..calculi.scalable import LAWS
from ..diagram.table import Calculus
from ..families.checker import CheckedFamily
from ..kernel.checker import Checked
from ..kernel.records import EVALUATION
from .chains import Figures, safe_name
from .entries import Entry, derived_entry, evaluated_entry
from .families.entries import FamilyEntry, family_entry
from .options import LatexOptions
from .order import Item, in_chains
from .rules import cited_figure
from .templating import fill


def preamble(templates: Path | None = None) -> str:
    """The packages, styles and macros that the output needs."""
    rules = dict.fromkeys(name for calculus in Calculus for name in theory_of(calculus).rules)
    return fill("preamble.tex.j2", templates, rules=[*rules, *LAWS])


def latex(items: Sequence[Item], options: LatexOptions | None = None) -> dict[str, str]:
    """The text of each file by its relative name, the main file first."""
    options = options or LatexOptions()
    figures = Figures(options)
    entries = [_entry(item, number, figures) for number, item in enumerate(in_chains(items), 1)]
    cited = [name for entry in entries for name in entry.cited]
    values = {
        "entries": entries,
        "options": options,
        "stem": figures.stem,
        "preamble": preamble(options.templates),
        "rule_figure": cited_figure(cited, figures) if options.rules else "",
    }
    files = {
        f"{options.stem}.tex": fill(
            "fragment.tex.j2" if options.fragment else "document.tex.j2", options.templates, **values
        )
    }
    if options.fragment:
        files[f"{figures.stem}-preamble.tex"] = preamble(options.templates)
    return files | figures.files


def _entry(item: list[Checked] | CheckedFamily, number: int, figures: Figures) -> Entry | FamilyEntry:
    if isinstance(item, CheckedFamily):
        return family_entry(item, f"{number}-{safe_name(item.claim.name)}", figures)
    key = f"{number}-{safe_name(item[0].claim.name)}"
    return evaluated_entry(item[0], key, figures) if item[0].method == EVALUATION else derived_entry(item, key, figures)
