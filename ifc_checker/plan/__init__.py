"""Reads the elements of a file as buildings, storeys and wall lines. Every verdict rests on what is decided here.

`buildings.build_plan` runs the stages. Each imports only those before it.

1. `walls`: each wall becomes straight runs, one for each structural leaf. Slabs, beams and columns become members.
2. `floors`: the runs are sorted into buildings, the floors of each are found, and the runs are cut at them, bay by bay.
3. `roles`: each piece is found to bear, or to be a partition, a parapet or a finish. `roles/rule.py` is the whole rule.
4. `lines`: the pieces that may bear are merged into wall lines and joined. The lines get their openings and ties, and
   the storey its outline and its graph. A piece that ends up in no line does not bear; the rule says what it is.

`storeys.build_storey` takes one storey through the last two. `tolerances` has the thresholds that stages share.

Other packages import `result`, which holds these types. A wall passes through the first five.

- `Piece`: a straight piece of one leaf. Over the wall's whole height it is called a run; then it is cut into storeys.
- `Placed`: a piece in the coordinates of its line.
- `Line`: the bearing pieces that stand in one row. It has `Crossing`s and `Opening`s. Where its floor or ceiling
  changes, it has tiers, each a `Line` of one height.
- `Stretch`: the part of a line between two positions, such as a pier.
- `Span`: the stretches between two junctions or free ends.
- `Member`: a slab, beam, column or footing. In a line it is an `InWall`, and may be a `Lintel` or a `BondBeam`.
- `Role`: what a piece does, with the reason.
- `Storey`, `Building`, `Plan`: the wholes. A `Structure` is a building's runs and members, not yet sorted by storey.
- `Place`: where a result lies, and what it is called.
"""

from ifc_checker.plan.released import register_moved_modules

register_moved_modules()
