"""The same structures, built apart from the product for OpenSees."""

import math
from itertools import pairwise

import numpy as np
import pytest

try:
    import openseespy.opensees as ops
except (ImportError, RuntimeError):
    pytest.skip("OpenSeesPy needs Linux on x86-64, with BLAS and LAPACK", allow_module_level=True)


def start(levels, heights):
    """Nodes 1, 2, ... lead the diaphragms."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for number, (level, height) in enumerate(zip(levels, heights, strict=True), 1):
        ops.node(number, *level.centre, height)
        ops.fix(number, 0, 0, 1, 1, 1, 0)


def solve(loads):
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for number, (x, y, torque) in enumerate(np.reshape(loads, (-1, 3)).tolist(), 1):
        ops.load(number, x, y, 0.0, 0.0, 0.0, torque)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0


def bar_shears(piers, levels, height, elastic, shear, loads):
    """Piers as Timoshenko beams, fixed at both ends and with no stiffness across their plane."""
    start(levels, [height * (number + 1) for number in range(len(levels))])
    for number, pier in enumerate(piers, 1):
        ends = 100 + 2 * number, 101 + 2 * number
        for node, floor in zip(ends, (pier.level, pier.level + 1), strict=True):
            ops.node(node, *pier.centre, height * floor)
            ops.fix(node, *((0, 0, 1, 1, 1, 0) if floor else (1,) * 6))
            if floor:
                ops.rigidDiaphragm(3, floor, node)
        ops.geomTransf("Linear", number, *pier.heading, 0.0)
        area, second_moment = pier.length * pier.thickness, pier.thickness * pier.length**3 / 12
        section = area, 1e-12, second_moment, 1e-12, area / 1.2, area / 1.2
        ops.element("ElasticTimoshenkoBeam", number, *ends, elastic, shear, *section, number)
    solve(loads)
    return [float(np.dot(ops.eleForce(number)[6:8], pier.heading)) for number, pier in enumerate(piers, 1)]


def divided(stops, size):
    stops = sorted({round(stop, 6) for stop in stops})
    parts = [np.linspace(low, high, math.ceil((high - low) / size - 1e-9) + 1)[:-1] for low, high in pairwise(stops)]
    return np.concatenate([*parts, stops[-1:]]).round(6).tolist()


def shell_house(house, origin, levels, masonry, concrete, loads, size=0.25):
    """The three longest periods, and the shears at 1.5 m in the ground storey by wall name and pier number.

    For a house whose bearing walls run towards +x or +y, are 0.3 m thick and end in cross walls.
    """
    tops = np.cumsum([storey.height for storey in house.storeys]).round(6).tolist()
    start(levels, tops)
    for number, modulus in enumerate((masonry, concrete), 1):
        # The last figure all but removes the stiffness across the wall.
        ops.section("ElasticMembranePlateSection", number, modulus, 0.0, 0.3, 0.0, 1e-4)
    walls = [wall for storey in house.storeys for wall in storey.walls if wall.load_bearing]
    stops = [
        [tip[axis] + off for wall in walls for tip in (wall.start, wall.end) for off in (-0.15, 0, 0.15)]
        for axis in (0, 1)
    ]
    for wall in walls:
        axis = int(wall.start[0] == wall.end[0])
        stops[axis] += [wall.start[axis] + jamb for opening in wall.openings for jamb in (opening.start, opening.end)]
    grid, nodes, cut = [divided(along_axis, size) for along_axis in stops], {}, {}

    def node(x, y, z):
        if (key := (x, y, round(z, 6))) not in nodes:
            nodes[key] = 100 + len(nodes)
            ops.node(nodes[key], x - origin[0], y - origin[1], z)
            if key[2] == 0:
                ops.fix(nodes[key], *(1,) * 6)
            elif key[2] in tops:
                ops.rigidDiaphragm(3, tops.index(key[2]) + 1, nodes[key])
        return nodes[key]

    count = 0
    for storey, floor in zip(house.storeys, [0.0, *tops], strict=False):
        band = storey.height - storey.bond_beam.depth
        rows = divided(
            [
                0,
                1.5,
                band,
                storey.height,
                *(z for wall in walls for opening in wall.openings for z in (opening.sill, opening.head)),
            ],
            size,
        )
        for wall in (wall for wall in storey.walls if wall.load_bearing):
            axis = int(wall.start[0] == wall.end[0])
            columns = [at for at in grid[axis] if wall.start[axis] - 0.151 < at < wall.end[axis] + 0.151]
            for (first, last), (low, high) in ((along, up) for along in pairwise(columns) for up in pairwise(rows)):
                middle = (first + last) / 2 - wall.start[axis]
                if any(
                    opening.start < middle < opening.end and opening.sill < (low + high) / 2 < opening.head
                    for opening in wall.openings
                ):
                    continue
                corners = [(first, low), (last, low), (last, high), (first, high)]
                points = [((wall.start[0], at) if axis else (at, wall.start[1]), z) for at, z in corners]
                count += 1
                ops.element("ShellMITC4", count, *(node(*plan, floor + z) for plan, z in points), 1 + (low >= band))
                if floor + low == 1.5:
                    cut.setdefault((wall.name, sum(opening.end < middle for opening in wall.openings)), []).append(
                        (count, axis)
                    )
    solve(loads)
    shears = {
        name: sum(ops.eleForce(e)[12 + axis] + ops.eleForce(e)[18 + axis] for e, axis in own)
        for name, own in cut.items()
    }
    for number, level in enumerate(levels, 1):
        masses = level.weights / 9.81
        turning = float(masses @ ((level.loads.masses.points - level.centre) ** 2).sum(1))
        ops.mass(number, masses.sum(), masses.sum(), 0.0, 0.0, 0.0, turning)
    return periods(len(levels)), shears


def periods(count):
    """From the diaphragms' flexibility, one unit load at a time: all the mass is there."""
    flexibility, masses = [], [ops.nodeMass(number + 1)[way] for number in range(count) for way in (0, 1, 5)]
    for case, unit in enumerate(np.eye(3 * count).reshape(-1, count, 3).tolist(), 2):
        ops.remove("loadPattern", case - 1)
        ops.pattern("Plain", case, 1)
        for number, (x, y, torque) in enumerate(unit, 1):
            ops.load(number, x, y, 0.0, 0.0, 0.0, torque)
        assert ops.analyze(1) == 0
        flexibility.append([ops.nodeDisp(number + 1)[way] for number in range(count) for way in (0, 1, 5)])
    return sorted(math.tau * np.sqrt(np.linalg.eigvals(np.array(flexibility) * masses).real), reverse=True)[:3]
