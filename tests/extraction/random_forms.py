"""Random houses with a wing, and the right answers, which follow from the figures that each is drawn from.

The block lies at x = 0 to `width` and y = 0 to `depth`. Its wing lies north of it, flush with its west side.
"""

from collections import defaultdict
from random import Random

import shapely
from forms import beam, block, column, face, pitched_roof, ring, slab, text, wall

from sample_models import Habits

WALL, SLAB, BOND_BEAM = 0.3, 0.15, 0.3


class RandomForm:
    def __init__(self, random: Random):
        self.random, self.products = random, []
        self.expected = defaultdict(list)
        self.clear_heights = {}
        """The clear height of each wall of the lowest storey that belongs to one part of the house alone."""
        self._faces = defaultdict(list)
        self.width, self.depth = self._size(6, 9), self._size(5, 7)
        self.has_beams = random.random() < 0.5
        self.heights = [random.choice([2.8, 3.0, 3.4]) for _ in range(random.choice([1, 2]))]
        self.areas = [self.width * self.depth] * len(self.heights)
        self.has_ties = self.has_beams and random.random() < 0.5
        self._block()
        self._wing()
        for add in (self._porch, self._closet):
            if random.random() < 0.4:
                add()
        self._draw_walls()

    def text(self):
        random = self.random
        habits = Habits(schema=random.choice(["IFC2X3", "IFC4"]), unit=random.choice(["m", "mm"]))
        origin = random.choice([(0.0, 0.0, 0.0), (512_345.678, 4_412_345.678, 912.0)])
        random.shuffle(self.products)
        return text(*self.products, habits=habits, origin=origin, angle=random.choice([0.0, random.uniform(-180, 180)]))

    def _size(self, least, most):
        return round(self.random.uniform(least, most), 1)

    def _block(self):
        plan, floor = (0, 0, self.width, self.depth), 0.0
        self.products.append(slab("Floor", plan, floor))
        for height in self.heights[:-1]:
            self._storey("Block", plan, "SNWE", floor, floor + height, has_slab=True)
            floor += height
        self.expected["storey-height"] = list(self.heights)
        self._top_storey("Block", plan, "SNWE", floor, floor + self.heights[-1])

    def _wing(self):
        random = self.random
        width, depth = random.choice([self.width, self._size(3.5, self.width - 1.5)]), self._size(3, 8)
        plan, floor = (0, self.depth, width, self.depth + depth), random.choice([0.0, 0.0, -0.6])
        top = random.choice([2.3, 2.55, self.heights[0]] if len(self.heights) > 1 else [2.3, 2.55])
        self.products.append(slab("Wing floor", plan, floor))
        self._top_storey("Wing", plan, "NWE", floor, top)
        self.expected["storey-height"][0] = max(self.heights[0], top - floor)
        self.areas[0] += width * depth

    def _top_storey(self, part, plan, sides, floor, top):
        random, (west, south, east, north) = self.random, plan
        roof = random.choice(["flat", "parapet", "pitched", "pitched over a slab"])
        has_attic = roof == "pitched over a slab" and part == "Block" and not self.has_beams and random.random() < 0.7
        self._storey(part, plan, sides, floor, top, has_slab=roof != "pitched")
        if roof == "parapet":
            height = random.choice([0.5, 0.9, 1.5] if part == "Block" else [0.5, 0.9])
            for side in sides:
                self._add_face(part, side, plan, sides, top, top + height)
            self.expected["parapet"] += [height] * len(sides)
        elif roof != "flat":
            rise, knee = self._size(1.4, 2.6), random.choice([0.6, 1.1]) * has_attic
            self.products += pitched_roof(plan, top + knee, rise)
            if has_attic:
                self._add_face(part, "W", plan, sides, top, top + knee)
                self._add_face(part, "E", plan, sides, top, top + knee)
                self.expected["storey-height"].append(knee)
                self.areas.append(self.width * self.depth)
            for side, at in {"S": south + WALL / 2, "N": north - WALL / 2}.items():
                if side in sides:
                    self._faces["x", at].append(
                        (f"{part} {side}", face(west, east, top, top + knee, rise), self._vent(plan, top))
                    )
                    self.expected["gable"].append(knee + rise)
        if random.random() < 0.3 and roof != "pitched":
            stack = (west + 1.2, south + 1.2, west + 2.0, south + 2.0)
            self.products += ring("Stack", stack, top, top + random.choice([1.2, 2.4]), thickness=0.2)

    def _vent(self, plan, eaves):
        if self.random.random() < 0.5:
            return []
        west, _, east, _ = plan
        self.expected["opening-width"].append(width := self._size(0.5, 0.9))
        return [face((west + east - width) / 2, (west + east + width) / 2, eaves + 0.3, eaves + 0.8)]

    def _storey(self, part, plan, sides, floor, top, has_slab):
        west, _, east, _ = plan
        underside = top - SLAB * has_slab
        masonry_top = top - BOND_BEAM if self.has_beams else underside
        if has_slab:
            self.products.append(slab(f"{part} slab", plan, top))
        for side in sides:
            way, at, start, end = self._add_face(part, side, plan, sides, floor, masonry_top, with_window=side == "E")
            if floor <= 0 and (part, side) != ("Block", "N"):
                self.clear_heights[f"{part} {side}"] = underside - floor
            if self.has_beams and self.has_ties and way == "x":
                middle = (west + east) / 2
                self.products += [column(x, at, floor, top) for x in (west + WALL / 2, middle, east - WALL / 2)]
                stretches = [(west + WALL, middle - WALL / 2), (middle + WALL / 2, east - WALL)]
                self.products += [beam(way, at, *stretch, masonry_top, underside) for stretch in stretches]
            elif self.has_beams:
                self.products.append(beam(way, at, start, end, masonry_top, underside))

    def _add_face(self, part, side, plan, sides, bottom, top, with_window=False):
        west, south, east, north = plan
        at = {"S": south + WALL / 2, "N": north - WALL / 2, "W": west + WALL / 2, "E": east - WALL / 2}[side]
        way, start, end = ("x", west, east) if side in "SN" else ("y", south + WALL * ("S" in sides), north - WALL)
        voids = []
        if with_window:
            self.expected["opening-width"].append(width := self._size(0.6, 1.2))
            voids = [face(start + 0.8, start + 0.8 + width, bottom + 0.9, bottom + 1.8)]
        self._faces[way, at].append((f"{part} {side}", face(start, end, bottom, top), voids))
        return way, at, start, end

    def _porch(self):
        """A slab on two posts, south of the block. It reaches 0.2 m past them."""
        depth, top = self._size(1.8, 3.0), 2.5
        self.products.append(slab("Porch", (1.0, -depth, 5.0, 0.0), top))
        self.products += [column(x, -depth + 0.35, 0.0, top - SLAB) for x in (1.15, 4.85)]
        self.expected["cantilever"].append(0.2)

    def _closet(self):
        """Two fins west of the block, with a steel shutter between their ends."""
        depth = self._size(0.7, 1.2)
        for at in (1.15, 3.15):
            self.products.append(wall("Closet", "x", at, face(-depth, 0.0, 0.0, 2.3)))
            self.products += [beam("x", at, -depth, 0.0, 2.3, 2.5)] * self.has_beams
        self.products.append(wall("Shutter", "y", -depth + 0.02, face(1.3, 3.0, 0.0, 2.3), 0.04, material="Çelik"))

    def _draw_walls(self):
        """Each face is drawn as it is, in two lifts, on a stepped footing, or as one with all that it touches."""
        for (way, at), faces in self._faces.items():
            habit = self.random.choice(["plain", "lifts", "stepped", "one element", "trimmed"])
            if habit in ("one element", "trimmed"):
                self._draw_as_one(way, at, faces, habit == "trimmed")
                continue
            for name, elevation, voids in faces:
                start, bottom, end, top = elevation.bounds
                parts, is_storey_high = [elevation], top - bottom > 1.9 and elevation.equals(elevation.envelope)
                if habit == "lifts" and is_storey_high:
                    joint = top - self.random.choice([0.5, 0.9, 1.2])
                    parts = [face(start, end, bottom, joint), face(start, end, joint, top)]
                elif habit == "stepped" and is_storey_high and name == "Block S" and bottom == 0:
                    step = self.random.choice([0.4, 0.8])
                    parts = [face(start, end - 2, bottom, top), face(end - 2, end, step, top)]
                    self.products.append(block("IfcFooting", "Step", (end - 2, 0, end, WALL), 0.0, step))
                self.products += [wall(name, way, at, part, voids=voids) for part in parts]

    def _draw_as_one(self, way, at, faces, is_trimmed):
        """Walls run through the slabs and beams between them. A trimmed gable is a rectangle with its corners cut."""
        whole = shapely.union_all([elevation for _, elevation, _ in faces])
        voids = [void for _, _, own in faces for void in own]
        for _, elevation, _ in faces:
            start, bottom, end, _ = elevation.bounds
            if bottom > 0 and (below := whole.intersection(face(start, end, bottom - 0.31, bottom))).area:
                whole = whole.union(face(start, end, below.bounds[1], bottom))
        for part in shapely.get_parts(whole):
            name = next(name for name, elevation, _ in faces if part.intersection(elevation).area)
            is_gable = way == "x" and part.area < part.envelope.area - 0.1
            trims = list(shapely.get_parts(part.envelope.difference(part))) if is_trimmed and is_gable else []
            self.products.append(wall(name, way, at, part.envelope if trims else part, voids=[*voids, *trims]))
