"""Puts placed models into one, with a name for each file, an id for each element and one set of storeys."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import chain
from pathlib import Path

from ifc_checker.base.text import printable
from ifc_checker.base.units import Metres
from ifc_checker.combining.moving import edited, elements_of
from ifc_checker.ledger.sorting import PILES
from ifc_checker.model.elements import Element, Level, Mention, Model
from ifc_checker.model.glossary import hints_at
from ifc_checker.model.names import id_in_file, plain_id
from ifc_checker.plan.floors.file_storeys import heights_of

_SAME_STOREY: Metres = 0.5
"""The architect's storey lies at the finished floor, and the engineer's at the slab, up to this far below."""


def named_apart(models: Sequence[Model], paths: Sequence[Path]) -> list[Model]:
    """Files of one name are called by as many of their folders as tell them apart."""

    def name(path: Path) -> str:
        parts, others = path.absolute().parts, [other.absolute().parts for other in paths if other != path]
        unique = (count for count in range(1, len(parts)) if all(one[-count:] != parts[-count:] for one in others))
        return printable("/".join(parts[-next(unique, 1) :]))

    return [
        model._replace(source=model.source._replace(file=name(path))) for model, path in zip(models, paths, strict=True)
    ]


def with_storey_heights(model: Model) -> Model:
    """Some exporters place all storeys alike. Among another file's storeys, that could no longer be told."""
    heights = heights_of(model.levels)
    return _with_levels(model, {level: level._replace(placed_at=height) for level, height in heights.items()})


def lead_first(models: Sequence[Model]) -> list[int]:
    """The files' numbers, from the most architectural on. It breaks ties, whatever order the files were given in."""

    def key(number: int) -> tuple[int, int, str]:
        return -len(models[number].fillings), -len(models[number].walls), models[number].source.sha256

    return sorted(range(len(models)), key=key)


def joined(models: Sequence[Model]) -> tuple[Model, dict[str, int]]:
    """One model, and for each id in it the number of the file that holds the element."""
    uses = Counter(chain.from_iterable(map(_ids, models)))
    models = [
        _with_ids(model, {own: id_in_file(own, number) for own in _ids(model) if uses[own] > 1})
        for number, model in enumerate(models)
    ]
    holders = {own: number for number, model in enumerate(models) for own in _ids(model)}
    ordered = _on_shared_levels([models[number] for number in lead_first(models)])
    lists = (*PILES, "loose_fillings", "lost_elements", "furnishings")
    together = {name: tuple(one for model in ordered for one in getattr(model, name)) for name in lists}
    counted = sum((Counter(dict(model.counted)) for model in models), Counter[str]())
    levels = tuple(dict.fromkeys(level for model in ordered for level in model.levels))
    whole = models[0]._replace(levels=levels, counted=tuple(sorted(counted.items())))
    return whole._replace(**together), holders  # type: ignore[arg-type]


def with_plain_ids_back(model: Model) -> tuple[Model, dict[str, str]]:
    """Gives its GlobalId back to each element whose namesakes have gone, so that results have the ids of one file."""
    uses = Counter(map(plain_id, _ids(model)))
    ids = {own: plain_id(own) for own in _ids(model) if uses[plain_id(own)] == 1}
    return _with_ids(model, ids), ids


def _ids(model: Model) -> set[str]:
    elements = elements_of(model)
    parts = (part for element in elements for part in element.parts)
    return {element.global_id for element in elements} | {one.global_id for one in (*parts, *model.furnishings)}


def _with_ids(model: Model, ids: dict[str, str]) -> Model:
    def mention(own: Mention) -> Mention:
        return own._replace(global_id=ids.get(own.global_id, own.global_id))

    def element(own: Element) -> Element:
        return own._replace(
            global_id=ids.get(own.global_id, own.global_id),
            parts=tuple(map(mention, own.parts)),
            voids=tuple(void._replace(filling_id=ids.get(void.filling_id, void.filling_id)) for void in own.voids),
        )

    return edited(model, element)._replace(furnishings=tuple(map(mention, model.furnishings)))


def _on_shared_levels(models: Sequence[Model]) -> list[Model]:
    """A storey that several files have is the first one's, under a name that tells where the ground is, if any does."""
    shared: dict[Level, Level] = {}
    by_model: list[dict[Level, Level]] = []
    for model in models:
        earlier, own = list(shared), {}
        homes, own_homes = ({level.building for level in levels} for levels in (earlier, model.levels))
        for level in model.levels:
            # The disciplines seldom call a building by one name.
            at_home = level._replace(building=min(homes)) if len(homes) == len(own_homes) == 1 else level
            twin = min(
                (one for one in earlier if one.building == at_home.building), key=partial(_apart, level), default=None
            )
            own[level] = found = twin if twin and _apart(level, twin) < _SAME_STOREY else at_home
            if _tells_the_ground(level) and not _tells_the_ground(shared.setdefault(found, found)):
                shared[found] = found._replace(name=level.name)
            shared.setdefault(found, found)
        by_model.append(own)
    return [
        _with_levels(model, {level: shared[found] for level, found in own.items()})
        for model, own in zip(models, by_model, strict=True)
    ]


def _apart(level: Level, other: Level) -> float:
    return abs(level.placed_at - other.placed_at)


def _tells_the_ground(level: Level) -> bool:
    return hints_at("ground", level.name) or hints_at("basement", level.name)


def _with_levels(model: Model, levels: dict[Level, Level]) -> Model:
    with_levels = edited(model, lambda element: element._replace(level=element.level and levels[element.level]))
    return with_levels._replace(levels=tuple(levels.values()))
