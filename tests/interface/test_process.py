"""The command as a process: signals, pipes and terminals."""

import os
import signal
import subprocess
import sys

import pytest

from .command import COMMAND, deczx, environment, process, write

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and pseudo-terminals")

# The command itself, except that the claim `slow` takes ten minutes and the claim `fatal` kills its process.
RIGGED = """
import os, sys, time
from deczx_proofs.cli import command
from deczx_proofs.workflow import proving
decide = proving.decide_claim
def rigged(claim, *rest):
    time.sleep(600 * (claim.name == "slow"))
    if claim.name == "fatal":
        os.kill(os.getpid(), 9)
    return decide(claim, *rest)
proving.decide_claim = rigged
sys.exit(command())
"""


@pytest.mark.parametrize(("jobs", "stop"), [("1", signal.SIGINT), ("2", signal.SIGINT), ("2", signal.SIGTERM)])
def test_an_interruption_leaves_whole_certificates_and_no_process(jobs, stop, tmp_path):
    write(tmp_path / "a.dzx", "prove quick: red(1, 1) = id\nprove slow: id = id")
    with subprocess.Popen(
        [sys.executable, "-c", RIGGED, "prove", "a.dzx", "--out", "out", "--jobs", jobs],
        cwd=tmp_path,
        env=environment(),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it ignored
    ) as running:
        assert running.stdout.readline().startswith("proved    quick")
        (os.killpg if stop == signal.SIGINT else os.kill)(running.pid, stop)
        try:
            # A worker that lived on would hold the pipes open.
            _, err = running.communicate(timeout=60)
        except subprocess.TimeoutExpired:
            os.killpg(running.pid, signal.SIGKILL)
            raise
    assert (running.returncode, err) == (130, "deczx: interrupted. Files already written are whole.\n")
    assert os.listdir(tmp_path / "out" / "a") == ["quick.json"]
    assert deczx("check", tmp_path / "out").status == 0


def test_a_killed_worker_is_undecided(tmp_path):
    write(tmp_path / "a.dzx", "prove fatal: id = id\nprove slow: id = id")
    run = process([sys.executable, "-c", RIGGED, "prove", "a.dzx", "--jobs", "2"], tmp_path)
    assert run.status == 3 and "worker was killed" in run.err and "Traceback" not in run.err


def run_into(stdout, *arguments):
    return subprocess.run([*COMMAND, *arguments], stdout=stdout, stderr=subprocess.PIPE, env=environment(), timeout=60)


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_closed_pipe_ends_the_run_quietly(options, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    done = run_into(writing, "prove", write(tmp_path / "a.dzx", "prove x: id = id"), *options)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_reported():
    with open("/dev/full", "w") as full:
        done = run_into(full, "matrix", "id")
    assert done.returncode == 2 and b"space" in done.stderr and b"Traceback" not in done.stderr


def test_an_ascii_terminal_gets_stand_ins(tmp_path):
    write(tmp_path / "é.dzx", "prove no: green(1, 2) ; green(2, 1) = id")
    run = process([*COMMAND, "prove", "é.dzx", "absent.dzx", "ü.dzx"], tmp_path, PYTHONIOENCODING="ascii")
    assert "left = 2 * right" in run.out and "entry 0 -> 0" in run.out and "\\xfc.dzx:1:1" in run.err


def test_progress_shows_only_on_a_terminal(tmp_path):
    import pty

    command = [*COMMAND, "prove", write(tmp_path / "a.dzx", "prove x: id = id")]
    assert process(command, TERM="xterm").err == ""
    screen, terminal = pty.openpty()
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, env=environment(TERM="xterm"), timeout=60)
    shown = os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"[1/1] x" in shown and shown.endswith(b"\r\x1b[K")
    assert done.stdout == b"proved    x  0 steps\n\n1 proved\n"
