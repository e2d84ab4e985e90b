"""Each fact, read from an IFC file, against a value worked out from the plan.

HOUSE is 9.6 by 8.4 m between axes, 9.9 by 8.7 m outside, with 0.3 m walls round four rooms. Each line runs
0.15 m past its end axes, and Cross and Spine have their faces at x = 4.65 and 4.95, and at y = 4.05 and 4.35.
The openings of the ground floor lie between these coordinates:

    South  2.1-3.3, door 6.5-7.5        West, East  2.1-3.3, 5.1-6.3
    North  2.1-3.3, 6.3-7.5             Cross       door 2.1-3.0
    Spine  doors 2.4-3.3, 6.3-7.2
"""

from dataclasses import replace

import pytest
from checked import BOX, FIRST, GROUND, facts_of, model_of
from measuring import redrawn
from pytest import approx

from ifc_checker.base.values import Sourced, Unknown
from ifc_checker.facts.vocabulary import SUBJECTS
from sample_models import (
    ADOBE,
    CONCRETE,
    EARTH,
    HOUSE,
    HOUSE_WITH_FAULTS,
    TIMBER,
    BondBeam,
    Column,
    Layer,
    Lintel,
    PitchedRoof,
    Slab,
    Storey,
    Wall,
    door,
    ifc_text,
    ring,
    window,
)  # fmt: skip
from sample_models.furnishing import PROXY, box

UNKNOWN = "unknown"
AREA = 9.9 * 8.7
SURVEY = {
    "material_quality": "poor", "workmanship": "fair", "damage": True, "plan": "irregular", "wall_amount": "little",
    "bond_beams": False, "opening_pattern": "irregular", "storeys_differ": True, "soft_storey": False,
    "earth_roof": True, "out_of_plane_weaknesses": 4, "adjacency": "end-level",
}  # fmt: skip
BARS = {"tie_column_bars": 679.0, "end_bars": 452.0, "horizontal_bars": 150.0, "vertical_bars": 250.0}
L_WALLS = [(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8), (0, 0)]
L_SHAPE = BOX.with_storey(walls=tuple(Wall(f"W{n}", L_WALLS[n], L_WALLS[n + 1]) for n in range(6)))
CORNERS = tuple(Column(at) for at in ((0, 0), (6, 0), (6, 4), (0, 4)))
TIED = BOX.with_storey(columns=(*CORNERS, Column((2.5, 0), (0.25, 0.3)))).with_wall(
    "North", openings=(window("P", 2.0, 1.5, tied=True),)
)
GABLED = replace(
    BOX.with_storey(slab=None, bond_beam=BondBeam(0.2)),
    roof=PitchedRoof(rise=1.5, overhang=0.4),
    roof_walls=(Wall("Gable", (0, 0), (0, 4), height=0.0, gable=1.5),),
)
PARAPET = replace(
    BOX,
    roof_walls=(
        Wall("A", (0, 0), (2, 0), thickness=0.2, height=0.9),
        Wall("B", (2, 0), (6, 0), thickness=0.2, height=0.9),
    ),
)
BASEMENT = replace(HOUSE, storeys=(Storey("Basement", ring(4.8, 8.4, material=CONCRETE)), *HOUSE.storeys), basements=1)
SMALL_TOP = replace(HOUSE, storeys=(HOUSE.storeys[0], Storey(FIRST, ring(4.8, 4.2), height=2.5)))
ATTIC = replace(BOX, storeys=(*BOX.storeys, Storey("Attic", ring(6, 4), 0.8, None, None)), roof=PitchedRoof(rise=2.0))
RAFT = box("IfcFooting", "Raft", (-1, 7), (-1, 5), (-1.3, -0.95), CONCRETE)
PLASTER = Layer("Sıva", 0.02)
GALLERY = ((-0.15, -0.15), (9.75, -0.15), (9.75, 4.35), (4.95, 4.35), (4.95, 8.55), (-0.15, 8.55))
WALL_LINE = next(line for line in ifc_text(BOX).splitlines() if "IFCWALL" in line and "'South'" in line)
LOST = ifc_text(BOX).replace(WALL_LINE, "")
BROKEN = ifc_text(BOX).replace(WALL_LINE, WALL_LINE.replace(WALL_LINE.split(",")[6], "#99999"))
IN_DOUBT = redrawn(
    HOUSE.plus_walls(Wall("Loose", (1, 4.2), (1, 8.4)), storey=FIRST), box(PROXY, "Crate", (1, 4), (1, 3), (5.6, 7.1))
)

