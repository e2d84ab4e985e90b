"""The sizes of a house's parts that more than one package goes by. None of them is a limit of a code."""

from ifc_checker.base.units import Metres, Share, SquareMetres

HEAD_HEIGHT: Metres = 1.5
"""What lies higher above a floor is overhead, and what rises higher is a wall. Sills, rails and landings are lower."""
THICKEST_PARTITION: Metres = 0.14
"""Half-brick walls and partition blocks are at most 135 mm thick. A thicker wall may belong to the structure."""
PAST_THE_FINISHES: Metres = 0.3
"""What lies this far outside a wall, or a storey's outline, is clear of its insulation, cavity and facing leaf."""
DEEPEST_BAND: Metres = 0.45
"""A floor or a beam interrupts masonry for less than this. So low a gap is no opening, nor so low a strip a wall."""
DEEPEST_BOND_BEAM: Metres = 0.7
"""A floor or roof up to this far above a wall's masonry still rests on it, through a beam that may not be modelled."""
LEAST_GABLE_RISE: Metres = 0.25
"""A wall that rises less above its eaves only follows the fall of a flat roof, or is bevelled to a pitched one."""
LEAST_FRAME: Share = 0.25
"""A door or window has this much of its face inside its wall. Its surround, sill and shutters take the rest."""
SMALLEST_PLAN: SquareMetres = 1.0
"""Walls that enclose less have no plan to speak of, and nothing is divided by a smaller area."""
SMALLEST_OPENING: SquareMetres = 0.1
"""A smaller hole is a vent or a sleeve, which the masonry arches over."""

WIDEST_CHIMNEY: Metres = 1.3
"""A stack with four flues is no longer than this. A longer block of masonry is a wall."""

LARGEST_ELEMENT: Metres = 300.0
"""No part of a house is larger in any direction. An element that is has the wrong unit, or is terrain."""
