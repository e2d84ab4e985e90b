"""The thresholds that several steps of the plan share. One that a single step uses stands at the top of that step."""

from ifc_checker.base.units import Metres, Ratio, Share, SquareMetres
from ifc_checker.geometry.tolerances import GAP

THINNEST_WALL: Metres = 0.06
"""Nothing thinner stands by itself. It is a coat, a board or a cladding."""
LONGEST_STUB: Metres = 1.3
"""A block up to this long is no longer than a thick wall is wide, so its shape does not tell which way it runs."""
TWO_GAPS: Metres = 2 * GAP
"""Two things that may each be drawn a gap off can differ by this much, and still be meant alike."""
BESIDE_A_SLAB: Metres = 0.5
"""A wall this near to a floor or roof may carry it. Slabs are often drawn to the inner face of a thick wall."""

HEADROOM: Metres = 1.8
"""No room is lower. Floors that are nearer to each other belong to one storey."""
FULL_STOREY: Metres = 2.2
"""A wall this high is a storey's own: no foundation wall or parapet is."""
KNEE_WALL: Metres = 0.4
"""An attic's lowest walls are this high. Anything lower is only the seat of the roof."""
SAME_LEVEL: Metres = 0.35
"""Floors, and the feet of walls, that differ by no more are on one level: a slab's depth, or two steps."""
NEAR_THE_FLOOR: Metres = 0.3
"""What starts within this height starts at the floor, whose finishes and thresholds are no deeper."""
HIGHEST_FOOT: Metres = 1.2
"""A wall that starts lower above a floor stands on it, perhaps on a plinth or a step of a split level."""
ABOUT_LEVEL: Metres = 1.0
"""A floor this near to the ground, or to a storey of the file, is at that level. Plinths and screeds lie between."""
BEDDING: Metres = 0.1001
"""A beam or a sill that is drawn within 0.1 m of masonry or a floor lies on it. The excess lets exactly 0.1 m count."""

DOORWAY: Metres = 1.2
"""Gaps between walls up to this wide are closed to find the inside, since doors are often drawn as gaps."""
LEAST_SLOPE: Ratio = 0.1
"""An edge that rises less for its length is the fall of a flat roof."""
LEVEL_TOP: Share = 0.7
"""A wall whose top is level for this much of its length is no gable, though one end is notched."""
WIDEST_GAP: Metres = 12.0
"""No beam or slab of a house spans farther, so a wider gap in a wall is not looked into."""

SMALLEST_ENCLOSURE: SquareMetres = 0.5
"""A smaller area between walls, such as a flue or a duct, neither closes a ring nor opens one."""
SMALLEST_ROOM: SquareMetres = 2.0
"""A smaller space between walls is a shaft or a cupboard."""
LARGEST_LANDING_SLAB: SquareMetres = 6.0
"""A smaller slab between two floors may be the landing of a stair. A larger one is the floor of a room."""

IN_THE_WALL: Share = 0.45
"""A member lies in a wall if they share this much of the narrower one's width: half, less an error of drawing."""
THROUGH: Share = 0.8
"""A void that takes this much of a wall's core, or of a slab, goes through it. A shallower one is a recess."""
LEAST_FLOOR: Share = 0.25
"""Slabs that cover less of the building's plan are a landing, a gallery or a canopy, and say nothing of its storeys."""
