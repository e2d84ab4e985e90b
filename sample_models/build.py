"""Writes the sample models and their project files: `python -m sample_models.build [FOLDER]`."""

import sys
from pathlib import Path

from sample_models.houses import ADOBE_THESIS, CONFINED_HOUSE, HOUSE, HOUSE_WITH_FAULTS, MINISTRY
from sample_models.ifc_file import write

HOUSE_PROJECT = """\
format = 1

[site]
zone = 2
ss = 0.207
s1 = 0.068
soil = "ZA"

[building]
use = "residential"
system = "unreinforced"

[materials.types.perforated-brick]
unit_weight = 15.0
fb = 15.0
fm = 10.0
voids = 0.3

[loads]
finishes = 1.5
live = 2.0
roof_finishes = 1.5
roof_live = 1.5
snow = 0.75
"""

CONFINED_PROJECT = """\
# A site of about the median hazard in Turkey.
format = 1

[site]
zone = 1
sds = 0.75
sd1 = 0.26

[building]
use = "residential"
system = "confined"

[materials.types.perforated-brick]
unit_weight = 12.0
fb = 15.0
fm = 10.0
voids = 0.3

[reinforcement]
tie_column_bars = 679  # 6φ12

[loads]
finishes = 1.5
live = 2.0
roof_finishes = 1.5
roof_live = 1.5
snow = 0.75
"""

MINISTRY_PROJECT = """\
# The worked example in the ministry's 2013 training slides on risky masonry buildings.
format = 1

[site]
zone = 1

[building]
use = "residential"
system = "unreinforced"
existing = true

[materials.types.perforated-brick]
unit_weight = 17.66
voids = 0.3

[materials.types.concrete]
unit_weight = 24.0

# The slides' slab loads do not follow from their unit loads. These finishes give their total weight, 2891 kN.
[loads]
finishes = 5.0
live = 2.0
roof_finishes = 5.0
roof_live = 2.0
snow = 0.0

[survey]
material_quality = "fair"
workmanship = "fair"
damage = false
plan = "regular"
wall_amount = "much"
bond_beams = false
opening_pattern = "regular"
storeys_differ = false
soft_storey = false
earth_roof = false
out_of_plane_weaknesses = 1
adjacency = "detached"
"""

THESIS_PROJECT = """\
# The two-storey adobe house of Teloğlu Yavaş (2021), on its site in Balıkesir.
format = 1

[site]
zone = 1
sds = 1.071
sd1 = 0.225

[building]
use = "residential"
system = "unreinforced"

[materials.types.adobe]
unit_weight = 20.0
fk = 1.5
fvk0 = 0.2
e = 880.0
g = 180.0

[loads]
finishes = 1.5
live = 2.5
roof_finishes = 1.0
roof_live = 0.0
snow = 0.0
"""

SAMPLES = {
    "confined-house": (CONFINED_HOUSE, CONFINED_PROJECT),
    "house": (HOUSE, HOUSE_PROJECT),
    "house-with-faults": (HOUSE_WITH_FAULTS, HOUSE_PROJECT),
    "ministry-2013": (MINISTRY, MINISTRY_PROJECT),
    "adobe-thesis": (ADOBE_THESIS, THESIS_PROJECT),
}


def build(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, (house, project) in SAMPLES.items():
        write(house, folder / f"{name}.ifc")
        (folder / f"{name}.toml").write_bytes(project.encode())


if __name__ == "__main__":
    build(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
