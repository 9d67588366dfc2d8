"""Corpora of people beside a synthetic one."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.corpora import respelling
from asrkit.corpora.prepare import prepare
from asrkit.corpora.settings import CorpusSettings, RealSpeechSettings
from asrkit.numbers import LANGUAGES
from asrkit.text.normalizer import TextSettings
from tests.corpora.conftest import Prepared

# Each has most of its language's letters.
SENTENCES = {
    "sl": "V kožuščku hudobnega fanta stopiclja mizar.",
    "cs": "Příliš žluťoučký kůň úpěl ďábelské ódy.",
    "sk": "Kŕdeľ šťastných ďatľov učí pri ústí Váhu mĺkveho koňa obhrýzať kôru.",
    "pl": "Zażółć gęślą jaźń.",
    "hsb": "Dźěći přińdu do šule a čitaja, štož wučerka jim wo łužiskich hórach da.",
    "ru": "Съешь же ещё этих мягких французских булок да выпей чаю.",
    "uk": "Чуєш їх, доцю, га? Кумедна ж ти, прощайся без ґольфів!",
    "be": "У рудога вераб'я ў сховішчы пад фатэлем ляжаць нейкія гаючыя зёлкі.",
    "bg": "Жълтата дюля беше щастлива, че пухът, който цъфна, замръзна като гьон.",
    "mk": "Ѕидарски пејзаж: шугав билмез со чудење џвака ќофте и кељ на туѓ цех.",
    "sr": "Љубазни фењерџија чађавог лица хоће да ми покаже штос.",
    "en": "The quick brown fox.",
}
WITH_RULES = [each for each in respelling._orthographies() if each.to_sounds is not None]


@pytest.mark.parametrize("language", SENTENCES)
def test_letters_show_the_language(language):
    assert respelling.likely_languages(SENTENCES[language]) == [language]


def test_a_rare_name_does_not_change_the_language_and_an_unknown_one_is_not_guessed():
    assert respelling.likely_languages(SENTENCES["sl"] * 100 + "Petrović") == ["sl"]
    assert respelling.likely_languages("Įlinkdama fechtuotojo špaga sublykčiojusi pragręžė") == []


@pytest.mark.parametrize(
    ("source", "target", "words", "expected"),
    [
        ("hsb", "sl", "přichod chlěb dźeń wšitko byłe", "pšihod kleb džejn šitko bive"),
        ("cs", "sl", "děkuji tři chlapi", "djekuji trši hlapi"),
        ("pl", "cs", "szczęście woda nić", "ščenšče voda nič"),
        ("ru", "sl", "это яблоко день", "eto jabloko djenj"),
        ("hr", "mk", "ljubav noć džep", "љубав ноќ џеп"),
        ("sl", "ru", "jabolko čaša konj", "яболко чаша конй"),
        ("uk", "be", "голова мій", "голова мій"),
    ],
)
def test_respelling(source, target, words, expected):
    respell = respelling.respeller(
        respelling.orthography_of(source, words), respelling.orthography_of(target, expected)
    )
    assert " ".join(map(respell, words.split())) == expected


@pytest.mark.parametrize("source", WITH_RULES, ids=lambda each: each.code)
@given(st.data())
def test_any_word_is_respelled_in_any_other_languages_letters(source, data):
    word = data.draw(st.text(source.letters, max_size=8)) + source.letters
    target = data.draw(st.sampled_from(WITH_RULES))
    assert set(respelling.respeller(source, target)(word)) <= set(target.letters)


def test_every_slavic_language_with_numbers_has_rules():
    assert {each.code for each in WITH_RULES} >= set(LANGUAGES) - {"en"}


@pytest.fixture
def beside_synthetic(tmp_path, write, wav):
    def table(name, *rows):
        lines = [f'{wav(f"{name}/{n}.wav").name},"{text}",s{n},{role}\n' for n, (role, text) in enumerate(rows)]
        return write(f"{name}/all.csv", "audio,text,speaker,set\n" + "".join(lines))

    def run(*corpora, language="sl", **settings):
        synthetic = table("synthetic", ("train", SENTENCES["sl"]), ("dev", "ena"), ("test", "dve"))
        real = [RealSpeechSettings(source=table(f"c{n}", *rows), **settings) for n, rows in enumerate(corpora)]
        text = TextSettings(language=language)
        out = tmp_path / "out"
        return Prepared(out, prepare(CorpusSettings(format="table"), synthetic, out, text, real_speech=real))

    return run


def test_a_related_language_only_trains_and_the_own_one_is_tuned_and_tested_on(beside_synthetic):
    czech = [("train", SENTENCES["cs"]), ("test", "Má 3 koně.")]
    slovene = [("dev", SENTENCES["sl"]), ("test", "Ima 3 konje.")]
    result = beside_synthetic(czech, slovene)
    assert "ma trši konje" in result.sets()["train"] and len(result.sets()["train"]) == 3
    assert result.sets()["test"] == ["ima tri konje"]
    assert result.summary.real_sets == ["dev", "test"]
    assert beside_synthetic(czech).sets()["test"] == ["dve"]


def test_letters_of_no_known_language_are_refused(beside_synthetic):
    german = [("train", "schön weich"), ("train", "süß")]
    with pytest.raises(UserError, match=r"no language that is known here.*language: CODE"):
        beside_synthetic(german)


def test_own_rules_and_letters_that_they_leave(tmp_path, write, wav):
    wav("a.wav")
    own = write("own.csv", f"audio,text,set\na.wav,{SENTENCES['sl']},train\n")
    german = write("de.csv", f"audio,text\n{wav('b.wav').name},schön weich\n{wav('c.wav').name},süß\n")

    def run(**settings):
        real = [RealSpeechSettings(source=german, language="de", **settings)]
        arguments = (CorpusSettings(format="table"), own, tmp_path / "out", TextSettings(language="sl"))
        return Prepared(tmp_path / "out", prepare(*arguments, real_speech=real))

    with pytest.raises(UserError, match="no rules to respell 'de' as 'sl'"):
        run()
    result = run(respell="sch=š ch=h ö=e w=v ei=aj")
    assert "šen vajh" in result.sets()["train"]
    assert list(result.skipped.values()) == ["letters that could not be respelled"]


def test_letters_that_may_be_the_recipes_own_or_not_are_refused(beside_synthetic):
    with pytest.raises(UserError, match="fit hr and sr"):
        beside_synthetic([("train", "Đak će češće žuriti.")], language="hr")
