"""Ctrl-C and SIGTERM, which must end the command even while flint or z3 keeps Python from hearing them."""

from __future__ import annotations

import os
import signal
import sys
import threading
from contextlib import suppress

INTERRUPTED = 130  # what a shell reports for SIGINT
_GRACE = 0.5  # seconds in which the command can end by itself


def say_interrupted() -> int:
    with suppress(OSError):
        print("deczx: interrupted. Files already written are whole.", file=sys.stderr, flush=True)
    return INTERRUPTED


def go_on_watched() -> None:
    """Return in a child process. The parent stays behind to hear signals, and exits as the child does."""
    if sys.platform == "win32":
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # Windows ends the process at once
        return
    if threading.active_count() > 1:
        return  # a guest, as under a notebook's %run, and a child would have none of the host's threads
    import fcntl

    stops = [stop for stop in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(stop) != signal.SIG_IGN]
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # or the child's status is lost
    lifeline, held_by_parent = os.pipe()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, stops)
    if child := os.fork():
        os._exit(_watch(child, stops))
    # If the parent is killed, the pipe closes, and SIGIO ends the child. macOS ignores that signal unless told.
    if sys.platform != "linux":
        signal.signal(signal.SIGIO, lambda *_: os._exit(INTERRUPTED))
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
    os.close(held_by_parent)
    # Ctrl-C reaches both processes, and the child is to hear it once: from the parent, as SIGTERM.
    signal.pthread_sigmask(signal.SIG_SETMASK, {*before, signal.SIGINT})


def _watch(child: int, stops: list[signal.Signals]) -> int:
    stopping = False

    def send(number: int) -> None:
        with suppress(ProcessLookupError):
            os.kill(child, number)

    def stop(*_: object) -> None:
        nonlocal stopping
        if not stopping:
            stopping = True
            send(signal.SIGTERM)
            signal.setitimer(signal.ITIMER_REAL, _GRACE)

    signal.signal(signal.SIGALRM, lambda *_: send(signal.SIGKILL))
    for number in stops:
        signal.signal(number, stop)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, stops)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status >= 0:
        return status
    return say_interrupted() if stopping else 128 - status


def interrupt_once(number: int, _: object) -> None:
    """A signal to the whole group comes twice, and the second must not break into the clearing up."""
    signal.signal(number, lambda *_: None)
    raise KeyboardInterrupt
