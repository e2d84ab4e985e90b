"""Lists what was inferred, or taken by default."""

from collections import Counter
from collections.abc import Iterator

from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.task import Task
from ifc_checker.base.text import Text
from ifc_checker.base.values import Assumption
from ifc_checker.model.glossary import recognise
from ifc_checker.model.materials import Material
from ifc_checker.model.project import Project, origin_of
from ifc_checker.plan.result import Building, Plan

_DEFAULT = Text("{key} is not given: {value} is used.", "{key} verilmemiş: {value} kullanıldı.")
_BY_FLAG = Text(
    "In {building}, bearing walls are told by their LoadBearing property.",
    "{building}: taşıyıcı duvarlar LoadBearing özelliğinden ayırt edildi.",
)
_BY_THICKNESS = Text(
    "In {building}, LoadBearing does not tell the walls apart: storey-high masonry of {thickness:g} m or more bears.",
    "{building}: LoadBearing duvarları ayırt etmiyor; kat yüksekliğinde ve en az {thickness:g} m kalın duvarlar "
    "taşıyıcı sayıldı.",
)
_GROUND = Text(
    "In {building}, the ground is taken at {level:g} m. That decides which storeys are basements.",
    "{building}: zemin kotu {level:g} m alındı. Hangi katların bodrum olduğunu bu kot belirler.",
)
_READ_AS = Text("'{name}' is read as {type}, {weight:g} kN/m³.", "'{name}' {type} olarak okundu; {weight:g} kN/m³.")
_UNRECOGNISED = Text(
    "'{name}' is not recognised, and is given the weight of concrete, {weight:g} kN/m³.",
    "'{name}' tanınmadı; betonun birim ağırlığı ({weight:g} kN/m³) verildi.",
)
_PLAIN_BRICK = Text(
    "'{name}' does not say which brick, and is read as {type}, {weight:g} kN/m³. Brick made for infill is banned in "
    "bearing walls: give the type under materials.names.",
    "'{name}' tuğlanın türünü belirtmiyor; {type} olarak okundu, {weight:g} kN/m³. Dolgu tuğlası taşıyıcı duvarda "
    "yasaktır: türünü materials.names altında verin.",
)
_VOIDS = Text(
    "The void ratio of {type} is not given: it is taken as under 35 %.",
    "{type} boşluk oranı verilmemiş: %35'ten az kabul edildi.",
)
_NOTES = {
    "uncut": Text(
        "{count} door(s) or window(s) stand in uncut wall, and are taken as openings.",
        "{count} kapı veya pencere kesilmemiş duvarda duruyor; boşluk sayıldı.",
    ),
    "small": Text("{count} hole(s) under 0.1 m² are no openings.", "0.1 m²'den küçük {count} delik boşluk sayılmadı."),
    "recess": Text("{count} recess(es) are no openings.", "{count} niş boşluk sayılmadı."),
    "curved": Text("{count} curved wall(s) are cut into chords.", "{count} eğri duvar doğru parçalarına bölündü."),
    "layers": Text(
        "In {count} wall(s) the layers do not match the body, so the structural thickness is inferred.",
        "{count} duvarda katmanlar gövdeyle uyuşmuyor; taşıyıcı kalınlık çıkarımla bulundu.",
    ),
}
_FLEXIBLE = Text(
    "The floor or roof over '{storey}' is no rigid diaphragm: each wall takes the earthquake load of the mass nearest "
    "to it.",
    "'{storey}' üstündeki döşeme veya çatı rijit diyafram değil: her duvar kendisine en yakın kütlenin deprem yükünü "
    "alır.",
)
_UNNAMED_SLAB = Text(
    "The slab over '{storey}' has no recognised material, and is taken as a concrete diaphragm in the stress check.",
    "'{storey}' üstündeki döşemenin malzemesi tanınmadı; gerilme hesabında betonarme diyafram kabul edildi.",
)
_METHODS = {
    "equivalent-wall": Text(
        "The equivalent wall leaves out torsion, overturning and the bending of single piers. It is for early design.",
        "Eşdeğer duvar burulmayı, devrilmeyi ve tek tek duvar parçalarının eğilmesini içermez. Ön tasarım içindir.",
    ),
    "shell": Text(
        "In the shell model, walls carry load in their own plane only, and all walls of a storey are as high as it.",
        "Kabuk modelinde duvarlar yalnızca kendi düzlemlerinde yük taşır; hepsi kat yüksekliğinde alınır.",
    ),
}
_EXISTING = Text(
    "The existing building is checked with R_a, D and the material factors of a new one, and the knowledge factor.",
    "Mevcut bina, yeni binanın R_a, D ve malzeme katsayılarıyla ve bilgi düzeyi katsayısıyla kontrol edildi.",
)
_ALL_ZONES = Text(
    "The zone is not given: all four were tried. The calculation shown is that of zone 1.",
    "Deprem bölgesi verilmemiş: dördü de denendi. Gösterilen hesap 1. bölge içindir.",
)