# The house, its tables and the storey to look at; then the expected values by kind of subject and fact.
# A plain value is that of every subject. A table gives values by label (see `label_of`): a key may hold several labels,
# and "others" stands for the rest. A list is for the subjects of one wall, from west to east or from south to north.
CASES = {
    "a crate on the roof, and a wall on nothing": (IN_DOUBT, {}, FIRST, {
        "unexplained": {"explained": UNKNOWN},
        "mismatch": {"missed_check": "supported", "borne_out": UNKNOWN},
    }),
    "the sample house": (HOUSE, {"survey": SURVEY, "reinforcement": BARS}, GROUND, {
        "model": {
            "zone": 1, "sds": 0.15, "sds_given": True, "dts": 4, "ag_s": 0.1, "use": "residential", "existing": False,
            "system": "unreinforced", "knowledge": "limited", "buildings": 1, "lost_elements": 0,
            "tie_column_bars": 679, "horizontal_bars": 150, "vertical_bars": 250, "end_bars": 452,
            "groove_bars": UNKNOWN, "bar_strength": 420, "ground_level_given": False,
        },
        "building": {
            "material": "perforated-brick", "building_material": "perforated-brick", "adobe": False, "concrete": False,
            "storeys": 2, "basements": 0, "top_storey_share": 1, "top_storey_height": 2.8, "roof_room_share": 0,
            "basement_share": 0, "building_height": 5.6, "bys": 8, "plan_fill": 1, "plan_aspect": 8.7 / 9.9,
            "concrete_floors": True, "rigid_diaphragms": True, "total_bond_beam_gap": 0, "roof_earth": 0,
            "masonry_length": 6 * (9.9 + 8.7), "concrete_share": 0, "frame_columns": 0, "frame_column_density": 0,
            "failing_share": 0, "failing_piers": 0, "facade_opening_ratio": 2.4 / 8.7, "aligned_opening_share": 1,
            "setback_share": 0, "survey_material_quality": "poor", "survey_workmanship": "fair", "survey_damage": True,
            "survey_plan": "irregular", "survey_wall_amount": "little", "survey_bond_beams": "no",
            "survey_opening_pattern": "irregular", "survey_storeys_differ": "yes", "survey_soft_storey": False,
            "survey_earth_roof": "yes", "survey_out_of_plane_weaknesses": 4, "survey_adjacency": "end-level",
            "plinth_height": 0, "basement_height": 0, "rigid_basement_height": 0, "plan_projection": 0,
            "concrete_strength_given": True, "concrete_strength": 25, "substandard_share": 0, "substandard_piers": 0,
            "basement_period_ratio": 1,
        },
        "storey": {
            "level": 0, "top_storey": False, "attic": False, "storey_height": 2.8, "gross_area": AREA, "mass_change": 0,
            "slab_material": "concrete", "slab_thickness": 0.15, "shortest_fin": 0, "floor_opening_share": 0,
        },
        "direction": {
            "counted_piers": {"x": 9, "y": 8}, "wall_length": {"x": 23.3, "y": 20.4},
            "wall_ratio": {"x": 23.3 / AREA, "y": 20.4 / AREA}, "wall_area_ratio": {"x": 699 / AREA, "y": 612 / AREA},
            "mean_pier_length": {"x": 23.3 / 9, "y": 20.4 / 8}, "long_pier_share": {"x": 1, "y": 6 / 8},
            # Only the north half of Cross is blind. A long wall needs a pier of over 2.97 m in x, or 2.61 m in y.
            "solid_wall_axes": {"x": 0, "y": 1}, "long_walls": {"x": 3, "y": 1},
            # South has 0.2 m more wall than North.
            "wall_eccentricity": {"x": 0.2 * 4.2 / 23.3 / 8.7, "y": 0}, "failing_share": 0, "failing_piers": 0,
        },
        "line": {
            "thickness": 0.3, "outer": {"Spine Cross": False, "others": True}, "clear_height": 2.65,
            "free_height": 2.5, "held_by_concrete": True,
            "bond_beam_gap": 0, "bond_beam_breaks": 0, "bond_beam_known": True, "bond_beam_depth": 0.3,
            "bond_beam_width": 0.3, "thickness_under_bond_beam": 0.3, "bond_beam_material": "concrete",
            "tie_column_spacing": UNKNOWN, "bond_beam_spacing": 2.8, "intermediate_beam_depth": 0,
        },
        "wall": {
            "clear_height": 2.65, "held_by_concrete": True,
            "unit_strength_given": True, "unit_strength": 10, "mortar_strength_given": True, "mortar_strength": 10,
            "voids": 0.3, "length_off_wall_below": 0, "marked_bearing": True, "has_layers": False,
            "mortar_type": "general",
        },
        "span": {
            "length": {"South North Spine": [4.8, 4.8], "West East Cross": [4.2, 4.2]}, "free_end": False,
            "opening_count": {"Cross": [1, 0], "others": 1}, "jambs_tied": False,
            "doors": {"South": [0, 1], "Spine": [1, 1], "Cross": [1, 0], "others": 0},
            "opening_ratio": {
                "South": [1.2 / 4.8, 1 / 4.8], "North": 1.2 / 4.8, "Spine": 0.9 / 4.8, "West East": 1.2 / 4.2,
                "Cross": [0.9 / 4.2, 0],
            },
            "ends_tied": {"Spine Cross": True, "others": False},
            "tie_column_spacing": {"South North Spine": 4.8, "West East Cross": 4.2}, "wall_weight": 4.5,
            "clear_height": 2.65, "top_held": True,
            "opening_height": {"South": [1.2, 2.1], "Spine": 2.1, "Cross": [2.1, 0], "others": 1.2},
        },
        "pier": {
            "length": {
                "South": [2.25, 3.2, 2.25], "North": [2.25, 3.0, 2.25], "Spine": [2.55, 3.0, 2.55],
                "West East": [2.25, 1.8, 2.25], "Cross": [2.25, 5.55],
            },
            "opening_height": {"South": [1.2, 2.1, 2.1], "Spine Cross": 2.1, "others": 1.2},
        },
        "opening": {
            "opening_type": {"K1 K2 K3 K4": "door", "others": "window"},
            "width": {"K1": 1.0, "K2 K3 K4": 0.9, "others": 1.2}, "height": {"K1 K2 K3 K4": 2.1, "others": 1.2},
            "jambs_tied": False,
            "has_lintel": True, "lintel_known": True, "lintel_is_bond_beam": False, "lintel_bearing": 0.25,
            "lintel_depth": 0.2, "lintel_width": 0.3, "lintel_material": "concrete",
        },
        "corner_pier": {"length": 2.25, "jambs_tied": False},
        "pier_between_openings": {"length": {"South": [3.2], "North Spine": [3.0], "West East": [1.8]}},
        "junction_pier": {"length": {
            "South": [1.35, 1.55], "North": [1.35, 1.35], "Spine": [2.25, 1.35, 1.35, 2.25], "West East": [0.75, 0.75],
            "Cross": [1.95, 1.05],
        }},
        "partition": {"masonry": True, "thickness": 0.1, "length": 3.9},
    }),
    "planted faults": (HOUSE_WITH_FAULTS, {}, FIRST, {
        "storey": {"level": 1, "top_storey": True},
        "span": {"length": {"North": [9.6], "South Spine": [4.8, 4.8], "West East": [4.2, 4.2], "Cross": [4.2]}},
        "building": {"aligned_opening_share": 4 / 7},
    }),
    "a box": (BOX, {"site": {"zone": 1, "sds": 0.6, "sd1": 0.18}}, GROUND, {
        "model": {"dts": 2, "ag_s": UNKNOWN, "tie_column_bars": UNKNOWN},
        "building": {"total_bond_beam_gap": UNKNOWN, "survey_damage": UNKNOWN, "survey_plan": "not-given"},
        "storey": {"long_wall_spacing": 6 / 6.3},
        "line": {"bond_beam_gap": UNKNOWN, "bond_beam_known": False},
        "tie_place": {"tie_place": "junction", "tied": UNKNOWN, "tie_column_distance": 100},
        # As worked out in test_box_by_hand.py, with stiffnesses of 463 021 and 297 062 kN/m.
        "direction": {"drift_ratio": {"x": 1.362e-4, "y": 2.160e-4}, "torsion_ratio": {"x": 1.0473, "y": 1.0651}},
        "loaded_pier": {
            "length": {"West East": 4.3, "South North": 6.3}, "axial_force": {"West East": 120.5, "South North": 195.4},
            "axial_resistance": {"West East": 2838, "South North": 4158},
            "tension_steel": False, "bending_checked": False, "shear_stress": UNKNOWN,
            "shear_mode": "rocking", "mode": "rocking",
        },
    }),
    "no site": (BOX, {"site": {}}, GROUND, {"model": {"zone": UNKNOWN, "dts": UNKNOWN, "sds_given": False}}),
    "an L": (L_SHAPE, {}, GROUND, {
        "building": {"plan_fill": 1 - 16 / 8.3**2, "plan_projection": 4 / 8.3}, "direction": {"long_walls": 3},
    }),
    "a fin and a free end": (
        BOX.with_wall("South", start=(-0.7, 0)).plus_walls(Wall("Stub", (3, 0), (3, 2))), {}, GROUND,
        {"span": {"free_end": {"South": [True, False, False], "Stub": [True], "others": False},
            "stands_out": {"South": [True, False, False], "Stub": [True], "others": False}},
            "tie_place": {"tie_place": {"-0.7,0 3,2": "free-end", "0,0 3,0 6,0 6,4 0,4": "junction"}}},
    ),
    "fins all round": (
        BOX.with_storey(walls=(
            Wall("S", (-0.7, 0), (6.7, 0)), Wall("N", (-0.7, 4), (6.7, 4)),
            Wall("W", (0, -0.8), (0, 4.8)), Wall("E", (6, -0.8), (6, 4.8)),
        )), {}, GROUND, {"storey": {"shortest_fin": 0.55}},
    ),
    # North runs westwards, so its window lies from x = 2.5 to 4.0, with columns centred at 2.35 and 4.15.
    "tie-columns": (TIED, {}, GROUND, {
        "line": {"tie_column_spacing": {"South": 3.5, "North": 2.35, "West East": 4.0}},
        "span": {
            "ends_tied": True, "jambs_tied": {"North": True, "others": False},
            "tie_column_spacing": {"South": 3.5, "North": 2.35, "West East": 4.0},
        },
        "opening": {"jambs_tied": True},
        "corner_pier": {"jambs_tied": True, "length": {"North": [2.65, 2.15]}},
        "tie_place": {
            "tied": True, "opening_area": {"2.5,4 4,4": 1.8, "others": 0},
            "tie_column_distance": {"2.5,4 4,4": 0.15, "others": 0}, "post_modelled": True, "post_material": "concrete",
        },
        "tie_column": {
            "depth": {"2.5,0": 0.25, "0,0 6,0 6,4 0,4 2.35,4 4.15,4": 0.3}, "width": 0.3, "thickness": 0.3,
            "cross_wall_thickness": {"0,0 6,0 6,4 0,4": 0.3, "others": 0},
        },
        "building": {"frame_columns": 0},
    }),
    "a frame": (
        BOX.with_storey(columns=tuple(Column((x, y)) for x in (2, 4) for y in (1.3, 2.7)))
        .with_wall("West", material=CONCRETE),
        {}, GROUND,
        {"building": {"frame_columns": 4, "frame_column_density": 400 / (6.3 * 4.3), "concrete_share": 4.3 / 21.2},
            "wall": {"concrete": {"West": True, "others": False}}},
    ),
    "declarations": (
        BOX.with_storey(slab=None).with_wall("South", openings=(door("K", 2.0, lintel=None),)),
        {"declared": {
            "lintels": {"material": "timber", "depth": 0.1, "bearing": 0.22}, "bond_beams": {"depth": 0.25},
            "tie_columns": {"at": ["jambs"], "spacing": 3.0, "depth": 0.2}, "roof": {"thickness": 0.12},
        }}, GROUND, {
            "opening": {"has_lintel": True, "lintel_material": "timber", "lintel_bearing": 0.22, "lintel_depth": 0.1,
                "jambs_tied": True},
            "line": {"bond_beam_gap": 0, "bond_beam_depth": 0.25, "bond_beam_width": 0.3, "held_by_concrete": True},
            "span": {"tie_column_spacing": 3.0, "ends_tied": False},
            "storey": {"slab_material": "concrete", "slab_thickness": 0.12},
            "tie_column": {"depth": 0.2},
            "tie_place": {"tied": {"2,0 2.9,0": True, "0,0 6,0 6,4 0,4": False}},
        },
    ),
    "missing ties": (
        HOUSE.with_wall("Cross", has_bond_beam=False).with_opening("P1", lintel=None)
        .with_opening("P3", head=2.5, lintel=None)
        .with_opening("P4", lintel=Lintel(0.12, 0.1, TIMBER)), {}, GROUND, {
            "line": {"bond_beam_gap": {"Cross": 7.8, "others": 0}, "bond_beam_known": {"Cross": False, "others": True}},
            "building": {"total_bond_beam_gap": 15.6},
            "opening": {
                "has_lintel": {"P1": False, "others": True}, "lintel_is_bond_beam": {"P3": True, "others": False},
                "lintel_material": {"P1": "other", "P4": "timber", "others": "concrete"},
            },
        },
    ),
    "timber floors": (HOUSE.with_storey(slab=Slab(0.2, TIMBER)), {}, GROUND, {
        "building": {"concrete_floors": False, "rigid_diaphragms": False},
        "storey": {"slab_material": "timber", "panel_floor": False},
        "line": {"held_by_concrete": False},
    }),
    "adobe under earth": (BOX.with_wall(material=ADOBE)
    .with_storey(slab=Slab(covering=Layer(EARTH, 0.2))), {}, GROUND, {
        "building": {"adobe": True, "material": "adobe", "roof_earth": 0.2},
        "wall": {"unit_strength": UNKNOWN, "unit_strength_given": False, "mortar_strength_given": False},
    }),
    "no material": (BOX.with_wall(material=""), {}, GROUND, {"wall": {"material": UNKNOWN, "adobe": False}}),
    "a partial basement": (BASEMENT, {}, GROUND, {
        "building": {"basements": 1, "storeys": 2, "basement_share": 5.1 / 9.9, "building_height": 5.6},
        # Spine crosses the basement, which has no wall under it, from 0.15 to 4.65 m, less a door of 0.9 m.
        "wall": {"length_off_wall_below": {"Spine": 3.6, "others": 0}},
    }),
    "a small top storey": (SMALL_TOP, {}, FIRST, {
        "building": {"top_storey_share": 5.1 * 4.5 / AREA, "top_storey_height": 2.5,
            "setback_share": 1 - (5.4 + 4.8) / 37.2},
        "direction": {"wall_area_change": {"x": 1 - 10.2 / 23.3, "y": 1 - 9.0 / 20.4}},
    }),
    "a heavier storey": (
        replace(BOX, storeys=(*BOX.storeys, replace(BOX.storeys[0], name=FIRST))), {}, FIRST,
        # The upper storey has 0.015 + 0.985 · 2 · 383.4 / (397.0 + 2 · 383.4) of the base shear, and the same walls.
        {"storey": {"mass_change": 13.545 / 396.9765}, "direction": {"soft_storey_ratio": 0.664}},
    ),
    "an attic": (
        ATTIC.with_wall("East", "Attic", gable=2.0).with_wall("West", "Attic", gable=2.0), {}, "Attic",
        {"storey": {"attic": True}, "gable": {"height": 2.8}, "building": {"has_attic": True}},
    ),
    "knee walls with no gable": (ATTIC, {}, GROUND, {"building": {"roof_room_share": UNKNOWN}}),
    "a gable over a lower wing": (
        SMALL_TOP.plus_walls(Wall("Wing", (9.6, 0), (9.6, 8.4), height=0.0, gable=2.2), storey=FIRST), {}, FIRST,
        {"gable": {"height": 2.2}},
    ),
    "a thicker stretch under a narrow bond beam": (
        BOX.with_storey(bond_beam=BondBeam(width=0.3)).with_wall("South", end=(4, 0))
        .plus_walls(Wall("Thick", (4, 0), (6, 0), thickness=0.4)), {}, GROUND,
        {"line": {"bond_beam_width": 0.3, "thickness_under_bond_beam": {"South": 0.4, "others": 0.3}}},
    ),
    "an attic area": (BOX, {"building": {"attic_area": 10.0}}, GROUND, {"building": {"roof_room_share": 10 / 27.09}}),
    "a balcony": (
        HOUSE.with_storey(GROUND, slab=Slab(overhang=1.2)), {}, GROUND, {"overhang": {"projection": 1.2,
            "eaves": False}}
    ),
    "a gable": (GABLED, {}, GROUND, {
        "gable": {"height": 1.5, "tied": UNKNOWN, "masonry": True, "thickness": 0.3, "wall_weight": 4.5,
            # Its centre lies a third of the way up.
            "wall_amplification": 2 * 2.5, "out_of_plane_resistance": 0.15 / 0.5},
        "overhang": {"projection": 0.4, "eaves": True},
    }),
    "a declared gable": (GABLED, {"declared": {"gable_ties": True}}, GROUND, {"gable": {"tied": True}}),
    "a parapet in two pieces": (PARAPET, {}, GROUND, {
        "building": {"ridge_height": 3.7, "has_attic": False},
        "parapet": {"height": 0.9, "length": 6, "thickness": 0.2, "tie_column_spacing": 6, "tie_beam_spacing": 0.9}
    }),
    "foundations": (replace(BOX, foundation_depth=0.8), {}, GROUND, {"foundation": {"depth": 0.95, "thickness": 0.5,
        "masonry": False}}),
    "a plinth": (replace(BOX, foundation_depth=0.8), {"site": {"ground_level": -0.6}}, GROUND, {
        "model": {"ground_level_given": True}, "foundation": {"rise": 0.6},
        "building": {"building_height": 2.8, "plinth_height": 0.95},
    }),
    "a plinth on a footing": (
        redrawn(replace(BOX, foundation_depth=0.8), RAFT),
        {}, GROUND, {"building": {"building_height": 3.75, "plinth_height": 0}},
    ),
    "a masonry basement": (
        replace(BOX, storeys=(replace(BOX.storeys[0], name="Basement"), *BOX.storeys), basements=1), {}, GROUND,
        {"building": {"building_height": 5.6, "basement_height": 2.8, "rigid_basement_height": 0}},
    ),
    "plaster": (
        BOX.with_wall("South", left=(PLASTER,), right=(PLASTER,)).with_wall("North", left=(PLASTER,))
        .with_wall("West", load_bearing=None), {}, GROUND, {"wall": {
            "has_layers": {"South North": True, "others": False},
            "plastered_faces": {"South": 2, "North": 1, "others": 0}, "marked_bearing": {"West": False, "others": True},
        }},
    ),
    "a beam at mid-height": (
        redrawn(
            BOX.with_storey(height=4.5, bond_beam=BondBeam()),
            box("IfcBeam", "Band", (-0.15, 6.15), (-0.15, 0.15), (2.0, 2.3), CONCRETE),
            box("IfcBeam", "Half a band", (-0.15, 3.0), (3.85, 4.15), (2.0, 2.3), CONCRETE),
        ), {}, GROUND, {"line": {
            "intermediate_beam_depth": {"South": 0.3, "others": 0}, "bond_beam_spacing": {"South": 2.3, "others": 4.5},
        }},
    ),
    "a gallery": (
        HOUSE.with_storey(GROUND, slab=Slab(outline=GALLERY)), {}, GROUND,
        {"storey": {"floor_opening_share": 4.5 * 3.9 / AREA}},
    ),
    "panels": (BOX.with_storey(slab=Slab(0.2, "Gazbeton")), {"building": {"system": "aac-panel"}}, GROUND, {
        "storey": {"panel_floor": True},
    }),
    "two windows": (BOX.with_wall("South", openings=(window("A", 1.2, 1.0), window("B", 3.6, 1.0))), {}, GROUND, {
        "pier": {"ends_the_wall": {"South": [True, False, True], "others": True}},
    }),
    "a lost wall": (LOST, {}, GROUND, {"model": {"lost_elements": 1}, "span": {"length": UNKNOWN}}),
    "a broken wall": (BROKEN, {}, GROUND, {"unreadable": {"measurable": False}, "direction": {"wall_ratio": UNKNOWN}}),
    # Two like storeys give 2·(1.9 + 3.0)/2 upstairs. The long wall has 4.75 kN/m² on 8.92 m² and weighs 11.9 kN/m.
    "out of plane": (
        replace(BOX, storeys=(*BOX.storeys, replace(BOX.storeys[0], name=FIRST))),
        {"loads": {"finishes": 1.0, "roof_finishes": 1.0, "live": 2.0, "roof_live": 2.0, "snow": 0.0}}, FIRST,
        {"span": {"wall_amplification": 4.9, "out_of_plane_resistance": {
            "West East": 1.2 / 2.65 * (1 + 1.5 * 4.75 * 4.6225 / 4.3 / 11.925),
            "South North": 1.2 / 2.65 * (1 + 1.5 * 4.75 * 8.9225 / 6.3 / 11.925),
        }}},
    ),
}  # fmt: skip

