"""The work on one model, as it is done in a child process."""

import gc
import tempfile
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ifc_checker.base.errors import InputError
from ifc_checker.base.options import BcfVersion, Options
from ifc_checker.batch.fingerprint import files_digest, packs_digest, project_of
from ifc_checker.batch.row import Row, row_of
from ifc_checker.checking.api import check_here
from ifc_checker.report.formats import write_reports
from ifc_checker.report.report import Report


class Job(NamedTuple):
    root: Path
    name: str
    options: Options
    formats: tuple[str, ...]
    bcf_version: BcfVersion
    previous: Path | None
    files: str
    packs: str
    """Digests of the input as the batch saw it."""


class Outcome(NamedTuple):
    row: Row
    reports: dict[str, bytes]
    """By format. Only the batch's own process writes them, so a lost worker leaves nothing half done."""
    is_final: bool
    """Another try on the same input would end the same way."""


def mishap(job: Job, cause: str) -> Outcome:
    return Outcome(Row(job.name, "error", cause), {}, False)


def warm_up() -> None:
    """Imports are paid for here, outside a model's time limit."""
    gc.set_threshold(100_000, 20, 20)
    import_module("ifc_checker.ifc.reader")
    import_module("ifc_checker.checking.run")


def perform(job: Job) -> Outcome:
    model = job.root / job.name
    try:
        report = check_here(model, job.options)
    except InputError as error:
        outcome = Outcome(Row(job.name, "error", str(error)), {}, True)
    else:
        project = project_of(model, job.options)
        outcome = Outcome(row_of(job.name, report, project.name if project else ""), _rendered(report, job), True)
    if (files_digest(model, job.options), packs_digest(job.options)) != (job.files, job.packs):
        cause = "it, its project file or a rule pack changed during the run, or is not the same on the worker"
        return mishap(job, f"{job.name}: {cause}.")
    return outcome


def _rendered(report: Report, job: Job) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        paths = {name: Path(folder, f"report.{name}") for name in job.formats}
        write_reports(report, list(paths.values()), job.bcf_version, job.previous)
        return {name: path.read_bytes() for name, path in paths.items()}
