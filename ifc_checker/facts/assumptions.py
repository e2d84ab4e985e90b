"""Lists what was inferred, or taken by default."""

from collections import Counter
from collections.abc import Iterator

from ifc_checker.analysis.figures import LimitStateFigures
from ifc_checker.analysis.task import Task
from ifc_checker.base.text import Text
from ifc_checker.base.units import Count, Share
from ifc_checker.base.values import Assumption
from ifc_checker.facts.percent import PERCENT
from ifc_checker.model.glossary import recognise
from ifc_checker.model.materials import Material
from ifc_checker.model.project import Project, origin_of
from ifc_checker.model.sizes import SMALLEST_OPENING
from ifc_checker.plan.result import Building, Plan

_ASSUMED_VOIDS: Share = 0.35
"""Units with no given void ratio are taken to have less, which is the first group of TBDY 2018, Table 11.1."""
_LONGEST_MATERIAL_NAME: Count = 80
"""An assumption shows this many letters of a material's name, which is enough to find it in the model."""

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
    "The void ratio of {type} is not given: it is taken as under {percent:g} %.",
    "{type} boşluk oranı verilmemiş: %{percent:g}'ten az kabul edildi.",
)
_NOTES = {
    "uncut": Text(
        "{count} door(s) or window(s) stand in uncut wall, and are taken as openings.",
        "{count} kapı veya pencere kesilmemiş duvarda duruyor; boşluk sayıldı.",
    ),
    "small": Text(
        "{count} lone hole(s) under {area:g} m² are no openings.",
        "{area:g} m²'den küçük {count} tekil delik boşluk sayılmadı.",
    ),
    "recess": Text(
        "{count} recess(es) are no openings. One larger than a chase or a meter box thins its pier.",
        "{count} niş boşluk sayılmadı. Tesisat oluğundan veya sayaç kutusundan büyük olanı duvarı inceltir.",
    ),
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
    """An assumption for each of these keys that the project file leaves at its default."""
    for key in keys:
        if origin_of(getattr(project, table), key) == "default":
            value = getattr(getattr(project, table), key)
            yield Assumption(
                key=f"{table}.{key}", value=value, message=_DEFAULT(key=f"{table}.{key}", value=f"{value}{unit}")
            )


def _material(material: Material) -> Assumption:
    name, weight = material.name[:_LONGEST_MATERIAL_NAME], material.unit_weight
    text = _READ_AS if material.type else _UNRECOGNISED
    if material.type == "solid-brick" and recognise(material.name) == "brick":
        text = _PLAIN_BRICK
    return Assumption(
        key="materials.names", value=material.type or "", message=text(name=name, type=material.type, weight=weight)
    )


def of_plan(plan: Plan, project: Project) -> Iterator[Assumption]:
    """What was assumed in reading the model, under any pack."""
    yield from _defaults(project, "building", ("use", "system"))
    for building in plan.buildings:
        yield from _of_building(building, project)
    storeys = [storey for building in plan.buildings for storey in building.storeys]
    parts = [part for storey in storeys for line in storey.lines for part in line.placed]
    materials = dict.fromkeys(part.material for part in parts)
    yield from map(_material, materials)
    for name in dict.fromkeys(material.type for material in materials):
        if name in ("perforated-brick", "lightweight-block") and plan.catalogue.data(name).voids is None:
            message = _VOIDS(type=name, percent=_ASSUMED_VOIDS * PERCENT)
            yield Assumption(key=f"materials.types.{name}.voids", value=f"< {_ASSUMED_VOIDS}", message=message)
    runs = dict.fromkeys(part.piece.run for part in parts)
    notes = Counter[str](note for storey in storeys for note in storey.notes.elements())
    notes["recess"] += sum(run.recesses for run in runs)
    notes["curved"] += len({run.wall.global_id for run in runs if run.curved})
    notes["layers"] += len({run.wall.global_id for run in runs if run.layers_guessed})
    for key, text in _NOTES.items():
        if count := notes[key]:
            yield Assumption(key=f"model.{key}", value=count, message=text(count=count, area=SMALLEST_OPENING))


def _of_building(building: Building, project: Project) -> Iterator[Assumption]:
    if project.walls.bearing == "auto":
        value, text = ("flag", _BY_FLAG) if building.follows_flags else ("thickness", _BY_THICKNESS)
        yield Assumption(
            key="walls.bearing",
            value=value,
            message=text(building=building.name, thickness=project.walls.min_thickness),
        )
    if project.site.ground_level is None:
        level = round(building.ground_level, 3) + 0.0
        yield Assumption(key="site.ground_level", value=level, message=_GROUND(building=building.name, level=level))


def of_analysis(task: Task) -> Iterator[Assumption]:
    """What one stress check assumed."""
    project, structure = task.project, task.building.structure
    yield from _defaults(project, "loads", ("finishes", "live", "roof_finishes", "roof_live", "snow"), " kN/m²")
    yield from map(_material, dict.fromkeys(slab.material for slab in structure.slabs))
    for storey, level in zip(task.building.storeys, task.levels, strict=True):
        if not level.loads.is_rigid:
            yield Assumption(key="analysis.diaphragm", value="flexible", message=_FLEXIBLE(storey=storey.name))
        elif any(slab.material.kind is None for line in storey.lines for slab in line.slabs):
            yield Assumption(key="analysis.diaphragm", value="rigid", message=_UNNAMED_SLAB(storey=storey.name))
    if task.method in _METHODS:
        yield Assumption(key="method", value=task.method, message=_METHODS[task.method])
    if task.is_existing and project.building.existing:
        yield from _defaults(project, "building", ("knowledge",))
    if isinstance(task.figures, LimitStateFigures):
        if task.is_existing:
            yield Assumption(key="building.existing", value=True, message=_EXISTING)
        if project.building.system != "unreinforced":
            yield from _defaults(project, "reinforcement", ("fyk", "fck"), " MPa")
    elif project.site.zone is None:
        yield Assumption(key="site.zone", value=1, message=_ALL_ZONES)
