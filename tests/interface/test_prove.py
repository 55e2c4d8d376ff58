"""`deczx prove`: verdicts, exit statuses, and the files that it leaves."""

import json
import os

import pytest

from deczx_proofs.workflow import certificate_files, proving

from .command import COMMAND, contents, deczx, process, write

TRUE = "prove yes: green(1, 1, 2) ; green(1, 1, 3) = green(1, 1, 6)\n"
FALSE = "prove no: green(1, 2) ; green(2, 1) = id\n"
# The sides agree, but a root changes its formula inside the domain, so no closing argument applies.
UNDECIDED = "prob u\nprove maybe: scalar(sqrt((2*u - 1)^2)) = scalar(sqrt(sqrt((2*u - 1)^4)))\n"
OUT_OF_RANGE = "prob v\nprove range: red(1, 1, 2*v) = id\n"


def wide(weight):
    """A hidden bit that three gadgets tie to three wires: rule L at width 3."""
    gadgets = "; ".join(f"r{k} = red; w{k} = green({k + 2}); h -- r{k} -- o{k}; r{k} -- w{k}" for k in range(3))
    left = f"graph {{ out o0, o1, o2; h = green({weight}); {gadgets} }}"
    flipped = left.replace(f"green({weight})", f"green(1/{weight})").replace("= red;", "= red(1);")
    return f"prove wide: {left} = scalar({weight}) * {flipped}\n"


@pytest.mark.parametrize(
    ("texts", "status"),
    [
        ([TRUE], 0),
        ([TRUE, FALSE], 1),
        ([TRUE, UNDECIDED], 3),
        ([UNDECIDED, FALSE], 1),
        ([FALSE, "prove", UNDECIDED], 2),
        ([FALSE, OUT_OF_RANGE], 2),
        ([""], 2),
    ],
)
def test_the_worst_status_wins(texts, status, tmp_path):
    assert deczx("prove", *(write(tmp_path / f"{k}.dzx", text) for k, text in enumerate(texts))).status == status


def test_a_result_has_the_published_shape(tmp_path):
    claims = write(
        tmp_path / "notes.dzx",
        "prob p, q, unused\nassume p < 1\n\nprove cascade: red(1, 1, p) ; red(1, 1, q) = red(1, 1, p xor q) by F2",
    )
    assert deczx("prove", claims, "--out", tmp_path / "out", "--json").json == {
        "results": [
            {
                "name": "cascade",
                "verdict": "proved",
                "steps": 1,
                "certificate": str(tmp_path / "out" / "notes" / "cascade.json"),
                "file": str(claims),
                "line": 4,
                "relation": "=",
                "domain": ["0 <= p <= 1", "0 <= q <= 1", "p < 1"],
                "method": "derivation",
                "citation": "confirmed",
                "rules": ["F2"],
            }
        ]
    }


def test_a_missing_scalar_is_said_in_words(tmp_path):
    assert deczx("prove", write(tmp_path / "a.dzx", FALSE)).out == (
        "refuted   no  the sides differ only by a factor: left = 2 · right\n"
        "          entry 0 → 0 is 2 on the left and 1 on the right\n"
        "\n"
        "1 refuted\n"
    )


def test_a_bad_file_does_not_stop_the_others(tmp_path):
    good = write(tmp_path / "good.dzx", TRUE)
    run = deczx("prove", tmp_path / "absent.dzx", good, tmp_path, "--json")
    assert (run.status, run.verdicts) == (2, {"yes": "proved"})
    assert [(error["file"], error["line"]) for error in run.json["errors"]] == [
        (str(tmp_path / "absent.dzx"), 1),
        (str(tmp_path), 1),
    ]
    assert "no such file" in run.err and "folder" in run.err


def test_strict_fails_a_wrong_citation(tmp_path):
    claims = write(tmp_path / "a.dzx", TRUE + " by F2")
    lenient = deczx("prove", claims)
    assert lenient.status == 0 and "citation not found" in lenient.out and "F1" in lenient.out
    assert deczx("prove", claims, "--strict").status == 1


def test_a_refuted_claim_is_no_lemma(tmp_path):
    claims = write(tmp_path / "a.dzx", FALSE + "prove uses: (green(1, 2) ; green(2, 1)) * id = id(2) by lemma no")
    run = deczx("prove", claims, "--json")
    assert run.status in (1, 2) and "proved" not in run.verdicts.values()


def test_a_lemma_is_taken_from_its_own_file(tmp_path):
    first = write(tmp_path / "a.dzx", "prove base: red(1, 1) = id")
    second = write(
        tmp_path / "b.dzx", "prove base: green(1, 1) = id\nprove uses: green(1, 1) * id = id(2) by lemma base"
    )
    assert deczx("prove", first, second, "--strict", "--json").results["uses"]["rules"] == ["lemma base"]


def test_jobs_change_nothing(tmp_path):
    links = [f"prove n{k}: red(1, 1, p) * id({k}) ; green(1, 0) * id({k}) = green(1, 0) * id({k})" for k in range(12)]
    cited = [link + f" by lemma n{k - 1}" * (k % 3 > 0) for k, link in enumerate(links)]
    write(tmp_path / "a.dzx", "\n".join(["prob p", *cited, FALSE, wide(5), UNDECIDED]))
    write(tmp_path / "b.dzx", TRUE + OUT_OF_RANGE)
    runs = []
    for jobs in ("1", "3"):
        proved = process(
            [*COMMAND, "prove", "a.dzx", "b.dzx", "--out", "out", "--jobs", jobs], tmp_path, PYTHONHASHSEED=jobs
        )
        checked = process([*COMMAND, "check", "out", "--jobs", jobs], tmp_path)
        runs.append((proved, checked, contents((tmp_path / "out").rename(tmp_path / jobs))))
    assert runs[0] == runs[1]
    assert runs[0][0].out.count("as cited") == 8 and len(runs[0][2]) >= 14


