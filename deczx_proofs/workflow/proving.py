"""Decides the claims of several files in order, handing each claim the lemmas that it cites."""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ..exact.budget import Budget, Options
from ..exact.errors import InputError, Undecided
from ..exact.limits import MAX_WIDTH
from ..families.claim import FamilyClaim, Statement
from ..families.records import FAMILY
from ..formats.scope import Reading, Usual
from ..kernel.claim import Claim
from ..kernel.lemma import LEMMA
from ..kernel.untrusted import Json
from ..prover.outcome import Outcome
from ..stopping import within
from ..verdicts import CHECKED, PROVED, REFUTED, SKIPPED, STATUS_OF, UNDECIDED, Status
from .readings import disagreement
from .sources import Entry, Source
from .status import why_stopped
from .workers import in_order


@dataclass(frozen=True)
class Decision:
    """An outcome with its certificate's text, if that was asked for; or the fault that was found in the claim."""

    outcome: Outcome
    text: str | None = None
    error: InputError | None = None


def prover_options(timeout: float | None, max_width: int | None, normal_form: bool = False) -> Options:
    """None is the default."""
    if max_width is not None and max_width not in range(MAX_WIDTH + 1):
        raise InputError(f"--max-width is from 0 to {MAX_WIDTH}, the widest use of rule L that a certificate may hold.")
    if timeout is not None and not timeout > 0:
        raise InputError("a timeout is a number of seconds above 0.")
    return Options(normal_form=normal_form, max_width=max_width, timeout=timeout)


def decide_claim(claim: Statement, options: Options, lemmas: Mapping[str, Json]) -> Outcome:
    if isinstance(claim, Claim) and not any(lemma.get("method") == FAMILY for lemma in lemmas.values()):
        return _decide_ordinary(claim, options, lemmas)

    from ..prover.families.decide import decide

    return decide(claim, options, lemmas, _decide_ordinary)


def _decide_ordinary(claim: Claim, options: Options, lemmas: Mapping[str, Json]) -> Outcome:
    if claim.is_decohered:
        from ..prover.decohered.decide import decide

        return decide(claim, options, lemmas)

    from ..prover.discard.decide import decide as decide_among_qubits

    return decide_among_qubits(claim, options, lemmas)


def decide_in_time(
    claim: Statement,
    options: Options,
    lemmas: Mapping[str, Json],
    others: Sequence[Reading] = (),
    spent: float = 0,
    usual: Usual | None = None,
) -> Outcome:
    """One time limit covers the claim, its other readings, and what was `spent` on reading it."""
    try:
        return within(options.timeout, _decide_readings, claim, options, lemmas, others, usual, spent=spent)
    except Undecided as error:
        return Outcome(UNDECIDED, reason=str(error), citation="not found" if claim.cites else None)


def _decide_readings(
    claim: Statement, options: Options, lemmas: Mapping[str, Json], others: Sequence[Reading], usual: Usual | None
) -> Outcome:
    budget = Budget(options)

    def decide(claim: Statement, usual: Usual | None) -> Outcome:
        outcome = decide_claim(claim, options, lemmas)
        if usual is None:
            return outcome
        from .scalars import with_comparison

        return with_comparison(outcome, claim, usual, budget)

    outcome = decide(claim, usual)
    doubt = disagreement(outcome.verdict, others, lambda *other: decide(*other).verdict)
    return Outcome(SKIPPED, reason=doubt) if doubt else outcome


def decide_entry(entry: Entry, options: Options, lemmas: Mapping[str, Outcome]) -> Outcome:
    """Raises InputError. Whatever else stops the work leaves the claim undecided."""
    if entry.claim is None:
        return Outcome(entry.listed_as, reason=entry.reason)
    proofs = {name: lemma.certificate for name, lemma in lemmas.items() if lemma.certificate}
    try:
        outcome = decide_in_time(entry.claim, options, proofs, entry.others, entry.spent, entry.usual)
        is_open = outcome.verdict == UNDECIDED or (outcome.verdict == REFUTED and entry.excuse)
        needs_others = any(doubt.even for other in entry.others for doubt in other.doubts)
        if is_open and entry.fallback and not needs_others:
            weaker = decide_entry(entry.fallback, options, lemmas)
            outcome = weaker if weaker.verdict == CHECKED else outcome
        return _for_equation(entry, outcome)
    except InputError as error:
        raise error.at(entry.where) from None
    except Exception as error:
        return Outcome(UNDECIDED, reason=why_stopped(error))


def _for_equation(entry: Entry, outcome: Outcome) -> Outcome:
    """What the outcome of its claim says about the equation, where the two are not quite the same."""
    if entry.excuse and (outcome.verdict == REFUTED or (outcome.verdict == UNDECIDED and entry.setting)):
        return Outcome(SKIPPED, reason=entry.excuse)
    if entry.fallback and entry.fallback.usual:  # the factor of a family is not in the normalisation of its figure
        outcome = replace(outcome, factor=None)
    if outcome.verdict in (PROVED, CHECKED) and entry.is_instance:
        return Outcome(CHECKED, reason="it holds as it is drawn, without what the dots stand for")
    return outcome


def cited_entries(entries: Sequence[Entry]) -> list[list[int]]:
    """For each entry of one file, the positions of the earlier ones that it cites as lemmas."""
    earlier: dict[str, int] = {}
    cited = []
    for position, entry in enumerate(entries):
        cited.append([earlier[cite] for cite in (entry.claim.cites if entry.claim else ()) if cite in earlier])
        earlier[LEMMA + entry.name] = position
    return cited


def decide_all(
    sources: Sequence[Source], options: Options, jobs: int = 1, with_text: bool = False
) -> Generator[Decision, None, None]:
    """One decision for each entry of each source. An outcome keeps its certificate only if a later claim cites it."""
    entries: list[Entry] = []
    needs: list[list[int]] = []
    for source in sources:
        needs += [[len(entries) + k for k in cited] for cited in cited_entries(source.entries)]
        entries += source.entries
    lemmas = {k for cited in needs for k in cited}

    def work(index: int, earlier: Mapping[int, Decision]) -> Decision:
        entry = entries[index]
        own = replace(options, progress=_announce(options.progress, f"[{index + 1}/{len(entries)}] {entry.name}"))
        try:
            outcome = decide_entry(entry, own, {entries[k].name: lemma.outcome for k, lemma in earlier.items()})
        except InputError as error:
            return Decision(Outcome(SKIPPED, reason=error.message), error=error)
        text = certificate_text(outcome.certificate) if with_text and outcome.certificate else None
        return Decision(outcome if index in lemmas else replace(outcome, certificate=None), text)

    return in_order(work, needs, jobs)


def _announce(show: Callable[[str], None] | None, heading: str) -> Callable[[str], None] | None:
    if show is None:
        return None
    show(heading)
    return partial(_show_after, show, heading)  # unlike a closure, it can be sent to another process


def _show_after(show: Callable[[str], None], heading: str, status: str) -> None:
    show(f"{heading}: {status}")


def certificate_text(certificate: Json) -> str:
    from ..prover.certify import dumps

    return dumps(certificate)


def status_of(entry: Entry, outcome: Outcome, strict: bool = False, accept_checked: bool = False) -> Status:
    is_accepted = accept_checked or (isinstance(entry.claim, FamilyClaim) and entry.claim.accepts_instances)
    if outcome.verdict == CHECKED and is_accepted:
        return Status.HOLDS
    if strict and outcome.citation == "not found":
        return Status.FAILS
    return Status.HOLDS if entry.claim is None and entry.marked else STATUS_OF[outcome.verdict]
