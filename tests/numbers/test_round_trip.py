import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from asrkit.numbers import LANGUAGES, NumberSettings, Verbalizer, cardinal, find_numbers, ordinal
from asrkit.numbers.digitize.digitizer import digitize
from asrkit.numbers.forms.inflection import CASES, GENDERS
from asrkit.numbers.forms.language import load_language

# Groups of three digits, with the round and the small ones as likely as the rest.
GROUPS = st.one_of(st.integers(0, 999), st.sampled_from([0, 1, 2, 3, 11, 21, 100, 101]))
VALUES = st.lists(GROUPS, min_size=1, max_size=7).map(lambda groups: int("".join(f"{g:03}" for g in groups)))
pytestmark = pytest.mark.parametrize("language", LANGUAGES)


@given(value=VALUES, gender=st.sampled_from([*GENDERS, None]), sign=st.sampled_from([1, -1]))
def test_cardinals_in_every_case(language, value, gender, sign):
    for case in CASES:
        assert digitize(language, cardinal(language, sign * value, case, gender)) == str(sign * value)


@given(value=VALUES, gender=st.sampled_from(GENDERS), number=st.sampled_from(["sg", "du", "pl"]))
def test_ordinals_in_every_case(language, value, gender, number):
    for case in CASES:
        digits = digitize(language, ordinal(language, value, case, gender, number))
        assert re.fullmatch(r"(\d+)(?:\.?|-\w+|st|nd|rd|th)", digits)[1] == str(value)


def test_every_small_number_after_every_preposition(language):
    verbalize = Verbalizer(language)
    for prepositions in load_language(language).data.context.governors.values():
        preposition = prepositions.split()[0]
        for value in range(130):
            spoken = verbalize(f"{preposition} {value}").removeprefix(f"{preposition} ")
            assert digitize(language, spoken) == str(value)


@given(data=st.data(), whole=VALUES, fraction=st.text("0123456789", max_size=8), sign=st.sampled_from(["", "-"]))
def test_written_numbers_under_every_pattern(language, data, whole, fraction, sign):
    assume(fraction != "000")  # 150,000 is read as thousands
    patterns = load_language(language).patterns
    switches = [name for name in patterns if name in NumberSettings.model_fields]
    settings = NumberSettings(**{name: data.draw(st.sampled_from(list(patterns[name]))) for name in switches})
    written = f"{sign}{whole}" + (load_language(language).data.written.decimal + fraction if fraction else "")
    assert digitize(language, Verbalizer(language, settings)(written)) == written


def test_numbers_in_a_row_stay_apart(language):
    words = " ".join(cardinal(language, value) for value in (7, 25, 13, 40)).split()
    assert [span.digits for span in find_numbers(language, words)] == ["7", "25", "13", "40"]
