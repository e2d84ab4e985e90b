"""The schedule of ties and bars, and the quantities."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import cast

from ifc_checker.analysis.wall_bars import least_bars
from ifc_checker.analysis.weights import member_weights
from ifc_checker.base.text import Language, Text
from ifc_checker.base.units import Metres, Ratio
from ifc_checker.base.values import UndeterminedError
from ifc_checker.designing.changes import MemberChange
from ifc_checker.designing.documents.words import metres, section_of
from ifc_checker.designing.proposal import ChangeEntry, ScheduleTable
from ifc_checker.designing.revising import MEMBER_NAMES
from ifc_checker.designing.stock import SPREAD_BARS, BarKey, Stock
from ifc_checker.model.project import Project
from ifc_checker.model.terms import term
from ifc_checker.plan.result import Line, Stretch
from ifc_checker.remedies.upgrades import BARS_OF
from ifc_checker.report.content import ReportContent
from ifc_checker.report.digest import grouped

_KG_PER_MM2_AND_METRE: Ratio = 0.00785
"""Steel weighs 7850 kg/m³."""
_COVER: Metres = 0.025
"""A stirrup lies this far inside the concrete."""

_BARS = {
    "end_bars": Text("{bars} at each end of each pier", "her duvar parçası ucunda {bars}"),
    "horizontal_bars": Text("horizontal {bars}", "yatay {bars}"),
    "vertical_bars": Text("vertical {bars}", "düşey {bars}"),
    "tie_column_bars": Text("{bars} in each tie-column", "her düşey hatılda {bars}"),
    "groove_bars": Text("{bars} in each groove", "her yivde {bars}"),
}
_HEADS = {
    "end_bars": Text("At each end of a pier", "Duvar parçası uçlarında"),
    "horizontal_bars": Text("Horizontal", "Yatay"),
    "vertical_bars": Text("Vertical", "Düşey"),
    "tie_column_bars": Text("In each tie-column", "Her düşey hatılda"),
    "groove_bars": Text("In each groove", "Her yivde"),
}
_LIES_IN = {
    True: Text("{bars} in the bed joints", "{bars}, yatay derzlerde"),
    False: Text("{bars} in a grouted channel course", "{bars}, şerbetle doldurulan U blok sırasında"),
}
_AS_GIVEN = Text("{area:g} mm²{per} as given", "verildiği gibi {area:g} mm²{per}")
_STOREY, _STEEL = Text("Storey", "Kat"), Text("Steel, kg", "Çelik, kg")
_MEMBER_HEADS = (
    _STOREY,
    Text("Member", "Eleman"),
    Text("Section", "Kesit"),
    Text("Number", "Adet"),
    Text("Length", "Boy"),
    Text("Bars", "Donatı"),
    _STEEL,
    Text("Changes", "Değişiklikler"),
)
_OF_MEMBERS = Text(
    "A beam under a concrete slab is cast with it. The bars of beams are the catalogue's, and are not calculated.",
    "Betonarme döşeme altındaki hatıl döşemeyle birlikte dökülür. Hatıl ve lento donatısı katalogdandır; hesaplanmadı.",
)
_OF_BARS = Text(
    "Spacings are in mm. Walls have the labels of the revised plans. Vertical bars stand in grouted cores, and are "
    "anchored in the foundation and the bond beams.",
    "Aralıklar mm cinsindendir. Duvar adları düzeltilmiş planlardakilerdir. Düşey donatı şerbetli boşluklarda durur; "
    "temele ve yatay hatıllara kenetlenir.",
)
_OF_QUANTITIES = Text(
    "They are net: without laps, anchorages, grout, foundations, and the further bars that the checklist asks for.",
    "Değerler nettir: bindirme, kenetlenme, şerbet, temel ve kontrol listesinin istediği ek donatı dahil değildir.",
)


def bars_of_lines(report: ReportContent, project: Project) -> dict[Line, dict[BarKey, float]]:
    """The bars that the project's system has in each wall line of masonry, as far as they are given."""
    storeys = (storey for building in report.buildings for storey in building.storeys)
    found: dict[Line, dict[BarKey, float]] = {}
    for line in (line for storey in storeys for line in storey.masonry_lines):
        found[line] = {}
        for key in (cast(BarKey, upgrade.key) for upgrade in BARS_OF[project.building.system]):
            with suppress(UndeterminedError):
                found[line][key] = least_bars(project, key, [Stretch(line, *line.stretch)]).number
    return found


def _drawn(key: BarKey, area: float, stock: Stock) -> Text:
    if (bars := stock.bars_of(key, area)) is None:
        return _AS_GIVEN(area=area, per="/m" if key in SPREAD_BARS else "")
    return (
        _LIES_IN[bars.fits_a_bed_joint](bars=bars.label) if key == "horizontal_bars" else Text(bars.label, bars.label)
    )


def bars_in_words(key: BarKey, area: float, stock: Stock) -> Text:
    return _BARS[key](bars=_drawn(key, area, stock))


