from deczx_proofs.exact.budget import Options
from deczx_proofs.formats.dzx import parse_claims
from deczx_proofs.prover.families.leaves import Leaves
from deczx_proofs.prover.families.search import Search
from deczx_proofs.prover.families.tactics import TACTICS
from deczx_proofs.workflow.proving import decide_claim

from ..interface.command import deczx, write

DECLARED = "size n, m\nprob p, q, r[n]\nweight mu, nu, w[n]\nangle t\nbit a, b, x[n]\n"


def claim_of(equation, assume=None, name="x"):
    assumption = f"assume {assume}\n" if assume else ""
    return parse_claims(f"{DECLARED}{assumption}prove {name}: {equation}", "family.dzx")[0]


def decided(claim):
    return decide_claim(claim, Options(), {})


def searched(claim):
    """The steps of a proof, if there are any. No instance is tried first, so it is the methods that must refuse."""
    return Search(Leaves(decide_claim, Options(), {}), TACTICS).prove(claim)


def proved_and_checked(tmp_path, text, *options):
    """What `prove` says. `check --against` must say the same of every claim that has a certificate."""
    path, out = write(tmp_path / "claims.dzx", text), tmp_path / "out"
    run = deczx("prove", path, "--out", out, "--json", *options)
    certified = {name: verdict for name, verdict in run.verdicts.items() if verdict in ("proved", "refuted")}
    assert certified.items() <= deczx("check", out, "--against", path, "--json").verdicts.items()
    return run
