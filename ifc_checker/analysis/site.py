"""The design spectrum of TBDY 2018, and the classes that follow from it."""

from bisect import bisect_left

from ifc_checker.analysis import tbdy2018
from ifc_checker.analysis.figures import LimitStateFigures, Points, entry
from ifc_checker.analysis.trace import Value, step
from ifc_checker.base.tables import interpolate
from ifc_checker.base.text import Text
from ifc_checker.base.units import Count
from ifc_checker.base.values import UndeterminedError
from ifc_checker.model.project import Site

NO_SPECTRUM = Text(
    "The site's ground motion is not given. Set site.sds and site.sd1, or site.ss, site.s1 and site.soil, "
    "from the national hazard map (DD-2).",
    "Sahanın yer hareketi verilmemiş. Türkiye Deprem Tehlike Haritası'ndan (DD-2) site.sds ve site.sd1, "
    "ya da site.ss, site.s1 ve site.soil değerlerini girin.",
)
_SITE_SPECIFIC = Text(
    "Soil class {soil} needs a site-specific analysis. Set site.sds and site.sd1 from it.",
    "{soil} zemin sınıfı sahaya özel analiz gerektirir. Bu analizden site.sds ve site.sd1 değerlerini girin.",
)
_LOWEST_HEIGHT_CLASS: Count = 8
"""TBDY Table 3.3 numbers its classes from the tallest buildings down, and ends at BYS 8."""


def short_period(site: Site, figures: LimitStateFigures) -> Value:
    """S_DS, as the project gives it or from the hazard map's value and the soil."""
    if site.sds:
        return Value(site.sds, "project")
    mapped, factor = _mapped("S", "Table 2.1", site.ss, site, figures.short_period_site_factor)
    return tbdy2018.short_period_acceleration(mapped, factor)


def one_second(site: Site, figures: LimitStateFigures) -> Value:
    """S_D1, as the project gives it or from the hazard map's value and the soil."""
    if site.sd1:
        return Value(site.sd1, "project")
    mapped, factor = _mapped("1", "Table 2.2", site.s1, site, figures.one_second_site_factor)
    return tbdy2018.one_second_acceleration(mapped, factor)


def _mapped(index: str, table: str, given: float | None, site: Site, factors: dict[str, Points]) -> tuple[Value, Value]:
    """The hazard map's acceleration, and the soil's factor for it. `index` is the subscript of both symbols."""
    if given is None or site.soil is None:
        raise UndeterminedError(NO_SPECTRUM)
    if site.soil not in factors:
        raise UndeterminedError(_SITE_SPECIFIC(soil=site.soil))
    mapped, factor = Value(given, "project"), interpolate(factors[site.soil], given)
    inputs = {f"S_{index}": (mapped, "g")}
    return mapped, step(f"F_{index}", f"table, soil {site.soil}", f"TBDY {table}", factor, "", inputs)


def design_class(sds: Value, figures: LimitStateFigures) -> Value:
    """The earthquake design class DTS, from 1 to 4 and without the suffix a."""
    number = 1 + sum(round(sds.number, 6) < start for start in figures.design_class_from)
    return step("DTS", "table", "TBDY Table 3.2", number, "", {"S_DS": (sds, "g")})


def height_class(height: float, dts: int, figures: LimitStateFigures) -> Value:
    """The height class BYS of a building of that height above its base, in that design class."""
    number = _LOWEST_HEIGHT_CLASS - bisect_left(entry(figures.height_class_up_to, str(dts)), round(height, 3))
    return step("BYS", "table", "TBDY Table 3.3", number, "", {"H_N": (height, "m"), "DTS": (Value(dts), "")})
