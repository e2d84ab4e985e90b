"""Runs jobs side by side, each in a child process that may crash or hang."""

import threading
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice

from ifc_checker.base.errors import InputError
from ifc_checker.base.worker import Worker, WorkerError
from ifc_checker.batch.job import Job, JobResult, retryable_error

# Imports take seconds; this limit only ends a child that hangs in them.
_WARM_UP_SECONDS = 300
# A fresh child now and then returns whatever memory native code has kept.
_JOBS_PER_CHILD = 250
# On Windows, Ctrl-C does not end a wait that has no time limit.
_WAIT_SECONDS = 1


class Children:
    """Keeps one child process for each thread that calls `run`."""

    def __init__(self) -> None:
        self._workers: dict[int, Worker] = {}
        self._jobs_done: dict[int, int] = {}
        self._closed = False
        self._lock = threading.Lock()

    def run(self, job: Job) -> JobResult:
        try:
            worker = self._worker()
            worker.submit("ifc_checker.batch.job:warm_up")
            worker.result(_WARM_UP_SECONDS)
            worker.submit("ifc_checker.batch.job:perform", job)
            outcome: JobResult = worker.result(job.options.timeout)
        except WorkerError as error:
            return retryable_error(job, f"{job.name}: the check {error}.")
        except InputError as error:
            return retryable_error(job, str(error))
        return outcome

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for worker in self._workers.values():
            worker.cancel()
            worker.close()

    def _worker(self) -> Worker:
        thread = threading.get_ident()
        with self._lock:
            if self._closed:
                raise WorkerError("was stopped")
            worker = self._workers.setdefault(thread, Worker())
            self._jobs_done[thread] = count = self._jobs_done.get(thread, 0) + 1
        if count % _JOBS_PER_CHILD == 0:
            worker.close()
        return worker


def as_finished(
    submit: Callable[[Job], Future[JobResult]], jobs: Iterable[Job], at_once: int
) -> Generator[tuple[Job, Future[JobResult]], None, None]:
    """Yields each job as it finishes. Only `at_once` are out at a time, so reports never pile up in memory."""
    waiting = iter(jobs)
    running: dict[Future[JobResult], Job] = {}
    while True:
        running |= {submit(job): job for job in islice(waiting, at_once - len(running))}
        if not running:
            return
        for future in wait(running, timeout=_WAIT_SECONDS, return_when=FIRST_COMPLETED).done:
            yield running.pop(future), future


def run_locally(jobs: Iterable[Job], processes: int) -> Generator[tuple[Job, JobResult], None, None]:
    children = Children()
    with ThreadPoolExecutor(processes) as threads:
        try:
            # With a second job queued for each process, none stands idle while a result is stored.
            for job, future in as_finished(lambda job: threads.submit(children.run, job), jobs, 2 * processes):
                yield job, future.result()
        finally:
            children.close()