def test_two_files_with_one_stem_are_refused_before_any_is_written(tmp_path):
    files = [write(tmp_path / folder / "notes.dzx", TRUE) for folder in "ab"]
    run = deczx("prove", *files, "--out", tmp_path / "out")
    assert run.status == 2 and all(str(file) in run.err for file in files)
    assert not (tmp_path / "out").exists()
    assert deczx("prove", *files).status == 0
    assert len(deczx("prove", files[0], files[0], "--out", tmp_path / "out", "--json").json["results"]) == 1


def test_a_narrow_budget_is_undecided_and_names_the_option(tmp_path):
    run = deczx("prove", write(tmp_path / "a.dzx", wide(5)), "--normal-form", "--max-width", "1", "--json")
    assert (run.status, run.verdicts) == (3, {"wide": "undecided"})
    assert "--max-width" in run.results["wide"]["reason"]


def test_an_undecided_claim_keeps_only_a_certificate_that_is_its_own(tmp_path):
    claims, certificate = write(tmp_path / "a.dzx", wide(5)), tmp_path / "a" / "wide.json"
    narrow = ("prove", claims, "--out", tmp_path, "--normal-form", "--max-width", "1")
    assert deczx("prove", claims, "--out", tmp_path).status == 0
    assert deczx(*narrow).status == 3 and certificate.exists()
    write(claims, wide(7))
    run = deczx(*narrow)
    assert run.status == 3 and str(certificate) in run.out and not certificate.exists()
    write(certificate, '{"somebody": "else"}')
    assert deczx(*narrow).status == 3 and certificate.exists()


def test_bad_input_leaves_the_old_certificates_alone(tmp_path):
    claims = write(tmp_path / "a.dzx", TRUE)
    deczx("prove", claims, "--out", tmp_path / "out")
    before = contents(tmp_path / "out")
    write(claims, "prove yes: red(1, 1, 2) = id")
    assert deczx("prove", claims, "--out", tmp_path / "out").status == 2
    assert contents(tmp_path / "out") == before


@pytest.mark.parametrize("blocked", ["out", "out/a"])
def test_a_folder_that_cannot_be_written_is_bad_input(blocked, tmp_path):
    write(tmp_path / blocked, "")
    run = deczx("prove", write(tmp_path / "a.dzx", TRUE), "--out", tmp_path / "out", "--json")
    assert (run.status, run.json["results"]) == (2, []) and blocked in run.err


def test_running_out_of_memory_costs_one_claim(tmp_path, monkeypatch):
    decide = proving.decide_claim

    def short_of_memory(claim, *rest):
        if claim.name == "no":
            raise MemoryError
        return decide(claim, *rest)

    monkeypatch.setattr(proving, "decide_claim", short_of_memory)
    run = deczx("prove", write(tmp_path / "a.dzx", FALSE + TRUE), "--json")
    assert (run.status, run.verdicts) == (3, {"no": "undecided", "yes": "proved"})
    assert run.results["no"]["reason"] == "out of memory"


def test_what_no_rule_reaches_is_said_to_be_by_evaluation(tmp_path):
    claims = write(tmp_path / "a.dzx", "prove turn: hbox(1, 1, -1) ~ hadamard")
    assert "by evaluation" in deczx("prove", claims, "--out", tmp_path / "out").out
    assert json.loads((tmp_path / "out" / "a" / "turn.json").read_bytes())["method"] == "evaluation"
    checked = deczx("check", tmp_path / "out", "--against", claims, "--deep", "--axioms-only")
    assert checked.status == 0 and "by evaluation" in checked.out


@pytest.mark.parametrize(
    "options", [["--jobs", "-1"], ["--timeout", "0"], ["--timeout", "nan"], ["--max-width", "99"], ["--style", "x"]]
)
def test_a_senseless_option_is_refused(options, tmp_path):
    run = deczx("prove", write(tmp_path / "a.dzx", TRUE), *options)
    assert (run.status, run.out) == (2, "") and options[0] in run.err


def test_a_certificate_too_large_to_check_is_pointed_out(tmp_path, monkeypatch):
    claims = write(tmp_path / "a.dzx", TRUE)
    assert "past the size" not in deczx("prove", claims, "--out", tmp_path).out
    monkeypatch.setattr(certificate_files, "MAX_MEMORY", 1000)
    assert "past the size" in deczx("prove", claims, "--out", tmp_path).out
    assert deczx("check", tmp_path).status == 2


def test_no_certificate_is_named_as_a_device_of_windows(tmp_path):
    names = ["aux", "CON", "nul.1", "com3", "auxiliary", "com10"]
    claims = write(tmp_path / "a.dzx", "".join(f"prove {name}: id = id\n" for name in names))
    assert deczx("prove", claims, "--out", tmp_path / "out").status == 0
    files = {path.stem for path in (tmp_path / "out" / "a").iterdir()}
    assert files == {"%61ux", "%43ON", "%6Eul.1", "%63om3", "auxiliary", "com10"}
    assert deczx("check", tmp_path / "out", "--against", claims).status == 0


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such file")
def test_a_certificate_that_has_such_a_name_is_replaced_and_not_left_stale(tmp_path):
    old = write(tmp_path / "out" / "a" / "aux.json", "{}")
    assert deczx("prove", write(tmp_path / "a.dzx", "prove aux: id = id"), "--out", tmp_path / "out").status == 0
    assert list(old.parent.iterdir()) == [old] and deczx("check", old).status == 0
