"""Collects claims files for pytest, one test per claim.

pytest loads this module in every project of the environment, so the product is not imported until a claims file is met.
"""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from .exact.budget import Options
    from .prover.outcome import Outcome
    from .workflow.sources import Entry

_NUMBERS = {
    "deczx_timeout": "seconds after which a claim is undecided, and fails",
    "deczx_max_width": "the widest use of rule L to try",
}


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini("deczx_files", "patterns of the claims files to collect", type="args", default=["*.dzx"])
    parser.addini("deczx_strict", "fail a claim whose cited rules do not suffice", type="bool", default=False)
    parser.addini("deczx_accept_checked", "pass a family that is only checked", type="bool", default=False)
    for name, summary in _NUMBERS.items():
        parser.addini(name, summary, default="")


def pytest_load_initial_conftests(early_config: pytest.Config, parser: pytest.Parser) -> None:
    """In pytest 9's own table a value has a type, and both 30 and "30" are to be taken."""
    for name, summary in _NUMBERS.items():
        try:
            early_config.getini(name)
        except (TypeError, pytest.UsageError):
            parser.addini(name, summary, type="float")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> ClaimsFile | None:
    from .formats.table import holds_claims

    named = holds_claims(file_path) and parent.session.isinitpath(file_path)
    if named or any(map(file_path.match, parent.config.getini("deczx_files"))):
        return ClaimsFile.from_parent(parent, path=file_path)
    return None


def _options(config: pytest.Config) -> Options:
    from .exact.errors import InputError
    from .workflow.proving import prover_options

    try:
        timeout, width = (str(config.getini(name)) for name in _NUMBERS)
        numbers = float(timeout) if timeout else None, int(width) if width else None
    except (TypeError, ValueError, pytest.UsageError) as error:
        raise InputError(f"deczx_timeout is a number, and deczx_max_width a whole one ({error}).") from None
    return prover_options(*numbers)


class ClaimsFile(pytest.File):
    def collect(self) -> list[ClaimItem]:
        from .exact.errors import InputError, Undecided
        from .workflow.proving import cited_entries
        from .workflow.sources import read_source

        try:
            entries = read_source(self.path, timeout=_options(self.config).timeout).entries
        except (InputError, Undecided) as error:
            raise self.CollectError(str(error)) from None
        items: list[ClaimItem] = []
        for entry, cited in zip(entries, cited_entries(entries), strict=True):
            items.append(ClaimItem.from_parent(self, name=entry.name, entry=entry, lemmas=[items[k] for k in cited]))
        return items


class ClaimItem(pytest.Item):
    def __init__(self, *, entry: Entry, lemmas: list[ClaimItem], **settings: Any) -> None:
        super().__init__(**settings)
        self.entry, self.lemmas = entry, lemmas
        if entry.claim is None and entry.marked:
            self.add_marker(pytest.mark.skip(reason=entry.reason or ""))

    @cached_property
    def outcome(self) -> Outcome:
        """A lemma is decided when it is first needed, so that any selection of tests can run, in any order."""
        from .workflow.proving import decide_entry

        return decide_entry(self.entry, _options(self.config), {lemma.name: lemma.outcome for lemma in self.lemmas})

    def runtest(self) -> None:
        from .exact.errors import InputError
        from .verdicts import Status
        from .workflow.proving import status_of
        from .workflow.wording import describe

        try:
            outcome = self.outcome
        except InputError as error:
            raise _DoesNotHold(str(error)) from None
        strict, accept_checked = map(self.config.getini, ("deczx_strict", "deczx_accept_checked"))
        if status_of(self.entry, outcome, strict, accept_checked) != Status.HOLDS:
            headline, *evidence = describe(self.entry.claim, outcome, outcome.usual)
            raise _DoesNotHold("\n".join([f"{outcome.verdict}: {headline}", *evidence, str(self.entry.where)]))

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        return str(excinfo.value) if isinstance(excinfo.value, _DoesNotHold) else super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.entry.where.line - 1, f"claim {self.name}"


class _DoesNotHold(Exception):
    """The message is the whole report: a Python traceback would say nothing about the claim."""
