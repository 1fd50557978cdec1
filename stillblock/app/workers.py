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

Send = Callable[[Any], None]
Work = Callable[[Send], None]

# How often running work is asked whether it is still wanted, in s.
_POLL_INTERVAL = 0.1


@dataclass(frozen=True)
class Failed:
    cause: str


class Worker:
    """One process that does the latest work given to it, and drops any that was waiting.

    When newer work arrives, the running work has until `grace` seconds from its start to finish.
    After that the process is replaced, which is slow.
    """

    def __init__(self, niceness: int, grace: float) -> None:
        self._niceness = niceness
        self._grace = grace
        self._changed = Condition()
        self._next: tuple[Work, Send] | None = None
        self._cancelled = self._closed = False
        self._thread = Thread(target=self._serve, daemon=True)
        self._thread.start()

    def run(self, work: Work, listener: Send) -> None:
        """The listener gets whatever the work sends, and `Failed` if it fails."""
        with self._changed:
            self._next = work, listener
            self._changed.notify()

    def cancel(self) -> None:
        with self._changed:
            self._next = None
            self._cancelled = True

    def close(self) -> None:
        with self._changed:
            self._next = None
            self._cancelled = self._closed = True
            self._changed.notify()
        self._thread.join()

    def _serve(self) -> None:
        context = get_context("spawn")
        while not self._closed:
            server_end, worker_end = context.Pipe()
            process = context.Process(
                target=_serve_pipe, args=(worker_end, self._niceness), daemon=True
            )
            process.start()
            worker_end.close()
            with server_end:
                while (task := self._next_task()) and self._perform(server_end, *task):
                    pass
                process.kill()
                process.join()

    def _next_task(self) -> tuple[Work, Send] | None:
        with self._changed:
            self._changed.wait_for(lambda: self._next or self._closed)
            task = self._next
            self._next = None
            self._cancelled = False
            return task

    def _perform(self, pipe: Connection, work: Work, listener: Send) -> bool:
        """False if the process must be replaced."""
        deadline = time.monotonic() + self._grace
        try:
            pipe.send(work)
            while not (self._cancelled or (self._next and time.monotonic() > deadline)):
                if pipe.poll(_POLL_INTERVAL):
                    if (message := pipe.recv()) is None:
                        return True
                    listener(message)
        except (EOFError, OSError):
            listener(Failed(WORKER_STOPPED))
        return False


def _leave_with_the_server() -> None:
    if server := parent_process():
        server.join()
        os._exit(0)


def _serve_pipe(pipe: Connection, niceness: int) -> None:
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


def _attempt(work: Work, send: Send) -> None:
    try:
        work(send)
    except Exception as error:
        send(Failed(explain_failure(error)))
