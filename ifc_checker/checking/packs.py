"""Loads the packs of a run."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from ifc_checker.analysis.figures import Figures, LimitStateFigures, read_figures
from ifc_checker.base.errors import InputError
from ifc_checker.base.files import shipped
from ifc_checker.base.options import DEFAULT_PACK
from ifc_checker.engine.loader import load_pack
from ifc_checker.engine.pack import Pack
from ifc_checker.facts.vocabulary import VOCABULARY


def load_packs(names: Sequence[str | Path]) -> list[Pack]:
    """Load each pack once, by its id or its path. Two different packs with one id raise an InputError."""
    packs: dict[str, Pack] = {}
    for name in names:
        pack = load_pack(name, VOCABULARY)
        # Faulty figures are refused here, before any model is read.
        figures_of(pack)
        if (first := packs.setdefault(pack.id, pack)).sha256 != pack.sha256:
            raise InputError(f"{pack.path}: its id, '{pack.id}', is also that of {first.path}. Give it another.")
    return list(packs.values())


@cache
def scope_pack() -> Pack:
    """The rules that run with every pack."""
    return load_pack(shipped("rules") / "shared" / "scope.toml", VOCABULARY)


@cache
def figures_of(pack: Pack) -> Figures | None:
    """The figures of a pack's stress check, or None where it has no such check."""
    return read_figures(pack.file.analysis, str(pack.path))


def site_figures_of(pack: Pack) -> LimitStateFigures:
    """The figures that give a site its spectrum and classes: the pack's own, or else the default pack's."""
    own = figures_of(pack)
    return own if isinstance(own, LimitStateFigures) else site_figures_of(load_pack(DEFAULT_PACK, VOCABULARY))
