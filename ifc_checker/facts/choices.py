"""Lists how a stress check was made, where it could have been made otherwise."""

from collections.abc import Iterator

from ifc_checker.analysis.figures import LimitStateFigures, is_only_for_existing
from ifc_checker.analysis.readings import QUESTIONS
from ifc_checker.analysis.task import Task
from ifc_checker.base.text import Text
from ifc_checker.base.values import Assumption
from ifc_checker.model.terms import term

_PERFORATED = ("perforated-brick", "lightweight-block")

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
_ALL_ZONES = Text(
    "The zone is not given: all four were tried. The calculation shown is that of zone 1.",
    "Deprem bölgesi verilmemiş: dördü de denendi. Gösterilen hesap 1. bölge içindir.",
)
_LEAST_KNOWLEDGE = Text(
    "The minimum knowledge level ({factor:.2f}) is used.", "Asgari bilgi düzeyi ({factor:.2f}) kullanıldı."
)
_FEWEST_VOIDS = Text(
    "The void ratio of {type} is not given: the stress check takes the code's row with the fewest voids.",
    "Delik oranı verilmemiş ({type}): gerilme hesabında yönetmeliğin en az delikli satırı alındı.",
)
_ASSUMED_VOIDS = Text(
    "The void ratio of {type} is not given: the stress check takes {voids:g}, the most that the code allows.",
    "Delik oranı verilmemiş ({type}): gerilme hesabında yönetmeliğin izin verdiği en büyük oran ({voids:g}) alındı.",
)
_DOUBLE_LEAF = Text(
    "Walls that the model shows in two leaves get {factor:g} of the tabulated f_k.",
    "Modelde çift katmanlı görünen duvarlarda tablodaki f_k değeri {factor:g} ile çarpıldı.",
)
_ALL_READINGS = Text(
    "analysis.{key} is not given: {values} were all tried. The calculation shown is that of the first.",
    "analysis.{key} verilmemiş: {values} değerlerinin hepsi denendi. Gösterilen hesap ilki içindir.",
)
_CHOSEN = {
    ("redistribution", True): Text(
        "Where a pier fails, shear is redistributed within the code's bounds, keeping both forces and the torque.",
        "Yetersiz duvar parçalarının kesme kuvveti, iki kuvvet ve burulma momenti korunarak yönetmelik sınırları "
        "içinde yeniden dağıtıldı.",
    ),
    ("redistribution", False): Text("Shear is not redistributed.", "Kesme kuvveti yeniden dağıtılmadı."),
    ("period", "rayleigh"): Text(
        "The period is calculated by Rayleigh's method, and is at least T_A.",
        "Periyot Rayleigh yöntemiyle hesaplandı ve en az T_A alındı.",
    ),
    ("period", "empirical"): Text(
        "The period is the empirical T_pA, as the project file chooses, and is at least T_A.",
        "Proje dosyasındaki seçime göre ampirik periyot T_pA kullanıldı ve en az T_A alındı.",
    ),
    ("compressed_length", "eccentric"): Text(
        "Only the compressed length resists sliding, even in a pier with bars at both ends.",
        "İki ucu donatılı duvar parçalarında da kaymayı yalnızca basınç bölgesi karşılar.",
    ),
    ("compressed_length", "whole"): Text(
        "In a pier with bars at both ends, the whole length resists sliding. That is the more liberal reading.",
        "İki ucu donatılı duvar parçalarında kaymayı tüm boy karşılar. Bu, daha elverişli olan yorumdur.",
    ),
    ("existing_loads", "as-new"): Text(
        "The existing building is checked with R_a, D and the material factors of a new one.",
        "Mevcut bina, yeni binanın R_a, D ve malzeme katsayılarıyla kontrol edildi.",
    ),
    ("existing_loads", "unreduced"): Text(
        "The existing building is checked with R_a = 1, and without D and the material factors.",
        "Mevcut bina R_a = 1 ile, D ve malzeme katsayıları olmadan kontrol edildi.",
    ),
}
_JOISTS = Text(
    "Floors and roofs that are no diaphragm span as analysis.joists says: {value}.",
    "Rijit diyafram olmayan döşeme ve çatılar analysis.joists değerine göre çalışır: {value}.",
)
_ANY_JOISTS = Text(
    "A floor or roof that is no diaphragm may span either way, so it holds down no wall. Set analysis.joists to the "
    'direction that its joists run in, "x" or "y", or to "two-way".',
    "Rijit diyafram olmayan döşeme veya çatının doğrultusu bilinmediğinden hiçbir duvarı tutmadığı kabul edildi. "
    'analysis.joists değerine kirişlerin doğrultusunu ("x" veya "y") ya da "two-way" girin.',
)
_EXISTING = Text(
    "The building is an existing one: its strengths take the knowledge factor, {factor:.2f}.",
    "Bina mevcut binadır: dayanımlar bilgi düzeyi katsayısıyla ({factor:.2f}) çarpıldı.",
)


