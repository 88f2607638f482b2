"""Keeps child processes running, and leaves none behind."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from gearlife_workers.blas import ONE_BLAS_THREAD
from gearlife_workers.settings import Settings

log = logging.getLogger(__name__)

_CHECK_SECONDS = 0.1
_RESTART_SECONDS = 1.0
_STOP_SECONDS = 5.0


@dataclass
class Child:
    name: str
    command: Sequence[str]
    environment: dict[str, str] | None = field(default=None, repr=False)
    process: subprocess.Popen[bytes] | None = None
    started: float = -_RESTART_SECONDS

    def keep_running(self) -> None:
        if self.process is not None:
            if self.process.poll() is None:
                return
            log.warning("the %s ended; starting another", self.name, extra={"status": self.process.returncode})
            self.reap(0)
        if time.monotonic() - self.started >= _RESTART_SECONDS:
            self.started = time.monotonic()
            try:
                self.process = subprocess.Popen(
                    self.command, env=self.environment, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
                )
            except OSError as error:
                log.error("cannot start the %s", self.name, extra={"reason": error})

    def reap(self, seconds: float) -> None:
        """Give the process `seconds` to end, and then end it."""
        if self.process is not None:
            try:
                self.process.communicate(timeout=seconds)
            except subprocess.TimeoutExpired:
                self.process.kill()
                self.process.wait()
            self.process = None


def worker_children(settings: Settings, count: int) -> list[Child]:
    environment = {name: value for name, value in os.environ.items() if not name.startswith("CELERY_")}
    environment |= settings.environment() | ONE_BLAS_THREAD
    # -P: a file in the current folder must not stand in for a module.
    command = [sys.executable, "-P", "-m", "gearlife_workers.worker"]
    return [Child("worker", command, environment) for _ in range(count)]


@contextmanager
def supervised(children: Sequence[Child]) -> Iterator[None]:
    """Run `children` for the length of the block, and replace any that ends."""
    leaving = threading.Event()

    def supervise() -> None:
        # Children inherit this mask. Ctrl-C or a closed terminal then reaches us alone, and we stop them in order.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGHUP})
        while not leaving.is_set():
            for child in children:
                child.keep_running()
            leaving.wait(_CHECK_SECONDS)
        for child in children:
            if child.process is not None:
                child.process.terminate()
        deadline = time.monotonic() + _STOP_SECONDS
        for child in children:
            child.reap(max(deadline - time.monotonic(), 0))

    thread = threading.Thread(target=supervise, name="supervisor")
    thread.start()
    try:
        yield
    finally:
        leaving.set()
        thread.join()


@contextmanager
def stop_signals() -> Iterator[Callable[[], None]]:
    """Gives a function that waits for Ctrl-C, SIGTERM or a closed terminal. None can cut start-up or clean-up short."""
    received: list[int] = []

    def wait() -> None:
        while not received:
            time.sleep(_CHECK_SECONDS)

    numbers = [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup has it ignored.
        numbers.append(signal.SIGHUP)
    before = {number: signal.signal(number, lambda number, _: received.append(number)) for number in numbers}
    try:
        yield wait
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
