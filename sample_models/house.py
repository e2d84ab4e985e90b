"""A house as plain data, in metres. Walls are given by the ends of their masonry's centre line."""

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
    """From the wall's start to the nearer jamb."""
    width: float
    sill: float = 0.9
    """Above the floor; 0 makes it a door."""
    head: float = 2.1
    lintel: Lintel | None = Lintel()
    tied: bool = False
    """With a 0.3 m tie-column beside each jamb."""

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
    """Empty for none."""
    load_bearing: bool | None = True
    has_bond_beam: bool = True
    """Whether the storey's bond beam runs over this wall."""
    height: float | None = None
    """By default, up to the bond beam or else the slab."""
    gable: float = 0.0
    """How far the middle of the top edge rises above its ends."""
    right: tuple[Layer, ...] = ()
    left: tuple[Layer, ...] = ()
    """Further layers, from the masonry outwards. On a counter-clockwise ring, right is outside."""


@dataclass(frozen=True)
class BondBeam:
    depth: float = 0.3
    """With the slab on it."""
    width: float | None = None
    """By default, the wall's thickness."""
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
    """By default, the outer faces of the storey's masonry."""
    covering: Layer | None = None
    """Earth or a finish, drawn as a second slab on top."""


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
    """From its floor's top to the top of its slab."""
    slab: Slab | None = Slab()
    """The slab over it."""
    bond_beam: BondBeam | None = BondBeam()
    columns: tuple[Column, ...] = ()


@dataclass(frozen=True)
class House:
    storeys: tuple[Storey, ...]
    """From the lowest up."""
    name: str = "House"
    basements: int = 0
    """How many of the storeys lie below height zero."""
    ground_slab: Slab | None = Slab()
    foundation_depth: float = 0.0
    """Of concrete foundations, drawn as walls under the lowest storey's walls."""
    roof_walls: tuple[Wall, ...] = ()
    """Parapets (give a `height`) and gables (give a `gable`) on top of the top storey."""
    roof: PitchedRoof | None = None
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)
    angle: float = 0.0
    """In degrees, counter-clockwise."""
    mirrored: bool = False
    """Whether x becomes -x, before the house is turned and moved."""

    def with_storey(self, name: str | None = None, /, **changes) -> "House":
        """Change one storey, or all."""
        storeys = tuple(replace(one, **changes) if name in (None, one.name) else one for one in self.storeys)
        _require(name, [one.name for one in self.storeys])
        return replace(self, storeys=storeys)

    def with_wall(self, name: str | None = None, /, storey: str | None = None, **changes) -> "House":
        """Change the walls of that name, or all, in one storey or in all."""
        _require(name, [wall.name for one in self.storeys for wall in one.walls])
        return self._mapped(storey, lambda wall: replace(wall, **changes) if name in (None, wall.name) else wall)

    def without_wall(self, name: str, /, storey: str | None = None) -> "House":
        _require(name, [wall.name for one in self.storeys for wall in one.walls])
        return self._mapped(storey, lambda wall: None if wall.name == name else wall)

    def plus_walls(self, *walls: Wall, storey: str | None = None) -> "House":
        _require(storey, [one.name for one in self.storeys])
        storeys = (replace(one, walls=one.walls + walls) if storey in (None, one.name) else one for one in self.storeys)
        return replace(self, storeys=tuple(storeys))

    def with_opening(self, name: str | None = None, /, storey: str | None = None, **changes) -> "House":
        """Change the openings of that name, or all, in one storey or in all."""
        _require(name, [opening.name for one in self.storeys for wall in one.walls for opening in wall.openings])

        def changed(wall: Wall) -> Wall:
            openings = (replace(one, **changes) if name in (None, one.name) else one for one in wall.openings)
            return replace(wall, openings=tuple(openings))

        return self._mapped(storey, changed)

    def _mapped(self, storey: str | None, change) -> "House":
        _require(storey, [one.name for one in self.storeys])
        storeys = (
            replace(one, walls=tuple(filter(None, map(change, one.walls)))) if storey in (None, one.name) else one
            for one in self.storeys
        )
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
    """South, East, North and West, counter-clockwise from the origin."""
    corners = [(0.0, 0.0), (width, 0.0), (width, depth), (0.0, depth), (0.0, 0.0)]
    names = ("South", "East", "North", "West")
    return tuple(Wall(name, corners[number], corners[number + 1], **more) for number, name in enumerate(names))
