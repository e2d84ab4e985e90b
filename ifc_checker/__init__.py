"""Checks masonry and adobe houses in IFC models against the Turkish seismic codes."""

from importlib import import_module
from typing import TYPE_CHECKING

from ifc_checker.base.version import __version__ as __version__

if TYPE_CHECKING:
    from ifc_checker.checking.api import check
    from ifc_checker.designing.api import design
    from ifc_checker.designing.proposal import Proposal
    from ifc_checker.report.report import Report

__all__ = ["Proposal", "Report", "check", "design"]

_HOMES = {
    "check": "ifc_checker.checking.api",
    "Report": "ifc_checker.report.report",
    "design": "ifc_checker.designing.api",
    "Proposal": "ifc_checker.designing.proposal",
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `--help` starts at once.
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
