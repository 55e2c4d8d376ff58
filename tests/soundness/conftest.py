import pytest

from deczx_proofs.soundness import prove, prove_rules


@pytest.fixture(scope="session")
def scripts(tmp_path_factory):
    return tmp_path_factory.mktemp("smtlib")


@pytest.fixture(scope="session")
def reports(scripts):
    return {report.name: report for report in prove_rules(smtlib=scripts)}


@pytest.fixture
def proof_only(monkeypatch):
    """Leaves out every check on concrete graphs, so that the all-arity proof alone stands between a rule and a yes."""
    monkeypatch.setattr(prove, "cross_check", lambda *_: 0)
    monkeypatch.setattr(prove, "check_small_spectra", lambda *_: [])