def choices_of(task: Task) -> Iterator[Assumption]:
    for storey, level in zip(task.building.storeys, task.levels, strict=True):
        if not level.loads.is_rigid:
            yield Assumption(key="analysis.diaphragm", value="flexible", message=_FLEXIBLE(storey=storey.name))
        elif any(slab.material.kind is None for line in storey.lines for slab in line.slabs):
            yield Assumption(key="analysis.diaphragm", value="rigid", message=_UNNAMED_SLAB(storey=storey.name))
    if task.method in _METHODS:
        yield Assumption(key="method", value=task.method, message=_METHODS[task.method])
    if is_only_for_existing(task.figures):
        factor = task.knowledge.number
        yield Assumption(key="building.knowledge", value=factor, message=_LEAST_KNOWLEDGE(factor=factor))
    yield from _of_voids(task)
    if isinstance(task.figures, LimitStateFigures):
        yield from _of_limit_states(task, task.figures)
    elif task.project.site.zone is None:
        yield Assumption(key="site.zone", value=1, message=_ALL_ZONES)


def _of_voids(task: Task) -> Iterator[Assumption]:
    assumed = task.figures.unknown_voids if isinstance(task.figures, LimitStateFigures) else {}
    for name in dict.fromkeys(pier.material.type for pier in task.counted):
        if name in (*_PERFORATED, *assumed) and task.project.materials.data(name).voids is None:
            text = _ASSUMED_VOIDS if name in assumed else _FEWEST_VOIDS
            voids = assumed.get(name, 0.0)
            yield Assumption(
                key=f"materials.types.{name}.voids", value=voids, message=text(type=term(name), voids=voids)
            )


def _of_limit_states(task: Task, figures: LimitStateFigures) -> Iterator[Assumption]:
    options = task.project.analysis
    if task.is_existing:
        yield Assumption(key="building.existing", value=True, message=_EXISTING(factor=task.knowledge.number))
    if (factor := figures.double_leaf_factor.number) != 1 and any(pier.is_double_leaf for pier in task.counted):
        yield Assumption(key="model.double_leaf", value=factor, message=_DOUBLE_LEAF(factor=factor))
    if task.method == "equivalent-wall":
        return
    is_redistributed = options.redistribution and bool(figures.redistribution_down)
    chosen: dict[str, bool | str] = {"redistribution": is_redistributed, "period": options.period}
    for question in (question for question in QUESTIONS if question.matters(task)):
        if (value := getattr(options, question.key)) is None:
            message = _ALL_READINGS(key=question.key, values=", ".join(question.values))
            yield Assumption(key=f"analysis.{question.key}", value=question.values[0], message=message)
        else:
            chosen[question.key] = value
    for key, value in chosen.items():
        yield Assumption(key=f"analysis.{key}", value=value, message=_CHOSEN[key, value])
    if task.takedown.has_joists:
        message = _JOISTS(value=options.joists) if options.joists else _ANY_JOISTS
        yield Assumption(key="analysis.joists", value=options.joists or "either", message=message)
