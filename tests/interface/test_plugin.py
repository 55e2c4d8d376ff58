"""The pytest plugin, in a project of its own."""

import sys

import pytest

from .command import process, write
from .test_stopping import STUCK

CLAIMS = """prob p
prove forget: red(1, 1, p) ; green(1, 0) = green(1, 0)
prove twice: (red(1, 1, 1/3) ; green(1, 0)) * id = green(1, 0) * id by lemma forget
prove miscited: green(1, 1) = id by V2
prove wrong: red(0, 1, 1/3) = red(0, 1, 1/4)
"""


def pytest_in(folder, *arguments):
    command = [sys.executable, "-m", "pytest", "-p", "deczx_proofs.pytest_plugin", "-v", *arguments]
    return process(command, folder, PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", PYTEST_ADDOPTS="")


def test_each_claim_is_a_test_and_a_failure_is_its_counterexample(tmp_path):
    write(tmp_path / "claims" / "notes.dzx", CLAIMS)
    write(tmp_path / "paper.tex", "Not collected unless it is named.")
    run = pytest_in(tmp_path)
    assert run.status == 1 and "1 failed, 3 passed" in run.out and "claims/notes.dzx::wrong FAILED" in run.out
    assert "entry () → 0 is 2/3 on the left and 3/4 on the right" in run.out and "notes.dzx:5:" in run.out
    assert ".py:" not in run.out


def test_one_claim_runs_alone_with_its_lemma_and_strict_is_a_setting(tmp_path):
    write(tmp_path / "notes.dzx", CLAIMS)
    write(tmp_path / "pytest.ini", "[pytest]\ndeczx_strict = true\ndeczx_timeout = 60\ndeczx_max_width = 8")
    run = pytest_in(tmp_path, "notes.dzx::twice", "notes.dzx::miscited")
    assert "twice PASSED" in run.out and "miscited FAILED" in run.out and "citation not found" in run.out


def test_a_bad_file_fails_with_its_place_unless_it_is_left_out(tmp_path):
    write(tmp_path / "draft.dzx", "\nprove x: gren(1, 1) = id")
    write(tmp_path / "final.dzx", "prove x: id = id")
    run = pytest_in(tmp_path)
    assert run.status == 2 and "draft.dzx:2:10: " in run.out and ".py:" not in run.out
    assert pytest_in(tmp_path, "-o", "deczx_files=final*.dzx").status == 0


@pytest.mark.skipif(pytest.version_tuple < (9,), reason="the table is new in pytest 9")
@pytest.mark.parametrize("settings", ["deczx_timeout = 0.5\ndeczx_max_width = 8", 'deczx_timeout = "0.5"'])
def test_a_time_limit_in_pytests_own_table(settings, tmp_path):
    write(tmp_path / "notes.dzx", STUCK["flint"])
    write(tmp_path / "pyproject.toml", f"[tool.pytest]\n{settings}")
    run = pytest_in(tmp_path)
    assert "1 failed, 1 passed" in run.out and "the time limit of 0.5 s ran out" in run.out


def test_a_setting_that_is_no_number_is_named(tmp_path):
    write(tmp_path / "notes.dzx", CLAIMS)
    run = pytest_in(tmp_path, "-o", "deczx_timeout=soon")
    assert run.status == 2 and "deczx_timeout is a number" in run.out and ".py:" not in run.out
