"""Writes calculi/proved_rules.json, the only thing that vouches for a rule in a certificate.

python -m deczx_proofs.soundness.table
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable
from pathlib import Path

from ..calculi.notation import PROVED_RULES
from ..formats.text import write_atomically
from ..verdicts import PROVED
from .prove import prove_rules
from .report import RuleReport


def table_text(reports: Iterable[RuleReport]) -> str:
    """An entry for each rule that was proved, under the digest of the statement that was proved."""
    entries = {
        report.digest: {"rule": report.name, "discharged_by": report.discharged_by, "scope": report.scope}
        for report in reports
        if report.verdict == PROVED and report.digest
    }
    return json.dumps(entries, indent=2) + "\n"


def write_table(path: Path = PROVED_RULES) -> int:
    """Leaves the file as it was unless everything is proved. Returns the exit status."""
    reports = prove_rules()
    if failed := [report for report in reports if report.verdict != PROVED]:
        for report in failed:
            print(f"{report.name} is {report.verdict}: {report.reason}", file=sys.stderr)
        return 1
    write_atomically(path, table_text(reports))
    print(f"wrote {path}")
    return 0


if __name__ == "__main__":
    sys.exit(write_table())
