"""Long recordings, cut into blocks for the test."""

import random

from hypothesis import given, settings
from hypothesis import strategies as st

from asrkit.api import ScoringSettings, compare
from asrkit.report.writers.terminal import terminal_table
from asrkit.scoring.error_counts import word_errors
from asrkit.scoring.evaluation import evaluate
from asrkit.scoring.inputs import Analysis, EvaluationSet, InMemory, System
from asrkit.scoring.statistics.blocks import cut_into_blocks

QUICK = ScoringSettings(shuffles=500, resamples=200)
WORDS = ["the", "a", "call", "year", "grew", "sales", "we", "see", "more", "than", "twenty", "five"]


def recording(length, seed=0):
    return random.Random(seed).choices(WORDS, k=length)


def misheard(words, share, seed=0):
    chance = random.Random(seed)
    heard = []
    for word in words:
        heard += chance.choice([[], ["um"], [word, "um"]]) if chance.random() < share else [word]
    return heard


@settings(max_examples=15, deadline=None)
@given(st.integers(0, 1000), st.sampled_from([0.05, 0.5, 1.0]))
def test_the_blocks_add_up_to_the_recording(seed, share):
    spoken = recording(400, seed)
    written = " ".join(spoken).replace("twenty five", "25")
    heard = [misheard(spoken, 0.1, seed), misheard(written.split(), share, seed + 1)]
    systems = [System(str(number), InMemory("heard", [words, ["a"]])) for number, words in enumerate(heard)]
    analysis = Analysis("en", tagger=lambda sentences: [[(word, "Ncmsn") for word in words] for words in sentences])
    whole = evaluate(EvaluationSet("test", InMemory("said", [written, "we see"]), systems), analysis, normalize=True)
    blocks = cut_into_blocks(whole, analysis)
    assert len(blocks.ids) >= 4
    for measure in ("words", "numerals"):
        for in_blocks, in_whole in zip(blocks.measure(measure), whole.measure(measure), strict=True):
            assert in_blocks.sum(axis=1).tolist() == in_whole.sum(axis=1).tolist()
    for reference, hypothesis, edits in blocks.outputs:
        assert len(edits) == word_errors(reference, hypothesis)


def test_a_cut_lies_before_a_word_that_all_have_right():
    said = recording(1000)
    systems = [System(str(seed), InMemory("heard", [misheard(said, 0.3, seed)])) for seed in range(3)]
    blocks = cut_into_blocks(evaluate(EvaluationSet("test", InMemory("said", [said]), systems), Analysis()), Analysis())
    later = [blocks.outputs[place] for place in blocks.chosen[:, 1:].ravel()]
    assert len(later) > 40
    assert all(block.reference[0] == block.hypothesis[0] for block in later)


def opening(reference, old, new):
    results = compare(reference, {"old": old, "new": new}, QUICK)
    return results, " ".join(terminal_table(results).split())


def test_one_long_recording_gets_a_verdict_that_holds_for_it_alone():
    said = recording(2000)
    results, text = opening([said], [misheard(said, 0.1)], [misheard(said, 0.4)])
    assert text.startswith("new is worse than old")
    assert "this holds for this one recording only" in text
    assert f"cut into {results['tested_over']['units']} blocks" in text
    assert results["systems"][1]["detectable"] > 0.01


def test_enough_recordings_stay_whole():
    said = [recording(200, seed) for seed in range(8)]
    old = [misheard(words, 0.1) for words in said]
    results, text = opening(said, old, [misheard(said[0], 0.9), *old[1:]])
    assert (results["tested_over"]["unit"], results["systems"][1]["p_exact"]) == ("segment", 1)
    assert "holds for" not in text


def test_one_short_segment_allows_no_test():
    results, text = opening(["a b c"], ["a b c"], ["x y z"])
    assert "One segment allows no test." in text
    assert [results["systems"][1][key] for key in ("interval", "wer_interval", "detectable")] == [None] * 3
