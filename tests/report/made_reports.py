"""Reports with results chosen by hand, on the real plan of a sample house."""

import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from ifc_checker.base.values import Input, Step
from ifc_checker.ifc.reader import read_model
from ifc_checker.model.project import Project
from ifc_checker.plan.buildings import build_plan
from ifc_checker.plan.result import Place, Stretch
from ifc_checker.remedies.edits import Edit
from ifc_checker.report import findings
from ifc_checker.report.report import Report, overall
from sample_models import HOUSE_WITH_FAULTS, write

SHA = "ab" * 32
HOSTILE = '</script><img src=x onerror=alert(1)> & "Şığ" ]]> {0} {{x}} \x1b[2J'
SHEAR_STEP = Step(
    "τ", "V / (l·t)", "5.3.3.4", (Input("V", 90.0, "kN", "calculated"), Input("l", 1.05, "m", "model"),
                                  Input("t", 0.3, "m", "project")), 285.714, "kN/m²"
)  # fmt: skip


class Made:
    """The faulty sample: 9.6 by 8.4 m between axes, walls 0.3 m thick, window P1 from x = 0.9 to 2.1 in wall X1."""

    def __init__(self, house):
        with tempfile.TemporaryDirectory() as folder:
            self.model = read_model(write(house, Path(folder, "house.ifc")))
        self.plan = build_plan(self.model, Project())
        self.building = self.plan.buildings[0]
        self.ground, self.first = self.building.storeys

    def line(self, name, storey=None):
        return {name: line for line, name in self.building.line_names(storey or self.ground).items()}[name]

    def pier(self, name="X1", number=0, storey=None):
        line = self.line(name, storey)
        return Stretch(line, *line.piers[number])

    def result(self, key="corner", stretch=None, storey=None, whole=None, **changes):
        """By default the failing corner pier beside P1. `whole` is "storey" or "building"."""
        storey, stretch = storey or self.ground, stretch or self.pier(storey=storey)
        at = (*stretch.middle, storey.elevation + 1.4)
        place = Place(self.building, storey, None, tuple(stretch.walls), at, (stretch,))
        if whole:
            place = place._replace(stretches=(), storey=storey if whole == "storey" else None)
        fields = {
            "id": f"code/{key}", "pack": "code", "rule": "corner-pier", "title": "Solid wall at a corner",
            "clause": "5.4.6.1", "source": "primary", "severity": "error", "verdict": "fail",
            "building": self.building.name, "storey": place.storey and storey.name, "direction": None,
            "subject": "" if whole else "wall X1, beside window P1", "elements": place.elements, "location": at,
            "measured": 1.05, "relation": "min", "limit": 1.5, "unit": "m",
            "message": "The pier is 1.05 m long; 1.50 m is required.", "remedy": "Move window P1 0.45 m east.",
            "edit": None, "cause": None, "cause_id": None, "waiver": None, "declared": False, "trace": (),
            "place": place,
        }  # fmt: skip
        return findings.Result(**fields | changes)

    def passing(self, key="corner", **changes):
        fields = {"verdict": "pass", "measured": 1.6, "remedy": None, "message": "The pier is 1.60 m long."}
        return self.result(key, **fields | changes)

    def undetermined(self, key="corner", **changes):
        cause = {"cause": "The seismic zone is not known. Set site.zone.", "cause_id": "no-zone", "remedy": None}
        return self.result(key, **{"verdict": "undetermined", "measured": None, "limit": None} | cause | changes)

    def manual(self, key="mortar", **changes):
        fields = {"verdict": "manual", "rule": key, "title": "Mortar joints are full", "remedy": None}
        return self.result(key, whole="building", measured=None, limit=None, relation=None, **fields | changes)

    def mixed(self):
        """3 failed, 2 undetermined, 1 waived, 4 passed, 1 manual, 1 advice."""
        moved = Edit("move", "P1", 0.45, ((0.9, 0.0), (2.1, 0.0)), ((1.35, 0.0), (2.55, 0.0)), ())
        shear = {"rule": "shear-stress", "title": "Shear stress", "relation": "max", "unit": "MPa", "limit": 0.25}
        return [
            self.result(edit=moved),
            self.result("shear", self.pier("Y1", 1), measured=0.286, trace=(SHEAR_STEP,), subject="pier Y1.2", **shear),
            self.result("upstairs", self.pier("X3", 1, self.first), self.first, subject="wall X3", **shear),
            self.undetermined("ratio-x", whole="storey", rule="wall-ratio", title="Wall ratio"),
            self.undetermined("between", stretch=self.pier("X1", 2), rule="pier-between-openings", title="Pier"),
            self.result("waived", self.pier("X2", 1), verdict="waived", waiver="Steel frame, drawing S-12"),
            *(self.passing(f"pass-{number}", stretch=self.pier("Y3", number)) for number in range(3)),
            self.passing("storeys", whole="building", rule="storey-count", title="Storeys", unit="", measured=2),
            self.manual(),
            self.result("advice", self.pier("X3", 0), severity="advice", rule="fins", title="Fins"),
        ]

    def calculation(self, method="piers"):
        """The first pier of each wall is used to 40 %, the second to 114.3 %, the others to 90 %."""
        rows, fields = [], []
        for storey in self.building.storeys:
            piers = []
            for line, name in self.building.line_names(storey).items():
                for number, (start, end) in enumerate(line.piers):
                    stretch, share = Stretch(line, start, end), {0: 0.4, 1: 1.143}.get(number, 0.9)
                    other = (111.1, 77.7) if method == "shell" else (None, None)
                    piers.append(
                        findings.PierRow(
                            f"{name}.{number + 1}", tuple(stretch.walls), name[0].lower(), stretch.middle, end - start,
                            0.3, 2.8, 52000.0, 120.0, 90.0, 126.0, 0.2, share, *other, (stretch,),
                        )
                    )  # fmt: skip
                fields.append(stress_field(line))
            shear = findings.Pair(500.0, 510.0)
            rows.append(findings.StoreyRow(storey.name, 1200.0, "rigid", shear, (4.0, 3.0), (6.0, 5.0), tuple(piers)))
        base = Step("V", "W·A / R", "5.3.2", (Input("W", 2400.0, "kN", "calculated"), Input("A", 0.75, "", "code"),
                                              Input("R", 2.0, "", "code")), 900.0, "kN")  # fmt: skip
        return findings.Calculation(
            "code", self.building.name, method, 2400.0, 2400.0, findings.Pair(0.08, 0.09), findings.Pair(900.0, 900.0),
            (0.09, 0.08) if method == "shell" else (), tuple(rows), (base,), tuple(fields) if method == "shell" else (),
        )  # fmt: skip

    def report(self, results=None, language="en", **changes):
        results = tuple(self.mixed() if results is None else results)
        packs = tuple(
            findings.PackRow(
                id=pack,
                version="1",
                sha256=SHA,
                title=f"The {pack}",
                notice=None,
                verdict=overall(result for result in results if result.pack == pack),
            )
            for pack in dict.fromkeys(result.pack for result in results)
        )
        walls = tuple(
            findings.WallRow(wall.global_id, wall.tag, wall.name, role.name, role.reason.say(language))
            for wall in self.model.walls
            for role in [self.plan.roles[wall.global_id]]
        )
        project = findings.ProjectRow("house.toml", "cd" * 32, True, ())
        report = Report(
            overall(results), results, language, self.model.source, project,
            packs, (findings.Assumed("loads.live", 2.0, "The live load is taken as 2 kN/m²."),), walls,
            self.plan.buildings, (self.calculation(),), (),
        )  # fmt: skip
        return replace(report, **changes)


def stress_field(line):
    """Ten rows of cells. Compression rises from 0.03 MPa in the top row to 0.57 MPa in the lowest."""
    xs, zs = np.linspace(line.start, line.end, 21), np.linspace(line.floor, line.wall_top, 11)
    cells = np.array([(xs[i], zs[j], xs[i + 1], zs[j + 1]) for i in range(20) for j in range(10)])
    compression = 0.6 * (line.wall_top - cells[:, 1::2].mean(1)) / (line.wall_top - line.floor)
    return findings.StressField(line, cells, compression, compression / 3)


@cache
def made(house=HOUSE_WITH_FAULTS):
    return Made(house)
