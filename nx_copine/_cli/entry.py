"""How the command starts and ends."""

import atexit
import errno
import gc
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module

from nx_copine._cli.console import Console
from nx_copine._cli.parser import build_parser
from nx_copine._support.errors import CopineWarning

DONE, BAD_INPUT, CUT_SHORT = 0, 2, 3


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    options = build_parser().parse_args(arguments)
    if arguments is None:  # the process ends with us, and need not look for garbage on its way out
        atexit.register(gc.freeze)
    console = Console(options)
    try:
        with _as_a_command(console):
            complete = import_module(f"nx_copine._cli.{options.command}").run(options, console)
    except BrokenPipeError:  # the reader has all that it wanted
        _abandon_standard_output()
        return DONE
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except (TimeoutError, MemoryError) as error:
        console.problem("error", str(error) or "Out of memory. Set max_memory, or ask for less.")
        return CUT_SHORT
    except (ValueError, TypeError, OSError, ImportError, RuntimeError) as error:
        if os.environ.get("NX_COPINE_TRACEBACK"):
            raise
        is_full = getattr(error, "errno", None) == errno.ENOSPC
        advice = " for the results. Free some, or write elsewhere." if is_full else ""
        console.problem("error", f"{error}{advice}")
        if isinstance(error, OSError) and not options.output:
            _abandon_standard_output()
        return BAD_INPUT
    return DONE if complete else CUT_SHORT


@contextmanager
def _as_a_command(console: Console) -> Iterator[None]:
    """Warnings are plain lines, and being killed removes half-written files as Ctrl-C does."""
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000)  # importing and reading make many objects, and hardly any garbage
    is_main = threading.current_thread() is threading.main_thread()
    usual = signal.signal(signal.SIGTERM, lambda n, _: sys.exit(128 + n)) if is_main else None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", CopineWarning)
            warnings.showwarning = lambda message, *_, **__: console.problem(
                "warning", str(message)
            )
            yield
    finally:
        gc.set_threshold(*thresholds)
        if usual is not None:
            signal.signal(signal.SIGTERM, usual)


def _abandon_standard_output() -> None:
    """Python flushes it again on the way out, and would complain aloud if that failed."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
