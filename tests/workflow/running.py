"""Runs the command line as a user does."""

import csv
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "sample_models"
COMMAND = [sys.executable, "-m", "ifc_checker"]
# With these, models named crashes* and hangs* do so.
FAULTY_KERNEL = {**os.environ, "PYTHONPATH": str(Path(__file__).with_name("faults"))}


def run(*arguments, env=None):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=env, timeout=300, check=False)


@contextmanager
def started(command, **options):
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.kill()


def place(sample, model):
    """Copies a sample house, with its project file."""
    model.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(SAMPLES / f"{sample}.ifc", model)
    shutil.copy(SAMPLES / f"{sample}.toml", model.with_suffix(".toml"))
    return model


def summary(out):
    """The rows of a batch's CSV file by model, in their order."""
    with (out / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["model"]: row for row in csv.DictReader(file, delimiter=";")}


def verdicts(out):
    return {model: row["verdict"] for model, row in summary(out).items()}


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value


def hung(model):
    """Waits for a model to hang once. Returns the ids of its process and that process's parent."""
    note = model.with_name(model.name + ".hung")
    eventually(note.exists)
    return tuple(map(int, note.read_text().split()))


def has_ended(process_id):
    try:
        return psutil.Process(process_id).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
