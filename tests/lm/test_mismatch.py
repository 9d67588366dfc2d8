import pytest

from asrkit.lm.mismatch import explain_mismatch
from asrkit.lm.perplexity import perplexity

PLAIN = "danes je lep dan in čaj je že vroč"


@pytest.mark.parametrize(
    ("text", "model", "expected"),
    [
        (PLAIN, PLAIN.upper(), ["model is in upper case and the text in lower case"]),
        (PLAIN.upper(), PLAIN, ["model is in lower case and the text in upper case"]),
        ("ljubljana je lepa", "Ljubljana je lepa", ["model is in mixed case and the text in lower case"]),
        ("данас је леп дан", PLAIN, ["model is in Latin script, but the text has Cyrillic words"]),
        (PLAIN, "данас је леп дан", ["model is in Cyrillic script, but the text has Latin words"]),
        ("Danes je lep dan, že 25 let", PLAIN, ["mixed case. Normalise", "punctuation, as in 'dan,'", "digits"]),
        (PLAIN, "danes je lep dan, in čaj je že vroč.", ["the model's words have punctuation"]),
        ("caj je ze vroc", PLAIN, ["differ from the model's in accents"]),
        ("the tea is hot", PLAIN, ["lacks most of the words"]),
        ("danes je grd dan", PLAIN, []),
        ("danes je <unk> <unk> <unk>", PLAIN, []),
        ("Danes je grd dan.", "Danes je lep dan.", []),
    ],
)
def test_causes_are_named(text, model, expected):
    causes = explain_mismatch(text.split(), set(model.split()))
    assert len(causes) == len(expected)
    assert all(part in cause for part, cause in zip(expected, causes, strict=True))


def test_perplexity_warns_and_has_no_value_without_a_known_word(train, write, caplog):
    result = perplexity(train(PLAIN.upper()), write("test.txt", PLAIN))
    assert (result.oov_rate, result.perplexity, result.perplexity_with_oov) == (1, None, None)
    assert "test.txt: the model is in upper case" in caplog.text
