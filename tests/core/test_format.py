import json
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

from deczx_proofs.calculi import check as replay

ROOT = Path(__file__).parents[2]
SCHEMA = jsonschema.Draft202012Validator(json.loads((ROOT / "docs/certificate.schema.json").read_text()))
# Files as users stored them. Never regenerate these: a later release must open them as they are.
STORED = sorted(Path(__file__).with_name("version_1").glob("*.json"))


def test_the_corpus_fits_the_schema():
    files = [*STORED, *(ROOT / "certificates").rglob("*.json")]
    assert len(STORED) > 5 and len(files) > 25
    for file in files:
        if file.stat().st_size < 30_000:
            SCHEMA.validate(json.loads(file.read_text(encoding="utf-8")))


def test_the_schema_rejects_a_step_without_a_match():
    certificate = next(c for file in STORED if (c := json.loads(file.read_text()))["steps"])
    del certificate["steps"][0]["match"]
    assert not SCHEMA.is_valid(certificate)


@pytest.mark.parametrize("file", STORED, ids=lambda file: file.stem)
def test_version_1_certificates_still_check(file):
    certificate = json.loads(file.read_text())
    assert replay(certificate).verdict == certificate["verdict"]


def test_the_same_input_gives_the_same_bytes(tmp_path):
    sources = [str(ROOT / "tests/cases" / name) for name in ("true/probability.dzx", "true/numbers.dzx")]
    written = []
    for seed, order in (("1", sources), ("2", sources[::-1])):
        command = [sys.executable, "-m", "deczx_proofs", "prove", *order, "--normal-form", "--out", tmp_path / seed]
        subprocess.run(command, check=True, cwd=ROOT, env={"PYTHONHASHSEED": seed}, capture_output=True)
        written.append({file.name: file.read_bytes() for file in (tmp_path / seed).rglob("*.json")})
    assert written[0] == written[1] and len(written[0]) > 10
