"""All subjects, and the facts that rules may use on each."""

from ifc_checker.engine.vocabulary import Vocabulary
from ifc_checker.facts.building import BuildingFacts
from ifc_checker.facts.direction import DirectionFacts
from ifc_checker.facts.doubtful import MismatchFacts, UnexplainedFacts
from ifc_checker.facts.lines import LineFacts
from ifc_checker.facts.minor_walls import FoundationFacts, PartitionFacts
from ifc_checker.facts.model import ModelFacts, UnreadableFacts
from ifc_checker.facts.openings import CornerPierFacts, JunctionPierFacts, OpeningFacts, PierBetweenOpeningsFacts
from ifc_checker.facts.piers import LoadedPierFacts, PierFacts
from ifc_checker.facts.roof import GableFacts, OverhangFacts, ParapetFacts
from ifc_checker.facts.spans import SpanFacts
from ifc_checker.facts.storey import StoreyFacts
from ifc_checker.facts.subject import Subject, terms
from ifc_checker.facts.tie_columns import TieColumnFacts, TiePlaceFacts
from ifc_checker.facts.walls import WallFacts

_KINDS: tuple[type[Subject], ...] = (
    ModelFacts, UnreadableFacts, BuildingFacts, StoreyFacts, DirectionFacts, LineFacts, WallFacts, SpanFacts,
    PierFacts, LoadedPierFacts, OpeningFacts, CornerPierFacts, PierBetweenOpeningsFacts, JunctionPierFacts,
    TiePlaceFacts, TieColumnFacts, OverhangFacts, GableFacts, ParapetFacts, PartitionFacts, FoundationFacts,
    UnexplainedFacts, MismatchFacts,
)  # fmt: skip
SUBJECTS = {kind.kind: kind for kind in _KINDS}
VOCABULARY: Vocabulary = {name: terms(kind) for name, kind in SUBJECTS.items()}
STRESS_FACTS = frozenset(
    name for kind in _KINDS for name in kind.own_terms if hasattr(getattr(kind, name), "is_from_stress_check")
)
"""The names of the facts that the stress check yields."""
