import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.formats.nist_markup import Alternatives, OptionalWord, parse_transcript
from asrkit.scoring.error_counts import ErrorCounts, count_errors, nbest_errors, word_errors
from asrkit.scoring.evaluation import Output
from asrkit.scoring.listing import aligned_columns
from asrkit.scoring.matching.alignment import GAP, align
from asrkit.scoring.matching.alternatives import resolve

word = st.sampled_from(["a", "b", "pet", "petih", "čas"])
sentence = st.lists(word, max_size=9).map(tuple)
item = st.recursive(
    word | word.map(OptionalWord),
    lambda inner: st.lists(st.lists(inner, max_size=2).map(tuple), min_size=1, max_size=3).map(tuple).map(Alternatives),
    max_leaves=4,
)
marked_up = st.lists(item, max_size=4).map(tuple)


def is_numeral(word):
    return word in ("pet", "petih", "šest")


def edit_distance(first, second):
    row = list(range(len(second) + 1))
    for i, one in enumerate(first, 1):
        above, row = row, [i]
        for j, other in enumerate(second):
            row.append(min(above[j] + (one != other), above[j + 1] + 1, row[j] + 1))
    return row[-1]


def readings(transcript):
    def of_item(item):
        if isinstance(item, Alternatives):
            return {reading for choice in item.choices for reading in readings(choice)}
        return {(), (item.word,)} if isinstance(item, OptionalWord) else {(item,)}

    return {sum(parts, ()) for parts in itertools.product(*map(of_item, transcript))}


@given(sentence, st.lists(sentence, max_size=4))
def test_error_counts_are_the_edit_distance(reference, hypotheses):
    expected = [edit_distance(reference, hypothesis) for hypothesis in hypotheses]
    assert nbest_errors(reference, hypotheses).tolist() == expected
    assert [word_errors(reference, hypothesis) for hypothesis in hypotheses] == expected
    assert sum((count_errors(reference, one) for one in hypotheses), ErrorCounts()).errors == sum(expected)


def test_counts_print_as_in_kaldi():
    assert str(ErrorCounts(773, 39, 4, 3)) == "%WER 5.95 [ 46 / 773, 3 ins, 4 del, 39 sub ]"
    assert ErrorCounts(0, 0, 0, 2).wer is None


@given(sentence.filter(len), sentence)
def test_each_kind_of_error_is_counted_as_by_jiwer(reference, hypothesis):
    expected = pytest.importorskip("jiwer").process_words(" ".join(reference), " ".join(hypothesis))
    edits = align(reference, hypothesis, is_numeral)
    assert sum(j == GAP for _, j in edits) == expected.deletions
    assert sum(i == GAP for i, _ in edits) == expected.insertions
    assert sum(GAP not in edit for edit in edits) == expected.substitutions


@given(sentence, sentence)
def test_the_words_outside_the_errors_are_equal(reference, hypothesis):
    edits = align(reference, hypothesis, is_numeral)
    said = [word for place, word in enumerate(reference) if place not in {i for i, _ in edits}]
    assert said == [word for place, word in enumerate(hypothesis) if place not in {j for _, j in edits}]


@given(sentence, sentence)
def test_the_printed_columns_hold_both_sides(reference, hypothesis):
    columns = aligned_columns(Output(reference, hypothesis, align(reference, hypothesis, is_numeral)))
    assert tuple(column.reference for column in columns if column.mark != "I") == reference
    assert tuple(column.hypothesis for column in columns if column.mark != "D") == hypothesis
    assert sum(column.mark != "C" for column in columns) == edit_distance(reference, hypothesis)


@pytest.mark.parametrize(
    ("reference", "hypothesis", "expected"),
    [
        ("pet", "šest let", [(0, 0), (GAP, 1)]),
        ("pet", "let šest", [(GAP, 0), (0, 1)]),
        ("v mestu je", "mesto", [(0, GAP), (1, 0), (2, GAP)]),
    ],
)
def test_a_tie_pairs_numerals_and_then_similar_words(reference, hypothesis, expected):
    assert align(tuple(reference.split()), tuple(hypothesis.split()), is_numeral) == expected


def test_a_long_run_of_errors_is_still_aligned():
    assert len(align(("a",) * 3000, ("b",) * 1000, is_numeral)) == 3000


@given(marked_up, marked_up)
def test_alternatives_are_resolved_to_the_fewest_errors(reference, hypothesis):
    fewest = min(edit_distance(said, heard) for said in readings(reference) for heard in readings(hypothesis))
    assert edit_distance(*resolve(reference, hypothesis, "u1")) == fewest


def test_an_omitted_optional_word_counts_as_correct():
    reference = parse_transcript("a (uh) {b/c}", "ref", 1)
    assert resolve(reference, ("a", "c"), "u1") == (("a", "(uh)", "c"),) * 2
    assert resolve(reference, ("a", "x", "c"), "u1") == (("a", "uh", "c"), ("a", "x", "c"))


def test_a_huge_segment_with_alternatives_is_refused():
    with pytest.raises(UserError, match="Split it"):
        resolve((OptionalWord("a"),) * 8000, ("a",) * 8000, "u1")
