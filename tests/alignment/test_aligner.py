from itertools import combinations, pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.acoustic.settings import UnitSettings
from asrkit.acoustic.units.inventory import build_units
from asrkit.alignment.acoustics import HmmAcoustics
from asrkit.alignment.anchors import _best_chain
from asrkit.alignment.scores import recording_scores, stored
from asrkit.alignment.search import find_phrases
from asrkit.alignment.segments import cut_segments
from asrkit.alignment.text import PhraseReader
from asrkit.api import Aligner, UserError
from asrkit.recognition.recording import Recording
from tests.alignment.planted import LETTERS, model_folder, noisy, sentences, speak


@pytest.fixture(scope="module")
def aligner(tmp_path_factory):
    return Aligner(model_folder(tmp_path_factory.mktemp("model")), language="sl")


def kept_text(alignment):
    return " ".join(segment.text for segment in cut_segments(alignment)[0])


@pytest.mark.parametrize("text", [sentences(120), sentences(2) * 60], ids=["varied", "repeating"])
def test_every_word_of_a_long_recording_gets_its_planted_time(aligner, text):
    speech = speak(text, slips=0.15)
    alignment = aligner.align(speech.scores, text)
    assert alignment.seconds > 300
    assert [word.start for word in alignment.words] == speech.starts
    assert [word.end for word in alignment.words] == speech.ends
    assert not alignment.unaligned_speech and not alignment.unaligned_text


@pytest.mark.parametrize("size", [1, 100], ids=["a sentence", "minutes"])
@pytest.mark.parametrize("place", [0, 20, 40])
@pytest.mark.parametrize("sides", ["speech", "text", "speech and text"])
def test_what_one_side_lacks_is_listed_and_derails_nothing(aligner, sides, place, size):
    shared = sentences(40)
    untranscribed = sentences(size, seed=1) if "speech" in sides else []
    unsaid = sentences(size, seed=2) if "text" in sides else []
    speech = speak([*shared[:place], *untranscribed, *shared[place:]])
    alignment = aligner.align(speech.scores, [*shared[:place], *unsaid, *shared[place:]])

    first = len(" ".join(shared[:place]).split())
    end = first + len(" ".join(untranscribed).split())
    assert [word.start for word in alignment.words if word.spoken] == speech.starts[:first] + speech.starts[end:]
    assert [stretch.text for stretch in alignment.unaligned_text] == ([" ".join(unsaid)] if unsaid else [])
    extra = [(speech.starts[first], speech.ends[end - 1])] if untranscribed else []
    assert [(stretch.start, stretch.end) for stretch in alignment.unaligned_speech] == extra
    assert kept_text(alignment) == " ".join(shared)


def test_minutes_of_silence_are_no_speech(aligner):
    before, after = speak(sentences(3)), speak(sentences(3, seed=1))
    silence = np.repeat(before.scores[:1], 10_000, axis=0)
    alignment = aligner.align(np.concatenate([before.scores, silence, after.scores]), sentences(3) + sentences(3, 1))
    assert all(word.confidence > 0.9 for word in alignment.words)
    assert not alignment.unaligned_speech


def test_a_corpus_leaves_out_a_changed_word_and_parts_at_an_added_one(aligner):
    speech = speak(["to je bil zelo dober dan za nas hm in za vse druge ljudi", "hvala lepa vsem"])
    alignment = aligner.align(
        speech.scores, ["To je bil zelo mračen dan za nas in za vse druge ljudi.", "Hvala lepa vsem!"]
    )
    segments, left_out = cut_segments(alignment)
    assert [segment.text for segment in segments] == [
        "to je bil zelo",
        "dan za nas",
        "in za vse druge ljudi hvala lepa vsem",
    ]
    assert left_out.total() == 1
    assert speech.ends[3] < segments[0].end < speech.starts[4]
    assert speech.ends[8] < segments[2].start < speech.starts[9]
    changed = alignment.words[4]
    assert changed.confidence < 0.5 and speech.ends[3] <= changed.start < changed.end <= speech.starts[5]


