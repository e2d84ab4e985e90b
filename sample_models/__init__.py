"""Houses as plain data, and a writer that draws them as IFC. `python -m sample_models.build` writes the samples.

from dataclasses import replace
from sample_models import HOUSE, write

house = HOUSE.with_opening("P1", start=0.9).with_wall("North", storey="First floor", thickness=0.2)
write(replace(house, angle=27, origin=(500, 300, 0)), Path("house.ifc"))
"""

from sample_models.drawing import Habits
from sample_models.house import (
    ADOBE,
    BRICK,
    CONCRETE,
    EARTH,
    TIMBER,
    BondBeam,
    Column,
    House,
    Layer,
    Lintel,
    Opening,
    PitchedRoof,
    Slab,
    Storey,
    Wall,
    door,
    partition,
    ring,
    window,
)
from sample_models.houses import ADOBE_THESIS, CONFINED_HOUSE, HOUSE, HOUSE_WITH_FAULTS, MINISTRY
from sample_models.ifc_file import global_id, ifc_text, write

__all__ = [
    "ADOBE", "ADOBE_THESIS", "BRICK", "CONCRETE", "CONFINED_HOUSE", "EARTH", "HOUSE", "HOUSE_WITH_FAULTS", "MINISTRY",
    "TIMBER", "BondBeam", "Column", "Habits", "House", "Layer", "Lintel", "Opening", "PitchedRoof", "Slab", "Storey",
    "Wall", "door", "global_id", "ifc_text", "partition", "ring", "window", "write",
]  # fmt: skip
