"""The thread on which a session of libvgm lives.

Python handles a signal only between the steps of its main thread, so a call into C made there
could not be stopped. Each session therefore has a thread of its own, which also has the stack that
the deepest input needs. The caller waits, does what the work sends it meanwhile, such as printing,
and interrupts the work if anything is raised.
"""
from __future__ import annotations

import contextlib
import mmap
import queue
import threading
import weakref
from typing import Any, Callable, Generic, Optional, TypeVar

from ._library import Handler, library
from ._messages import Error

T = TypeVar("T")
Action = Callable[[], object]

STACK_BYTES = 16 << 20
POLL_SECONDS = 0.05
OUT_OF_MEMORY = ("out of memory\nhint: this session is lost; "
                 "in a new one, a lower 'set memory' refuses such work before it is begun")


class Job(Generic[T]):
    def __init__(self, work: Callable[[], T]) -> None:
        self.work = work
        self.errands: queue.SimpleQueue[Optional[Action]] = queue.SimpleQueue()  # None ends them
        self.result: list[T] = []
        self.error: BaseException | None = None
        self.ended = threading.Event()
        self.abandoned = False

    def end(self, error: BaseException | None = None) -> None:
        self.error = error
        self.ended.set()
        self.errands.put(None)

    def outcome(self) -> T:
        while True:
            with contextlib.suppress(queue.Empty):
                errand = self.errands.get(timeout=POLL_SECONDS)
                if errand is None:
                    break
                errand()
        if self.error:
            raise self.error
        return self.result.pop()


def serve(actions: queue.SimpleQueue[Optional[Action]]) -> None:
    while action := actions.get():
        action()
        del action


def dismiss(actions: queue.SimpleQueue[Optional[Action]], session: int) -> None:
    def end() -> None:
        library.vgm_session_free(session)
        actions.put(None)

    actions.put(end)


class Worker:
    """Owns a vgm_session, which is freed when nothing refers to the worker any more."""

    def __init__(self) -> None:
        self.session: int = library.vgm_session_new()
        self.job: Job[Any] | None = None
        self.lost = False
        self._turn = threading.RLock()
        self._start()
        workers.add(self)

    def _start(self) -> None:
        actions: queue.SimpleQueue[Optional[Action]] = queue.SimpleQueue()
        # It has an action done some time. It is safe in a finalizer, and keeps no worker alive.
        self.post: Callable[[Action], None] = actions.put
        self._thread = threading.Thread(target=serve, args=[actions], name="vgm", daemon=True)
        with stack_size_lock:
            usual = threading.stack_size(STACK_BYTES)
            try:
                self._thread.start()
            finally:
                threading.stack_size(usual)
        weakref.finalize(self, dismiss, actions, self.session).atexit = False

    def call(self, work: Callable[[], T]) -> T:
        if threading.current_thread() is self._thread:
            return work()
        with self._turn:
            if not self._thread.is_alive():  # as after a fork
                self._start()
            job = Job(work)
            try:
                if self.lost:
                    raise Error(OUT_OF_MEMORY)
                self.post(lambda: self._perform(job))
                return job.outcome()
            except BaseException:
                # An interrupt that comes before the work has begun is lost, so it is repeated.
                # A second Ctrl-C leaves this loop, and the work then ends unwatched.
                job.abandoned = True
                while self.job and not self.lost and not job.ended.is_set():
                    library.vgm_session_interrupt(self.session)
                    job.ended.wait(POLL_SECONDS)
                raise

    def _perform(self, job: Job[Any]) -> None:
        self.job, error = job, None
        try:
            if not job.abandoned:
                job.result.append(job.work())
        except BaseException as raised:
            error = raised
        self.job = None
        job.end(error)

    def send(self, errand: Action) -> None:
        """From the work in progress, has its caller do something."""
        assert self.job
        self.job.errands.put(errand)

    def check(self) -> None:
        """Ends work that is done in Python, if its caller has left."""
        if self.job and self.job.abandoned:
            raise KeyboardInterrupt


def give_up() -> None:
    """GMP and FLINT cannot go on after a failed allocation, but the interpreter can."""
    spare_memory.close()
    busy = [(worker, worker.job) for worker in workers if worker.job]
    for worker, job in busy:
        worker.lost = True
        library.vgm_session_interrupt(worker.session)
        job.end(Error(OUT_OF_MEMORY))
    # Without any, another user of GMP has run out, and it ends as it would have without vgm.
    if busy:
        threading.Event().wait()


workers: weakref.WeakSet[Worker] = weakref.WeakSet()
stack_size_lock = threading.Lock()
spare_memory = mmap.mmap(-1, 32 << 20, mmap.MAP_PRIVATE)  # never touched: it only holds addresses
exhaustion_handler = Handler(give_up)
library.vgm_on_exhaustion(exhaustion_handler)
