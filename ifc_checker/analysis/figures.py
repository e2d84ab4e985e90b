"""The `[analysis]` table of a rule pack: the code's own figures for the stress check."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, Field, GetPydanticSchema, ValidationError

from ifc_checker.analysis.trace import Value
from ifc_checker.base.errors import InputError
from ifc_checker.base.validation import Table, explain

T = TypeVar("T")


def _with_fallback(table: dict[str, T]) -> dict[str, T]:
    if "other" not in table:
        raise ValueError("it needs an entry 'other', for the names that it does not list.")
    return table


def _rising(points: list[list[float]]) -> list[list[float]]:
    if sorted({x for x, _ in points}) != [x for x, _ in points]:
        raise ValueError("its points must be in rising order.")
    return points


def _below_one(share: Value) -> Value:
    if share >= 1:
        raise ValueError("it is a share, and must be below 1.")
    return share


def _from_the_code(number: float) -> Value:
    return Value(number, "code")


_NotNegative = Annotated[float, Field(ge=0)]
Cell = Annotated[_NotNegative, Field(gt=0)]
"""A positive number in one of the code's tables. It stays bare, since the look-up is a step of the trace."""
Points = Annotated[
    list[Annotated[list[_NotNegative], Field(min_length=2, max_length=2)]], Field(min_length=1), AfterValidator(_rising)
]
"""A table of (x, y), in rising order of x."""

Figure = Annotated[
    Value, GetPydanticSchema(lambda _, schema_of: schema_of(_NotNegative)), AfterValidator(_from_the_code)
]
"""A number that goes into formulas. It is read as a float, and a trace names the code as its origin."""
Positive = Annotated[Value, GetPydanticSchema(lambda _, schema_of: schema_of(Cell)), AfterValidator(_from_the_code)]
"""A figure that cannot be zero."""
ByName = Annotated[dict[str, Positive], AfterValidator(_with_fallback)]


def entry(table: Mapping[str, T], name: str) -> T:
    """A table's entry for a name, or else its entry `other`."""
    return table[name] if name in table else table["other"]


class CommonFigures(Table):
    """The figures that both procedures need. The shipped packs give the clause of each."""

    importance_factor: ByName
    existing_importance_factor: Positive | None = None
    live_load_share: ByName
    knowledge_factor: ByName
    snow_share: Figure
    top_force_share: Figure
    eccentricity: Figure
    existing_eccentricity: Figure
    flange_width_share: Figure
    shear_modulus_share: Positive


class AllowableStressFigures(CommonFigures):
    """The figures for a check in the manner of DBYBHY 2007."""

    procedure: Literal["allowable-stress"]
    always_existing: bool = False
    ground_acceleration: Annotated[list[Cell], Field(min_length=4, max_length=4)]
    spectrum_factor: Positive
    load_reduction: Positive
    flange_factor: Positive
    friction: Figure
    tested_wall_share: Positive
    tested_unit_share: Positive
    modulus_factor: Positive
    slenderness_factor: Points
    allowable_compression: dict[str, Points]
    """Each material has steps of (void ratio up to, MPa), here and for the cracking stress."""
    cracking_stress: dict[str, Points]


class SystemFigures(Table):
    r: Positive
    """The behaviour factor of a structural system."""
    d: Positive
    """Its overstrength factor."""


class LimitStateFigures(CommonFigures):
    """The figures for a check in the manner of TBDY 2018."""

    procedure: Literal["limit-state"]
    short_period_site_factor: dict[str, Points]
    one_second_site_factor: dict[str, Points]
    design_class_from: Annotated[list[Cell], Field(min_length=3, max_length=3)]
    height_class_up_to: Annotated[dict[str, list[Cell]], AfterValidator(_with_fallback)]
    systems: Annotated[dict[str, SystemFigures], AfterValidator(_with_fallback)]
    basement: SystemFigures
    long_period: Positive
    period_factor: Positive
    period_cap: Positive
    least_base_shear: Figure
    torsion_limit: Positive
    orthogonal_share: Figure
    existing_orthogonal_share: Figure
    vertical_share: Figure
    seismic_snow_share: Figure
    dead_load_factor: Positive
    live_load_factor: Positive
    least_dead_load_factor: Positive
    cracked_stiffness: Positive
    held_height_factor: Positive
    slenderness_factor: Points
    """The steps are (slenderness below, factor). The last includes its limit."""
    friction: Figure
    shear_strength_cap: Positive
    largest_unit_strength: Positive
    reinforced_shear_cap: Positive
    material_factor: ByName
    steel_factor: Positive
    concrete_factor: Positive
    modulus_factor: ByName
    crushing_strain: ByName
    group_voids: Annotated[list[Cell], Field(min_length=2, max_length=2)]
    unit_strengths: Annotated[list[Cell], Field(min_length=1)]
    mortar_strengths: Annotated[list[Cell], Field(min_length=1)]
    wall_strength: dict[str, list[list[Cell]]]
    """Each group of units has a row for each mortar strength, and a column for each unit strength."""
    thin_layer_wall_strength: dict[str, list[Cell]]
    unit_family: dict[str, str]
    initial_shear_strength: dict[str, Cell]
    thin_layer_initial_shear_strength: dict[str, Cell]
    mortar_initial_shear_strength: Points
    """The steps are (mortar strength from, MPa)."""
    # A pack of the first release lacks the rest. Each default leaves its calculation as it was.
    other_mortar_initial_shear_strength: Points | None = None
    """The same steps, for units that are not of clay."""
    unknown_voids: dict[str, Cell] = {}
    """The void ratio that is taken for a type of unit where the project file gives none."""
    double_leaf_factor: Positive = Value(1.0, "code")
    redistribution_down: Annotated[Figure, AfterValidator(_below_one)] = Value(0.0, "code")
    redistribution_up: Figure = Value(0.0, "code")
    basement_period_limit: Positive | None = None
    """A basement is not rigid if its mass lengthens the period by more than this factor."""
    empirical_period_height_class: dict[str, Cell] = {}
    """By design class, the lowest height class that may take the empirical period. In a class left out, any may."""

    def unreduced(self) -> "LimitStateFigures":
        """The figures with no reduction of the load, no overstrength and no material factors."""
        one = Value(1.0, "code")
        elastic = SystemFigures.model_construct(r=one, d=one)
        factors = {"material_factor": {"other": one}, "steel_factor": one, "concrete_factor": one}
        return self.model_copy(update={"systems": {"other": elastic}, "basement": elastic} | factors)


Figures = AllowableStressFigures | LimitStateFigures


def is_only_for_existing(figures: Figures | None) -> bool:
    return isinstance(figures, AllowableStressFigures) and figures.always_existing


def read_figures(table: Mapping[str, Any], source: str) -> Figures | None:
    """The validated figures, or None for a pack that has none. A fault is reported under the name `source`."""
    if not table:
        return None
    kind = LimitStateFigures if table.get("procedure") == "limit-state" else AllowableStressFigures
    try:
        figures: Figures = kind.model_validate(table)
    except ValidationError as error:
        raise InputError(f"{source}: analysis.{explain(error)}") from None
    if isinstance(figures, LimitStateFigures):
        tables = figures.wall_strength.values()
        rows = [*(row for rows in tables for row in rows), *figures.thin_layer_wall_strength.values()]
        if any(len(rows) != len(figures.mortar_strengths) for rows in tables) or any(
            len(row) != len(figures.unit_strengths) for row in rows
        ):
            raise InputError(f"{source}: analysis.wall_strength: it must match unit_strengths and mortar_strengths.")
    return figures
