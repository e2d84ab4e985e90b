"""The part that runs on the furnished sample house, with so much detail in its furniture that it passes 100 MB."""

from pathlib import Path

from benchmarks.measuring import announce, checker, peak_megabytes, peer, ratio, shown, side_by_side, table
from sample_models import HOUSE, Habits
from sample_models.furnishing import PROXY, ball, furnished
from sample_models.ifc_file import text_of

_PROJECT = Path(__file__).parents[1] / "sample_models" / "house.toml"
_ORNAMENTS = 240
# For each way to write a mesh: its schema, and the rings of an ornament that bring the file past 100 MB.
_KINDS = {"Boundary faces": ("IFC2X3", 36), "Triangle lists": ("IFC4", 82)}


def write_large(path: Path, habits: Habits, rings: int) -> None:
    """Every ornament has a mesh of its own. Half are proxies, whose extent must be read, and half are furniture."""
    drawing = furnished(habits)
    ornaments = [
        ball(
            PROXY if number % 2 else "IfcFurnishingElement",
            f"Ornament {number}",
            (0.6 + 0.3 * (number % 12), 0.6 + 0.3 * (number // 12 % 10), 0.9 + 2.8 * (number // 120)),
            0.14,
            rings,
        )
        for number in range(_ORNAMENTS)
    ]
    path.write_text(text_of(drawing._replace(products=[*drawing.products, *ornaments]), HOUSE, habits), "ascii")


def large(scratch: Path, repeats: int) -> str:
    rows, model = [], scratch / "large.ifc"
    for kind, (schema, rings) in _KINDS.items():
        announce(f"a large house of {kind.lower()}")
        write_large(model, Habits(schema=schema), rings)
        check = checker("check", model, "--project", _PROJECT, "-o", scratch / "report.json")._replace(exit_codes=(0,))
        commands = peer("open_only.py", model), check
        (opening, checking), (open_peak, peak) = side_by_side(commands, repeats), map(peak_megabytes, commands)
        times = shown(opening), shown(checking), shown(ratio(checking, opening))
        peaks = shown(open_peak, 0), shown(peak, 0), shown(ratio(peak, open_peak))
        rows.append([kind, shown(model.stat().st_size / 1e6, 0), *times, *peaks])
    header = "Meshes", "File, MB", "Open, s", "JSON, s", "JSON / open", "Open, MB", "Peak, MB", "Peak / open"
    return table("A furnished house of over 100 MB", header, rows)
