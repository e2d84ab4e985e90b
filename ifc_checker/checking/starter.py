"""Writes the project file that `init` offers: what the model holds, and the inputs still needed."""

import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from ifc_checker.analysis.floors import covers_of
from ifc_checker.base.text import Language, Text, printable
from ifc_checker.combining.run import combine
from ifc_checker.ledger.sorting import sort_elements
from ifc_checker.model.elements import Model
from ifc_checker.model.glossary import MASONRY_TYPES
from ifc_checker.model.materials import Material
from ifc_checker.model.project import Project
from ifc_checker.plan.buildings import build_plan
from ifc_checker.plan.result import Line, Plan

Row = str | Text | tuple[str, Text]
"""A line as it stands, a comment, or a key to fill in with its explanation."""

_HEAD: list[Row] = [
    Text(
        "To fill in a line, remove the # before its key and put in your value. Units are m, kN and MPa.",
        "Bir satırı doldurmak için anahtarın önündeki # işaretini silip değerinizi yazın. Birimler m, kN ve MPa'dır.",
    ),
    "format = 1",
]
_TOGETHER = Text("These files are checked together with it.", "Bu dosyalar onunla birlikte kontrol edilir.")
_SITE: list[Row] = [
    "",
    "[site]",
    Text(
        "Needed for tbdy-2018, from the national hazard map (DD-2). Or give ss, s1 and soil (ZA to ZE).",
        "tbdy-2018 için gerekli; Türkiye Deprem Tehlike Haritası'ndan (DD-2). Ya da ss, s1 ve soil (ZA-ZE) girin.",
    ),
    ("sds = 1.0", Text("short-period design acceleration, g", "kısa periyot tasarım spektral ivmesi, g")),
    ("sd1 = 0.3", Text("one-second design acceleration, g", "1 saniye periyot için tasarım spektral ivmesi, g")),
    ("zone = 1", Text("1 to 4, for the 1998, 2007 and 2013 packs", "1-4; 1998, 2007 ve 2013 paketleri için")),
    ("ag_s = 0.2", Text("a_g·S in g, for Eurocode 8", "Eurocode 8 için a_g·S, g")),
]
_BUILDING: list[Row] = [
    "",
    "[building]",
    ('use = "residential"', Text("or office, shop, school, worship, ...", "veya office, shop, school, worship, ...")),
    ('system = "unreinforced"', Text("or confined, reinforced, aac-panel", "veya confined, reinforced, aac-panel")),
    ("existing = false", Text("true to assess a building as it stands", "mevcut bina değerlendirmesi için true")),
]
_REINFORCEMENT: list[Row] = [
    "",
    "[reinforcement]",
    ("tie_column_bars = 679", Text("confined: in each tie-column, mm²", "kuşatılmış: her düşey hatılda, mm²")),
    ("end_bars = 452", Text("reinforced: at each end of a pier, mm²", "donatılı: her duvar parçası ucunda, mm²")),
    ("horizontal_bars = 503", Text("reinforced: mm² per metre of height", "donatılı: yüksekliğin her metresinde, mm²")),
    ("vertical_bars = 283", Text("reinforced: mm² per metre of length", "donatılı: uzunluğun her metresinde, mm²")),
    ("groove_bars = 113", Text("aac-panel: in each groove, mm²", "panel: her yivde, mm²")),
]
_ATTIC = ("attic_area = 0", Text("needed: of a room under the roof, m²", "gerekli: çatı altındaki odanın alanı, m²"))
_LOAD_NAMES = {
    "finishes": Text("floor finishes", "döşeme kaplaması"),
    "live": Text("live load on floors", "döşeme hareketli yükü"),
    "roof_finishes": Text("roof finishes", "çatı kaplaması"),
    "roof_live": Text("live load on the roof", "çatı hareketli yükü"),
    "snow": Text("snow", "kar"),
}
_AS_READ = Text("as read from the model", "modelden okunan kot")
_DEFAULT_MATERIAL = Text(
    "for each layer of a wall whose name does not tell its material",
    "adından malzemesi anlaşılmayan her duvar katmanı için",
)
_DEFAULT_MATERIAL_NEEDED = Text(
    "needed: some walls have no material; it applies to each layer of a wall whose name does not tell its material",
    "gerekli: malzemesiz duvarlar var; adından malzemesi anlaşılmayan her duvar katmanına uygulanır",
)
_VOIDS = Text(
    "void ratio of the unit, 0 to 1; without it, tbdy-2018 takes 0.5 for perforated ones",
    "birimin delik oranı, 0-1; verilmezse tbdy-2018 delikli birimlerde 0.5 alır",
)
_UNKNOWN = Text("needed: not recognised", "gerekli: tanınmadı")
_WHICH_BRICK = Text(
    "needed: solid-brick, perforated-brick or infill-brick", "gerekli: solid-brick, perforated-brick veya infill-brick"
)
_NOT_MODELLED = Text("needed: none is modelled", "gerekli: modellenmemiş")
_DECLARATIONS = {
    "lintels": 'lintels = { material = "concrete", depth = 0.20, bearing = 0.20 }',
    "bond_beams": 'bond_beams = { material = "concrete", depth = 0.30 }',
    "floors": 'floors = { material = "concrete", thickness = 0.12 }',
    "roof": 'roof = { material = "timber", weight = 0.8 }',
}
_TIES: list[Row] = [
    (
        'tie_columns = { at = ["corners", "junctions", "free-ends", "jambs"], spacing = 4.0, depth = 0.30 }',
        Text("if any", "varsa"),
    ),
    ("gable_ties = true", Text("vertical and raking ties in gables", "kalkan duvarlarında düşey ve eğik hatıllar")),
]


