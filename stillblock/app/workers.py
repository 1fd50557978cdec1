"""Work in other processes, so that the page stays quick and any run can be stopped at once."""

import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection
from pathlib import Path
from threading import Condition, Thread
from typing import Any

from stillblock.project.failures import WORKER_STOPPED, explain_failure

Tell = Callable[[Any], None]
Work = Callable[[Tell], None]

# How often running work is asked whether it is still wanted, in s.
_GLANCE = 0.1


@dataclass(frozen=True)
class Failed:
    cause: str


class Lane:
    """One process that does the latest work given to it, and drops any that was waiting.

    Work that is overtaken may run for `patience` seconds, since a new process is slow to start.
    """

    def __init__(self, niceness: int, patience: float) -> None:
        self._niceness, self._patience = niceness, patience
        self._changed = Condition()
        self._next: tuple[Work, Tell] | None = None
        self._cancelled = self._closed = False
        self._thread = Thread(target=self._serve, daemon=True)
        self._thread.start()

    def run(self, work: Work, listener: Tell) -> None:
        """The listener gets whatever the work tells, and `Failed` if it fails."""
        with self._changed:
            self._next = work, listener
            self._changed.notify()

    def cancel(self) -> None:
        with self._changed:
            self._next, self._cancelled = None, True

    def close(self) -> None:
        with self._changed:
            self._next, self._cancelled, self._closed = None, True, True
            self._changed.notify()
        self._thread.join()

    def _serve(self) -> None:
        context = get_context("spawn")
        while not self._closed:
            ours, theirs = context.Pipe()
            process = context.Process(target=_worker, args=(theirs, self._niceness), daemon=True)
            process.start()
            theirs.close()
            with ours:
                while (task := self._take()) and self._done(ours, *task):
                    pass
                process.kill()
                process.join()

    def _take(self) -> tuple[Work, Tell] | None:
        with self._changed:
            self._changed.wait_for(lambda: self._next or self._closed)
            task, self._next, self._cancelled = self._next, None, False
            return task

    def _done(self, pipe: Connection, work: Work, listener: Tell) -> bool:
        """False if the process must be replaced."""
        deadline = time.monotonic() + self._patience
        try:
            pipe.send(work)
            while not (self._cancelled or (self._next and time.monotonic() > deadline)):
                if pipe.poll(_GLANCE):
                    if (news := pipe.recv()) is None:
                        return True
                    listener(news)
        except (EOFError, OSError):
            listener(Failed(WORKER_STOPPED))
        return False


def _leave_with_the_server() -> None:
    if server := parent_process():
        server.join()
        os._exit(0)


def _worker(pipe: Connection, niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_leave_with_the_server, daemon=True).start()
    if niceness and hasattr(os, "nice"):
        os.nice(niceness)
        os.setsid()
    # Loaded now, it does not delay the first work.
    import stillblock.studies.check.job  # noqa: F401

    try:
        while True:
            work = pipe.recv()
            if niceness:
                # Linux may weigh each login or window as one, so that `nice` alone does nothing
                # for the browser. It is tried each time, since it refuses two changes at once.
                with suppress(OSError):
                    Path("/proc/self/autogroup").write_text(str(niceness), encoding="ascii")
            _attempt(work, pipe.send)
            pipe.send(None)
    except (EOFError, OSError):
        return


def _attempt(work: Work, tell: Tell) -> None:
    try:
        work(tell)
    except Exception as error:
        tell(Failed(explain_failure(error)))
