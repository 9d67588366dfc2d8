"""Each kind of misreading is noticed from the words alone, and a recogniser's own errors are not taken for one."""

import random

import pytest

from asrkit.scoring.evaluation import evaluate
from asrkit.scoring.inputs import Analysis, EvaluationSet, InMemory, System

RANDOM = random.Random(0)
WORDS = ["".join(RANDOM.choices("abčdeijklmnoprsštuvž", k=RANDOM.randint(2, 8))) for _ in range(400)]
ZIPF = [1 / rank for rank in range(1, 401)]
REFERENCE = [RANDOM.choices(WORDS, ZIPF, k=RANDOM.randint(4, 14)) for _ in range(60)]


def recognised(error_rate, seed=1):
    rng = random.Random(seed)

    def outcome(word):
        other = rng.choices(WORDS, ZIPF)
        return rng.choice([other, other, other, [], [word, *other]]) if rng.random() < error_rate else [word]

    return [[heard for word in words for heard in outcome(word)] for words in REFERENCE]


def doubts(reference, hypothesis, **options):
    sides = [InMemory("side", {f"u{n}": words for n, words in enumerate(side)}) for side in (reference, hypothesis)]
    test_set = EvaluationSet("test", sides[0], [System("system", sides[1])])
    return "; ".join(evaluate(test_set, Analysis(options.pop("language", None)), **options).doubts[0])


def each(change):
    return lambda segments: [change(n, words) for n, words in enumerate(segments)]


def cut_elsewhere(segments):
    return [[*before[-2:], *words[:-2]] for before, words in zip([[], *segments], segments, strict=False)]


def in_ascii(n, words):
    return [word.translate(str.maketrans("čšž", "csz")) for word in words]


@pytest.mark.parametrize("error_rate", [0, 0.1, 0.3, 0.6])
def test_a_recognisers_own_errors_raise_no_doubt(error_rate):
    assert not any(doubts(REFERENCE, recognised(error_rate, seed)) for seed in range(5))


@pytest.mark.parametrize(
    ("misread", "clause"),
    [
        (each(lambda n, words: words[:2]), "far fewer words"),
        (each(lambda n, words: [letter for word in words for letter in word]), "far more words"),
        (each(lambda n, words: words + words[-4:] * (n % 3 == 0)), "repeats runs of text"),
        (each(lambda n, words: ["govorec", *words]), "a token too many at the start"),
        (each(lambda n, words: [f"utt{n}", *words]), "a token too many at the start"),
        (each(lambda n, words: ["Ana", "Novak:", *words]), "a label at the start"),
        (each(lambda n, words: [*words, "<eos>"]), "labels or tags"),
        (each(in_ascii), "lacks letters"),
        (each(lambda n, words: [word.upper() for word in words]), "only in case"),
        (each(lambda n, words: [*words[:-1], f"{words[-1]}."]), "only in punctuation"),
        (cut_elsewhere, "vanish when the segments are joined"),
        (lambda segments: [[], *segments[:-1]], "vanish when the segments are joined"),
        (lambda segments: segments[:50], "segments are missing"),
        (lambda segments: [[word[::-1] + "x" for word in words] for words in segments], "hardly a word is right"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_misreading_is_noticed(caplog, misread, clause):
    assert clause in doubts(REFERENCE, misread(recognised(0.1)))
    assert "side may be misread" in caplog.text


def test_labels_that_both_sides_have_would_flatter_the_system():
    labelled = each(lambda n, words: [f"[SPEAKER_0{n % 2}]:", *words])
    sides = labelled(REFERENCE), labelled(recognised(0.1))
    assert "the reference has a label" in doubts(*sides)
    assert not doubts(*sides, normalize=True)
    tagged = each(lambda n, words: [*words, "<eos>"])
    assert "the reference has labels or tags" in doubts(tagged(REFERENCE), tagged(recognised(0.1)))


def test_digits_against_words_are_in_doubt_until_they_are_matched():
    sides = [[*words, "pet"] for words in REFERENCE], [[*words, "5"] for words in recognised(0.1)]
    assert "digits against a word" in doubts(*sides, normalize=True)
    assert not doubts(*sides, normalize=True, language="sl")
