"""A time limit and an interrupt take effect wherever the work is."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import pytest

from deczx_proofs import Undecided, normalize, parse, prob, prove, red, stopping
from deczx_proofs.exact.errors import OutOfTime

from .command import COMMAND, ROOT, contents, deczx, environment, write

A, B = "(18446744202558570721 + 2)", "(5 + 12259964326927110850916040267783483001021757281745764351)^(-3/2)"
ROOTS = f"sqrt({A} + {B} + 2*sqrt({A}*{B}))", f"(sqrt({A}) + sqrt({B}))"  # equal, and flint is asked to show it
TINY = " + ".join(  # so near 0 that flint is asked for its sign
    f"sqrt(10^900 + {a}) - sqrt(10^900 + {b})" for a, b in [(1, 3), (9, 7), (19, 13), (21, 27)]
)
SQUARES = (  # z3 is asked whether this can be negative
    "a^6*b^2 + b^6*c^2 + c^6*d^2 + d^6*e^2 + e^6*a^2 + 3 - a^3*b*c^3*d - b^3*c*d^3*e - c^3*d*e^3*a - a*b*c*d*e"
)
STUCK = {
    place: f"weight a, b, c, d, e\nprove hard: {claim}\nprove next: id = id\n"
    for place, claim in {
        "flint": f"scalar({ROOTS[0]}) = scalar({ROOTS[1]})",
        "flint, while reading": f"scalar({TINY}) = scalar(0)",
        "flint, under a root": f"scalar(sqrt({TINY})) = scalar(0)",
        "z3, while reading": f"green(1, 1, {SQUARES}) ; id = green(1, 1, {SQUARES})",
    }.items()
}
LIMIT, SLACK = 0.3, 8  # the slack is for a busy machine
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")


@contextmanager
def promptly():
    started = time.monotonic()
    yield
    assert time.monotonic() - started < LIMIT + SLACK


@pytest.mark.parametrize(("place", "jobs"), [*((place, 1) for place in STUCK), ("flint", 2)])
def test_a_stuck_claim_is_undecided_and_the_next_is_proved(place, jobs, tmp_path):
    with promptly():
        run = deczx("prove", write(tmp_path / "a.dzx", STUCK[place]), "--timeout", LIMIT, "--jobs", jobs, "--json")
    assert (run.status, run.verdicts) == (3, {"hard": "undecided", "next": "proved"})
    assert "--timeout" in run.results["hard"]["reason"]


def test_a_claim_that_reading_used_up_is_not_given_the_limit_again(tmp_path):
    from deczx_proofs.workflow.sources import read_source

    hard, easy = read_source(write(tmp_path / "a.dzx", STUCK["z3, while reading"]), timeout=LIMIT).entries
    assert hard.spent >= LIMIT > easy.spent
    with pytest.raises(OutOfTime):
        stopping.within(LIMIT, abs, 1, spent=hard.spent)


def test_a_stuck_matrix_stops_its_file_alone(tmp_path):
    stuck = write(tmp_path / "a.dzx", f"prove m: matrix([[{TINY}]]) = scalar(0)")
    with promptly():
        run = deczx("prove", stuck, write(tmp_path / "b.dzx", "prove x: id = id"), "--timeout", LIMIT, "--json")
    assert (run.status, run.verdicts) == (3, {"x": "proved"}) and "on line 1, the time limit" in run.err


def test_the_limit_holds_in_python_and_for_normal_forms():
    left, right = (parse(f"scalar({root})") for root in ROOTS)
    ratio = f"green(0, 1, {ROOTS[0]}/{ROOTS[1]})"
    with promptly():
        assert prove(left, right, timeout=LIMIT).verdict == "undecided"
    with promptly(), pytest.raises(Undecided, match="time limit"):
        normalize(parse(ratio), timeout=LIMIT)
    with promptly():
        assert deczx("normalize", ratio, "--timeout", LIMIT).status == 3
    coin = red(0, 1, prob("p"))
    assert normalize(coin, timeout=60) == normalize(coin)


def test_a_limit_that_is_not_reached_changes_nothing(tmp_path):
    long_sum = write(tmp_path / "long.dzx", f"prove sum: scalar({' + '.join(['1'] * 5000)}) = scalar(5000)")
    faulty = write(tmp_path / "faulty.dzx", "prob p, q\nprove x: red(1, 1, p + q) = id")
    quantum = write(tmp_path / "quantum.dzx", "angle a\nprove x: zspider(1, 1, a) ; discard = discard")
    family = write(tmp_path / "family.dzx", "size n\nprove x: green(1, n) ; green(n, 1) = id")
    files = [*sorted((ROOT / "examples").glob("*.dzx")), long_sum, faulty, quantum, family]
    free = deczx("prove", *files, "--out", tmp_path / "free")
    assert deczx("prove", *files, "--out", tmp_path / "held", "--timeout", 600) == free
    assert contents(tmp_path / "held") == contents(tmp_path / "free")
    assert "proved    sum" in free.out and "faulty.dzx:2:" in free.err and "family.dzx" not in free.err


def test_only_a_limit_takes_a_second_process_and_that_one_is_kept():
    assert stopping.within(None, os.getpid) == os.getpid()
    assert stopping.within(60, os.getpid) == stopping.within(60, os.getpid) != os.getpid()


def test_a_process_that_dies_early_is_not_said_to_be_out_of_time():
    with pytest.raises(Undecided, match="killed"):
        stopping.within(60, os._exit, 1)
    assert stopping.within(60, abs, -1) == 1


@contextmanager
def stuck_in(command):
    """A process that has printed a first line, and has had time to get stuck."""
    with subprocess.Popen(
        list(map(str, command)),
        env=environment(),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it ignored
    ) as running:
        try:
            running.stdout.readline()
            time.sleep(0.7)
            yield running
        finally:
            with suppress(ProcessLookupError):
                os.killpg(running.pid, signal.SIGKILL)


@posix
@pytest.mark.parametrize("options", [[], ["--timeout", "600"], ["--timeout", "600", "--jobs", "2"]])
def test_ctrl_c_ends_the_command_inside_flint(options, tmp_path):
    claims = write(tmp_path / "a.dzx", "prove first: id = id\n" + STUCK["flint"])
    with stuck_in([*COMMAND, "prove", claims, *options]) as running:
        os.killpg(running.pid, signal.SIGINT)
        out, err = running.communicate(timeout=SLACK)  # a process that lived on would hold the pipes open
    assert out == ""
    assert (running.returncode, err) == (130, "deczx: interrupted. Files already written are whole.\n")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it ends when flint returns")
def test_killing_the_command_leaves_no_process(tmp_path):
    claims = write(tmp_path / "a.dzx", "prove first: id = id\n" + STUCK["flint"])
    with stuck_in([*COMMAND, "prove", claims]) as running:
        running.kill()
        assert running.communicate(timeout=SLACK) == ("", "")


@posix
def test_z3_does_not_swallow_ctrl_c(tmp_path):
    script = "import sys, z3; from deczx_proofs import cli, prove; print(flush=True); sys.exit(cli.main())"
    claims = write(tmp_path / "a.dzx", STUCK["z3, while reading"])
    with stuck_in([sys.executable, "-c", script, "prove", claims]) as running:
        running.send_signal(signal.SIGINT)
        assert running.wait(SLACK) == 130
