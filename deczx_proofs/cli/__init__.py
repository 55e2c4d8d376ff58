"""The command `deczx`. Each subcommand is a module with a `run`, imported only when it is the one asked for."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module

from .arguments import parser
from .interrupts import INTERRUPTED, go_on_watched, interrupt_once, say_interrupted

BROKEN_PIPE = 141  # what a shell reports for SIGPIPE


def command() -> int:
    """`main`, for a process that does nothing else."""
    go_on_watched()
    status = main()
    if status == INTERRUPTED:
        os._exit(status)  # all is written, and freeing the memory could outlast the parent's patience
    gc.freeze()  # or Python looks for cycles once more on its way out
    return status


def main(argv: Sequence[str] | None = None) -> int:
    try:
        with _set_up_process():
            return _run(argv)
    except KeyboardInterrupt:
        return say_interrupted()
    except OSError as error:
        # Only the output itself can fail here. Python would try to flush it again on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        if isinstance(error, BrokenPipeError):
            return BROKEN_PIPE
        with suppress(OSError):
            print(f"deczx: cannot write the output: {error.strerror}.", file=sys.stderr)
        return 2


@contextmanager
def _set_up_process() -> Iterator[None]:
    # Graphs and steps are millions of objects with no cycles among them, and scanning them again and again is wasted.
    thresholds = gc.get_threshold()
    gc.set_threshold(500_000, 20, 100)
    on_terminate = signal.signal(signal.SIGTERM, interrupt_once)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, on_terminate)
        gc.set_threshold(*thresholds)
        if sys.stdout is not None:
            sys.stdout.flush()


def _run(argv: Sequence[str] | None) -> int:
    arguments = parser().parse_args(argv)

    from ..exact.errors import InputError
    from ..workflow.status import why_stopped
    from .console import Report, prepare_streams

    prepare_streams()
    report = Report(getattr(arguments, "json", False))
    try:
        import_module(f"{__name__}.{arguments.command}").run(arguments, report)
    except BrokenPipeError:
        raise
    except (InputError, OSError) as error:
        report.error(error)
    except Exception as error:
        report.stop(why_stopped(error))
    finally:
        report.close()
    return int(report.status)
