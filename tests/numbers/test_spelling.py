import pytest

from asrkit.numbers import LANGUAGES, Numeral, Slot, cardinal, numeral, numeral_forms, ordinal
from asrkit.numbers.forms.inflection import CASES

# Table 1 of Chaloupka (2017), with the full Bulgarian tens. Upper Sorbian and English are not in it.
TWENTY_FIVE = {
    "cs": "dvacet pět",
    "sk": "dvadsaťpäť",
    "pl": "dwadzieścia pięć",
    "ru": "двадцать пять",
    "be": "дваццаць пяць",
    "uk": "двадцять п'ять",
    "hr": "dvadeset i pet",
    "sr": "dvadeset i pet",
    "sl": "petindvajset",
    "bg": "двадесет и пет",
    "mk": "дваесет и пет",
    "hsb": "pjećadwaceći",
    "en": "twenty five",
}


def test_every_language_builds_tens_and_units_its_own_way():
    assert {language: cardinal(language, 25) for language in LANGUAGES} == TWENTY_FIVE


@pytest.mark.parametrize(
    ("language", "arguments", "words"),
    [
        ("sl", (5_000_000,), "pet milijonov"),
        ("sl", (2_000_000,), "dva milijona"),
        ("sl", (3_000_000_000,), "tri milijarde"),
        ("sl", (103, "nom", "m"), "sto trije"),
        ("sl", (2_000_000, "ins"), "dvema milijonoma"),
        ("cs", (1945, "ins"), "tisícem devíti sty čtyřiceti pěti"),
        ("sk", (2025,), "dvetisícdvadsaťpäť"),
        ("sk", (25, "gen"), "dvadsiatich piatich"),
        ("pl", (22, "nom", "a"), "dwudziestu dwóch"),
        ("pl", (21_000,), "dwadzieścia jeden tysięcy"),
        ("ru", (21_000,), "двадцать одна тысяча"),
        ("ru", (548, "ins"), "пятьюстами сорока восемью"),
        ("uk", (2_000_000,), "два мільйони"),
        ("be", (2, "gen", "f"), "дзвюх"),
        ("hr", (5_000_000_000,), "pet milijardi"),
        ("bg", (1100,), "хиляда и сто"),
        ("bg", (1125,), "хиляда сто двадесет и пет"),
        ("mk", (2_000_000,), "два милиони"),
        ("hsb", (68,), "wosomašěsćdźesat"),
        ("hsb", (251,), "dwěsćě jedynapołsta"),
        ("hsb", (3000,), "tři tysac"),
        ("hsb", (2_000_000,), "dwaj milionaj"),
        ("hsb", (2_000_000_000,), "dwě miliardźe"),
        ("hsb", (5_000_000, "ins"), "pjeć milionami"),
    ],
)
def test_cardinals(language, arguments, words):
    assert cardinal(language, *arguments) == words


@pytest.mark.parametrize(
    ("language", "value", "words"),
    [
        ("sl", 12_375, "dvanajsttisočtristopetinsedemdeseti"),
        ("cs", 148, "stý čtyřicátý osmý"),
        ("sk", 101, "stoprvý"),
        ("sk", 2000, "dvetisíci"),
        ("pl", 148, "sto czterdziesty ósmy"),
        ("ru", 148, "сто сорок восьмой"),
        ("ru", 2000, "двухтысячный"),
        ("hr", 48, "četrdeset i osmi"),
        ("bg", 48, "четиридесет и осми"),
        ("hsb", 21, "jedynadwacety"),
        ("hsb", 200, "dwustoty"),
        ("hsb", 2000, "dwutysacty"),
    ],
)
def test_ordinals(language, value, words):
    assert ordinal(language, value) == words


def test_slovene_forms_are_as_many_as_donaj_and_kacic_count():
    def words(kind, values):
        return {form.word for form in numeral_forms("sl", kind, values)}

    ordinals = words("ordinal", range(11, 1000))
    assert len(words("cardinal", range(11, 100))) == 356
    assert len(ordinals) == 10_879
    assert len(ordinals & words("cardinal", range(11, 1000))) == 294


@pytest.mark.parametrize(
    ("value", "gender", "row"),
    [
        (1, "a", "jedyn jednoho jednomu jednoho jednym jednym"),
        (1, "f", "jedna jedneje jednej jednu jednej jednej"),
        (2, "m", "dwaj dweju dwěmaj dwaj dwěmaj dwěmaj"),
        (2, "a", "dwaj dweju dwěmaj dweju dwěmaj dwěmaj"),
        (2, "n", "dwě dweju dwěmaj dwě dwěmaj dwěmaj"),
        (3, "a", "třo třoch třom třoch třoch třomi"),
        (4, "f", "štyri štyrjoch štyrjom štyri štyrjoch štyrjomi"),
    ],
)
def test_upper_sorbian_small_numbers_in_every_case(value, gender, row):
    assert [cardinal("hsb", value, case, gender) for case in CASES] == row.split()


def test_upper_sorbian_has_nominatives_for_men():
    # As in the tables of omniglot.com and baltoslav.eu.
    expected = {5: "pjećo", 6: "šesćo", 7: "sedmjo", 8: "wosmjo", 12: "dwanaćo", 20: "dwacećo", 50: "pjećdźesaćo"}
    forms = numeral_forms("hsb", "cardinal", expected)
    assert {form.value: form.word for form in forms if form.slots == (Slot("nom", "a", "pl"),)} == expected


def test_upper_sorbian_ordinals_in_the_dual_and_for_men():
    assert ordinal("hsb", 1, "ins", "f", "du") == "prěnimaj"
    assert ordinal("hsb", 5, "nom", "a", "du") == "pjataj"
    assert [ordinal("hsb", value, "nom", "a", "pl") for value in (1, 2, 5, 7)] == ["prěni", "druzy", "pjaći", "sedmi"]


def test_a_form_lists_its_slots():
    forms = {form.word: form.slots for form in numeral_forms("sl", "cardinal", [2])}
    assert set(forms) == {"dva", "dve", "dveh", "dvema"}
    assert {(slot.case, slot.number) for slot in forms["dvema"]} == {("dat", "du"), ("ins", "du")}


def test_numeral_types_follow_jos():
    expected = {
        "Petih": Numeral("cardinal", 5),
        "stoprvega": Numeral("ordinal", 101),
        "eden": Numeral("pronominal", 1),
        "drugega": Numeral("pronominal", 2),
        "dvoje": Numeral("other", 2),
        "milijon": None,
        "petek": None,
        "petin": None,
    }
    assert {word: numeral("sl", word) for word in expected} == expected
