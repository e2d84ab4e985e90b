"""A brick cottage, modelled inside FreeCAD with its Arch tools. Lengths are in mm."""

import Arch
import Draft
import FreeCAD
from FreeCAD import Placement, Rotation, Vector

# The walls are 300 thick about their axes, so the outer corner is at x = -150.
AXES = {
    "Güney <b>duvarı</b>": ((-150, 0), (5150, 0)),
    "North": ((-150, 4500), (5150, 4500)),
    "West": ((0, 150), (0, 4350)),
    "East": ((5000, 150), (5000, 4350)),
}


def model(window_at):
    """Returns the document, its walls and its one window, 1200 wide in the south wall."""
    document = FreeCAD.newDocument("Cottage")
    brick, concrete = Arch.makeMaterial("Düşey delikli tuğla"), Arch.makeMaterial("Concrete")
    walls = []
    for label, ends in AXES.items():
        line = Draft.makeLine(*(Vector(x, y, 0) for x, y in ends))
        document.recompute()
        walls.append(Arch.makeWall(line, width=300, height=2650, align="Center"))
        walls[-1].Label, walls[-1].Material = label, brick
    slabs = [Arch.makeStructure(length=5300, width=4800, height=150) for _ in range(2)]
    for slab, underside in zip(slabs, (-150, 2650), strict=True):
        slab.IfcType, slab.Material = "Slab", concrete
        slab.Placement.Base = Vector(2500, 2250, underside)
    upright = Placement(Vector(window_at, -150, 900), Rotation(Vector(1, 0, 0), 90))
    window = Arch.makeWindowPreset("Fixed", 1200, 1200, 50, 50, 0, 100, 50, 0, 50, upright)
    window.Hosts = [walls[0]]
    Arch.makeBuilding([Arch.makeFloor([*walls, *slabs], name="Ground floor")])
    document.recompute()
    return document, walls, window


def move(window, to):
    window.Base.Placement.Base = Vector(to, -150, 900)
