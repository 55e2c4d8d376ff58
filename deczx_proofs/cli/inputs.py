"""Reads what the options and the file arguments name."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from ..exact.errors import InputError, Location, Undecided
from ..formats.scope import FigureOptions, NoEquation
from ..formats.table import is_figure
from ..workflow.sources import Source, read_source
from .console import Report

_NAMES_SHOWN = 3


def first_few(names: list[str]) -> str:
    return ", ".join(names[:_NAMES_SHOWN] + ["…"] * (len(names) > _NAMES_SHOWN))


def figure_options(arguments: Namespace) -> FigureOptions:
    return FigureOptions(
        styles=dict(arguments.style), style_file=arguments.styles, upward=arguments.upward, settings=arguments.settings
    )


def read_sources(paths: Iterable[Path], arguments: Namespace, report: Report) -> list[Source]:
    """Each file once. One that cannot be read is reported, and the others go on."""
    figures = figure_options(arguments)
    distinct: dict[str, Path] = {}
    for path in paths:
        distinct.setdefault(os.path.abspath(path), path)
    figures.run.update(dict.fromkeys(filter(is_figure, distinct.values())))
    sources, empty = [], dict[str, NoEquation]()
    for path in distinct.values():
        try:
            sources.append(read_source(path, figures, getattr(arguments, "timeout", None)))
        except NoEquation as error:
            empty[str(path)] = error
        except InputError as error:
            report.error(error.at(Location(str(path), 1, 1)))
        except Undecided as error:
            report.stop(f"{path}: {error}")
    if not sources:
        for fault in empty.values():
            report.error(fault)
    elif empty:
        report.add("without_equations", list(empty))
        report.say(f"no equation in {len(empty):,} of {len(distinct):,} files ({first_few(list(empty))})")
    return sources


def require_not_an_input(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    read = {os.path.realpath(path) for path in inputs}
    for path in outputs:
        if os.path.realpath(path) in read:
            raise InputError(f"{path} is an input, and would be overwritten. Give the output another name.")
