"""What every format says first: the earthquake that each building resists, and why most of its piers fail."""

from collections.abc import Iterator

from ifc_checker.base.text import Text
from ifc_checker.base.units import Count, Decimals
from ifc_checker.remedies.resisted import Resisted
from ifc_checker.remedies.rounding import rounded_down
from ifc_checker.report.content import ReportContent
from ifc_checker.report.findings import Calculation

MODES = {
    "rocking": Text("rocking", "dönme"),
    "sliding": Text("sliding", "kayma"),
    "cracking": Text("cracking", "çatlama"),
    "crushing": Text("crushing", "ezilme"),
}
_USUAL_DECIMALS: Decimals = 2
"""An S_DS is written so, unless the house's and the site's would then look alike or change places."""
_FEWEST_WITH_ONE_CAUSE: Count = 3
"""Fewer failing piers are read one by one as quickly."""

_RESISTS = Text("resists S_DS {resisted}; this site has {site}", "S_DS {resisted} değerine dayanıyor; bu sahada {site}")
_AS_A_SENTENCE = Text("The building {phrase}.", "Bina {phrase}.")
_BY_READING = Text(
    "The stricter reading is {strict}. With {liberal} it resists S_DS {most}.",
    "Daha sıkı olan yorum: {strict}. {liberal} ile S_DS {most} değerine dayanır.",
)
_ONE_CAUSE = Text(
    "{failing} of {piers} piers fail, {count} of them by {mode}. {why}",
    "{piers} duvar parçasından {failing} tanesi yetersiz; {count} tanesinde neden {mode}. {why}",
)
_WHY = {
    "rocking": Text(
        "Too little holds them down, and neither more wall nor stronger masonry changes that.",
        "Üzerlerindeki yük onları tutmaya yetmiyor; duvar eklemek veya dayanımı artırmak bunu değiştirmez.",
    ),
    "sliding": Text("Their bed joints are too weak for their shear.", "Yatay derzleri kesme kuvvetini karşılamıyor."),
    "cracking": Text("Their shear opens diagonal cracks.", "Kesme kuvveti çapraz çatlak oluşturuyor."),
    "crushing": Text("Their masonry is too weak for their compression.", "Kargir, üzerindeki basıncı karşılamıyor."),
}


def resists(report: ReportContent) -> list[str]:
    """For each stress check that has one, the S_DS resisted beside the site's, as a phrase."""
    return [_named(report, one, phrase) for one in report.analyses if (phrase := _resists(one))]


def explanations(report: ReportContent) -> list[str]:
    """What else concerns a stress check as a whole: its readings, its common cause, and what was tried."""
    return [_named(report, one, words) for one in report.analyses for words in _explanations(one)]


def lead(report: ReportContent) -> list[str]:
    """Both, as sentences."""
    phrases = ((one, _resists(one)) for one in report.analyses)
    return [
        *(_named(report, one, _AS_A_SENTENCE(phrase=phrase)) for one, phrase in phrases if phrase),
        *explanations(report),
    ]


def by_reading(report: ReportContent) -> list[str]:
    """What each building resists under its most liberal reading, where that is more."""
    return [_named(report, one, words) for one in report.analyses for words in _by_reading(one)]


def _by_reading(calculation: Calculation) -> Iterator[Text]:
    if calculation.resisted:
        least, most = calculation.resisted[0], calculation.resisted[-1]
        if least.answers != most.answers:
            figure, _ = _figures(most.sds, calculation.sds or 0.0)
            yield _BY_READING(strict=_differing(least, most), liberal=_differing(most, least), most=figure)


def _explanations(calculation: Calculation) -> Iterator[Text]:
    yield from _by_reading(calculation)
    failing = sum(calculation.failures.values())
    for mode, count in calculation.failures.items():
        if count >= _FEWEST_WITH_ONE_CAUSE and 2 * count > failing:
            piers = sum(len(storey.piers) for storey in calculation.storeys)
            yield _ONE_CAUSE(failing=failing, piers=piers, count=count, mode=MODES[mode], why=_WHY[mode])
    if calculation.remedy:
        yield Text(calculation.remedy, calculation.remedy)


def _resists(calculation: Calculation) -> Text | None:
    if calculation.sds_resisted is None or calculation.sds is None:
        return None
    resisted, site = _figures(calculation.sds_resisted, calculation.sds)
    return _RESISTS(resisted=resisted, site=site)


def _figures(resisted: float, site: float) -> tuple[str, str]:
    """What is resisted is rounded down, so that it is never overstated."""
    floored, rounded = rounded_down(resisted), round(site, _USUAL_DECIMALS)
    if floored != rounded and (floored > rounded) == (resisted > site):
        return f"{floored:.{_USUAL_DECIMALS}f}", f"{rounded:.{_USUAL_DECIMALS}f}"
    return f"{resisted:.3f}", f"{site:.3f}"


def _differing(reading: Resisted, other: Resisted) -> str:
    own = (f'analysis.{key} = "{value}"' for key, value in reading.answers.items() if other.answers.get(key) != value)
    return ", ".join(own)


def _named(report: ReportContent, calculation: Calculation, words: Text) -> str:
    """Some words on a stress check, led by its pack and its building where the report has several."""
    names = [calculation.pack] * (len(report.packs) > 1) + [calculation.building] * (len(report.buildings) > 1)
    return ": ".join(filter(None, (", ".join(names), words.say(report.language))))
