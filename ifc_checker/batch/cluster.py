"""Runs jobs on a Dask cluster whose workers see the input under the same paths."""

import logging
import os
import uuid
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from typing import Any

from ifc_checker.base.errors import InputError
from ifc_checker.batch.fingerprint import program_digest
from ifc_checker.batch.job import Job, JobResult, retryable_error
from ifc_checker.batch.pool import Children, as_finished

_AT_ONCE = 1000
"""Without --jobs, so many jobs are out at once: enough to fill a cluster, and few enough to keep in memory."""

# A Dask worker keeps here the child processes of each batch that it serves.
_children: dict[str, Children] = {}


class Cluster:
    def __init__(self, address: str, tell: Callable[[str], None]) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask: install ifc-checker with its extra, [dask].") from None
        if not os.environ.get("IFC_CHECKER_DEBUG"):
            # Dask logs a traceback for what is reported here in a sentence.
            logging.disable(logging.ERROR)
        self._address, self._batch = address, uuid.uuid4().hex
        if not address.strip():  # Dask would start a cluster of its own.
            raise InputError("--scheduler: the address is empty.")
        try:
            self._client: Any = Client(address, set_as_default=False)
        except (OSError, ValueError, RuntimeError, TypeError) as error:
            raise InputError(f"{address}: no Dask scheduler answers: {error}") from None
        if not self._client.nthreads():
            tell(f"{address} has no workers yet. Waiting for one.")

    def __enter__(self) -> "Cluster":
        return self

    def __exit__(self, *_: object) -> None:
        if self._client.status == "running":
            with suppress(OSError):
                self._client.run(_release, self._batch, on_error="ignore")
        self._client.close()

    def run(self, jobs: Iterable[Job], at_once: int | None) -> Generator[tuple[Job, JobResult], None, None]:
        """Yields each job with its result as it finishes. The scheduler gives a lost worker's jobs to the others."""
        from distributed import KilledWorker

        executor = self._client.get_executor(pure=False)
        lost = InputError(f"{self._address}: the scheduler was lost. Run the command again to resume.")

        def submit(job: Job) -> Future[JobResult]:
            if self._client.status != "running":
                raise lost
            future: Future[JobResult] = executor.submit(_run, self._batch, program_digest(), job)
            return future

        for job, future in as_finished(submit, jobs, at_once or _AT_ONCE):
            try:
                outcome = future.result()
            except CancelledError:
                raise lost from None
            except KilledWorker:
                outcome = retryable_error(job, f"{job.name}: every Dask worker that tried it died.")
            except Exception as error:
                outcome = retryable_error(
                    job, f"{job.name}: the Dask worker stopped with {type(error).__name__}: {error}"
                )
            yield job, outcome


def _run(batch: str, program: str, job: Job) -> JobResult:
    """Does one job on a Dask worker, provided that the worker has the same program as the batch."""
    if program != program_digest():
        return retryable_error(job, f"{job.name}: the Dask worker has another version of ifc-checker.")
    return _children.setdefault(batch, Children()).run(job)


def _release(batch: str) -> None:
    # The closed entry stays, and refuses the jobs of an interrupted batch that are still queued.
    _children.setdefault(batch, Children()).close()
