import pytest
from measuring import measures, mm, room, storeys_of

from ifc_checker.model.glossary import recognise
from ifc_checker.model.materials import Catalogue
from ifc_checker.model.project import Materials
from sample_models import Layer

NAMES = {
    "adobe": ["Kerpiç", "KERPİÇ", "kerpic duvar", "Mud-Brick", "Lehmstein"],
    "perforated-brick": [
        "Düşey Delikli Tuğla", "DÜŞEY DELİKLİ TUĞLA", "DUSEY_DELIKLI_TUGLA", "YIĞMA TUĞLASI", "HLZ", "Hohlblockziegel",
    ],
    "solid-brick": ["Harman tuğlası", "Brick, Common", "Vollziegel", "Maó Massís"],
    "infill-brick": ["Yatay delikli tuğla 13.5"],
    "brick": [
        "tuğla", "TUGLA", "Sıvalı tuğla duvar", "Isı yalıtımlı tuğla", "Masonry - Brick", "Backstein", "baksteen",
        "Laterizio (6)", "Кирпич", "Ladrillo", "Brique",
    ],
    "aac": ["Gazbeton", "GAZ BETON G4", "Porenbeton", "Газобетон"],
    "pumice-block": ["BİMS blok", "Bims briket"],
    "hollow-block": ["Boşluklu briket"],
    "concrete-block": ["Briket", "Concrete Masonry Units", "Parpaing"],
    "calcium-silicate": ["Kalksandstein", "03 Metselwerk - kalkzandsteen C", "stone_sand-lime"],
    "lightweight-block": ["Leichtbeton 102890359"],
    "stone": ["Taş", "KESME TAŞ", "tas duvar", "Limestone", "Pierre", "Naturstein"],
    "rubble": ["Moloz taş", "Bruchstein"],
    "masonry": ["Kâgir", "Mauerwerk", "mūras", "Bloque de Mampostería"],
    "concrete": ["Betonarme", "C25 BETON", "Stahlbeton", "Железобетон", "コンクリート-構造2"],
    "timber": ["AHŞAP", "Softwood, Lumber", "Holz"],
    "framing": ["Metal - Stud Layer", "Brick on Wood Studs", "Hımış (kerpiç dolgulu)"],
    "insulation": ["Taş yünü", "TAŞYÜNÜ", "Stone wool", "Gazbeton ısı yalıtım levhası", "Wärmedämmung"],
    "facing-brick": ["Kaplama tuğla", "Vormauerziegel", "Brick veneer"],
    "plaster": ["SIVA", "Alçı sıva", "Kalkputz", "Intonaco"],
    "board": ["Alçıpan", "Gipskarton", "Plasterboard"],
    "glass": ["Cam tuğla", "glass brick"],
    None: ["", "<Unnamed>", "Default Wall", "Taşıyıcı duvar", "Stüdyo duvarı", "Mur par défaut"],
}  # fmt: skip


@pytest.mark.parametrize("material_type", NAMES)
def test_names_are_recognised_in_any_language_and_case(material_type):
    assert {name: recognise(name) for name in NAMES[material_type]} == dict.fromkeys(
        NAMES[material_type], material_type
    )


def test_the_project_file_names_a_material_before_the_glossary_does():
    catalogue = Catalogue(Materials(names={"DUVAR [1]*": "adobe", "tugla": "aac"}, default="stone"))
    names = ["duvar [1] dış", "Tuğla", "Gazbeton", "Generic"]
    assert [catalogue.of_wall(name).type for name in names] == ["adobe", "aac", "aac", "stone"]


def test_an_unknown_name_without_a_default_has_no_type():
    assert Catalogue(Materials()).of_wall("Generic").type is None


def test_the_default_for_walls_does_not_apply_to_slabs():
    assert Catalogue(Materials(default="adobe")).of_member("Generic").type is None


def test_a_mud_plaster_adds_nothing_to_an_adobe_wall():
    plaster = (Layer("Kerpiç sıvası", 0.03),)
    (storey,) = storeys_of(room().with_wall(material="Kerpiç", thickness=0.45, left=plaster, right=plaster))
    assert measures(storey)["wall-thickness"] == mm([0.45] * 4)


def test_of_unnamed_layers_the_thickest_bears():
    house = room().with_wall(material="M1", thickness=0.2, left=(Layer("M2", 0.02),), right=(Layer("M3", 0.08),))
    assert measures(storeys_of(house)[0])["wall-thickness"] == mm([0.2] * 4)