# Forces need the hand calculation of tests/analysis/test_box_by_hand.py: these are its results.
SITE = {"sds": 0.6, "sd1": 0.18, "zone": 1}
LONG_WALL = {
    ("dbybhy-2007", "unreinforced"): {
        "axial_stress": 0.0631, "allowable_axial_stress": 0.91, "shear_stress": 0.05287,
            "allowable_shear_stress": 0.2816,
        "resisted_share": 1,
    },
    ("tbdy-2018", "unreinforced"): {"shear_force": 38.33},
    ("tbdy-2018", "reinforced"): {
        "bending_moment": 67.53, "bending_resistance": 1140, "compression_depth": 0.4932, "balanced_depth": 3.233,
        "shear_resistance": 293.6 + 130.7,
    },
}  # fmt: skip


def plain(reading):
    if isinstance(reading, Unknown):
        return UNKNOWN
    return reading.value if isinstance(reading, Sourced) else reading


def near(value):
    return value if isinstance(value, str | bool) else approx(value, rel=4e-3, abs=1e-7)


def label_of(subject, wall_names):
    """What the drawing calls a subject: a direction, an opening's name, "x,y" for a tie, or else its largest wall."""
    if subject.kind == "direction":
        return subject.place.direction
    if subject.kind == "opening":
        return subject.opening.name
    if subject.kind in ("tie_place", "tie_column"):
        x, y, *_ = subject.line.axis.point(subject.position) if subject.kind == "tie_place" else subject.place.location
        return f"{round(x, 2) + 0.0:g},{round(y, 2) + 0.0:g}"
    return wall_names.get(subject.place.elements[0])