def starter_project(model: Model, language: Language) -> str:
    """The text of a project file for a model, with every setting commented out."""
    return _starter(sort_elements(model, Project()).model, [], language)


def starter_of_several(models: Sequence[Model], paths: Sequence[Path], folder: Path, language: Language) -> str:
    """The same for several files. It lists all but the first, by their paths from the folder that it is written to."""
    names = (_quoted(Path(os.path.relpath(path, folder)).as_posix()) for path in paths[1:])
    model = combine(models, paths, Project()).sorting.model
    return _starter(model, [_TOGETHER, f"models = [{', '.join(names)}]"], language)


def _quoted(name: str) -> str:
    """A string of TOML. A file's name may hold bytes that are no text."""
    return json.dumps(name.encode(errors="replace").decode(), ensure_ascii=False).replace("\x7f", "\\u007f")


def _starter(model: Model, other_files: list[Row], language: Language) -> str:
    plan = build_plan(model, Project())
    lines = [line for building in plan.buildings for storey in building.storeys for line in storey.lines]
    title = Text("Project file for {file}", "{file} için proje dosyası")(file=model.source.file)
    # Adding 0.0 turns -0.0 into 0.0.
    ground = [(f"ground_level = {round(building.ground_level, 3) + 0.0}", _AS_READ) for building in plan.buildings[:1]]
    rows: list[Row] = [title, *_HEAD, *other_files, *_SITE, *ground, *_BUILDING]
    rows += [_ATTIC] if any(building.has_roof_room for building in plan.buildings) else []
    rows += [*_walls(plan), *_materials(plan, lines), *_REINFORCEMENT, "", "[loads]"]
    rows += [Text("In kN/m², on top of what is modelled.", "kN/m² cinsinden; modellenen ağırlığa eklenir.")]
    rows += [(f"{key} = {getattr(Project().loads, key)}", name) for key, name in _LOAD_NAMES.items()]
    rows += _declarations(plan, lines)
    return "".join(f"{_written(row, language)}\n" for row in rows)


