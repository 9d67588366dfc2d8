import random
import re

import numpy as np
import pytest

from asrkit.base.errors import UserError
from asrkit.corpora.check import check
from asrkit.corpora.settings import CorpusSettings
from asrkit.corpora.split import in_hash_order
from asrkit.grammar import load_grammar
from asrkit.synthesis import channel
from asrkit.synthesis.espeak import voices_by_role
from asrkit.synthesis.sentences import sentence_files, write_sentences
from asrkit.synthesis.settings import SentenceSettings, SpeechSettings
from asrkit.synthesis.speech import synthesize
from asrkit.synthesis.template_file import find_templates
from asrkit.synthesis.templates import Templates
from asrkit.text.normalizer import Normalizer, TextSettings

SLOVENE = TextSettings(language="sl")


def lines(path):
    return path.read_text("utf-8").splitlines()


def sentences(out, texts=(), draw="hash", **settings):
    write_sentences(SentenceSettings(**settings), out, SLOVENE, texts=texts, draw=draw)
    return {path.stem: lines(path) for path in (out / "sets").iterdir()}


def with_sentence(write, template, value):
    shipped = find_templates("sl-news").read_text("utf-8").replace("  sentence: [", "  unused: [")
    changed = shipped.replace("\nrules:\n", f'\nrules:\n  sentence: ["{template}"]\n')
    return write("t.yaml", changed.replace("\nquantities:\n", f"\nquantities:\n  N: {{range: [{value}, {value}]}}\n"))


@pytest.mark.parametrize(
    ("template", "value", "expected", "tags"),
    [
        ("N+točka:acc", 1, "eno točko", "Mlpfsa Ncfsa"),
        ("N+točka:acc", 2, "dve točki", "Mlcfda Ncfda"),
        ("N+evro:acc", 103, "sto tri evre", "Mlc-pn Mlcmpa Ncmpa"),
        ("N+tekma:acc", 21, "enaindvajset tekem", "Mlc-pa Ncfpg"),
        ("N+delavec:acc", 1, "enega delavca", "Mlpmsa Ncmsay"),
        ("z N+gledalec:ins", 15, "s petnajstimi gledalci", "Si Mlc-pi Ncmpi"),
        ("z N+točka:ins", 2, "z dvema točkama", "Si Mlcfdi Ncfdi"),
        ("na N.+mesto:loc", 23, "na triindvajsetem mestu", "Sl Mlonsl Ncnsl"),
        ("v_acc nov+Gorica:acc", 1, "v novo gorico", "Sa Agpfsa Npfsa"),
    ],
)
def test_templates_follow_slovene_agreement(write, template, value, expected, tags):
    words = Templates(with_sentence(write, template, value)).sentence(random.Random(0))
    assert (" ".join(word.form for word in words), " ".join(word.tag for word in words)) == (expected, tags)


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("<sentence>", "more than 500 rules"),
        ("<citty>", "Did you mean 'city'"),
        ("točka:voc", "unknown case"),
        ("danes", "only about 1 different"),
    ],
)
def test_bad_templates_are_explained(write, tmp_path, template, message):
    with pytest.raises(UserError, match=message):
        sentences(tmp_path, templates=str(with_sentence(write, template, 1)))


def test_no_generated_sentence_is_in_two_places(tmp_path):
    sets = sentences(tmp_path, words={"train": 3000, "dev": 500, "test": 2000}, lm_words=10_000)
    lm_text = lines(tmp_path / "lm.txt")
    everything = [*lm_text, *sets["train"], *sets["dev"], *sets["test"]]
    assert len(set(everything)) == len(everything)
    assert 2000 <= len(" ".join(sets["test"]).split()) < 2030
    assert len(" ".join(lm_text).split()) >= 10_000
    assert [row.split("\t")[0] for row in lines(tmp_path / "tagged.tsv") if row] == " ".join(lm_text).split()
    assert list(map(Normalizer(SLOVENE).transcript, sets["test"])) == sets["test"]


def as_word(number):
    return "".join("bdfghjklmn"[int(digit)] + "a" for digit in f"{number:03d}")


def documents(first, count, marked=True):
    """Every sentence ends with a word for its document."""
    return "".join(
        (f"# newdoc id = {as_word(document)}\n" if marked else "")
        + "".join(f"Imamo {line + 5} točk v {as_word(document)}. Da.\n" for line in range(84))
        for document in range(first, first + count)
    )


@pytest.mark.parametrize(("marked", "draw"), [(True, "hash"), (False, "shuffle")])
def test_held_out_documents_never_reach_the_language_model(write, tmp_path, marked, draw):
    text, news = write("text.txt", documents(0, 30, marked)), write("news.txt", documents(100, 4, marked))
    words = {"train": 600, "dev": 200, "test": 600, "dev_news": 100, "test_news": 300}
    sets = sentences(tmp_path, [text], draw, kind="text", words=words, second_text=news)

    origins = {name: {sentence.split()[-1] for sentence in sets[name]} for name in words}
    assert sum(map(len, origins.values())) == len(set().union(*origins.values()))
    assert origins["test_news"] <= set(map(as_word, range(100, 104)))
    assert all(len(" ".join(sets[name]).split()) >= size for name, size in words.items())
    assert not any(character.isdigit() for character in "".join(sets["test"]))
    held_out = origins["dev"] | origins["test"]
    remainder = [line for line in lines(text) if line[0] != "#" and line.split()[-2][:-1] not in held_out]
    assert lines(tmp_path / "lm.txt") == remainder

    larger = sentences(tmp_path / "larger", [text], draw, kind="text", words={**words, "train": 900}, second_text=news)
    assert larger["test"] == sets["test"]