def schedules_of(
    entries: Sequence[ChangeEntry], project: Project, before: ReportContent, after: ReportContent, stock: Stock
) -> Iterator[ScheduleTable]:
    if not entries:
        return
    language, bars = after.language, bars_of_lines(after, project)
    members, in_members = _members(entries, bars, stock, language)
    walls, in_walls = _walls(after, bars, stock)
    yield from (table for table in (members, walls) if table.rows)
    quantities = [
        (Text("Concrete added", "Eklenen beton"), _volume(after, "concrete") - _volume(before, "concrete"), "m³"),
        (Text("Timber added", "Eklenen ahşap"), _volume(after, "timber") - _volume(before, "timber"), "m³"),
        (Text("Steel in the new members", "Yeni elemanlardaki çelik"), in_members, "kg"),
        (Text("Steel in the walls", "Duvarlardaki çelik"), in_walls, "kg"),
    ]
    rows = [
        [name.say(language), f"{amount:.{0 if unit == 'kg' else 2}f} {unit}"]
        for name, amount, unit in quantities
        if round(amount, 2) or name is quantities[0][0]
    ]
    heads = [Text("Item", "Kalem").say(language), Text("Quantity", "Miktar").say(language)]
    yield ScheduleTable(Text("Quantities", "Metraj").say(language), heads, rows, _OF_QUANTITIES.say(language))


def _volume(report: ReportContent, material: str) -> float:
    """That of all members of a material, with what they share counted once."""
    total = 0.0
    for structure in (building.structure for building in report.buildings):
        weights = member_weights([*structure.slabs, *structure.columns, *structure.beams])
        total += sum(
            weight / one.unit_weight
            for one, weight in weights.items()
            if one.material.type == material and one.unit_weight
        )
    return total


def _members(
    entries: Sequence[ChangeEntry], bars: dict[Line, dict[BarKey, float]], stock: Stock, language: Language
) -> tuple[ScheduleTable, float]:
    cage, rows, total = stock.cage, [], 0.0

    def longitudinal(change: MemberChange) -> tuple[str, float]:
        own = (
            areas["tie_column_bars"]
            for line, areas in bars.items()
            if "tie_column_bars" in areas
            and line.shape.intersects(change.slot.plan)
            and line.floor < change.slot.middle[2] < line.ceiling
        )
        # A tie-column in a junction serves both walls.
        area = max(own, default=None) if change.role == "tie-column" else None
        return (
            (_drawn("tie_column_bars", area, stock).say(language), area)
            if area
            else (cage.beam_bars.label, cage.beam_bars.area)
        )

    def steel(change: MemberChange) -> float:
        girth = 2 * (change.slot.width + change.depth - 2 * 2 * _COVER)
        return _KG_PER_MM2_AND_METRE * change.length * (longitudinal(change)[1] + cage.stirrups.area * girth)

    built = [(entry, change) for entry in entries if isinstance(change := entry.change, MemberChange) and change.new]
    kinds = grouped(
        built,
        lambda one: (
            one[0].marker.storey or "",
            one[1].role,
            one[1].material,
            section_of(one[1]),
            longitudinal(one[1])[0],
        ),
    )
    for (storey, role, material, section, label), group in kinds.items():
        weight = sum(steel(change) for _, change in group if material == "concrete")
        total += weight
        rows.append(
            [
                storey,
                f"{MEMBER_NAMES[role].say(language)}, {term(material).say(language)}",
                section,
                str(len(group)),
                metres(round(sum(change.length for _, change in group), 2)),
                f"{label} + {cage.stirrups.label}" if material == "concrete" else "–",
                f"{weight:.0f}",
                ", ".join(str(entry.number) for entry, _ in group),
            ]
        )
    title = Text("Schedule of ties, beams and lintels", "Hatıl ve lento listesi").say(language)
    return ScheduleTable(title, [head.say(language) for head in _MEMBER_HEADS], rows, _OF_MEMBERS.say(language)), total


def _walls(report: ReportContent, bars: dict[Line, dict[BarKey, float]], stock: Stock) -> tuple[ScheduleTable, float]:
    language, rows, total = report.language, [], 0.0
    keys = list(dict.fromkeys(key for areas in bars.values() for key in areas))
    for building in report.buildings:
        for storey in building.storeys:
            for line, label in building.line_names(storey).items():
                if areas := bars.get(line):
                    total += (weight := _steel_in(line, areas))
                    drawn = (_drawn(key, areas[key], stock).say(language) if key in areas else "–" for key in keys)
                    rows.append(
                        [storey.name, line.main.title(label).say(language), *drawn, f"{weight:.0f}" if weight else "–"]
                    )
    heads = [_STOREY, Text("Wall", "Duvar"), *(_HEADS[key] for key in keys), _STEEL]
    title = Text("Schedule of bars", "Donatı listesi").say(language)
    return ScheduleTable(
        title, [head.say(language) for head in heads], rows, _OF_BARS.say(language) if "end_bars" in keys else ""
    ), total


def _steel_in(line: Line, areas: dict[BarKey, float]) -> float:
    """The bars of tie-columns count with those. Those of grooves are left out, as the model shows no panels."""
    spread = (areas.get("horizontal_bars", 0.0) + areas.get("vertical_bars", 0.0)) * line.elevation.area
    at_ends = areas.get("end_bars", 0.0) * 2 * len(line.piers) * (line.ceiling - line.floor)
    return _KG_PER_MM2_AND_METRE * (spread + at_ends)
