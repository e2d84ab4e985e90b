"""Random houses on a grid, with the right answers worked out from the grid alone."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import groupby, pairwise
from random import Random

from sample_models import (
    BondBeam,
    Column,
    Habits,
    House,
    Layer,
    Lintel,
    Opening,
    PitchedRoof,
    Slab,
    Storey,
    Wall,
    partition,
)  # fmt: skip

PLASTER, INSULATION = Layer("Sıva", 0.02), Layer("Taş yünü", 0.06)


def random_habits(random: Random) -> Habits:
    return Habits(
        schema=random.choice(["IFC2X3", "IFC4", "IFC4X3_ADD2"]),
        unit=random.choice(["m", "mm", "ft"]),
        joint=random.choice(["butt", "overlap", "to-axis", "mitred", "gaps"]),
        openings=random.choice(["elements", "baked", "pieces"]),
        **{habit: random.random() < 0.35 for habit in ("split", "tall", "parts", "mapped", "reversed")},
    )


class Grid:
    """Rooms between the lines x = xs[i] + slopes[i]·y and y = ys[j]. A node is (i, j)."""

    def __init__(self, random: Random):
        self.random = random
        columns, rows = random.choice([(2, 2), (3, 2), (3, 3), (4, 2)])
        self.xs, self.ys = self._positions(columns), self._positions(rows)
        self.slopes = [0.0] * (columns + 1)
        if random.random() < 0.4:
            self.slopes[-1] = random.uniform(0.08, 0.5)
        if random.random() < 0.2:
            self.slopes[0] = -random.uniform(0.08, 0.3)
        notches = [set(), {(0, rows - 1)}, {(columns - 1, rows - 1)}]
        if columns > 2:
            notches += [{(1, j) for j in range(1, rows)}, {(0, 0), (columns - 1, rows - 1)}]
        self.cells = {(i, j) for i in range(columns) for j in range(rows)} - random.choice(notches)
        # Counter-clockwise round each room; a side with no room behind it is on the outline.
        sides = {
            side for i, j in self.cells for side in pairwise([(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)])
        }
        self.outline = {a: b for a, b in sorted(sides) if (b, a) not in sides}
        inner = [(a, b) for a, b in sorted(sides) if a < b and (b, a) in sides]
        self.open_sides = random.sample(inner, min(len(inner), random.randint(0, 2)))
        self.edges = {tuple(sorted(side)) for side in sides} - set(self.open_sides)
        self.thickness = defaultdict(lambda: random.choice([0.2, 0.24, 0.3, 0.3, 0.4]))

    def _positions(self, count):
        steps = [round(self.random.uniform(3.0, 5.5), 2) for _ in range(count)]
        return [sum(steps[:number]) for number in range(count + 1)]

    def point(self, node):
        i, j = node
        return self.xs[i] + self.slopes[i] * self.ys[j], self.ys[j]

    def lines(self):
        """Each wall line as its grid line and its nodes."""
        for key, edges in groupby(sorted(self.edges, key=lambda edge: (grid_line(edge), edge)), grid_line):
            nodes = []
            for a, b in edges:
                if nodes and nodes[-1] != a:
                    yield key, nodes
                    nodes = []
                nodes += [b] if nodes else [a, b]
            yield key, nodes

    def half_cross(self, key, node):
        """Half the cross wall at a node, measured along the line; None where there is no cross wall."""
        cross = next((grid_line(edge) for edge in sorted(self.edges) if node in edge and grid_line(edge) != key), None)
        return cross and self.thickness[cross] / 2 * math.hypot(1, self.slopes[node[0]])

    def turns(self):
        """Each node of the outline, with the nodes before and after it."""
        return [(a, b, self.outline[b]) for a, b in self.outline.items()]

    def corners(self):
        return {b for a, b, c in self.turns() if (b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0])}

    def gross_area(self):
        outer = {}
        for a, b, c in self.turns():
            level, upright = sorted([(a, b), (b, c)], key=lambda edge: grid_line(edge)[0])
            if grid_line(level)[0] != grid_line(upright)[0]:
                i, j = b
                y = self.ys[j] - (level[1][0] - level[0][0]) * self.thickness["x", j] / 2
                half = self.thickness["y", i] / 2 * math.hypot(1, self.slopes[i])
                outer[b] = self.xs[i] + self.slopes[i] * y + (upright[1][1] - upright[0][1]) * half, y
        node, points = min(outer), []
        for _ in self.outline:
            points += [outer[node]] if node in outer else []
            node = self.outline[node]
        return sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise(points + points[:1])) / 2


def grid_line(edge):
    (i, j), (_, next_j) = edge
    return ("x", j) if j == next_j else ("y", i)


def random_house(random: Random):
    """A house, its gross area, and the measures of each of its storeys."""
    grid = Grid(random)
    coats = random.choice([{}, {}, {"left": (PLASTER,), "right": (PLASTER,)}, {"right": (INSULATION, PLASTER)}])
    flag = random.choice([True, True, None])
    height, bond_beam = random.choice([2.8, 2.9, 3.0]), random.choice([BondBeam(), BondBeam(0.4), None])
    i, j = random.choice(sorted(grid.cells))
    x = grid.xs[i] + 1.5
    light = partition("Partition", (x, grid.ys[j]), (x, grid.ys[j + 1]))
    storeys, answers = [], []
    for number in range(random.randint(1, 3)):
        measured = defaultdict(list)
        walls = [_wall(grid, key, nodes, measured, load_bearing=flag, **coats) for key, nodes in grid.lines()]
        measured["wall-ratio"] = [sum(measured.pop(direction)) / grid.gross_area() for direction in "xy"]
        storeys.append(Storey(f"Level {number}", (*walls, light), height, bond_beam=bond_beam))
        answers.append(defaultdict(list, {name: sorted(values) for name, values in measured.items()}))
    origin = random.choice([(0.0, 0.0, 0.0), (-31.0, 12.5, 0.0), (512_345.678, 4_412_345.678, 912.0)])
    angle = random.choice([0.0, 90.0, random.uniform(-180, 180), random.uniform(-180, 180)])
    house = House(tuple(storeys), origin=origin, angle=angle, mirrored=random.random() < 0.5)
    return _dressed(house, grid), grid.gross_area(), answers


def _dressed(house, grid):
    """The house with or without what changes none of its measures."""
    random, top = grid.random, house.storeys[-1]
    edges = [(grid.point(a), grid.point(b)) for a, b in grid.outline.items()]
    parapet = tuple(Wall(f"Parapet {start}", start, end, thickness=0.2, height=0.9) for start, end in edges)
    junctions = [node for node in sorted(grid.corners()) if not grid.slopes[node[0]]]
    columns = tuple(Column(grid.point(node), (0.2, 0.2)) for node in junctions)
    options = [
        lambda: replace(house, foundation_depth=random.choice([0.5, 1.2])),
        lambda: replace(house, ground_slab=None),
        lambda: random.choice([replace(house, roof_walls=parapet), replace(house, roof=PitchedRoof())]),
        lambda: house.with_storey(slab=Slab(overhang=random.choice([0.0, 0.8]), covering=Layer("Şap", 0.05))),
        lambda: house.with_storey(top.name, slab=None),
        lambda: house.with_storey(columns=columns),
    ]
    for option in options:
        house = option() if random.random() < 0.25 else house
    return house


def _wall(grid, key, nodes, measured, **more):
    """One wall line with random openings. Its measures are added to `measured`."""
    random, start, corners = grid.random, grid.point(nodes[0]), grid.corners()
    halves = {node: grid.half_cross(key, node) for node in nodes}
    stops = [node for node in nodes if halves[node] or node in (nodes[0], nodes[-1])]
    at = {node: math.dist(start, grid.point(node)) for node in stops}
    openings = []
    for a, b in pairwise(stops):
        inside = _openings(random, at[a] + (halves[a] or 0), at[b] - (halves[b] or 0), len(openings))
        openings += inside
        measured["unsupported-length"].append(at[b] - at[a])
        measured["opening-ratio"].append(sum(opening.width for opening in inside) / (at[b] - at[a]))
        for node, clear in ((a, inside[0].start - at[a]), (b, at[b] - inside[-1].end)) if inside else ():
            if halves[node] and node not in corners:
                measured["junction-pier"].append(clear - halves[node])

    first, last = -(halves[nodes[0]] or 0), at[nodes[-1]] + (halves[nodes[-1]] or 0)
    jambs = [first, *(jamb for opening in openings for jamb in (opening.start, opening.end)), last]
    piers = [end - begin for begin, end in zip(jambs[::2], jambs[1::2], strict=True)]
    if openings:
        measured["corner-pier"] += [piers[end] for end in (0, -1) if nodes[end] in corners]
    measured["pier-length"] += piers
    measured["pier-between-openings"] += piers[1:-1]
    measured["opening-width"] += [opening.width for opening in openings]
    measured["opening-height"] += [opening.head - opening.sill for opening in openings]
    measured["lintel-bearing"] += [opening.lintel.bearing for opening in openings if opening.lintel]
    measured["wall-thickness"].append(grid.thickness[key])
    slope = grid.slopes[key[1]] if key[0] == "y" else 0.0
    share_x = 1.0 if key[0] == "x" else slope**2 / (1 + slope**2)
    measured["x"].append(sum(piers) * share_x)
    measured["y"].append(sum(piers) * (1 - share_x))
    return Wall(f"{key}{nodes[0]}", start, grid.point(nodes[-1]), tuple(openings), grid.thickness[key], **more)


def _openings(random, first, last, numbered):
    openings, position = [], first
    while random.random() < 0.75:
        start, width = position + round(random.uniform(0.25, 1.6), 3), round(random.uniform(0.5, 1.9), 2)
        if start + width > last - 0.25:
            break
        lintel = Lintel(bearing=round(random.uniform(0.08, 0.24), 2)) if random.random() < 0.85 else None
        sill, head = random.choice([0.0, 0.6, 0.9, 1.4]), random.choice([2.0, 2.1, 2.2])
        openings.append(Opening(f"O{numbered + len(openings)}", start, width, sill, head, lintel))
        position = start + width
    return openings
