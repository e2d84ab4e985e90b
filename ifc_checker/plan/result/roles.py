"""What a wall does in the building."""

from typing import Literal, NamedTuple

from ifc_checker.base.text import Text

RoleName = Literal["bearing", "partition", "parapet", "foundation", "finish", "container", "unreadable"]


class Role(NamedTuple):
    name: RoleName
    reason: Text
    """Why the wall has this role, as the report says it."""
    is_gable: bool = False
    """A gable carries the roof, but is part of no wall line."""
    stands_apart: bool = False
    """Whether it stands outside every building, as a garden wall does."""
    is_knee_wall: bool = False
    """A knee wall stands on the top slab and carries the roof, but makes no storey."""
    hangs: bool = False
    """Whether it is high masonry that starts overhead and is part of no wall line, so that nothing shows it is held."""
