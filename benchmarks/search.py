"""The time that a check spends on finding the S_DS resisted, and on trying remedies. Run by itself, it times one."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.generated import grid_of_rooms
from benchmarks.measuring import announce, checker, ratio, shown, side_by_side, table
from ifc_checker.base.garbage import collect_garbage_rarely
from ifc_checker.base.options import Options
from ifc_checker.checking import calculations, one_pack
from ifc_checker.checking.reading import read_here
from ifc_checker.checking.run import run_check
from sample_models import write

_SAMPLES = Path(__file__).parents[1] / "sample_models"
_MEDIAN_SITE = "site={sds = 0.75, sd1 = 0.26}"


def search(scratch: Path, repeats: int) -> str:
    write(grid_of_rooms(20, 10), rooms := scratch / "rooms.ifc")
    house, confined = _SAMPLES / "house.ifc", _SAMPLES / "confined-house.ifc"
    runs = {
        "The sample house, which passes": (house, house),
        "The same, failing at S_DS = 0.75": (house, house, _MEDIAN_SITE),
        "The confined sample": (confined, confined),
        "400 rooms, failing at S_DS = 0.75": (rooms, house, _MEDIAN_SITE),
    }
    rows = []
    for name, (model, sample, *settings) in runs.items():
        announce(name)
        project, options = sample.with_suffix(".toml"), [word for one in settings for word in ("--set", one)]
        command = checker("check", model, "--project", project, *options, "-o", scratch / "report.json")
        (whole,) = side_by_side([command], repeats)
        timing = [sys.executable, "-m", __name__, model, project, *settings]
        parts = [json.loads(subprocess.check_output(timing)) for _ in range(repeats)]
        searching, trying = map(statistics.median, zip(*parts, strict=True))
        slowing = ratio(100 * searching, whole and whole - searching)
        rows.append([name, shown(whole), shown(searching, 3), shown(slowing, 1), shown(trying, 3)])
    header = "House", "JSON, s", "Search, s", "Search / the rest, %", "Remedies, s"
    return table("The S_DS resisted, and the remedies that are tried", header, rows)


def _timed(function: Callable[..., Any], spent: list[float]) -> Callable[..., Any]:
    def run(*arguments: object) -> object:
        start = time.perf_counter()
        result = function(*arguments)
        spent.append(time.perf_counter() - start)
        return result

    return run


def _time_one(model: str, project: str, *settings: str) -> None:
    """A fresh process is used, so that the time includes what the search imports."""
    collect_garbage_rarely()
    searching: list[float] = []
    trying: list[float] = []
    calculations._resisted = _timed(calculations._resisted, searching)
    one_pack._tried = _timed(one_pack._tried, trying)
    run_check(Path(model), Options(project=Path(project), overrides=settings), lambda: read_here(Path(model)))
    print(json.dumps([sum(searching), sum(trying)]))


if __name__ == "__main__":
    _time_one(*sys.argv[1:])