def readings_of(name):
    """For each kind and fact that a case expects, the values that the subjects give, by label and in order."""
    house, tables, storey, expected = CASES[name]
    model, wall_names = facts_of(house, **tables), {wall.global_id: wall.name for wall in model_of(house).walls}
    readings = {}
    for kind, facts in expected.items():
        subjects = [
            part for part in model.parts(SUBJECTS[kind]) if not part.place.storey or part.place.storey.name == storey
        ]
        subjects.sort(key=lambda subject: [round(coordinate, 3) for coordinate in subject.place.location])
        for fact in facts:
            by_label = readings[kind, fact] = {}
            for subject in subjects:
                by_label.setdefault(label_of(subject, wall_names), []).append(plain(subject.read(fact)))
    return readings


def agrees(by_label, expected):
    table = expected if isinstance(expected, dict) else {"others": expected}
    wanted = {label: value for labels, value in table.items() for label in labels.split()}
    if "others" in wanted:
        wanted = dict.fromkeys(by_label, wanted.pop("others")) | wanted
    if not by_label or by_label.keys() != wanted.keys():
        return False
    return all(
        by_label[label] == list(map(near, value if isinstance(value, list) else [value] * len(by_label[label])))
        for label, value in wanted.items()
    )


def disagreements(name, readings):
    *_, expected = CASES[name]
    return {
        f"{kind}.{fact}": by_label
        for (kind, fact), by_label in readings.items()
        if not agrees(by_label, expected[kind][fact])
    }


