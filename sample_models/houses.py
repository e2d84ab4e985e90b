"""The sample houses. P names a window (pencere) and K a door (kapı), as on Turkish drawings."""

from dataclasses import replace

from sample_models.house import (
    ADOBE,
    EARTH,
    Column,
    House,
    Layer,
    Lintel,
    Opening,
    Slab,
    Storey,
    Wall,
    door,
    partition,
    window,
)

GROUND, FIRST = "Ground floor", "First floor"


def _four_rooms(entrance: Opening) -> tuple[Wall, ...]:
    """The plan is 9.6 by 8.4 m between axes. Walls run towards +x or +y."""
    return (
        Wall("South", (0, 0), (9.6, 0), (window("P1", 2.1), entrance)),
        Wall("North", (0, 8.4), (9.6, 8.4), (window("P3", 2.1), window("P4", 6.3))),
        Wall("West", (0, 0), (0, 8.4), (window("P5", 2.1), window("P6", 5.1))),
        Wall("East", (9.6, 0), (9.6, 8.4), (window("P7", 2.1), window("P8", 5.1))),
        Wall("Spine", (0, 4.2), (9.6, 4.2), (door("K2", 2.4), door("K3", 6.3))),
        Wall("Cross", (4.8, 0), (4.8, 8.4), (door("K4", 2.1),)),
        partition("Partition", (7.8, 4.2), (7.8, 8.4), door("K5", 1.6, 0.8)),
    )


HOUSE = House((Storey(GROUND, _four_rooms(door("K1", 6.5, 1.0))), Storey(FIRST, _four_rooms(window("P2", 6.3)))))

HOUSE_WITH_FAULTS = (
    replace(HOUSE, name="House with faults")
    # P1 leaves 1.05 m at the corner; 0.60 m stand between K1 and P9.
    .with_wall("South", storey=GROUND, openings=(window("P1", 0.9), door("K1", 5.5), window("P9", 7.0, 0.8)))
    # 0.75 m at the corner, too little on any site.
    .with_opening("P3", storey=GROUND, start=0.6)
    # 0.25 m from the face of the cross wall.
    .with_opening("K2", storey=GROUND, start=3.5)
    # 1.9 m of a 4.2 m span.
    .with_opening("P7", storey=GROUND, start=1.45, width=1.9, lintel=Lintel(bearing=0.3))
    .with_opening("P5", storey=GROUND, lintel=Lintel(bearing=0.1))
    .with_opening("P4", storey=GROUND, lintel=None)
    # Upstairs two rooms are one, which leaves the north wall 9.6 m unsupported, with a window of 3.2 m.
    .with_wall("Cross", storey=FIRST, end=(4.8, 4.2))
    .with_wall("North", storey=FIRST, openings=(window("P3", 3.2, 3.2, lintel=Lintel(bearing=0.5)),))
)


# Tie-columns stand at the corners, the junctions and the jambs, and halve the one blind span.
_TIE_COLUMNS = (*(Column((x, y)) for x in (0, 4.8, 9.6) for y in (0, 4.2, 8.4)), Column((4.8, 6.3)))
CONFINED_HOUSE = (
    House((Storey(GROUND, _four_rooms(door("K1", 6.5, 1.0)), columns=_TIE_COLUMNS),), name="Confined house")
    .with_opening(tied=True)
    .with_opening("K5", tied=False)
)


def _ministry_walls() -> tuple[Wall, ...]:
    """The openings are the gaps between the piers of the ministry's stiffness tables."""

    def pane(number: int, start: float, end: float) -> Opening:
        return window(f"P{number}", start, end - start, sill=1.1, head=2.0)

    def leaf(number: int, start: float, end: float) -> Opening:
        return door(f"K{number}", start, end - start, head=2.0)

    walls = (
        Wall("West", (0, 0), (0, 8.5), (pane(1, 1.6, 2.6), pane(2, 5.9, 6.9))),
        Wall("East", (11.5, 0), (11.5, 8.5), (pane(3, 1.6, 2.6), pane(4, 5.9, 6.9))),
        Wall("South", (0, 0), (11.5, 0), (pane(5, 1.7, 2.7), leaf(1, 5.4, 6.5), pane(6, 8.8, 9.8))),
        Wall("North", (0, 8.5), (11.5, 8.5), (pane(7, 1.7, 2.7), pane(8, 5.6, 6.5), pane(9, 8.9, 9.8))),
        Wall("Hall west", (4.5, 0), (4.5, 8.5), (leaf(2, 2.895, 3.705), leaf(3, 3.895, 4.705))),
        Wall("Hall east", (7.5, 0), (7.5, 8.5), (leaf(4, 2.895, 3.705), leaf(5, 3.895, 4.705))),
        Wall("Rooms west", (0, 3.8), (4.5, 3.8)),
        Wall("Rooms east", (7.5, 3.8), (11.5, 3.8)),
        Wall("Hall north", (4.5, 5.3), (7.5, 5.3), (leaf(6, 1.095, 1.995),)),
    )
    return tuple(replace(wall, thickness=0.19) for wall in walls)


MINISTRY = House(
    tuple(Storey(name, _ministry_walls(), height=2.9, slab=Slab(0.12), bond_beam=None) for name in (GROUND, FIRST)),
    name="Ministry example",
)


def _thesis_walls() -> tuple[Wall, ...]:
    """The openings are the gaps between the piers of Tables 5.16 and 5.17, which give no lintels or bond beams."""

    def wall(name: str, start: tuple[float, float], end: tuple[float, float], **gaps: tuple[float, float]) -> Wall:
        (start_x, start_y), (_, end_y) = start, end
        origin = start_x if start_y == end_y else start_y
        openings = tuple(
            (door if label.startswith("K") else window)(label, first - origin, last - first, lintel=None)
            for label, (first, last) in gaps.items()
        )
        return Wall(name, start, end, openings, thickness=0.4, material=ADOBE)

    return (
        wall("West", (0.2, 0.2), (0.2, 7.8), P1=(1.7, 2.6), P2=(4.9, 6.0)),
        wall("East", (10.0, 0.2), (10.0, 7.8), P3=(1.7, 2.75), P4=(5.05, 6.0)),
        wall("South", (0.2, 0.2), (10.0, 0.2), P5=(2.0, 3.1), K1=(4.6, 5.6), P6=(7.1, 8.2)),
        wall("North", (0.2, 7.8), (10.0, 7.8), P7=(2.0, 3.1), P8=(4.8, 5.4), P9=(7.1, 8.2)),
        wall("Hall west", (3.6, 0.2), (3.6, 7.8), K2=(1.7, 2.6), K3=(4.1, 4.9)),
        wall("Hall east", (6.6, 0.2), (6.6, 7.8), K4=(1.7, 2.6), K5=(4.1, 4.9)),
        wall("Rooms west", (0.2, 3.9), (3.6, 3.9)),
        wall("Rooms east", (6.6, 3.9), (10.0, 3.9)),
        wall("Hall north", (3.6, 5.5), (6.6, 5.5), K6=(4.6, 5.6)),
    )


ADOBE_THESIS = House(
    (
        Storey(GROUND, _thesis_walls(), slab=Slab(0.12), bond_beam=None),
        Storey(FIRST, _thesis_walls(), slab=Slab(0.12, covering=Layer(EARTH, 0.15)), bond_beam=None),
    ),
    name="Adobe thesis",
)