def _defaults(project: Project, table: str, keys: tuple[str, ...], unit: str = "") -> Iterator[Assumption]:
    for key in keys:
        if origin_of(getattr(project, table), key) == "default":
            value = getattr(getattr(project, table), key)
            yield Assumption(f"{table}.{key}", value, _DEFAULT(key=f"{table}.{key}", value=f"{value}{unit}"))


def _material(material: Material) -> Assumption:
    name, weight = material.name[:80], material.unit_weight
    text = _READ_AS if material.type else _UNRECOGNISED
    if material.type == "solid-brick" and recognise(material.name) == "brick":
        text = _PLAIN_BRICK
    return Assumption("materials.names", material.type or "", text(name=name, type=material.type, weight=weight))


def of_plan(plan: Plan, project: Project) -> Iterator[Assumption]:
    yield from _defaults(project, "building", ("use", "system"))
    for building in plan.buildings:
        yield from _of_building(building, project)
    parts = [part for one in plan.buildings for storey in one.storeys for line in storey.lines for part in line.placed]
    materials = dict.fromkeys(part.material for part in parts)
    yield from map(_material, materials)
    for name in dict.fromkeys(material.type for material in materials):
        if name in ("perforated-brick", "lightweight-block") and plan.catalogue.data(name).voids is None:
            yield Assumption(f"materials.types.{name}.voids", "< 0.35", _VOIDS(type=name))
    runs = dict.fromkeys(part.piece.run for part in parts)
    notes = Counter[str](note for one in plan.buildings for storey in one.storeys for note in storey.notes.elements())
    notes["recess"] += sum(run.recesses for run in runs)
    notes["curved"] += len({run.wall.global_id for run in runs if run.curved})
    notes["layers"] += len({run.wall.global_id for run in runs if run.layers_guessed})
    yield from (
        Assumption(f"model.{key}", notes[key], text(count=notes[key])) for key, text in _NOTES.items() if notes[key]
    )


def _of_building(building: Building, project: Project) -> Iterator[Assumption]:
    if project.walls.bearing == "auto":
        value, text = ("flag", _BY_FLAG) if building.follows_flags else ("thickness", _BY_THICKNESS)
        yield Assumption("walls.bearing", value, text(building=building.name, thickness=project.walls.min_thickness))
    if project.site.ground_level is None:
        level = round(building.ground_level, 3) + 0.0
        yield Assumption("site.ground_level", level, _GROUND(building=building.name, level=level))


def of_analysis(task: Task) -> Iterator[Assumption]:
    project, structure = task.project, task.building.structure
    yield from _defaults(project, "loads", ("finishes", "live", "roof_finishes", "roof_live", "snow"), " kN/m²")
    yield from map(_material, dict.fromkeys(slab.material for slab in structure.slabs))
    for storey, level in zip(task.building.storeys, task.levels, strict=True):
        if not level.loads.is_rigid:
            yield Assumption("analysis.diaphragm", "flexible", _FLEXIBLE(storey=storey.name))
        elif any(slab.material.kind is None for line in storey.lines for slab in line.slabs):
            yield Assumption("analysis.diaphragm", "rigid", _UNNAMED_SLAB(storey=storey.name))
    if task.method in _METHODS:
        yield Assumption("method", task.method, _METHODS[task.method])
    if task.is_existing and project.building.existing:
        yield from _defaults(project, "building", ("knowledge",))
    if isinstance(task.figures, LimitStateFigures):
        if task.is_existing:
            yield Assumption("building.existing", True, _EXISTING)
        if project.building.system != "unreinforced":
            yield from _defaults(project, "reinforcement", ("fyk", "fck"), " MPa")
    elif project.site.zone is None:
        yield Assumption("site.zone", 1, _ALL_ZONES)