def _written(row: Row, language: Language) -> str:
    if isinstance(row, Text):
        return f"# {printable(row.say(language))}"
    if isinstance(row, str):
        return row
    setting, explanation = row
    return f"# {setting}  # {printable(explanation.say(language))}"


def _walls(plan: Plan) -> Iterator[Row]:
    bearing = sum(role.name == "bearing" for role in plan.roles.values())
    counts = Text("{bearing} of {all} walls are read as bearing.", "{all} duvardan {bearing} tanesi taşıyıcı okundu.")
    yield from ("", "[walls]", counts(bearing=bearing, all=len(plan.roles)))
    yield (
        "include = []",
        Text("GlobalIds or names, with * and ?, that bear", "taşıyıcı duvarların GlobalId veya adları"),
    )
    yield "exclude = []", Text("the same, for walls that do not", "taşıyıcı olmayanlar için aynısı")


def _materials(plan: Plan, lines: list[Line]) -> Iterator[Row]:
    walls = dict.fromkeys(part.material for line in lines for part in line.placed)
    members = [slab for building in plan.buildings for slab in building.structure.slabs]
    members += [beam.member for line in lines for beam in line.beams]
    others = [member.material for member in members if member.material.type is None]
    types = ", ".join([*MASONRY_TYPES, "concrete", "timber"])
    yield from ("", "[materials]", Text("Types: {types}", "Türler: {types}")(types=types))
    nameless = any(material.type is None and not material.name.strip() for material in walls)
    yield 'default = "perforated-brick"', _DEFAULT_MATERIAL_NEEDED if nameless else _DEFAULT_MATERIAL
    yield from ("", "[materials.names]")
    named: dict[str, tuple[Material, str]] = {material.name: (material, "concrete") for material in others}
    named = {material.name: (material, "perforated-brick") for material in walls} | named
    for name, (material, example) in named.items():
        if name.strip():
            yield (
                f'{_quoted(name)} = "{material.type or example}"',
                _note_on(material, plan),
            )
    masonry = [material for material in walls if material.kind in ("masonry", None)]
    for kind in dict.fromkeys(material.type or "perforated-brick" for material in masonry):
        yield from ("", f"[materials.types.{kind}]")
        if kind == "adobe":
            yield "fk = 1.5", Text("needed: tested strength of the wall", "gerekli: deneyden duvar basınç dayanımı")
            yield (
                "fvk0 = 0.1",
                Text("needed: tested initial shear strength", "gerekli: deneyden başlangıç kesme dayanımı"),
            )
        else:
            yield (
                "fb = 5.0",
                Text("needed for tbdy-2018: strength of the unit", "tbdy-2018 için gerekli: birim dayanımı"),
            )
            yield (
                "fm = 5.0",
                Text("needed for tbdy-2018: strength of the mortar", "tbdy-2018 için gerekli: harç dayanımı"),
            )
            yield "voids = 0.3", _VOIDS
        yield f"unit_weight = {plan.catalogue.unit_weight(kind)}", Text("kN/m³", "kN/m³")


def _note_on(material: Material, plan: Plan) -> Text:
    if material.type is None:
        return _UNKNOWN
    return _WHICH_BRICK if plan.catalogue.is_vague_brick(material.name) else Text("as read", "böyle okundu")


def _declarations(plan: Plan, lines: list[Line]) -> Iterator[Row]:
    covers = [cover for building in plan.buildings for cover in covers_of(building, Project())]
    missing = {gap.key for cover in covers for gap in cover.gaps}
    lintels = [opening.lintel for line in lines for opening in line.openings]
    if not any(lintel and not lintel.is_bond_beam for lintel in lintels):
        missing.add("lintels")
    if not any(line.bond_beams for line in lines):
        missing.add("bond_beams")
    yield from ("", "[declared]", Text("What will be built but is not modelled.", "Yapılacak olup modellenmeyenler."))
    yield from ((line, _NOT_MODELLED) for key, line in _DECLARATIONS.items() if key in missing)
    yield from _TIES
