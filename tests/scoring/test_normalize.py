import random
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.numbers import cardinal
from asrkit.scoring.evaluation import evaluate
from asrkit.scoring.inputs import Analysis, EvaluationSet, InMemory, System
from asrkit.scoring.summary import summarise_systems
from asrkit.text.comparable import ComparableText
from asrkit.text.normalizer import Normalizer, TextSettings


def scored(said, heard, language="sl", normalize=True):
    test_set = EvaluationSet("test", InMemory("ref", [said]), [System("system", InMemory("hyp", [heard]))])
    return summarise_systems(evaluate(test_set, Analysis(language), normalize=normalize))[0]


@given(st.text("aČ’'-_.,!„ \u00ad", max_size=20))
def test_words_are_those_of_the_language_models_normaliser(text):
    assert ComparableText().words(text) == Normalizer(TextSettings()).transcript(text).split()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("<s> [glasen smeh] Ja,<unk>no {breath} ++UM++ </s>", "ja no"),
        ("a < b in [šum] c", "a b in c"),
        ("Je -3,5°C, 25% in €5; COVID-19.", "je -3,5 °c 25 % in 5 € covid 19.?"),
        ("Od 5. do 10:30...", "od 5. do 10:30"),
        ("100, 20 in 5–10 ali 5-krat", "100, 20 in 5- 10 ali 5- krat"),
    ],
)
def test_tags_go_and_numbers_stay(text, words):
    assert ComparableText().words(text) == words.split()


@pytest.mark.parametrize(
    ("spoken", "written", "matches"),
    [
        ("danes je petindvajset stopinj", "Danes je 25 stopinj.", 1),
        ("pri petindvajsetih", "Pri 25.", 1),
        ("bil je petindvajseti", "Bil je 25.", 1),
        ("petega maja", "5. maja", 1),
        ("dva tisoč pet pet ljudi", "2005, 5 ljudi", 2),
        ("dva tisoč tristo evrov", "2.300 €", 1),
        ("en milijon", "1 000 000", 1),
        ("dve celi pet odstotka", "2,5%", 1),
        ("petindvajsetletni voznik", "25-letni voznik", 1),
        ("minus tri stopinje celzija", "-3 °C", 1),
    ],
)
def test_digits_match_a_reading_on_either_side(spoken, written, matches):
    found = scored(spoken, written)
    assert (found["errors"], found["words"], found["digit_matches"]) == (0, len(spoken.split()), matches)
    found = scored(written, spoken)
    assert (found["errors"], found["digit_matches"]) == (0, matches)
    assert found["words"] == scored(written, "")["words"]


@pytest.mark.parametrize(
    ("said", "heard", "errors"),
    [
        ("šestindvajset let", "25 let", 1),
        ("petindvajseti dan", "25 dan", 1),
        ("pet", "pet 5", 1),
        ("3,5", "35", 1),
        ("dva tisoč tristo", "2400", 3),
    ],
)
def test_other_numbers_are_errors_but_no_wrong_endings(said, heard, errors):
    found = scored(said, heard)
    assert (found["errors"], found["all_numerals"]["wrong_ending"]) == (errors, 0)


@pytest.mark.parametrize("language", ["sl", None])
def test_punctuation_in_digits_is_no_error_and_no_match(language):
    found = scored("1.000 in 3,5 in 25. in 12 000", "1000 in 3.5 in 25 in 12000", language)
    assert (found["errors"], found.get("digit_matches", 0)) == (0, 0)


PAIRS = Path(__file__).with_name("number_pairs.txt").read_text(encoding="utf-8").splitlines()[1:]


@pytest.mark.parametrize("line", PAIRS)
def test_right_readings_cost_nothing_and_wrong_ones_do(line):
    language, text = line.split(" ", 1)
    written, *verdicts = re.split(" ([=≠]) ", text)
    for verdict, spoken in zip(verdicts[::2], verdicts[1::2], strict=True):
        for sides in ((written, spoken), (spoken, written)):
            assert (scored(*sides, language)["errors"] == 0) == (verdict == "="), sides


@pytest.mark.parametrize(
    ("language", "reference", "hypothesis", "same"),
    [
        ("en", "$350 million", "$350,000,000", True),
        ("en", "5% of 1,000", "5 percent of 1000", True),
        ("en", "57 cents", "$0.57", True),
        ("en", "in Q1 and 5km", "in Q 1 and 5 km", True),
        ("en", "1.000", "1000", False),
        ("en", "$3.50", "$350", False),
        ("en", "5 million", "5 billion", False),
        ("sl", "2,5 milijona", "2.500.000", True),
        ("sl", "v XX. stoletju", "v 20. stoletju", True),
        ("sl", "20 €", "20 evrov", True),
        ("sl", "12, 500", "12500", False),
        ("ru", "20:5", "25", False),
    ],
)
def test_two_ways_to_write_one_number(language, reference, hypothesis, same):
    assert (scored(reference, hypothesis, language)["errors"] == 0) == same


def test_digits_match_only_when_normalising_with_a_language():
    assert scored("pet", "5", language=None)["errors"] == 1
    found = scored("pet", "5", normalize=False)
    assert (found["errors"], found["all_numerals"]["in_digits"], found["all_numerals"]["wrong_ending"]) == (1, 1, 0)


def test_a_document_of_numbers_survives_a_long_gap():
    values = random.Random(0).sample(range(100, 5000), 400)
    spoken = [f"{cardinal('sl', value)} kosov" for value in values]
    written = [f"{value} kosov" for value in values[:100] + values[160:]]
    found = scored(" ".join(spoken), " ".join(written))
    assert found["digit_matches"] == 340
    assert found["errors"] == found["deletions"] == len(" ".join(spoken[100:160]).split())


def test_alternatives_and_optional_words_are_normalised_too(write):
    reference = write("ref.trn", "{ Ja, / Da } {NOISE} (Eee) pet (u1)\n")
    test_set = EvaluationSet("test", reference, [System("system", write("hyp", "u1 ja 5.\n"))])
    found = summarise_systems(evaluate(test_set, Analysis("sl"), normalize=True))[0]
    assert (found["errors"], found["words"]) == (0, 3)


@pytest.mark.parametrize(
    ("language", "reference", "hypothesis", "errors"),
    [
        ("sl", "Vôda je(2) mŕzla (smeh)", "voda je mrzla", 0),
        ("sl", "pride José", "pride josé", 0),
        ("ru", "это за\u0301мок", "это зaмок", 0),
        ("cs", "milá", "mila", 1),
        (None, "किताब मेरी है", "कुतुब मेरी है।", 1),
    ],
)
def test_scoring_cleans_what_a_corpus_does(language, reference, hypothesis, errors):
    found = scored(reference, hypothesis, language)
    assert (found["errors"], found["words"]) == (errors, len(hypothesis.split()))
