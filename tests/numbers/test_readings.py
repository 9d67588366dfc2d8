import random

import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

from asrkit.numbers import LANGUAGES, NumberSettings, Verbalizer, is_reading, ordinal, readings
from asrkit.numbers.forms.language import load_language
from asrkit.numbers.generation import generate
from asrkit.scoring.matching.digits import DigitMatcher
from asrkit.text.comparable import ComparableText

# The language, the token, and readings; those after ! are wrong.
READINGS = """
sl 25 petindvajset, petindvajsetih ! petindvajseti, dvainpetdeset, petindvajset let, dvajset
sl 5. peti, petega, petih ! pet, šesti
sl 1 en, eden, ena, enemu ! prvi
sl 100 sto ! stoti
sl 0 nič ! ena
sl 1.000.000 milijon, en milijon ! milijoni, ena
sl 1995 tisoč devetsto petindevetdeset, devetnajststo petindevetdeset ! tisoč devetsto
sl 2,5 dve celi pet, dva vejica pet, dve celi pet desetin ! dve celi, petindvajset, dve celi nič pet
sl 25% petindvajset odstotkov, petindvajsetimi odstotki ! petindvajset, petindvajset evrov
sl -3 minus tri ! tri
sl $5 pet dolarjev ! dolarjev pet
sl 14.30 štirinajst trideset, štirinajsti uri in trideset minut ! štirinajst
sl 9:05 devetih nič pet, devet pet ! devet petdeset
sl 8.5.2017 osmega maja dva tisoč sedemnajst, osmi peti dva tisoč sedemnajst ! osmega junija dva tisoč sedemnajst
sl 3:1 tri proti ena ! ena proti tri
sl 5–10 pet do deset, petih do desetih ! pet
sl 3/4 tri četrtine ! tri petine
sl 007 nič nič sedem ! sedem
sl 10-letni desetletni ! deset
sl A4 a štiri ! štiri, a4
cs 25 dvacet pět, pětadvaceti ! dvacátý pátý
hr 1991 tisuću devetsto devedeset prve ! tisuću devetsto devedeset druge
ru 5 пять, пятого ! шесть
ru 5-й пятый ! пять
hsb 52 dwajapołsta, dwajapjećdźesat ! pjećadwaceći
hsb 1945 dźewjatnaćestow pjećaštyrceći, tysac dźewjećstow pjećaštyrceći ! dźewjatnaćestow
en 1500 fifteen hundred, a thousand five hundred, one five zero zero ! fifteen, one thousand and five
en $1.01 a dollar and one cent, one oh one ! one dollar ten
sr 2 два, dve ! tri
""".strip().split("\n")


@pytest.mark.parametrize("line", READINGS)
def test_right_and_wrong_readings(line):
    language, written, readings = line.split(" ", 2)
    right, wrong = (part.split(",") for part in readings.split("!"))
    accepted = [text for text in right + wrong if is_reading(language, written, text.split())]
    assert accepted == [text for text in right if text]


@pytest.mark.parametrize("language", LANGUAGES)
def test_whatever_is_generated_is_a_reading_of_its_own_digits(language):
    for written, spoken in generate(language, count=60, seed=3):
        assert is_reading(language, written, spoken.lower().split()), (written, spoken)
        assert not is_reading(language, written, spoken.lower().split() * 2)


def test_a_huge_token_has_no_reading():
    assert not is_reading("sl", "7" * 10_000, ["sedem"])


# Values whose readings are the likeliest to be confused: few distinct digits, and many zeros.
WHOLE = st.text("0001259", min_size=1, max_size=7).map(int)
DECIMALS = st.tuples(st.sampled_from([0, 1, 2, 5, 20, 100]), st.sampled_from(["05", "1", "2", "25", "5", "55", "75"]))
# For each kind of written number, its values and how one is written. {0}{mark}{1} is a decimal.
KINDS = {
    "whole": (st.tuples(WHOLE), "{0}"),
    "percentage": (st.tuples(WHOLE), "{0} %"),
    "year": (st.tuples(st.sampled_from([1900, 1905, 1919, 1950, 2000, 2001, 2010, 2019, 2020, 2021, 2100])), "{0}"),
    "ordinal": (st.tuples(st.integers(1, 125)), "{0}{ordinal}"),
    "decimal": (DECIMALS, "{0}{mark}{1}"),
    "price": (DECIMALS, "{0}{mark}{1} €"),
    "millions": (DECIMALS, "{0}{mark}{1} {million}"),
    "fraction": (st.sampled_from([(1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (2, 5), (3, 10)]), "{0}/{1}"),
    "time": (st.tuples(st.integers(1, 12), st.sampled_from([0, 5, 10, 15, 30, 45, 50])), "{0}:{1:02}"),
    "date": (
        st.tuples(st.sampled_from([1905, 2019]), st.integers(1, 3), st.sampled_from([1, 2, 21])),
        "{0}-{1:02}-{2:02}",
    ),
    "telephone": (st.tuples(st.sampled_from([100, 120, 205, 225]), st.sampled_from([200, 220, 501])), "041 {0} {1}"),
}


def written_as(language, kind, values):
    words = load_language(language)
    mark = "." if words.data.ordinal_marks.hyphen else ordinal(language, values[0])[-2:]
    million = next(text for text, scale in words.scale_abbreviations.items() if scale == 1_000_000)
    return KINDS[kind][1].format(*values, mark=words.data.written.decimal, ordinal=mark, million=million)


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=25, derandomize=True, deadline=None, phases=[Phase.generate])
@given(kind=st.sampled_from(sorted(KINDS)), data=st.data())
def test_every_reading_matches_its_own_value_and_no_other(language, kind, data):
    own, other = (written_as(language, kind, data.draw(KINDS[kind][0])) for _ in range(2))
    assume(own != other)
    texts = sorted({reading.text for reading in readings(language, own)})
    assert texts
    for text in texts:
        words = text.replace("-", " ").split()
        assert is_reading(language, own, words), (own, text)
        assert not is_reading(language, other, words), (own, other, text)
    # Scoring has to find them too, in a sentence and after normalising.
    comparable = ComparableText(language)
    matcher = DigitMatcher(language)
    for text in random.Random(0).sample(texts, min(len(texts), 5)):
        spoken = tuple(comparable.words(f"xa {text} xo"))
        assert matcher.respell(spoken, tuple(comparable.words(f"xa {own} xo"))).hypothesis == spoken, (own, text)


@pytest.mark.parametrize("language", LANGUAGES)
def test_verbalize_picks_from_the_set(language):
    verbalize = Verbalizer(language, NumberSettings(script="latin" if language == "sr" else None))
    for written, _ in generate(language, ["cardinal", "decimal", "amount", "date", "time"], 15, seed=1):
        assert verbalize(written) in {reading.text for reading in readings(language, written)}, written


def test_a_reading_names_its_patterns_and_has_their_weight():
    by_text = {reading.text: reading for reading in readings("cs", "25")}
    assert by_text["dvacet pět"][1:] == ((("unit_order", "spaced"),), 0.8)
    assert by_text["pětadvaceti"][1:] == ((("unit_order", "inverted"),), 0.2)
    heaviest = max(readings("en", "$3.50"), key=lambda reading: reading.weight)
    assert heaviest.text == "three dollars and fifty cents"
    assert heaviest.patterns == (("money", "cents"),)


def test_a_long_digit_string_has_few_readings():
    assert len(list(readings("bg", "9" * 60))) == 2
    assert {reading.text for reading in readings("en", "0" * 60)} == {" ".join([zero] * 60) for zero in ("oh", "zero")}
