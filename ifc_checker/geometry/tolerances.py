"""How near is the same: the tolerances that every measurement shares."""

from ifc_checker.base.units import Degrees, Metres, Ratio, SquareMetres

GAP: Metres = 0.0501
"""Things up to 50 mm apart touch, since models are drawn with such gaps. The excess lets exactly 50 mm count."""
FLUSH: Metres = 0.01
"""Two faces this near are flush, and things that overlap by no more only touch."""
THINNEST_COAT: Metres = 0.005
"""Nothing that is built is thinner, so a smaller step or sliver comes from drawing or meshing."""
EXPORT_ERROR: Metres = 0.002
"""Exporters round to the millimetre, so two lengths that were drawn alike may differ by this much."""
MILLIMETRE: Metres = 1e-3
"""Lengths are reported and compared to the millimetre. Positions that are nearer are one."""
HAIR: Metres = 1e-4
"""An edge this short is left over from an operation on shapes."""
GRID: Metres = 1e-5
"""Shapes are snapped to this grid when they are united, so that faces which should meet do."""
NOISE: Metres = 1e-6
"""Arithmetic on survey coordinates, millions of metres from the origin, is exact to well within this."""
ROUNDING_ERROR: Ratio = 1e-9
"""Floating point errs by less on numbers near 1. It breaks ties one way, and keeps a divisor from zero."""
FAR: Metres = 1e6
"""It stands for no limit where shapely needs a finite coordinate."""

SPECK: SquareMetres = 1e-4
"""A shape of a square centimetre or less is left over from an operation on shapes."""
LEAST_OVERLAP: SquareMetres = 1e-3
"""Shapes that share no more than this only touch along an edge."""
AREA_NOISE: SquareMetres = 1e-6
"""Two ways to work out one area differ by less."""

PARALLEL: Ratio = 0.05
"""A beam, a leaf or a gable that strays no more than 1 in 20, about 2.9°, runs along a wall and was drawn by eye."""
SAME_HEADING: Degrees = 1.0
"""Edges or pieces within this angle are measured on one axis. Over 3 m they drift apart by about one gap."""
CROSSING: Degrees = 29.9
"""Walls that meet at 30° or more brace each other. The shortfall lets exactly 30° count."""
