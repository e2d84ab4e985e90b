"""How often `design` finds a pass for a random house that fails, what it keeps of the house, and how long it takes."""

import statistics
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from pathlib import Path
from random import Random

import tomli_w

import ifc_checker
from benchmarks.measuring import announce, checker, seconds, shown, table
from sample_models import write
from tests.extraction.random_plans import random_habits, random_house

_HOUSES = 30
_THINNEST = 0.25
"""The random plans have thinner walls too, which are made so many metres thick."""


def failing_houses(folder: Path, first_seed: int = 0) -> Iterator[tuple[Path, float]]:
    """Random houses of one or two storeys that fail, each in random drawing habits and with its site's S_DS."""
    for seed in count(first_seed):
        random = Random(seed)
        house, *_ = random_house(random)
        # Without a slab over it, a house lacks an input and does not fail.
        if len(house.storeys) > 2 or house.storeys[-1].slab is None:
            continue
        storeys = (
            replace(
                storey,
                walls=tuple(
                    replace(wall, thickness=max(wall.thickness, _THINNEST)) if wall.has_bond_beam else wall
                    for wall in storey.walls
                ),
            )
            for storey in house.storeys
        )
        model, sds = folder / f"house-{seed}.ifc", round(random.uniform(0.4, 1.0), 2)
        write(replace(house, storeys=tuple(storeys)), model, random_habits(random))
        project = {
            "site": {"sds": sds, "sd1": round(0.3 * sds, 3)},
            "materials": {"types": {"perforated-brick": {"fb": 10.0, "fm": 5.0, "voids": 0.3}}},
        }
        model.with_suffix(".toml").write_text(tomli_w.dumps(project))
        # Some pitched roofs reach far past the walls of an L. What carries them is a missing input too.
        report = ifc_checker.check(model)
        if report.verdict == "fail" and not any(one.rule == "cross-check" and one.cause for one in report.results):
            yield model, sds


def opening_areas(report: ifc_checker.Report) -> list[float]:
    lines = (line for building in report.buildings for storey in building.storeys for line in storey.lines)
    return [opening.width * (opening.head - opening.sill) for line in lines for opening in line.openings]


def design(scratch: Path) -> str:
    runs = []
    for _, (model, sds) in zip(range(_HOUSES), failing_houses(scratch), strict=False):
        announce(f"design of {model.name} at S_DS {sds}")
        time = seconds(checker("design", model, "--out", scratch / "out"))
        before, after = ifc_checker.check(model), ifc_checker.check(scratch / "out" / "proposal.ifc")
        old, new = opening_areas(before), opening_areas(after)
        passes = time is not None and after.verdict == "pass"
        runs.append((len(before.buildings[0].storeys), passes, len(new) / len(old), sum(new) / sum(old), time or 0.0))
    rows = []
    for name, storeys in (("One storey", {1}), ("Two storeys", {2}), ("All", {1, 2})):
        _, passes, numbers, areas, times = zip(*(run for run in runs if run[0] in storeys), strict=True)
        whole = sum(
            ok and number >= 0.8 and area >= 0.75 for ok, number, area in zip(passes, numbers, areas, strict=True)
        )
        kept = shown(100 * min(numbers), 0), shown(100 * min(areas), 0)
        rows.append(
            [name, len(passes), sum(passes), whole, *kept, shown(statistics.median(times), 1), shown(max(times), 1)]
        )
    header = (
        "Houses",
        "Number",
        "Pass",
        "And keep 80 % and 75 %",
        "Fewest openings kept, %",
        "Least area kept, %",
        "Median, s",
        "Longest, s",
    )
    return table("Design, on random houses that fail", header, rows)
