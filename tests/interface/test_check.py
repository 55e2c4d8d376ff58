"""`deczx check`: reading certificate files, and holding them against claims."""

import json
import shutil
from random import Random

import pytest

from deczx_proofs.kernel.records import digest
from deczx_proofs.workflow import certificate_files

from .command import deczx, write

CLAIMS = """prob p, q
assume p < 1
prove first: red(1, 1, p) ; red(1, 1, q) ; red(1, 1, 1) = red(1, 1, 1 - (p xor q))
prove second: green(1, 1, 2) ; green(1, 1, 3) = green(1, 1, 6)
"""


@pytest.fixture
def claims(tmp_path):
    path = write(tmp_path / "notes.dzx", CLAIMS)
    assert deczx("prove", path, "--out", tmp_path / "out").status == 0
    return path


@pytest.fixture
def first(claims, tmp_path):
    return tmp_path / "out" / "notes" / "first.json"


def against(claims):
    run = deczx("check", claims.parent / "out", "--against", claims, "--json")
    assert run.status == (0 if all(result["valid"] for result in run.json["results"]) else 1)
    return run


def test_the_failing_step_is_named(first):
    certificate = json.loads(first.read_bytes())
    certificate["steps"][1]["rule"] = "F1"
    write(first, json.dumps(certificate | {"digest": digest(certificate)}))
    run = deczx("check", first, "--json")
    result = run.results["first"]
    assert (run.status, result["valid"], result["verdict"], result["step"]) == (1, False, "invalid", 2)
    assert f"step 2: {result['reason']}" in deczx("check", first).out and "F1" in result["reason"]


def test_a_valid_refutation_is_status_1(tmp_path):
    deczx("prove", write(tmp_path / "a.dzx", "prove no: swap = id(2)"), "--out", tmp_path)
    run = deczx("check", tmp_path / "a", "--json")
    assert (run.status, run.results["no"]["valid"], run.verdicts) == (1, True, {"no": "refuted"})


@pytest.mark.parametrize(
    ("old", "new", "part"),
    [
        ("red(1, 1, 1) =", "red(1, 1, 0) =", "left side"),
        ("1 - (p xor q)", "p xor q", "right side"),
        ("1) = red", "1) ~ red", "relation"),
        ("assume p < 1", "", "assumptions"),
    ],
)
def test_an_edited_claim_makes_its_certificate_stale(claims, old, new, part):
    write(claims, CLAIMS.replace(old, new))
    run = against(claims)
    assert run.verdicts == {"first": "stale", "second": "proved"}
    assert f"its {part}." in run.results["first"]["reason"]


def test_comments_and_other_declarations_leave_certificates_fresh(claims):
    write(claims, "# A remark.\nweight mu\nassume mu > 1\n" + CLAIMS.replace(" ; ", "\n ; "))
    assert against(claims).verdicts == {"first": "proved", "second": "proved"}


def test_a_renamed_claim_is_missing_and_extra(claims):
    write(claims, CLAIMS.replace("second", "third"))
    assert against(claims).verdicts == {"first": "proved", "second": "extra", "third": "missing"}


def test_a_copy_does_not_stand_in_for_a_missing_certificate(claims, first):
    shutil.copy(first, first.with_name("second.json"))
    assert against(claims).verdicts == {"first": "proved", "second": "missing"}


def test_an_empty_folder_never_passes(claims, tmp_path):
    (tmp_path / "empty").mkdir()
    assert deczx("check", tmp_path / "empty").status == 2
    assert deczx("check", tmp_path / "absent").status == 2
    run = deczx("check", tmp_path / "empty", "--against", claims, "--json")
    assert (run.status, run.verdicts) == (1, {"first": "missing", "second": "missing"})


def test_an_unreadable_claims_file_never_passes(claims, tmp_path):
    write(claims, "prove")
    assert deczx("check", tmp_path / "out", "--against", claims).status == 2


