"""The thresholds that several files of the analysis share. One that a single file uses stands at its top."""

from ifc_checker.base.units import Metres

OVER_THE_BASEMENT: Metres = 0.3
"""What stands up to this far outside a basement's outline still bears on its walls. Farther out, the soil bears."""
BEYOND_THE_CORE: Metres = 0.1
"""A wall's face, which outlines and the edges of slabs follow, lies up to this far from its core."""
