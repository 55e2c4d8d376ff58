"""Holds work to a time limit, wherever that work is.

Python cannot interrupt flint or z3, so work that has a limit is sent to another process, which ends itself when the
time is up. That process is kept for the next call. With no limit, the work is an ordinary call.
"""

from __future__ import annotations

import atexit
import copyreg
import gc
import os
import pickle
import signal
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from time import monotonic, sleep
from typing import TYPE_CHECKING, Any, TypeVar

from .exact.errors import Location, OutOfTime, Undecided
from .exact.expr import Expr

if TYPE_CHECKING:
    from subprocess import Popen

T = TypeVar("T")
Spent = defaultdict[tuple[str, Location | None], float]  # seconds, by the name and place of a claim

_GRACE = 0.25  # seconds in which work that watches the clock can stop by itself, and spare its process
_LONGEST_ALARM = 2_000_000  # seconds that every platform's timer can count
# Ctrl-C ends the process in silence, even while it starts, unless the caller ignores it. So does a closed pipe.
_START = f"""import signal
if signal.getsignal(signal.SIGINT) != signal.SIG_IGN: signal.signal(signal.SIGINT, signal.SIG_DFL)
if hasattr(signal, "SIGPIPE"): signal.signal(signal.SIGPIPE, signal.SIG_DFL)
if hasattr(signal, "pthread_sigmask"): signal.pthread_sigmask(signal.SIG_SETMASK, [])
from {__name__} import _serve
_serve()"""

_idle: defaultdict[int, list[Popen[bytes]]] = defaultdict(list)  # by process id, since a fork must start its own
_reading: ContextVar[tuple[float | None, Spent]] = ContextVar("reading")
_claim: ContextVar[tuple[str, Location | None] | None] = ContextVar("claim", default=None)


def within(seconds: float | None, function: Callable[..., T], *arguments: Any, spent: float = 0) -> T:
    """The call's result, or OutOfTime. With a limit, the call and its result must be fit for pickle."""
    if seconds is None:
        return function(*arguments)
    out_of_time = OutOfTime(f"the time limit of {seconds:g} s ran out; raise it with --timeout")
    if spent >= seconds:
        raise out_of_time
    call = pickle.dumps((function, arguments))
    process, started = _idle_processes().pop(), monotonic()
    assert process.stdin and process.stdout
    try:
        pickle.dump((seconds - spent, gc.get_threshold(), call), process.stdin)
        process.stdin.flush()
        result, error = pickle.load(process.stdout)
    except BaseException as stop:
        _end(process)
        if not isinstance(stop, EOFError | OSError | pickle.UnpicklingError):
            raise
        if process.returncode == -signal.SIGINT:
            sleep(1)  # the same Ctrl-C is on its way to the caller, who must not go on to the next claim
        killed = Undecided("the work was killed, probably for lack of memory")
        raise (out_of_time if spent + monotonic() - started >= seconds else killed) from None
    _idle[os.getpid()].append(process)
    if error:
        raise error
    return result


@contextmanager
def reading_within(seconds: float | None) -> Iterator[Spent]:
    """Set the limit for `while_reading`. Gives the time that reading spends on each claim."""
    spent: Spent = defaultdict(float)
    before = _reading.set((seconds, spent))
    try:
        yield spent
    finally:
        _reading.reset(before)


@contextmanager
def charged_to(name: str, where: Location | None) -> Iterator[None]:
    before = _claim.set((name, where))
    try:
        yield
    finally:
        _claim.reset(before)


def while_reading(function: Callable[..., T], *arguments: Any) -> T:
    """For the mathematics that a reader does, such as checking a range. Outside a claim, each call has the limit."""
    (seconds, spent), claim = _reading.get((None, defaultdict())), _claim.get()
    if seconds is None or claim is None:
        return within(seconds, function, *arguments)
    _idle_processes()  # starting one is not the claim's work
    started = monotonic()
    try:
        return within(seconds, function, *arguments, spent=spent[claim])
    finally:
        spent[claim] += max(monotonic() - started - _GRACE, 0)


def _idle_processes() -> list[Popen[bytes]]:
    """At least one, ready for a call."""
    from subprocess import PIPE, Popen

    idle = _idle[os.getpid()]
    while idle and idle[-1].poll() is not None:
        _end(idle.pop())
    if not idle:
        paths = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        process = Popen([sys.executable, "-P", "-c", _START], stdin=PIPE, stdout=PIPE, env=os.environ | paths)
        if not (process.stdout and process.stdout.readline()):
            raise Undecided(f"a time limit needs a second process, and {sys.executable} did not start as one")
        idle.append(process)
    return idle


def _end(process: Popen[bytes]) -> None:
    with suppress(OSError), process:
        process.kill()


@atexit.register
def _end_idle() -> None:
    for process in _idle.pop(os.getpid(), []):
        _end(process)


def _serve() -> None:
    import faulthandler
    from queue import SimpleQueue
    from threading import Thread

    calls: SimpleQueue[tuple[float, tuple[int, ...], bytes]] = SimpleQueue()

    def listen() -> None:
        try:
            while True:
                calls.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # the caller is gone

    Thread(target=listen, daemon=True).start()
    print("ready", flush=True)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    while True:
        seconds, thresholds, call = calls.get()
        gc.set_threshold(*thresholds)
        function, arguments = pickle.loads(call)
        # This timer needs no signal, and fires even while a library holds the interpreter's lock.
        faulthandler.dump_traceback_later(min(seconds + _GRACE, _LONGEST_ALARM), file=nowhere, exit=True)
        try:
            answer = pickle.dumps((function(*arguments), None))
        except Exception as error:
            answer = pickle.dumps((None, error))
        faulthandler.cancel_dump_traceback_later()
        sys.stdout.buffer.write(answer)
        sys.stdout.buffer.flush()


def _flattened(expr: Expr) -> tuple[Callable[..., Expr], tuple[Any, ...]]:
    """pickle recurses, and a long sum would overflow the stack."""
    nodes = list(expr.nodes())
    place = {id(node): k for k, node in enumerate(nodes)}
    return _rebuilt, tuple((n.op, [place[id(arg)] for arg in n.args], n.value, n.name, n.where) for n in nodes)


def _rebuilt(*rows: tuple[Any, ...]) -> Expr:
    nodes: list[Expr] = []
    for op, places, *rest in rows:
        nodes.append(Expr(op, tuple(nodes[k] for k in places), *rest))
    return nodes[-1]


copyreg.pickle(Expr, _flattened)
