"""What a proposal must keep to: the rules, the catalogue, and what the project file locks or forbids."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ifc_checker.base.errors import InputError
from ifc_checker.base.text import Language
from ifc_checker.combining.moving import elements_of
from ifc_checker.designing.limits import Limits
from ifc_checker.designing.stock import Stock
from ifc_checker.model.elements import Element, Mention, Model
from ifc_checker.model.materials import is_listed
from ifc_checker.model.project import MoveKind, Project


@dataclass(frozen=True, eq=False)
class Brief:
    project: Project
    """The user's own, without any change."""
    limits: Limits
    stock: Stock
    language: Language

    def may(self, move: MoveKind) -> bool:
        return move not in self.project.design.forbid

    def is_locked(self, elements: Iterable[Element | Mention]) -> bool:
        patterns = self.project.design.lock
        return bool(patterns) and any(is_listed(element, patterns) for element in elements)

    def require_locks_to_match(self, models: Sequence[Model]) -> None:
        """A lock with a typing error would protect nothing, and say nothing."""
        elements = [element for model in models for element in elements_of(model)]
        voids = [Mention(void.global_id, void.name, "") for element in elements for void in element.voids]
        named: list[Element | Mention] = [*elements, *voids]
        for pattern in self.project.design.lock:
            if not any(is_listed(one, [pattern]) for one in named):
                raise InputError(
                    f"design.lock: '{pattern}' matches no element. Give a GlobalId, or a whole name with * and ?."
                )