def test_files_that_share_a_name_are_told_apart(claims, first, tmp_path):
    other = write(tmp_path / "other.dzx", "prove first: swap ; swap = id(2)")
    command = ("check", tmp_path / "out", "--against", claims, "--against", other, "--json")
    assert [result["verdict"] for result in deczx(*command).json["results"]] == ["proved", "proved", "missing"]
    deczx("prove", other, "--out", tmp_path / "out")
    assert deczx(*command).status == 0
    shutil.copy(first, tmp_path / "out" / "other")
    assert [result["verdict"] for result in deczx(*command).json["results"]] == ["proved", "proved", "stale"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_certificate_survives_windows(first, encoding):
    first.write_bytes(json.dumps(json.loads(first.read_bytes()), indent=4).replace("\n", "\r\n").encode(encoding))
    assert deczx("check", first).status == 0


@pytest.mark.parametrize(
    ("start", "reason"),
    [
        ('{"verdict": "refuted", ', "twice"),
        ('{"x": 1.0, ', "float"),
        ('{"x": NaN, ', "float"),
        ('{"x": ' + "9" * 10_000 + ", ", "digits"),
    ],
    ids=["repeated key", "float", "NaN", "long integer"],
)
def test_json_that_readers_disagree_on_is_invalid(first, start, reason):
    write(first, start + first.read_text(encoding="utf-8")[1:])
    run = deczx("check", first, "--json")
    assert run.status == 1 and reason in run.results["first"]["reason"]


@pytest.mark.parametrize("text", ["[]", "null", '"x"', "{}", '{"name": 1}', '{"method": "evaluation"}'])
def test_other_json_is_invalid(text, tmp_path):
    run = deczx("check", write(tmp_path / "a.json", text), "--json")
    assert (run.status, run.verdicts) == (1, {"a": "invalid"})


def test_a_file_that_was_cut_short_is_refused_at_its_end(tmp_path):
    path = write(tmp_path / "a.json", '{\n "steps": [\n  1,')
    run = deczx("check", path, "--json")
    assert (run.status, run.results["a"]["valid"]) == (2, False) and run.err.startswith(f"{path}:3:5: ")


@pytest.mark.parametrize("text", ["[" * 33 + "]" * 33, "[" * 100_000, '{"\\"":' * 5000], ids=len)
def test_deep_nesting_is_past_a_limit(text, tmp_path):
    run = deczx("check", write(tmp_path / "a.json", text))
    assert run.status == 2 and "limit of 32 levels" in run.err


def test_brackets_in_strings_do_not_nest(monkeypatch):
    monkeypatch.setattr(certificate_files, "_CHUNK", 7)
    value = ["[" * 100, "\\", '"{' * 100, json.loads("[" * 31 + "]" * 31)]
    assert certificate_files.parse_certificate(json.dumps(value), "a.json") == value


def test_size_is_limited_before_parsing(tmp_path):
    swollen = write(tmp_path / "swollen.json", "[" + "{}," * 7_000_000 + "{}]")
    with (tmp_path / "long.json").open("wb") as file:
        file.truncate(certificate_files.MAX_BYTES + 1)
    for path in (swollen, tmp_path / "long.json"):
        run = deczx("check", path)
        assert run.status == 2 and "past the limit" in run.err


def test_a_name_cannot_forge_a_line(tmp_path):
    path = write(tmp_path / "a.json", json.dumps({"name": "x\nproved    y\x1b[2K\ud800"}))
    out = deczx("check", path).out
    assert "\x1b" not in out and not any(line.startswith("proved") for line in out.splitlines())


def test_no_change_to_the_bytes_passes_unless_it_keeps_the_content(first):
    original, random = first.read_bytes(), Random(0)
    for _ in range(100):
        place = random.randrange(len(original))
        changed = original[:place] + random.choice([b"", b"0", b'"', b"]", b"\xff", b"-"]) + original[place + 1 :]
        first.write_bytes(changed)
        status = deczx("check", first).status
        assert status in (1, 2) or (status == 0 and json.loads(changed) == json.loads(original))
