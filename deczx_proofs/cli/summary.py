"""The end of a run over papers and figures: what was counted, and why equations were skipped."""

from __future__ import annotations

from collections.abc import Sequence

from ..prover.outcome import Outcome
from ..workflow.sources import Entry, Source
from ..workflow.summary import describe_account, skip_groups
from .console import Report
from .inputs import first_few


def show_summary(sources: Sequence[Source], results: Sequence[tuple[Entry, Outcome]], report: Report) -> None:
    accounts = {str(source.path): source.account for source in sources if source.account}
    settings = list(dict.fromkeys(str(source.settings) for source in sources if source.settings))
    groups = skip_groups(results)
    report.add("settings", settings)
    report.add("papers", [{"file": file, **account._asdict()} for file, account in accounts.items()])
    report.add(
        "skips",
        [
            {"cause": group.cause, "count": len(group.entries), "names": [entry.name for entry in group.entries]}
            | ({"setting": group.setting} if group.setting else {})
            for group in groups
        ],
    )
    lines = [f"read with {file}" for file in settings]
    lines += [f"{file}: {describe_account(account)}" for file, account in accounts.items()]
    lines += [f"skipped, by cause{' (→ a line for deczx.settings)' * any(g.setting for g in groups)}:"] * bool(groups)
    for group in groups:
        names = [entry.name for entry in group.entries]
        lines.append(f"{len(names):>6}  {group.cause} ({first_few(names)})")
        lines += [f"        → {group.setting}"] * bool(group.setting)
    for line in ["", *lines] if lines else ():
        report.say(line)
