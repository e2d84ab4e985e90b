"""Shares as percentages."""

from ifc_checker.base.units import Ratio

PERCENT: Ratio = 100
"""A share times this is a percentage."""
