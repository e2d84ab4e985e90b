"""Strengths and moduli of masonry, from the project file and the codes' tables."""

from collections.abc import Iterable
from typing import NamedTuple

from ifc_checker.analysis import dbybhy2007, tbdy2018
from ifc_checker.analysis.figures import AllowableStressFigures, Figures, LimitStateFigures, Points, entry
from ifc_checker.analysis.trace import Value, step
from ifc_checker.base.tables import interpolate
from ifc_checker.base.text import Text
from ifc_checker.base.values import UndeterminedError
from ifc_checker.model.materials import Material, concrete_class
from ifc_checker.model.project import MaterialData, Project, origin_of
from ifc_checker.model.terms import term

_UNKNOWN_MATERIAL = Text(
    "The wall material '{name}' is not recognised. Give its type under materials.names, or set materials.default.",
    "'{name}' duvar malzemesi tanınmadı. Türünü materials.names altında verin veya materials.default değerini girin.",
)
_NO_MATERIAL = Text(
    "Some walls have no material. Give them one in the model, or set materials.default.",
    "Bazı duvarların malzemesi yok. Modelde malzeme atayın veya materials.default değerini girin.",
)
_NO_STRENGTH = Text(
    "The strength of {type} is not given. Set fb and fm, or fk and fvk0 from tests, under materials.types.{type}.",
    "Dayanım verilmemiş ({name}). materials.types.{type} altında fb ve fm, ya da deneyden fk ve fvk0 girin.",
)
_OFF_THE_TABLE = Text(
    "The code's tables do not cover this {type}. Set fk and fvk0 from tests under materials.types.{type}.",
    "Yönetmelik tabloları bu {name} için değer vermiyor. materials.types.{type} altında deneyden fk ve fvk0 girin.",
)


def unknown_material(material: Material) -> Text:
    return _UNKNOWN_MATERIAL(name=material.name) if material.name.strip() else _NO_MATERIAL


def no_strength(type_name: str) -> Text:
    return _NO_STRENGTH(type=type_name, name=term(type_name))


def _off_the_table(type_name: str) -> Text:
    return _OFF_THE_TABLE(type=type_name, name=term(type_name))


def concrete_strength(materials: Iterable[Material], project: Project) -> Value:
    """The lowest of the project's f_ck and the classes that the names of these concretes state."""
    bars = project.reinforcement
    known = [Value(strength, "model") for material in materials if (strength := concrete_class(material))]
    given = Value(bars.fck, origin_of(bars, "fck"))
    # A name may lower the default, but only the project file can raise it.
    return min([given, *known])


def _typed(material: Material, project: Project) -> tuple[str, MaterialData]:
    """The name of the material's type, and what the project file says of that type."""
    if material.type is None:
        raise UndeterminedError(unknown_material(material))
    return material.type, project.materials.data(material.type)


def _given(value: float | None) -> Value | None:
    return None if value is None else Value(value, "project")


class AllowableStresses(NamedTuple):
    compression: Value
    """The allowable compression f_em, before slenderness reduces it."""
    cracking: Value
    """The allowable shear stress under no compression, τ₀."""


def allowable_stresses(material: Material, project: Project, figures: AllowableStressFigures) -> AllowableStresses:
    name, data = _typed(material, project)

    def tabulated(symbol: str, clause: str, table: dict[str, Points]) -> Value:
        if name not in table:
            raise UndeterminedError(_off_the_table(name))
        rows, voids = table[name], Value(data.voids or 0.0, origin_of(data, "voids"))
        _, weakest = rows[-1]
        value = next((stress for most, stress in rows if voids <= most), weakest)
        inputs = {"voids": (voids, "")} if len(rows) > 1 and data.voids is not None else {}
        return step(symbol, f"table, {name}", clause, value, "MPa", inputs)

    tested, cohesion = _given(data.fk), _given(data.fvk0)
    compression = (
        dbybhy2007.allowable_from_test(figures.tested_wall_share, tested)
        if tested
        else tabulated("f_em", "DBYBHY Table 5.3", figures.allowable_compression)
    )
    if (unit := _given(data.fb)) and not tested:
        compression = dbybhy2007.allowable_from_unit(
            figures.tested_wall_share, figures.tested_unit_share, unit, compression
        )
    if cohesion and name not in figures.cracking_stress:
        return AllowableStresses(compression=compression, cracking=cohesion)
    cracking = tabulated("tau_0", "DBYBHY Table 5.5", figures.cracking_stress)
    return AllowableStresses(compression=compression, cracking=cracking)


class Moduli(NamedTuple):
    elastic: Value
    shear: Value


class Strengths(NamedTuple):
    wall: Value
    """The masonry's characteristic compressive strength, f_k."""
    initial_shear: Value
    """Its shear strength under no compression, f_vk0."""
    unit: Value
    """The compressive strength of its units, f_b."""
    material_factor: Value
    crushing_strain: Value


