"""Every use that an element can get, with the reason that the report gives for it."""

from ifc_checker.base.text import Text
from ifc_checker.ledger.entries import Account
from ifc_checker.model.sizes import LARGEST_ELEMENT

SLAB = Account("structure", Text("a floor or roof", "döşeme veya çatı"))
LINTEL = Account("structure", Text("a lintel", "lento"))
BOND_BEAM = Account("structure", Text("a bond beam", "yatay hatıl"))
TIE_COLUMN = Account("structure", Text("a tie-column", "düşey hatıl"))
COLUMN = Account("structure", Text("a column", "kolon"))
FOUNDATION = Account("structure", Text("a foundation, or a floor on the ground", "temel veya zemine oturan döşeme"))

IN_AN_OPENING = Account("filling", Text("in a measured opening", "ölçülen bir boşlukta"))
IN_A_PARTITION = Account(
    "filling", Text("in a wall that is part of no wall line", "taşıyıcı hat dışındaki bir duvarda")
)
IN_A_SLAB = Account("filling", Text("in a roof or floor", "çatıda veya döşemede"))
IN_A_SCREEN = Account("filling", Text("in glazing or a light screen", "cam cephede veya hafif bölmede"))

BEAM = Account("weight", Text("a beam that is neither lintel nor bond beam", "lento veya yatay hatıl olmayan kiriş"))
FINISH_SLAB = Account("weight", Text("a finish drawn as a slab", "döşeme olarak çizilmiş kaplama"))
BY_MATERIAL = Account("weight", Text("weighed by its material", "malzemesine göre tartıldı"))
AS_CONCRETE = Account(
    "weight", Text("of no known material, so weighed as concrete", "malzemesi bilinmiyor; beton gibi tartıldı")
)
AS_WATER = Account("weight", Text("a tank, weighed full of water", "depo; suyla dolu olarak tartıldı"))
AS_GIVEN = Account("weight", Text("weighed as in elements.weights", "elements.weights değeriyle tartıldı"))
HEAVIER_THAN_GIVEN = Account(
    "weight",
    Text(
        "weighed by its material, which is far more than elements.weights gives",
        "malzemesine göre tartıldı; elements.weights değerinden çok daha ağır",
    ),
)
FINISH = Account(
    "weight",
    Text(
        "a finish: loads.finishes or loads.roof_finishes stands for it, and any excess is added",
        "kaplama: loads.finishes veya loads.roof_finishes bunu kapsar, fazlası eklenir",
    ),
)

GONE = Account("ignored", Text("demolished or temporary", "yıkılacak veya geçici"))
LISTED = Account("ignored", Text("listed in elements.ignore", "elements.ignore listesinde"))
LEFTOVER = Account("ignored", Text("a leftover of no length or no height", "uzunluğu veya yüksekliği olmayan artık"))
OUTSIDE = Account("ignored", Text("outside the building", "binanın dışında"))
ON_THE_GROUND = Account(
    "ignored", Text("rests on the ground, and loads no wall", "zemine oturuyor; duvarlara yük vermiyor")
)
SMALL = Account("ignored", Text("light and small", "hafif ve küçük"))
RAILING = Account("ignored", Text("a light railing", "hafif korkuluk"))
FURNITURE = Account("ignored", Text("furniture, for which the live load stands", "mobilya; hareketli yük bunu kapsar"))

_SETTLE = Text(
    "Give it a material in the model, or list it in elements.walls if it is a wall, in elements.weights with its kN if "
    "it is carried, or in elements.ignore.",
    "Modelde malzeme atayın; ya da duvarsa elements.walls, taşınan bir yükse kN değeriyle elements.weights, önemsizse "
    "elements.ignore listesine yazın.",
)
_MEND = Text(
    "Mend it in the model and export again, or list it in elements.ignore.",
    "Modelde düzeltip yeniden dışa aktarın veya elements.ignore listesine yazın.",
)


def _in_doubt(english: str, turkish: str, remedy: Text | None = _SETTLE) -> Account:
    return Account("unexplained", Text(english, turkish), remedy)