def test_segments_are_cut_at_pauses_and_are_short_without_any(aligner):
    text = sentences(5)
    unbroken = " ".join(sentences(20, seed=1))
    segments, left_out = cut_segments(aligner.align(speak([*text, unbroken]).scores, [" ".join([*text, unbroken])]))
    assert not left_out
    assert [segment.text for segment in segments[:5]] == text
    assert " ".join(segment.text for segment in segments[5:]) == unbroken
    assert all(1 <= segment.end - segment.start <= 15.4 for segment in segments)
    assert all(first.end <= second.start for first, second in pairwise(segments))


def test_another_recordings_text_is_refused(aligner):
    with pytest.raises(UserError, match="this is not the text of"):
        aligner.align(speak(sentences(30)).scores, sentences(30, seed=1))


@pytest.mark.parametrize(
    ("written", "said", "by_word"),
    [
        ("25", "petindvajsetimi", None),
        ("2", "dvoje", None),
        ("(3.)", "tretjemu", None),
        ("1991,", "devetnajst enaindevetdeset", None),
        ("14. 4. 2017", "štirinajstega četrtega dva tisoč sedemnajst", "štirinajstega|četrtega|dva tisoč sedemnajst"),
        ("14. 4. 2017", "štirinajsti april dva tisoč sedemnajst", "štirinajsti|april|dva tisoč sedemnajst"),
        ("3 %", "tri posto", "tri|posto"),
        ("5–10", "pet do deset", None),
        ("1,5 milijona", "milijon in pol", "milijon|in pol"),
        ("1 000", "tisoč", "tisoč|"),
        ("100 200", "sto dvesto", "sto|dvesto"),
        ("Q3", "q tri", None),
    ],
)
def test_the_audio_chooses_a_numbers_reading(aligner, written, said, by_word):
    speech = speak([f"rekel je {said} in potem odšel"])
    _, _, *number, _, _, _ = aligner.align(speech.scores, [f"Rekel je {written} in potem odšel."]).words
    assert [word.text for word in number] == written.split()
    assert "|".join(word.spoken for word in number) == (by_word or said)
    assert (number[0].start, number[-1].end) == (speech.starts[2], speech.ends[-4])


def test_a_pattern_is_counted_only_for_its_kind_of_number(aligner):
    year = "tisoč devetsto enaindevetdeset"
    said = [f"leta {year}", "leta devetnajst dvaindevetdeset", "leta devetnajst osemdeset", f"kupil je {year} knjig"]
    written = ["Leta 1991", "leta 1992", "leta 1980", "Kupil je 1991 knjig."]
    patterns = aligner.align(speak(said).scores, written).patterns
    assert patterns == {"year_style": {"pairs": 2, "cardinal": 1}, "integer": {"cardinal": 1}}


def test_digits_without_a_language_still_get_times(tmp_path, caplog):
    speech = speak(["imam petindvajset knjig in eno cafe mačko"])
    words = Aligner(model_folder(tmp_path)).align(speech.scores, ["Imam 25 knjig – in eno café mačko."]).words
    assert [word.text for word in words] == "Imam 25 knjig – in eno café mačko.".split()  # noqa: SIM905
    assert speech.ends[0] <= words[1].start <= speech.starts[1] < speech.ends[1] <= words[1].end <= speech.starts[2]
    assert [word.confidence > 0.9 for word in words] == [True, False, *[True] * 6]
    assert "give --lang" in caplog.text


def test_a_model_of_pieces_in_capitals(tmp_path):
    tokens = ["<blk>", "<unk>", "▁IMA", "▁PE", "T", "IH", "▁", *"AEIMPHL"]
    path = "<blk> ▁IMA <blk> <blk> ▁PE T IH <blk> ▁ L E T <blk> <blk> <blk> <blk> <blk> <blk> <blk>".split()  # noqa: SIM905
    scores = noisy([tokens.index(token) for token in path], len(tokens))
    words = (
        Aligner(model_folder(tmp_path, tokens), language="sl", frame_seconds=0.04).align(scores, ["ima 5 let"]).words
    )
    assert [(word.spoken, word.start) for word in words] == [("ima", 0.04), ("petih", 0.16), ("let", 0.32)]


