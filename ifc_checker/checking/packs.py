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
    packs: dict[str, Pack] = {}
    for name in names:
        pack = load_pack(name, VOCABULARY)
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
    return read_figures(pack.file.analysis, str(pack.path))


def site_figures_of(pack: Pack) -> LimitStateFigures:
    own = figures_of(pack)
    return own if isinstance(own, LimitStateFigures) else site_figures_of(load_pack(DEFAULT_PACK, VOCABULARY))
