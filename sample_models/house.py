"""A house as plain data, in metres. Walls are given by the ends of their masonry's centre line."""

from collections.abc import Callable
from dataclasses import dataclass, replace

BRICK = "Düşey delikli tuğla"
ADOBE = "Kerpiç"
CONCRETE = "Beton C25"
TIMBER = "Ahşap"
EARTH = "Toprak"

Point = tuple[float, float]


@dataclass(frozen=True)
class Layer:
    material: str
    thickness: float


@dataclass(frozen=True)
class Lintel:
    depth: float = 0.2
    bearing: float = 0.25
    material: str = CONCRETE


@dataclass(frozen=True)
class Opening:
    name: str
    start: float
    """The nearer jamb is this far from the wall's start."""
    width: float
    sill: float = 0.9
    """It is measured from the floor, and 0 makes the opening a door."""
    head: float = 2.1
    lintel: Lintel | None = Lintel()
    tied: bool = False
    """Whether a 0.3 m tie-column stands beside each jamb."""

    @property
    def end(self) -> float:
        return self.start + self.width


@dataclass(frozen=True)
class Wall:
    name: str
    start: Point
    end: Point
    openings: tuple[Opening, ...] = ()
    thickness: float = 0.3
    material: str = BRICK
    """An empty name leaves the wall without a material."""
    load_bearing: bool | None = True
    has_bond_beam: bool = True
    """Whether the storey's bond beam runs over this wall."""
    height: float | None = None
    """By default the wall reaches up to the bond beam, or else to the slab."""
    gable: float = 0.0
    """How far the middle of the top edge rises above its ends."""
    right: tuple[Layer, ...] = ()
    left: tuple[Layer, ...] = ()
    """Further layers are listed from the masonry outwards. On a counter-clockwise ring, right is outside."""


@dataclass(frozen=True)
class BondBeam:
    depth: float = 0.3
    """The depth includes the slab that lies on the beam."""
    width: float | None = None
    """By default the beam is as wide as its wall is thick."""
    material: str = CONCRETE


@dataclass(frozen=True)
class Column:
    at: Point
    size: Point = (0.3, 0.3)
    material: str = CONCRETE


@dataclass(frozen=True)
class Slab:
    thickness: float = 0.15
    material: str = CONCRETE
    overhang: float = 0.0
    outline: tuple[Point, ...] = ()
    """By default the slab ends at the outer faces of the storey's masonry."""
    covering: Layer | None = None
    """A covering of earth or a finish is drawn as a second slab on top."""


@dataclass(frozen=True)
class PitchedRoof:
    """Two planes over the top storey, with the ridge along x."""

    rise: float = 2.0
    thickness: float = 0.15
    material: str = TIMBER
    overhang: float = 0.4


@dataclass(frozen=True)
class Storey:
    name: str
    walls: tuple[Wall, ...]
    height: float = 2.8
    """It is measured from the top of the storey's floor to the top of its slab."""
    slab: Slab | None = Slab()
    """This slab lies over the storey, not under it."""
    bond_beam: BondBeam | None = BondBeam()
    columns: tuple[Column, ...] = ()


@dataclass(frozen=True)
class House:
    storeys: tuple[Storey, ...]
    """They are listed from the lowest up."""
    name: str = "House"
    basements: int = 0
    """How many of the storeys lie below height zero."""
    ground_slab: Slab | None = Slab()
    foundation_depth: float = 0.0
    """Concrete foundations of this depth are drawn as walls under the lowest storey's walls."""
    roof_walls: tuple[Wall, ...] = ()
    """These stand on the top storey: parapets, which need a `height`, and gables, which need a `gable`."""
    roof: PitchedRoof | None = None
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)
    angle: float = 0.0
    """The house is turned counter-clockwise by so many degrees."""
    mirrored: bool = False
    """Whether x becomes -x, before the house is turned and moved."""

    def with_storey(self, name: str | None = None, /, **changes) -> "House":
        """Change one storey, or all."""
        return self._with_storeys(name, lambda storey: replace(storey, **changes))

    def with_wall(self, name: str | None = None, /, storey: str | None = None, **changes) -> "House":
        """Change the walls of that name, or all, in one storey or in all."""
        _require(name, [wall.name for wall in self._walls])
        return self._with_walls(storey, lambda wall: replace(wall, **changes) if name in (None, wall.name) else wall)

    def without_wall(self, name: str, /, storey: str | None = None) -> "House":
        _require(name, [wall.name for wall in self._walls])
        return self._with_walls(storey, lambda wall: None if wall.name == name else wall)

    def plus_walls(self, *walls: Wall, storey: str | None = None) -> "House":
        return self._with_storeys(storey, lambda chosen: replace(chosen, walls=chosen.walls + walls))

    def with_opening(self, name: str | None = None, /, storey: str | None = None, **changes) -> "House":
        """Change the openings of that name, or all, in one storey or in all."""
        _require(name, [opening.name for wall in self._walls for opening in wall.openings])

        def changed(wall: Wall) -> Wall:
            openings = (
                replace(opening, **changes) if name in (None, opening.name) else opening for opening in wall.openings
            )
            return replace(wall, openings=tuple(openings))

        return self._with_walls(storey, changed)

    @property
    def _walls(self) -> list[Wall]:
        return [wall for storey in self.storeys for wall in storey.walls]

    def _with_walls(self, storey: str | None, change: Callable[[Wall], Wall | None]) -> "House":
        """Put each wall of one storey, or of all, through `change`, which removes a wall by returning None."""

        def changed(chosen: Storey) -> Storey:
            return replace(chosen, walls=tuple(filter(None, map(change, chosen.walls))))

        return self._with_storeys(storey, changed)

    def _with_storeys(self, name: str | None, change: Callable[[Storey], Storey]) -> "House":
        _require(name, [storey.name for storey in self.storeys])
        storeys = (change(storey) if name in (None, storey.name) else storey for storey in self.storeys)
        return replace(self, storeys=tuple(storeys))


def _require(name: str | None, names: list[str]) -> None:
    if name is not None and name not in names:
        raise KeyError(f"{name} is none of {sorted(set(names))}")


def window(name: str, start: float, width: float = 1.2, **more) -> Opening:
    return Opening(name, start, width, **more)


def door(name: str, start: float, width: float = 0.9, **more) -> Opening:
    return Opening(name, start, width, sill=0.0, **more)


def partition(name: str, start: Point, end: Point, *openings: Opening) -> Wall:
    return Wall(name, start, end, openings, thickness=0.1, load_bearing=False, has_bond_beam=False)


def ring(width: float, depth: float, **more) -> tuple[Wall, ...]:
    """Make the walls South, East, North and West, which run counter-clockwise from the origin."""
    corners = [(0.0, 0.0), (width, 0.0), (width, depth), (0.0, depth), (0.0, 0.0)]
    names = ("South", "East", "North", "West")
    return tuple(Wall(name, corners[number], corners[number + 1], **more) for number, name in enumerate(names))