def moduli(material: Material, project: Project, figures: Figures, is_double_leaf: bool = False) -> Moduli:
    """The moduli that the project file gives, or else those that the code derives from the strength."""
    name, data = _typed(material, project)
    elastic = _given(data.e)
    if elastic is None and material.kind == "concrete":
        bars = project.reinforcement
        elastic = tbdy2018.concrete_modulus(Value(bars.fck, origin_of(bars, "fck")))
    elif elastic is None and isinstance(figures, AllowableStressFigures):
        allowable = allowable_stresses(material, project, figures).compression
        elastic = dbybhy2007.elastic_modulus(figures.modulus_factor, allowable, figures.tested_wall_share)
    elif elastic is None and isinstance(figures, LimitStateFigures):
        factor = entry(figures.modulus_factor, project.building.system)
        elastic = tbdy2018.elastic_modulus(factor, wall_strength(name, data, figures, is_double_leaf))
    assert elastic is not None
    shear = _given(data.g) or tbdy2018.shear_modulus(figures.shear_modulus_share, elastic)
    return Moduli(elastic=elastic, shear=shear)


def strengths(material: Material, project: Project, figures: LimitStateFigures, is_double_leaf: bool) -> Strengths:
    name, data = _typed(material, project)
    wall = wall_strength(name, data, figures, is_double_leaf)
    return Strengths(
        wall=wall,
        initial_shear=initial_shear_strength(name, data, figures),
        # A unit is at least as strong as its wall, so f_k errs on the safe side.
        unit=_given(data.fb) or wall,
        material_factor=entry(figures.material_factor, name),
        crushing_strain=entry(figures.crushing_strain, _group(name, data, figures)),
    )


def _group(name: str, data: MaterialData, figures: LimitStateFigures) -> str:
    """The units' group in TBDY Table 11.1, which follows from their void ratio. Stone is taken as group 2."""
    if figures.unit_family.get(name) == "stone":
        return "group-2"
    voids = figures.unknown_voids.get(name, 0.0) if data.voids is None else data.voids
    return f"group-{1 + sum(voids > most for most in figures.group_voids)}"


def wall_strength(name: str, data: MaterialData, figures: LimitStateFigures, is_double_leaf: bool = False) -> Value:
    """f_k from tests, or else from TBDY Table 11.2, interpolated between strengths of units and of mortars."""
    if data.fk:
        return Value(data.fk, "project")
    family, group, is_thin = figures.unit_family.get(name), _group(name, data, figures), data.mortar == "thin-layer"
    if family is None:
        raise UndeterminedError(_off_the_table(name))
    if data.fb is None or (data.fm is None and not is_thin):
        raise UndeterminedError(no_strength(name))
    unit = data.fb

    def in_row(row: list[float]) -> float:
        return interpolate(list(zip(figures.unit_strengths, row, strict=True)), unit)

    inputs = {"f_b": (Value(unit, "project"), "MPa")}
    key = f"{family}-{group}" if is_thin else group
    table = figures.thin_layer_wall_strength if is_thin else figures.wall_strength
    if unit < figures.unit_strengths[0] or key not in table:
        raise UndeterminedError(_off_the_table(name))
    if is_thin:
        value = in_row(figures.thin_layer_wall_strength[key])
    elif data.fm is None or data.fm < figures.mortar_strengths[0]:
        raise UndeterminedError(_off_the_table(name))
    else:
        by_mortar = zip(figures.mortar_strengths, map(in_row, figures.wall_strength[key]), strict=True)
        value = interpolate(list(by_mortar), data.fm)
        inputs["f_m"] = Value(data.fm, "project"), "MPa"
    tabulated = step("f_k", f"table, {key}, {data.mortar} mortar", "TBDY Table 11.2", value, "MPa", inputs)
    if is_double_leaf:
        return tbdy2018.double_leaf_strength(figures.double_leaf_factor, tabulated.renamed("f_k,1"))
    return tabulated


def initial_shear_strength(name: str, data: MaterialData, figures: LimitStateFigures) -> Value:
    """f_vk0 from tests, or else from TBDY Table 11.3."""
    if data.fvk0:
        return Value(data.fvk0, "project")
    is_thin = data.mortar == "thin-layer"
    table = figures.thin_layer_initial_shear_strength if is_thin else figures.initial_shear_strength
    if (family := figures.unit_family.get(name)) not in table:
        raise UndeterminedError(_off_the_table(name))
    value, inputs = table[family], {}
    if not is_thin:
        if data.fm is None:
            raise UndeterminedError(no_strength(name))
        of_others = None if family == "clay" else figures.other_mortar_initial_shear_strength
        by_mortar = [
            strength for start, strength in of_others or figures.mortar_initial_shear_strength if data.fm >= start
        ]
        if not by_mortar:
            raise UndeterminedError(_off_the_table(name))
        # The table has one mortar class for most units; for the others, the lower of the two values is safe.
        value, inputs = min(value, by_mortar[-1]), {"f_m": (Value(data.fm, "project"), "MPa")}
    return step("f_vk0", f"table, {family}, {data.mortar} mortar", "TBDY Table 11.3", value, "MPa", inputs)
