"""Every role that a wall can get, with the reason that the report gives for it."""

from ifc_checker.base.text import Text
from ifc_checker.plan.result import Role

INCLUDED = Role("bearing", Text("listed in walls.include", "walls.include listesinde"))
FLAGGED = Role("bearing", Text("marked LoadBearing", "LoadBearing olarak işaretli"))
THICK = Role("bearing", Text("storey high and thick enough to bear", "kat yüksekliğinde ve taşıyacak kalınlıkta"))
CARRYING = Role(
    "bearing",
    Text("outer wall that alone carries a floor or roof", "döşemeyi veya çatıyı tek başına taşıyan dış duvar"),
)
GABLE = Role("bearing", Text("gable over a bearing wall", "taşıyıcı duvar üstünde kalkan duvarı"), is_gable=True)
SET_BACK_GABLE = Role(
    "bearing", Text("gable beside the bearing walls", "taşıyıcı duvarların dışında kalkan duvarı"), is_gable=True
)
KNEE_WALL = Role("bearing", Text("knee wall under the roof", "çatıyı taşıyan alçak duvar"), is_knee_wall=True)
BAND = Role("bearing", Text("concrete band in a wall, read as a beam", "duvar içinde beton kuşak, kiriş olarak okundu"))
EXCLUDED = Role("partition", Text("listed in walls.exclude", "walls.exclude listesinde"))
UNFLAGGED = Role("partition", Text("not marked LoadBearing", "LoadBearing olarak işaretli değil"))
LIGHT = Role("partition", Text("of a light material, or a stud wall", "hafif malzemeden veya karkas duvar"))
THIN = Role("partition", Text("thinner than walls.min_thickness", "walls.min_thickness değerinden ince"))
UNCOUNTED = Role(
    "partition",
    Text("too thin or slender to bear under the code", "yönetmeliğe göre taşıyıcı sayılamayacak kadar ince veya narin"),
)
LOW = Role("partition", Text("not storey high", "kat yüksekliğinde değil"))
HANGING = Role("partition", Text("starts overhead, on no wall", "baş üstünde, duvara oturmadan başlıyor"), hangs=True)
CHIMNEY = Role("partition", Text("a chimney", "baca"))
YARD = Role("partition", Text("garden wall, under no floor or roof", "bahçe duvarı; üstünde döşeme veya çatı yok"))
DETACHED = Role("partition", Text("stands apart from every building", "hiçbir binaya bağlı değil"), stands_apart=True)
PARAPET = Role("parapet", Text("low wall on a roof or an outer edge", "çatıda veya dış kenarda alçak duvar"))
FOUNDATION = Role("foundation", Text("below the lowest floor", "en alt döşemenin altında"))
COAT = Role("finish", Text("a coat, lining or cladding", "sıva, kaplama veya yalıtım"))
FACING = Role("finish", Text("facing leaf beside a structural wall", "taşıyıcı duvarın yanında kaplama duvarı"))
CONTAINER = Role("container", Text("only groups other walls", "yalnızca başka duvarları gruplar"))


def unreadable(problem: str) -> Role:
    return Role("unreadable", Text("cannot be measured: {why}", "ölçülemiyor: {why}")(why=problem))