MAY_BE_A_WALL = _in_doubt("storey high and of no known material", "kat yüksekliğinde ve malzemesi bilinmiyor")
UNDER_A_SLAB = _in_doubt(
    "shaped like a wall, under a floor or roof, and of no known material",
    "duvar biçiminde, bir döşeme veya çatının altında ve malzemesi bilinmiyor",
)
OF_UNKNOWN_WEIGHT = _in_doubt("carried by the building, and of unknown weight", "binaya oturuyor; ağırlığı bilinmiyor")
TOO_MANY = _in_doubt(
    "one of many things of no known material, which together may be heavy",
    "malzemesi bilinmeyen ve toplamda ağır olabilecek birçok nesneden biri",
)
IN_THE_MASONRY = _in_doubt(
    "inside a bearing wall, where no opening was measured",
    "taşıyıcı duvarın içinde; orada boşluk ölçülmedi",
    Text(
        "Export it as the lintel, column, door or window that it is, or list it in elements.ignore.",
        "Lento, kolon, kapı veya pencere olarak dışa aktarın ya da elements.ignore listesine yazın.",
    ),
)
IN_NO_WALL = _in_doubt(
    "a door or window in no wall",
    "hiçbir duvarda olmayan kapı veya pencere",
    Text(
        "Export its wall, or list that in elements.walls. If it has none, list it in elements.ignore.",
        "Duvarını dışa aktarın veya elements.walls listesine yazın. Duvarı yoksa elements.ignore listesine yazın.",
    ),
)
THICK_FINISH = _in_doubt(
    "marked as bearing and as thick as a wall, but named as a finish",
    "taşıyıcı işaretli ve duvar kalınlığında, ama malzemesi kaplama",
    Text(
        "Give its type under materials.names, or list it in walls.exclude.",
        "Türünü materials.names altında verin veya walls.exclude listesine yazın.",
    ),
)
TOO_LARGE = _in_doubt(
    f"over {LARGEST_ELEMENT:g} m in size, so it is set aside (is a size off by a unit?)",
    f"{LARGEST_ELEMENT:g} m'den büyük; hesaba katılmadı (birim hatası olabilir mi?)",
    _MEND,
)
NO_WALL_SHAPE = _in_doubt(
    "listed in elements.walls, but its shape is not read",
    "elements.walls listesinde, ama biçimi okunmuyor",
    Text("Export it as IfcWall.", "IfcWall olarak dışa aktarın."),
)
IN_AN_UNREAD_WALL = _in_doubt(
    "perhaps in the wall that cannot be measured", "ölçülemeyen duvarın içinde olabilir", None
)
# The cross-check reports these two, with their places.
IN_UNCUT_WALL = _in_doubt("in a bearing wall, outside its openings", "taşıyıcı duvarda, boşluklarının dışında", None)
FOR_A_WALL = _in_doubt("stands where a bearing wall is missing", "eksik bir taşıyıcı duvarın yerinde duruyor", None)


def unreadable(problem: str, is_reported: bool = False) -> Account:
    """`is_reported` says that the element has a result of its own, as walls and members have."""
    reason = Text("cannot be measured: {why}", "ölçülemiyor: {why}")(why=problem)
    return Account("unexplained", reason, None if is_reported else _MEND)


def copy_of(original: Text) -> Account:
    return Account("ignored", Text("a copy of {original}", "{original} elemanının kopyası")(original=original))


def differs_from(other: Text, how: Text) -> Account:
    reason = Text("in the place of {other}, but differs {how}", "{other} ile aynı yerde, ama {how} farklı")
    remedy = Text(
        "Make the files agree, or list the wrong one in elements.ignore.",
        "Dosyaları uyumlu hâle getirin veya yanlış olanı elements.ignore listesine yazın.",
    )
    return Account("unexplained", reason(other=other, how=how), remedy)


def missing_from(file: str) -> Account:
    reason = Text(
        "not in {file}, which has the other walls of its storey",
        "katın diğer duvarlarını içeren {file} dosyasında yok",
    )
    remedy = Text(
        "List it in walls.include if it will be built, or else in elements.ignore.",
        "Yapılacaksa walls.include, yapılmayacaksa elements.ignore listesine yazın.",
    )
    return Account("unexplained", reason(file=file), remedy)


def out_of_register(file: str, other: str, in_plan: float, in_height: float, turn: float) -> Account:
    reason = Text(
        "all of {file} seems to be out of place against {other}, by {plan:.2f} m in plan, {height:.2f} m in height and "
        "a turn of {turn:.1f}°",
        "{file} dosyasının tamamı {other} dosyasına göre planda {plan:.2f} m, düşeyde {height:.2f} m kaymış ve "
        "{turn:.1f}° dönmüş görünüyor",
    )
    remedy = Text(
        "Export both in the same coordinates, or waive this result if they are right.",
        "İkisini aynı koordinatlarla dışa aktarın; doğruysalar bu sonuca muafiyet verin.",
    )
    return Account("unexplained", reason(file=file, other=other, plan=in_plan, height=in_height, turn=turn), remedy)


def part_of(whole: str, account: Account) -> Account:
    return Account(account.use, Text("a part of '{name}'", "'{name}' elemanının parçası")(name=whole))
