"""What became of the walls, slabs, beams, columns and footings that the plan was given."""

from collections.abc import Iterator

from ifc_checker.analysis.floors import level_of
from ifc_checker.ledger import accounts
from ifc_checker.ledger.bulk import Bulk
from ifc_checker.ledger.entries import Account, ElementUse, Posting
from ifc_checker.ledger.places import Estate
from ifc_checker.model.elements import Element, Model
from ifc_checker.model.materials import is_listed
from ifc_checker.model.project import Project
from ifc_checker.model.sizes import HEAD_HEIGHT
from ifc_checker.plan.result import Building, Member, Plan


def wall_entries(model: Model, plan: Plan, project: Project, estate: Estate) -> Iterator[Posting]:
    doubtful = _thick_finishes(plan, project)
    for wall in (wall for wall in model.walls if not wall.is_container):
        role = plan.roles[wall.global_id]
        use: ElementUse = "structure" if role.name in ("bearing", "parapet", "foundation") else "weight"
        if role.name == "unreadable":
            use = "ignored" if is_listed(wall, project.walls.exclude) else "unexplained"
        elif role.stands_apart or not plan.buildings:
            use = "ignored"
        if id(wall) in doubtful and role.name == "finish":
            bulk = Bulk(wall, plan.catalogue)
            premises = estate.premises_at(bulk.shape)
            yield Posting(wall, accounts.THICK_FINISH, premises.spot(bulk) if premises else None)
        else:
            yield Posting(wall, Account(use, role.reason))


def _thick_finishes(plan: Plan, project: Project) -> set[int]:
    """The identities of the walls that only their material's name keeps from bearing."""
    pieces = (piece for building in plan.buildings for storey in building.storeys for piece in storey.roles)
    return {
        id(piece.wall)
        for piece in pieces
        if piece.wall.load_bearing and not piece.could_bear and piece.thickness >= project.walls.min_thickness
    }


def member_entries(model: Model, plan: Plan) -> tuple[list[Posting], list[Element]]:
    """The entries of the members that the plan accounts for, and the members that it does not."""
    known = {id(member.element): account for one in plan.buildings for member, account in _accounts_in(one)}
    entries, left_over = [], []
    for element in (*model.slabs, *model.beams, *model.columns):
        if element.problem:
            entries.append(Posting(element, accounts.unreadable(element.problem, is_reported=True)))
        elif account := known.get(id(element)):
            entries.append(Posting(element, account))
        else:
            left_over.append(element)
    for footing in model.footings:
        if footing.problem or id(footing) in known:
            entries.append(Posting(footing, accounts.FOUNDATION))
        else:
            left_over.append(footing)
    return entries, left_over


def _accounts_in(building: Building) -> Iterator[tuple[Member, Account]]:
    """The account of each member. A later one for the same member says more, and replaces the earlier."""
    structure, storeys = building.structure, building.storeys
    for members, account in (
        (structure.slabs, accounts.SLAB),
        (structure.beams, accounts.BEAM),
        (structure.columns, accounts.COLUMN),
    ):
        for member in members:
            is_finish = account is accounts.SLAB and member.is_floor_finish
            is_on_the_ground = level_of(member, storeys) is None
            if is_finish:
                yield member, accounts.ON_THE_GROUND if is_on_the_ground else accounts.FINISH_SLAB
            else:
                yield member, accounts.FOUNDATION if is_on_the_ground else account
    # A footing that lies high in the building is none, and is left to be weighed as any other thing.
    highest = max(building.ground_level, storeys[0].elevation) + HEAD_HEIGHT
    yield from ((footing, accounts.FOUNDATION) for footing in structure.footings if footing.bottom < highest)
    for line in (line for storey in storeys for line in storey.lines):
        yield from ((opening.lintel.member, accounts.LINTEL) for opening in line.openings if opening.lintel)
        yield from ((member, accounts.BOND_BEAM) for beam in line.bond_beams for member in beam.members)
        yield from ((column.member, accounts.TIE_COLUMN) for column in line.tie_columns)