@pytest.mark.parametrize("name", CASES)
def test_facts_are_those_of_the_plan(name):
    assert not disagreements(name, readings_of(name))


@pytest.mark.parametrize(
    ("kind", "fact", "first", "second"),
    [
        ("direction", "wall_length", ("x", 0), ("y", 0)),
        ("line", "outer", ("North", 0), ("Spine", 0)),
        ("opening", "width", ("K1", 0), ("P1", 0)),
        ("pier", "length", ("South", 1), ("North", 1)),
        ("junction_pier", "length", ("South", 0), ("South", 1)),
    ],
)
def test_a_right_value_on_the_wrong_subject_is_noticed(kind, fact, first, second):
    readings = readings_of("the sample house")
    values, (label, number), (other, other_number) = readings[kind, fact], first, second
    values[label][number], values[other][other_number] = values[other][other_number], values[label][number]
    assert list(disagreements("the sample house", readings)) == [f"{kind}.{fact}"]


@pytest.mark.parametrize(("pack", "system"), LONG_WALL)
def test_forces_are_those_worked_out_by_hand(pack, system):
    tables = {"building": {"system": system}, "reinforcement": BARS, "analysis": {"compressed_length": "whole"}}
    model = facts_of(BOX, pack, site=SITE, **tables)
    pier, expected = model.parts(SUBJECTS["loaded_pier"])[0], LONG_WALL[pack, system]
    assert {fact: plain(pier.read(fact)) for fact in expected} == approx(expected, rel=0.005)


def test_every_fact_is_tested():
    names = {(kind, fact) for *_, expected in CASES.values() for kind in expected for fact in expected[kind]}
    names |= {("loaded_pier", fact) for facts in LONG_WALL.values() for fact in facts}
    methods = {getattr(SUBJECTS[kind], fact) for kind, fact in names}
    assert not [
        f"{name}.{fact}"
        for name, kind in SUBJECTS.items()
        for fact in kind.own_terms
        if getattr(kind, fact) not in methods
    ]