def test_an_hmm_finds_planted_words_past_speech_that_the_text_lacks():
    text = sentences(60)
    units = build_units(UnitSettings(context=False), [[LETTERS]])
    entry, loop = units.outputs.entry[0], units.outputs.loop
    columns, starts = [], []
    for number, sentence in enumerate(text):
        columns += [entry[0], *[loop[0]] * 8]
        for word in sentence.split():
            starts += [len(columns)] * (number != 30)
            columns += [column for unit in units.pronunciations(word)[0] for column in (entry[unit], loop[unit])]
    phrases = [phrase for line in text[:30] + text[31:] for phrase in PhraseReader(None).phrases(line)]
    acoustics = HmmAcoustics(units, " ".join(text).split())
    with stored([noisy(columns, units.outputs.size)]) as scores:
        found = find_phrases(phrases, acoustics, scores, acoustics.free_path(scores), 0.03)
    assert [match.start for match in found.matches.values()] == starts
    assert min(match.confidence for match in found.matches.values()) > 0.9
    assert len(found.gaps) == 1


WRITTEN = st.sampled_from(
    ["ima", "pet", "Let.", "5", "5.", "2,5", "km", "%", "–", "1", "000", "x²", "Ω", "(", "14.30", "-3"]
)


@given(st.lists(st.lists(WRITTEN, max_size=6), max_size=4))
def test_any_text_comes_out_whole_and_in_order(aligner, lines):
    anchor = "to je dolg in zanesljiv začetek"
    text = [anchor, *map(" ".join, lines)]
    alignment = aligner.align(speak([anchor, "ima pet let"]).scores, text)
    assert [word.text for word in alignment.words] == " ".join(text).split()
    times = [time for word in alignment.words for time in (word.start, word.end)]
    assert times == sorted(times) and times[-1] <= alignment.seconds


@given(st.sets(st.tuples(st.integers(0, 40), st.integers(0, 40)), min_size=1, max_size=8))
def test_the_chain_of_anchors_is_as_good_as_brute_force_finds(places):
    def score(chain):
        moves = [
            (text - last_text, speech - last_speech) for (last_text, last_speech), (text, speech) in pairwise(chain)
        ]
        drifts = [abs(text - speech) if min(text, speech) > 0 else np.inf for text, speech in moves]
        return len(chain) - sum(0.1 * drift if drift <= 12 else 2.5 if drift < np.inf else drift for drift in drifts)

    # Only the latest match of a diagonal is looked at, so each gets one of its own.
    matches = sorted(
        {speech - text: (text, speech) for text, speech in places}.values(), key=lambda at: (at[0], -at[1])
    )
    chain, _ = _best_chain(*np.array(matches).T.copy())
    best = max(score(chosen) for size in range(len(matches)) for chosen in combinations(matches, size + 1))
    assert score([matches[place] for place in chain]) == pytest.approx(best)


@pytest.mark.parametrize(("rate", "seconds"), [(22050, 200.0), (8000, 57.0), (8000, 30.0), (16000, 2.0)])
def test_frames_keep_their_times_across_windows(rate, seconds):
    def time_of_each_frame(samples, rate):
        return samples[np.arange(0, len(samples) - 1, 0.03 * rate).astype(int), None]

    model = SimpleNamespace(network=SimpleNamespace(score=time_of_each_frame), frame_seconds=0.03, window_seconds=30)
    clock = Recording.in_memory(np.arange(round(seconds * rate)) / rate, rate)
    times = np.concatenate(list(recording_scores(clock, model)))[:, 0]
    np.testing.assert_allclose(times, 0.03 * np.arange(np.ceil(seconds / 0.03)), atol=0.001)
