"""The words of project files and facts, as a sentence says them. English keeps the word that the user would type."""

from ifc_checker.base.text import Text

_TURKISH = {
    "aac": "gazbeton",
    "aac-panel": "donatılı gazbeton panel",
    "adobe": "kerpiç",
    "board": "levha",
    "calcium-silicate": "kireç kumtaşı",
    "cladding": "kaplama",
    "concrete": "beton",
    "concrete-block": "dolu beton blok",
    "confined": "kuşatılmış yığma",
    "earth": "toprak",
    "facing-brick": "kaplama tuğlası",
    "framing": "karkas",
    "glass": "cam",
    "hollow-block": "boşluklu beton briket",
    "infill-brick": "dolgu tuğlası",
    "insulation": "yalıtım",
    "lightweight-block": "hafif beton blok",
    "limited": "sınırlı",
    "membrane": "yalıtım örtüsü",
    "other": "diğer",
    "perforated-brick": "düşey delikli tuğla",
    "plaster": "sıva",
    "pumice-block": "bims blok",
    "reinforced": "donatılı yığma",
    "residential": "konut",
    "rubble": "moloz taş",
    "screed": "şap",
    "solid-brick": "dolu tuğla",
    "steel": "çelik",
    "stone": "kesme taş",
    "thin-layer": "ince tabaka harç",
    "timber": "ahşap",
    "unreinforced": "donatısız yığma",
}


def term(word: str) -> Text:
    return Text(word, _TURKISH.get(word, word))
