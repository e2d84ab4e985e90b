"""The thresholds that several files of the analysis or the facts share. Any other stands at the top of its file."""

from ifc_checker.base.units import Metres, Share

OVER_THE_BASEMENT: Metres = 0.3
"""What stands up to this far outside a basement's outline still bears on its walls. Farther out, the soil bears."""
BEYOND_THE_CORE: Metres = 0.1
"""A wall's face, which outlines and the edges of slabs follow, lies up to this far from its core."""
LEAST_SHARE_OF_A_DIRECTION: Share = 0.01
"""A pier acts in a direction with the squared cosine of its angle. With less, it is within 6° of square to it."""
SLAB_BEARING: Share = 2 / 3
"""A concrete floor holds a wall's top if it bears on this much of the wall's thickness (EN 1996-1-1 5.5.1.2)."""