@pytest.mark.parametrize("marked", [True, False])
def test_a_small_change_of_the_text_changes_the_test_set_little(write, tmp_path, marked):
    text = documents(0, 60, marked)
    # A document more at the start, and a sentence less in every tenth.
    changed = documents(200, 1, marked) + re.sub(r"Imamo 9 točk v \w+ba\. ", "", text)

    def share_kept(draw):
        before, after = (
            sentences(tmp_path, [write("text.txt", each)], draw, kind="text", words={"test": 400, "train": 50})["test"]
            for each in (text, changed)
        )
        return len(set(before) & set(after)) / len(before)

    assert share_kept("hash") > 0.7 > 0.4 > share_kept("shuffle")


def test_the_hash_draws_a_stock_phrase_as_often_as_it_occurs():
    drawn = in_hash_order(["hvala"] * 500 + [f"stavek {number}" for number in range(500)], "0")
    assert 35 < drawn[:100].count("hvala") < 65


def test_asking_for_cardinals_only_lengthens_the_sample(write, tmp_path):
    settings = {"texts": [write("text.txt", documents(0, 9))], "kind": "text", "words": {"test": 100}}
    short = sentences(tmp_path, **settings)["test"]
    long = sentences(tmp_path, **settings, test_cardinals=50)["test"]
    assert (len(long), long[: len(short)]) == (50, short)
    with pytest.raises(UserError, match=r"lower sentences.test_cardinals"):
        sentences(tmp_path, **settings, test_cardinals=5000)


def test_too_little_text_is_explained(write, tmp_path):
    with pytest.raises(UserError, match=r"needs 3,000 words, but only .* lower sentences.words.test"):
        sentences(tmp_path, [write("text.txt", documents(0, 4))], kind="text")
    with pytest.raises(UserError, match="--text"):
        sentences(tmp_path, kind="text")


def test_each_set_draws_from_its_grammars(tmp_path):
    grammars = {"train": ["dollars", "phone-digits"], "test": ["phone-digits"]}
    settings = {"kind": "grammars", "grammars": grammars, "words": {"train": 200, "test": 50}}
    sets = sentences(tmp_path, **settings)
    dollars, digits = map(load_grammar, grammars["train"])
    assert all(dollars.accepts(string.split()) for string in sets["train"][::2])
    assert all(digits.accepts(string.split()) for string in sets["train"][1::2] + sets["test"])
    assert set(sentence_files(SentenceSettings(**settings))) == {*dollars.files, *digits.files}


def test_no_voice_is_in_two_roles():
    voices = voices_by_role(seed=0)
    assert {role: len(found) for role, found in voices.items()} == {"train": 30, "dev": 11, "test": 11}
    assert len({voice.variant for found in voices.values() for voice in found}) == 52


def test_a_telephone_passes_only_its_band():
    def gain(hertz):
        tone = 0.1 * np.sin(2 * np.pi * hertz * np.arange(16001) / 16000).astype(np.float32)
        return np.std(channel.telephone(tone, 16000)) / np.std(tone)

    assert gain(1000) == pytest.approx(1, abs=0.05)
    assert max(gain(80), gain(6000)) < 0.05


@pytest.fixture
def spoken(tmp_path):
    pytest.importorskip("espeakng_loader")
    pytest.importorskip("soundfile")
    sets = sentences(tmp_path / "sentences", words={"train": 70, "dev": 15, "test": 15}, lm_words=10)

    def speak(name, seed=0, jobs=1, **settings):
        speech = SpeechSettings(recording_words=20, **settings)
        synthesize(speech, tmp_path / "sentences", tmp_path / name, seed=seed, jobs=jobs)
        return {path.name: path.read_bytes() for path in (tmp_path / name).iterdir()}

    return sets, speak


def test_speech_depends_on_the_seed_and_not_on_the_jobs(spoken):
    _, speak = spoken
    assert speak("one") == speak("three", jobs=3) != speak("other", seed=1)


def test_the_transcriber_reader_gets_back_what_was_spoken(spoken, prepared, tmp_path):
    sets, speak = spoken
    speak("speech", sample_rate=8000, telephone_share=1, snr_db=(0, 0))
    result = prepared("transcriber", tmp_path / "speech")
    assert {name: list(result.text(name).values()) for name in sets} == sets
    assert {item["custom"]["condition"] for item in result.supervisions().values()} == {"telephone+noise"}
    assert check(result.folder, CorpusSettings()) == result.summary.skipped == []


def test_noise_has_the_level_asked_for(spoken):
    _, speak = spoken
    clean, noisy = (
        np.frombuffer(speak(f"at{snr}", snr_db=(snr, snr), telephone_share=0)["dev_001.wav"][44:], np.int16).astype(
            float
        )
        for snr in (100, 10)
    )
    speech = clean * (noisy @ clean) / (clean @ clean)
    # The pauses between sentences take a little from the power of the speech.
    assert 9 < 10 * np.log10(np.var(speech) / np.var(noisy - speech)) < 10


def test_an_unknown_language_is_explained(spoken):
    with pytest.raises(UserError, match="no language 'zz'"):
        spoken[1]("speech", language="zz")
